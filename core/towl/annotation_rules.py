"""What logical annotations allow to change from one version to the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..edit.domains import with_superclasses
from ..model import vocabulary as v
from ..model.entity_statements import predicates_on, stated, statements_with
from ..model.facts import GROUP_NAMES, Kind, subjects
from ..model.lookup import Lookup
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.renderer import described
from ..model.terms import is_iri
from ..model.types import Iri, StatementText
from ..phrases import listed
from .annotations import Annotations, Component, Existence, Item, snapshot_item
from .targets import Target, by_target

# Governs what no annotation covers, in the instances of a schema that has some.
_STATIC = snapshot_item("", Component.ENTITY)


class Place(NamedTuple):
    """An entity, or one of its properties, or one kind of its axioms."""

    entity: Iri
    predicate: Iri | None = None
    section: str = ""

    def name(self, names: Names) -> str:
        if self.predicate:
            return f"{names(self.predicate)} of {names(self.entity)}"
        if self.section:
            return f"{self.section} of {names(self.entity)}"
        return names(self.entity)

    def statements_in(self, ontology: Ontology) -> set[StatementText]:
        if self.predicate:
            return set(statements_with(ontology, self.entity, self.predicate))
        return set(ontology.about(self.entity))


class PlaceChange(NamedTuple):
    """How one place differs between two versions, and the annotation that governs it."""

    place: Place
    item: Item
    was_there: bool
    is_there: bool
    # Whether the annotation is of this very place. One of what holds the place sees any change as one of content.
    is_own: bool = True

    @property
    def broken_rule(self) -> str | None:
        """The rule that forbids this change, in words."""
        item = self.item
        if item is _STATIC:
            return "it is static, since the schema has annotations and none lets it vary"
        subject = item.target
        if item.component is not Component.ENTITY:
            subject = f"the {item.component}s of {item.target}"
        changes_content = self.was_there == self.is_there or not self.is_own
        if changes_content and item.has_constant_content:
            return f"the content of {subject} is declared constant"
        if not changes_content and item.existence is Existence.CONSTANT:
            return f"the existence of {subject} is declared constant"
        return None

    def in_words(self, old: Ontology, new: Ontology) -> str:
        """Says what the change removes and adds."""
        names = Names(new, old)
        before = self.place.statements_in(old)
        after = self.place.statements_in(new)
        removals = [f"remove “{line}”" for line in described(old, names, before - after)]
        additions = [f"add “{line}”" for line in described(new, names, after - before)]
        return listed(removals + additions, 3)


class Rules:
    """The logical annotations of a schema, as they apply to the schema itself or to its instances."""

    def __init__(self, annotations: Annotations, schema: Ontology, *, is_for_instances: bool) -> None:
        self._schema = schema
        self._is_for_instances = is_for_instances
        self._items = by_target(annotations.items, Lookup(schema))
        self._default = self._items.get(Target())
        annotates_entities = any(target.component is Component.ENTITY for target in self._items)
        if self._default is None and is_for_instances and annotates_entities:
            self._default = _STATIC

    def changes(self, old: Ontology, new: Ontology) -> Iterator[PlaceChange]:
        """Yields the changes from one version to the next that some annotation governs."""
        if not self._items:
            return
        changed: dict[Iri, list[StatementText]] = defaultdict(list)
        for statement in old.difference(new) + new.difference(old):
            for entity in subjects(statement):
                changed[entity].append(statement)
        for entity in sorted(changed.keys() - GROUP_NAMES.keys()):
            kinds = {old.kind(entity), new.kind(entity)} - {Kind.RESOURCE}
            if Kind.INDIVIDUAL in kinds or (self._is_for_instances and not kinds):
                yield from self._changes_of_individual(entity, changed[entity], old, new)
            if not self._is_for_instances:
                yield from self._changes_of_entity(entity, changed[entity], old, new)

    def _first_item(self, targets: Iterable[Target]) -> Item | None:
        for target in targets:
            if target in self._items:
                return self._items[target]
        return None

    def _classes_nearest_first(self, types: Iterable[Iri]) -> list[Iri]:
        def nearness(class_: Iri) -> tuple[int, Iri]:
            return -len(with_superclasses(self._schema, [class_])), class_

        return sorted(with_superclasses(self._schema, types), key=nearness)

    def _changes_of_individual(
        self, entity: Iri, changed: list[StatementText], old: Ontology, new: Ontology
    ) -> Iterator[PlaceChange]:
        types = filter(is_iri, stated(old, entity, v.TYPE) + stated(new, entity, v.TYPE))
        classes = self._classes_nearest_first(types)
        class_item = self._first_item(map(Target, classes))
        was_there = old.describes(entity)
        is_there = new.describes(entity)
        persists = was_there and is_there
        if class_item and not persists:
            yield PlaceChange(Place(entity), class_item, was_there, is_there)

        for predicate in sorted(predicates_on(entity, changed)):
            own_item = self._first_item(Target(predicate, owner) for owner in (*classes, None))
            item = own_item
            if item is None and persists:
                item = class_item or self._default
            # A value that must always exist may still come and go together with its individual.
            if item is None or (not persists and item.existence is Existence.CONSTANT):
                continue
            yield PlaceChange(
                place=Place(entity, predicate),
                item=item,
                was_there=bool(stated(old, entity, predicate)),
                is_there=bool(stated(new, entity, predicate)),
                is_own=own_item is not None,
            )

    def _changes_of_entity(
        self, entity: Iri, changed: list[StatementText], old: Ontology, new: Ontology
    ) -> Iterator[PlaceChange]:
        targets = [target for target in self._items if target.entity == entity and target.owner is None]
        ungoverned = set(changed)
        # The narrowest annotation that covers a statement governs it.
        for target in sorted(targets, key=_narrowness, reverse=True):
            before = target.statements_in(old)
            after = target.statements_in(new)
            if not ungoverned.isdisjoint(before ^ after) or bool(before) != bool(after):
                place = Place(entity, section=target.section)
                yield PlaceChange(place, self._items[target], bool(before), bool(after))
            ungoverned -= before | after
        if ungoverned and self._default:
            yield PlaceChange(Place(entity), self._default, was_there=True, is_there=True, is_own=False)


def _narrowness(target: Target) -> tuple[int, str]:
    return list(Component).index(target.component), target.section
