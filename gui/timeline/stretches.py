"""Paints strips along the timeline, each for a run of versions that have something in common."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from ontotrail.core.verbs.check import State, Verdict

from ..theme import theme

T = TypeVar("T", bound=Hashable)
STRIP_HEIGHT = 14
# The colour and pattern of each state. The pattern tells them apart where a stretch is too short for its word.
_VERDICTS: dict[State | None, tuple[str, Qt.BrushStyle]] = {
    State.CONSISTENT: ("added", Qt.BrushStyle.NoBrush),
    State.INCOHERENT: ("moved", Qt.BrushStyle.BDiagPattern),
    State.INCONSISTENT: ("removed", Qt.BrushStyle.DiagCrossPattern),
    State.UNDECIDED: ("unchanged", Qt.BrushStyle.VerPattern),
    None: ("unchanged", Qt.BrushStyle.NoBrush),
}


def stretches(values: Sequence[T], pixel_of: Callable[[int], float], strip: QRectF) -> Iterator[tuple[T, QRectF]]:
    """Yields each run of equal values with its area, which reaches to the next run's first version or to the end."""
    start = 0
    for value, run in groupby(values):
        end = start + len(list(run))
        left = pixel_of(start)
        right = strip.right()
        if end < len(values):
            right = pixel_of(end)
        area = QRectF(left, strip.top(), max(right - left, 1), strip.height()).intersected(strip)
        if area.isValid():
            yield value, area
        start = end


def with_gap(area: QRectF, gap: int) -> QRectF:
    """Leaves a gap before the next stretch, unless this one is too short to spare it."""
    if area.width() > 3 * gap:
        return area.adjusted(0, 0, -gap, 0)
    return area


def paint_verdicts(
    painter: QPainter, verdicts: Sequence[Verdict | None], pixel_of: Callable[[int], float], strip: QRectF
) -> None:
    states = [verdict.state if verdict else None for verdict in verdicts]
    for state, area in stretches(states, pixel_of, strip):
        _paint_verdict(painter, state, with_gap(area, 1))


def _paint_verdict(painter: QPainter, state: State | None, area: QRectF) -> None:
    colour, pattern = _VERDICTS[state]
    fill = theme[f"{colour}_fill"]
    painter.fillRect(area, fill)
    painter.fillRect(area, QBrush(theme[colour], pattern))
    painter.fillRect(QRectF(area.left(), area.bottom() - 2, area.width(), 2), theme[colour])
    text = state or "unchecked"
    width = painter.fontMetrics().horizontalAdvance(text) + 8
    if width < area.width():
        label = QRectF(area.center().x() - width / 2, area.top(), width, area.height() - 2)
        painter.fillRect(label, fill)
        painter.setPen(theme["muted" if colour == "unchanged" else colour])
        painter.drawText(label, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def paint_unread(painter: QPainter, counted: Sequence[bool], pixel_of: Callable[[int], float], strip: QRectF) -> None:
    """Covers the commits whose sizes are not known yet, which would otherwise seem to have changed nothing."""
    text = "not read yet"
    for is_counted, area in stretches(counted, pixel_of, strip):
        if is_counted:
            continue
        painter.fillRect(area, theme["unchanged_fill"])
        if painter.fontMetrics().horizontalAdvance(text) + 8 < area.width():
            painter.setPen(theme["muted"])
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def paint_held(painter: QPainter, holds: Sequence[bool], pixel_of: Callable[[int], float], strip: QRectF) -> None:
    """Paints a bar over the versions in which the answer to a query holds."""
    wash = QColor(theme["keyword"])
    wash.setAlpha(170)
    for is_held, area in stretches(holds, pixel_of, strip):
        if is_held:
            painter.fillRect(area, wash)
