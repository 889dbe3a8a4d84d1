"""Gives the rows on screen the height of their wrapped text. Measuring all rows would take as long as painting them."""

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QTableView

from .delegate import ChangeDelegate


class RowHeights(QObject):
    """Measures again whenever other rows come into view, or the same rows wrap differently."""

    def __init__(self, view: QTableView, delegate: ChangeDelegate) -> None:
        super().__init__(view)
        self._view = view
        self._delegate = delegate
        self._is_fitting = False
        # Qt reports a stretched column's new width before the column has it, and new heights can bring or take the
        # scroll bar, which changes the widths once more. So columns are measured when their layout is done.
        self._after_layout = QTimer(self, singleShot=True, interval=0)
        self._after_layout.timeout.connect(self.fit)
        view.horizontalHeader().sectionResized.connect(self._fit_soon)
        view.verticalScrollBar().valueChanged.connect(self.fit)
        view.viewport().installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FontChange:
            self._delegate.forget_layouts()
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.FontChange):
            self.fit()
            self._fit_soon()
        return False

    def _fit_soon(self) -> None:
        self._after_layout.start()

    def fit(self) -> None:
        view = self._view
        position = view.rowAt(0)
        if position < 0 or self._is_fitting or not view.isVisible():
            return
        self._is_fitting = True
        room = view.viewport().height() - view.rowViewportPosition(position)
        while room > 0 and position < view.model().rowCount():
            height = self._delegate.row_height(position)
            if height != view.rowHeight(position):
                view.setRowHeight(position, height)
                # That may scroll other rows into view.
                self._fit_soon()
            room -= height
            position += 1
        self._is_fitting = False
        view.verticalScrollBar().setSingleStep(24)
