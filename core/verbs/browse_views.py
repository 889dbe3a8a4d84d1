"""The read-only views that the verbs of `browse.py` return."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime

from pyroaring import BitMap

from ..diff.structural import Comparison
from ..errors import ReadError
from ..git.import_history import GitSource
from ..history.branch_state import Branch, BranchState
from ..history.dates import day_text
from ..history.merge import Pending
from ..history.saved_queries import SavedQuery
from ..history.unsaved import Unsaved
from ..imports.resolver import ImportRecord
from ..imports.resolver import Source as ImportSource
from ..model.names import Names, one_line
from ..model.types import Iri
from ..progress import Progress
from ..reasoning.verdicts import Verdict
from ..review.notes import Notes
from ..review.review import Review
from ..review.tracer import Tracer
from ..store.records import Model, Project, Version
from ..store.snapshot import Snapshot
from ..store.versions import VersionGraph
from ..syntax.reading import Problem
from ..temporal.intervals import Axis

# The id of the stop that stands for the working file.
WORKING = "working"


@dataclass(frozen=True)
class Stop:
    """A place on the timeline: a version, or the working file."""

    id: str
    name: str
    date: datetime
    parents: tuple[str, ...]
    # How many statements it added and removed, against its first parent.
    added: int
    removed: int
    version: Version | None = None
    is_unreadable: bool = False
    # False in a checkout until it and its first parent have been read. Its sizes are 0 meanwhile.
    is_counted: bool = True
    # Its label and, in git, its other tags.
    tags: Sequence[str] = ()
    # The working file has these two in place of a version.
    snapshot: Snapshot | None = field(default=None, compare=False)
    unsaved: Unsaved | None = field(default=None, compare=False)
    # Why each module that was edited since the newest version cannot be read.
    new_faults: Sequence[ReadError] = field(default=(), compare=False)

    def time(self, axis: Axis) -> datetime:
        if self.version:
            return axis.of(self.version)
        return max(self.date, datetime.now(UTC))

    @property
    def caption(self) -> str:
        """What to call it in a sentence."""
        return self.version.caption if self.version else self.name

    @property
    def headline(self) -> str:
        """The first line of the message, or the next best thing."""
        if self.version is None:
            return self.name
        return self.version.subject or self.version.label or one_line(self.version.file_name) or self.name

    @property
    def title(self) -> str:
        if self.version:
            return f"{self.caption}  ·  {day_text(self.date)}"
        return self.name

    @property
    def long_title(self) -> str:
        """Tells it from every other stop, in a list."""
        if self.version is None:
            return self.name
        parts = [", ".join(self.tags), self.version.subject, day_text(self.date)]
        if not self.tags:
            parts.append(self.name)
        return "  ·  ".join(filter(None, dict.fromkeys(parts)))


@dataclass(frozen=True)
class History:
    """A repository and one of its models, as they were at one moment.

    Two are equal if they show the same versions, so that a new note or verdict does not have all compared again.
    """

    projects: list[Project] = field(default_factory=list)
    models: list[Model] = field(default_factory=list)
    graph: VersionGraph | None = None
    stops: dict[str, Stop] = field(default_factory=dict, compare=False)
    tags: dict[str, list[str]] = field(default_factory=dict)
    # The ids of a checkout's commits whose statements are not known yet. The tracer leaves them out.
    unread: frozenset[str] = field(default=frozenset(), compare=False)
    remote: str | None = None
    branch_state: BranchState | None = field(default=None, compare=False)
    # In a checkout, these include the branches of its remotes, and those that hold no ontology.
    branches: list[Branch] = field(default_factory=list, compare=False)
    git_source: GitSource | None = None
    has_services: bool = False
    # The description of the operation that Undo would take back.
    undoable: str | None = field(default=None, compare=False)
    # When that was done, in microseconds since 1970.
    undoable_number: int = field(default=0, compare=False)
    notes: Notes = field(default_factory=Notes, compare=False)
    tracer: Tracer | None = field(default=None, compare=False)
    pending: Pending | None = field(default=None, compare=False)
    verdicts: dict[str, Verdict] = field(default_factory=dict, compare=False)
    locks: dict[Iri, str] = field(default_factory=dict, compare=False)
    queries: dict[str, SavedQuery] = field(default_factory=dict, compare=False)

    @property
    def head(self) -> Version | None:
        """The newest version on the current branch."""
        return self.graph.head if self.graph else None

    def touching(self, progress: Progress) -> dict[Iri, BitMap]:
        """Returns, for each entity, the positions of the versions that changed it."""
        if self.tracer is None:
            return {}
        return self.tracer.versions_touching(progress)


@dataclass(frozen=True)
class View:
    """Two stops and what changed between them."""

    old: Stop | None
    new: Stop
    review: Review
    # Of the newer stop.
    problems: list[Problem]
    imports: list[ImportRecord]

    @property
    def comparison(self) -> Comparison:
        """The comparison with the renames made on its old side."""
        return self.review.comparison

    @property
    def names(self) -> Names:
        return self.review.names

    @property
    def titles(self) -> tuple[str, str]:
        return self.old.title if self.old else "Nothing", self.new.title

    @property
    def missing_imports(self) -> list[ImportRecord]:
        return [record for record in self.imports if record.source is ImportSource.MISSING]
