"""What logical annotations allow to change from one version to the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.facts import GROUP_NAMES, Kind, subjects
from ..model.lookup import Lookup
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.renderer import described
from ..phrases import listed
from .annotations import Annotations, Component, Existence, Item, snapshot_item
from .targets import Target, lineage, resolved, stated

_STATIC = snapshot_item("", Component.ENTITY)


class Place(NamedTuple):
    """An entity, or with a part one of its properties or kinds of axiom."""

    entity: str
    part: str = ""


class Shift(NamedTuple):
    """How one place differs between two versions, and the annotation that governs it."""

    place: Place
    item: Item
    was_there: bool
    is_there: bool
    # Whether the annotation is of this very place. One of what holds it sees any shift as one of content.
    is_own: bool = True

    @property
    def broken_rule(self) -> str | None:
        item, changes_content = self.item, self.was_there == self.is_there or not self.is_own
        if item is _STATIC:
            return "it is static, since the schema has annotations and none lets it vary"
        if item.has_constant_content if changes_content else item.existence is Existence.CONSTANT:
            what = "content" if changes_content else "existence"
            of = "" if item.component is Component.ENTITY else f"the {item.component}s of "
            return f"the {what} of {of}{item.target} is declared constant"
        return None


class Rules:
    def __init__(self, annotations: Annotations, schema: Ontology, *, is_for_instances: bool) -> None:
        self._schema, self._is_for_instances = schema, is_for_instances
        self._items = resolved(annotations.items, Lookup(schema)) if annotations.items else {}
        has_static = is_for_instances and any(target.component is Component.ENTITY for target in self._items)
        self._default = self._items.get(Target()) or (_STATIC if has_static else None)

    def shifts(self, old: Ontology, new: Ontology) -> Iterator[Shift]:
        changed = defaultdict(list)
        for text in old.difference(new) + new.difference(old) if self._items else ():
            for entity in subjects(text):
                changed[entity].append(text)
        for entity in sorted(changed.keys() - GROUP_NAMES.keys()):
            kinds = {old.kind(entity), new.kind(entity)} - {Kind.RESOURCE}
            if Kind.INDIVIDUAL in kinds or (self._is_for_instances and not kinds):
                yield from self._of_individual(entity, changed[entity], old, new)
            if not self._is_for_instances:
                yield from self._of_entity(entity, changed[entity], old, new)

    def _of_individual(self, entity: str, texts: list[str], old: Ontology, new: Ontology) -> Iterator[Shift]:
        types = {each for side in (old, new) for each in stated(side, entity, v.TYPE) if each[0] == "<"}
        # The nearest class first.
        classes = sorted(lineage(self._schema, types), key=lambda each: (-len(lineage(self._schema, [each])), each))
        of_class = next((self._items[Target(each)] for each in classes if Target(each) in self._items), None)
        presence = old.describes(entity), new.describes(entity)
        if not all(presence):
            yield from [Shift(Place(entity), of_class, *presence)] if of_class else ()
        for predicate in sorted({text.split(" ", 2)[1] for text in texts if text.startswith(f"{entity} ")}):
            targets = (Target(predicate, owner) for owner in (*classes, None))
            own = next((self._items[target] for target in targets if target in self._items), None)
            item = own if own or not all(presence) else of_class or self._default
            if item and (all(presence) or item.existence is not Existence.CONSTANT):
                had, has = (bool(stated(side, entity, predicate)) for side in (old, new))
                yield Shift(Place(entity, predicate), item, had, has, own is not None)

    def _of_entity(self, entity: str, texts: list[str], old: Ontology, new: Ontology) -> Iterator[Shift]:
        own = [target for target in self._items if target.entity == entity and target.owner is None]
        ranks = list(Component)
        for target in sorted(own, key=lambda each: (ranks.index(each.component), each.section), reverse=True):
            before, after = ({text for text in side.about(entity) if target.covers(text, side)} for side in (old, new))
            if not (before ^ after).isdisjoint(texts) or bool(before) != bool(after):
                yield Shift(Place(entity, target.section), self._items[target], bool(before), bool(after))
            texts = [text for text in texts if text not in before | after]
        if texts and self._default:
            yield Shift(Place(entity), self._default, True, True, is_own=False)


def place_name(place: Place, names: Names) -> str:
    part = names(place.part) if place.part[:1] == "<" else place.part
    return f"{part} of {names(place.entity)}" if part else names(place.entity)


def shift_text(shift: Shift, old: Ontology, new: Ontology) -> str:
    names, (entity, part) = Names(new, old), shift.place
    start = f"{entity} {part} " if part[:1] == "<" else ""
    before, after = ({text for text in side.about(entity) if text.startswith(start)} for side in (old, new))
    edits = [
        f"{verb} “{line}”"
        for verb, side, texts in (("remove", old, before - after), ("add", new, after - before))
        for line in described(side, names, texts)
    ]
    return listed(edits, 3)
