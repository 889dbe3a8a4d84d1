"""The verbs that follow entities through a model's history: history, blame and search."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import AmbiguousNameError, NotFoundError
from ..model.lookup import Lookup
from ..model.names import Names
from ..model.renderer import Renderer
from ..model.sort_order import reading_order
from ..model.terms import iri
from ..model.types import Iri
from ..progress import Progress, silent
from ..review.heat import branch_heat
from ..review.history_search import Sighting, find_sightings
from ..review.tracer import Touch, Tracer
from ..store.records import Model, Version
from ..store.versions import VersionGraph
from .source import Source, announce_gaps

__all__ = [
    "EntityHistory",
    "Origin",
    "Sighting",
    "Touch",
    "Tracer",
    "blame",
    "branch_heat",
    "entity_history",
    "entity_in_history",
    "history_tracer",
    "search_history",
]


class Origin(NamedTuple):
    """A statement as it reads, and the version that brought it."""

    line: str
    version: Version


class EntityHistory(NamedTuple):
    """The versions that touched an entity, newest first. `tracer.changes` tells what each of them did."""

    touches: list[Touch]
    tracer: Tracer


def history_tracer(source: Source, graph: VersionGraph) -> Tracer:
    """Returns a view that answers many questions about one history, and remembers the renames that it finds."""
    return Tracer(source.store, graph)


def entity_history(source: Source, model: Model, name: str, progress: Progress = silent) -> EntityHistory:
    """Finds the versions that touched an entity, through its renames. Any version may have had the name."""
    announce_gaps(source)
    graph = source.graph(model)
    tracer = Tracer(source.store, graph)
    touches = tracer.touches(entity_in_history(source, graph, name), progress)
    return EntityHistory(touches[::-1], tracer)


def blame(source: Source, version: Version, name: str) -> list[Origin]:
    """Returns each statement about an entity at a version, in reading order, with the version that brought it."""
    announce_gaps(source)
    snapshot = source.store.snapshot(version)
    names = Names(snapshot)
    entity = names.entity_called(name)
    tracer = Tracer(source.store, source.graph(source.model_of(version)))
    origins = dict(tracer.blame(entity, version))
    renderer = Renderer(names, snapshot.kinds)
    return [Origin(str(renderer.line(text, entity)), origins[text]) for text in sorted(origins, key=reading_order)]


def search_history(
    source: Source, graph: VersionGraph, text: str, progress: Progress = silent, *, language: str = "en"
) -> list[Sighting]:
    """Finds entities that ever had the words in a label, or the text in their identifier. What is gone comes first."""
    return find_sightings(source.store, graph, text, progress, language)


def entity_in_history(source: Source, graph: VersionGraph, name: str) -> Iri:
    """Returns the entity that has this name in the newest version that has one by it."""
    store = source.store
    exact = iri(name.strip("<>"))
    if store.whole_index(graph).numbers_about(exact):
        return exact
    for version in _versions_that_may_name(source, graph, name):
        try:
            return Names(store.snapshot(version)).entity_called(name)
        except AmbiguousNameError:
            raise
        except NotFoundError:
            continue
    # Nothing may ever have been said of it, if it is only an object.
    for version in _versions_that_use(source, graph, name):
        if used := Lookup(store.snapshot(version)).find(name):
            return used
    raise NotFoundError(f"no entity in any version is called {name!r}")


def _versions_that_use(source: Source, graph: VersionGraph, name: str) -> Iterator[Version]:
    """Yields the versions that spell the name in a statement that no newer version has."""
    store = source.store
    ending = re.split("[#/:]", name.strip("<>").rstrip("#/"))[-1]
    unseen = store.whole_index(graph).numbers_holding([[{f"{ending}>", f"{ending}/>", f"{ending}#>"}]])
    for version in reversed(graph.versions.values()):
        if unseen.intersect(store.numbers(version)):
            unseen -= store.numbers(version)
            yield version


def _versions_that_may_name(source: Source, graph: VersionGraph, name: str) -> list[Version]:
    if graph.head is None:
        return []
    local_name = name.rpartition(":")[2]
    sightings = search_history(source, graph, name) or search_history(source, graph, local_name)
    versions = [graph.head]
    versions += [sighting.last for sighting in sightings]
    versions += [sighting.first for sighting in sightings]
    return list(dict.fromkeys(versions))
