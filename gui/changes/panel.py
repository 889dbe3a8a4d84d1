"""The Changes tab: counts that filter, the table, and how far the review has come."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QProgressBar, QToolButton

from ontotrail.core.diff.pairs import Edit
from ontotrail.core.phrases import counted
from ontotrail.core.progress import tracked
from ontotrail.core.review.changes import Change

from ..actions import Actions
from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets.labels import ElidedLabel, label, tooltip
from ..widgets.layouts import bar, column, pass_focus
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .rows import Batch, Row, Wanted
from .summary import Counts, FilterButton
from .table import ChangesTable


class ChangesPanel(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace, follows_semantics=True)
        self._actions = actions
        self._fingerprints: list[str] = []
        self.table = ChangesTable(workspace.runner, "rows", None if workspace.is_temporary else self)
        self.table.entity_chosen.connect(workspace.select_entity)
        self.table.batch_shown.connect(self._show_batch)
        self.table.view.activated.connect(self._explain)
        menu = QMenu(self)
        actions.fill(menu, "why tick comment revert | confirm_rename reject_rename |")
        self.table.view.insertActions(self.table.view.actions()[0], menu.actions())
        self.counts, self.filter_button = Counts(workspace), FilterButton(workspace)
        tools = actions.button("triples", "Triples"), actions.button("previous_change"), actions.button("next_change")
        self.advice, self.progress_text = ElidedLabel(look="muted"), label(look="muted")
        self.warning_button = QToolButton()
        self.warning_button.setProperty("look", "warning")
        self.warning_button.clicked.connect(self._toggle_warned)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedWidth(70)
        self.progress.setAccessibleName("Reviewed")
        self._footer = bar((self.advice, 1), self.warning_button, self.progress_text, self.progress, look="footer")
        self._footer.setFixedHeight(self.fontMetrics().height() + 14)
        self.setLayout(column(bar((self.counts, 1), self.filter_button, *tools), (self.table, 1), self._footer))
        pass_focus(self, self.table)
        actions.handle(triples=self.invalidate)
        workspace.filter_changed.connect(self.invalidate)
        workspace.entity_changed.connect(self._follow_entity)
        workspace.notes_changed.connect(self._show_progress)

    def state(self, row: Row) -> Qt.CheckState | None:
        view = self.table.model.view
        if not row.is_heading or view is None or view.review.semantics:
            return None
        is_ticked = view.review.fingerprint(row.entity) in self.workspace.notes.reviewers
        return Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked

    def toggle(self, row: Row) -> None:
        self.workspace.select_entity(row.entity)
        self._actions["tick"].trigger()

    def current_changes(self) -> list[Change]:
        """Those of the selected rows, or else all of the selected entity's."""
        view, entity = self.workspace.view, self.workspace.entity
        changes = list(dict.fromkeys(c for row in self._selected_rows() for c in row.changes if not c.is_inferred))
        return changes or (view.review.changes(entity) if view and entity in view.review and entity else [])

    def _selected_rows(self) -> list[Row]:
        is_current = self.isVisible() and self.table.model.view is self.workspace.inference.view
        return self.table.selected_rows() if is_current else []

    def current_inference(self) -> Edit | None:
        """The first inferred statement in the selected rows, or else of the selected entity."""
        view, entity = self.workspace.inference.view, self.workspace.entity
        rows = self._selected_rows() or [Row(entity, view.review.changes(entity))] if view and entity else []
        return next((row.edit or c.edits[0] for row in rows for c in row.changes if c.is_inferred), None)

    def _explain(self) -> None:
        if any(change.is_inferred for row in self._selected_rows() for change in row.changes):
            self._actions["why"].trigger()

    def present(self, view: View) -> None:
        workspace = self.workspace
        self.table.present(
            view, Wanted(workspace.criteria, set(workspace.notes.reviewers), self._actions["triples"].isChecked())
        )

    def present_nothing(self, reason: str) -> None:
        self.table.present_nothing(reason)
        self.counts.show_totals(None)
        self._footer.hide()

    def _show_batch(self, batch: Batch) -> None:
        if not self.table.view.selectionModel().hasSelection():
            self._follow_entity()
        if batch.is_first and batch.totals is None:
            self.advice.setText("Counting…")
            self.counts.show_totals(None)
        if batch.totals is None:
            return
        review, totals = batch.view.review, batch.totals
        self.counts.show_totals(totals)
        self.filter_button.totals = totals
        shown = f"{len(self.table.model.headings):,} of {counted(len(review.entities), 'entity', 'entities')} shown"
        parts = [shown] if batch.wanted.criteria else []
        parts += (
            [f"Next version, {totals.advice}"] if totals.advice else [f"{len(review.raw.added):,} statements added"]
        )
        if review.semantics:
            gained = counted(len(review.raw.added), f"{review.semantics} entailment")
            parts[-1:] = [
                f"{gained} gained, {len(review.raw.removed):,} lost",
                "double-click an inferred row to see why",
            ]
        self.advice.setText("  ·  ".join(parts))
        if totals.advice and totals.advice.turtle:
            self.advice.setToolTip(tooltip(f"For the ontology's header:\n{totals.advice.turtle}"))
        self._footer.setVisible(bool(review.raw or review.semantics))

        def finish(task: Task) -> tuple[int, list[str]]:
            fingerprints = [review.fingerprint(entity) for entity in tracked(review.entities, task, "Counting", 200)]
            return sum(map(len, review.warnings.values())), fingerprints

        self.workspace.runner.read("totals", "Looking for warnings", finish, self._show_warnings)

    def _show_warnings(self, result: tuple[int, list[str]]) -> None:
        warnings, self._fingerprints = result
        self.warning_button.setText(counted(warnings, "warning"))
        review = self.table.model.view.review if self.table.model.view else None
        gaps = [text for texts in review.warnings.values() for text in texts] if review and review.semantics else []
        if gaps:
            self.warning_button.setText("Undecided in part")
        self.warning_button.setToolTip(tooltip("\n".join(gaps) or "Show only the entities with a warning"))
        self.warning_button.setVisible(warnings > 0 or self.workspace.criteria.only_warned)
        self._show_progress()

    def _show_progress(self) -> None:
        reviewers = self.workspace.notes.reviewers
        done = sum(fingerprint in reviewers for fingerprint in self._fingerprints) if reviewers else 0
        self.progress_text.setText(f"{done:,} of {len(self._fingerprints):,} reviewed")
        self.progress.setRange(0, max(len(self._fingerprints), 1))
        self.progress.setValue(done)
        for widget in (self.progress_text, self.progress):
            widget.setVisible(not (self.workspace.is_temporary or self.workspace.inference.language))
        self.table.view.viewport().update()

    def _toggle_warned(self) -> None:
        if (view := self.workspace.inference.view) and view.review.semantics:
            gaps = (text for texts in view.review.warnings.values() for text in texts)
            dialogs.tell(self, "Undecided in part", "\n\n".join(f"{text[0].upper()}{text[1:]}." for text in gaps))
            return
        criteria = self.workspace.criteria
        self.workspace.set_criteria(replace(criteria, only_warned=not criteria.only_warned))

    def _follow_entity(self) -> None:
        self.table.show_entity(self.workspace.entity)
