"""An entity through time: the versions that touched it, and the one that brought each of its statements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pyroaring import BitMap

from ..diff.folders import comparison_of
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model.accessors import iris_in
from ..model.facts import subjects
from ..model.ontology import StatementSet
from ..model.substitution import substituted
from ..model.types import Iri, StatementText
from ..progress import Progress, silent
from ..store.index import StatementIndex
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph
from .changes import Change
from .file_tracer import FileTracer
from .naming import DEFAULT_NAMING, Naming
from .notes import rename_answers
from .renames import Renaming, find_renames
from .review import Review


class Touch(NamedTuple):
    """A version that changed an entity."""

    version: Version
    # The entity's IRI in that version, and in the version before.
    entity: Iri
    former: Iri


class _Occurrence(NamedTuple):
    """A statement about an entity, as one version spells it."""

    version: Version
    number: int
    statement: StatementText
    entity: Iri


class Tracer:
    """Follows entities and statements through one model's history, and remembers the renames that it finds."""

    def __init__(self, store: Store, graph: VersionGraph) -> None:
        self._store = store
        self.graph = graph
        self._answers = rename_answers(store, graph.model)
        self._touching: dict[Iri, BitMap] | None = None
        self._numbers_about = cache(lambda entity: self._index.numbers_about(entity))
        # Renames are looked for only in the steps where an entity appears or vanishes.
        self._renaming = cache(self._find_renaming)
        self._files = FileTracer(store, self._answers)

    @lazy
    def _index(self) -> StatementIndex:
        return self._store.whole_index(self.graph)

    def touches(self, entity: Iri, progress: Progress = silent) -> list[Touch]:
        """Returns the versions that changed an entity, oldest first.

        A merge counts only if it made the entity differ from each of its parents. To relocate an entity changes it.
        """
        iris = [entity, *self.other_iris(entity, progress)]
        numbers = BitMap.union(BitMap(), *map(self._numbers_about, iris))
        states = {version.id: self._store.numbers(version) & numbers for version in self.graph.versions.values()}
        touches = []
        for version in self.graph.versions.values():
            state = states[version.id]
            if not state and not version.parents:
                continue
            alike = [parent for parent in self._parents(version) if states[parent.id] == state]
            if alike and not state:
                continue
            current = self._iri_at(version, iris)
            if current and not all(self._files.relocates(current, parent, version) for parent in alike):
                continue
            former = self._iri_at(self.graph.parent(version), iris) or current or entity
            touches.append(Touch(version, current or former, former))
        return touches

    def versions_touching(self, progress: Progress = silent) -> dict[Iri, BitMap]:
        """Returns, for each entity, the positions of the versions that changed it. Roots and merges do not count."""
        if self._touching is None:
            touching: dict[Iri, BitMap] = defaultdict(BitMap)
            for position, version in enumerate(self.graph.versions.values()):
                progress("Counting changes", position / len(self.graph.versions))
                if len(version.parents) == 1:
                    for entity in self._changed_entities(self._parents(version)[0], version):
                        touching[entity].add(position)
            self._touching = dict(touching)
        return self._touching

    def changes(self, touch: Touch, naming: Naming = DEFAULT_NAMING) -> list[Change]:
        """Tells what a version did to the entity."""
        parent = self.graph.parent(touch.version)
        old = self._store.snapshot(parent) if parent else StatementSet(set())
        new = self._store.snapshot(touch.version)
        if parent and touch.former != touch.entity:
            return self._changes_with_rename(touch, self._files.review(parent, touch.version, naming))
        if parent and (changes := self._files.changes(touch.entity, parent, touch.version, naming)):
            return changes
        # Its own statements are enough, and far quicker to compare than the whole version.
        before = set(old.about(touch.entity))
        after = set(new.about(touch.entity))
        comparison = Comparison(old, new, (sorted(before - after), sorted(after - before)))
        review = Review(comparison, naming.names(old, new))
        return review.changes(touch.entity) or list(review.all_changes())

    def blame(self, entity: Iri, at: Version) -> Iterator[tuple[StatementText, Version]]:
        """Yields each statement about the entity at a version, with the version that brought it.

        A relocation brings none, and nor does a rename: the statement is followed further back under the old IRI.
        """
        for statement, number in self._numbered(self._numbers_about(entity) & self._store.numbers(at)).items():
            occurrence = _Occurrence(at, number, statement, entity)
            while earlier := self._step_back(occurrence):
                occurrence = earlier
            yield statement, occurrence.version

    def remover(self, statement: StatementText, at: Version) -> Version | None:
        """Returns the version that took away a statement that `at` lacks."""
        number = self._numbered(self._numbers_about(subjects(statement)[0])).get(statement)
        if number is None:
            return None
        ancestry = list(self.graph.ancestry(at))
        holding = {version.id for version in ancestry if number in self._store.numbers(version)}
        merge = None
        for version in reversed(ancestry):
            if version.id in holding or holding.isdisjoint(version.parents):
                continue
            if holding.issuperset(version.parents):
                return version
            # This merge only passes on what a version before it did, so it is named only if that one is not found.
            merge = merge or version
        return merge

    def _find_renaming(self, parent: Version, version: Version) -> Renaming:
        old = self._store.snapshot(parent)
        new = self._store.snapshot(version)
        if old.numbers.issubset(new.numbers) or new.numbers.issubset(old.numbers):
            # A version that only adds or only removes renames nothing, so its statements need not be read.
            return Renaming(Comparison(old, new, ([], [])))
        return find_renames(comparison_of(old, new), self._answers)

    def _has(self, version: Version, entity: Iri) -> bool:
        return self._store.numbers(version).intersect(self._numbers_about(entity))

    def _parents(self, version: Version) -> list[Version]:
        return [self.graph.versions[parent] for parent in version.parents]

    def _numbered(self, numbers: BitMap) -> dict[StatementText, int]:
        return dict(zip(self._index.texts(numbers), numbers, strict=True))

    def _iri_at(self, version: Version | None, iris: list[Iri]) -> Iri | None:
        for iri in iris:
            if version and self._has(version, iri):
                return iri
        return None

    def other_iris(self, entity: Iri, progress: Progress = silent) -> list[Iri]:
        """Returns every other IRI that the entity has had or will have."""
        iris = [entity]
        # The list grows while it is walked, so each IRI that is found is followed too.
        for iri in iris:
            for version in self.graph.versions.values():
                parents = self._parents(version)
                is_there = self._has(version, iri)
                if not parents or any(self._has(parent, iri) == is_there for parent in parents):
                    continue
                progress("Following renames", None)
                renaming = self._renaming(parents[0], version)
                other = renaming.backward(iri) if is_there else renaming.forward(iri)
                if other not in iris:
                    iris.append(other)
        return iris[1:]

    def _changed_entities(self, parent: Version, version: Version) -> set[Iri]:
        entities = set()
        for statement in self._index.texts(self._store.numbers(version) ^ self._store.numbers(parent)):
            entities.update(subjects(statement))
        return entities

    def _changes_with_rename(self, touch: Touch, review: Review) -> list[Change]:
        rename = review.renaming.cause(touch.former)
        if rename and rename.is_namespace:
            return review.changes(rename.new)[:1] + review.changes(touch.entity)
        return review.changes(touch.entity)

    def _step_back(self, occurrence: _Occurrence) -> _Occurrence | None:
        """Finds the same statement in a parent version, spelt alike or with other IRIs."""
        version, number, statement, entity = occurrence
        parents = self._parents(version)
        for parent in parents:
            if number in self._store.numbers(parent):
                return _Occurrence(parent, number, statement, entity)
        if parents and (readable := self._before_broken(parents[0], entity, number)):
            return _Occurrence(readable, number, statement, entity)
        if not parents or not self._uses_new_entity(statement, parents[0], version):
            return None
        backward = self._renaming(parents[0], version).backward
        former_statement = substituted(statement, backward)
        former_entity = backward(entity)
        earlier = self._numbered(self._numbers_about(former_entity) & self._store.numbers(parents[0]))
        if former_statement not in earlier:
            return None
        return _Occurrence(parents[0], earlier[former_statement], former_statement, former_entity)

    def _before_broken(self, version: Version | None, entity: Iri, number: int) -> Version | None:
        """Steps over versions in which the entity lay in a broken file, to one before them that has the statement."""
        while version and self._files.seems_to_hide(entity, version):
            version = self.graph.parent(version)
            if version and number in self._store.numbers(version):
                return version
        return None

    def _uses_new_entity(self, statement: StatementText, parent: Version, version: Version) -> bool:
        return any(self._has(version, iri) and not self._has(parent, iri) for iri in iris_in(statement))
