"""What each sort of bulk edit was aimed at, which is where its exceptions are looked for."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...model.claims import Claim
from ...model.terms import is_iri, is_literal, lexical
from ...model.types import StatementText
from ..changes import ChangeKind
from .edits import BulkEdit, Pattern
from .rules import annotations_on, gist_of, tag_of
from .texts import identifier_prefix, whole_words, words_of
from .wording import respelt_words

_ANNOTATING = (ChangeKind.ANNOTATION, ChangeKind.DEFINITION, ChangeKind.SYNONYM, ChangeKind.MAPPING)
ANNOTATING_OR_LABEL = frozenset({*_ANNOTATING, ChangeKind.RELABELLED})


class Target(NamedTuple):
    """What a bulk edit was aimed at."""

    # Tells whether a statement with one of the members' properties is of the sort that was edited.
    matches: Callable[[Claim, StatementText], bool]
    # Tells whether a new claim is what the edit makes of an old one. None if the edit only takes away.
    is_result: Callable[[Claim, Claim], bool] | None = None
    # A text that every matching statement holds, which turns most others away quickly.
    clue: str = ""


def _text(claim: Claim) -> str:
    return lexical(claim.value) if is_literal(claim.value) or is_iri(claim.value) else ""


def target_of(bulk: BulkEdit) -> Target | None:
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
            went = whole_words(old)
            # "colour" to "colour vision" leaves the old words in every member.
            if went.search(new):
                return None
            return Target(
                lambda claim, _: went.search(_text(claim)) is not None,
                lambda before, after: after.predicate == before.predicate and new in _text(after),
                clue=max(words_of(old), key=len, default=""),
            )
        case Pattern.SPELLING:
            words = {word for word, _ in respelt_words(bulk.changes)}
            return Target(lambda claim, _: not words.isdisjoint(words_of(_text(claim))))
        case Pattern.SPACING:
            return Target(lambda claim, _: is_literal(claim.value) and _has_stray_spaces(lexical(claim.value)))
        case Pattern.SAME_REMOVED:
            return Target(lambda claim, _: claim.value == old, clue=old)
        case Pattern.IDS_REMOVED:
            return Target(lambda claim, _: identifier_prefix(_text(claim)) == old, clue=old)
        case Pattern.REMOVED if bulk.kind in ANNOTATING_OR_LABEL:
            return Target(lambda *_: True)
        case Pattern.AXIOM_ANNOTATIONS if dropped := set(rule.old) - set(rule.new):
            return Target(lambda _, text: not dropped.isdisjoint(annotations_on(text).values()))
    return None


def _has_stray_spaces(text: str) -> bool:
    return text != text.strip() or "  " in text
