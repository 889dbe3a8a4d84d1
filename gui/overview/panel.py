"""The Overview tab."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from ontotrail.core.model.types import Iri
from ontotrail.core.overview.values import EVERYWHERE
from ontotrail.core.review.bulk.edits import BulkEdit, Exceptions
from ontotrail.core.review.filters import Criteria, Pick
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.overview import Overview, Summary, exceptions_to

from ..tasks.runner import Task
from ..widgets.dialogs import sentence
from ..widgets.labels import varied
from ..widgets.layouts import WithMessage, column, pass_focus, row, splitter
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .bulk_list import BulkList, BulkRow
from .bulk_ticks import BulkTicks
from .lines import Lines
from .links import Link
from .map_panel import MapPanel

_CHANNELS = ("overview", "exceptions")


class OverviewPanel(Panel):
    """Sums up the changes that pass the filter. Its own lines set the filter's pick, so it takes no notice of that."""

    # The filter has been set to what was clicked, and the table is to be shown.
    rows_wanted = Signal()
    # With a list of changes.
    revert_wanted = Signal(object)
    meaning_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, follows_semantics=True)
        self.shown_view: View | None = None
        self.overview: Overview | None = None
        self.bulk_list: BulkList | None = None
        self._criteria = Criteria()
        self._muted: frozenset[Iri] = frozenset()
        self._ticks = BulkTicks(self, workspace)
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroller.setAccessibleName("Overview")
        self.map = MapPanel(workspace)
        self.map.rows_wanted.connect(self.rows_wanted)
        heights: dict[QWidget, int] = {self._scroller: 330, self.map: 170}
        self.content = WithMessage(splitter(Qt.Orientation.Vertical, heights))
        self.setLayout(column(self.content))
        pass_focus(self, self._scroller)
        workspace.filter_changed.connect(self._follow_filter)

    def mute(self, properties: frozenset[Iri]) -> None:
        """Leaves the changes of just these properties out of the lines, the bulk edits and the map."""
        if properties != self._muted:
            self._muted = properties
            self.invalidate()

    def _follow_filter(self) -> None:
        if replace(self.workspace.criteria, pick=None) != self._criteria:
            self.invalidate()

    def present(self, view: View) -> None:
        self._criteria = criteria = replace(self.workspace.criteria, pick=None)
        reviewed, muted = set(self.workspace.notes.reviewers), self._muted
        self.workspace.runner.drop("exceptions")
        if view is not self.shown_view:
            # Until the new lines come, the old ones must not be taken for them.
            self.content.setEnabled(False)
        if self.overview is None:
            self.content.explain("Summing up the changes…")

        is_known = view is self.shown_view and self.overview is not None and self.overview.is_whole

        def work(task: Task) -> Iterator[Overview]:
            summary = Summary(view.review, criteria, reviewed, task, muted=muted)
            if summary.is_slow and not is_known:
                yield summary.draft()
                task.wait_for_calm()
            yield summary.whole()

        def show(overview: Overview) -> None:
            self._show(view, criteria, overview)

        self.workspace.runner.read("overview", "Summing up", work, show, self._fail, live=True)

    def present_nothing(self, reason: str) -> None:
        self.workspace.runner.drop(*_CHANNELS)
        self.shown_view = None
        self.overview = None
        self.content.setEnabled(True)
        self.content.explain(reason)

    def _fail(self, error: BaseException) -> None:
        self.present_nothing(f"{sentence(error)}\nSelect a version or filter to try again, or go to Changes.")

    def _show(self, view: View, criteria: Criteria, overview: Overview) -> None:
        self.shown_view = view
        self.overview = overview
        self.bulk_list = self._make_bulk_list(view, overview) if overview.bulk_edits else None
        sheet = QFrame()
        sheet.setProperty("look", "filled")
        layout = column(self._heading(view, criteria, overview), Lines(overview.lines, self._show_rows), spacing=5)
        if not overview.is_whole:
            layout.addWidget(Link("Looking for new faults…", colour="muted"))
        if overview.may_be_rewrite:
            offer = Link("Check whether the meaning is the same", self.meaning_wanted.emit, "accent")
            offer.setToolTip("Reasons about both versions in OWL. Asserted, at the top right, leads back.")
            layout.addLayout(row(Link("Only axioms and wording changed.", colour="muted"), offer, None, spacing=8))
        if self.bulk_list:
            layout.addSpacing(3)
            layout.addWidget(self.bulk_list)
        layout.addStretch(1)
        layout.setContentsMargins(14, 9, 14, 8)
        sheet.setLayout(layout)
        if former := self._scroller.takeWidget():
            # One of its links may be what is being clicked.
            former.deleteLater()
        self._scroller.setWidget(sheet)
        self.map.show_area(overview.map)
        self.map.setVisible(bool(overview.map.count or overview.map.place != EVERYWHERE))
        self.content.setEnabled(True)
        self.content.explain("")
        self._complete_bulk_rows()

    def _heading(self, view: View, criteria: Criteria, overview: Overview) -> QWidget:
        size = Link(overview.size if overview.change_count else "No changes")
        size.setFont(varied(self.font(), scale=1.3, bold=True))
        layout = row(size, spacing=10)
        if EVERYWHERE.applied_to(criteria):
            layout.addWidget(Link("that pass the filter", colour="muted"))
            layout.addWidget(Link("Clear the filter", self._clear_filter, "accent"))
        elif view.review.semantics:
            layout.addWidget(Link(f"in {view.review.semantics} meaning", colour="muted"))
        layout.addStretch(1)
        heading = QWidget()
        heading.setLayout(layout)
        return heading

    def _clear_filter(self) -> None:
        self.workspace.set_criteria(Criteria())

    def _show_rows(self, pick: Pick) -> None:
        self.workspace.set_criteria(replace(self.workspace.criteria, pick=pick))
        self.rows_wanted.emit()

    def _make_bulk_list(self, view: View, overview: Overview) -> BulkList:
        can_write = not self.workspace.is_temporary
        has_old_version = bool(view.old and view.old.version)
        bulk_list = BulkList(overview.bulk_edits, can_tick=can_write, can_revert=can_write and has_old_version)
        bulk_list.rows_wanted.connect(self._show_rows)
        bulk_list.tick_wanted.connect(self._ticks.toggle)
        bulk_list.revert_wanted.connect(self.revert_wanted)
        bulk_list.grown.connect(self._complete_bulk_rows)
        return bulk_list

    def _complete_bulk_rows(self) -> None:
        """Exceptions may take a pass over the whole ontology, so they follow once the rest is on screen."""
        view, bulk_list = self.shown_view, self.bulk_list
        rows: list[BulkRow] = bulk_list.rows if bulk_list else []
        if view is None:
            return
        self._ticks.follow(view.review, rows)
        rows_by_bulk = {each.bulk: each for each in rows}

        is_draft = self.overview is not None and not self.overview.is_whole

        def work(task: Task) -> Iterator[tuple[BulkEdit, Exceptions]]:
            for bulk in rows_by_bulk:
                yield bulk, exceptions_to(view.review, bulk, task)

        def show(found: tuple[BulkEdit, Exceptions]) -> None:
            if self.bulk_list is bulk_list:
                rows_by_bulk[found[0]].show_exceptions(view.review, found[1])

        if rows and not is_draft:
            self.workspace.runner.read("exceptions", "Looking for exceptions", work, show)
