"""The side-by-side table, for the Changes panel and for the preview of a save."""

from __future__ import annotations

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QObject, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QMouseEvent, QPaintEvent
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QTableView

from ontotrail.core.model.types import Iri
from ontotrail.core.review.bulk.edits import Exceptions
from ontotrail.core.review.bulk.exceptions import exceptions_to
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.compare import is_incomplete

from ..tasks.runner import Runner, Task
from ..widgets.dialogs import sentence
from ..widgets.layouts import WithMessage
from ..widgets.models import Index
from ..widgets.tables import on_chosen
from .cells import as_text
from .delegate import ChangeDelegate
from .headings import arrow_right
from .heights import RowHeights
from .listing import batches
from .model import NEW, OLD, SLOT, ChangesModel
from .rows import Batch, Listing, Role, Row, TableOptions
from .ticks import Ticks

_PRESSES = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
_FOLDING_KEYS = (Qt.Key.Key_Left, Qt.Key.Key_Right)
_EVERYTHING = TableOptions()
# Exceptions take a pass over the whole ontology, which is not worth starting while the slider moves.
_CALM_MILLISECONDS = 250
_LARGE_ONTOLOGY = 50_000


class ChangesTable(WithMessage):
    """Lists a comparison's changes, which it reads on the runner's `channel`. With `ticks`, rows have tick boxes."""

    entity_chosen = Signal(str)
    ticked = Signal()
    batch_shown = Signal(object)
    # With the rows of the groups that the user folded or unfolded.
    groups_folded = Signal(object)

    def __init__(self, runner: Runner, channel: str, ticks: Ticks | None = None) -> None:
        self.view = QTableView(showGrid=False)
        super().__init__(self.view)
        self._runner = runner
        self._channel = channel
        self._ticks = ticks
        self._when_calm = QTimer(self, singleShot=True, interval=_CALM_MILLISECONDS)
        self._when_calm.timeout.connect(self._find_exceptions)
        self.model = ChangesModel(self)
        self.view.setModel(self.model)
        self._delegate = ChangeDelegate(self.view, self.model, ticks)
        self._heights = RowHeights(self.view, self._delegate)
        self._set_up_view()
        self._set_up_headers()
        self._add_copy_action()
        self.view.viewport().installEventFilter(self)
        self.view.installEventFilter(self)
        self.view.activated.connect(self._fold_activated)
        on_chosen(self.view, self._announce)

    def _set_up_view(self) -> None:
        view = self.view
        view.setAccessibleName("Changes")
        view.setFrameShape(QFrame.Shape.NoFrame)
        view.setItemDelegate(self._delegate)
        view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        view.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setTabKeyNavigation(False)

    def _set_up_headers(self) -> None:
        rows = self.view.verticalHeader()
        rows.hide()
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.view.fontMetrics().height() + 8)
        columns = self.view.horizontalHeader()
        columns.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        columns.setSectionsClickable(False)
        columns.setHighlightSections(False)
        columns.resizeSection(SLOT, 160)
        columns.setSectionResizeMode(OLD, QHeaderView.ResizeMode.Stretch)
        columns.setSectionResizeMode(NEW, QHeaderView.ResizeMode.Stretch)

    def _add_copy_action(self) -> None:
        copy = QAction("&Copy", self.view)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        self.view.addAction(copy)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def present(self, view: View, options: TableOptions = _EVERYTHING) -> None:
        def work(task: Task) -> Iterator[Batch]:
            return batches(view, options, task)

        self._stop_finding_exceptions()
        self._runner.read(self._channel, "Listing changes", work, self._take, self._fail, live=True)

    def present_nothing(self, reason: str) -> None:
        self._runner.drop(self._channel)
        self._stop_finding_exceptions()
        self.explain(reason)

    def _fail(self, error: BaseException) -> None:
        self.explain(
            f"{sentence(error)}\nThe list of changes is not complete. Select a version or filter to try again."
        )

    def _take(self, batch: Batch) -> None:
        if listing := batch.listing:
            self.model.take(batch, listing)
            self.view.setColumnHidden(SLOT, batch.options.as_triples)
            self.view.scrollToTop()
            self.explain("" if listing.visible else _why_empty(batch, listing))
            self.refresh()
        elif batch.view.comparison.new.size < _LARGE_ONTOLOGY:
            self._find_exceptions()
        else:
            self._when_calm.start()
        self.batch_shown.emit(batch)

    def _stop_finding_exceptions(self) -> None:
        self._when_calm.stop()
        self._runner.drop(f"{self._channel} exceptions")

    def _find_exceptions(self) -> None:
        view, outline = self.model.view, self.model.outline
        if view is None or not outline.bulks:
            return

        def work(task: Task) -> Iterator[tuple[Row, Exceptions]]:
            for row in outline.bulks:
                assert row.bulk
                found = exceptions_to(view.review, row.bulk, task)
                if found.outliers or found.remarks:
                    yield row, found

        def take(result: tuple[Row, Exceptions]) -> None:
            if self.model.outline is outline:
                self.model.set_exceptions(*result)
                self.refresh()

        self._runner.read(f"{self._channel} exceptions", "Looking for exceptions", work, take)

    def refresh(self) -> None:
        self._heights.fit()
        self.view.viewport().update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QPaintEvent) and watched is not self.view:
            is_wide = event.rect().width() >= self.view.viewport().width()
            self._delegate.paints_whole_rows = is_wide and event.region().rectCount() == 1
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._take_key(event)
        elif isinstance(event, QMouseEvent) and event.type() in _PRESSES and watched is not self.view:
            return self._take_press(event)
        return False

    def _take_key(self, event: QKeyEvent) -> bool:
        position = self.view.currentIndex().row()
        if position < 0:
            return False
        if event.key() == Qt.Key.Key_Space:
            return self._toggle_nearest(position)
        if event.key() not in _FOLDING_KEYS or event.modifiers() & Qt.KeyboardModifier.AltModifier:
            return False
        row = self.model.rows[position]
        if event.key() == Qt.Key.Key_Right:
            self.fold(row, is_open=True)
        elif row.size and row.is_open:
            self.fold(row, is_open=False)
        elif row.parent:
            self.go_to(self.model.reveal(row.parent))
        return True

    def _take_press(self, event: QMouseEvent) -> bool:
        position = self.view.rowAt(round(event.position().y()))
        if position < 0 or event.button() != Qt.MouseButton.LeftButton:
            return False
        row = self.model.rows[position]
        if row.size and event.position().x() < arrow_right(row):
            self.fold(row, is_open=not row.is_open)
            return True
        return self.tick_box(position).adjusted(-5, -5, 5, 5).contains(event.position()) and self._toggle(position)

    def _fold_activated(self, index: Index) -> None:
        row = self.model.rows[index.row()]
        if row.role in (Role.GROUP, Role.BULK) or not row.is_open:
            self.fold(row, is_open=not row.is_open)

    def fold(self, row: Row, *, is_open: bool) -> None:
        if not is_open and self.view.currentIndex().isValid():
            # Otherwise Qt would choose some row after those that go.
            self.view.setCurrentIndex(self.model.index(self.model.reveal(row), NEW))
        self.model.set_open(row, is_open)
        self.refresh()
        if row.role is Role.GROUP:
            self.groups_folded.emit([row])

    def fold_all(self, *, is_open: bool) -> None:
        """Folds the outermost rows, or unfolds every row."""
        outline = self.model.outline
        self.model.set_all_open(outline.rows if is_open else outline.groups or _outermost(outline.rows), is_open)
        self.refresh()
        self.groups_folded.emit(outline.groups)

    def tick_box(self, position: int) -> QRectF:
        return self._delegate.tick_box(QRectF(self.view.visualRect(self.model.index(position, NEW))))

    def _toggle_nearest(self, position: int) -> bool:
        """Toggles a row's box, or for an edit that has none the nearest above it."""
        row = self.model.rows[position]
        while not self._toggle(position) and row.role is Role.EDIT:
            position -= 1
            row = self.model.rows[position]
        return True

    def _toggle(self, position: int) -> bool:
        """Toggles a row's box, and tells whether it has one."""
        row = self.model.rows[position]
        if self._ticks is None or self._ticks.state(row) is None:
            return False
        self._ticks.toggle(row)
        self.view.viewport().update()
        self.ticked.emit()
        return True

    def selected_rows(self) -> list[Row]:
        positions: set[int] = set()
        for selected in self.view.selectionModel().selection().toList():
            positions.update(range(selected.top(), selected.bottom() + 1))
        return [self.model.rows[position] for position in sorted(positions)]

    def _announce(self, current: Index) -> None:
        if entity := self.model.rows[current.row()].entity:
            self.entity_chosen.emit(entity)

    def go_to(self, position: int, *, to_top: bool = False) -> None:
        index = self.model.index(position, NEW)
        self.view.setCurrentIndex(index)
        hint = QTableView.ScrollHint.PositionAtTop if to_top else QTableView.ScrollHint.EnsureVisible
        # The rows above it get their heights on the first scroll, so a second one is needed to get there.
        self.view.scrollTo(index, hint)
        self.view.scrollTo(index, hint)

    def show_entity(self, entity: Iri | None) -> None:
        """Goes to an entity's heading, unless one of its rows is the current one already."""
        current = self.view.currentIndex()
        is_chosen = current.isValid() and (current.row() > 0 or self.view.selectionModel().hasSelection())
        is_shown = is_chosen and entity == self.model.rows[current.row()].entity
        if entity in self.model.outline.headings and not is_shown:
            position = self.model.reveal(self.model.outline.headings[entity])
            self.refresh()
            is_near_top = 0 <= self.view.rowViewportPosition(position) < self.view.viewport().height() * 0.7
            self.go_to(position, to_top=not is_near_top)

    def step(self, direction: int) -> None:
        """Goes to the next edit or folded row, or for a negative `direction` to the previous one, wrapping round."""
        count = self.model.size()
        position = self.view.currentIndex().row()
        if position < 0 and direction < 0:
            position = 0
        for _ in range(count):
            position = (position + direction) % count
            row = self.model.rows[position]
            if not row.is_heading or not row.is_open:
                self.go_to(position)
                return

    def copy(self) -> None:
        rows = self.selected_rows()
        view, options = self.model.view, self.model.options
        if rows and view:
            to_clipboard = QApplication.clipboard().setText
            self._runner.read("copy", "Copying", lambda task: as_text(view, options, rows, task), to_clipboard)


def _outermost(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row.parent is None]


def _why_empty(batch: Batch, listing: Listing) -> str:
    review = batch.view.review
    if listing.hidden:
        return "Every change here is muted.\nUnmute brings them back."
    if review.entities:
        return "The filter hides every change.\nClear it to see them."
    if is_incomplete(review.unreadable):
        return "No statement changed in the files that can be read."
    if review.semantics:
        return f"Nothing changed in {review.semantics} meaning.\nAsserted shows the changes to the text."
    if batch.view.old and batch.view.old.id == batch.view.new.id:
        return "From and To are the same version.\nMove either handle on the timeline."
    if summary := review.file_summary():
        return f"No statement changed.\n{summary}."
    return "No statement changed.\nAt most the layout, comments or prefixes of the file differ."
