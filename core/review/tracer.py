"""An entity through time: the versions that touched it, and the one that brought each of its statements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pyroaring import BitMap

from ..diff.structural import Comparison
from ..model.facts import subjects
from ..model.names import Names
from ..model.ontology import StatementSet
from ..model.substitution import substituted
from ..progress import Progress, silent
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph
from .changes import Change
from .notes import rename_answers
from .renames import Renaming, find_renames
from .review import Review


class Touch(NamedTuple):
    version: Version
    # Its IRI in that version, and in the version before.
    entity: str
    former: str


class Tracer:
    def __init__(self, store: Store, graph: VersionGraph) -> None:
        self._store, self.graph = store, graph
        self._index = store.index(graph.model._key)
        self._answers = rename_answers(store, graph.model._key)
        self._touching: dict[str, BitMap] | None = None
        self._about = cache(self._index.numbers_about)
        # Renames are looked for only in the steps where the entity appears or vanishes.
        self._renaming = cache(self._find_renaming)

    def _find_renaming(self, parent: Version, version: Version) -> Renaming:
        old, new = self._store.snapshot(parent), self._store.snapshot(version)
        is_possible = not (old.numbers.issubset(new.numbers) or new.numbers.issubset(old.numbers))
        return find_renames(Comparison(old, new, None if is_possible else ([], [])), self._answers)

    def _has(self, version: Version, entity: str) -> bool:
        return self._store.numbers(version).intersect(self._about(entity))

    def _parents(self, version: Version) -> list[Version]:
        return [self.graph.versions[id_] for id_ in version.parents]

    def _iris(self, entity: str, progress: Progress) -> set[str]:
        """Every IRI that the entity has had or will have."""
        iris, waiting = {entity}, [entity]
        for iri in waiting:
            for version in self.graph.versions.values():
                parents, is_there = self._parents(version), self._has(version, iri)
                if parents and all(self._has(parent, iri) != is_there for parent in parents):
                    progress("Following renames", None)
                    renaming = self._renaming(parents[0], version)
                    other = renaming.backward(iri) if is_there else renaming.forward(iri)
                    waiting += {other} - iris
                    iris.add(other)
        return iris

    def touches(self, entity: str, progress: Progress = silent) -> list[Touch]:
        """Oldest first. A merge counts only if it made the entity differ from each of its parents."""
        iris = sorted(self._iris(entity, progress), key=lambda iri: iri != entity)
        about = self._about(iris[0]).union(*map(self._about, iris))
        states = {id_: self._store.numbers(version) & about for id_, version in self.graph.versions.items()}

        def iri_at(version: Version | None) -> str | None:
            return next((iri for iri in iris if version and self._has(version, iri)), None)

        return [
            Touch(version, iri_at(version) or former, former)
            for id_, version in self.graph.versions.items()
            if (states[id_] or version.parents) and all(states[id_] != states[parent] for parent in version.parents)
            for former in [iri_at(self.graph.parent(version)) or iri_at(version) or entity]
        ]

    def versions_touching(self, progress: Progress = silent) -> dict[str, BitMap]:
        """For each entity, the positions of the versions that changed it. A first version and merges do not count."""
        if self._touching is None:
            touching: dict[str, BitMap] = defaultdict(BitMap)
            for position, version in enumerate(self.graph.versions.values()):
                progress("Counting changes", position / len(self.graph.versions))
                if len(version.parents) == 1:
                    changed = self._store.numbers(version) ^ self._store.numbers(self._parents(version)[0])
                    for entity in {entity for text in self._index.texts(changed) for entity in subjects(text)}:
                        touching[entity].add(position)
            self._touching = dict(touching)
        return self._touching

    def changes(self, touch: Touch) -> list[Change]:
        """What a version did to the entity, worked out from its own statements alone."""
        parent, new = self.graph.parent(touch.version), self._store.snapshot(touch.version)
        old = self._store.snapshot(parent) if parent else StatementSet(set())
        names = Names(new, old)
        if parent and touch.former != touch.entity:
            review = Review(Comparison(old, new), names, self._answers)
            cause = review.renaming.cause(touch.former)
            moved = review.changes(cause.new)[:1] if cause and cause.is_namespace else []
            return moved + review.changes(touch.entity)
        before, after = set(old.about(touch.entity)), set(new.about(touch.entity))
        review = Review(Comparison(old, new, (sorted(before - after), sorted(after - before))), names)
        return review.changes(touch.entity) or list(review.all_changes())

    def blame(self, entity: str, at: Version) -> Iterator[tuple[str, Version]]:
        """Each statement about the entity at a version, with the version that brought it. A rename brings none."""
        store, index = self._store, self._index
        numbers = self._about(entity) & store.numbers(at)
        for number, text in zip(numbers, index.texts(numbers), strict=True):
            version, state = at, (number, text, entity)
            while step := self._step_back(version, *state):
                version, state = step
            yield text, version

    def remover(self, text: str, at: Version) -> Version | None:
        """The version that took away a statement that `at` lacks."""
        numbers = self._about(subjects(text)[0])
        number = dict(zip(self._index.texts(numbers), numbers, strict=True)).get(text, -1)
        holding = {each.id for each in self.graph.ancestry(at) if number >= 0 and number in self._store.numbers(each)}
        dropping = [v for v in self.graph.ancestry(at) if v.id not in holding and holding.intersection(v.parents)]
        # A merge only passes on what a version before it did.
        return max(reversed(dropping), key=lambda each: holding.issuperset(each.parents), default=None)

    def _step_back(
        self, version: Version, number: int, text: str, entity: str
    ) -> tuple[Version, tuple[int, str, str]] | None:
        parents = self._parents(version)
        for parent in parents:
            if number in self._store.numbers(parent):
                return parent, (number, text, entity)
        if not parents or not self._could_be_renamed(parents[0], version, text):
            return None
        backward = self._renaming(parents[0], version).backward
        former, former_entity = substituted(text, backward), backward(entity)
        numbers = self._about(former_entity) & self._store.numbers(parents[0])
        earlier = dict(zip(self._index.texts(numbers), numbers, strict=True))
        return (parents[0], (earlier[former], former, former_entity)) if former in earlier else None

    def _could_be_renamed(self, parent: Version, version: Version, text: str) -> bool:
        return any(
            self._has(version, term) and not self._has(parent, term) for term in text.split(" ") if term[:1] == "<"
        )
