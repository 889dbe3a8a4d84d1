"""The table that shows base, ours and theirs row by row. Being one table, they scroll together."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from .lines import Fold
from .table_delegate import TICK_ROOM, AlignedDelegate
from .table_model import BASE, OURS, SLOT, THEIRS, AlignedModel

_TOGGLING_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter)
_HEADER_STYLE = f"""
QHeaderView {{ background: transparent; }}
QHeaderView::section {{ font-weight: 600; padding: 6px 4px 6px {TICK_ROOM}px; }}
"""


class AlignedTable(QTableView):
    """A click or Space ticks a statement, or opens a fold."""

    # The statement whose tick the user wants to change.
    toggled = Signal(str)

    def __init__(self) -> None:
        super().__init__(showGrid=False)
        self.setAccessibleName("Base, ours and theirs")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setProperty("look", "filled")
        self.sides = AlignedModel(self)
        self.setModel(self.sides)
        self._delegate = AlignedDelegate(self, self.sides)
        self.setItemDelegate(self._delegate)
        self._set_up_headers()
        self.sides.modelReset.connect(self._fit_rows)
        self.verticalScrollBar().valueChanged.connect(self._fit_rows)
        self.verticalScrollBar().setSingleStep(self.fontMetrics().height())

    def _set_up_headers(self) -> None:
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(False)
        header.setStyleSheet(_HEADER_STYLE)

    def _fit_rows(self) -> None:
        """Measures only the rows in sight and a page beyond, since a conflict can have thousands."""
        position = max(self.rowAt(0), 0)
        room = 2 * self.viewport().height()
        while position < self.sides.size() and self.rowViewportPosition(position) < room:
            self.setRowHeight(position, self._delegate.row_height(position))
            position += 1

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # The bar's room is always kept, since rows that wrapped differently could make it come and go for ever.
        width = self.width() - self.verticalScrollBar().sizeHint().width()
        side_width = (width - min(self.fontMetrics().horizontalAdvance("n") * 17, width // 5)) // 3
        self.setColumnWidth(SLOT, width - 3 * side_width)
        for column in (BASE, OURS, THEIRS):
            self.setColumnWidth(column, side_width)
        self._fit_rows()

    def _toggle(self, index: QModelIndex) -> None:
        position, column = index.row(), index.column()
        line = self.sides.lines[position]
        if isinstance(line, Fold):
            scrolled = self.verticalScrollBar().value()
            self.sides.toggle_fold(line)
            self.setCurrentIndex(self.sides.index(position, column))
            self.verticalScrollBar().setValue(scrolled)
        elif self.sides.can_tick and (statement := self.sides.statement_at(position, column)):
            self.toggled.emit(statement)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        index = self.indexAt(point)
        is_on_tick = point.x() - self.columnViewportPosition(index.column()) < TICK_ROOM
        super().mousePressEvent(event)
        if not index.isValid() or event.button() != Qt.MouseButton.LeftButton:
            return
        if is_on_tick or isinstance(self.sides.lines[index.row()], Fold):
            self._toggle(index)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _TOGGLING_KEYS and self.currentIndex().isValid():
            self._toggle(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if not self.currentIndex().isValid() and event.reason() != Qt.FocusReason.MouseFocusReason:
            self.setCurrentIndex(self.sides.index(0, OURS))
        super().focusInEvent(event)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def currentChanged(self, current: QModelIndex, previous: QModelIndex) -> None:  # type: ignore[override]
        super().currentChanged(current, previous)
        # The frame around a fold spans all its cells.
        self.viewport().update()
