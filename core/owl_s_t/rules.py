"""Answers a rule of OWL-S(T). Triples are joined once, each with the mask of its states."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal, InvalidOperation
from functools import cache
from itertools import islice

from ..history.dates import time_stamp
from ..model.terms import lexical, literal
from ..query.answers import TRIPLE, Answers, Row
from ..temporal.lifeline import Lifeline
from ..temporal.presence import Triple
from .rules_syntax import Comparison, Pattern, Rule, Word, parse_rule
from .rules_terms import Vocabulary
from .rules_time import OPERATORS, Ranges, TimeConstraints

# The terms of the RDF variables, and the ranges of the others.
Match = tuple[dict[str, str], Ranges]


def _slot(word: Word) -> str:
    """A constant may stand for several terms, so it is matched as a variable of its own."""
    return word.text if word.is_variable else f"{word.line}:{word.column}"


def _comparable(first: str, second: str) -> tuple[object, object]:
    texts = [term if term[0] == "_" else lexical(term) for term in (first, second)]
    try:
        numbers = [Decimal(text) for text in texts]
    except InvalidOperation:
        return (first, second) if "<" in (first[0], second[0]) else (texts[0], texts[1])
    return (numbers[0], numbers[1]) if all(each.is_finite() for each in numbers) else (texts[0], texts[1])


class _Evaluation:
    def __init__(self, rule: Rule, lifeline: Lifeline, prefixes: Mapping[str, str]) -> None:
        self._rule, self._lifeline = rule, lifeline
        self._vocabulary = Vocabulary(lifeline.presence.texts, {**prefixes, **rule.prefixes})
        words = [word for pattern in rule.body for word in pattern.terms]
        if not words:
            raise rule.head[0].terms[0].error("the body needs at least one pattern")
        self._variables = {word.text for word in words if word.is_variable}
        self._constants = {_slot(word): set(self._vocabulary.terms(word)) for word in words if not word.is_variable}
        self._matched = {(word.kind, word.text): _slot(word) for word in reversed(words) if not word.is_variable}
        self._time = TimeConstraints(lifeline)
        self._states = [self._declare(pattern) for pattern in rule.body]
        self._tests = [each for each in rule.comparisons if self._is_about_terms(each)]
        for comparison in (each for each in rule.comparisons if each not in self._tests):
            self._time.compare(comparison)
        self._check_safety()
        self._constant = cache(lambda word: self._vocabulary.terms(word, may_be_new=True)[0])

    def _declare(self, pattern: Pattern) -> str:
        state = pattern.state or pattern.terms[0]._replace(
            text=f"at {_slot(pattern.terms[0]._replace(is_variable=False))}"
        )
        self._time.declare(state, is_state=True)
        if pattern.version:
            self._time.place(state.text, pattern.version)
        return state.text

    def _is_about_terms(self, comparison: Comparison) -> bool:
        return any(
            word.kind == "VARIABLE" and word.text in self._variables for word in (comparison.left, comparison.right)
        )

    def _check_safety(self) -> None:
        levels = self._time.levels
        named = [word for pattern in self._rule.head for word in pattern.terms]
        for word in [*named, *(word for left, _, right in self._tests for word in (left, right))]:
            if word.kind in ("init", "end"):
                raise word.error("a time cannot be compared with a term")
            if word.is_variable and word.text not in self._variables and not (word in named and word.text in levels):
                raise word.error(f"?{word.text} is in no pattern of the body, so the rule is not safe")
        for pattern in self._rule.head:
            for each in filter(None, (pattern.state, pattern.version)):
                if not each.is_variable:
                    self._time.version_named(each)
                elif each.text not in levels:
                    raise each.error(f"?{each.text} is in no brackets of the body, so the rule is not safe")

    def _fitting(self, pattern: Pattern, triples: Mapping[Triple, int]) -> list[tuple[dict[str, str], int]]:
        slots, found = list(map(_slot, pattern.terms)), []
        fixed = [(place, self._constants[slot]) for place, slot in enumerate(slots) if slot in self._constants]
        for triple, mask in triples.items():
            if all(triple[place] in terms for place, terms in fixed):
                values = dict(zip(slots, triple, strict=True))
                found += [(values, mask)] * all(values[slot] == term for slot, term in zip(slots, triple, strict=True))
        return found

    def _matches(self) -> Iterator[Match]:
        body = self._rule.body
        wanted = [[self._constants[_slot(word)] for word in each.terms if not word.is_variable] for each in body]
        triples = self._lifeline.presence.triples(wanted)
        waiting = [
            (set(map(_slot, p.terms)), state, self._fitting(p, triples))
            for p, state in zip(body, self._states, strict=True)
        ]
        matches: Iterator[Match] = iter([({}, self._time.ranges)] * all(self._time.ranges.values()))
        bound: set[str] = set()
        while waiting:
            slots, state, fitting = chosen = min(waiting, key=lambda each: (bound.isdisjoint(each[0]), len(each[2])))
            waiting = [each for each in waiting if each is not chosen]
            matches = _joined(matches, fitting, sorted(bound & slots), state)
            bound |= slots
        return (match for match in matches if all(self._passes(test, match[0]) for test in self._tests))

    def _passes(self, test: Comparison, values: dict[str, str]) -> bool:
        left, right = (
            values[word.text] if word.is_variable else self._constant(word) for word in (test.left, test.right)
        )
        return OPERATORS[test.operator](*_comparable(left, right))

    def _term(self, word: Word, values: dict[str, str], chosen: dict[str, int]) -> str:
        if not word.is_variable:
            return values.get(self._matched.get((word.kind, word.text), "")) or self._constant(word)
        return (
            values[word.text] if word.text in values else literal(self._time.levels[word.text][chosen[word.text]].name)
        )

    def _row(self, pattern: Pattern, values: dict[str, str], chosen: dict[str, int], width: tuple[bool, bool]) -> Row:
        row: list[str | None] = [self._term(word, values, chosen) for word in pattern.terms]
        if width[0] and pattern.state:
            state = self._time.levels[pattern.state.text][chosen[pattern.state.text]]
            ends = (time_stamp(moment) if moment else "Now" for moment in state.interval)
            row += map(literal, (state.name, *ends))
        elif width[0]:
            row += [None] * 3
        if width[1]:
            version = pattern.version
            row.append(version and (self._term(version, {}, chosen) if version.is_variable else literal(version.text)))
        return tuple(row)

    def _columns(self, width: tuple[bool, bool]) -> tuple[str, ...]:
        (first, *others), names = (
            self._rule.head,
            [*TRIPLE, *["state", "from", "to"] * width[0], *["version"] * width[1]],
        )
        words = [*first.terms, *[first.state, None, None] * width[0], *[first.version] * width[1]]
        for position, word in enumerate(() if others else words):
            if word and word.is_variable and word.text not in names:
                names[position] = word.text
        return tuple(names)

    def answers(self, most: int | None) -> Answers:
        head, levels = self._rule.head, self._time.levels
        words = [word for pattern in head for word in (*pattern.terms, pattern.state, pattern.version) if word]
        in_brackets = {word for pattern in head for word in (pattern.state, pattern.version)}
        wanted = sorted(
            {w.text for w in words if w.is_variable and (w in in_brackets or w.text not in self._variables)}
        )
        witness = next((name for name in wanted if levels[name] is self._lifeline.states), self._states[0])
        solutions = cache(lambda ranges: list(self._time.solve(dict(ranges), wanted, witness)))
        width = any(pattern.state for pattern in head), any(pattern.version for pattern in head)
        found: dict[Row, int] = defaultdict(int)
        for values, ranges in self._matches():
            for picked, states in solutions(tuple(ranges.items())):
                for pattern in head:
                    found[self._row(pattern, values, dict(zip(wanted, picked, strict=True)), width)] |= states
            if most and len(found) > most:
                break
        rows = list(
            islice(sorted(found, key=lambda row: (found[row] & -found[row], [term or "" for term in row])), most)
        )
        versions, masks = self._lifeline.presence.versions, [found[row] for row in rows]
        return Answers(
            self._columns(width),
            rows,
            masks=masks,
            versions=versions,
            titles=[state.name for state in self._lifeline.states],
            is_cut=len(rows) < len(found),
        )


def _joined(
    matches: Iterator[Match], fitting: list[tuple[dict[str, str], int]], shared: list[str], state: str
) -> Iterator[Match]:
    by_key = defaultdict(list)
    for values, mask in fitting:
        by_key[tuple(values[slot] for slot in shared)].append((values, mask))
    for known, ranges in matches:
        for values, mask in by_key.get(tuple(known[slot] for slot in shared), ()):
            if both := ranges[state] & mask:
                yield known | values, ranges | {state: both}


def answer_rule(text: str, lifeline: Lifeline, prefixes: Mapping[str, str], most: int | None = None) -> Answers:
    return _Evaluation(parse_rule(text), lifeline, prefixes).answers(most)
