"""Whole-ontology questions for a class tree: its members, its roots, and a search."""

from collections.abc import Iterable
from itertools import chain

from ..progress import Progress, silent, tracked
from . import vocabulary as v
from .facts import HIERARCHY_KINDS, KIND, Hierarchy
from .names import Names
from .ontology import Ontology
from .types import Iri


def members(ontology: Ontology, hierarchy: Hierarchy) -> set[Iri]:
    """Returns the entities that are declared to belong to a hierarchy, or have a parent or child in it."""
    entities = _declared(ontology, hierarchy)
    entities.update(chain.from_iterable(ontology.links(hierarchy)))
    entities.discard(v.THING)
    return entities


def _declared(ontology: Ontology, hierarchy: Hierarchy) -> set[Iri]:
    entities: set[Iri] = set()
    for kind in HIERARCHY_KINDS[hierarchy]:
        entities.update(ontology.holders(KIND, kind))
    return entities


def roots(ontology: Ontology, hierarchy: Hierarchy) -> set[Iri]:
    """Returns the members without a parent, and one member of each cycle that hangs from nothing."""
    children: dict[Iri, list[Iri]] = {}
    for child, parent in ontology.links(hierarchy):
        if parent not in (child, v.THING):
            children.setdefault(parent, []).append(child)
    unreached = set(chain.from_iterable(children.values()))
    candidates = _declared(ontology, hierarchy).union(children, ontology.holders(hierarchy, v.THING))
    return _with_cycles(candidates - unreached - {v.THING}, unreached, children)


def roots_among(entities: set[Iri], ontology: Ontology, hierarchy: Hierarchy) -> set[Iri]:
    """Does as `roots` for the part of a hierarchy that these entities make up."""
    children: dict[Iri, list[Iri]] = {}
    for child, parent in ontology.links(hierarchy):
        if child != parent and child in entities and parent in entities:
            children.setdefault(parent, []).append(child)
    unreached = set(chain.from_iterable(children.values()))
    return _with_cycles(entities - unreached, unreached, children)


def _with_cycles(found: set[Iri], unreached: set[Iri], children: dict[Iri, list[Iri]]) -> set[Iri]:
    """Whatever cannot be reached from the roots so far lies in a cycle, or below one."""
    frontier = found
    while unreached:
        below: set[Iri] = set()
        for parent in frontier & children.keys():
            below.update(children[parent])
        frontier = below & unreached
        if not frontier:
            frontier = {min(unreached, key=lambda entity: (entity not in children, entity))}
            found |= frontier
        unreached -= frontier
    return found


def branch(ontology: Ontology, hierarchy: Hierarchy, root: Iri) -> set[Iri]:
    """Returns an entity and everything below it."""
    found = {root}
    waiting = [root]
    while waiting:
        children = ontology.children(hierarchy, waiting.pop()) - found
        found |= children
        waiting += children
    return found


def by_name(entities: Iterable[Iri], names: Names) -> list[Iri]:
    return sorted(entities, key=lambda entity: (names(entity).casefold(), entity))


def search(entities: set[Iri], names: Names, text: str, progress: Progress = silent) -> list[Iri]:
    """Returns the entities whose name or identifier holds every word: exact matches first, then the shortest."""
    wanted = text.casefold().strip()
    words = wanted.split()
    ranks = {}
    for entity in tracked(list(entities), progress, "Searching"):
        name = names(entity).casefold()
        if all(word in name for word in words) or names.is_identified_by(entity, wanted):
            ranks[entity] = (name != wanted, not name.startswith(wanted), len(name), name, entity)
    return sorted(ranks, key=ranks.__getitem__)
