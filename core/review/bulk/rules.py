"""The rules that a change could be one case of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from ...diff.pairs import Edit
from ...model.claims import Claim, claim_of
from ...model.facts import TWO_ENDED
from ...model.statement import pair_text, parse
from ...model.terms import is_iri, is_literal, lexical, literal_parts, local_name
from ...model.types import Iri, StatementText, Term
from ..changes import Change, ChangeKind
from .edits import Pattern, Rule
from .texts import differing_parts, identifier_prefix, replacement, spelling_taken

# In the rule of a move, this stands for parents that differ from member to member.
SEVERAL = ("",)
_WHOLE_TERMS = {
    ChangeKind.DELETED: Pattern.DELETED,
    ChangeKind.DEPRECATED: Pattern.DEPRECATED,
    ChangeKind.MERGED: Pattern.MERGED,
    ChangeKind.REVIVED: Pattern.REVIVED,
    ChangeKind.RENAMED: Pattern.RENAMED,
}
# These are told one by one, or are gathered by `find.py` itself.
_APART = frozenset(
    {
        ChangeKind.CREATED,
        ChangeKind.SPLIT,
        ChangeKind.NAMESPACE,
        ChangeKind.HEADER,
        ChangeKind.IMPORT,
        ChangeKind.RELOCATED,
    }
)


def rules_of(change: Change, aligned: Callable[[Edit], Edit]) -> list[Rule]:
    """Returns the rules that tell all of a change, the most telling first. `aligned` makes the renames."""
    if pattern := _WHOLE_TERMS.get(change.kind):
        return [Rule(pattern, new=(change.rename.confidence.caveat,) if change.rename else ())]
    if change.kind in _APART:
        return []
    edits = list(map(aligned, change.edits))
    if change.kind is ChangeKind.MOVED:
        return _of_move(change.entity, edits)
    if len(edits) != 1:
        return []
    old_text, new_text = edits[0]
    if change.kind is ChangeKind.WHITESPACE:
        return [Rule(Pattern.SPACING)]
    old = claim_of(old_text) if old_text else None
    new = claim_of(new_text) if new_text else None
    if old_text and new_text:
        if old is None or new is None or not old.subject == new.subject == change.entity:
            return []
        if change.kind is ChangeKind.AXIOM_ANNOTATION:
            return _of_axiom_annotations(old.predicate, old_text, new_text)
        return _of_replacement(old, new)
    if new:
        return _of_one_side(change, new, Pattern.IDS_ADDED, Pattern.SAME_ADDED, Pattern.ADDED)
    if old:
        return _of_one_side(change, old, Pattern.IDS_REMOVED, Pattern.SAME_REMOVED, Pattern.REMOVED)
    return []


def _of_one_side(change: Change, claim: Claim, of_ids: Pattern, of_same: Pattern, of_any: Pattern) -> list[Rule]:
    rules = []
    if is_literal(claim.value) and (prefix := identifier_prefix(lexical(claim.value))):
        rules.append(_sided(of_ids, claim.predicate, prefix))
    # Which end of such an axiom is its subject is chance.
    if claim.subject == change.entity and claim.predicate not in TWO_ENDED:
        rules.append(_sided(of_same, claim.predicate, claim.value))
    rules.append(_sided(of_any, claim.predicate, change.kind))
    return rules


@lru_cache(1024)
def _sided(pattern: Pattern, predicate: Iri, text: str) -> Rule:
    if pattern in (Pattern.IDS_ADDED, Pattern.SAME_ADDED, Pattern.ADDED):
        return Rule(pattern, predicate, (), (text,))
    return Rule(pattern, predicate, (text,))


def _of_replacement(old: Claim, new: Claim) -> list[Rule]:
    if old.context != new.context:
        return []
    if old.predicate != new.predicate:
        return [property_rule(old, new)] if gist_of(old.value) == gist_of(new.value) else []
    rules = [Rule(Pattern.VALUE, old.predicate, (old.value,), (new.value,))]
    if is_literal(old.value) and is_literal(new.value):
        before, after = literal_parts(old.value), literal_parts(new.value)
        if before.text == after.text:
            return [Rule(Pattern.TAG, old=(tag_of(old.value),), new=(tag_of(new.value),))]
        if tag_of(old.value) == tag_of(new.value):
            rules += _of_texts(old.predicate, before.text, after.text)
    elif is_iri(old.value) and is_iri(new.value) and local_name(old.value) == local_name(new.value):
        rules += _of_texts(old.predicate, lexical(old.value), lexical(new.value))
    return rules


def _of_texts(predicate: Iri, old: str, new: str) -> list[Rule]:
    if old.casefold() == new.casefold():
        return [Rule(Pattern.CASE, predicate)]
    old, new = differing_parts(old, new)
    rules = []
    if spelling := spelling_taken(old, new):
        rules.append(Rule(Pattern.SPELLING, new=(spelling,)))
    if words := replacement(old, new):
        rules.append(Rule(Pattern.WORDS, predicate, (words[0],), (words[1],)))
    return rules


def property_rule(old: Claim, new: Claim) -> Rule:
    return Rule(Pattern.PROPERTY, old.predicate, (old.predicate,), (new.predicate,))


def gist_of(value: Term) -> str:
    """Returns what must stay of a value for it to count as handed on to another property."""
    if is_iri(value):
        return local_name(value)
    return lexical(value) if is_literal(value) else value


def tag_of(literal: Term) -> str:
    """Returns a literal's language or its datatype. It is empty if there is neither."""
    parts = literal_parts(literal)
    return parts.language or parts.datatype


def annotations_on(statement: StatementText) -> dict[str, Iri]:
    """Returns the text of each annotation on a statement, with its property."""
    pair = parse(statement).pair
    return {pair_text(note): note.predicate for note in pair.annotations} if pair else {}


def _of_axiom_annotations(predicate: Iri, old: StatementText, new: StatementText) -> list[Rule]:
    before, after = annotations_on(old), annotations_on(new)
    went = _sorted(before[text] for text in before.keys() - after.keys())
    came = _sorted(after[text] for text in after.keys() - before.keys())
    if not went and not came:
        return []
    return [Rule(Pattern.AXIOM_ANNOTATIONS, predicate, went, came)]


def _of_move(entity: Iri, edits: Sequence[Edit]) -> list[Rule]:
    lost = _parents_in(entity, [edit.old for edit in edits])
    gained = _parents_in(entity, [edit.new for edit in edits])
    went, came = _sorted(lost - gained), _sorted(gained - lost)
    if not went and not came:
        return []
    rules = [Rule(Pattern.MOVED, old=went, new=came)]
    if went and came:
        rules += [Rule(Pattern.MOVED, old=SEVERAL, new=came), Rule(Pattern.MOVED, old=went, new=SEVERAL)]
    return rules


def _parents_in(entity: Iri, statements: Iterable[StatementText | None]) -> set[str]:
    parents: set[str] = set()
    for statement in statements:
        if statement and (claim := claim_of(statement)):
            # skos:narrower names the parent first.
            parents.add(claim.value if claim.subject == entity else claim.subject)
    return parents


def _sorted(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(texts)))
