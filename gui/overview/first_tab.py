"""Opens a large comparison on the Overview and a small one on the table, unless the user has chosen a tab."""

from __future__ import annotations

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from ontotrail.core.verbs.overview import needs_overview

from .. import settings
from ..actions import Actions
from ..workspace.state import Workspace

_SETTING = "overview_first"


class FirstTab(QObject):
    """Make it before the panels, so that it chooses the tab before they start to work on a new comparison."""

    def __init__(self, tabs: QTabWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(tabs)
        self._tabs = tabs
        self._workspace = workspace
        self._is_wanted = actions[_SETTING]
        self._is_wanted.setChecked(settings.recall(_SETTING, True))
        self._is_chosen_by_user = False
        self._is_switching = False
        self._compared: tuple[str | None, str] | None = None
        actions.handle(overview_first=lambda: settings.remember(_SETTING, self._is_wanted.isChecked()))
        workspace.inference.view_changed.connect(self._follow_view)

    def start(self, overview: QWidget, table: QWidget) -> None:
        """Begins on the table, or on the tab that was remembered. Any later change of tab is the user's choice."""
        self._overview = overview
        self._table = table
        # Tabs are counted from the table, and neither it nor the Overview is remembered as a choice.
        remembered = self._tabs.widget(self._tabs.indexOf(table) + max(settings.recall("tab", 0), 0))
        self._tabs.setCurrentWidget(remembered or table)
        self._is_chosen_by_user = self._tabs.currentWidget() is not table
        self._tabs.currentChanged.connect(self._note_change)
        self._tabs.tabBarClicked.connect(self.note_choice)

    def remember(self) -> None:
        settings.remember("tab", max(self._tabs.currentIndex() - self._tabs.indexOf(self._table), 0))

    def note_choice(self) -> None:
        self._is_chosen_by_user = True

    def _note_change(self) -> None:
        if not self._is_switching:
            self.note_choice()

    def lead_to(self, panel: QWidget) -> None:
        """Shows a tab without taking it for the user's choice."""
        self._is_switching = True
        self._tabs.setCurrentWidget(panel)
        self._is_switching = False

    def _follow_view(self) -> None:
        view = self._workspace.view
        if view is None:
            return
        compared = view.old.id if view.old else None, view.new.id
        is_another, self._compared = compared != self._compared, compared
        if is_another and self._is_wanted.isChecked() and not self._is_in_use():
            self.lead_to(self._overview if needs_overview(view.review) else self._table)

    def _is_in_use(self) -> bool:
        """Someone who has the keyboard in a tab and an entity selected is working there, as when a revert ends."""
        if self._is_chosen_by_user:
            return True
        focused = QApplication.focusWidget()
        return bool(self._workspace.entity and focused and self._tabs.currentWidget().isAncestorOf(focused))
