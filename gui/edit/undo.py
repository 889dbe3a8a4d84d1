"""Undo and redo. Edits of the working file come first, and then what was done to names and branches."""

from __future__ import annotations

from PySide6.QtCore import QObject

from ontotrail.core.edit.working_file import Edited
from ontotrail.core.history import branches as branching

from ..actions import SPECS, Actions
from ..widgets.labels import menu_text
from ..workspace.state import Workspace
from . import jobs

_MOST_EDITS = 100


class Undoing(QObject):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._workspace, self._actions = workspace, actions
        self._done: list[tuple[str, Edited]] = []
        self._undone: list[tuple[str, Edited]] = []
        self._basis: object = None
        actions.handle(undo=self._undo, redo=lambda: self._move(self._undone, self._done, "Redone"))
        workspace.notes_changed.connect(self._enable)
        self._enable()

    def record(self, title: str, edited: Edited) -> None:
        self._done = [*self._done[-_MOST_EDITS:], (title, edited.inverse())]
        self._undone = []
        self._enable()

    def _enable(self) -> None:
        history = self._workspace.history
        basis = history.graph and (history.graph.model, history.graph.head and history.graph.head.id)
        if basis != self._basis:
            self._basis, self._done, self._undone = basis, [], []
        titles = {
            "undo": self._done[-1][0] if self._done else history.undoable,
            "redo": self._undone[-1][0] if self._undone else None,
        }
        for name, title in titles.items():
            self._actions[name].setEnabled(title is not None)
            self._actions[name].setText(SPECS[name].text + (f": {menu_text(title)}" if title else ""))

    def _undo(self) -> None:
        workspace, store = self._workspace, self._workspace.store
        if self._done:
            self._move(self._done, self._undone, "Undone")
        else:
            workspace.change(
                "Undoing", lambda _: branching.undo(store), lambda what: workspace.said.emit(f"Undone: {what}.")
            )

    def _move(self, source: list[tuple[str, Edited]], target: list[tuple[str, Edited]], outcome: str) -> None:
        """The entry moves at once, so that a second key press takes the next."""
        workspace, (title, edited) = self._workspace, source.pop()
        target.append(moved := (title, edited.inverse()))
        job = jobs.put_in, workspace.store.path, workspace.model, edited
        self._enable()

        def show(_result: object) -> None:
            workspace.show_working_file()
            workspace.said.emit(f"{outcome}: {title}.")

        def fail(error: BaseException) -> None:
            if moved in target:
                target.remove(moved)
                source.append((title, edited))
            self._enable()
            workspace.runner.failed.emit(title, error)

        workspace.change("Editing the file", lambda task: task.in_process(*job), show, fail)
