"""Paints strips along the timeline, each for a run of versions that have something in common."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPainter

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
