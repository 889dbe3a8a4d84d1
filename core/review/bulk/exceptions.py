"""Finds the terms that a bulk edit might have been expected to treat like its members, and did not."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from ...model.types import Iri
from ...phrases import counted
from ...progress import Progress, silent
from ..review import Review
from .edits import BulkEdit, Exceptions, Fate, Outlier, Pattern
from .leftovers import Leftovers
from .whole_terms import left_behind, unlike_other_members

_REMARKS = {
    Fate.OTHER: "got other values",
    Fate.LOST: "lost it",
    Fate.NEWLY: "newly have what these had",
    Fate.KEPT: "still have what these had, which are too many to be exceptions",
}
# These apply to many values. Unless they took most of them, what became of another value is nothing to do with them.
_LOOSE = (Pattern.PROPERTY, Pattern.REMOVED, Pattern.IDS_REMOVED, Pattern.AXIOM_ANNOTATIONS, Pattern.WORDS)


def exceptions_to(review: Review, bulk: BulkEdit, progress: Progress = silent) -> Exceptions:
    """Returns the exceptions to a bulk edit, or to the whole of which it is a part.

    The first call may read every statement of the new side, so a window makes it on a thread.
    """
    whole = bulk.whole or bulk
    return review.remembered(whole, lambda: _find(review, whole, progress))


def _find(review: Review, bulk: BulkEdit, progress: Progress) -> Exceptions:
    if bulk.pattern in (Pattern.CREATED, Pattern.DEPRECATED, Pattern.MERGED):
        return Exceptions(_in_order(review, unlike_other_members(review, bulk, progress)))
    if bulk.pattern is Pattern.MOVED:
        found = left_behind(review, bulk)
    else:
        found = Leftovers(review, progress).of(bulk)

    by_fate: dict[Fate, list[Outlier]] = defaultdict(list)
    for outlier in found:
        by_fate[outlier.fate].append(outlier)
    size = len(bulk.entities)
    is_thorough = len(by_fate[Fate.KEPT]) < size
    outliers = []
    remarks = []
    for fate in Fate:
        alike = by_fate[fate]
        if len(alike) >= size:
            if fate is Fate.KEPT:
                outliers += _fellow_travellers(review, bulk, alike)
            if fate in _REMARKS and (is_thorough or fate is Fate.KEPT):
                remarks.append(f"{counted(len(alike), 'term')} {_REMARKS[fate]}")
        elif is_thorough or (fate is not Fate.NEWLY and bulk.pattern not in _LOOSE):
            outliers += alike
    # Nobody who removes some synonyms is thought to have missed all the others.
    passed_over = 0 if is_thorough or bulk.pattern is Pattern.REMOVED else len(by_fate[Fate.KEPT])
    return Exceptions(_in_order(review, outliers), remarks, passed_over)


def _fellow_travellers(review: Review, bulk: BulkEdit, kept: list[Outlier]) -> list[Outlier]:
    """If most members went to one file, the edit was meant for what went there, however many others kept the value."""
    if not review.relocated:
        return []

    def destination(entity: Iri) -> tuple[str, ...]:
        relocation = review.changes(entity)[-1].relocation if entity in review.relocated else None
        return relocation.targets if relocation else ()

    [(commonest, count)] = Counter(map(destination, bulk.entities)).most_common(1)
    if not commonest or count * 2 <= len(bulk.entities):
        return []
    fellows = [outlier for outlier in kept if destination(outlier.entity) == commonest]
    return fellows if len(fellows) < count else []


def _in_order(review: Review, outliers: Iterable[Outlier]) -> list[Outlier]:
    fates = list(Fate)
    return sorted(outliers, key=lambda each: (fates.index(each.fate), review.name(each.entity).casefold(), each.entity))
