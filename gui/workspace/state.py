"""An open repository, with the one selection (From, To, entity) that every panel follows."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from ontotrail.core.review.filters import Criteria
from ontotrail.core.store.records import Model, Version
from ontotrail.core.verbs import browse
from ontotrail.core.verbs.browse import WORKING, Axis, History, Naming, Notes, Stop, Unsaved, Verdict, View
from ontotrail.core.verbs.commit import default_author
from ontotrail.core.verbs.source import Source

from .. import settings
from ..tasks.runner import Callback, Runner, Task, ignore
from ..widgets.dialogs import sentence
from .inference import Inference
from .watcher import Watcher

# Reading ahead waits this long, so that the step before it is on screen first.
_SHOWN_SECONDS = 0.06


class Selection(NamedTuple):
    """The ids of the two stops that are compared."""

    new: str | None = None
    # None means the version before `new`.
    pinned: str | None = None


def chosen_author() -> Callable[[], str]:
    """Returns a function that gives the name last saved under. Finding a default runs git, so call it in a task."""
    name: str = settings.recall("author", "")
    return lambda: name or default_author()


class Workspace(QObject):
    """Holds what has been read from a repository, and reads it again whenever it or the working file changes."""

    # After each reading of the repository, even if nothing that is shown has changed.
    history_read = Signal()
    history_changed = Signal()
    selection_changed = Signal()
    view_changed = Signal()
    entity_changed = Signal()
    filter_changed = Signal()
    notes_changed = Signal()
    # An outcome for the status bar.
    said = Signal(str)

    def __init__(self, parent: QObject, source: Source, runner: Runner, *, is_temporary: bool = False) -> None:
        super().__init__(parent)
        self.source = source
        self.store = source.store
        self.runner = runner
        # Two files are compared in a repository that is thrown away, and to which nothing can be saved.
        self.is_temporary = is_temporary
        self.history = History()
        self.is_loaded = False
        self.selection = Selection()
        self.view: View | None = None
        self.view_error = ""
        self.entity: str | None = None
        self.criteria = Criteria()
        self.naming = Naming()
        self.axis = Axis.VALID
        self.notes = Notes()
        self.working_error = ""
        self._working: Stop | None = None
        self._working_verdicts_by_checksum: dict[str, Verdict] = {}
        self._is_closed = False
        self._is_outdated = True
        self._unwritten_notes = 0
        self._model_iri = settings.recall_model(source.path)
        self._file_watcher = Watcher(self)
        self._file_watcher.changed.connect(self.inspect_working_file)
        self._repository_watcher = Watcher(self)
        self._repository_watcher.changed.connect(self.reload)
        self.inference = Inference(self)

    def close(self) -> None:
        self._is_closed = True
        self.inference.stop()
        self.runner.drop()
        self._file_watcher.watch(None)
        self._repository_watcher.watch(None)
        # It queues behind any writes that still need the repository.
        source = self.source
        self.runner.write("Closing", lambda _: source.close(), ignore)

    # What is shown

    @property
    def model(self) -> Model | None:
        return self.history.graph.model if self.history.graph else None

    @property
    def model_name(self) -> str | None:
        return self.model.full_name if self.model else None

    @property
    def working_file(self) -> Path | None:
        return self.model.working_file if self.model else None

    @property
    def unsaved(self) -> Unsaved | None:
        """The working file as it was last read, if it differs from the newest version."""
        return self._working.unsaved if self._working else None

    @property
    def stops(self) -> dict[str, Stop]:
        """The stops in the order saved, with the working file last."""
        if self._working:
            return self.history.stops | {WORKING: self._working}
        return self.history.stops

    def stop(self, id_: str | None) -> Stop | None:
        if id_ == WORKING:
            return self._working
        return self.history.stops.get(id_ or "")

    @property
    def new(self) -> Stop | None:
        return self.stop(self.selection.new)

    @property
    def old(self) -> Stop | None:
        if self.selection.pinned:
            return self.stop(self.selection.pinned)
        if self.new and self.new.parents:
            return self.stop(self.new.parents[0])
        return None

    @property
    def version(self) -> Version | None:
        """The version at To, unless that is the working file."""
        return self.new.version if self.new else None

    @property
    def latest(self) -> str | None:
        """The id of the stop that the window rests on until the user moves it."""
        if self._working:
            return WORKING
        if self.history.head:
            return self.history.head.id
        return next(reversed(self.stops), None)

    @property
    def can_edit(self) -> bool:
        return not self.is_temporary and self.working_file is not None and self.history.pending is None

    @property
    def filter(self) -> str:
        return self.criteria.text

    @property
    def why_empty(self) -> str:
        """What a panel says while there is no view."""
        if self.view_error:
            return self.view_error
        if not self.is_loaded or self.stops:
            return "Reading…"
        if self.history.git_source:
            return "The history is being read from git."
        return "No version has been saved here yet.\nChoose Save version, or drop an ontology file on this window."

    def verdict_of(self, stop: Stop | None) -> Verdict | None:
        if stop is None:
            return None
        if stop.unsaved:
            return self._working_verdicts_by_checksum.get(stop.unsaved.checksum)
        return self.history.verdicts.get(stop.id)

    def take_verdict(self, stop: Stop, verdict: Verdict) -> None:
        if stop.unsaved:
            self._working_verdicts_by_checksum[stop.unsaved.checksum] = verdict
        else:
            self.history.verdicts[stop.id] = verdict
        self.notes_changed.emit()

    # What the user chooses

    def select(self, new: str | None, pinned: str | None = None) -> None:
        if Selection(new, pinned) != self.selection:
            self.selection = Selection(new, pinned)
            self.selection_changed.emit()
            self.refresh_view()

    def select_entity(self, entity: str | None) -> None:
        if entity != self.entity:
            self.entity = entity
            self.entity_changed.emit()

    def set_filter(self, text: str) -> None:
        self.set_criteria(replace(self.criteria, text=text.strip()))

    def set_criteria(self, criteria: Criteria) -> None:
        if criteria != self.criteria:
            self.criteria = criteria
            self.filter_changed.emit()

    def set_naming(self, naming: Naming) -> None:
        self.naming = naming
        self.refresh_view()

    def show_model(self, iri: str) -> None:
        self._model_iri = iri
        settings.remember_model(self.source.path, iri)
        self.reload()

    def show_working_file(self) -> None:
        """Goes to the working file and reads it at once. Call it after the program itself has changed the file."""
        self.select(self.latest)
        self.inspect_working_file()

    # Writing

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
            self.reload()
            if done:
                done(result)

        self.runner.write(title, work, finish, failed, can_be_cancelled=can_be_cancelled)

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

    # Reading: the history, then the working file, then the view of the two selected stops

    def reload(self) -> None:
        if self._is_closed:
            return
        source, iri = self.source, self._model_iri
        self._repository_watcher.watch(source.path)
        self.runner.read(
            "history", "Reading the history", lambda _: browse.read_history(source, iri), self._take_history
        )

    def _take_history(self, history: History) -> None:
        before = self.history
        was_at_latest = self.selection == Selection(self.latest)
        is_same = not self._is_outdated and history == before and history.notes.answers == self.notes.answers
        self.history = history
        self.is_loaded = True
        self._is_outdated = False
        # A tick that is still being written is not in what was just read. Its end reads the history again.
        if not (is_same and self._unwritten_notes):
            self.notes = history.notes
            self.notes_changed.emit()
        self.history_read.emit()
        if is_same:
            return
        self._model_iri = self.model.iri if self.model else None
        # The working file's stop is told as a change to the newest version, so it is only good for that one.
        if before.graph and before.graph.model == self.model and before.head == history.head:
            self._announce_history(follow_latest=was_at_latest)
            return
        self.runner.drop("working")
        self._working = None
        self.working_error = ""
        self._announce_history(follow_latest=was_at_latest)
        self.inspect_working_file()

    def _announce_history(self, *, follow_latest: bool) -> None:
        new, pinned = self.selection
        if follow_latest or not self.stop(new):
            new = self.latest
        if not self.stop(pinned):
            pinned = None
        self.selection = Selection(new, pinned)
        self.history_changed.emit()
        self.selection_changed.emit()
        self.refresh_view()

    def inspect_working_file(self) -> None:
        """Reads the working file, and gives it a stop if it differs from the newest version."""
        source, graph, file = self.source, self.history.graph, self.working_file
        self._file_watcher.watch(file)
        if graph is None or file is None:
            return

        def inspect(task: Task) -> Stop | None:
            if browse.holds_newest(source, graph, file):
                return None
            unsaved = task.in_process(browse.read_unsaved, source, graph.model, file)
            return browse.working_stop(source, graph, unsaved)

        self.runner.read("working", f"Reading {file.name}", inspect, self._take_working, self._fail_working)

    def _take_working(self, found: Stop | None, error: str = "") -> None:
        if found or self._working or error != self.working_error:
            was_at_latest = self.selection == Selection(self.latest)
            self._working = found
            self.working_error = error
            self._announce_history(follow_latest=was_at_latest)

    def _fail_working(self, error: BaseException) -> None:
        self._take_working(None, sentence(error))

    def refresh_view(self) -> None:
        source, old, new = self.source, self.old, self.new
        naming, answers = self.naming, self.notes.answers
        if new is None:
            self.runner.drop("view")
            self._take_view(None)
            return

        def compare(task: Task) -> View:
            return browse.read_view(source, old, new, naming, answers, task)

        self.runner.read("view", "Comparing", compare, self._take_view, self._fail_view, live=True)

    def _take_view(self, view: View | None, error: str = "") -> None:
        self.view = view
        self.view_error = error
        self.view_changed.emit()
        if view:
            self._read_ahead(view.new)

    def _fail_view(self, error: BaseException) -> None:
        self._take_view(None, f"{sentence(error)}\nSelect a version to compare again.")

    def _read_ahead(self, shown: Stop) -> None:
        source, history = self.source, self.history

        def work(task: Task) -> None:
            time.sleep(_SHOWN_SECONDS)
            browse.read_ahead(source, history, shown, task)

        self.runner.read("ahead", "Comparing", work, ignore, ignore)
