"""Paints strips along the timeline, each for a run of versions that have something in common."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from ontotrail.core.reasoning.verdicts import State

from ..theme import theme

T = TypeVar("T", bound=Hashable)
STRIP_HEIGHT = 14
# The pattern tells them apart where a stretch is too short for its word.
_VERDICTS: dict[State | None, tuple[str, Qt.BrushStyle]] = {
    State.CONSISTENT: ("added", Qt.BrushStyle.NoBrush),
    State.INCOHERENT: ("moved", Qt.BrushStyle.BDiagPattern),
    State.INCONSISTENT: ("removed", Qt.BrushStyle.DiagCrossPattern),
    State.UNDECIDED: ("unchanged", Qt.BrushStyle.VerPattern),
    None: ("unchanged", Qt.BrushStyle.NoBrush),
}


def stretches(values: Sequence[T], pixel_of: Callable[[int], float], strip: QRectF) -> Iterator[tuple[T, QRectF]]:
    """Each runs from its first version to the version after its last, and the last one to the end."""
    start = 0
    for value, run in groupby(values):
        end = start + len(list(run))
        left, right = pixel_of(start), pixel_of(end) if end < len(values) else strip.right()
        if (area := QRectF(left, strip.top(), max(right - left, 1), strip.height()) & strip).isValid():
            yield value, area
        start = end


def paint_stretch(painter: QPainter, area: QRectF, text: str, colour: str, pattern: Qt.BrushStyle) -> None:
    area = area.adjusted(0, 0, -1 if area.width() > 3 else 0, 0)
    painter.fillRect(area, theme[f"{colour}_fill"])
    painter.fillRect(area, QBrush(theme[colour], pattern))
    painter.fillRect(QRectF(area.left(), area.bottom() - 2, area.width(), 2), theme[colour])
    if text and (width := painter.fontMetrics().horizontalAdvance(text) + 8) < area.width():
        word = QRectF(area.center().x() - width / 2, area.top(), width, area.height() - 2)
        painter.fillRect(word, theme[f"{colour}_fill"])
        painter.setPen(theme["muted" if colour == "unchanged" else colour])
        painter.drawText(word, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def paint_verdicts(
    painter: QPainter, states: Sequence[State | None], pixel_of: Callable[[int], float], strip: QRectF
) -> None:
    for state, area in stretches(states, pixel_of, strip):
        paint_stretch(painter, area, state or "unchecked", *_VERDICTS[state])


def paint_bands(
    painter: QPainter, names: Sequence[str], pixel_of: Callable[[int], float], strip: QRectF, taken: Sequence[QRectF]
) -> None:
    """A name moves right to clear the handles' flags, and is left out where it has no room."""
    for name, area in stretches(names, pixel_of, strip):
        if name:
            painter.fillRect(area.adjusted(0, 0, -2 if area.width() > 6 else 0, 0), theme["raised"])
            painter.fillRect(QRectF(area.left(), area.top(), 1, area.height()), theme["faint"])
            word = QRectF(area.left() + 5, area.top(), painter.fontMetrics().horizontalAdvance(name) + 2, area.height())
            for flag in sorted(taken, key=QRectF.left):
                word.moveLeft(flag.right() + 4 if word.intersects(flag) else word.left())
            if word.right() < area.right() - 2:
                painter.setPen(theme["muted"])
                painter.drawText(word, Qt.AlignmentFlag.AlignVCenter, name)


def paint_held(painter: QPainter, holds: Sequence[bool], pixel_of: Callable[[int], float], strip: QRectF) -> None:
    wash = QColor(theme["keyword"])
    wash.setAlpha(170)
    for is_held, area in stretches(holds, pixel_of, strip):
        if is_held:
            painter.fillRect(area, wash)
