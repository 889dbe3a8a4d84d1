"""Finds the replacements that a diff shows as two changes of a term: one removal and one addition."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ...model.claims import Claim, claim_of
from ...model.types import Iri
from ...progress import Progress, tracked
from ..changes import Change, ChangeKind
from ..review import Review
from .edits import Pattern, Rule
from .rules import gist_of, property_rule

_HANDED_ON = frozenset(
    {
        ChangeKind.ANNOTATION,
        ChangeKind.DEFINITION,
        ChangeKind.SYNONYM,
        ChangeKind.MAPPING,
        ChangeKind.RELABELLED,
        ChangeKind.INDIVIDUAL,
        ChangeKind.DOMAIN,
        ChangeKind.RANGE,
    }
)
# One value replaced another if they came and went together on this share of the terms where either did.
_TOGETHER = 0.8
_MOST_PAIRS_OF_A_TERM = 25


class Half(NamedTuple):
    """A change that only removes a statement, or only adds one."""

    change: Change
    claim: Claim

    @property
    def said(self) -> tuple[Iri, str]:
        return self.claim.predicate, self.claim.value


def handovers(review: Review, fewest: int, progress: Progress) -> Iterator[tuple[Rule, Change, Change]]:
    """Yields each rule with a removal and an addition that follow it. No change is yielded twice."""
    together: dict[tuple[tuple[Iri, str], tuple[Iri, str]], list[tuple[Half, Half]]] = defaultdict(list)
    went: Counter[tuple[Iri, str]] = Counter()
    came: Counter[tuple[Iri, str]] = Counter()
    taken: set[Change] = set()
    for entity in tracked(review.entities, progress, "Looking for bulk edits", 200):
        removals, additions = _halves(review, entity)
        if not (removals and additions):
            continue
        for old, new in _with_the_same_value(removals, additions):
            taken.update((old.change, new.change))
            yield property_rule(old.claim, new.claim), old.change, new.change
        went.update(half.said for half in removals)
        came.update(half.said for half in additions)
        if len(removals) * len(additions) <= _MOST_PAIRS_OF_A_TERM:
            for old, new in product(removals, additions):
                if old.claim.predicate == new.claim.predicate and _could_pair(old, new):
                    together[old.said, new.said].append((old, new))

    for (old_said, new_said), pairs in together.items():
        if len(pairs) < max(fewest, _TOGETHER * went[old_said], _TOGETHER * came[new_said]):
            continue
        for old, new in pairs:
            if taken.isdisjoint((old.change, new.change)):
                taken.update((old.change, new.change))
                yield Rule(Pattern.VALUE, old_said[0], (old_said[1],), (new_said[1],)), old.change, new.change


def _halves(review: Review, entity: Iri) -> tuple[list[Half], list[Half]]:
    removals: list[Half] = []
    additions: list[Half] = []
    changes = review.changes(entity)
    if len(changes) < 2:
        return removals, additions
    for change in changes:
        if change.kind not in _HANDED_ON or len(change.edits) != 1:
            continue
        edit = review.aligned(change.edits[0])
        if not (edit.old and edit.new) and (claim := claim_of(edit.text)) and claim.subject == entity:
            (removals if edit.old else additions).append(Half(change, claim))
    return removals, additions


def _could_pair(old: Half, new: Half) -> bool:
    return old.claim.context == new.claim.context and old.change.impact.grade is new.change.impact.grade


def _with_the_same_value(removals: list[Half], additions: list[Half]) -> Iterator[tuple[Half, Half]]:
    by_value = {gist_of(half.claim.value): half for half in removals}
    for new in additions:
        value = gist_of(new.claim.value)
        old = by_value.get(value)
        if old and old.claim.predicate != new.claim.predicate and _could_pair(old, new):
            del by_value[value]
            yield old, new
