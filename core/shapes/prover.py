"""Shows that one condition follows from others. It may miss a proof, but it finds no false one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from ..model.types import Term
from .conditions import (
    ALWAYS,
    NEVER,
    AllOf,
    AnyOf,
    AtLeast,
    AtMost,
    Check,
    Condition,
    Every,
    Recursion,
    Test,
    negated,
)
from .paths import Path, lies_within
from .values import follows_from

Known: TypeAlias = frozenset[Condition]

_MOST_STEPS = 50_000
_MOST_NESTED_CASES = 6


class TooHardError(Exception):
    """The search for a proof was given up."""


def implies(known: Known, goal: Condition) -> bool:
    """Tells whether every node that meets all of `known` is seen to meet `goal`. It may raise TooHardError."""
    try:
        return _Proof().holds(known, goal)
    except RecursionError:
        raise TooHardError from None


class _Proof:
    def __init__(self) -> None:
        self._steps = 0
        # What is taken to hold of recursive shapes while it is being shown, in the order of assuming.
        self._assumed: dict[tuple[Known, Condition], None] = {}
        self._failed: set[tuple[Known, Condition]] = set()

    def holds(self, known: Known, goal: Condition, cases: int = 0) -> bool:
        if goal == ALWAYS or goal in known:
            return True
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise TooHardError
        if isinstance(goal, AllOf):
            return all(self.holds(known, part, cases) for part in goal.parts)
        if isinstance(goal, Recursion):
            return self._holds_recursively(known, goal)
        facts = _flattened(known)
        if goal in facts or NEVER in facts:
            return True
        return self._holds_directly(facts, goal, cases) or self._holds_in_each_case(facts, goal, cases)

    def _holds_recursively(self, known: Known, goal: Recursion) -> bool:
        claim = (known, goal)
        if claim in self._assumed or claim in self._failed:
            return claim in self._assumed
        earlier = len(self._assumed)
        self._assumed[claim] = None
        if self.holds(known, goal.unfolded()):
            return True
        # What was shown meanwhile may rest on the claim.
        while len(self._assumed) > earlier:
            self._assumed.popitem()
        self._failed.add(claim)
        return False

    def _holds_in_each_case(self, facts: Known, goal: Condition, cases: int) -> bool:
        if cases >= _MOST_NESTED_CASES:
            return False
        choices = [fact for fact in facts if isinstance(fact, AnyOf)]
        # Choices are tried one at a time, since their combinations are too many.
        certain = facts.difference(choices)
        for choice in choices:
            if all(self.holds(certain | {case}, goal, cases + 1) for case in choice.parts):
                return True
        return False

    def _holds_directly(self, facts: Known, goal: Condition, cases: int) -> bool:
        match goal:
            case AnyOf(parts):
                certain = frozenset(fact for fact in facts if not isinstance(fact, AnyOf))
                return any(self.holds(certain, part, cases) for part in parts)
            case Every(path, condition):
                return self.holds(_of_values(facts, path), condition)
            case AtLeast():
                return self._has_enough(facts, goal)
            case AtMost():
                return self._has_few_enough(facts, goal)
            case Test():
                tests = [fact for fact in facts if isinstance(fact, Test)]
                return follows_from(goal, tests) or self._holds_for_lack_of_values(facts, goal)
        return False

    def _has_enough(self, facts: Known, goal: AtLeast) -> bool:
        for fact in facts:
            if not isinstance(fact, AtLeast) or fact.count < goal.count or not lies_within(fact.path, goal.path):
                continue
            if self.holds(_of_values(facts, fact.path) | {fact.condition}, goal.condition):
                return True
        return False

    def _has_few_enough(self, facts: Known, goal: AtMost) -> bool:
        of_values = _of_values(facts, goal.path)
        counted = of_values | {goal.condition}
        if any(len(nodes) <= goal.count for nodes in _passed(_flattened(counted), Check.AMONG)):
            return True
        for fact in facts:
            if not isinstance(fact, AtMost) or fact.count > goal.count:
                continue
            if lies_within(goal.path, fact.path) and self.holds(counted, fact.condition):
                return True
        return self.holds(of_values, negated(goal.condition))

    def _holds_for_lack_of_values(self, facts: Known, goal: Test) -> bool:
        if goal.is_negated:
            return False
        if goal.check is Check.UNIQUE_LANGUAGE:
            return self._has_few_enough(facts, AtMost(goal.value, 1, ALWAYS))
        if goal.check is Check.CLOSED:
            for allowed in _passed(facts, Check.CLOSED):
                if all(NEVER in _of_values(facts, dropped) for dropped in allowed - goal.value):
                    return True
        return False


def _flattened(known: Iterable[Condition]) -> Known:
    facts = set()
    unfolded = set()
    waiting = list(known)
    while waiting:
        condition = waiting.pop()
        if isinstance(condition, AllOf):
            waiting += condition.parts
        elif not isinstance(condition, Recursion):
            facts.add(condition)
        elif condition not in unfolded:
            unfolded.add(condition)
            waiting.append(condition.unfolded())
    return frozenset(facts)


def _of_values(facts: Known, path: Path) -> Known:
    """Returns what is known of every value of a path."""
    if isinstance(path, str) and any(path not in allowed for allowed in _passed(facts, Check.CLOSED)):
        return frozenset({NEVER})
    return frozenset(fact.condition for fact in facts if isinstance(fact, Every) and lies_within(path, fact.path))


def _passed(facts: Known, check: Check) -> list[frozenset[Term]]:
    """Returns the values of the tests of one sort that the node passes."""
    tests = [fact for fact in facts if isinstance(fact, Test)]
    return [test.value for test in tests if test.check is check and not test.is_negated]
