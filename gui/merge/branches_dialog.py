"""Lists the branches, to switch to, review, merge, rename or delete one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from ontotrail.core.history.dates import day_text
from ontotrail.core.model.names import printable
from ontotrail.core.verbs.browse_branches import Branch, BranchSummary, summarise_branches

from ..greyed import grey_widget, unless
from ..widgets.layouts import column, row, start_size
from ..widgets.models import TextTable
from ..widgets.tables import plain_table
from ..workspace.state import Workspace

_TITLES = ("Branch", "Against the current branch", "Against its remote", "Date", "Newest version")
_REMOTE_COLUMN = 2


class BranchAction(NamedTuple):
    """A button of the dialog. `run` is given the name of the selected branch."""

    text: str
    run: Callable[[str], object]
    closes_dialog: bool = False
    applies_to_current: bool = False
    applies_to_remote: bool = True

    def why_not_for(self, branch: Branch | None) -> str:
        if branch is None:
            return "Select a branch first."
        if branch.is_current:
            return unless(self.applies_to_current, "This is the current branch. Select another.")
        return unless(self.applies_to_remote or not branch.is_remote, "This branch is the remote's, and not yours.")


def _cells(summary: BranchSummary) -> tuple[str, ...]:
    branch = summary.branch
    distance = "current" if branch.is_current else f"{summary.ahead:,} ahead, {summary.behind:,} behind"
    return printable(branch.name), distance, printable(branch.tracking), day_text(summary.date), summary.newest


class BranchesDialog(QDialog):
    """A table of the model's branches, with a button for each action. A double click does the first."""

    def __init__(self, parent: QWidget, workspace: Workspace, actions: Sequence[BranchAction]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Branches")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self._branches: list[Branch] = []
        self.model = TextTable(self, *_TITLES)
        self.table = plain_table("Branches", self.model, 190, 190, 230, 90)
        self.table.setColumnHidden(_REMOTE_COLUMN, not workspace.source.is_checkout)
        self.table.setSelectionMode(self.table.SelectionMode.SingleSelection)
        self._buttons: dict[BranchAction, QPushButton] = {}
        for action in actions:
            self._buttons[action] = QPushButton(action.text, autoDefault=False)
            self._buttons[action].clicked.connect(partial(self._run, action))
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.close)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.table.doubleClicked.connect(self._buttons[actions[0]].click)
        self.setLayout(column((self.table, 1), row(*self._buttons.values(), None, close), margin=14, spacing=10))
        start_size(self, 980 if workspace.source.is_checkout else 780, 340)
        workspace.history_read.connect(self._load)
        self._enable()
        self._load()

    def _load(self) -> None:
        workspace = self._workspace
        if model := workspace.model:
            work = partial(summarise_branches, workspace.source, model)
            workspace.runner.read("branches", "Comparing the branches", work, self._show)

    def _show(self, summaries: list[BranchSummary]) -> None:
        selected = self._selected()
        self._branches = [summary.branch for summary in summaries]
        self.model.load([_cells(summary) for summary in summaries])
        names = [branch.name for branch in self._branches]
        if selected and selected.name in names:
            self.table.selectRow(names.index(selected.name))
        else:
            others = [position for position, branch in enumerate(self._branches) if not branch.is_current]
            self.table.selectRow(others[0] if others else 0)

    def _selected(self) -> Branch | None:
        selected = self.table.selectionModel().selectedRows()
        return self._branches[selected[0].row()] if selected else None

    def _enable(self) -> None:
        branch = self._selected()
        for action, button in self._buttons.items():
            grey_widget(button, action.why_not_for(branch))

    def _run(self, action: BranchAction, _checked: bool = False) -> None:
        if branch := self._selected():
            if action.closes_dialog:
                self.close()
            action.run(branch.name)

    def done(self, result: int) -> None:
        self._workspace.history_read.disconnect(self._load)
        self._workspace.runner.drop("branches")
        super().done(result)
