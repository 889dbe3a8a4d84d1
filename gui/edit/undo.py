"""Undo and redo. Edits of the working file come first, and then what was done to names and branches.

While the merge view is shown, they apply to its choices alone.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.store.records import Model
from ontotrail.core.verbs.edit import Edit, redo_edit, undo_edit
from ontotrail.core.verbs.undo import Undone, undo

from ..actions import Actions, name_step
from ..merge.under_way import MergeUnderWay
from ..widgets.notices import show_file_updates
from ..workspace.state import Workspace

_MOST_EDITS = 100


class _Entry(NamedTuple):
    title: str
    edit: Edit


class UndoStack(QObject):
    """Keeps the edits that were made since the newest version, and runs the Undo and Redo commands."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions, merge: MergeUnderWay) -> None:
        super().__init__(workspace)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._merge = merge
        # The number of the newest operation when a merge was first seen to be under way.
        self._last_before_merge: int | None = None
        self._done: list[_Entry] = []
        self._undone: list[_Entry] = []
        # The model and the version that the edits were made on.
        self._edited_model: Model | None = None
        self._head_id: str | None = None
        actions.handle(undo=self._undo, redo=self._redo)
        workspace.notes_changed.connect(self._update_actions)
        merge.shown.connect(self._update_actions)
        merge.session.state_changed.connect(self._update_actions)
        self._update_actions()

    def record(self, title: str, edit: Edit) -> None:
        self._done = [*self._done[-_MOST_EDITS:], _Entry(title, edit)]
        self._undone = []
        self._update_actions()

    def _update_actions(self) -> None:
        self._forget_if_moved()
        undoable = self._undoable_operation()
        redoable = None
        if self._merge.is_shown:
            undoable = self._merge.session.undoable
            redoable = self._merge.session.redoable
        else:
            if self._done:
                undoable = self._done[-1].title
            if self._undone:
                redoable = self._undone[-1].title
        name_step(self._actions["undo"], "undo", undoable)
        name_step(self._actions["redo"], "redo", redoable)

    def _forget_if_moved(self) -> None:
        """Drops the edits once another model or another version is the newest."""
        head = self._workspace.history.head
        head_id = head.id if head else None
        if self._edited_model != self._workspace.model or self._head_id != head_id:
            self._edited_model = self._workspace.model
            self._head_id = head_id
            self._done = []
            self._undone = []

    def _undoable_operation(self) -> str | None:
        """Describes the repository's last operation, unless that is older than the merge that is under way."""
        history = self._workspace.history
        if history.pending is None:
            self._last_before_merge = None
            return history.undoable
        if self._last_before_merge is None:
            self._last_before_merge = history.undoable_number
        if history.undoable_number <= self._last_before_merge:
            return None
        return history.undoable

    def _undo(self) -> None:
        if self._merge.is_shown:
            self._merge.session.undo()
            return
        if self._done:
            self._replay(undo_edit, self._done, self._undone, "Undone")
            return
        workspace = self._workspace

        def show(undone: Undone) -> None:
            workspace.said.emit(f"Undone: {undone.description}.")
            show_file_updates(self._page, undone.file_updates)

        workspace.change("Undoing", lambda _: undo(workspace.source), show)

    def _redo(self) -> None:
        if self._merge.is_shown:
            self._merge.session.redo()
        else:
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
