"""Pairs a removed statement with the added one that took its place."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import has_named_subject, predicate_of, triple_of
from ..model.facts import TYPE_KINDS
from ..model.statement import Anonymous, node_text, parse
from ..model.statement_parts import words_in
from ..model.terms import iri_value, is_literal, literal_parts
from ..model.types import Iri, StatementText, Term
from ..syntax.enrichment import derived_identifiers

# Above this many candidate pairs in one slot, each statement is compared with only one other.
_MOST_COMPARISONS = 2500
_LEAST_LIKENESS = 0.3

Identifiers: TypeAlias = Mapping[StatementText, list[Term]]


class Edit(NamedTuple):
    """A statement removed, added, or replaced by another."""

    old: StatementText | None
    new: StatementText | None

    @property
    def text(self) -> StatementText:
        """The new statement, or else the old one."""
        return self.new or self.old or StatementText("")

    @property
    def verb(self) -> str:
        if self.old and self.new:
            return "changed"
        return "added" if self.new else "removed"


def pair_up(removed: list[StatementText], added: list[StatementText]) -> list[Edit]:
    """Pairs the statements of one entity. Every statement given appears in exactly one edit."""
    if not removed or not added:
        return _unpaired(removed, added)
    families: dict[str | None, tuple[list[StatementText], list[StatementText]]] = defaultdict(lambda: ([], []))
    for side, statements in enumerate((removed, added)):
        for statement in sorted(statements):
            families[_family(predicate_of(statement))][side].append(statement)
    edits = []
    for olds, news in families.values():
        edits += _pair_family(olds, news)
    return _pair_by_value(edits)


def pair_identified(
    removed: list[StatementText], added: list[StatementText], old: Identifiers, new: Identifiers
) -> list[Edit]:
    """Pairs statements that hold the same anonymous individual, by the identifier that enrichment gave it."""
    holders = {}
    for statement in sorted(removed):
        for identifier in old.get(statement) or derived_identifiers(statement):
            holders[identifier] = statement
    edits: dict[StatementText, Edit] = {}
    for statement in sorted(added):
        for identifier in new.get(statement) or derived_identifiers(statement):
            former = holders.get(identifier)
            if former and former not in edits:
                edits[former] = Edit(former, statement)
                break
    return list(edits.values())


def pair_closest(removed: list[StatementText], added: list[StatementText]) -> list[Edit]:
    """Pairs statements that are known to be about the same thing, however few words they share."""
    matches = _match(list(map(_Candidate, removed)), list(map(_Candidate, added)), least_likeness=0)
    edits = [Edit(old.text, new.text) for old, new in matches]
    paired: set[StatementText | None] = set().union(*edits)
    return edits + [edit for edit in _unpaired(removed, added) if edit.text not in paired]


class _Candidate:
    """A statement that looks for its counterpart."""

    def __init__(self, text: StatementText) -> None:
        self.text = text
        self.statement = parse(text)

    @lazy
    def words(self) -> set[str]:
        pair = self.statement.pair
        if pair and has_named_subject(self.text):
            return words_in(node_text(pair.value))
        return words_in(self.text)


# Each rule below gives a key, or None if it does not apply. Statements with equal keys may be paired.


def _same_axiom(candidate: _Candidate) -> Hashable:
    """Only the annotations changed."""
    pair = candidate.statement.pair
    if pair is None:
        return None
    return candidate.statement.subject, pair.predicate, pair.value


def _same_text(candidate: _Candidate) -> Hashable:
    """The language or datatype changed, or the kind of synonym."""
    pair = candidate.statement.pair
    if pair is None or not isinstance(pair.value, str) or not is_literal(pair.value):
        return None
    return _family(pair.predicate), literal_parts(pair.value).text


def _same_slot(candidate: _Candidate) -> Hashable:
    """A property has another value of the same sort, such as a text in the same language."""
    subject, pair, _, graph, _ = candidate.statement
    if pair is None:
        types = frozenset(subject.values(v.TYPE)) if isinstance(subject, Anonymous) else None
        # Two shapes without names are one only if they have the same path.
        return graph, types, subject.value(v.sh("path")) if isinstance(subject, Anonymous) else None
    value = pair.value
    sort: Hashable = None
    if isinstance(value, Anonymous):
        sort = "expression", value.value(v.ON_PROPERTY)
    elif pair.predicate == v.TYPE:
        sort = value in v.CHARACTERISTICS, value in TYPE_KINDS
    elif isinstance(value, str) and is_literal(value):
        sort = literal_parts(value).language or None
    return graph, pair.predicate, sort


def _same_filler(candidate: _Candidate) -> Hashable:
    """A restriction moved to another property."""
    pair = candidate.statement.pair
    if pair is None or not isinstance(pair.value, Anonymous) or not pair.value.value(v.ON_PROPERTY):
        return None
    return pair.predicate, tuple(part for part in pair.value.pairs if part.predicate != v.ON_PROPERTY)


def _same_role(candidate: _Candidate) -> Hashable:
    """A domain, range or definition went from a name to an expression, or back."""
    pair = candidate.statement.pair
    if pair and pair.predicate in (v.DOMAIN, v.RANGE, v.EQUIVALENT_CLASS):
        return pair.predicate
    return None


_Rule: TypeAlias = Callable[[_Candidate], Hashable]
_SUREST_FIRST: tuple[_Rule, ...] = (_same_axiom, _same_text, _same_slot, _same_filler, _same_role)
_LIKELIEST_FIRST: tuple[_Rule, ...] = (_same_slot, _same_axiom, _same_text, _same_filler, _same_role)


@lru_cache(1024)
def _family(predicate: Iri | None) -> str | None:
    """All kinds of synonym are one family, and every other predicate is its own."""
    if predicate and iri_value(predicate).endswith("Synonym"):
        return "synonym"
    return predicate


def _unpaired(removed: Iterable[StatementText], added: Iterable[StatementText]) -> list[Edit]:
    return [Edit(statement, None) for statement in removed] + [Edit(None, statement) for statement in added]


def _pair_family(removed: list[StatementText], added: list[StatementText]) -> list[Edit]:
    if not removed or not added:
        return _unpaired(removed, added)
    if len(removed) == len(added) == 1:
        if _meet_any_rule(_Candidate(removed[0]), _Candidate(added[0])):
            return [Edit(removed[0], added[0])]
        return _unpaired(removed, added)

    olds = {statement: _Candidate(statement) for statement in removed}
    news = {statement: _Candidate(statement) for statement in added}
    edits = []
    for rule in _SUREST_FIRST:
        if not olds or not news:
            break
        new_slots = _by_key(news.values(), rule)
        for key, old_slot in _by_key(olds.values(), rule).items():
            for old, new in _match(old_slot, new_slots.get(key, [])):
                edits.append(Edit(old.text, new.text))
                del olds[old.text]
                del news[new.text]
    return edits + _unpaired(olds, news)


def _meet_any_rule(old: _Candidate, new: _Candidate) -> bool:
    for rule in _LIKELIEST_FIRST:
        key = rule(old)
        if key is not None and key == rule(new):
            return True
    return False


def _by_key(candidates: Iterable[_Candidate], rule: _Rule) -> dict[Hashable, list[_Candidate]]:
    slots = defaultdict(list)
    for candidate in candidates:
        key = rule(candidate)
        if key is not None:
            slots[key].append(candidate)
    return slots


def _match(
    olds: list[_Candidate], news: list[_Candidate], least_likeness: float = _LEAST_LIKENESS
) -> list[tuple[_Candidate, _Candidate]]:
    """Pairs the statements of one slot, those with the most words in common first."""
    if not olds or not news:
        return []
    if len(olds) == len(news) == 1:
        return [(olds[0], news[0])]
    if len(olds) * len(news) > _MOST_COMPARISONS:
        return [(old, new) for old, new in zip(olds, news, strict=False) if _likeness(old, new) >= _LEAST_LIKENESS]

    if (pair := olds[0].statement.pair) and pair.predicate in (v.SUBCLASS_OF, v.SUBPROPERTY_OF):
        # One parent takes the place of another however unlike their names are.
        least_likeness = 0
    ranked = []
    for old_position, old in enumerate(olds):
        for new_position, new in enumerate(news):
            likeness = _likeness(old, new)
            if likeness >= least_likeness:
                ranked.append((-likeness, old_position, new_position))
    chosen: dict[int, int] = {}
    for _, old_position, new_position in sorted(ranked):
        if old_position not in chosen and new_position not in chosen.values():
            chosen[old_position] = new_position
    return [(olds[old_position], news[new_position]) for old_position, new_position in chosen.items()]


def _likeness(old: _Candidate, new: _Candidate) -> float:
    return len(old.words & new.words) / (len(old.words | new.words) or 1)


def _pair_by_value(edits: list[Edit]) -> list[Edit]:
    """Pairs what is left where one text went to another property, such as from a comment to a definition."""
    removals = {}
    for edit in edits:
        if edit.old and not edit.new and (value := _movable_text(edit.old)):
            removals[value] = edit
    if not removals:
        return edits
    paired = []
    taken = set()
    for edit in edits:
        if edit.new and not edit.old and (value := _movable_text(edit.new)) and value in removals:
            removal = removals.pop(value)
            taken.add(removal)
            edit = Edit(removal.old, edit.new)
        paired.append(edit)
    return [edit for edit in paired if edit not in taken]


def _movable_text(statement: StatementText) -> Term | None:
    """Returns a statement's literal. A label has none here, since one that lives on as a synonym is two changes."""
    triple = triple_of(statement)
    if triple is None:
        return None
    _, predicate, value = triple
    if is_literal(value) and predicate not in (v.LABEL, v.DEPRECATED) and predicate not in v.sh:
        return value
    return None
