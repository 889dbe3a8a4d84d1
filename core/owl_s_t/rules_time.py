"""The time side of a rule: which states and versions its variables can stand for.

A variable's range is a mask. Only those that the head names, or that are compared with each other, are gone through.
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from functools import cache
from typing import Any, NamedTuple

from ..errors import OntotrailError
from ..history.dates import moment_of
from ..temporal.intervals import NamedVersion, State
from ..temporal.lifeline import Lifeline
from ..temporal.masks import holds_at, positions, span
from .rules_syntax import Comparison, Word

OPERATORS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "≤": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    "≠": operator.ne,
    ">=": operator.ge,
    "≥": operator.ge,
    ">": operator.gt,
}
_NOW = datetime.max.replace(tzinfo=UTC)
_MOST_VERSIONS_LISTED = 12

# For each variable, the mask of the positions that it may still take.
Ranges = dict[str, int]


class Solution(NamedTuple):
    """One way to choose states and versions for the variables that were wanted."""

    positions: dict[str, int]
    # The mask of the states that the witness can then stand for.
    states: int


class _Operand(NamedTuple):
    """One side of a comparison."""

    variable: str | None
    # Its value for each position that the variable may take. A constant has one.
    values: Sequence[object]

    def at(self, position: int) -> object:
        if self.variable is None:
            return self.values[0]
        return self.values[position]


class _Link(NamedTuple):
    """How one variable bears on another."""

    other: str
    # From a position of the first, the range that is left to the other.
    allowed: Callable[[int], int]


class TimeConstraints:
    """Collects what a rule's body demands of its variables in brackets, and then solves for them."""

    def __init__(self, lifeline: Lifeline) -> None:
        self._lifeline = lifeline
        # What each variable ranges over: the states or the named versions.
        self.levels: dict[str, Sequence[State | NamedVersion]] = {}
        self.ranges: Ranges = {}
        self._links: dict[str, list[_Link]] = defaultdict(list)

    def declare_state(self, variable: Word) -> None:
        self._declare(variable, self._lifeline.states)

    def is_state(self, variable: str) -> bool:
        return self.levels[variable] is self._lifeline.states

    def version_named(self, word: Word) -> NamedVersion:
        for version in self._lifeline.versions:
            if version.name == word.text:
                return version
        names = ", ".join(version.name for version in self._lifeline.versions[-_MOST_VERSIONS_LISTED:])
        raise word.error(f"there is no version {word.text} on this branch; it has {names}")

    def require_within(self, state: str, version: Word) -> None:
        """Demands that a state lies in a version."""
        if not version.is_variable:
            self.ranges[state] &= self.version_named(version).states
            return
        versions = self._lifeline.versions
        self._declare(version, versions)
        self._relate(state, version.text, lambda inner, outer: holds_at(versions[outer].states, inner))

    def require(self, comparison: Comparison) -> None:
        """Demands that a comparison holds."""
        left = self._operand(comparison.left, comparison.right)
        right = self._operand(comparison.right, comparison.left)
        test = OPERATORS[comparison.operator]

        def holds(left_position: int, right_position: int) -> bool:
            return test(left.at(left_position), right.at(right_position))

        if left.variable and right.variable and left.variable != right.variable:
            self._relate(left.variable, right.variable, holds)
        elif variable := left.variable or right.variable:
            self.ranges[variable] &= self._mask_where(variable, lambda position: holds(position, position))
        elif not holds(0, 0):
            self.ranges = dict.fromkeys(self.ranges, 0)

    def solve(
        self, ranges: Ranges, wanted: Sequence[str], witness: str, fixed: frozenset[str] = frozenset()
    ) -> Iterator[Solution]:
        """Yields each way to choose the wanted variables. The witness is the state that an answer holds in."""
        if not wanted:
            if states := self._possible_states(ranges, witness, fixed):
                yield Solution({}, states)
            return
        variable, *others = wanted
        for position, narrowed in self._choices(variable, ranges):
            for rest in self.solve(narrowed, others, witness, fixed | {variable}):
                yield Solution({variable: position, **rest.positions}, rest.states)

    def _declare(self, variable: Word, level: Sequence[State | NamedVersion]) -> None:
        if self.levels.setdefault(variable.text, level) is not level:
            raise variable.error(f"?{variable.text} stands for both a state and a version")
        self.ranges.setdefault(variable.text, span(0, len(level)))

    def _mask_where(self, variable: str, test: Callable[[int], bool]) -> int:
        mask = 0
        for position in range(len(self.levels[variable])):
            if test(position):
                mask |= 1 << position
        return mask

    def _relate(self, first: str, second: str, holds: Callable[[int, int], bool]) -> None:
        @cache
        def left_to_second(chosen: int) -> int:
            return self._mask_where(second, lambda position: holds(chosen, position))

        @cache
        def left_to_first(chosen: int) -> int:
            return self._mask_where(first, lambda position: holds(position, chosen))

        self._links[first].append(_Link(second, left_to_second))
        self._links[second].append(_Link(first, left_to_first))

    def _operand(self, word: Word, other: Word) -> _Operand:
        """Reads one side of a comparison. Beside a boundary a bare word is a time, and otherwise a state or version."""
        if word.is_variable and word.text not in self.levels:
            raise word.error(
                f"?{word.text} must stand in the brackets of a pattern in the body, or the rule is not safe"
            )
        if other.is_boundary and not word.is_boundary:
            return _Operand(None, [_time_named(word)])
        if word.is_variable:
            return _Operand(word.text, [_value_of(word, item) for item in self.levels[word.text]])
        return _Operand(None, [_value_of(word, self.version_named(word))])

    def _choices(self, variable: str, ranges: Ranges) -> Iterator[tuple[int, Ranges]]:
        """Yields each position of a variable that leaves all others a range, with those ranges."""
        for position in positions(ranges[variable]):
            narrowed = ranges | {variable: 1 << position}
            for other, allowed in self._links[variable]:
                narrowed[other] &= allowed(position)
            if all(narrowed.values()):
                yield position, narrowed

    def _is_open(self, variable: str, fixed: frozenset[str]) -> bool:
        """Tells whether a variable must still be tried out, since it bears on another that is not fixed."""
        return variable not in fixed and any(link.other not in fixed for link in self._links[variable])

    def _is_possible(self, ranges: Ranges, fixed: frozenset[str]) -> bool:
        for variable in ranges:
            if self._is_open(variable, fixed):
                choices = self._choices(variable, ranges)
                return any(self._is_possible(narrowed, fixed | {variable}) for _, narrowed in choices)
        return True

    def _possible_states(self, ranges: Ranges, witness: str, fixed: frozenset[str]) -> int:
        if not self._is_open(witness, fixed):
            return ranges[witness] if self._is_possible(ranges, fixed) else 0
        states = 0
        for position, narrowed in self._choices(witness, ranges):
            if self._is_possible(narrowed, fixed | {witness}):
                states |= 1 << position
        return states


def _value_of(word: Word, item: State | NamedVersion) -> object:
    if word.kind == "init":
        return item.interval.start
    if word.kind == "end":
        return item.interval.end or _NOW
    # Two states may begin at one time, so those that are compared themselves are told apart by name.
    return item.interval.start, item.name


def _time_named(word: Word) -> datetime:
    if word.text.lower() == "now":
        return _NOW
    date = word.text
    if word.kind == "NUMBER":
        date = f"{word.text}-01-01"
    try:
        return moment_of(date)
    except OntotrailError:
        raise word.error("a time is init(…), end(…), Now, a year, or a date such as 2024-03-31") from None
