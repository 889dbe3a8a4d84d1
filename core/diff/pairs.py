"""Pairs a removed statement with the added one that took its place."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import NamedTuple

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.facts import TYPE_KINDS, first_term
from ..model.statement import Anonymous, node_text, parse
from ..syntax.enrichment import derived_identifiers

_WORD = re.compile(r'[^\s"<>/#_,.;:()\[\]]+')
_IRI_STEM = re.compile(r"<[^ >]*[/#]")
# Above this many candidate pairs in one slot, likeness is not measured.
_MAX_COMPARISONS = 2500
_MIN_LIKENESS = 0.3


class Edit(NamedTuple):
    """A statement removed, added, or replaced by another."""

    old: str | None
    new: str | None

    @property
    def text(self) -> str:
        return self.new or self.old or ""


class _Candidate:
    def __init__(self, text: str) -> None:
        self.text, self.statement = text, parse(text)

    @lazy
    def words(self) -> set[str]:
        pair = self.statement.pair
        text = node_text(pair.value) if pair and self.text[0] == "<" else self.text
        return set(_WORD.findall(_IRI_STEM.sub(" ", text).lower()))


def _same_axiom(candidate: _Candidate) -> Hashable:
    subject, pair, *_ = candidate.statement
    return (subject, pair.predicate, pair.value) if pair else None


def _same_text(candidate: _Candidate) -> Hashable:
    """The language or datatype changed, or the kind of synonym."""
    pair = candidate.statement.pair
    if not pair or not isinstance(pair.value, str) or pair.value[0] != '"':
        return None
    family = "synonym" if pair.predicate.endswith("Synonym>") else pair.predicate
    return family, pair.value[: pair.value.rindex('"')]


def _same_slot(candidate: _Candidate) -> Hashable:
    subject, pair, _, graph, _ = candidate.statement
    if pair is None:
        return graph, frozenset(subject.values(v.TYPE)) if isinstance(subject, Anonymous) else None
    value = pair.value
    detail: Hashable = None
    if isinstance(value, Anonymous):
        detail = "expression", value.value(v.ON_PROPERTY)
    elif pair.predicate == v.TYPE:
        detail = value in v.CHARACTERISTICS, value in TYPE_KINDS
    elif isinstance(value, str) and value[0] == '"' and value[-1] not in '">':
        detail = value[value.rindex('"') :]
    return graph, pair.predicate, detail


def _same_filler(candidate: _Candidate) -> Hashable:
    """A restriction that moved to another property."""
    pair = candidate.statement.pair
    if not pair or not isinstance(pair.value, Anonymous) or not pair.value.value(v.ON_PROPERTY):
        return None
    return pair.predicate, tuple(part for part in pair.value.pairs if part.predicate != v.ON_PROPERTY)


def _same_role(candidate: _Candidate) -> Hashable:
    """A domain, range or definition that went from a name to an expression, or back."""
    pair = candidate.statement.pair
    return pair.predicate if pair and pair.predicate in (v.DOMAIN, v.RANGE, v.EQUIVALENT_CLASS) else None


_RULES: tuple[Callable[[_Candidate], Hashable], ...] = (_same_axiom, _same_text, _same_slot, _same_filler, _same_role)
_LIKELIEST_FIRST = (_same_slot, *_RULES)


def _family(text: str) -> str:
    predicate = text.split(" ", 2)[1] if text[0] == "<" else ""
    return "synonym" if predicate.endswith("Synonym>") else predicate


def pair_identified(
    removed: list[str], added: list[str], old: Mapping[str, list[str]], new: Mapping[str, list[str]]
) -> list[Edit]:
    """Pairs statements that hold the same anonymous individual, by the identifier that enrichment gave it."""
    holders = {each: text for text in sorted(removed) for each in old.get(text) or derived_identifiers(text)}
    edits: dict[str, Edit] = {}
    for text in sorted(added):
        matches = (holders.get(each) for each in new.get(text) or derived_identifiers(text))
        if former := next((match for match in matches if match and match not in edits), None):
            edits[former] = Edit(former, text)
    return list(edits.values())


def pair_up(removed: list[str], added: list[str]) -> list[Edit]:
    """Every statement given appears in exactly one edit."""
    if not removed or not added:
        return _pair_family(removed, added)
    families: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, texts in enumerate((removed, added)):
        for text in sorted(texts):
            families[_family(text)][side].append(text)
    return _pair_by_value([edit for olds, news in families.values() for edit in _pair_family(olds, news)])


def _pair_by_value(edits: list[Edit]) -> list[Edit]:
    """Pairs what is left where one text went to another property, such as from a comment to a definition."""
    gone = {_text_value(edit.old): edit for edit in edits if edit.old and not edit.new}
    gone.pop(None, None)
    paired, taken = [], set()
    for edit in edits:
        if gone and edit.new and not edit.old and (former := gone.pop(_text_value(edit.new), None)):
            taken.add(former)
            edit = Edit(former.old, edit.new)
        paired.append(edit)
    return [edit for edit in paired if edit not in taken]


def _text_value(text: str) -> str | None:
    _, predicate, rest = text.split(" ", 2) if text[0] == "<" else ("", "", "")
    # An old label that lives on as a synonym is two changes.
    return first_term(rest) if rest[:1] == '"' and predicate not in (v.LABEL, v.DEPRECATED) else None


def _pair_family(removed: list[str], added: list[str]) -> list[Edit]:
    if not removed or not added:
        return [Edit(text, None) for text in removed] + [Edit(None, text) for text in added]
    if len(removed) == len(added) == 1:
        old, new = _Candidate(removed[0]), _Candidate(added[0])
        if any((key := rule(old)) is not None and key == rule(new) for rule in _LIKELIEST_FIRST):
            return [Edit(old.text, new.text)]
    olds, news = {text: _Candidate(text) for text in removed}, {text: _Candidate(text) for text in added}
    edits = []
    for rule in _RULES:
        if not olds or not news:
            break
        slots: dict[Hashable, tuple[list[_Candidate], list[_Candidate]]] = defaultdict(lambda: ([], []))
        for side, candidates in enumerate((olds, news)):
            for candidate in candidates.values():
                if (key := rule(candidate)) is not None:
                    slots[key][side].append(candidate)
        for before, after in slots.values():
            for old, new in _match(before, after):
                edits.append(Edit(olds.pop(old.text).text, news.pop(new.text).text))
    return edits + [Edit(text, None) for text in olds] + [Edit(None, text) for text in news]


def _match(olds: list[_Candidate], news: list[_Candidate]) -> list[tuple[_Candidate, _Candidate]]:
    if not olds or not news:
        return []
    if len(olds) == len(news) == 1:
        return [(olds[0], news[0])]
    if len(olds) * len(news) > _MAX_COMPARISONS:
        return [(old, new) for old, new in zip(olds, news, strict=False) if _likeness(old, new) >= _MIN_LIKENESS]
    scores = sorted((-_likeness(old, new), i, j) for i, old in enumerate(olds) for j, new in enumerate(news))
    # One parent takes the place of another however unlike their names are.
    pair = olds[0].statement.pair
    threshold = 0 if pair and pair.predicate in (v.SUBCLASS_OF, v.SUBPROPERTY_OF) else _MIN_LIKENESS
    chosen: dict[int, int] = {}
    for score, i, j in scores:
        if -score >= threshold and i not in chosen and j not in chosen.values():
            chosen[i] = j
    return [(olds[i], news[j]) for i, j in chosen.items()]


def _likeness(old: _Candidate, new: _Candidate) -> float:
    return len(old.words & new.words) / (len(old.words | new.words) or 1)
