"""Undo and redo, of the edits to the working file and of all else that was done, the latest first.

The repository logs most of that itself. Edits, answers about renames and locks are kept here, while it is open.
While the merge view is shown, the two commands apply to its choices alone.
"""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.history.details import FileUpdate
from ontotrail.core.model.names import printable
from ontotrail.core.store.records import Model
from ontotrail.core.verbs.undo import OvertakenError, Redoable, Undone, redo, undo

from ..actions import Actions, name_step
from ..merge.under_way import MergeUnderWay
from ..tasks.runner import Callback, Task
from ..widgets.dialogs import sentence, tell
from ..widgets.notices import show_file_updates
from ..workspace.state import Reversible, Workspace

_MOST_STEPS = 100


class _Done(NamedTuple):
    step: Reversible
    # When it was made, as `History.undoable_number` counts.
    number: int


class _Logged(NamedTuple):
    """An undone step of the repository's own log."""

    title: str
    redoable: Redoable


def _now() -> int:
    return time.time_ns() // 1000


class UndoStack(QObject):
    """Runs the Undo and Redo commands, one step at a time."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions, merge: MergeUnderWay) -> None:
        super().__init__(workspace)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._merge = merge
        # The number of the newest operation when a merge was first seen to be under way.
        self._last_before_merge: int | None = None
        self._done: list[_Done] = []
        self._undone: list[Reversible | _Logged] = []
        # What the history was like when it was last read.
        self._shown_model: Model | None = None
        self._head_id: str | None = None
        self._newest_number = 0
        # What comes next depends on the history after a step, so further key presses wait until that has been read.
        self._is_stepping = False
        self._has_stepped = False
        self._waiting: deque[Callable[[], None]] = deque()
        actions.handle(undo=self._undo, redo=self._redo)
        workspace.did.connect(self._record)
        workspace.history_read.connect(self._follow_history)
        merge.shown.connect(self._update_actions)
        merge.session.state_changed.connect(self._update_actions)
        self._update_actions()

    def _record(self, step: Reversible) -> None:
        self._done = [*self._done[-_MOST_STEPS:], _Done(step, _now())]
        self._undone = []
        self._update_actions()

    def _follow_history(self) -> None:
        history, model = self._workspace.history, self._workspace.model
        head_id = history.head.id if history.head else None
        if model is None or self._shown_model is None or model.iri != self._shown_model.iri:
            self._done = []
            self._undone = []
        if head_id != self._head_id:
            self._done = [done for done in self._done if not done.step.edits_file]
        is_something_new = head_id != self._head_id or history.undoable_number > self._newest_number
        if is_something_new and not self._is_stepping:
            self._undone = []
        self._shown_model, self._head_id = model, head_id
        self._newest_number = history.undoable_number
        if self._has_stepped:
            self._is_stepping = self._has_stepped = False
        self._update_actions()
        while self._waiting and not self._is_stepping:
            self._waiting.popleft()()

    def _update_actions(self) -> None:
        undoable = self._undoable_operation()
        redoable = None
        if self._merge.is_shown:
            undoable = self._merge.session.undoable
            redoable = self._merge.session.redoable
        else:
            if self._is_own_step_latest():
                undoable = self._done[-1].step.title
            if self._undone:
                redoable = self._undone[-1].title
        name_step(self._actions["undo"], "undo", undoable)
        name_step(self._actions["redo"], "redo", redoable)

    def _is_own_step_latest(self) -> bool:
        """A discard or a revert that came after an edit must be undone before it."""
        if not self._done:
            return False
        return self._undoable_operation() is None or self._done[-1].number > self._workspace.history.undoable_number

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
        elif self._is_stepping:
            self._waiting.append(self._undo)
        elif self._is_own_step_latest():
            self._undo_own(self._done[-1])
        elif self._undoable_operation():
            source = self._workspace.source
            self._step("Undoing", lambda _: undo(source), self._show_undone)

    def _undo_own(self, done: _Done) -> None:
        def finish(_result: object) -> None:
            if done in self._done:
                self._done.remove(done)
            self._undone.append(done.step)
            self._show_own("Undone", done.step)

        self._step("Undoing", done.step.undo, finish)

    def _show_undone(self, undone: Undone) -> None:
        if undone.redoable:
            self._undone.append(_Logged(undone.description, undone.redoable))
        else:
            self._undone = []
        outcome = printable(f"Undone: {undone.description}.")
        self._workspace.said.emit(outcome)
        self._workspace.reload_all()
        if undone.notes:
            tell(self._page, "Ontotrail", printable("\n\n".join([outcome, *undone.notes])))
        show_file_updates(self._page, undone.file_updates)

    def _redo(self) -> None:
        if self._merge.is_shown:
            self._merge.session.redo()
        elif self._is_stepping:
            self._waiting.append(self._redo)
        elif self._undone:
            step = self._undone[-1]
            if isinstance(step, _Logged):
                self._redo_logged(step)
            else:
                self._redo_own(step)

    def _redo_own(self, step: Reversible) -> None:
        def finish(_result: object) -> None:
            self._undone = self._undone[:-1]
            self._done.append(_Done(step, _now()))
            self._show_own("Redone", step)

        self._step("Redoing", step.redo, finish)

    def _redo_logged(self, step: _Logged) -> None:
        workspace = self._workspace

        def finish(file_updates: list[FileUpdate]) -> None:
            self._undone = self._undone[:-1]
            workspace.said.emit(printable(f"Redone: {step.title}."))
            workspace.reload_all()
            show_file_updates(self._page, file_updates)

        self._step("Redoing", lambda _: redo(workspace.source, step.redoable), finish)

    def _show_own(self, outcome: str, step: Reversible) -> None:
        if step.edits_file:
            self._workspace.show_working_file()
        self._workspace.said.emit(printable(f"{outcome}: {step.title}."))

    def _step(self, title: str, work: Callable[[Task], object], done: Callback) -> None:
        def finish(result: Any) -> None:
            self._has_stepped = True
            done(result)

        def fail(error: BaseException) -> None:
            self._is_stepping = False
            self._waiting.clear()
            if isinstance(error, OvertakenError):
                # Nothing went wrong: the step was left out to spare later work.
                tell(self._page, "Ontotrail", f"{sentence(error)}.\n\nYour files are as they were.")
                return
            # Saving or discarding first is itself a step, and to repeat the command would take that back.
            runner.offer_again(error, None)
            runner.failed.emit(title, error)

        runner = self._workspace.runner
        self._is_stepping = True
        self._workspace.change(title, work, finish, fail)
