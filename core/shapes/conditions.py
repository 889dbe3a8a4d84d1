"""What a shape demands of one node. Negation is pushed down to single tests, so polarity needs no other care."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any, TypeAlias

from ..model.types import Term
from .paths import Path


class Check(Enum):
    """What a test looks at, and what its value is."""

    # The classes of which the node must have one as a type.
    TYPE = auto()
    DATATYPE = auto()
    # The sorts of node that pass.
    SORT = auto()
    # The nodes that pass.
    AMONG = auto()
    # The parameter, such as `sh:minInclusive`, and its literal.
    BOUND = auto()
    LEAST_LENGTH = auto()
    MOST_LENGTH = auto()
    # The expression and its flags.
    PATTERN = auto()
    # The language ranges.
    LANGUAGE = auto()
    # The path.
    UNIQUE_LANGUAGE = auto()
    # The parameter, such as `sh:lessThan`, the path, and the other property.
    PAIR = auto()
    # The properties that are allowed.
    CLOSED = auto()
    # Whatever tells it from other tests whose meaning is not known.
    UNKNOWN = auto()


@dataclass(frozen=True)
class Test:
    check: Check
    value: Any
    is_negated: bool = False


@dataclass(frozen=True)
class AllOf:
    parts: frozenset[Condition]


@dataclass(frozen=True)
class AnyOf:
    parts: frozenset[Condition]


@dataclass(frozen=True)
class Every:
    path: Path
    condition: Condition


@dataclass(frozen=True)
class AtLeast:
    path: Path
    count: int
    condition: Condition


@dataclass(frozen=True)
class AtMost:
    path: Path
    count: int
    condition: Condition


@dataclass(frozen=True)
class Recursion:
    """A shape that is part of itself, and so is unfolded only on demand."""

    shape: Term
    read: Callable[[Term], Condition]
    is_negated: bool = False

    def unfolded(self) -> Condition:
        condition = self.read(self.shape)
        return negated(condition) if self.is_negated else condition


Condition: TypeAlias = Test | AllOf | AnyOf | Every | AtLeast | AtMost | Recursion

ALWAYS = AllOf(frozenset())
NEVER = AnyOf(frozenset())
SORTS = frozenset({"IRI", "BlankNode", "Literal"})


def all_of(conditions: Iterable[Condition]) -> Condition:
    return _combined(conditions, AllOf, NEVER)


def any_of(conditions: Iterable[Condition]) -> Condition:
    return _combined(conditions, AnyOf, ALWAYS)


def _combined(conditions: Iterable[Condition], form: type[AllOf | AnyOf], deciding: Condition) -> Condition:
    parts: set[Condition] = set()
    for condition in conditions:
        if isinstance(condition, AllOf | AnyOf) and isinstance(condition, form):
            parts |= condition.parts
        else:
            parts.add(condition)
    if deciding in parts:
        return deciding
    if len(parts) == 1:
        return parts.pop()
    return form(frozenset(parts))


def exactly_one(conditions: list[Condition]) -> Condition:
    opposites = list(map(negated, conditions))
    cases = []
    for position, condition in enumerate(conditions):
        cases.append(all_of([condition, *opposites[:position], *opposites[position + 1 :]]))
    return any_of(cases)


def one_of(check: Check, members: Iterable[Any]) -> Condition:
    """Makes a test whose value is the set of what passes."""
    value = frozenset(members)
    if check is Check.SORT and value == SORTS:
        return ALWAYS
    return Test(check, value) if value else NEVER


def every(path: Path, condition: Condition) -> Condition:
    if isinstance(condition, AllOf):
        return all_of(Every(path, part) for part in condition.parts)
    return Every(path, condition)


def at_least(path: Path, count: int, condition: Condition = ALWAYS) -> Condition:
    if count <= 0:
        return ALWAYS
    if condition == NEVER:
        return NEVER
    return AtLeast(path, count, condition)


def at_most(path: Path, count: int, condition: Condition = ALWAYS) -> Condition:
    if count < 0:
        return NEVER
    if count == 0 or condition == NEVER:
        return every(path, negated(condition))
    return AtMost(path, count, condition)


def negated(condition: Condition) -> Condition:
    match condition:
        case AllOf(parts):
            return any_of(map(negated, parts))
        case AnyOf(parts):
            return all_of(map(negated, parts))
        case Every(path, inner):
            return at_least(path, 1, negated(inner))
        case AtLeast(path, count, inner):
            return at_most(path, count - 1, inner)
        case AtMost(path, count, inner):
            return at_least(path, count + 1, inner)
        case Test(Check.SORT, sorts):
            return one_of(Check.SORT, SORTS - sorts)
    return replace(condition, is_negated=not condition.is_negated)


def conjuncts(condition: Condition) -> Iterable[Condition]:
    return condition.parts if isinstance(condition, AllOf) else [condition]


def tests_in(condition: Condition) -> Iterator[Test]:
    if isinstance(condition, Test):
        yield condition
    elif isinstance(condition, AllOf | AnyOf):
        for part in condition.parts:
            yield from tests_in(part)
    elif not isinstance(condition, Recursion):
        yield from tests_in(condition.condition)
