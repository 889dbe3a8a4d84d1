"""Paints the Changes table: headings across the row, and old beside new with the changed words marked."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QTextLayout
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from ontotrail.core.diagram.shapes import GLYPHS, Mark
from ontotrail.core.diff.words import shortened
from ontotrail.core.model.styled import plain_text
from ontotrail.core.review.changes import Grade
from ontotrail.core.review.review import gravest

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.models import Index
from ..widgets.rich_text import laid_out, write
from .model import NEW, OLD, SLOT, ChangesModel
from .rows import mark_of
from .ticks import Ticks

_PADDING, _GUTTER, _INDENT = 4, 20, 30
_TICK_ROOM = 24
_SIDES = {OLD: "removed", NEW: "added"}
_MOST_CACHED = 1500


class ChangeDelegate(QStyledItemDelegate):
    def __init__(self, view: QTableView, model: ChangesModel, ticks: Ticks | None) -> None:
        super().__init__(view)
        self._view, self._model, self._ticks = view, model, ticks
        self._layouts: dict[tuple[int, int, int], QTextLayout] = {}
        # If so, a heading is painted once, with its last cell.
        self.paints_whole_rows = False
        model.modelReset.connect(self._forget)
        theme.changed.connect(self._forget)

    def _forget(self) -> None:
        self._layouts.clear()

    def _layout(self, position: int, column: int) -> QTextLayout:
        width = (
            self._view.columnWidth(column)
            - (_INDENT if column == SLOT else _GUTTER)
            - (_TICK_ROOM if column == NEW else 6)
        )
        if (key := (position, column, width)) not in self._layouts:
            if len(self._layouts) > _MOST_CACHED:
                self._forget()
            spans = shortened(self._model.cells(position)[column])
            if column == SLOT:
                # A name such as has_obo_namespace may wrap where its words meet.
                spans = [span._replace(text=span.text.replace("_", "_\u200b")) for span in spans]
            font = QFont(self._view.font())
            font.setItalic(self._model.rows[position].changes[0].is_inferred)
            self._layouts[key] = laid_out(spans, font, width, _SIDES.get(column, "added"))
        return self._layouts[key]

    def row_height(self, position: int) -> int:
        if self._model.rows[position].is_heading:
            return self._view.fontMetrics().height() + 3 * _PADDING
        columns = (OLD, NEW) if self._view.isColumnHidden(SLOT) else (SLOT, OLD, NEW)
        return round(max(self._layout(position, column).boundingRect().height() for column in columns)) + 2 * _PADDING

    def sizeHint(self, _option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, self.row_height(index.row()))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        area, is_selected = QRectF(option.rect), bool(option.state & QStyle.StateFlag.State_Selected)
        is_heading = self._model.rows[index.row()].is_heading
        paints_row = is_heading and self.paints_whole_rows
        if paints_row and index.column() != NEW:
            return
        painter.save()
        painter.setClipRect(area.adjusted(-area.x() * paints_row, 0, 0, 0))
        if is_heading:
            self._paint_heading(
                painter, QRectF(0, area.y(), self._view.viewport().width(), area.height()), index.row(), is_selected
            )
        else:
            self._paint_cell(painter, area, index.row(), index.column(), is_selected)
        if self._ticks and (state := self._ticks.state(self._model.rows[index.row()])) is not None:
            _paint_tick(painter, self.tick_box(area), state)
        painter.restore()

    def tick_box(self, row: QRectF) -> QRectF:
        """At the right end of a row."""
        return QRectF(
            self._view.viewport().width() - _TICK_ROOM + 3, row.top() + min((row.height() - 14) / 2, 7), 14, 14
        )

    def _paint_cell(self, painter: QPainter, area: QRectF, position: int, column: int, is_selected: bool) -> None:
        cells = self._model.cells(position)
        is_whole = column != SLOT and cells[column] and not (cells.old and cells.new)
        change = self._model.rows[position].changes[0]
        fill = f"{_SIDES[column]}_fill" if is_whole and not (change.effect and change.effect.is_none) else "base"
        painter.fillRect(area, theme["selection" if is_selected else "inferred_fill" if change.is_inferred else fill])
        painter.fillRect(QRectF(area.x(), area.bottom() - 1, area.width(), 1), theme["raised"])
        if column == SLOT and change.impact.grade is Grade.BREAKING:
            painter.setPen(theme["removed"])
            painter.setFont(varied(self._view.font(), bold=True))
            painter.drawText(
                QRectF(7, area.y() + _PADDING, 16, self._view.fontMetrics().height()), Qt.AlignmentFlag.AlignCenter, "!"
            )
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
        name, prefixed, summary = map(plain_text, self._model.cells(position))
        mark = mark_of(view.review, row.entity)
        painter.fillRect(area, theme["selection" if is_selected else "raised"])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        badge = QRectF(7, area.center().y() - 8, 16, 16)
        painter.setPen(theme[mark])
        painter.setBrush(theme[f"{mark}_fill"])
        painter.drawRoundedRect(badge, 4, 4)
        painter.setFont(font)
        painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, GLYPHS[mark])
        room = area.adjusted(_INDENT, 0, -_TICK_ROOM - 4, 0)
        if gravest(row.changes) is Grade.BREAKING:
            write(painter, room, "breaking", varied(font, bold=True), "removed", right=True)
        bold = varied(font, bold=True, struck=view.comparison.new.is_deprecated(row.entity))
        write(painter, room, name, bold, "text", share=0.6)
        write(painter, room, summary, font, "text")
        if prefixed != name and QFontMetricsF(font).horizontalAdvance(prefixed) < room.width():
            write(painter, room, prefixed, font, "muted", right=True)


def _paint_tick(painter: QPainter, box: QRectF, state: Qt.CheckState) -> None:
    is_empty = state == Qt.CheckState.Unchecked
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme["faint" if is_empty else "accent"])
    painter.setBrush(theme["base" if is_empty else "accent"])
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    painter.setPen(QPen(theme["on_accent"], 1.8))
    points = [(3.5, 7.5), (6, 10), (10.5, 4.5)] if state == Qt.CheckState.Checked else [(4, 7), (10, 7)]
    if not is_empty:
        painter.drawPolyline([box.topLeft() + QPointF(*point) for point in points])
