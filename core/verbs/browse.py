"""The verbs for paging through a model's history. They change nothing, and return views that are read-only."""

from __future__ import annotations

import weakref
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from pyroaring import BitMap

from ..git.import_history import git_source
from ..history import unsaved
from ..history.consistency import known_verdicts
from ..history.locks import locks_of
from ..history.reindex import problems_of
from ..history.saved_queries import saved_queries
from ..history.unsaved import Unsaved
from ..history.working_file import working_checksum
from ..hooks import load_hook
from ..imports.resolver import Import, ImportRecord
from ..imports.resolver import Source as ImportSource
from ..imports.stored import import_records, stored_imports
from ..memory import free_slowly
from ..model import facts
from ..model.label_facts import count_label_languages
from ..model.names import printable
from ..model.ontology import Ontology, StatementSet
from ..progress import Progress, silent, tracked
from ..reasoning.verdicts import Verdict
from ..review.notes import Notes, load_notes
from ..review.renames import Answers
from ..store.index import SUBJECT
from ..store.records import Model
from ..store.store import Store
from ..store.versions import VersionGraph
from ..syntax.archives import load
from ..syntax.excerpts import excerpt
from ..temporal.intervals import Axis
from .branches import branch_state, list_branches
from .browse_stops import stops_of, tracer_of, unread_among, with_read_commits
from .browse_views import WORKING, History, Stop, View
from .compare import Naming, compare, overrides_for
from .merge import merge_under_way
from .project import Project, project_of_version
from .sharing import remote_url
from .source import Source
from .states import OntologyState
from .undo import next_to_undo

__all__ = [
    "WORKING",
    "Axis",
    "History",
    "ImportRecord",
    "ImportSource",
    "Naming",
    "Notes",
    "Stop",
    "Unsaved",
    "Verdict",
    "View",
    "holds_newest",
    "is_still_current",
    "label_languages",
    "lines_around",
    "ontology_at",
    "read_ahead",
    "read_history",
    "read_unsaved",
    "read_view",
    "unread_among",
    "with_read_commits",
    "working_stop",
]

# A step that changes more statements than this is not read ahead.
_MOST_READ_AHEAD = 1000


def read_history(source: Source, model_iri: str | None) -> History:
    """Reads the history of the model with this IRI, or of the first model if there is no such one.

    No commit of a checkout is read for that.
    """
    store = source.store
    with store.database.reading():
        projects = source.projects()
        models = source.models()
        operation = next_to_undo(source)
        undoable = operation.description if operation else None
        if not models:
            return History(projects=projects, undoable=undoable, remote=remote_url(source))
        by_iri = {model.iri: model for model in models}
        graph = store.graph(by_iri.get(model_iri or "", models[0]))
        model = graph.model
        tags = store.tags(graph)
        unread = frozenset(store.unread(model))
        history = History(
            projects=projects,
            models=models,
            graph=graph,
            stops=stops_of(store, graph, tags, unread, {}),
            tags=tags,
            unread=unread,
            git_source=git_source(store, model),
            has_services=_has_services(store, model),
            undoable=undoable,
            undoable_number=round(operation.at.timestamp() * 1e6) if operation else 0,
            notes=load_notes(store, model),
            tracer=tracer_of(store, graph, unread),
            verdicts=known_verdicts(store, model),
            locks=locks_of(store, model),
            queries=saved_queries(store, model),
        )
    # In a checkout these ask git, which other threads need not wait for.
    return replace(
        history,
        remote=remote_url(source),
        pending=merge_under_way(source, model),
        branch_state=branch_state(source, model),
        branches=list_branches(source, model),
    )


def _has_services(store: Store, model: Model) -> bool:
    return store.has_rows("service_term") and load_hook("services.registry:has_services")(store, model)


def holds_newest(source: Source, graph: VersionGraph, file: Path) -> bool:
    """Tells whether a file is exactly the newest version, without parsing it."""
    return graph.head is not None and working_checksum(source.store, graph.model, file) == source.store.checksum(
        graph.head
    )


def is_still_current(source: Source, unsaved: Unsaved) -> bool:
    """Tells whether a file or a folder still holds what was read, without parsing it."""
    return unsaved.is_current(source.store)


def read_unsaved(
    source: Source, model: Model, file: Path, selection: str | None = None, progress: Progress = silent
) -> Unsaved:
    """Parses a file or a folder. This is the slow half of showing it as a stop, and `working_stop` is the other.

    `selection` is another choice of a folder's files than the newest version's.
    """
    return unsaved.read_unsaved(source.store, model, file, progress, selection)


def working_stop(source: Source, graph: VersionGraph, file: Unsaved) -> Stop:
    """Returns a file that has been read as the stop after the newest version."""
    snapshot = file.snapshot(source.store, graph.model)
    saved = BitMap()
    parents: tuple[str, ...] = ()
    saved_files: set[str] = set()
    if graph.head:
        saved_files = {module.checksum for module in source.store.modules(graph.head)}
        saved = source.store.numbers(graph.head)
        parents = (graph.head.id,)
    # A version may be dated in the future, and the working file still comes after it.
    dates = [version.valid_from for version in graph.versions.values()]
    return Stop(
        id=WORKING,
        name=_working_name(source, file),
        date=max([datetime.now(UTC), *dates]),
        parents=parents,
        added=snapshot.numbers.difference_cardinality(saved),
        removed=saved.difference_cardinality(snapshot.numbers),
        snapshot=snapshot,
        unsaved=file,
        new_faults=[each.fault for each in snapshot.modules if each.fault and each.checksum not in saved_files],
    )


def _working_name(source: Source, file: Unsaved) -> str:
    if source.is_checkout:
        return "Uncommitted changes"
    return "Working folder" if file.modules else "Working file"


def _fit_to_compare(source: Source, stop: Stop | None, other: Stop | None) -> Stop | None:
    """A version that was read after the working file may have numbered statements which that took for new."""
    if not (stop and stop.unsaved and other and other.version):
        return stop
    store = source.store
    snapshot = store.snapshot(other.version)
    late = stop.unsaved.numbered_since(snapshot)
    if not late:
        return stop
    return replace(stop, snapshot=stop.unsaved.snapshot(store, source.model_of(other.version), late))


def ontology_at(source: Source, stop: Stop | None) -> Ontology:
    """Returns the ontology at a stop with its labels and hierarchies in memory, so that asking for them is quick."""
    if stop is None:
        return StatementSet(set())
    snapshot = source.store.snapshot(stop.version) if stop.version else stop.snapshot
    assert snapshot
    for role in (SUBJECT, *facts.ROLES, facts.Hierarchy.INDIVIDUALS):
        snapshot.index.by_entity(role)
    for role in facts.Hierarchy:
        snapshot.index.by_value(role)
    return snapshot


def _with_imports(source: Source, state: OntologyState, stop: Stop | None) -> OntologyState:
    """Adds what a review asks about the imports, and about the versions between its sides."""
    if stop and stop.version:
        imports = partial(stored_imports, source.store, stop.version)
        return replace(state, imports=imports, source=source, model=source.model_of(stop.version), version=stop.version)
    if stop and stop.unsaved:
        records = [Import(record) for record in stop.unsaved.imports]
        return replace(state, imports=records.copy, pointers=stop.unsaved.pointers, shapes=stop.unsaved.imported_shapes)
    return state


def read_view(
    source: Source, old: Stop | None, new: Stop, naming: Naming, answers: Answers, progress: Progress = silent
) -> View:
    """Compares two stops. `answers` are the user's on which entities were renamed."""
    before = _with_imports(source, _state_at(source, old, new), old)
    after = _with_imports(source, _state_at(source, new, old), new)
    overrides = overrides_for(before if old else after, after, is_strict=False)
    progress("", None)
    review = compare(
        before, after, naming=naming, notes=Notes(dict(answers)), overrides=overrides, progress=progress
    ).review
    review.comparison.group(progress)
    # Freeing a large review at one go would hold up every other thread.
    weakref.finalize(review, free_slowly, *review.bulk).atexit = False
    if new.unsaved:
        return View(old, new, review, new.unsaved.problems, new.unsaved.imports)
    assert new.version
    store = source.store
    return View(old, new, review, problems_of(store, new.version), import_records(store, new.version))


def _state_at(source: Source, stop: Stop | None, other: Stop | None) -> OntologyState:
    ontology = ontology_at(source, _fit_to_compare(source, stop, other))
    if stop is None:
        return OntologyState("nothing", ontology)
    if stop.unsaved:
        return OntologyState(stop.name, ontology, project=Project(path=stop.unsaved.path))
    assert stop.version
    return OntologyState(stop.name, ontology, project=project_of_version(source, stop.version))


def read_ahead(source: Source, history: History, shown: Stop, progress: Progress = silent) -> None:
    """Brings the statements of the steps before and after a stop into memory, so that the next step is quick."""
    store = source.store
    for stop in history.stops.values():
        is_neighbour = shown.id in stop.parents or stop.id in shown.parents
        if not (is_neighbour and stop.parents and stop.is_counted) or stop.added + stop.removed > _MOST_READ_AHEAD:
            continue
        parent = history.stops[stop.parents[0]].version
        assert parent
        assert stop.version
        index = store.index_of(parent)
        changed = store.numbers(stop.version) ^ store.numbers(parent)
        # One at a time, so that a read that someone is waiting for gets the database in between.
        for number in tracked(list(changed), progress, "", every=20):
            index.texts([number])


def label_languages(view: View) -> list[str]:
    """Returns the language tags of the labels at both stops, the commonest first."""
    compared = view.review.raw
    tags = count_label_languages(compared.old) + count_label_languages(compared.new)
    return [tag for tag, _count in tags.most_common()]


def lines_around(source: Source, stop: Stop, line: int, path: str = "") -> str:
    """Returns a line of a stop's document with its neighbours, numbered and fit to be shown. `path` names a module."""
    if stop.unsaved:
        document = load(stop.unsaved.path / path)
    else:
        assert stop.version
        content = source.store.content(stop.version)
        document = content if isinstance(content, bytes) else content.data(path)
    return printable(excerpt(document, line))
