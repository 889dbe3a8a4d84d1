"""Hides the changes of annotation properties that are noise to a reader. A breaking change is never hidden."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Set

from ..model.accessors import predicate_of
from ..model.lookup import Lookup
from ..model.terms import iri_value, local_name
from ..model.types import Iri
from ..phrases import counted, listed
from .bulk.rules import annotations_on
from .changes import Change, ChangeKind, Grade
from .review import Review

_ANNOTATING = frozenset(
    {
        ChangeKind.RELABELLED,
        ChangeKind.DEFINITION,
        ChangeKind.SYNONYM,
        ChangeKind.MAPPING,
        ChangeKind.ANNOTATION,
        ChangeKind.HEADER,
        ChangeKind.WHITESPACE,
    }
)


def mutable_properties(change: Change) -> set[Iri]:
    """Returns the annotation properties that must all be muted to hide a change. It is empty if none can."""
    if change.impact.grade is Grade.BREAKING or change.rename or len(change.edits) != 1:
        return set()
    old, new = change.edits[0]
    if change.kind is ChangeKind.AXIOM_ANNOTATION and old and new:
        before, after = annotations_on(old), annotations_on(new)
        either = before | after
        return {either[text] for text in before.keys() ^ after.keys()}
    if change.kind not in _ANNOTATING:
        return set()
    predicates = [predicate_of(statement) for statement in (old, new) if statement]
    return set(filter(None, predicates)) if all(predicates) else set()


class Muter:
    """Takes the muted changes out of lists, and counts them by property."""

    def __init__(self, muted: Set[Iri]) -> None:
        self._muted = muted
        self.hidden: Counter[Iri] = Counter()

    def audible(self, changes: list[Change]) -> list[Change]:
        if not self._muted:
            return changes
        kept = []
        for change in changes:
            properties = mutable_properties(change)
            if properties and properties <= self._muted:
                self.hidden[min(properties)] += 1
            else:
                kept.append(change)
        return kept


def without_muted(
    by_entity: Mapping[Iri, list[Change]], muted: Set[Iri]
) -> tuple[dict[Iri, list[Change]], Counter[Iri]]:
    """Returns what is left of each entity's changes, and how many were hidden for each property."""
    muter = Muter(muted)
    left = {}
    for entity, changes in by_entity.items():
        if audible := muter.audible(changes):
            left[entity] = audible
    return left, muter.hidden


def property_counts(changes: Iterable[Change]) -> Counter[Iri]:
    """Counts the changes of each property that can be muted."""
    counts: Counter[Iri] = Counter()
    for change in changes:
        counts.update(mutable_properties(change))
    return counts


def hidden_note(review: Review, hidden: Mapping[Iri, int]) -> str:
    """Returns a sentence such as "12 changes to comment are muted.", or nothing if none is hidden."""
    total = sum(hidden.values())
    if not total:
        return ""
    names = [review.names(each) for each in sorted(hidden, key=lambda each: (-hidden[each], each))]
    return f"{counted(total, 'change')} to {listed(names)} {'is' if total == 1 else 'are'} muted."


def properties_called(review: Review, name: str) -> set[Iri]:
    """Returns the changed annotation properties with this IRI, prefixed name, label or local name."""
    spelt = {Lookup(side).spelled_out(name) for side in (review.raw.old, review.raw.new)}
    found = set()
    for each in review.remembered("mutable properties", lambda: property_counts(review.all_changes())):
        names = (iri_value(each), review.names.prefixed(each), review.names.label(each) or "", local_name(each))
        if each in spelt or name.casefold() in [text.casefold() for text in names if text]:
            found.add(each)
    return found
