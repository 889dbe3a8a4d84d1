"""Paints the Changes table: headings across the row, and old beside new with the changed words marked."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QTextLayout
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from ontotrail.core.diagram.shapes import GLYPHS, Mark
from ontotrail.core.diff.words import shortened
from ontotrail.core.model.styled import plain_text

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.models import Index
from ..widgets.rich_text import laid_out
from .model import NEW, OLD, SLOT, ChangesModel

_PADDING, _GUTTER, _INDENT = 4, 20, 30
_SIDES = {OLD: "removed", NEW: "added"}
_MOST_CACHED = 1500


class ChangeDelegate(QStyledItemDelegate):
    def __init__(self, view: QTableView, model: ChangesModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model
        self._layouts: dict[tuple[int, int, int], QTextLayout] = {}
        model.modelReset.connect(self._forget)
        theme.changed.connect(self._forget)

    def _forget(self) -> None:
        self._layouts.clear()

    def _layout(self, position: int, column: int) -> QTextLayout:
        width = self._view.columnWidth(column) - (_INDENT if column == SLOT else _GUTTER) - 6
        if (key := (position, column, width)) not in self._layouts:
            if len(self._layouts) > _MOST_CACHED:
                self._forget()
            spans = shortened(self._model.cells(position)[column])
            self._layouts[key] = laid_out(spans, self._view.font(), width, _SIDES.get(column, "added"))
        return self._layouts[key]

    def row_height(self, position: int) -> int:
        if self._model.rows[position].edit is None:
            return self._view.fontMetrics().height() + 3 * _PADDING
        columns = (OLD, NEW) if self._view.isColumnHidden(SLOT) else (SLOT, OLD, NEW)
        return round(max(self._layout(position, column).boundingRect().height() for column in columns)) + 2 * _PADDING

    def sizeHint(self, _option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, self.row_height(index.row()))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        area, is_selected = QRectF(option.rect), bool(option.state & QStyle.StateFlag.State_Selected)
        painter.save()
        painter.setClipRect(area)
        if self._model.rows[index.row()].edit is None:
            self._paint_heading(
                painter, QRectF(0, area.y(), self._view.viewport().width(), area.height()), index.row(), is_selected
            )
        else:
            self._paint_cell(painter, area, index.row(), index.column(), is_selected)
        painter.restore()

    def _paint_cell(self, painter: QPainter, area: QRectF, position: int, column: int, is_selected: bool) -> None:
        cells = self._model.cells(position)
        is_whole = column != SLOT and cells[column] and not (cells.old and cells.new)
        painter.fillRect(area, theme["selection" if is_selected else f"{_SIDES[column]}_fill" if is_whole else "base"])
        painter.fillRect(QRectF(area.x(), area.bottom() - 1, area.width(), 1), theme["raised"])
        if not cells[column]:
            return
        if column != SLOT:
            painter.setPen(theme[_SIDES[column]])
            painter.setFont(self._view.font())
            sign = QRectF(area.x(), area.y() + _PADDING, _GUTTER, self._view.fontMetrics().height())
            painter.drawText(sign, Qt.AlignmentFlag.AlignCenter, GLYPHS[Mark(_SIDES[column])])
        painter.setPen(theme["muted" if column == SLOT else "text"])
        corner = area.topLeft() + QPointF(_INDENT if column == SLOT else _GUTTER, _PADDING)
        self._layout(position, column).draw(painter, corner)

    def _paint_heading(self, painter: QPainter, area: QRectF, position: int, is_selected: bool) -> None:
        row, view, font = self._model.rows[position], self._model.view, self._view.font()
        assert view
        name, prefixed, about = map(plain_text, self._model.cells(position))
        painter.fillRect(area, theme["selection" if is_selected else "raised"])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        badge = QRectF(7, area.center().y() - 8, 16, 16)
        painter.setPen(theme[row.mark])
        painter.setBrush(theme[f"{row.mark}_fill"])
        painter.drawRoundedRect(badge, 4, 4)
        painter.setFont(font)
        painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, GLYPHS[row.mark])
        room = area.adjusted(_INDENT, 0, -8, 0)
        painter.drawText(room, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, about)
        room.adjust(0, 0, -QFontMetricsF(font).horizontalAdvance(about) - 12, 0)
        bold = varied(font, bold=True, struck=view.comparison.new.is_deprecated(row.entity))
        for text, look, colour in ((name, bold, "text"), (prefixed if prefixed != name else "", font, "muted")):
            shown = QFontMetricsF(look).elidedText(text, Qt.TextElideMode.ElideRight, room.width())
            painter.setFont(look)
            painter.setPen(theme[colour])
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, shown)
            room.adjust(QFontMetricsF(look).horizontalAdvance(shown) + 10, 0, 0, 0)
