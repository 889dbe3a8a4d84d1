"""Tells which entities a side moved together with the whole of their namespace or id space."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..lazy import lazy
from ..model.accessors import iris_in
from ..model.facts import Kind
from ..model.namespaces import local_part_of, moved_to, namespace_of
from ..model.ontology import Ontology
from ..model.scans import all_iris_in
from ..model.terms import iri, iri_value
from ..model.types import Iri
from ..review.changes import Rename
from ..review.renames import Renaming
from .conflicts import SideRename
from .detection.context import entities_of
from .id_spaces import IdSpaceMoves, id_space_of
from .identity import is_gone, labels_of
from .sides import Side


class SpaceMove(NamedTuple):
    """A move from one namespace or id space to another."""

    old: Iri
    new: Iri

    def covers(self, entity: Iri) -> bool:
        return namespace_of(entity) == self.old or id_space_of(entity) == iri_value(self.old)

    def target_of(self, entity: Iri) -> Iri:
        return iri(iri_value(self.new) + iri_value(entity).removeprefix(iri_value(self.old)))


class SpaceMoves:
    """The moves of one side. `guesses` holds the renames that a diff finds there."""

    def __init__(self, side: Side, guesses: Renaming) -> None:
        self._side = side
        self._base = side.base
        self._ontology = side.ontology
        self._guesses = guesses
        self._id_spaces = IdSpaceMoves(side)
        self._left_behind: dict[Iri, set[Iri]] = {}
        self._whole_moves: dict[Iri, bool] = {}
        self._base_namespaces: dict[Iri, bool] = {}

    def renames_of(self, old: Iri) -> Iterator[SideRename]:
        """Yields where an entity went with its id space or namespace, or where one that is new would belong."""
        if new := self._id_spaces.target_of(old):
            yield from self._moved_with_id_space(old, new)
        guess = self._guesses.cause(old)
        if guess and guess.is_namespace:
            yield from self._moved_with_namespace(old, self._guesses.forward(old), guess)
        elif guess is None and namespace_of(old) in self._deserted_namespaces and not self._base.describes(old):
            yield from self._left_alone(old)

    def to_unused_space(self, old: Iri) -> SpaceMove | None:
        """Returns the move of an entity's whole space, if it went to one that the base does not use."""
        if space := self._id_spaces.new_space_of(old):
            return SpaceMove(iri(id_space_of(old)), iri(space))
        guess = self._guesses.cause(old)
        if guess and guess.is_namespace and self._has_moved_whole(guess.old) and not self._was_in_use(guess.new):
            return SpaceMove(guess.old, guess.new)
        return None

    def before_move(self, entity: Iri) -> Iri:
        """Returns the IRI that an entity had before its space moved, or else its own."""
        former = self.source_of(entity)
        if former and is_gone(self._side, former) and not self._base.describes(entity):
            return former
        return entity

    def source_of(self, entity: Iri) -> Iri | None:
        """Returns the IRI that a move takes to this one, whether or not the base has it."""
        if former := self._id_spaces.source_of(entity):
            return former
        former = self._guesses.backward(entity)
        cause = self._guesses.cause(former)
        if former != entity and cause and cause.is_namespace:
            return former
        return None

    @lazy
    def _deserted_namespaces(self) -> set[Iri]:
        """The namespaces of which the side lost entities and uses none any more."""
        namespaces = set()
        for entity in entities_of(self._side.removed_statements):
            if is_gone(self._side, entity):
                namespaces.add(namespace_of(entity))
        return {namespace for namespace in namespaces if not self._is_used(self._ontology, namespace)}

    @lazy
    def _opened_namespaces(self) -> set[Iri]:
        """The namespaces in which the side has entities and of which the base uses none."""
        namespaces = set()
        for entity in entities_of(self._side.added_statements):
            if not self._base.describes(entity) and not self._was_in_use(namespace_of(entity)):
                namespaces.add(namespace_of(entity))
        return namespaces

    def _left_alone(self, old: Iri) -> Iterator[SideRename]:
        """So many terms may have been renamed in a move that a diff misses it. A new one may still belong there."""
        if len(self._opened_namespaces) == 1:
            new = moved_to(min(self._opened_namespaces), old)
            yield self._rename(old, new, "nothing else is left in its namespace", is_certain=False)

    def _rename(self, old: Iri, new: Iri, evidence: str, *, is_certain: bool) -> SideRename:
        return SideRename(self._side.name, old, new, evidence, is_certain)

    def _moved_with_namespace(self, old: Iri, new: Iri, move: Rename) -> Iterator[SideRename]:
        if self._base.describes(old):
            yield self._moved_entity(old, new, move)
        elif self._has_moved_whole(move.old) and old not in self._still_used(move.old):
            # This is a new or an undeclared term. It need not belong in a namespace that has other owners.
            is_certain = move.is_confirmed or not self._was_in_use(move.new)
            yield self._rename(old, new, "the rest of its namespace moved there", is_certain=is_certain)

    def _moved_entity(self, old: Iri, new: Iri, move: Rename) -> SideRename:
        if move.is_confirmed:
            return self._rename(old, new, "you confirmed that its namespace moved", is_certain=True)
        if not self._has_moved_whole(move.old):
            return self._rename(old, new, "the same local name, but part of the namespace stays", is_certain=False)
        return self._moved_with_all(old, new)

    def _moved_with_all(self, old: Iri, new: Iri) -> SideRename:
        before = labels_of(self._base, old)
        after = labels_of(self._ontology, new)
        # Two namespaces may well count through the same numbers.
        if before and after and before.isdisjoint(after) and local_part_of(old)[-1:].isdigit():
            return self._rename(old, new, "the same number, but another label", is_certain=False)
        return self._rename(old, new, "its whole namespace moved", is_certain=True)

    def _moved_with_id_space(self, old: Iri, new: Iri) -> Iterator[SideRename]:
        if self._base.describes(old):
            yield self._moved_with_all(old, new)
        elif old not in self._still_used(namespace_of(old)):
            yield self._rename(old, new, "the rest of its id space moved there", is_certain=True)

    def _still_used(self, namespace: Iri) -> set[Iri]:
        if namespace not in self._left_behind:
            self._left_behind[namespace] = set(_used_in(self._ontology, namespace))
        return self._left_behind[namespace]

    def _has_moved_whole(self, namespace: Iri) -> bool:
        if namespace not in self._whole_moves:
            self._whole_moves[namespace] = not any(map(self._lives_on, self._still_used(namespace)))
        return self._whole_moves[namespace]

    def _lives_on(self, entity: Iri) -> bool:
        ontology = self._ontology
        if not ontology.describes(entity) or ontology.kind(entity) is Kind.ONTOLOGY:
            return False
        return not ontology.is_deprecated(entity)

    def _was_in_use(self, namespace: Iri) -> bool:
        if namespace not in self._base_namespaces:
            self._base_namespaces[namespace] = self._is_used(self._base, namespace)
        return self._base_namespaces[namespace]

    def _is_used(self, ontology: Ontology, namespace: Iri) -> bool:
        """An entity that the edits name mostly settles it, and spares a large file from being read whole."""
        for term in self._named_in_edits.get(namespace, ()):
            if iri_value(namespace) in term and ontology.describes(term):
                return True
        return any(_used_in(ontology, namespace))

    @lazy
    def _named_in_edits(self) -> dict[Iri, list[Iri]]:
        by_namespace = defaultdict(list)
        for term in sorted(all_iris_in([*self._side.removed_statements, *self._side.added_statements])):
            by_namespace[namespace_of(term)].append(term)
        return by_namespace


def _used_in(ontology: Ontology, namespace: Iri) -> Iterator[Iri]:
    """Yields an IRI for each use that an ontology makes of a namespace."""
    start = iri_value(namespace)
    for statement in ontology.statements():
        # A quick test that turns away most statements.
        if start in statement:
            for term in iris_in(statement):
                if start in term and namespace_of(term) == namespace:
                    yield term
