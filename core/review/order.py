"""Arranges changes for reading: in groups, in one of several orders, with bulk edits as one item each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ..model.types import Iri
from ..phrases import counted
from ..progress import Progress, silent, tracked
from .arrangement import Order
from .branches import by_branch
from .bulk.edits import BulkEdit
from .bulk.find import among, bulk_edits
from .bulk.wording import plural
from .changes import Change, ChangeKind, Grade
from .review import Review, gravest

# With more changed entities than this, a list no longer fits a screen or two.
MANY_ENTITIES = 20
_KIND_RANKS = {kind: rank for rank, kind in enumerate(ChangeKind)}
# Up to this kind, an IRI is gone or the ontology contradicts itself.
_LAST_URGENT = _KIND_RANKS[ChangeKind.SPLIT]
_TASK = "Ordering"


class Entry(NamedTuple):
    """An entity with those of its changes that are listed in one place."""

    entity: Iri
    changes: list[Change]


Item: TypeAlias = BulkEdit | Entry


@dataclass
class Group:
    """A titled part of the list."""

    # The same in every comparison, so that a front can remember that the group is folded.
    key: str
    title: str
    items: list[Item] = field(default_factory=list)
    # For a branch, the terms above it.
    place: str = ""

    @property
    def size(self) -> str:
        """Such as "120 terms, with 2 bulk edits"."""
        entities: set[Iri] = set()
        bulks = 0
        for item in self.items:
            if isinstance(item, BulkEdit):
                entities.update(item.entities)
                bulks += 1
            else:
                entities.add(item.entity)
        terms = counted(len(entities), "term")
        return f"{terms}, {counted(bulks, 'bulk edit')}" if bulks else terms


def arrange(
    review: Review,
    shown: Mapping[Iri, list[Change]],
    order: Order,
    *,
    gathers_bulk: bool,
    progress: Progress = silent,
) -> list[Group]:
    """Puts each of the `shown` changes in exactly one item. Among equals, entities keep the order that they come in."""
    bulks: list[BulkEdit] = []
    if gathers_bulk and (found := bulk_edits(review, progress)):
        visible: set[Change] = set()
        for changes in tracked(list(shown.values()), progress, _TASK):
            visible.update(changes)
        bulks = among(found, visible)
    entries = _entries_outside(bulks, shown, progress)
    if order is Order.IMPORTANCE:
        groups = _by_importance(bulks, entries, progress)
    elif order is Order.KIND:
        groups = _by_kind(bulks, entries, progress)
    else:
        rest = _by_hierarchy if order is Order.HIERARCHY else _by_name
        groups = [Group("bulk", "Bulk edits", list(bulks)), *rest(review, entries, progress)]
    return [group for group in groups if group.items]


def _entries_outside(bulks: list[BulkEdit], shown: Mapping[Iri, list[Change]], progress: Progress) -> list[Entry]:
    gathered: set[Change] = set()
    for bulk in bulks:
        gathered.update(bulk.changes)
    entries = []
    for entity in tracked(list(shown), progress, _TASK, 500):
        if others := [change for change in shown[entity] if change not in gathered]:
            entries.append(Entry(entity, others))
    return entries


def _by_importance(bulks: list[BulkEdit], entries: list[Entry], progress: Progress) -> list[Group]:
    """Within a grade, lost IRIs and contradictions come first, then bulk edits, then the rest by kind."""
    tiers: dict[tuple[Grade, bool, int], list[Item]] = defaultdict(list)
    for bulk in bulks:
        is_urgent = bulk.grade is Grade.BREAKING and _KIND_RANKS[bulk.kind] <= _LAST_URGENT
        tiers[bulk.grade, not is_urgent, -1].append(bulk)
    for entry in tracked(entries, progress, _TASK, 500):
        grade = gravest(entry.changes)
        assert grade
        rank = min(_KIND_RANKS[change.kind] for change in entry.changes if change.impact.grade is grade)
        is_urgent = grade is Grade.BREAKING and rank <= _LAST_URGENT
        tiers[grade, not is_urgent, rank].append(entry)
    groups = {grade: Group(grade.value, grade.capitalize()) for grade in Grade}
    for tier in sorted(tiers):
        groups[tier[0]].items += tiers[tier]
    return list(groups.values())


def _by_kind(bulks: list[BulkEdit], entries: list[Entry], progress: Progress) -> list[Group]:
    groups = {kind: Group(kind.value, kind.words.capitalize()) for kind in ChangeKind}
    for bulk in bulks:
        groups[bulk.kind].items.append(bulk)
    for entity, changes in tracked(entries, progress, _TASK, 500):
        by_kind = defaultdict(list)
        for change in changes:
            by_kind[change.kind].append(change)
        for kind, alike in by_kind.items():
            groups[kind].items.append(Entry(entity, alike))
    return list(groups.values())


def _by_name(review: Review, entries: list[Entry], progress: Progress) -> list[Group]:
    """A review lists its entities by what they are, and then by name."""
    groups: dict[str, Group] = {}
    for entry in tracked(entries, progress, _TASK, 500):
        noun = review.noun(entry.entity)
        if noun not in groups:
            groups[noun] = Group(str(noun), plural(noun).capitalize())
        groups[noun].items.append(entry)
    return list(groups.values())


def _by_hierarchy(review: Review, entries: list[Entry], progress: Progress) -> list[Group]:
    by_entity = {entry.entity: entry for entry in entries}
    groups = []
    for path, entities in by_branch(review, list(by_entity), progress).items():
        items: list[Item] = [by_entity[entity] for entity in entities]
        if path:
            groups.append(Group(path[-1], review.name(path[-1]), items, " › ".join(map(review.name, path[:-1]))))
        else:
            groups.append(Group("top", "At the top, or in no hierarchy", items))
    return groups


def entities_in(groups: Sequence[Group]) -> list[Iri]:
    """Returns each entity once, where it first occurs."""
    entities: list[Iri] = []
    for group in groups:
        for item in group.items:
            entities += item.entities if isinstance(item, BulkEdit) else [item.entity]
    return list(dict.fromkeys(entities))


def gravest_first(review: Review) -> Iterator[Iri]:
    """Yields every changed entity, first those that are likeliest to be breaking. It grades none, so it is quick."""
    comparison = review.comparison
    removed, added = comparison.group()
    seen = set()
    lookouts = (
        (rename.new for rename in review.renaming.renames),
        (entity for entity in removed if entity not in added and not comparison.new.describes(entity)),
        filter(comparison.is_moved, removed),
        comparison.groups,
        review.relocated,
    )
    for entities in lookouts:
        for entity in entities:
            if entity not in seen and entity in review:
                seen.add(entity)
                yield entity
