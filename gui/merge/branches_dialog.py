"""Lists the branches, to switch to, merge, rename or delete one."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from ontotrail.core.history.dates import day_text

from ..widgets.layouts import column, row, start_size
from ..widgets.models import TextTable
from ..widgets.tables import plain_table
from ..workspace.state import Workspace


class BranchesDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, verbs: Mapping[str, Callable[[str], object]]) -> None:
        """The first two verbs close the dialog, and only the third can be done to the current branch."""
        super().__init__(parent)
        self.setWindowTitle("Branches")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, self._verbs = workspace, list(verbs.values())
        self.model = TextTable(self, "Branch", "Against the current branch", "Date", "Newest version")
        self.table = plain_table("Branches", self.model, 170, 200, 100)
        self.table.setSelectionMode(self.table.SelectionMode.SingleSelection)
        self._buttons = [QPushButton(text, autoDefault=False) for text in verbs]
        for position, button in enumerate(self._buttons):
            button.clicked.connect(partial(self._do, position))
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.close)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.table.doubleClicked.connect(self._buttons[0].click)
        self.setLayout(column((self.table, 1), row(*self._buttons, None, close), margin=14, spacing=10))
        start_size(self, 780, 340)
        workspace.history_changed.connect(self._load)
        self._load()

    def _load(self) -> None:
        graph, rows = self._workspace.history.graph, []
        ours = set(graph.ancestry(graph.head)) if graph and graph.head else set()
        for name, head in graph.heads.items() if graph else ():
            assert graph
            theirs = set(graph.ancestry(head))
            distance = f"{len(theirs - ours):,} ahead, {len(ours - theirs):,} behind"
            state = "current" if name == graph.model.branch else distance
            rows.append((name, state, day_text(head.valid_from), f"{head.name}  {head.message}"))
        self.model.load(rows)
        self.table.selectRow(next((n for n, each in enumerate(rows) if each[1] != "current"), 0))

    def _name(self) -> str | None:
        return next((self.model.rows[index.row()][0] for index in self.table.selectionModel().selectedRows()), None)

    def _enable(self) -> None:
        name, model = self._name(), self._workspace.model
        for position, button in enumerate(self._buttons):
            button.setEnabled(bool(name and model and (name != model.branch or position == 2)))

    def _do(self, position: int, _checked: bool = False) -> None:
        if name := self._name():
            if position < 2:
                self.close()
            self._verbs[position](name)
