"""An open repository, with the one selection (From, To, entity) that every panel follows."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from ontotrail.core.errors import IdentityError
from ontotrail.core.verbs.browse import Notes
from ontotrail.core.verbs.commit import default_author
from ontotrail.core.verbs.source import Source

from .. import settings
from ..tasks.runner import Callback, CancelledError, Runner, Task
from .entity_follower import EntityFollower
from .follower import Follower
from .inference import Inference


def chosen_author() -> Callable[[], str]:
    """Returns a function that gives the name last saved under. Finding a default runs git, so call it in a task."""
    name: str = settings.recall("author", "")
    return lambda: name or default_author()


class Reversible(NamedTuple):
    """A step that the repository does not log, with the work that undoes it and the work that does it again."""

    title: str
    undo: Callable[[Task], object]
    redo: Callable[[Task], object]
    # Such a step is forgotten once another version is the newest.
    edits_file: bool = False


class Workspace(Follower):
    """Writes to a repository, and then shows it as it has become."""

    # git does not know who commits. It comes with a function that tries again, and one that gives up.
    identity_wanted = Signal(object, object)
    # Emit it with a Reversible to put that under Edit > Undo.
    did = Signal(object)

    def __init__(self, parent: QObject, source: Source, runner: Runner, *, is_temporary: bool = False) -> None:
        super().__init__(parent, source, runner, is_temporary=is_temporary)
        EntityFollower(self)
        self.inference = Inference(self)

    def close(self) -> None:
        self.inference.stop()
        super().close()

    def change(
        self,
        title: str,
        work: Callable[[Task], object],
        done: Callback | None = None,
        failed: Callback | None = None,
        *,
        can_be_cancelled: bool = False,
    ) -> None:
        """Writes to the repository, and then shows it as it has become."""

        def finish(result: Any) -> None:
            if self._is_closed:
                return
            self._is_outdated = True
            self._is_working_stale = self.source.is_checkout
            self.reload()
            if done:
                done(result)

        def report(error: BaseException) -> None:
            if failed:
                failed(error)
            else:
                self.runner.failed.emit(title, error)

        def fail(error: BaseException) -> None:
            # A pull that fails has fetched, and an undo that is refused has given way to the next.
            self.reload()
            again = partial(self.change, title, work, done, failed, can_be_cancelled=can_be_cancelled)
            self.runner.offer_again(error, None if self._is_closed else again)
            if isinstance(error, IdentityError) and not self._is_closed:
                self.identity_wanted.emit(again, partial(report, error))
            elif failed or not isinstance(error, CancelledError):
                report(error)

        self.background.pause()
        self.runner.write(title, work, finish, fail, can_be_cancelled=can_be_cancelled)

    def run_verb(
        self,
        title: str,
        verb: Callable[..., object],
        *arguments: object,
        done: Callback | None = None,
        failed: Callback | None = None,
    ) -> None:
        """Makes a slow change: calls `verb(source, *arguments, progress=…)` in a process that can be cancelled."""
        source = self.source
        self.change(title, lambda task: task.in_process(verb, source, *arguments), done, failed, can_be_cancelled=True)

    def note(
        self, write: Callable[[], object], expected: Notes | None = None, done: Callable[[], object] | None = None
    ) -> None:
        """Writes a tick or comment without disturbing the panels. `expected` is shown meanwhile."""
        if expected:
            self.notes = expected
            self.notes_changed.emit()

        def finish(_result: object) -> None:
            self._unwritten_notes -= 1
            if self._is_closed:
                return
            self.reload()
            if done:
                done()

        def fail(error: BaseException) -> None:
            self._unwritten_notes -= 1
            self.runner.failed.emit("Saving the note", error)
            self.reload()

        self._unwritten_notes += 1
        self.runner.write("Saving the note", lambda _: write(), finish, fail)
