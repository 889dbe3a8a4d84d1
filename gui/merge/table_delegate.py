"""Paints the aligned table: each side's cell tinted by what it did, with its words marked and its tick."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPen, QTextLayout
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from ontotrail.core.diff.words import shortened
from ontotrail.core.model.styled import Span

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.models import Index
from ..widgets.rich_text import laid_out, write
from .lines import Fold, Heading, StatementLine
from .table_model import BASE, SLOT, AlignedModel

_PADDING = 6
_MARGIN = 12
# The room left of a statement, which holds its tick.
TICK_ROOM = 30
_TICK_SIZE = 14
_TICK_STROKE = (QPointF(3.5, 7.5), QPointF(6, 10), QPointF(10.5, 4.5))
_CHEVRONS = {
    False: (QPointF(2, -4), QPointF(6, 0), QPointF(2, 4)),
    True: (QPointF(0, -2), QPointF(4, 2), QPointF(8, -2)),
}
_LONGEST_TEXT = 1500
_MOST_CACHED = 1500


class AlignedDelegate(QStyledItemDelegate):
    """Measures and paints the lines of an aligned table."""

    def __init__(self, view: QTableView, model: AlignedModel) -> None:
        super().__init__(view)
        self._view = view
        self._item_model = model
        # By row, column and width.
        self._layouts: dict[tuple[int, int, int], QTextLayout] = {}
        model.modelReset.connect(self._forget_layouts)
        theme.changed.connect(self._forget_layouts)

    def _forget_layouts(self) -> None:
        self._layouts.clear()

    def _layout(self, position: int, column: int) -> QTextLayout:
        width = self._view.columnWidth(column) - _left_room(column) - _PADDING
        key = position, column, width
        if key not in self._layouts:
            if len(self._layouts) > _MOST_CACHED:
                self._forget_layouts()
            self._layouts[key] = self._lay_out(position, column, width)
        return self._layouts[key]

    def _lay_out(self, position: int, column: int, width: int) -> QTextLayout:
        cell = self._item_model.cells(position)[column]
        font = QFont(self._view.font())
        spans = shortened(cell.spans, _LONGEST_TEXT)
        if column == SLOT:
            # A name such as has_obo_namespace may wrap where its words meet.
            spans = [Span(span.text.replace("_", "_\u200b")) for span in spans]
            font = varied(font, bold=self._is_disputed(position))
        elif cell.change == "removed":
            spans = [Span("removed")]
            font.setItalic(True)
        marks = {"": "former", "added": "new"}
        return laid_out(spans, font, width, marks.get(cell.change, cell.change))

    def _is_disputed(self, position: int) -> bool:
        line = self._item_model.lines[position]
        return isinstance(line, StatementLine) and line.is_at_stake and line.row.is_disputed

    def row_height(self, position: int) -> int:
        tallest = float(self._view.fontMetrics().height())
        if not isinstance(self._item_model.lines[position], Heading | Fold):
            for column in range(self._item_model.columnCount()):
                tallest = max(tallest, self._layout(position, column).boundingRect().height())
        return round(tallest) + 2 * _PADDING

    def sizeHint(self, _option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, self.row_height(index.row()))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        line = self._item_model.lines[index.row()]
        area = QRectF(option.rect)
        has_focus = bool(option.state & QStyle.StateFlag.State_HasFocus)
        painter.save()
        painter.setClipRect(area)
        if isinstance(line, Heading | Fold):
            # Each cell paints its share of the whole row, which is cheaper than thousands of spanned cells.
            area = QRectF(0, area.y(), self._view.horizontalHeader().length(), area.height())
            has_focus = self._view.hasFocus() and self._view.currentIndex().row() == index.row()
            self._paint_band(painter, area, line)
        else:
            self._paint_cell(painter, area, index.row(), index.column())
        painter.fillRect(QRectF(area.left(), area.bottom() - 1, area.width(), 1), theme["border"])
        if has_focus:
            painter.setPen(theme["accent"])
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(area.adjusted(0.5, 0.5, -0.5, -1.5))
        painter.restore()

    def _paint_band(self, painter: QPainter, area: QRectF, line: Heading | Fold) -> None:
        font = self._view.font()
        if isinstance(line, Heading):
            painter.fillRect(area, theme["raised"])
            write(painter, area.adjusted(_MARGIN, 0, 0, 0), line.text, varied(font, bold=True), "text")
            return
        painter.fillRect(area, theme["unchanged_fill"])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme["muted"], 1.5))
        middle = QPointF(_MARGIN, area.center().y())
        painter.drawPolyline([middle + point for point in _CHEVRONS[line.is_open]])
        write(painter, area.adjusted(_MARGIN + 16, 0, 0, 0), line.text, font, "muted")

    def _paint_cell(self, painter: QPainter, area: QRectF, position: int, column: int) -> None:
        cell = self._item_model.cells(position)[column]
        painter.fillRect(area, theme[f"{cell.change}_fill" if cell.change else "base"])
        if column != SLOT:
            painter.fillRect(QRectF(area.left(), area.top(), 1, area.height()), theme["border"])
        elif self._is_disputed(position):
            painter.fillRect(QRectF(area.left(), area.top(), 3, area.height()), theme["moved"])
        painter.setPen(theme[self._text_colour(position, column)])
        self._layout(position, column).draw(painter, area.topLeft() + QPointF(_left_room(column), _PADDING))
        if statement := self._item_model.statement_at(position, column):
            top = area.top() + _PADDING + (self._view.fontMetrics().height() - _TICK_SIZE) / 2
            box = QRectF(area.left() + 9, round(top), _TICK_SIZE, _TICK_SIZE)
            _paint_tick(painter, box, is_kept=statement in self._item_model.kept, can_change=self._item_model.can_tick)

    def _text_colour(self, position: int, column: int) -> str:
        """What a side changed is in full colour, and what it left alone stands back."""
        cells = self._item_model.cells(position)
        change = cells[column].change
        if change == "removed":
            return "removed"
        if change or (column in (SLOT, BASE) and any(cell.change for cell in cells)):
            return "text"
        return "muted"


def _left_room(column: int) -> int:
    return _MARGIN if column == SLOT else TICK_ROOM


def _paint_tick(painter: QPainter, box: QRectF, *, is_kept: bool, can_change: bool) -> None:
    """Paints a box that can be ticked, or a bare tick for a statement whose fate is not chosen here."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if can_change:
        painter.setPen(theme["accent" if is_kept else "muted"])
        painter.setBrush(theme["accent" if is_kept else "base"])
        painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    if is_kept:
        painter.setPen(QPen(theme["on_accent" if can_change else "added"], 1.8))
        painter.drawPolyline([box.topLeft() + point for point in _TICK_STROKE])
