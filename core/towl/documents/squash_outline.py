"""Arranges the statements of all slices as the descriptions that a squashed document will have.

A *mask* is an int whose bit n is set if something is in slice n.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import NamedTuple

from ...model import vocabulary as v
from ...model.accessors import object_of, triple_of
from ...model.axioms import is_reserved
from ...model.entity_statements import has_annotations_anywhere, subject_order
from ...model.sort_order import reading_order
from ...model.terms import is_iri
from ...model.types import Iri, StatementText
from ..annotations import Stamp
from .slices import Slice
from .timestamp_places import TimestampPlaces

_DEEPEST_NESTING = 12


class _Reference(NamedTuple):
    """A statement whose object is an entity."""

    subject: Iri
    predicate: Iri
    statement: StatementText


def masks_of(slices: Iterable[Slice]) -> dict[StatementText, int]:
    masks: dict[StatementText, int] = defaultdict(int)
    for position, slice_ in enumerate(slices):
        for statement in slice_.ontology.statements():
            masks[statement] |= 1 << position
    return masks


class Outline:
    """Which statements describe which entity, and which individuals are described inside others."""

    def __init__(
        self, masks: Mapping[StatementText, int], unspellable: Container[StatementText], places: TimestampPlaces
    ) -> None:
        self.masks = masks
        self._places = places
        # By subject and then by predicate.
        self.descriptions: dict[Iri, dict[Iri, list[StatementText]]] = {}
        # The statements that stand on their own, outside any description.
        self.loose: list[StatementText] = []
        self._referrers: dict[Iri, list[_Reference]] = defaultdict(list)
        for statement in sorted(masks, key=lambda statement: (subject_order(statement), reading_order(statement))):
            triple = triple_of(statement)
            if triple is None or statement in unspellable or has_annotations_anywhere(statement):
                self.loose.append(statement)
                continue
            subject, predicate, value = triple
            self.descriptions.setdefault(subject, {}).setdefault(predicate, []).append(statement)
            if value and is_iri(value):
                self._referrers[value].append(_Reference(subject, predicate, statement))
        self.types = {entity: self._types_of(entity) for entity in self.descriptions}
        # For a statement, the individual that is described inside it.
        self.nested = self._find_nested()

    def top_entities(self) -> list[Iri]:
        """Returns the entities that are not described inside another."""
        inner = set(self.nested.values())
        return [entity for entity in self.descriptions if entity not in inner]

    def mask_of_entity(self, entity: Iri) -> int:
        mask = 0
        for statements in self.descriptions[entity].values():
            for statement in statements:
                mask |= self.masks[statement]
        return mask

    def stamped_as(self, entity: Iri) -> Iri | None:
        """Returns the entity or class whose stamp goes around the entity's description."""
        return self._places.stamped_as(entity, self.types[entity])

    def stamp_on(self, entity: Iri, predicate: Iri) -> Stamp | None:
        statements = self.descriptions[entity][predicate]
        return self._places.stamp_on_property(entity, self.types[entity], predicate, statements)

    def masks_within(self, statements: Iterable[StatementText]) -> Iterator[int]:
        """Yields the masks of statements, and of all inside them that has no stamp of its own."""
        for statement in statements:
            yield self.masks[statement]
            if statement in self.nested:
                yield from self.unstamped_masks(self.nested[statement])

    def unstamped_masks(self, entity: Iri) -> Iterator[int]:
        """Yields the masks of all in a description that has no stamp of its own."""
        for predicate, statements in self.descriptions[entity].items():
            if not self.stamp_on(entity, predicate):
                yield from self.masks_within(statements)

    def _types_of(self, entity: Iri) -> list[Iri]:
        types = []
        for statement in self.descriptions[entity].get(v.TYPE, ()):
            value = object_of(statement)
            if value and is_iri(value):
                types.append(value)
        return types

    def _find_nested(self) -> dict[StatementText, Iri]:
        holders = {}
        for entity, references in self._referrers.items():
            if entity in self.descriptions and len(references) == 1 and self._can_nest(entity, references[0]):
                holders[entity] = references[0]
        nested = {}
        for entity, reference in holders.items():
            if _is_near_top(entity, holders):
                nested[reference.statement] = entity
        return nested

    def _can_nest(self, entity: Iri, reference: _Reference) -> bool:
        """Tells whether an entity is an individual without a stamp, which lasts just as long as the reference to it."""
        if is_reserved(reference.predicate) or all(map(is_reserved, self.types[entity])):
            return False
        stamp = self.stamp_on(reference.subject, reference.predicate)
        if stamp and not stamp.is_expanded:
            return False
        return self.mask_of_entity(entity) == self.masks[reference.statement] and not self.stamped_as(entity)


def _is_near_top(entity: Iri, holders: Mapping[Iri, _Reference]) -> bool:
    """Tells whether a few holders lead up from an entity to one that stands alone. In a cycle none does."""
    for _ in range(_DEEPEST_NESTING):
        entity = holders[entity].subject
        if entity not in holders:
            return True
    return False
