"""The Changes tab: counts that filter, the table, and how far the review has come."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from ontotrail.core.diff.pairs import Edit
from ontotrail.core.model.types import Iri
from ontotrail.core.phrases import listed
from ontotrail.core.review.changes import Change
from ontotrail.core.review.filters import Selector
from ontotrail.core.review.muting import Muter, mutable_properties
from ontotrail.core.review.ticks import Ticked
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.compare import Report

from ..actions import Actions
from ..widgets.labels import menu_text
from ..widgets.layouts import bar, column, pass_focus
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .arranging import Choices, MutedBar, OrderButton
from .file_notes import FileNotes
from .footer import Footer
from .rows import Batch, Role, Row, TableOptions
from .summary import Counts, FilterButton
from .table import ChangesTable
from .ticks import toggle_ticks


class ChangesPanel(Panel):
    """Lists the changes between From and To. It serves as its table's `Ticks`, where a tick means reviewed."""

    selection_changed = Signal()

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace, follows_semantics=True)
        self._actions = actions
        self._states: dict[Row, Qt.CheckState] = {}
        self._mutable: set[Iri] = set()
        self.choices = Choices(self)
        self.table = ChangesTable(workspace.runner, "rows", None if workspace.is_temporary else self)
        self.table.entity_chosen.connect(workspace.select_entity)
        self.table.batch_shown.connect(self._show_batch)
        self.table.view.activated.connect(self._explain)
        menu = QMenu(self)
        actions.fill(menu, "why tick comment revert | confirm_rename reject_rename |")
        self.table.view.insertActions(self.table.view.actions()[0], menu.actions())
        self._mute_action = QAction("Mute", self, visible=False)
        self._mute_action.triggered.connect(lambda: self.choices.mute(self._mutable))
        self.table.view.addAction(self._mute_action)
        self.table.view.selectionModel().selectionChanged.connect(self.selection_changed)
        self.selection_changed.connect(self._offer_muting)
        self.table.groups_folded.connect(self.choices.note_folding)

        self.counts = Counts(workspace)
        self.filter_button = FilterButton(workspace)
        self.order_button = OrderButton(self.choices, self.table)
        self.muted = MutedBar(self.choices)
        self.file_notes = FileNotes()
        self.footer = Footer(self, workspace)
        header = bar(
            (self.counts, 1),
            self.order_button,
            self.filter_button,
            actions.button("triples", "Triples"),
            actions.button("previous_change"),
            actions.button("next_change"),
        )
        self.setLayout(column(header, self.file_notes, self.muted, (self.table, 1), self.footer.bar))
        pass_focus(self, self.table)

        actions.handle(triples=self.invalidate)
        workspace.filter_changed.connect(self.invalidate)
        workspace.entity_changed.connect(self._follow_entity)
        workspace.notes_changed.connect(self._show_notes)
        self.choices.changed.connect(self.invalidate)

    def state(self, row: Row) -> Qt.CheckState | None:
        view = self.table.model.view
        if not (row.is_heading and row.changes) or view is None or view.review.semantics:
            return None
        # A bulk edit has thousands of changes, and is painted often.
        if row not in self._states:
            ticked = set(map(Ticked(view.review, self.workspace.notes.reviewers).has_change, row.changes))
            if len(ticked) > 1:
                self._states[row] = Qt.CheckState.PartiallyChecked
            else:
                self._states[row] = Qt.CheckState.Checked if True in ticked else Qt.CheckState.Unchecked
        return self._states[row]

    def toggle(self, row: Row) -> None:
        if view := self.table.model.view:
            toggle_ticks(self.workspace, view.review, row.changes)

    def _show_notes(self) -> None:
        self._states.clear()
        self.table.model.comments = self.workspace.notes.comments
        self.table.refresh()

    def current_changes(self) -> list[Change]:
        """Returns the asserted changes of the selected rows, or else the selected entity's that are not hidden."""
        rows = self._selected_rows()
        changes = self._selected_changes()
        if rows and not any(change.is_inferred for change in changes):
            return changes
        return [change for change in changes if not change.is_inferred] or self._changes_of_entity()

    def changes_to_tick(self) -> list[Change]:
        """As `current_changes`, but an edit stands for its heading, which has the box. A semantic diff has no boxes."""
        if self.workspace.inference.language or not (rows := self._selected_rows()):
            return self._changes_of_entity()
        changes: list[Change] = []
        for row in dict.fromkeys(row if row.is_heading else row.parent for row in rows):
            changes += row.changes if row else ()
        return changes

    def has_current_changes(self) -> bool:
        """Tells whether `current_changes` would give any, without listing them."""
        if self._is_table_current() and (selected := self.table.view.selectionModel().selection().toList()):
            first = self.table.model.rows[selected[0].top()]
            return bool(first.changes) or len(selected) > 1 or selected[0].height() > 1
        return bool(self._changes_of_entity())

    def _changes_of_entity(self) -> list[Change]:
        workspace = self.workspace
        view, entity = workspace.view, workspace.entity
        if not (view and entity and entity in view.review):
            return []
        changes = Selector(view.review, workspace.criteria, workspace.notes.reviewers).changes(entity)
        return Muter(self.choices.arrangement.muted).audible(changes)

    def current_inference(self) -> Edit | None:
        """Returns the first inferred statement in the selected rows, or else of the selected entity."""
        view, entity = self.workspace.inference.view, self.workspace.entity
        if not (view and entity):
            return None
        for row in self._selected_rows() or [Row(Role.ENTITY, entity, view.review.changes(entity))]:
            for change in row.changes:
                if change.is_inferred:
                    return row.edit or change.edits[0]
        return None

    def _is_table_current(self) -> bool:
        """Rows count only while they are on screen, and belong to the comparison that is selected."""
        is_shown = self.isVisible() and self.table.view.isVisible()
        return is_shown and self.table.model.view is self.workspace.inference.view

    def _selected_rows(self) -> list[Row]:
        return self.table.selected_rows() if self._is_table_current() else []

    def _selected_changes(self) -> list[Change]:
        changes: list[Change] = []
        for row in self._selected_rows():
            changes += row.changes
        return list(dict.fromkeys(changes))

    def _explain(self) -> None:
        if any(change.is_inferred for change in self._selected_changes()):
            self._actions["why"].trigger()

    def present(self, view: View) -> None:
        options = TableOptions(
            criteria=self.workspace.criteria,
            reviewed=set(self.workspace.notes.reviewers),
            as_triples=self._actions["triples"].isChecked(),
            arrangement=self.choices.arrangement,
            open_groups=self.choices.open_groups,
        )
        self.table.present(view, options)

    def present_nothing(self, reason: str) -> None:
        self.table.present_nothing(reason)
        self.counts.show_totals(None)
        self.file_notes.hide()
        self.muted.hide()
        self.footer.bar.hide()

    def _show_batch(self, batch: Batch) -> None:
        review = batch.view.review
        if listing := batch.listing:
            self._show_notes()
            self.file_notes.show_report(Report(review, criteria=batch.options.criteria))
            self.muted.show_hidden(review, listing.hidden)
            self.order_button.show_order(listing.order)
            self.footer.advice.setText("Grading and ordering…" if listing.is_provisional else "Counting…")
            self.counts.show_totals(None)
            self._follow_entity()
            self.selection_changed.emit()
        if batch.totals:
            self.counts.show_totals(batch.totals)
            self.filter_button.totals = self.order_button.totals = batch.totals
            self.footer.show_totals(batch, batch.totals, len(self.table.model.outline.headings))

    def _follow_entity(self) -> None:
        entity = self.workspace.entity
        self.table.show_entity(entity)
        if entity not in self.table.model.outline.headings:
            # Otherwise a tick or a revert would act on a row that the user has left for another entity.
            rows = self.table.selected_rows()
            if not any(row.entity == entity for row in rows):
                self.table.view.clearSelection()

    def _offer_muting(self) -> None:
        """Names the selected row's properties in the context menu."""
        view, current = self.table.model.view, self.table.view.currentIndex()
        row = self.table.model.rows[current.row()] if current.isValid() else None
        self._mutable = mutable_properties(row.change) if row and row.changes else set()
        self._mute_action.setVisible(bool(self._mutable))
        if view and self._mutable:
            self._mute_action.setText(menu_text(f"Mute {listed(sorted(map(view.names, self._mutable)))}"))
