"""The toolbar's button for the current branch, with how far it is from its remote and a menu to go on from."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QToolButton

from ontotrail.core.model.names import printable
from ontotrail.core.phrases import shortened
from ontotrail.core.verbs.browse_branches import BranchState

from ..actions import Actions
from ..greyed import grey_widget, unless
from ..theme import theme
from ..widgets.labels import menu_text, tooltip
from .state import Workspace

_LONGEST_NAME = 28
_MOST_LISTED = 12


def branch_name(state: BranchState) -> str:
    return printable(state.branch or f"no branch, at {(state.commit or '')[:8]}")


def _caption(state: BranchState) -> str:
    parts = [shortened(branch_name(state), _LONGEST_NAME)]
    if state.ahead:
        parts.append(f"↑{state.ahead:,}")
    if state.behind:
        parts.append(f"↓{state.behind:,}")
    if state.operation:
        parts.append(f"({state.operation})")
    return " ".join(parts)


class BranchButton(QToolButton):
    # The name of the branch to switch to.
    switch_wanted = Signal(str)

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._workspace = workspace
        self._actions = actions
        self.setAccessibleName("Current branch")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._fill_menu)
        self.setMenu(self._menu)
        workspace.history_read.connect(self._show)
        theme.changed.connect(self._show)

    def _show(self) -> None:
        state = self._workspace.history.branch_state
        self.setIcon(theme.icon("branch"))
        self.setText(menu_text(f"{_caption(state)} ▾") if state else "No branch yet")
        description = printable(f"On {state}") if state else ""
        self.setToolTip(tooltip(description))
        self.setAccessibleDescription(description)
        grey_widget(self, unless(state, "There is no branch until a version is saved."))

    def _fill_menu(self) -> None:
        self._menu.clear()
        history = self._workspace.history
        others = [branch.name for branch in history.branches if not (branch.is_remote or branch.is_current)]
        for name in others[:_MOST_LISTED]:
            self._menu.addAction(menu_text(f"Switch to {printable(name)}"), partial(self.switch_wanted.emit, name))
        self._actions.fill(self._menu, "| new_branch branches review_branch | fetch_remote pull push")
