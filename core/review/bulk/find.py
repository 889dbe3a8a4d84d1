"""Finds the bulk edits of a review. A change belongs to one at most."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import TypeAlias

from ...model import vocabulary as v
from ...model.accessors import object_of
from ...model.types import Iri
from ...progress import Progress, silent, tracked
from ..changes import Change, ChangeKind, Grade
from ..file_notes import FEWEST_FOLDED
from ..filters import Criteria
from ..folds import folds_of
from ..relocations import short_route_of
from ..review import Review
from .edits import BulkEdit, Pattern, Rule
from .handovers import handovers
from .rules import SEVERAL, rules_of
from .wording import Wording

# How many terms make a bulk edit. Among very many changes a few alike are chance, and so are a few that share only
# their property.
FEWEST_TERMS = 5
_FEWEST_AMONG_MANY = 10
_MANY_CHANGES = 2000
_FEWEST_WITH_VARIOUS_VALUES = 20
# A change is offered to the rules of these patterns in this order, and to those of all others before them.
_LATER = (Pattern.SAME_ADDED, Pattern.SAME_REMOVED, Pattern.WORDS, Pattern.ADDED, Pattern.REMOVED)
_GRADE_RANKS = {grade: rank for rank, grade in enumerate(Grade)}

_Groups: TypeAlias = dict[tuple[Rule, Grade], list[Change]]


def bulk_edits(review: Review, progress: Progress = silent) -> list[BulkEdit]:
    """Returns a review's bulk edits, the largest first. They are worked out once. A semantic diff has none."""
    if review.semantics:
        return []
    return review.remembered("bulk edits", lambda: _find(review, progress))


def among(bulks: Iterable[BulkEdit], shown: Collection[Change]) -> list[BulkEdit]:
    """Returns the parts of bulk edits that a filter leaves. Pass a set. A part of very few terms is no bulk edit."""
    parts = []
    for bulk in bulks:
        part = bulk.part([change for change in bulk.changes if change in shown])
        if len(part.entities) >= FEWEST_FOLDED:
            parts.append(part)
    return sorted(parts, key=_largest_first)


def _largest_first(bulk: BulkEdit) -> tuple[int, int, str]:
    return -len(bulk.entities), _GRADE_RANKS[bulk.grade], bulk.what


def _find(review: Review, progress: Progress) -> list[BulkEdit]:
    changes = list(review.all_changes(progress))
    groups: _Groups = defaultdict(list)
    for change in tracked(changes, progress, "Looking for bulk edits", 200):
        for rule in rules_of(change, review.aligned):
            groups[rule, change.impact.grade].append(change)
    fewest = FEWEST_TERMS if len(changes) < _MANY_CHANGES else _FEWEST_AMONG_MANY
    for rule, removal, addition in handovers(review, fewest, progress):
        groups[rule, addition.impact.grade] += removal, addition
    _add_creations(review, changes, groups, progress)

    candidates = [(rule, members) for (rule, _), members in groups.items() if len(members) >= fewest]
    candidates.sort(key=lambda candidate: (_turn(candidate[0]), -len(candidate[1]), candidate[0]))
    wording = Wording(review)
    found = _relocations(changes)
    taken: set[Change] = set()
    for rule, members in tracked(candidates, progress, "Looking for bulk edits", 5):
        free = [change for change in members if change not in taken]
        if _is_bulk(rule, free, fewest):
            taken.update(free)
            found.append(wording.bulk_edit(rule, free))
    return sorted(found, key=_largest_first)


def _turn(rule: Rule) -> int:
    # These come first, so that no other rule takes one half of a replacement.
    if rule.pattern in (Pattern.PROPERTY, Pattern.VALUE):
        return -1
    if rule.pattern is Pattern.MOVED and SEVERAL in (rule.old, rule.new):
        return 1
    return 1 + _LATER.index(rule.pattern) if rule.pattern in _LATER else 0


def _is_bulk(rule: Rule, changes: list[Change], fewest: int) -> bool:
    if rule.pattern in (Pattern.ADDED, Pattern.REMOVED):
        fewest = _FEWEST_WITH_VARIOUS_VALUES
    if len({change.entity for change in changes}) < fewest:
        return False
    if rule.pattern in (Pattern.IDS_ADDED, Pattern.IDS_REMOVED):
        # One and the same identifier is better told by name.
        first = object_of(changes[0].edits[0].text)
        return any(object_of(change.edits[0].text) != first for change in changes)
    return True


def _add_creations(review: Review, changes: Sequence[Change], groups: _Groups, progress: Progress) -> None:
    """Gathers new terms under the nearest term that was there before, so that a new branch is one line."""
    created = {change.entity: change for change in changes if change.kind is ChangeKind.CREATED}
    anchors = {
        entity: _anchors(entity, created) for entity in tracked(list(created), progress, "Looking for bulk edits", 200)
    }
    counts: Counter[Iri] = Counter()
    for each in anchors.values():
        counts.update(each)
    for entity, change in created.items():
        anchor = sorted(anchors[entity], key=lambda parent: (-counts[parent], parent))[:1]
        rule = Rule(Pattern.CREATED, old=(review.noun(entity),), new=tuple(anchor))
        if review.comparison.new.is_deprecated(entity):
            rule = Rule(Pattern.CREATED, v.DEPRECATED, old=rule.old)
        groups[rule, change.impact.grade].append(change)


def _anchors(entity: Iri, created: dict[Iri, Change]) -> set[Iri]:
    """Returns the terms at which the ways up from a new term leave the new terms, or else end."""
    anchors = set()
    seen = {entity}
    waiting = list(created[entity].targets)
    while waiting:
        parent = waiting.pop()
        if parent in seen:
            continue
        seen.add(parent)
        if parent in created and created[parent].targets:
            waiting += created[parent].targets
        else:
            anchors.add(parent)
    return anchors


def _relocations(changes: Sequence[Change]) -> list[BulkEdit]:
    found = []
    for fold in folds_of(changes, Criteria()):
        rule = Rule(Pattern.RELOCATED, old=fold.relocation.sources, new=fold.relocation.targets)
        what = f"{'moved' if fold.relocation.is_whole else 'partly moved'} {short_route_of(fold.relocation)}"
        found.append(BulkEdit(rule, fold.changes, what))
    return found
