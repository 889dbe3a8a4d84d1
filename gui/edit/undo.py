"""Undo and redo. Edits of the working file come first, and then what was done to names and branches."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.store.records import Model
from ontotrail.core.verbs.edit import Edit, redo_edit, undo_edit
from ontotrail.core.verbs.undo import Undone, undo

from ..actions import Actions
from ..menus import SPECS
from ..widgets.labels import menu_text
from ..widgets.notices import show_file_updates
from ..workspace.state import Workspace

_MOST_EDITS = 100


class _Entry(NamedTuple):
    title: str
    edit: Edit


class UndoStack(QObject):
    """Keeps the edits that were made since the newest version, and runs the Undo and Redo commands."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._done: list[_Entry] = []
        self._undone: list[_Entry] = []
        # The model and the version that the edits were made on.
        self._edited_model: Model | None = None
        self._head_id: str | None = None
        actions.handle(undo=self._undo, redo=self._redo)
        workspace.notes_changed.connect(self._update_actions)
        self._update_actions()

    def record(self, title: str, edit: Edit) -> None:
        self._done = [*self._done[-_MOST_EDITS:], _Entry(title, edit)]
        self._undone = []
        self._update_actions()

    def _update_actions(self) -> None:
        self._forget_if_moved()
        undoable = self._workspace.history.undoable
        if self._done:
            undoable = self._done[-1].title
        self._name_action("undo", undoable)
        self._name_action("redo", self._undone[-1].title if self._undone else None)

    def _forget_if_moved(self) -> None:
        """Drops the edits once another model or another version is the newest."""
        head = self._workspace.history.head
        head_id = head.id if head else None
        if self._edited_model != self._workspace.model or self._head_id != head_id:
            self._edited_model = self._workspace.model
            self._head_id = head_id
            self._done = []
            self._undone = []

    def _name_action(self, name: str, title: str | None) -> None:
        text = SPECS[name].text
        if title:
            text += f": {menu_text(title)}"
        self._actions[name].setText(text)
        self._actions[name].setEnabled(title is not None)

    def _undo(self) -> None:
        if self._done:
            self._replay(undo_edit, self._done, self._undone, "Undone")
            return
        workspace = self._workspace

        def show(undone: Undone) -> None:
            workspace.said.emit(f"Undone: {undone.description}.")
            show_file_updates(self._page, undone.file_updates)

        workspace.change("Undoing", lambda _: undo(workspace.source), show)

    def _redo(self) -> None:
        self._replay(redo_edit, self._undone, self._done, "Redone")

    def _replay(self, verb: Callable[..., None], origin: list[_Entry], target: list[_Entry], outcome: str) -> None:
        """Undoes or redoes the last entry of `origin`. It moves at once, so that a second key press takes the next."""
        workspace = self._workspace
        model = workspace.model
        entry = origin.pop()
        target.append(entry)
        self._update_actions()

        def show(_result: object) -> None:
            workspace.show_working_file()
            workspace.said.emit(f"{outcome}: {entry.title}.")

        def fail(error: BaseException) -> None:
            if entry in target:
                target.remove(entry)
                origin.append(entry)
            self._update_actions()
            workspace.runner.failed.emit(entry.title, error)

        workspace.change(
            "Editing the file", lambda task: task.in_process(verb, workspace.source, model, entry.edit), show, fail
        )
