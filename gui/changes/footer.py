"""The line below the Changes table: advice on the next version, the warnings, and how far the review has come."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QProgressBar, QToolButton, QWidget

from ontotrail.core.phrases import counted
from ontotrail.core.progress import tracked
from ontotrail.core.review.review import Review
from ontotrail.core.review.ticks import Ticked
from ontotrail.core.verbs.faults import Faults

from ..faults.listing import FaultsDialog
from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets.labels import ElidedLabel, label, tooltip
from ..widgets.layouts import bar
from ..workspace.state import Workspace
from .cells import file_names
from .rows import Batch, Totals

# The checks may take a pass over the whole ontology.
_MOST_STATEMENTS_CHECKED_AT_ONCE = 5000


class Footer(QObject):
    """Owns the footer's widgets and keeps them up to date. `bar` is the one to lay out."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._review: Review | None = None
        self.advice = ElidedLabel(look="muted")
        self.warning_button = QToolButton()
        self.warning_button.setProperty("look", "warning")
        self.warning_button.clicked.connect(self._toggle_warned)
        self.fault_button = QToolButton()
        self.fault_button.setProperty("look", "warning")
        self.fault_button.clicked.connect(self._list_faults)
        self.fault_button.hide()
        self.progress_text = label(look="muted")
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedWidth(70)
        self.progress.setAccessibleName("Reviewed")
        self.bar = bar(
            (self.advice, 1), self.fault_button, self.warning_button, self.progress_text, self.progress, look="footer"
        )
        self.bar.setFixedHeight(parent.fontMetrics().height() + 14)
        workspace.notes_changed.connect(self._count_ticks)

    def show_totals(self, batch: Batch, totals: Totals, shown_entities: int) -> None:
        """Sums a comparison up once its last batch is listed, and starts to look for its warnings."""
        review = batch.view.review
        parts = []
        if batch.options.criteria:
            parts.append(f"{shown_entities:,} of {counted(len(review.entities), 'entity', 'entities')} shown")
        if paths := batch.options.criteria.files:
            parts[0] += f", in {file_names(sorted(paths))}"
        parts += _summary(review, totals)
        self.advice.setText("  ·  ".join(parts))
        if totals.advice and totals.advice.turtle:
            self.advice.setToolTip(tooltip(f"For the ontology's header:\n{totals.advice.turtle}"))
        self.bar.setVisible(bool(review.raw or review.semantics or review.relocated))

        if review is not self._review:
            self.fault_button.hide()
        self._review = review
        self._count_ticks()

        def work(task: Task) -> list[str]:
            # Ticking a large bulk edit needs these at once.
            for change in review.all_changes(task):
                review.fingerprint(change.entity)
                review.change_fingerprint(change)
            return _all_warnings(review)

        self._workspace.runner.read("totals", "Looking for warnings", work, partial(self._show_warnings, review))
        self._workspace.runner.read("faults", "Looking for new faults", partial(_faults_of, review), self._show_faults)

    def _show_faults(self, faults: Faults) -> None:
        self.fault_button.setText(faults.title if faults.found else "Notes on the checks")
        self.fault_button.setToolTip(tooltip(f"{faults.summary}. Click for the list."))
        self.fault_button.setVisible(bool(faults))

    def _list_faults(self) -> None:
        if self._review:
            FaultsDialog(self.bar, self._workspace, self._review).show()

    def _show_warnings(self, review: Review, warnings: list[str]) -> None:
        if review.semantics and warnings:
            # The warnings of a semantic diff say what the reasoner had to do without.
            self.warning_button.setText("Undecided in part")
            self.warning_button.setToolTip(tooltip("\n".join(warnings)))
        else:
            self.warning_button.setText(counted(len(warnings), "warning"))
            self.warning_button.setToolTip(tooltip("Show only the entities with a warning or a new fault"))
        self.warning_button.setVisible(bool(warnings) or self._workspace.criteria.only_warned)

    def _count_ticks(self) -> None:
        review = self._review
        if review is None:
            return
        ticked = Ticked(review, self._workspace.notes.reviewers)

        def work(task: Task) -> int:
            return sum(map(ticked.has_entity, tracked(review.entities, task, "Counting", 200)))

        self._workspace.runner.read("ticks", "Counting", work, partial(self._show_progress, len(review.entities)))

    def _show_progress(self, total: int, done: int) -> None:
        workspace = self._workspace
        self.progress_text.setText(f"{done:,} of {total:,} reviewed")
        self.progress.setRange(0, max(total, 1))
        self.progress.setValue(done)
        can_tick = not (workspace.is_temporary or workspace.inference.language)
        self.progress_text.setVisible(can_tick)
        self.progress.setVisible(can_tick)

    def _toggle_warned(self) -> None:
        workspace = self._workspace
        view = workspace.inference.view
        if view and view.review.semantics:
            sentences = [f"{gap[0].upper()}{gap[1:]}." for gap in _all_warnings(view.review)]
            dialogs.tell(self.bar, "Undecided in part", "\n\n".join(sentences))
        else:
            workspace.set_criteria(replace(workspace.criteria, only_warned=not workspace.criteria.only_warned))


def _faults_of(review: Review, task: Task) -> Faults:
    if review.raw.new.size > _MOST_STATEMENTS_CHECKED_AT_ONCE:
        task.wait_for_calm()
    return review.faults


def _summary(review: Review, totals: Totals) -> list[str]:
    if review.semantics:
        gained, lost = review.net_size
        size = f"{counted(gained, f'{review.semantics} entailment')} gained, {lost:,} lost"
        if renamed := len(review.raw.added) - gained:
            size += f", {renamed:,} only renamed"
        return [size, "double-click an inferred row to see why"]
    if totals.advice:
        return [f"Next version, {totals.advice}"]
    return [f"{len(review.raw.added):,} statements added"]


def _all_warnings(review: Review) -> list[str]:
    warnings = []
    for texts in review.warnings.values():
        warnings += texts
    return warnings
