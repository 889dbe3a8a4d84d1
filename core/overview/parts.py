"""Breaks the changes of one line down into a few parts. No change lies in two parts of a line, warnings aside."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from ..checks.faults import CHECKS, Fault
from ..model.accessors import predicate_of
from ..model.facts import UNNAMED_ONTOLOGY
from ..model.names import printable
from ..model.terms import iri_value
from ..model.types import Iri
from ..phrases import counted, listed
from ..review.changes import Change, ChangeKind
from ..review.relocations import short_route_of
from ..review.review import Review
from . import topics
from .topics import Topic, counted_kind
from .values import Part

Key = TypeVar("Key", bound=Hashable)

# Up to this many changes of a kind are told one by one, since a name says more than a count.
_MOST_TOLD_SINGLY = 2
_MOST_RETIRED_NAMED = 5
_SMALLEST_BRANCH = 3
# No line shows more parts than this, so no more are named.
_MOST_PARTS = 12


def of_topic(review: Review, topic: Topic, changes: Sequence[Change]) -> list[Part]:
    """Returns the parts of a topic's line, the most telling first."""
    if topic is topics.CREATED:
        return _new_branches(review, changes)
    if topic in (topics.DELETED, topics.REVIVED, topics.BORN_OBSOLETE):
        return _names(review, changes)
    if topic is topics.OBSOLETED:
        return _fates(review, changes)
    if topic is topics.RELOCATED:
        return _largest_groups(changes, _route)
    if topic is topics.REWRITTEN:
        return [Part("the same is said with other axioms", changes)]
    if topic is topics.RENAMED:
        return [_old_and_new_iri(review, change) for change in changes[:_MOST_PARTS]]
    if len(changes) <= _MOST_TOLD_SINGLY:
        return [_told(review, change) for change in changes]
    if topic is topics.MOVED:
        return _destinations(review, changes)
    return _kinds(review, changes)


def gravest_kinds(review: Review, changes: Sequence[Change]) -> list[Part]:
    """Counts each kind, the gravest first, so that one deletion stands before any number of lesser changes."""
    by_kind = _grouped(changes, lambda change: change.kind)
    parts = []
    for kind in ChangeKind:
        members = by_kind.get(kind, [])
        is_alone = len(members) == 1 and (kind is ChangeKind.DELETED or len(by_kind) <= _MOST_TOLD_SINGLY)
        if is_alone:
            parts.append(_told(review, members[0]))
        elif members:
            parts.append(Part(counted_kind(len(members), kind), members))
    return parts


def sorts_of_warning(review: Review, changes: Sequence[Change], warnings: Mapping[Iri, Sequence[str]]) -> list[Part]:
    """Gathers the warnings that say the same. The rarest come first, since they are the easiest to miss."""
    changes_of = _grouped(changes, lambda change: change.entity)
    by_sort: dict[str, list[tuple[Iri, str]]] = defaultdict(list)
    for entity, texts in warnings.items():
        for text in texts:
            by_sort[text].append((entity, text))

    parts = []
    for sort in sorted(by_sort, key=lambda sort: (len(by_sort[sort]), sort)):
        members: list[Change] = []
        for entity in dict.fromkeys(entity for entity, _ in by_sort[sort]):
            members += changes_of.get(entity, ())
        entity, text = by_sort[sort][0]
        if len(by_sort[sort]) > 1:
            text = f"{len(by_sort[sort]):,} {sort}"
        elif entity != UNNAMED_ONTOLOGY:
            text = f"{review.name(entity)}: {text}"
        parts.append(Part(text, members))
    return parts


def sorts_of_fault(review: Review, changes: Sequence[Change], faults: Sequence[Fault]) -> list[Part]:
    """Gathers the faults of each check, the gravest first."""
    changes_of = _grouped(changes, lambda change: change.entity)
    by_check: dict[str, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_check[fault.check].append(fault)

    parts = []
    for check, found in by_check.items():
        members: list[Change] = []
        for entity in dict.fromkeys(fault.entity for fault in found):
            members += changes_of.get(entity, ())
        if len(found) == 1:
            text = f"{review.name(found[0].entity)}: {found[0].message}"
        else:
            text = f"{len(found):,} {CHECKS[check].plural if check in CHECKS else f'of {check}'}"
        parts.append(Part(text, members))
    return parts


def _grouped(changes: Iterable[Change], key: Callable[[Change], Key]) -> dict[Key, list[Change]]:
    groups = defaultdict(list)
    for change in changes:
        groups[key(change)].append(change)
    return dict(groups)


def _largest_first(parts: Iterable[Part]) -> list[Part]:
    return sorted(parts, key=lambda part: -len(part.changes))


def _largest_groups(changes: Sequence[Change], words: Callable[[Change], str]) -> list[Part]:
    groups = _grouped(changes, words)
    return _largest_first(Part(f"{len(members):,} {text}", members) for text, members in groups.items())


def _kinds(review: Review, changes: Sequence[Change]) -> list[Part]:
    """Counts each kind of change. Annotations of no particular kind are counted by their property."""
    parts = []
    for (kind, predicate), members in _grouped(changes, _kind_and_property).items():
        if predicate:
            parts.append(Part(f"{len(members):,} of “{review.names(predicate)}”", members))
        else:
            parts.append(Part(counted_kind(len(members), kind), members))
    return _largest_first(parts)


def _kind_and_property(change: Change) -> tuple[ChangeKind, Iri | None]:
    if change.kind is ChangeKind.ANNOTATION and change.edits:
        return change.kind, predicate_of(change.edits[0].text)
    return change.kind, None


def _told(review: Review, change: Change) -> Part:
    return Part(f"{review.name(change.entity)}: {change.summary}", [change])


def _old_and_new_iri(review: Review, change: Change) -> Part:
    rename = change.rename
    if rename is None:
        return _told(review, change)
    old, new = review.names.prefixed(rename.old), review.names.prefixed(rename.new)
    if rename.is_namespace:
        return Part(printable(f"namespace {iri_value(rename.old)} → {iri_value(rename.new)}"), [change])
    if old == new:
        old, new = printable(iri_value(rename.old)), printable(iri_value(rename.new))
    return Part(f"{old} → {new}{rename.confidence.caveat}", [change])


def _names(review: Review, changes: Sequence[Change]) -> list[Part]:
    return [Part(review.name(change.entity), [change]) for change in changes[:_MOST_PARTS]]


def _fates(review: Review, changes: Sequence[Change]) -> list[Part]:
    if len(changes) <= _MOST_TOLD_SINGLY:
        return [_told(review, change) for change in changes]
    parts = _largest_groups(changes, _fate)
    if len(changes) > _MOST_RETIRED_NAMED:
        return parts
    named = []
    for text, members in parts:
        names = listed([review.name(change.entity) for change in members], _MOST_RETIRED_NAMED)
        named.append(Part(f"{text}: {names}", members))
    return named


def _fate(change: Change) -> str:
    if change.kind is ChangeKind.MERGED:
        return "merged into another"
    if change.kind is ChangeKind.SPLIT:
        return "split"
    return "deprecated and replaced" if change.targets else "deprecated with no replacement"


def _route(change: Change) -> str:
    assert change.relocation
    return short_route_of(change.relocation)


def _destinations(review: Review, changes: Sequence[Change]) -> list[Part]:
    by_target = _grouped(changes, lambda change: change.targets)
    lost_only = by_target.pop((), [])
    parts = []
    for targets, members in sorted(by_target.items(), key=lambda item: -len(item[1]))[:_MOST_PARTS]:
        who = review.name(members[0].entity) if len(members) == 1 else f"{len(members):,}"
        parts.append(Part(f"{who} now under {listed(list(map(review.name, targets)))}", members))
    if lost_only:
        parts.append(Part(f"{len(lost_only):,} lost a parent", lost_only))
    return _largest_first(parts)


def _new_branches(review: Review, changes: Sequence[Change]) -> list[Part]:
    """Tells each new term once: in the largest new branch that holds it, or with its siblings, or by its name."""
    left = {change.entity: change for change in changes}
    groups = []
    for root, entities in _branches(left):
        members = [left[entity] for entity in entities if entity in left]
        # A branch that shares terms with a larger one would be told smaller than it is.
        if len(members) == len(entities) >= _SMALLEST_BRANCH:
            groups.append(Part(f"new branch {review.name(root)} ({counted(len(members), 'term')})", members))
            for entity in entities:
                del left[entity]
        if len(groups) == _MOST_PARTS:
            break
    for parent, members in _siblings(changes):
        if len(members) >= _SMALLEST_BRANCH and all(change.entity in left for change in members):
            groups.append(Part(f"{len(members):,} under {review.name(parent)}", members))
            for change in members:
                del left[change.entity]
    return _largest_first(groups) + _names(review, list(left.values()))


def _branches(created: Mapping[Iri, Change]) -> list[tuple[Iri, list[Iri]]]:
    """Returns each new term whose parents are all old, with itself and the new terms below it, the largest first."""
    children = defaultdict(list)
    for entity, change in created.items():
        for parent in change.targets:
            children[parent].append(entity)
    branches = []
    for root, change in created.items():
        if root not in children or any(parent in created for parent in change.targets):
            continue
        found = {root: None}
        waiting = [root]
        while waiting:
            unseen = [child for child in children.get(waiting.pop(), ()) if child not in found]
            found.update(dict.fromkeys(unseen))
            waiting += unseen
        branches.append((root, list(found)))
    return sorted(branches, key=lambda branch: -len(branch[1]))


def _siblings(created: Sequence[Change]) -> list[tuple[Iri, list[Change]]]:
    """Returns the parents with the most new children, with those children."""
    by_parent = defaultdict(list)
    for change in created:
        for parent in change.targets:
            by_parent[parent].append(change)
    return sorted(by_parent.items(), key=lambda item: -len(item[1]))[:_MOST_PARTS]
