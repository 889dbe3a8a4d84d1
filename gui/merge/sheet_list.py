"""The list of a merge's conflicts, and below them of the entities that merge by themselves."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QFrame, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from ontotrail.core.merge.sheets import Overview, Sheet

from ..theme import theme
from ..widgets.labels import tooltip, varied
from ..widgets.models import DISPLAY, TOOLTIP, FlatModel, Index
from ..widgets.rich_text import write

OPEN = "open"
DRAFTED = "being edited"
_TICK_STROKE = (QPointF(-4, 0), QPointF(-1.5, 3), QPointF(4, -3.5))
_MARK_ROOM = 28
_PADDING = 5

# Tells how a conflict stands: OPEN, DRAFTED, or what was chosen.
StateOf = Callable[[Sheet], str]


def _detail(sheet: Sheet) -> str:
    """Returns the second line of a row, which begins with the slot."""
    if not sheet.slot or sheet.summary.startswith(sheet.slot):
        return sheet.summary
    return f"{sheet.slot}: {sheet.summary}"


class SheetModel(FlatModel):
    """Each row is a sheet, or the title of the sheets below it."""

    def __init__(self, parent: QObject, state_of: StateOf) -> None:
        super().__init__(parent, "")
        self.state_of = state_of
        self.rows: list[Sheet | str] = []

    def load(self, overview: Overview) -> None:
        self.beginResetModel()
        self.rows = []
        for title, sheets in (("Conflicts", overview.conflicts), ("Merges by itself", overview.settled)):
            if sheets:
                self.rows += [f"{title} ({len(sheets):,})", *sheets]
        self.endResetModel()

    def size(self) -> int:
        return len(self.rows)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or isinstance(self.rows[index.row()], str):
            return Qt.ItemFlag.NoItemFlags
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, TOOLTIP):
            return None
        sheet = self.rows[index.row()]
        if isinstance(sheet, str):
            return sheet if role == DISPLAY else None
        text = f"{sheet.name}: {_detail(sheet)}"
        if sheet.id:
            text += f" ({self.state_of(sheet)})"
        return text if role == DISPLAY else tooltip(text)


class _SheetDelegate(QStyledItemDelegate):
    def __init__(self, view: QTableView, model: SheetModel) -> None:
        super().__init__(view)
        self._view = view
        self._item_model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        sheet = self._item_model.rows[index.row()]
        area = QRectF(option.rect)
        painter.save()
        if isinstance(sheet, str):
            painter.fillRect(area, theme["window"])
            write(painter, area.adjusted(10, 0, 0, 0), sheet, varied(self._view.font(), bold=True), "muted")
        else:
            is_selected = bool(option.state & QStyle.StateFlag.State_Selected)
            painter.fillRect(area, theme["selection" if is_selected else "base"])
            if option.state & QStyle.StateFlag.State_HasFocus:
                painter.fillRect(QRectF(area.left(), area.top(), 3, area.height()), theme["accent"])
            self._paint_sheet(painter, area, sheet)
        painter.restore()

    def _paint_sheet(self, painter: QPainter, area: QRectF, sheet: Sheet) -> None:
        font = self._view.font()
        line_height = (area.height() - 2 * _PADDING) / 2
        first = QRectF(area.left() + _MARK_ROOM, area.top() + _PADDING, area.width() - _MARK_ROOM - 8, line_height)
        second = first.translated(0, line_height)
        mark = QPointF(area.left() + _MARK_ROOM / 2 + 1, first.center().y())
        is_open = False
        if sheet.id:
            state = self._item_model.state_of(sheet)
            is_open = state in (OPEN, DRAFTED)
            colour = "moved" if is_open else "added"
            write(painter, first, state, varied(font, scale=0.9), colour, right=True, share=0.45)
        _paint_mark(painter, mark, is_open=is_open, is_conflict=bool(sheet.id))
        write(painter, first, sheet.name, varied(font, bold=is_open), "text")
        write(painter, second, _detail(sheet), varied(font, scale=0.9), "muted")


def _paint_mark(painter: QPainter, middle: QPointF, *, is_open: bool, is_conflict: bool) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if is_open:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme["moved"])
        painter.drawEllipse(middle, 4, 4)
    else:
        painter.setPen(QPen(theme["added" if is_conflict else "faint"], 1.8))
        painter.drawPolyline([middle + point for point in _TICK_STROKE])


class SheetList(QTableView):
    """Lists the sheets of a merge, of which several can be selected."""

    def __init__(self, state_of: StateOf) -> None:
        super().__init__(showGrid=False)
        self.setAccessibleName("Conflicts and merged entities")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sheets = SheetModel(self, state_of)
        self.setModel(self.sheets)
        self.setItemDelegate(_SheetDelegate(self, self.sheets))
        self.horizontalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * (self.fontMetrics().height() + _PADDING) + 2)

    def load(self, overview: Overview) -> None:
        # A row keeps its height when the model is reset, and the titles may move.
        for position in self._title_positions():
            self.setRowHeight(position, self.verticalHeader().defaultSectionSize())
        self.sheets.load(overview)
        for position in self._title_positions():
            self.setRowHeight(position, self.fontMetrics().height() + 12)

    def _title_positions(self) -> list[int]:
        return [position for position, row in enumerate(self.sheets.rows) if isinstance(row, str)]

    @property
    def current(self) -> Sheet | None:
        return self._sheet_at(self.currentIndex().row())

    def _sheet_at(self, position: int) -> Sheet | None:
        if not 0 <= position < self.sheets.size():
            return None
        row = self.sheets.rows[position]
        return None if isinstance(row, str) else row

    @property
    def selected(self) -> list[Sheet]:
        # By ranges, since asking Qt for each of thousands of rows is slow.
        positions: set[int] = set()
        selection = self.selectionModel().selection()
        for number in range(selection.count()):
            block = selection.at(number)
            positions.update(range(block.top(), block.bottom() + 1))
        return [sheet for sheet in map(self._sheet_at, sorted(positions)) if sheet]

    def go_to(self, is_wanted: Callable[[Sheet], bool], direction: int = 1) -> bool:
        """Selects the nearest wanted sheet after or before the current one, going round. Tells if there is one."""
        start = self.currentIndex().row()
        count = self.sheets.size()
        for distance in range(1, count + 1):
            position = (start + direction * distance) % count
            if (sheet := self._sheet_at(position)) and is_wanted(sheet):
                flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
                self.selectionModel().setCurrentIndex(self.sheets.index(position, 0), flag)
                return True
        return False
