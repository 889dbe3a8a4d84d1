"""The side-by-side table, for the Changes panel and for the preview of a save."""

from __future__ import annotations

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QObject, QRectF, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QMouseEvent, QPaintEvent
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QTableView

from ..tasks.runner import Runner, Task
from ..widgets.dialogs import sentence
from ..widgets.layouts import WithMessage
from ..widgets.models import Index
from ..widgets.tables import on_chosen
from ..workspace.history import View
from .cells import as_text
from .delegate import ChangeDelegate
from .model import NEW, OLD, SLOT, ChangesModel
from .rows import Batch, Row, Wanted, batches
from .ticks import Ticks

_PRESSES = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
_EVERYTHING = Wanted()


class ChangesTable(WithMessage):
    entity_chosen = Signal(str)
    ticked = Signal()
    batch_shown = Signal(object)

    def __init__(self, runner: Runner, channel: str, ticks: Ticks | None = None) -> None:
        self.view = QTableView(showGrid=False)
        self.view.setAccessibleName("Changes")
        self.view.setFrameShape(QFrame.Shape.NoFrame)
        super().__init__(self.view)
        self._runner, self._channel, self._ticks = runner, channel, ticks
        self._is_fitting = False
        self.model = ChangesModel(self)
        view = self.view
        view.setModel(self.model)
        self._delegate = ChangeDelegate(view, self.model, ticks)
        view.setItemDelegate(self._delegate)
        view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        view.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setTabKeyNavigation(False)
        view.verticalHeader().hide()
        view.verticalHeader().setMinimumSectionSize(1)
        view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 8)
        header = view.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionsClickable(False)
        header.setHighlightSections(False)
        header.resizeSection(SLOT, 150)
        for column in (OLD, NEW):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        header.sectionResized.connect(self._fit_rows)
        view.verticalScrollBar().valueChanged.connect(self._fit_rows)
        view.viewport().installEventFilter(self)
        view.installEventFilter(self)
        on_chosen(view, self._announce)
        copy = QAction("&Copy", view)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        view.addAction(copy)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def present(self, view: View, wanted: Wanted = _EVERYTHING) -> None:
        def work(task: Task) -> Iterator[Batch]:
            return batches(view, wanted, task)

        self._runner.read(self._channel, "Listing changes", work, self._take, self._fail, live=True)

    def present_nothing(self, reason: str) -> None:
        self._runner.drop(self._channel)
        self.explain(reason)

    def _fail(self, error: BaseException) -> None:
        self.explain(
            f"{sentence(error)}\nThe list of changes is not complete. Select a version or filter to try again."
        )

    def _take(self, batch: Batch) -> None:
        self.model.take(batch)
        if batch.is_first:
            self.view.setColumnHidden(SLOT, batch.wanted.as_triples)
            self.view.scrollToTop()
            self.explain("" if batch.rows else _why_empty(batch))
            self._fit_rows()
        self.batch_shown.emit(batch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._fit_rows()
        elif isinstance(event, QPaintEvent) and watched is not self.view:
            is_wide = event.rect().width() >= self.view.viewport().width()
            self._delegate.paints_whole_rows = is_wide and event.region().rectCount() == 1
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Space:
            return self._toggle(self.view.currentIndex().row(), by_key=True)
        elif isinstance(event, QMouseEvent) and event.type() in _PRESSES and watched is not self.view:
            position = self.view.rowAt(round(event.position().y()))
            is_on_box = position >= 0 and self.tick_box(position).adjusted(-5, -5, 5, 5).contains(event.position())
            return is_on_box and self._toggle(position, by_key=False)
        return False

    def tick_box(self, position: int) -> QRectF:
        return self._delegate.tick_box(QRectF(self.view.visualRect(self.model.index(position, NEW))))

    def _toggle(self, position: int, *, by_key: bool) -> bool:
        """The space bar ticks the nearest box at or above the current row."""
        ticks, rows = self._ticks, self.model.rows
        while ticks and by_key and position > 0 and ticks.state(rows[position]) is None:
            position -= 1
        if ticks is None or position < 0 or ticks.state(rows[position]) is None:
            return False
        ticks.toggle(rows[position])
        self.view.viewport().update()
        self.ticked.emit()
        return True

    def selected_rows(self) -> list[Row]:
        ranges = self.view.selectionModel().selection().toList()
        return [
            self.model.rows[n] for n in sorted({n for part in ranges for n in range(part.top(), part.bottom() + 1)})
        ]

    def _fit_rows(self) -> None:
        """Gives the rows on screen their height. Measuring all of them would take as long as rendering them."""
        view, position = self.view, self.view.rowAt(0)
        if position < 0 or self._is_fitting or not view.isVisible():
            return
        self._is_fitting = True
        room = view.viewport().height() - view.rowViewportPosition(position)
        while room > 0 and position < self.model.size():
            height = self._delegate.row_height(position)
            if height != view.rowHeight(position):
                view.setRowHeight(position, height)
            room, position = room - height, position + 1
        self._is_fitting = False
        view.verticalScrollBar().setSingleStep(24)

    def _announce(self, current: Index) -> None:
        self.entity_chosen.emit(self.model.rows[current.row()].entity)

    def go_to(self, position: int, *, to_top: bool = False) -> None:
        index = self.model.index(position, NEW)
        self.view.setCurrentIndex(index)
        # Twice, since the rows above it get their heights on the first.
        for _ in range(2):
            self.view.scrollTo(
                index, QTableView.ScrollHint.PositionAtTop if to_top else QTableView.ScrollHint.EnsureVisible
            )

    def show_entity(self, entity: str | None) -> None:
        current = self.view.currentIndex()
        is_chosen = current.isValid() and (current.row() > 0 or self.view.selectionModel().hasSelection())
        is_shown = is_chosen and self.model.rows[current.row()].entity == entity
        if entity in self.model.headings and not is_shown:
            position = self.model.headings[entity]
            is_near_top = 0 <= self.view.rowViewportPosition(position) < self.view.viewport().height() * 0.7
            self.go_to(position, to_top=not is_near_top)

    def step(self, direction: int) -> None:
        """To the next or the previous edit, round the ends."""
        count, position = self.model.size(), self.view.currentIndex().row()
        position = position if position >= 0 or direction > 0 else 0
        for _ in range(count):
            position = (position + direction) % count
            if not self.model.rows[position].is_heading:
                self.go_to(position)
                return

    def copy(self) -> None:
        rows, view, wanted = self.selected_rows(), self.model.view, self.model.wanted
        if rows and view:
            paste = QApplication.clipboard().setText
            self._runner.read("copy", "Copying", lambda task: as_text(view, wanted, rows, task), paste)


def _why_empty(batch: Batch) -> str:
    review = batch.view.review
    if review.entities:
        return "The filter hides every change.\nClear it to see them."
    if review.semantics:
        return f"Nothing changed in {review.semantics} meaning.\nAsserted shows the changes to the text."
    if batch.view.old and batch.view.old.id == batch.view.new.id:
        return "From and To are the same version.\nMove either handle on the timeline."
    return "No statement changed.\nAt most the layout, comments or prefixes of the file differ."
