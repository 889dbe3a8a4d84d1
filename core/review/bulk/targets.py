"""What each sort of bulk edit was aimed at, which is where its exceptions are looked for."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ...model.claims import Claim
from ...model.terms import is_iri, is_literal, lexical
from ...model.types import StatementText, Term
from ..changes import ChangeKind
from ..review import Review
from .axiom_notes import usual_note_edit
from .edits import BulkEdit, Pattern
from .rules import annotations_on, gist_of, tag_of
from .texts import identifier_prefix, whole_words, words_of
from .wording import respelt_words

_ANNOTATING = (ChangeKind.ANNOTATION, ChangeKind.DEFINITION, ChangeKind.SYNONYM, ChangeKind.MAPPING)
ANNOTATING_OR_LABEL = frozenset({*_ANNOTATING, ChangeKind.RELABELLED})
_STRAY_SPACES = re.compile(r"\A\s|\s\Z|  ")


class Target(NamedTuple):
    """What a bulk edit was aimed at."""

    # Tells whether a statement with one of the members' properties is of the sort that was edited.
    matches: Callable[[Claim, StatementText], bool]
    # Tells whether a new claim is what the edit makes of an old one. None if the edit only takes away.
    is_result: Callable[[Claim, Claim], bool] | None = None
    # A text that every matching statement holds, which turns most others away quickly.
    clue: str = ""
    # Finds the place in a text that the edit was aimed at.
    spot: re.Pattern[str] | None = None
    # Returns what the edit makes of a text.
    applied: Callable[[str], str] = str
    # Returns the annotations on a statement that the edit was aimed at.
    notes: Callable[[StatementText], set[str]] | None = None


def _text(claim: Claim) -> str:
    return lexical(claim.value) if is_literal(claim.value) or is_iri(claim.value) else ""


def target_of(review: Review, bulk: BulkEdit) -> Target | None:
    """Returns None for an edit of which one cannot say what else it should have applied to."""
    rule = bulk.rule
    old = rule.old[0] if rule.old else ""
    new = rule.new[0] if rule.new else ""
    match rule.pattern:
        case Pattern.VALUE:
            return Target(
                lambda claim, _: claim.value == old,
                lambda _, after: after.predicate == rule.predicate and after.value == new,
                clue=old,
                applied=lambda text: lexical(Term(new)) if is_literal(new) else text,
            )
        case Pattern.PROPERTY:
            return Target(
                lambda *_: True,
                lambda before, after: after.predicate == new and gist_of(after.value) == gist_of(before.value),
            )
        case Pattern.TAG:
            return Target(
                lambda claim, _: is_literal(claim.value) and tag_of(claim.value) == old,
                lambda before, after: (
                    after.predicate == before.predicate and is_literal(after.value) and tag_of(after.value) == new
                ),
            )
        case Pattern.WORDS if old.strip():
            return _of_words(old, new)
        case Pattern.SPELLING:
            words = {word for word, _ in respelt_words(bulk.changes)}
            spot = re.compile(rf"\b(?:{'|'.join(map(re.escape, words))})\b")
            return Target(lambda claim, _: not words.isdisjoint(words_of(_text(claim))), spot=spot)
        case Pattern.SPACING:
            return Target(
                lambda claim, _: is_literal(claim.value) and _has_stray_spaces(lexical(claim.value)), spot=_STRAY_SPACES
            )
        case Pattern.SAME_REMOVED:
            return Target(lambda claim, _: claim.value == old, clue=old)
        case Pattern.IDS_REMOVED:
            return Target(lambda claim, _: identifier_prefix(_text(claim)) == old, clue=old)
        case Pattern.REMOVED if bulk.kind in ANNOTATING_OR_LABEL:
            return Target(lambda *_: True)
        case Pattern.AXIOM_ANNOTATIONS:
            return _of_axiom_annotations(review, bulk)
    return None


def _of_words(old: str, new: str) -> Target | None:
    went = whole_words(old)
    # "colour" to "colour vision" leaves the old words in every member.
    if went.search(new):
        return None

    def applied(text: str) -> str:
        return went.sub(lambda _: new, text)

    def is_result(before: Claim, after: Claim) -> bool:
        """The text may have been edited in other ways too, but it has the new words as often as it should."""
        if after.predicate != before.predicate or _tag(after) != _tag(before):
            return False
        if not new:
            return True
        came = whole_words(new)
        return len(came.findall(_text(after))) >= len(came.findall(applied(_text(before))))

    return Target(
        lambda claim, _: went.search(_text(claim)) is not None,
        is_result,
        clue=max(words_of(old), key=len, default=""),
        spot=went,
        applied=applied,
    )


def _tag(claim: Claim) -> str:
    return tag_of(claim.value) if is_literal(claim.value) else ""


def _of_axiom_annotations(review: Review, bulk: BulkEdit) -> Target | None:
    """It was aimed at the properties that it dropped, or else at the values that nearly all members had."""
    dropped = set(bulk.rule.old) - set(bulk.rule.new)
    usual = None if dropped else usual_note_edit(review, bulk)
    went = usual.went if usual else frozenset()
    if not dropped and not went:
        return None

    def notes(statement: StatementText) -> set[str]:
        return {text for text, predicate in annotations_on(statement).items() if predicate in dropped or text in went}

    clue = min(went) if len(went) == 1 else ""
    return Target(lambda _, statement: bool(notes(statement)), clue=clue, notes=notes)


def _has_stray_spaces(text: str) -> bool:
    return text != text.strip() or "  " in text
