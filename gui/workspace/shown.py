"""What the window is showing: the half of a workspace that reads and writes nothing."""

from __future__ import annotations

from dataclasses import replace
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from ontotrail.core.model.types import Iri
from ontotrail.core.review.filters import Criteria
from ontotrail.core.store.records import Model, Version
from ontotrail.core.verbs.browse import WORKING, Axis, History, Naming, Notes, Stop, Unsaved, Verdict, View


class Narrows(Enum):
    """What the filter box narrows down. Each has its own text, so that a search never hides changes unnoticed."""

    CHANGES = auto()
    SNAPSHOT = auto()
    WARNINGS = auto()


class Selection(NamedTuple):
    """The ids of the two stops that are compared."""

    new: str | None = None
    # None means the version before `new`.
    pinned: str | None = None


class Shown(QObject):
    """The history as it was last read and the user's place in it, with a signal for each part that can change."""

    # After each reading of the repository, even if nothing that is shown has changed.
    history_read = Signal()
    history_changed = Signal()
    # The versions, branches or tags are others. `history_changed` also comes with each change of the working file.
    listing_changed = Signal()
    # More of a checkout's commits have been read, so there are more sizes and a tracer that knows more.
    more_read = Signal()
    selection_changed = Signal()
    view_changed = Signal()
    entity_changed = Signal()
    filter_changed = Signal()
    search_changed = Signal()
    notes_changed = Signal()
    # An outcome for the status bar.
    said = Signal(str)

    def __init__(self, parent: QObject, *, is_temporary: bool) -> None:
        super().__init__(parent)
        # Two files are compared in a repository that is thrown away, and to which nothing can be saved.
        self.is_temporary = is_temporary
        self.history = History()
        self.is_loaded = False
        self.selection = Selection()
        self.view: View | None = None
        self.view_error = ""
        self.entity: Iri | None = None
        self.criteria = Criteria()
        # The text of each search that is not the filter of the changes.
        self.searches: dict[Narrows, str] = {}
        self.naming = Naming()
        self.axis = Axis.VALID
        self.notes = Notes()
        self.working_error = ""
        # In a checkout: why git's history cannot be listed, why reading it stopped, and why single commits failed.
        self.history_error = ""
        self.reading_error = ""
        self.commit_faults: dict[str, str] = {}
        self._working: Stop | None = None
        self._working_verdicts_by_checksum: dict[str, Verdict] = {}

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
    def has_working_folder(self) -> bool:
        """A folder that has gone missing still counts, if the newest version came from one."""
        path, head = self.working_file, self.history.head
        if path is None or path.is_file():
            return False
        return path.is_dir() or (head is not None and head.is_folder)

    @property
    def is_working_file_missing(self) -> bool:
        return self.working_file is not None and not self.working_file.exists()

    @property
    def working_noun(self) -> str:
        head = self.history.head
        would_be_folder = self.working_file is None and head is not None and head.is_folder
        return "working folder" if self.has_working_folder or would_be_folder else "working file"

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
    def selected_branch(self) -> str | None:
        """A branch that ends at To, the current one first and then local ones, unless To is the working file."""
        graph, version = self.history.graph, self.version
        if graph is None or version is None:
            return None
        branches = sorted(self.history.branches, key=lambda branch: (not branch.is_current, branch.is_remote))
        return next((branch.name for branch in branches if graph.heads.get(branch.name) == version), None)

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
    def unread_note(self) -> str:
        """What an answer about all of history must add while commits are unread."""
        unread, total = len(self.history.unread), len(self.history.stops)
        if not unread:
            return ""
        return f"This is not whole yet: {total - unread:,} of {total:,} commits have been read."

    @property
    def why_empty(self) -> str:
        """What a panel says while there is no view."""
        if self.view_error:
            return self.view_error
        if self.history_error and not self.is_loaded:
            return self.history_error
        if not self.is_loaded or self.stops:
            return "Reading…"
        if self.history.git_source:
            return "The history is being read from git."
        return "No version has been saved here yet.\nChoose Save version, or drop an ontology on this window."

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

    def select_entity(self, entity: Iri | None) -> None:
        if entity != self.entity:
            self.entity = entity
            self.entity_changed.emit()

    def set_filter(self, text: str) -> None:
        self.set_criteria(replace(self.criteria, text=text.strip()))

    def set_search(self, narrows: Narrows, text: str) -> None:
        if text.strip() != self.searches.get(narrows, ""):
            self.searches[narrows] = text.strip()
            self.search_changed.emit()

    def set_criteria(self, criteria: Criteria) -> None:
        if criteria != self.criteria:
            self.criteria = criteria
            self.filter_changed.emit()
