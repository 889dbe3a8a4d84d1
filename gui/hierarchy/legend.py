"""The key to the graph."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPainterPath, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from ontotrail.core.diagram.shapes import Box, Mark, Role
from ontotrail.core.model.types import NO_IRI

from ..theme import theme
from ..widgets.labels import varied
from .painter import edge_pen, paint_box, paint_hollow

_ROW_HEIGHT = 22
_MARGIN = 10
_ENTRY_GAP = 9
_LINE_HEIGHT = 14
_LINE_START = QPointF(0, _ROW_HEIGHT / 2)
_LINE_END = QPointF(26, _ROW_HEIGHT / 2)


def _paint_entity(mark: Mark, painter: QPainter, at: QPointF, font: QFont, *, is_reworded: bool = False) -> None:
    box = Box(Role.ENTITY, NO_IRI, [], x=at.x(), y=at.y() + 3, width=20, height=16, mark=mark, is_reworded=is_reworded)
    paint_box(painter, box, font, _LINE_HEIGHT)


def _paint_fold(text: str, mark: Mark, painter: QPainter, at: QPointF, font: QFont) -> None:
    box = Box(Role.FOLD, NO_IRI, [text], x=at.x(), y=at.y() + 3, width=28, height=16, mark=mark)
    paint_box(painter, box, font, _LINE_HEIGHT)


def _paint_changed_link(mark: Mark, painter: QPainter, at: QPointF, _font: QFont) -> None:
    painter.setPen(edge_pen(mark))
    painter.drawLine(at + _LINE_START, at + _LINE_END)


def _paint_indirect_link(painter: QPainter, at: QPointF, _font: QFont) -> None:
    # The pen of a selected link, since so short a dotted line is otherwise too faint.
    painter.setPen(edge_pen(Mark.UNCHANGED, is_indirect=True, is_selected=True))
    painter.drawLine(at + _LINE_START, at + _LINE_END)


def _paint_inferred_link(painter: QPainter, at: QPointF, _font: QFont) -> None:
    path = QPainterPath(at + _LINE_START)
    path.lineTo(at + _LINE_END)
    painter.setPen(edge_pen(Mark.UNCHANGED))
    paint_hollow(painter, path)


class _Entry(NamedTuple):
    text: str
    paint_sample: Callable[[QPainter, QPointF, QFont], None]
    sample_width: int = 32


_ENTRIES = [
    _Entry("added", partial(_paint_entity, Mark.ADDED), sample_width=24),
    _Entry("removed", partial(_paint_entity, Mark.REMOVED), sample_width=24),
    _Entry("moved", partial(_paint_entity, Mark.MOVED), sample_width=24),
    _Entry("modified", partial(_paint_entity, Mark.MODIFIED), sample_width=24),
    _Entry("reworded", partial(_paint_entity, Mark.MODIFIED, is_reworded=True), sample_width=24),
    _Entry("new parent", partial(_paint_changed_link, Mark.ADDED)),
    _Entry("former parent", partial(_paint_changed_link, Mark.REMOVED)),
    _Entry("indirect", _paint_indirect_link),
    _Entry("folded", partial(_paint_fold, "+ 9", Mark.UNCHANGED)),
    _Entry("changed inside", partial(_paint_fold, "Δ 9", Mark.MODIFIED)),
]
_ENTRIES_WITH_INFERRED = [*_ENTRIES, _Entry("inferred", _paint_inferred_link)]


def _arrange(font: QFont, width: float, with_inferred: bool) -> list[tuple[_Entry, QPointF]]:
    """Returns each entry with its top left corner, in as many rows as the width calls for."""
    entries = _ENTRIES_WITH_INFERRED if with_inferred else _ENTRIES
    metrics = QFontMetricsF(font)
    placed = []
    x = float(_MARGIN)
    y = 3.0
    for entry in entries:
        needed = entry.sample_width + metrics.horizontalAdvance(entry.text)
        if x + needed > width and x > _MARGIN:
            x = _MARGIN
            y += _ROW_HEIGHT
        placed.append((entry, QPointF(x, y)))
        x += needed + _ENTRY_GAP
    return placed


def legend_height(font: QFont, width: float, with_inferred: bool) -> int:
    _, last_corner = _arrange(varied(font, scale=0.9), width, with_inferred)[-1]
    return int(last_corner.y()) + _ROW_HEIGHT + 3


def paint_legend(painter: QPainter, font: QFont, width: float, with_inferred: bool) -> None:
    font = varied(font, scale=0.9)
    placed = _arrange(font, width, with_inferred)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for entry, corner in placed:
        entry.paint_sample(painter, corner, font)
    painter.setFont(font)
    painter.setPen(theme["muted"])
    for entry, corner in placed:
        area = QRectF(corner.x() + entry.sample_width, corner.y(), 300, _ROW_HEIGHT)
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, entry.text)


class Legend(QWidget):
    """The strip under the graph that explains its boxes and lines."""

    def __init__(self) -> None:
        description = ", ".join(entry.text for entry in _ENTRIES_WITH_INFERRED)
        super().__init__(accessibleName="Legend", accessibleDescription=description)
        self.setFixedHeight(_ROW_HEIGHT + 6)
        self._with_inferred = False
        self._picture = QPixmap()
        # All that the picture depends on.
        self._look: tuple[object, ...] = ()

    def show_inferred(self, with_inferred: bool) -> None:
        if with_inferred != self._with_inferred:
            self._with_inferred = with_inferred
            self._fit_height()
            self.update()

    def _fit_height(self) -> None:
        self.setFixedHeight(legend_height(self.font(), self.width(), self._with_inferred))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit_height()

    def paintEvent(self, _event: QPaintEvent) -> None:
        # Qt has it painted with most steps of the slider, although it stays the same.
        look = (self.size(), self.devicePixelRatioF(), self.font(), theme.is_dark, self._with_inferred)
        if look != self._look:
            self._look = look
            self._paint_picture()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)

    def _paint_picture(self) -> None:
        self._picture = QPixmap(self.size() * self.devicePixelRatioF())
        self._picture.setDevicePixelRatio(self.devicePixelRatioF())
        with QPainter(self._picture) as painter:
            painter.fillRect(self.rect(), theme["base"])
            painter.fillRect(0, 0, self.width(), 1, theme["raised"])
            paint_legend(painter, self.font(), self.width(), self._with_inferred)
