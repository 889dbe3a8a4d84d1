"""The time side of a rule: which states and versions its variables can stand for.

A variable's range is a mask. Only those that the head names, or that are compared with each other, are gone through.
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from functools import cache
from typing import Any

from ..errors import OntotrailError
from ..history.dates import moment_of
from ..temporal.lifeline import Lifeline, NamedVersion, State
from ..temporal.presence import positions, span
from .rules_syntax import Comparison, Word

OPERATORS: dict[str, Callable[[Any, Any], bool]] = {
    **dict.fromkeys(("<=", "≤"), operator.le),
    **dict.fromkeys((">=", "≥"), operator.ge),
    **dict.fromkeys(("!=", "≠"), operator.ne),
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
_NOW = datetime.max.replace(tzinfo=UTC)
Ranges = dict[str, int]
# The variable, if there is one, and the operand's value for each position that it may take.
Operand = tuple[str | None, Sequence[object]]


def _mask(tests: Iterator[bool]) -> int:
    return sum(1 << position for position, is_true in enumerate(tests) if is_true)


class TimeConstraints:
    def __init__(self, lifeline: Lifeline) -> None:
        self._lifeline = lifeline
        self.levels: dict[str, Sequence[State | NamedVersion]] = {}
        self.ranges: Ranges = {}
        # For a variable, each other that it bears on, with the range left to that by each of its own positions.
        self._links: dict[str, list[tuple[str, Callable[[int], int]]]] = defaultdict(list)

    def declare(self, word: Word, *, is_state: bool) -> None:
        level = self._lifeline.states if is_state else self._lifeline.versions
        if self.levels.setdefault(word.text, level) is not level:
            raise word.error(f"?{word.text} stands for both a state and a version")
        self.ranges.setdefault(word.text, span(0, len(level)))

    def version_named(self, word: Word) -> NamedVersion:
        for version in self._lifeline.versions:
            if version.name == word.text:
                return version
        names = ", ".join(version.name for version in self._lifeline.versions[-12:])
        raise word.error(f"there is no version {word.text} on this branch; it has {names}")

    def _relate(self, first: str, second: str, holds: Callable[[int, int], bool]) -> None:
        sizes = len(self.levels[first]), len(self.levels[second])
        self._links[first].append((second, cache(lambda i: _mask(holds(i, j) for j in range(sizes[1])))))
        self._links[second].append((first, cache(lambda j: _mask(holds(i, j) for i in range(sizes[0])))))

    def place(self, state: str, version: Word) -> None:
        if version.is_variable:
            self.declare(version, is_state=False)
            self._relate(state, version.text, lambda i, j: bool(self._lifeline.versions[j].states >> i & 1))
        else:
            self.ranges[state] &= self.version_named(version).states

    def _operand(self, word: Word, other: Word) -> Operand:
        variable = word.text if word.is_variable else None
        if variable and variable not in self.levels:
            raise word.error(
                f"?{variable} must stand in the brackets of a pattern in the body, or the rule is not safe"
            )
        if word.kind in ("init", "end") or (variable and other.kind not in ("init", "end")):
            items = self.levels[variable] if variable else [self.version_named(word)]
            return variable, [
                (item.interval.end or _NOW) if word.kind == "end" else _start(word, item) for item in items
            ]
        if other.kind not in ("init", "end"):
            return None, [_start(word, self.version_named(word))]
        if word.text.lower() == "now":
            return None, [_NOW]
        try:
            return None, [moment_of(f"{word.text}-01-01" if word.kind == "NUMBER" else word.text)]
        except OntotrailError:
            raise word.error("a time is init(…), end(…), Now, a year, or a date such as 2024-03-31") from None

    def compare(self, comparison: Comparison) -> None:
        left, sign, right = comparison
        (first, xs), (second, ys), test = self._operand(left, right), self._operand(right, left), OPERATORS[sign]
        if first and second and first != second:
            self._relate(first, second, lambda i, j: test(xs[i], ys[j]))
        elif variable := first or second:
            size = len(self.levels[variable])
            self.ranges[variable] &= _mask(test(xs[n if first else 0], ys[n if second else 0]) for n in range(size))
        elif not test(xs[0], ys[0]):
            self.ranges = dict.fromkeys(self.ranges, 0)

    def _choices(self, variable: str, ranges: Ranges) -> Iterator[tuple[int, Ranges]]:
        for position in positions(ranges[variable]):
            narrowed = ranges | {variable: 1 << position}
            for other, allowed in self._links[variable]:
                narrowed[other] &= allowed(position)
            if all(narrowed.values()):
                yield position, narrowed

    def _is_open(self, variable: str, fixed: frozenset[str]) -> bool:
        return variable not in fixed and any(other not in fixed for other, _ in self._links[variable])

    def _is_possible(self, ranges: Ranges, fixed: frozenset[str]) -> bool:
        variable = next((each for each in ranges if self._is_open(each, fixed)), None)
        return variable is None or any(
            self._is_possible(r, fixed | {variable}) for _, r in self._choices(variable, ranges)
        )

    def solve(
        self, ranges: Ranges, wanted: Sequence[str], witness: str, fixed: frozenset[str] = frozenset()
    ) -> Iterator[tuple[tuple[int, ...], int]]:
        """Each way to choose the wanted variables, with the states that the witness can then stand for."""
        if wanted:
            for position, narrowed in self._choices(wanted[0], ranges):
                for rest, states in self.solve(narrowed, wanted[1:], witness, fixed | {wanted[0]}):
                    yield (position, *rest), states
        elif self._is_open(witness, fixed):
            choices = self._choices(witness, ranges)
            if states := sum(1 << n for n, narrowed in choices if self._is_possible(narrowed, fixed | {witness})):
                yield (), states
        elif self._is_possible(ranges, fixed):
            yield (), ranges[witness]


def _start(word: Word, item: State | NamedVersion) -> object:
    """Two states may begin at one time, so those that are compared themselves are told apart by name."""
    return item.interval.start if word.kind == "init" else (item.interval.start, item.name)
