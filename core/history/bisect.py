"""Finds the version that broke an ontology, with few checks."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..errors import NotFoundError, UndecidedError
from ..model import vocabulary as v
from ..model.names import Names
from ..review.tracer import Tracer
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph
from .consistency import Checker

# None for a version that cannot be judged.
IsBad = Callable[[Version], bool | None]


class Breaking(NamedTuple):
    version: Version
    # The nearest version before it that is known not to have the fault.
    sound: Version | None
    # Versions between the two that could not be judged, any of which may be the cause instead.
    undecided: list[Version]
    # The class under the IRI that it has there, or `owl:Thing`.
    fault: str = v.THING


def _along(line: list[Version], is_bad: IsBad) -> Breaking:
    """The last of the line is bad. Steps that double go back to a sound one, so the latest break is found."""
    good, bad, step = -1, len(line) - 1, 1
    skipped: set[int] = set()
    while open_ := [position for position in range(good + 1, bad) if position not in skipped]:
        position = open_[max(len(open_) - step, 0)] if good < 0 else open_[len(open_) // 2]
        answer, step = is_bad(line[position]), step * 2
        if answer is None:
            skipped.add(position)
        elif answer:
            bad = position
        else:
            good = position
    return Breaking(line[bad], line[good] if good >= 0 else None, line[good + 1 : bad])


def first_bad(graph: VersionGraph, start: Version, is_bad: IsBad) -> Breaking:
    """Where a merge only brought the fault in, the search goes on along the branch that it came from."""
    while True:
        found = _along(graph.line(start), is_bad)
        merged = (graph.versions[id_] for id_ in found.version.parents[1:])
        if found.undecided or (other := next((parent for parent in merged if is_bad(parent)), None)) is None:
            return found
        start = other


def find_breaking(store: Store, checker: Checker, version: Version, entity: str | None = None) -> Breaking:
    """Without an entity, it follows the version's inconsistency or else its first unsatisfiable class."""
    verdict = checker.of_version(version)
    if verdict.is_unfinished:
        raise UndecidedError(f"{version.name} is {verdict}")
    if entity and entity not in verdict.faults:
        raise NotFoundError(f"{Names(store.snapshot(version))(entity)} is not unsatisfiable in {version.name}")
    if not verdict.faults:
        raise NotFoundError(f"no fault was found in {version.name}; it is {verdict}")
    graph, fault = store.graph(store.model_of(version)), entity or verdict.faults[0]
    iris = [fault] if fault == v.THING else [fault, *(touch.entity for touch in Tracer(store, graph).touches(fault))]

    def is_bad(each: Version) -> bool | None:
        found = checker.of_version(each)
        return None if found.is_unfinished else any(map(found.has, iris))

    breaking = first_bad(graph, version, is_bad)
    faults = checker.of_version(breaking.version).faults
    return breaking._replace(fault=next((iri for iri in iris if iri in faults), v.THING))
