"""The From and To handles of the timeline: a line at a version, with a flag at its top."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPen

from ontotrail.core.verbs.browse import Stop

from ..theme import theme

FLAG_TOP = 3
FLAG_HEIGHT = 18
_WIDEST_NAME = 150
_EDGE_MARGIN = 2.0


class Handle(NamedTuple):
    is_old: bool
    # Where its line stands, in pixels.
    x: float
    text: str
    flag: QRectF


def place_handles(
    stops: Sequence[Stop],
    *,
    old: int | None,
    new: int,
    is_pinned: bool,
    pixel_of: Callable[[int], float],
    metrics: QFontMetrics,
    width: float,
) -> list[Handle]:
    """Returns the From handle, if there is one, and then the To handle. Their flags point away from each other."""
    is_reversed = old is not None and old > new
    handles = []
    for is_old, position in ((True, old), (False, new)):
        if position is None:
            continue
        stop = stops[position]
        if stop.version and stop.version.subject and not stop.version.label:
            name = metrics.elidedText(stop.headline, Qt.TextElideMode.ElideRight, _WIDEST_NAME)
        else:
            name = metrics.elidedText(stop.name, Qt.TextElideMode.ElideMiddle, _WIDEST_NAME)
        text = _flag_text(name, is_old=is_old, is_pinned=is_pinned)
        x = pixel_of(position)
        flag = QRectF(x - 1, FLAG_TOP, metrics.horizontalAdvance(text) + 12, FLAG_HEIGHT)
        points_left = is_old != is_reversed
        if points_left:
            flag.moveRight(x + 1)
        handles.append(Handle(is_old, x, text, flag))
    flags = [handle.flag for handle in handles]
    if is_reversed:
        flags.reverse()
    _keep_inside(flags, width)
    return handles


def _flag_text(name: str, *, is_old: bool, is_pinned: bool) -> str:
    if is_old and is_pinned:
        return f"From {name}"
    if is_old:
        return "From"
    if is_pinned:
        return f"To {name}"
    return name


def _keep_inside(flags: list[QRectF], width: float) -> None:
    """Pushes the flags, given from left to right, away from both edges without letting them overlap."""
    limit = width - _EDGE_MARGIN
    for flag in reversed(flags):
        flag.moveRight(min(flag.right(), limit))
        limit = flag.left() - 1
    limit = _EDGE_MARGIN
    for flag in flags:
        flag.moveLeft(max(flag.left(), limit))
        limit = flag.right() + 1


def paint_handle(painter: QPainter, handle: Handle, *, is_solid: bool, axis_y: float, bottom: float) -> None:
    """Paints a handle that the user has placed solid, and one that merely follows the other dashed."""
    if is_solid:
        line = QPen(theme["accent"], 2)
        fill, ink = "accent", "on_accent"
    else:
        line = QPen(theme["accent"], 1, Qt.PenStyle.DashLine)
        fill, ink = "base", "accent"
    painter.setPen(line)
    painter.drawLine(QPointF(handle.x, handle.flag.bottom() - 4), QPointF(handle.x, bottom))
    painter.setPen(QPen(theme["accent"], 1))
    painter.setBrush(theme[fill])
    painter.drawRoundedRect(handle.flag, 4, 4)
    painter.drawEllipse(QPointF(handle.x, axis_y), 5, 5)
    painter.setPen(theme[ink])
    painter.drawText(handle.flag, Qt.AlignmentFlag.AlignCenter, handle.text)
