"""Lists the branches, to switch to, merge, rename or delete one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from ontotrail.core.history.dates import day_text
from ontotrail.core.store.versions import VersionGraph

from ..widgets.layouts import column, row, start_size
from ..widgets.models import TextTable
from ..widgets.tables import plain_table
from ..workspace.state import Workspace


class BranchAction(NamedTuple):
    """A button of the dialog. `run` is given the name of the selected branch."""

    text: str
    run: Callable[[str], object]
    closes_dialog: bool = False
    applies_to_current: bool = False


class _BranchRow(NamedTuple):
    name: str
    distance: str
    date: str
    newest: str


def _branch_rows(graph: VersionGraph) -> list[_BranchRow]:
    ours = set(graph.ancestry(graph.head)) if graph.head else set()
    rows = []
    for name, head in graph.heads.items():
        if name == graph.model.branch:
            distance = "current"
        else:
            theirs = set(graph.ancestry(head))
            distance = f"{len(theirs - ours):,} ahead, {len(ours - theirs):,} behind"
        rows.append(_BranchRow(name, distance, day_text(head.valid_from), f"{head.name}  {head.message}"))
    return rows


class BranchesDialog(QDialog):
    """A table of the model's branches, with a button for each action. A double click does the first."""

    def __init__(self, parent: QWidget, workspace: Workspace, actions: Sequence[BranchAction]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Branches")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self._rows: list[_BranchRow] = []
        self.model = TextTable(self, "Branch", "Against the current branch", "Date", "Newest version")
        self.table = plain_table("Branches", self.model, 170, 200, 100)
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
        start_size(self, 780, 340)
        workspace.history_changed.connect(self._load)
        self._load()

    def _load(self) -> None:
        graph = self._workspace.history.graph
        self._rows = _branch_rows(graph) if graph else []
        self.model.load(self._rows)
        others = [position for position, branch in enumerate(self._rows) if not self._is_current(branch.name)]
        self.table.selectRow(others[0] if others else 0)

    def _is_current(self, name: str) -> bool:
        model = self._workspace.model
        return model is not None and name == model.branch

    def _selected_name(self) -> str | None:
        selected = self.table.selectionModel().selectedRows()
        return self._rows[selected[0].row()].name if selected else None

    def _enable(self) -> None:
        name = self._selected_name()
        for action, button in self._buttons.items():
            button.setEnabled(name is not None and (action.applies_to_current or not self._is_current(name)))

    def _run(self, action: BranchAction, _checked: bool = False) -> None:
        if name := self._selected_name():
            if action.closes_dialog:
                self.close()
            action.run(name)
