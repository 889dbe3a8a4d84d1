"""What the window knows of a repository, as values that are read off the painting thread."""

from __future__ import annotations

import time
import weakref
from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple

from pyroaring import BitMap

from ontotrail.core.diff.structural import Comparison
from ontotrail.core.git.import_history import GitSource, git_source
from ontotrail.core.git.sync import remote_url
from ontotrail.core.history.consistency import known_verdicts
from ontotrail.core.history.dates import day_text
from ontotrail.core.history.locks import locks_of
from ontotrail.core.history.merge import Pending, pending_merge
from ontotrail.core.history.reindex import problems_of
from ontotrail.core.history.saved_queries import SavedQuery, saved_queries
from ontotrail.core.history.unsaved import Unsaved
from ontotrail.core.imports.resolver import ImportRecord
from ontotrail.core.imports.stored import import_records
from ontotrail.core.memory import free_slowly
from ontotrail.core.model import facts
from ontotrail.core.model.names import Names, NameStyle
from ontotrail.core.model.ontology import Ontology, StatementSet
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.reasoning.verdicts import Verdict
from ontotrail.core.review.notes import Notes, load_notes
from ontotrail.core.review.renames import Answers
from ontotrail.core.review.review import Review
from ontotrail.core.review.tracer import Tracer
from ontotrail.core.services.registry import has_services
from ontotrail.core.store.index import SUBJECT
from ontotrail.core.store.records import Model, Project, Version
from ontotrail.core.store.snapshot import Snapshot
from ontotrail.core.store.store import Store
from ontotrail.core.store.versions import VersionGraph
from ontotrail.core.syntax.reading import Problem
from ontotrail.core.temporal.lifeline import Axis
from ontotrail.core.towl.links import Link, links

WORKING = "working"
_SHOWN_SECONDS, _MOST_READ_AHEAD = 0.06, 1000


@dataclass(frozen=True)
class Stop:
    """A place on the timeline: a version, or the working file."""

    id: str
    name: str
    date: datetime
    parents: tuple[str, ...]
    added: int
    removed: int
    version: Version | None = None
    snapshot: Snapshot | None = field(default=None, compare=False)
    unsaved: Unsaved | None = field(default=None, compare=False)
    is_unreadable: bool = False

    def time(self, axis: Axis) -> datetime:
        return axis.of(self.version) if self.version else max(self.date, datetime.now(UTC))

    @property
    def title(self) -> str:
        return f"{self.name}  ·  {day_text(self.date)}" if self.version else self.name


@dataclass(frozen=True)
class History:
    projects: list[Project] = field(default_factory=list)
    models: list[Model] = field(default_factory=list)
    graph: VersionGraph | None = None
    stops: dict[str, Stop] = field(default_factory=dict)
    undoable: str | None = field(default=None, compare=False)
    notes: Notes = field(default_factory=Notes, compare=False)
    tracer: Tracer | None = field(default=None, compare=False)
    remote: str | None = None
    git_source: GitSource | None = None
    pending: Pending | None = field(default=None, compare=False)
    verdicts: dict[str, Verdict] = field(default_factory=dict, compare=False)
    locks: dict[str, str] = field(default_factory=dict, compare=False)
    queries: dict[str, SavedQuery] = field(default_factory=dict, compare=False)
    links: list[Link] = field(default_factory=list, compare=False)
    has_services: bool = False

    def touching(self, progress: Progress) -> dict[str, BitMap]:
        return self.tracer.versions_touching(progress) if self.tracer else {}


class Naming(NamedTuple):
    style: NameStyle = NameStyle.LABEL
    language: str = "en"
    prefers_old: bool = False


@dataclass(frozen=True)
class View:
    """The two stops that every panel is showing."""

    old: Stop | None
    new: Stop
    review: Review
    # Of the newer stop.
    problems: list[Problem]
    imports: list[ImportRecord]

    @property
    def comparison(self) -> Comparison:
        """With the renames made on its old side."""
        return self.review.comparison

    @property
    def names(self) -> Names:
        return self.review.names

    @property
    def titles(self) -> tuple[str, str]:
        return self.old.title if self.old else "Nothing", self.new.title


def load_history(store: Store, model_iri: str | None) -> History:
    with store.database.reading():
        projects, models = store.catalogue.projects(), store.catalogue.models()
        operation = store.operations.last_undoable()
        undoable = operation.description if operation else None
        if not models:
            return History(projects, undoable=undoable, remote=remote_url(store))
        graph = store.graph(next((model for model in models if model.iri == model_iri), models[0]))
        sizes, notes, tracer = store.sizes(graph), load_notes(store, graph.model._key), Tracer(store, graph)
        unreadable = store.unreadable(graph.model._key)
        sources = remote_url(store), git_source(store, graph.model), pending_merge(store, graph.model)
        key = graph.model._key
        kept = known_verdicts(store, key), locks_of(store, key), saved_queries(store, key)
    stops = {
        id_: Stop(id_, v.name, v.valid_from, v.parents, *sizes[id_], v, is_unreadable=id_ in unreadable)
        for id_, v in graph.versions.items()
    }
    return History(
        projects, models, graph, stops, undoable, notes, tracer, *sources, *kept, links(store), has_services(store, key)
    )


def working_stop(store: Store, graph: VersionGraph, unsaved: Unsaved) -> Stop:
    snapshot, head = unsaved.snapshot(store, graph.model), graph.head
    saved = store.numbers(head) if head else snapshot.numbers - snapshot.numbers
    sizes = len(snapshot.numbers - saved), len(saved - snapshot.numbers)
    latest = max([datetime.now(UTC), *(version.valid_from for version in graph.versions.values())])
    return Stop(WORKING, "Working file", latest, (head.id,) if head else (), *sizes, snapshot=snapshot, unsaved=unsaved)


def ontology_at(store: Store, stop: Stop | None) -> Ontology:
    if stop is None:
        return StatementSet(set())
    snapshot = store.snapshot(stop.version) if stop.version else stop.snapshot
    assert snapshot
    # Painting asks for labels and children, and must find them loaded.
    for role in (SUBJECT, *facts.ROLES, facts.Hierarchy.INDIVIDUALS):
        snapshot.index.by_entity(role)
    for role in facts.Hierarchy:
        snapshot.index.by_value(role)
    return snapshot


def load_view(store: Store, old: Stop | None, new: Stop, naming: Naming, answers: Answers, progress: Progress) -> View:
    before, after = ontology_at(store, old), ontology_at(store, new)
    progress("", None)
    names = Names(
        *((before, after) if naming.prefers_old else (after, before)), style=naming.style, language=naming.language
    )
    review = Review(Comparison(before, after), names, answers, progress)
    review.comparison.group(progress)
    weakref.finalize(review, free_slowly, *review.bulk).atexit = False
    if new.unsaved:
        return View(old, new, review, new.unsaved.problems, new.unsaved.imports)
    assert new.version
    return View(old, new, review, problems_of(store, new.version), import_records(store, new.version))


def read_ahead(store: Store, stops: dict[str, Stop], view: View, progress: Progress) -> None:
    """Has the statements of the steps before and after this one in memory, once this one has been shown."""
    time.sleep(_SHOWN_SECONDS)
    for stop in [each for each in stops.values() if view.new.id in each.parents or each.id in view.new.parents]:
        parent = stops[stop.parents[0]].version if stop.parents else None
        if stop.version and parent and stop.added + stop.removed <= _MOST_READ_AHEAD:
            index, changed = store.index_of(parent), store.numbers(stop.version) ^ store.numbers(parent)
            for number in tracked(list(changed), progress, "", 20):
                index.texts([number])


def label_languages(view: View) -> list[str]:
    """The commonest first."""
    labels = (value for side in (view.review.raw.old, view.review.raw.new) for _, value in side.facts(facts.LABEL))
    tags = Counter(value.rpartition('"@')[2] for value in labels if value[-1] not in '">')
    return [tag for tag, _ in tags.most_common()]
