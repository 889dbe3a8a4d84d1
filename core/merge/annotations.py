"""Merges the annotations of one axiom."""

from __future__ import annotations

from typing import NamedTuple

from ..model.parts import bare
from ..model.statement import Pair, parse, text_of
from ..model.types import StatementText
from .sides import Forms


class MergedForms(NamedTuple):
    """The forms of an axiom with both sides' edits made, and whether those edits clash."""

    forms: Forms
    clashes: bool


def merged_forms(base: Forms, ours: Forms, theirs: Forms) -> MergedForms:
    if ours in (base, theirs):
        return MergedForms(theirs, clashes=False)
    if theirs == base:
        return MergedForms(ours, clashes=False)
    if not ours or not theirs:
        return MergedForms(ours | theirs, clashes=True)
    if max(len(base), len(ours), len(theirs)) == 1:
        return _merged_annotations(min(base, default=None), min(ours), min(theirs))

    forms = (ours | theirs) - (base - ours) - (base - theirs)
    plain = frozenset({bare(min(ours))})
    changed_by_both = base - ours - theirs - plain
    return MergedForms(forms - plain or plain, clashes=bool(changed_by_both) and ours - base != theirs - base)


def moved_onto(axiom: StatementText, forms: Forms) -> Forms:
    """Returns an axiom with the annotations that these forms of another have."""
    return frozenset(_with_annotations(axiom, annotations_of(form)) for form in forms)


def annotations_of(text: StatementText | None) -> set[Pair]:
    if text is None:
        return set()
    pair = parse(text).pair
    if pair is None:
        return set()
    return set(pair.annotations)


def _with_annotations(text: StatementText, annotations: set[Pair]) -> StatementText:
    statement = parse(text)
    if statement.pair is None:
        return text
    return text_of(statement._replace(pair=statement.pair._replace(annotations=tuple(annotations))))


def _merged_annotations(base: StatementText | None, ours: StatementText, theirs: StatementText) -> MergedForms:
    before = annotations_of(base)
    mine = annotations_of(ours)
    yours = annotations_of(theirs)
    kept = (mine | yours) - (before - mine) - (before - yours)

    # What both took away may live on at one side, with another value or under another property.
    clashes = False
    for old in before - mine - yours:
        for new in (mine ^ yours) - before:
            if new.predicate == old.predicate or new.value == old.value:
                clashes = True
    return MergedForms(frozenset({_with_annotations(ours, kept)}), clashes)
