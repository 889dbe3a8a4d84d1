"""Questions about a whole history: where a term went, and which branches change most."""

from __future__ import annotations

from typing import NamedTuple

from pyroaring import BitMap

from ..errors import AmbiguousNameError, NotFoundError
from ..model import facts as f
from ..model.facts import Hierarchy
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.terms import iri, literal_parts
from ..progress import Progress, silent, tracked
from ..store.index import SUBJECT
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph


class Sighting(NamedTuple):
    entity: str
    # The label that matched, which it may no longer have, or else its last one.
    label: str
    first: Version
    last: Version
    is_gone: bool

    @property
    def lifespan(self) -> str:
        return f"gone; from {self.first.name} to {self.last.name}" if self.is_gone else f"since {self.first.name}"


def entity_in_history(store: Store, graph: VersionGraph, name: str) -> str:
    """The entity that has this name in the newest version that has one by it."""
    if store.index(graph.model._key).numbers_about(exact := iri(name.strip("<>"))):
        return exact
    local = name.rpartition(":")[2]
    sightings = search_history(store, graph, name) or search_history(store, graph, local)
    for version in dict.fromkeys([graph.head, *(each.last for each in sightings), *(each.first for each in sightings)]):
        try:
            if version:
                return Names(store.snapshot(version)).entity_called(name)
        except AmbiguousNameError:
            raise
        except NotFoundError:
            continue
    raise NotFoundError(f"no entity in any version is called {name!r}")


def search_history(
    store: Store, graph: VersionGraph, text: str, most: int = 200, progress: Progress = silent
) -> list[Sighting]:
    """Entities that ever had all the words in a label, or the text in their identifier. What is gone comes first."""
    wanted = text.casefold().strip()
    if graph.head is None or not wanted:
        return []
    head, index = store.snapshot(graph.head), store.index(graph.model._key)
    names, labels, words = Names(head), index.by_entity(f.LABEL), wanted.split()
    matches = []
    for entity in tracked(list(index.by_entity(SUBJECT)), progress, "Searching"):
        known = [one_line(literal_parts(value[1:]).text) for _, value in labels.get(entity, ())]
        matching = [label for label in known if all(word in label.casefold() for word in words)]
        if matching or names.is_identified_by(entity, wanted):
            label = (matching or known or [names(entity)])[-1]
            matches.append((head.describes(entity), label.casefold() != wanted, len(label), label, entity))
    found = []
    for is_there, _, _, label, entity in sorted(matches):
        about = index.numbers_about(entity)
        if holding := [version for version in graph.versions.values() if store.numbers(version).intersect(about)]:
            found.append(Sighting(entity, label, holding[0], graph.head if is_there else holding[-1], not is_there))
        if len(found) >= most:
            break
    return found


def branch_heat(
    touching: dict[str, BitMap], ontology: Ontology, hierarchy: Hierarchy, progress: Progress = silent
) -> dict[str, int]:
    """For each entity, how many versions changed it or anything below it."""
    heat = {entity: versions for entity, versions in touching.items() if ontology.is_member(hierarchy, entity)}
    frontier = set(heat)
    while frontier:
        progress("Counting changes", None)
        grown = set()
        for entity in frontier:
            for parent in ontology.parents(hierarchy, entity):
                known = heat.get(parent) or BitMap()
                if not heat[entity].issubset(known):
                    heat[parent] = known | heat[entity]
                    grown.add(parent)
        frontier = grown
    return {entity: len(versions) for entity, versions in heat.items()}
