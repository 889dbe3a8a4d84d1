"""Whole-ontology questions for a class tree: its members, its roots, and a search."""

from ..progress import Progress, silent, tracked
from . import facts as f
from . import vocabulary as v
from .facts import Hierarchy
from .names import Names
from .ontology import Ontology


def members(ontology: Ontology, hierarchy: Hierarchy) -> set[str]:
    found = {entity for kind in f.HIERARCHY_KINDS[hierarchy] for entity in ontology.holders(f.KIND, kind)}
    found.update(entity for edge in ontology.facts(hierarchy) for entity in edge)
    return found - {v.THING}


def roots(ontology: Ontology, hierarchy: Hierarchy) -> set[str]:
    """Members without a parent, and one member of each cycle that hangs from nothing."""
    below: dict[str, list[str]] = {}
    for child, parent in ontology.facts(hierarchy):
        if parent not in (child, v.THING):
            below.setdefault(parent, []).append(child)
    unreached = {child for children in below.values() for child in children}
    declared = {entity for kind in f.HIERARCHY_KINDS[hierarchy] for entity in ontology.holders(f.KIND, kind)}
    found = (declared | below.keys() | set(ontology.holders(hierarchy, v.THING))) - unreached - {v.THING}
    frontier = found
    while unreached:
        frontier = {child for parent in frontier for child in below.get(parent, ())} & unreached
        if not frontier:
            frontier = {min(unreached, key=lambda entity: (entity not in below, entity))}
            found |= frontier
        unreached -= frontier
    return found


def by_name(entities: set[str] | list[str], names: Names) -> list[str]:
    return sorted(entities, key=lambda entity: (names(entity).casefold(), entity))


def search(entities: set[str], names: Names, text: str, progress: Progress = silent) -> list[str]:
    """Entities whose name or identifier holds every word: exact matches first, then the shortest."""
    wanted = text.casefold().strip()
    words, found = wanted.split(), []
    for entity in tracked(list(entities), progress, "Searching"):
        name = names(entity).casefold()
        if all(word in name for word in words) or names.is_identified_by(entity, wanted):
            found.append((name != wanted, not name.startswith(wanted), len(name), name, entity))
    return [entry[-1] for entry in sorted(found)]
