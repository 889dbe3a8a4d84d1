"""Searches a whole history for entities, by any label or identifier that they ever had."""

from __future__ import annotations

from typing import NamedTuple

from pyroaring import BitMap

from ..model import facts
from ..model.label_facts import label_text
from ..model.names import Names, one_line
from ..model.terms import iri_value
from ..model.types import Iri
from ..progress import Progress, silent, tracked
from ..store.index import SUBJECT
from ..store.records import Version
from ..store.snapshot import Snapshot
from ..store.store import Store
from ..store.versions import VersionGraph
from .tracer import Tracer

_MOST_FOUND = 200
# Following an entity through its renames and files is slow, so it is done only for the few that are named in full.
_MOST_TRACED = 3


class Sighting(NamedTuple):
    """An entity that a search found, with the first and the last version that had it."""

    entity: Iri
    # The label that matched, which it may no longer have, or else its last one.
    label: str
    first: Version
    last: Version
    is_gone: bool

    @property
    def lifespan(self) -> str:
        if self.is_gone:
            return f"gone; from {self.first.name} to {self.last.name}"
        return f"since {self.first.name}"


class _Match(NamedTuple):
    """The fields are in the order by which matches are ranked."""

    is_present: bool
    is_inexact: bool
    length: int
    label: str
    entity: Iri


def find_sightings(
    store: Store, graph: VersionGraph, text: str, progress: Progress = silent, language: str = "en"
) -> list[Sighting]:
    """Finds entities that ever had the words in a label, or the text in their identifier. What is gone comes first."""
    wanted = text.casefold().strip()
    if graph.head is None or not wanted:
        return []
    store.whole_index(graph, progress)
    head = store.snapshot(graph.head)
    sightings = []
    for match in sorted(_matches(head, wanted, language, progress)):
        about = head.index.numbers_about(match.entity)
        holding = [version for version in graph.versions.values() if store.numbers(version).intersect(about)]
        if not holding:
            continue
        last = graph.head if match.is_present else holding[-1]
        sightings.append(Sighting(match.entity, match.label, holding[0], last, is_gone=not match.is_present))
        if len(sightings) == _MOST_FOUND:
            break
    return sightings


def terms_changed(
    store: Store, graph: VersionGraph, tracer: Tracer, text: str, progress: Progress = silent, language: str = "en"
) -> dict[str, list[str]]:
    """Returns, by a version's id, the names of the entities that it changed of those that the text finds.

    Only the versions that the tracer knows are looked at. A merge counts for what it took from none of its parents.
    """
    known = tracer.graph.versions
    if not known:
        return {}
    index = store.whole_index(tracer.graph, progress)
    newest = store.snapshot(tracer.graph.head or next(reversed(known.values())))
    wanted = text.casefold().strip()
    matches = sorted(_matches(newest, wanted, language, progress), key=lambda match: match[1:])
    # By the number of each statement, the places in `matches` of the entities that it is about.
    ranks: dict[int, list[int]] = {}
    for rank, match in enumerate(tracked(matches, progress, "Searching")):
        for number in index.numbers_about(match.entity):
            ranks.setdefault(number, []).append(rank)
    about = BitMap(ranks)

    changed: dict[str, set[int]] = {}
    for version in tracked(list(known.values()), progress, "Searching", 20):
        if version.parents != graph.versions[version.id].parents:
            continue
        own = store.numbers(version) & about
        differences = [own ^ (store.numbers(known[parent]) & about) for parent in version.parents]
        for number in BitMap.intersection(*differences) if differences else own:
            changed.setdefault(version.id, set()).update(ranks[number])

    names = Names(newest)
    named = [rank for rank, match in enumerate(matches) if _is_named_in_full(match, wanted, names)]
    for rank in named[:_MOST_TRACED]:
        for touch in tracer.touches(matches[rank].entity, progress):
            changed.setdefault(touch.version.id, set()).add(rank)
    return {id_: [matches[rank].label for rank in sorted(found)] for id_, found in changed.items()}


def _is_named_in_full(match: _Match, wanted: str, names: Names) -> bool:
    if not match.is_inexact:
        return True
    iri = match.entity.casefold()
    return wanted in (iri, iri_value(match.entity).casefold(), names.prefixed(match.entity).casefold())


def _matches(head: Snapshot, wanted: str, language: str, progress: Progress) -> list[_Match]:
    """Looks through the model's whole index, which holds the statements of every version."""
    names = Names(head, language=language)
    label_facts = head.index.by_entity(facts.LABEL)
    words = wanted.split()
    matches = []
    for entity in tracked(list(head.index.by_entity(SUBJECT)), progress, "Searching"):
        labels = [one_line(label_text(value)) for _, value in label_facts.get(entity, ())]
        matching = [label for label in labels if _has_words(label, words)]
        if matching or names.is_identified_by(entity, wanted):
            label = _label_to_show(names, entity, labels, matching)
            is_inexact = wanted not in map(str.casefold, matching)
            matches.append(_Match(head.describes(entity), is_inexact, len(label), label, entity))
    return matches


def _label_to_show(names: Names, entity: Iri, labels: list[str], matching: list[str]) -> str:
    """Prefers the name that the entity has in the chosen language, unless only another of its labels matched."""
    name = names(entity)
    if name in matching or (not matching and names.label(entity)):
        return name
    return (matching or labels or [name])[-1]


def _has_words(label: str, words: list[str]) -> bool:
    folded = label.casefold()
    return all(word in folded for word in words)
