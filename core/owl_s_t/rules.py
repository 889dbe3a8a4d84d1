"""Answers a rule of OWL-S(T): each match of its body gives a row for each pattern of its head."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from ..history.dates import time_stamp
from ..model.terms import literal
from ..model.types import Term
from ..query.answers import TRIPLE, Answers, Row, answers_over_versions
from ..temporal.lifeline import Lifeline
from .rules_body import Bindings, Body, unsafe_variable
from .rules_syntax import Pattern, Word, parse_rule
from .rules_time import Solution
from .vocabulary import NOW

_STATE_COLUMNS = ("state", "from", "to")


def answer_rule(text: str, lifeline: Lifeline, prefixes: Mapping[str, str], most_rows: int | None = None) -> Answers:
    """The language's entry in `hooks.QUERY_LANGUAGES`."""
    rule = parse_rule(text)
    body = Body(rule, lifeline, prefixes)
    head = _Head(rule.head, body)
    head.check_safety()
    body.check_term_tests()
    wanted = head.time_variables()
    # An answer holds in the states of the head's first state variable, or else in those of the body's first pattern.
    witness = next(filter(body.time.is_state, wanted), body.state_variables[0])

    @cache
    def solutions(ranges: tuple[tuple[str, int], ...]) -> list[Solution]:
        return list(body.time.solve(dict(ranges), wanted, witness))

    masks: dict[Row, int] = defaultdict(int)
    for bindings, ranges in body.matches():
        for solution in solutions(tuple(ranges.items())):
            for pattern in rule.head:
                masks[head.row(pattern, bindings, solution.positions)] |= solution.states
        if most_rows and len(masks) > most_rows:
            break
    titles = [state.name for state in lifeline.states]
    return answers_over_versions(head.columns(), masks, lifeline.presence.versions, titles).cut_to(most_rows)


class _Head:
    """Lays out the table: a triple, then a state with its interval and a version, if any pattern has those."""

    def __init__(self, patterns: list[Pattern], body: Body) -> None:
        self._patterns = patterns
        self._body = body
        self._levels = body.time.levels
        self._has_states = any(pattern.state for pattern in patterns)
        self._has_versions = any(pattern.version for pattern in patterns)

    def check_safety(self) -> None:
        """Refuses a variable that the body does not bind, and a version that is not there."""
        for pattern in self._patterns:
            for word in pattern.terms:
                if word.is_variable and word.text not in self._body.term_variables and word.text not in self._levels:
                    raise unsafe_variable(word)
            for word in pattern.brackets:
                if not word.is_variable:
                    self._body.time.version_named(word)
                elif word.text not in self._levels:
                    raise word.error(f"?{word.text} is in no brackets of the body, so the rule is not safe")

    def time_variables(self) -> list[str]:
        """Returns the variables for states and versions whose values the rows show."""
        variables = set()
        for pattern in self._patterns:
            for word in pattern.terms:
                if word.is_variable and word.text not in self._body.term_variables:
                    variables.add(word.text)
            for word in pattern.brackets:
                if word.is_variable:
                    variables.add(word.text)
        return sorted(variables)

    def columns(self) -> tuple[str, ...]:
        """Names the columns. In a head of one pattern, a column that holds a variable is named after it."""
        first = self._patterns[0]
        names = list(TRIPLE)
        words: list[Word | None] = list(first.terms)
        if self._has_states:
            names += _STATE_COLUMNS
            words += [first.state, None, None]
        if self._has_versions:
            names.append("version")
            words.append(first.version)
        if len(self._patterns) == 1:
            for position, word in enumerate(words):
                if word and word.is_variable and word.text not in names:
                    names[position] = word.text
        return tuple(names)

    def row(self, pattern: Pattern, bindings: Bindings, positions: Mapping[str, int]) -> Row:
        cells: list[Term | None] = [self._term(word, bindings, positions) for word in pattern.terms]
        if self._has_states:
            cells += self._state_cells(pattern.state, positions)
        if self._has_versions:
            cells.append(self._version_cell(pattern.version, positions))
        return tuple(cells)

    def _term(self, word: Word, bindings: Bindings, positions: Mapping[str, int]) -> Term:
        if not word.is_variable:
            return self._body.constant(word, bindings)
        if word.text in bindings:
            return bindings[word.text]
        return self._name_of(word, positions)

    def _name_of(self, variable: Word, positions: Mapping[str, int]) -> Term:
        return literal(self._levels[variable.text][positions[variable.text]].name)

    def _state_cells(self, variable: Word | None, positions: Mapping[str, int]) -> Row:
        if variable is None:
            return None, None, None
        state = self._levels[variable.text][positions[variable.text]]
        start, end = state.interval
        end_text = time_stamp(end) if end else NOW
        return literal(state.name), literal(time_stamp(start)), literal(end_text)

    def _version_cell(self, version: Word | None, positions: Mapping[str, int]) -> Term | None:
        if version is None:
            return None
        if version.is_variable:
            return self._name_of(version, positions)
        return literal(version.text)
