"""An open repository, with the one selection (From, To, entity) that every panel follows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from ontotrail.core.history.author import default_author
from ontotrail.core.history.unsaved import Unsaved, is_newest
from ontotrail.core.reasoning.verdicts import Verdict
from ontotrail.core.review.filters import Criteria
from ontotrail.core.review.notes import Notes
from ontotrail.core.store.records import Model
from ontotrail.core.store.store import Store
from ontotrail.core.temporal.lifeline import Axis
from ontotrail.core.verbs.source import Source

from .. import settings
from ..tasks import jobs
from ..tasks.runner import Callback, Runner, Task
from ..widgets.dialogs import sentence
from .history import WORKING, History, Naming, Stop, View, load_history, load_view, read_ahead, working_stop
from .inference import Inference
from .watcher import Watcher


class Selection(NamedTuple):
    new: str | None = None
    # None means the version before `new`.
    pinned: str | None = None


def chosen_author() -> Callable[[], str]:
    """The name that the user last saved under. Finding a default runs git, so that is left to the caller's thread."""
    name: str = settings.recall("author", "")
    return lambda: name or default_author()


class Workspace(QObject):
    history_changed = Signal()
    selection_changed = Signal()
    view_changed = Signal()
    entity_changed = Signal()
    filter_changed = Signal()
    notes_changed = Signal()
    said = Signal(str)

    def __init__(self, parent: QObject, store: Store, runner: Runner, *, is_temporary: bool = False) -> None:
        super().__init__(parent)
        self.store, self.runner, self.is_temporary = store, runner, is_temporary
        self.source = Source(store)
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
        self._is_closed = False
        self._is_outdated = True
        self._unwritten_notes = 0
        self._model_iri = settings.recall_model(store.path)
        self._file_watcher, self._repository_watcher = Watcher(self), Watcher(self)
        self._file_watcher.changed.connect(self.inspect_working_file)
        self._repository_watcher.changed.connect(self.reload)
        self.inference = Inference(self)
        # Of working files, by their checksums.
        self._verdicts: dict[str, Verdict] = {}

    @property
    def model(self) -> Model | None:
        return self.history.graph.model if self.history.graph else None

    @property
    def model_name(self) -> str | None:
        return f"{self.model.project}/{self.model.name}" if self.model else None

    @property
    def working_file(self) -> Path | None:
        return self.model.working_file if self.model else None

    @property
    def unsaved(self) -> Unsaved | None:
        return self._working.unsaved if self._working else None

    @property
    def stops(self) -> dict[str, Stop]:
        """In the order saved, with the working file last."""
        return self.history.stops | {WORKING: self._working} if self._working else self.history.stops

    def stop(self, id_: str | None) -> Stop | None:
        return self._working if id_ == WORKING else self.history.stops.get(id_ or "")

    @property
    def new(self) -> Stop | None:
        return self.stop(self.selection.new)

    @property
    def old(self) -> Stop | None:
        return self.stop(self.selection.pinned or next(iter(self.new.parents if self.new else ()), None))

    @property
    def latest(self) -> str | None:
        graph = self.history.graph
        return WORKING if self._working else graph.head.id if graph and graph.head else next(reversed(self.stops), None)

    @property
    def can_edit(self) -> bool:
        return not self.is_temporary and self.working_file is not None and self.history.pending is None

    def show_working_file(self) -> None:
        """After the program itself has changed it."""
        self.select(self.latest)
        self.inspect_working_file()

    def verdict_of(self, stop: Stop | None) -> Verdict | None:
        if stop and stop.unsaved:
            return self._verdicts.get(stop.unsaved.checksum)
        return self.history.verdicts.get(stop.id) if stop else None

    def take_verdict(self, stop: Stop, verdict: Verdict) -> None:
        if stop.unsaved:
            self._verdicts[stop.unsaved.checksum] = verdict
        else:
            self.history.verdicts[stop.id] = verdict
        self.notes_changed.emit()

    def close(self) -> None:
        self._is_closed = True
        self.inference.stop()
        self.runner.drop()
        self._file_watcher.watch(None)
        self._repository_watcher.watch(None)
        # Behind any writes that still need it.
        store = self.store
        self.runner.write("Closing", lambda _: store.close(), lambda _: None)

    def select(self, new: str | None, pinned: str | None = None) -> None:
        if Selection(new, pinned) != self.selection:
            self.selection = Selection(new, pinned)
            self.selection_changed.emit()
            self.refresh_view()

    def select_entity(self, entity: str | None) -> None:
        if entity != self.entity:
            self.entity = entity
            self.entity_changed.emit()

    @property
    def filter(self) -> str:
        return self.criteria.text

    def set_filter(self, text: str) -> None:
        self.set_criteria(replace(self.criteria, text=text.strip()))

    def set_criteria(self, criteria: Criteria) -> None:
        if criteria != self.criteria:
            self.criteria = criteria
            self.filter_changed.emit()

    def set_naming(self, naming: Naming) -> None:
        self.naming = naming
        self.refresh_view()

    def note(
        self, write: Callable[[], object], expected: Notes | None = None, done: Callable[[], object] | None = None
    ) -> None:
        """Writes a tick or comment without disturbing the panels. `expected` is shown meanwhile."""
        if expected:
            self.notes = expected
            self.notes_changed.emit()

        def finish(_result: object) -> None:
            self._unwritten_notes -= 1
            if not self._is_closed:
                self.reload()
                if done:
                    done()

        def fail(error: BaseException) -> None:
            self._unwritten_notes -= 1
            self.runner.failed.emit("Saving the note", error)
            self.reload()

        self._unwritten_notes += 1
        self.runner.write("Saving the note", lambda _: write(), finish, fail)

    def show_model(self, iri: str) -> None:
        self._model_iri = iri
        settings.remember_model(self.store.path, iri)
        self.reload()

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
            if not self._is_closed:
                self._is_outdated = True
                self.reload()
                if done:
                    done(result)

        self.runner.write(title, work, finish, failed, can_be_cancelled=can_be_cancelled)

    def reload(self) -> None:
        if self._is_closed:
            return
        store, iri = self.store, self._model_iri
        self._repository_watcher.watch(store.path)
        self.runner.read("history", "Reading the history", lambda _: load_history(store, iri), self._take_history)

    def _take_history(self, history: History) -> None:
        before, followed = self.history.graph, self.selection == Selection(self.latest)
        is_same = not self._is_outdated and history == self.history and history.notes.answers == self.notes.answers
        self.history, self.is_loaded, self._is_outdated = history, True, False
        # A tick that is still being written is not in what was just read. Its end reads the history again.
        if not (is_same and self._unwritten_notes):
            self.notes = history.notes
            self.notes_changed.emit()
        if is_same:
            return
        self._model_iri = self.model.iri if self.model else None
        graph = history.graph
        is_same_base = bool(before and graph and before.model == graph.model and before.head == graph.head)
        if not is_same_base:
            self.runner.drop("working")
            self._working, self.working_error = None, ""
        self._announce_history(followed)
        if not is_same_base:
            self.inspect_working_file()

    def _announce_history(self, follow_latest: bool) -> None:
        new, pinned = self.selection
        new = self.latest if follow_latest or not self.stop(new) else new
        self.selection = Selection(new, pinned if self.stop(pinned) else None)
        self.history_changed.emit()
        self.selection_changed.emit()
        self.refresh_view()

    def inspect_working_file(self) -> None:
        store, graph, path = self.store, self.history.graph, self.working_file
        self._file_watcher.watch(path)
        if graph is None or path is None:
            return

        def inspect(task: Task) -> Stop | None:
            if is_newest(store, graph, path):
                return None
            return working_stop(store, graph, task.in_process(jobs.inspect, store.path, graph.model, path))

        self.runner.read("working", f"Reading {path.name}", inspect, self._take_working, self._fail_working)

    def _take_working(self, found: Stop | None, error: str = "") -> None:
        if found or self._working or error != self.working_error:
            followed = self.selection == Selection(self.latest)
            self._working, self.working_error = found, error
            self._announce_history(followed)

    def _fail_working(self, error: BaseException) -> None:
        self._take_working(None, sentence(error))

    def refresh_view(self) -> None:
        store, old, new, naming, answers = self.store, self.old, self.new, self.naming, self.notes.answers
        if new is None:
            self.runner.drop("view")
            self._take_view(None)
            return

        def load(task: Task) -> View:
            return load_view(store, old, new, naming, answers, task)

        self.runner.read("view", "Comparing", load, self._take_view, self._fail_view, live=True)

    def _take_view(self, view: View | None, error: str = "") -> None:
        self.view, self.view_error = view, error
        self.view_changed.emit()
        if view:
            work = partial(read_ahead, self.store, self.history.stops, view)
            self.runner.read("ahead", "Comparing", work, lambda _: None, lambda _: None)

    def _fail_view(self, error: BaseException) -> None:
        self._take_view(None, f"{sentence(error)}\nSelect a version to compare again.")

    @property
    def why_empty(self) -> str:
        """For a panel to say when there is no view."""
        if self.view_error or not self.is_loaded or self.stops:
            return self.view_error or "Reading…"
        if self.history.git_source:
            return "The history is being read from git."
        return "No version has been saved here yet.\nChoose Save version, or drop an ontology file on this window."
