"""Arranges the panels of an open repository."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from ontotrail.core.review.filters import Criteria

from .. import settings
from ..actions import Actions
from ..changes.panel import ChangesPanel
from ..checkout.commands import CheckoutCommands
from ..checkout.setup import SetupOffer
from ..edit.commands import EditCommands
from ..entity.panel import EntityPanel
from ..hierarchy.panel import HierarchyPanel
from ..impact.commands import ImpactCommands
from ..merge.commands import BranchCommands
from ..merge.under_way import MergeUnderWay
from ..modules.panel import ModulesPanel
from ..overview.filter_bar import FilterBar
from ..overview.first_tab import FirstTab
from ..overview.panel import OverviewPanel
from ..problems.panel import ProblemsPanel
from ..query.panel import QueryPanel
from ..reasoning.commands import ReasonerCommands
from ..review.branch_bar import BranchReviewBar
from ..review.commands import ReviewCommands
from ..snapshot.panel import SnapshotPanel
from ..time.commands import TimeCommands
from ..timeline.panel import TimelinePanel
from ..towl.commands import SchemaCommands
from ..versions.commands import VersionCommands
from ..versions.panel import VersionsPanel
from ..widgets.layouts import column, retitle, row, splitter
from .banner import WarningBanner
from .names_menu import NamingCommands
from .navigation import Navigation
from .panel_help import show_panel_help, tab_help_button
from .shown import Narrows
from .state import Workspace
from .toolbar import Toolbar

if TYPE_CHECKING:
    from ..services.panel import ServicesPanel

# For each tab in turn. One without a hint has no filter.
_FILTER_HINTS = (
    "Filter the changes…",
    "Filter the changes…",
    "Find in the graph…",
    "Search this version…",
    "",
    "Filter the warnings…",
    "",
)
_PANEL_TOGGLES = ("versions_panel", "entity_panel", "modules_panel")


class WorkspacePage(QWidget):
    """Owns the panels and commands of a workspace, and joins those that talk to each other."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self.workspace = workspace
        self._actions = actions
        workspace.setParent(self)
        self.commands = VersionCommands(self, workspace, actions)
        self.toolbar = Toolbar(workspace, actions)
        self.versions = VersionsPanel(workspace, actions)
        self.modules = ModulesPanel(workspace, actions)
        self.tabs = QTabWidget()
        self._first_tab = FirstTab(self.tabs, workspace, actions)
        self.overview = OverviewPanel(workspace)
        self.filter_bar = FilterBar(self, workspace)
        self.changes = ChangesPanel(workspace, actions)
        self.hierarchy = HierarchyPanel(workspace, actions)
        self.snapshot = SnapshotPanel(workspace, actions)
        self.problems = ProblemsPanel(workspace, actions)
        self.entity = EntityPanel(workspace, actions)
        self.timeline = TimelinePanel(workspace, actions)
        self.query = QueryPanel(workspace, actions)
        self.services: ServicesPanel | None = None
        self.time = TimeCommands(self, workspace, actions)
        self.merge = MergeUnderWay(self, workspace)
        self.edits = EditCommands(self, workspace, actions, self.merge)
        self.schemas = SchemaCommands(self, workspace, actions)
        self.review = ReviewCommands(self, workspace, actions, self.changes)
        self.reasoner = ReasonerCommands(self, workspace, actions, self.changes.current_inference)
        self.navigation = Navigation(workspace)
        self.branch_review = BranchReviewBar(workspace, actions)
        self.branches = BranchCommands(self, workspace, actions, self.branch_review.review)
        self.impact = ImpactCommands(self, workspace, actions)
        self.setup_offer = SetupOffer(workspace)
        self.naming = NamingCommands(workspace, actions)
        self._fill_tabs()

        side = min(270, self.screen().availableSize().width() // 5)
        self._left = splitter(Qt.Orientation.Vertical, {self.versions: 300, self.modules: 200}, self.versions)
        self._is_left_sized_by_user = False
        widths: dict[QWidget, int] = {self._left: side, self.tabs: 400, self.entity: side}
        self._across = splitter(Qt.Orientation.Horizontal, widths, stretching=self.tabs)
        heights: dict[QWidget, int] = {self._across: 300, self.timeline: 112}
        self._down = splitter(Qt.Orientation.Vertical, heights, stretching=self._across)
        self._banner = WarningBanner(workspace, actions)
        self.warning = self._banner.text
        self.merge.frame.hide()
        self._history = QWidget()
        bars = (self.setup_offer, self.branch_review, self.impact.bars, self.filter_bar.bar)
        self._history.setLayout(column(*bars, (self._down, 1)))
        self.setLayout(column(self.toolbar, self.merge.banner, self._banner, (self._history, 1), (self.merge.frame, 1)))

        self._connect_panels()
        self._handle_actions()
        if workspace.source.is_checkout:
            CheckoutCommands(self, workspace, actions)
        self._name_filter()
        self._recall_layout()

    def _fill_tabs(self) -> None:
        self.tabs.setAccessibleName("Views")
        # Less than the panels ask for, so that the window fits a small screen.
        self.tabs.setMinimumHeight(220)
        corner = QWidget()
        corner.setLayout(row(self.reasoner.switch, tab_help_button(self)))
        self.tabs.setCornerWidget(corner)
        self.tabs.addTab(self.overview, "Overview")
        self.tabs.addTab(self.changes, "Changes")
        self.tabs.addTab(self.hierarchy, "Hierarchy")
        self.tabs.addTab(self.snapshot, "Snapshot")
        self.tabs.addTab(self.query, "Query")
        self.tabs.addTab(self.problems, "Problems")

    def _connect_panels(self) -> None:
        self.overview.rows_wanted.connect(self._show_picked_rows)
        self.overview.revert_wanted.connect(self.review.revert_changes)
        self.overview.meaning_wanted.connect(partial(self._actions.run_or_explain, "semantics_owl"))
        self.changes.choices.changed.connect(self._mute_overview)
        self._mute_overview()
        self.tabs.currentChanged.connect(self._drop_pick_on_overview)
        self.entity.traced.connect(self.timeline.plot.mark)
        self.entity.edit_wanted.connect(self.edits.edit_statement)
        self.query.held.connect(self.timeline.plot.show_held)
        self.problems.counted.connect(self._count_problems)
        self.problems.explanation_wanted.connect(self.reasoner.explain_fault)
        self.problems.bisect_wanted.connect(self.reasoner.bisect)
        self.modules.room_wanted.connect(self._make_room_for_modules)
        self._left.splitterMoved.connect(self._leave_room_to_user)
        self.merge.shown.connect(self._show_merge)
        self.toolbar.branch.switch_wanted.connect(self.branches.switch)
        self.tabs.currentChanged.connect(self._name_filter)
        self.workspace.history_changed.connect(self._offer_services)
        self._banner.place_wanted.connect(self._show_fault)
        self._banner.locating_wanted.connect(self.commands.locate)

    def _handle_actions(self) -> None:
        self._actions.handle(
            show_overview=partial(self.show_tab, self.overview),
            show_changes=partial(self.show_tab, self.changes),
            show_hierarchy=partial(self.show_tab, self.hierarchy),
            show_snapshot=partial(self.show_tab, self.snapshot),
            show_query=partial(self.show_tab, self.query),
            show_problems=partial(self.show_tab, self.problems),
            show_services=lambda: self.show_tab(self._services_panel()),
            next_change=partial(self._step, 1),
            previous_change=partial(self._step, -1),
            back=partial(self.navigation.go, -1),
            forward=partial(self.navigation.go, 1),
            panel_help=partial(show_panel_help, self),
            next_panel=self._focus_next_panel,
            versions_panel=self._show_panels,
            entity_panel=self._show_panels,
            modules_panel=self._show_panels,
        )

    def _offer_services(self) -> None:
        if self.workspace.history.has_services:
            self._services_panel()

    def _services_panel(self) -> "ServicesPanel":
        """Returns the Services tab, which is loaded only for those who have services or ask for it."""
        from ..services.panel import ServicesPanel

        if self.services is None:
            self.services = ServicesPanel(self.workspace)
            self.tabs.addTab(self.services, "Services")
        return self.services

    def show_tab(self, panel: QWidget) -> None:
        self._first_tab.note_choice()
        self.tabs.setCurrentWidget(panel)
        panel.setFocus()

    def _show_picked_rows(self) -> None:
        self._first_tab.lead_to(self.changes)
        self.changes.setFocus()

    def _mute_overview(self) -> None:
        self.overview.mute(self.changes.choices.arrangement.muted)

    def _drop_pick_on_overview(self) -> None:
        """Going back to the Overview undoes the click that led away from it."""
        if self.tabs.currentWidget() is self.overview:
            self.filter_bar.drop_pick()

    def _show_merge(self, is_shown: bool) -> None:
        self._history.setVisible(not is_shown)
        self.toolbar.setVisible(not is_shown)
        self.merge.frame.setVisible(is_shown)
        if is_shown:
            self.merge.view.setFocus()
        else:
            self.timeline.setFocus()

    def _step(self, direction: int) -> None:
        """Goes to the next or the previous conflict during a merge, and otherwise to such a change."""
        if self.merge.frame.isVisible():
            self.merge.view.step(direction)
        elif self.tabs.currentWidget() is self.overview:
            self._show_picked_rows()
        else:
            self.changes.table.step(direction)

    def _count_problems(self, count: int) -> None:
        retitle(self.tabs, self.tabs.indexOf(self.problems), "Problems", count)

    def _name_filter(self) -> None:
        hint = _FILTER_HINTS[self.tabs.currentIndex()]
        searches: dict[QWidget, Narrows] = {self.snapshot: Narrows.SNAPSHOT, self.problems: Narrows.WARNINGS}
        self.toolbar.offer_filter(searches.get(self.tabs.currentWidget(), Narrows.CHANGES), hint)
        self.reasoner.switch.setVisible(self.tabs.currentWidget() in (self.overview, self.changes, self.hierarchy))

    def _show_fault(self) -> None:
        self.workspace.set_criteria(Criteria())
        self.workspace.select(self.workspace.latest)
        self.show_tab(self.problems)

    def _show_panels(self) -> None:
        self._left.setVisible(self._actions["versions_panel"].isChecked())
        self.modules.set_wanted(self._actions["modules_panel"].isChecked())
        self.entity.setVisible(self._actions["entity_panel"].isChecked())

    def _leave_room_to_user(self) -> None:
        self._is_left_sized_by_user = True

    def _make_room_for_modules(self, wanted: int) -> None:
        if self._is_left_sized_by_user:
            return
        whole = self._left.height()
        # A checkout's list is long, and may have a note below it.
        fifths = 2 if self.workspace.source.is_checkout else 3
        height = min(wanted, whole * fifths // 5)
        self._left.setSizes([whole - height, height])

    def _focus_next_panel(self) -> None:
        in_order = (self.versions, self.modules, self.tabs.currentWidget(), self.entity, self.timeline)
        panels = [panel for panel in in_order if panel.isVisible()]
        if not panels:
            self.merge.view.focus_next_part()
            return
        focused = QApplication.focusWidget()
        following = 0
        for position, panel in enumerate(panels):
            if focused and panel.isAncestorOf(focused):
                following = (position + 1) % len(panels)
        panels[following].setFocus()

    def _recall_layout(self) -> None:
        self._across.restoreState(settings.recall_layout("across"))
        self._down.restoreState(settings.recall_layout("down"))
        self._first_tab.start(self.overview, self.changes)
        for name in _PANEL_TOGGLES:
            self._actions[name].setChecked(settings.recall(name, True))
        self._show_panels()

    def shut_down(self) -> None:
        self._remember_layout()
        self.timeline.pause()
        self.time.stop_server()
        self.query.shut_down()
        self.workspace.close()

    def _remember_layout(self) -> None:
        settings.remember_layout("across", self._across.saveState())
        settings.remember_layout("down", self._down.saveState())
        self._first_tab.remember()
        for name in _PANEL_TOGGLES:
            settings.remember(name, self._actions[name].isChecked())
