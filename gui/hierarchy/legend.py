"""The key to the graph."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPainterPath, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from ontotrail.core.diagram.shapes import Box, Mark, Role

from ..theme import theme
from ..widgets.labels import varied
from .painter import edge_pen, paint_box, paint_hollow

_ROW, _MARGIN = 22, 10
_BOXES = (Mark.ADDED, Mark.REMOVED, Mark.MOVED, Mark.MODIFIED)
_LINES = {Mark.ADDED: "new parent", Mark.REMOVED: "former parent", Mark.UNCHANGED: "indirect"}
_FOLDS = {"+ 9": (Mark.UNCHANGED, "folded"), "Δ 9": (Mark.MODIFIED, "changed inside")}
_TEXTS = [*map(str, _BOXES), *_LINES.values(), *(text for _, text in _FOLDS.values()), "inferred"]


def _places(font: QFont, width: float, with_inferred: bool) -> list[QPointF]:
    places, x, y = [], float(_MARGIN), 3.0
    for position, text in enumerate(_TEXTS if with_inferred else _TEXTS[:-1]):
        needed = (24 if position < len(_BOXES) else 32) + QFontMetricsF(font).horizontalAdvance(text)
        if x + needed > width and x > _MARGIN:
            x, y = _MARGIN, y + _ROW
        places.append(QPointF(x, y))
        x += needed + 9
    return places


def legend_height(font: QFont, width: float, with_inferred: bool) -> int:
    return int(_places(varied(font, scale=0.9), width, with_inferred)[-1].y()) + _ROW + 3


def paint_legend(painter: QPainter, font: QFont, width: float, with_inferred: bool) -> None:
    font = varied(font, scale=0.9)
    places = _places(font, width, with_inferred)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for mark, at in zip(_BOXES, places, strict=False):
        paint_box(painter, Box(Role.ENTITY, "", [], at.x(), at.y() + 3, 20, 16, mark), font, 14)
    for mark, at in zip(_LINES, places[len(_BOXES) :], strict=False):
        painter.setPen(edge_pen(mark, is_indirect=mark is Mark.UNCHANGED, is_selected=mark is Mark.UNCHANGED))
        painter.drawLine(at + QPointF(0, _ROW / 2), at + QPointF(26, _ROW / 2))
    for (text, (mark, _)), at in zip(_FOLDS.items(), places[len(_BOXES) + len(_LINES) :], strict=False):
        paint_box(painter, Box(Role.FOLD, "", [text], at.x(), at.y() + 3, 28, 16, mark), font, 14)
    if with_inferred:
        path = QPainterPath(places[-1] + QPointF(0, _ROW / 2))
        path.lineTo(places[-1] + QPointF(26, _ROW / 2))
        painter.setPen(edge_pen(Mark.UNCHANGED))
        paint_hollow(painter, path)
    painter.setFont(font)
    painter.setPen(theme["muted"])
    for position, (text, at) in enumerate(zip(_TEXTS, places, strict=False)):
        area = QRectF(at.x() + (24 if position < len(_BOXES) else 32), at.y(), 300, _ROW)
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, text)


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName="Legend", accessibleDescription=", ".join(_TEXTS))
        self.setFixedHeight(_ROW + 6)
        self._with_inferred = False

    def show_inferred(self, with_inferred: bool) -> None:
        if with_inferred != self._with_inferred:
            self._with_inferred = with_inferred
            self.setFixedHeight(legend_height(self.font(), self.width(), with_inferred))
            self.update()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.show_inferred(self._with_inferred)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme["base"])
            painter.fillRect(0, 0, self.width(), 1, theme["raised"])
            paint_legend(painter, self.font(), self.width(), self._with_inferred)
