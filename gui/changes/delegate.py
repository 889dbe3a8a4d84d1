"""Paints the Changes table: headings across the row, and old beside new with the changed words marked."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPen, QTextLayout
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from ontotrail.core.diagram.shapes import GLYPHS, Mark
from ontotrail.core.diff.words import shortened
from ontotrail.core.review.changes import Grade

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.models import Index
from ..widgets.rich_text import laid_out
from .headings import ARROW_WIDTH, BADGE_SIZE, PADDING, TEXT_LEFT, Headings
from .model import NEW, OLD, SLOT, ChangesModel
from .rows import Row
from .ticks import Ticks

# The room left of a cell's text holds a badge or a sign, and the room right of the last cell's holds the tick box.
_LEFT_ROOM = {SLOT: TEXT_LEFT, OLD: 20, NEW: 20}
_RIGHT_ROOM = {SLOT: 6, OLD: 6, NEW: 24}
_TICK_SIZE = 14
_TICK_STROKES = {
    Qt.CheckState.Checked: (QPointF(3.5, 7.5), QPointF(6, 10), QPointF(10.5, 4.5)),
    Qt.CheckState.PartiallyChecked: (QPointF(4, 7), QPointF(10, 7)),
}
_SIDES = {OLD: "removed", NEW: "added"}
_CENTRED = Qt.AlignmentFlag.AlignCenter
_MOST_CACHED = 1500


class ChangeDelegate(QStyledItemDelegate):
    """Measures and paints the rows of a Changes table, and their tick boxes if it has `ticks`."""

    def __init__(self, view: QTableView, model: ChangesModel, ticks: Ticks | None) -> None:
        super().__init__(view)
        self._view = view
        self._table_model = model
        self._ticks = ticks
        # By row, column and width.
        self._layouts: dict[tuple[Row, int, int], QTextLayout] = {}
        self._headings = Headings(view, model)
        # While whole rows are being painted, a heading is painted only once, with its last cell.
        self.paints_whole_rows = False
        model.modelReset.connect(self.forget_layouts)
        theme.changed.connect(self.forget_layouts)

    def forget_layouts(self) -> None:
        self._layouts.clear()

    def _layout(self, position: int, column: int) -> QTextLayout:
        width = self._view.columnWidth(column) - _LEFT_ROOM[column] - _RIGHT_ROOM[column]
        key = self._table_model.rows[position], column, width
        if key not in self._layouts:
            if len(self._layouts) > _MOST_CACHED:
                self.forget_layouts()
            self._layouts[key] = self._lay_out(position, column, width)
        return self._layouts[key]

    def _lay_out(self, position: int, column: int, width: int) -> QTextLayout:
        spans = shortened(self._table_model.cells(position)[column])
        if column == SLOT:
            # A name such as has_obo_namespace may wrap where its words meet.
            spans = [span._replace(text=span.text.replace("_", "_\u200b")) for span in spans]
        font = QFont(self._view.font())
        font.setItalic(self._table_model.rows[position].change.is_inferred)
        return laid_out(spans, font, width, _SIDES.get(column, "added"))

    def row_height(self, position: int) -> int:
        if self._table_model.rows[position].is_heading:
            return self._headings.height(position)
        tallest = 0.0
        for column in (SLOT, OLD, NEW):
            if not self._view.isColumnHidden(column):
                tallest = max(tallest, self._layout(position, column).boundingRect().height())
        return round(tallest) + 2 * PADDING

    def _line_height(self) -> int:
        return self._view.fontMetrics().height()

    def sizeHint(self, _option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, self.row_height(index.row()))

    def tick_box(self, row: QRectF) -> QRectF:
        """Returns the place of the tick box, at the right end of a row."""
        left = self._view.viewport().width() - _RIGHT_ROOM[NEW] + 3
        top = row.top() + min((row.height() - _TICK_SIZE) / 2, 7)
        return QRectF(left, top, _TICK_SIZE, _TICK_SIZE)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row = self._table_model.rows[index.row()]
        area = QRectF(option.rect)
        is_selected = bool(option.state & QStyle.StateFlag.State_Selected)
        clip = QRectF(area)
        if row.is_heading and self.paints_whole_rows:
            if index.column() != NEW:
                return
            clip.setLeft(0)

        painter.save()
        painter.setClipRect(clip)
        if row.is_heading:
            whole_row = QRectF(0, area.y(), self._view.viewport().width(), area.height())
            self._headings.paint(painter, whole_row, index.row(), is_selected=is_selected)
        else:
            self._paint_cell(painter, area, index.row(), index.column(), is_selected)
        if self._ticks and (state := self._ticks.state(row)) is not None:
            _paint_tick(painter, self.tick_box(area), state)
        painter.restore()

    def _background(self, position: int, column: int) -> str:
        """Names a cell's colour. A statement that came or went whole is tinted, unless that had no effect."""
        change = self._table_model.rows[position].change
        cells = self._table_model.cells(position)
        if change.is_inferred:
            return "inferred_fill"
        if column == SLOT or not cells[column] or (cells.old and cells.new):
            return "base"
        if change.effect and change.effect.is_none:
            return "base"
        return f"{_SIDES[column]}_fill"

    def _paint_cell(self, painter: QPainter, area: QRectF, position: int, column: int, is_selected: bool) -> None:
        background = "selection" if is_selected else self._background(position, column)
        painter.fillRect(area, theme[background])
        painter.fillRect(QRectF(area.x(), area.bottom() - 1, area.width(), 1), theme["raised"])
        top = area.y() + PADDING
        if column == SLOT and self._table_model.rows[position].change.impact.grade is Grade.BREAKING:
            painter.setPen(theme["removed"])
            painter.setFont(varied(self._view.font(), bold=True))
            painter.drawText(QRectF(ARROW_WIDTH, top, BADGE_SIZE, self._line_height()), _CENTRED, "!")
        if not self._table_model.cells(position)[column]:
            return

        if column == SLOT:
            painter.setPen(theme["muted"])
        else:
            # A relocation neither removes nor adds.
            is_relocation = self._table_model.rows[position].change.relocation is not None
            mark = Mark.MOVED if is_relocation else Mark(_SIDES[column])
            if column == NEW or not is_relocation:
                painter.setPen(theme[mark])
                painter.setFont(self._view.font())
                painter.drawText(QRectF(area.x(), top, _LEFT_ROOM[column], self._line_height()), _CENTRED, GLYPHS[mark])
            painter.setPen(theme["text"])
        self._layout(position, column).draw(painter, QPointF(area.x() + _LEFT_ROOM[column], top))


def _paint_tick(painter: QPainter, box: QRectF, state: Qt.CheckState) -> None:
    stroke = _TICK_STROKES.get(state)
    outline, fill = ("accent", "accent") if stroke else ("faint", "base")
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme[outline])
    painter.setBrush(theme[fill])
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    if stroke:
        painter.setPen(QPen(theme["on_accent"], 1.8))
        painter.drawPolyline([box.topLeft() + point for point in stroke])
