"""What follows from tests on a single node: its sort, datatype, bounds, length and language."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from ..model import vocabulary as v
from ..model.terms import is_iri, is_literal, lexical, literal_parts
from ..model.types import Term
from .conditions import SORTS, Check, Test

_LITERAL = frozenset({"Literal"})
_SPELT = frozenset({"IRI", "Literal"})
_SORTS_THAT_PASS = {
    Check.TYPE: SORTS - _LITERAL,
    Check.DATATYPE: _LITERAL,
    Check.BOUND: _LITERAL,
    Check.LANGUAGE: _LITERAL,
    Check.MOST_LENGTH: _SPELT,
    Check.PATTERN: _SPELT,
}
_LOWER_BOUNDS = v.sh.terms("minInclusive minExclusive")
_EXCLUSIVE_BOUNDS = v.sh.terms("minExclusive maxExclusive")
_NUMBERS = v.xsd.terms(
    """decimal double float integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger
    negativeInteger unsignedLong unsignedInt unsignedShort unsignedByte"""
)
_TIMES = v.xsd.terms("date dateTime dateTimeStamp")
_WELL_FORMED = {
    v.STRING: ".*",
    v.rdf("langString"): ".*",
    v.BOOLEAN: "true|false",
    v.xsd("integer"): r"[+-]?[0-9]+",
    v.xsd("decimal"): r"[+-]?[0-9]+(\.[0-9]+)?",
}
_FOLLOWING_LESS_THAN = v.sh.terms("lessThanOrEquals disjoint")


def follows_from(goal: Test, known: Sequence[Test]) -> bool:
    """Tells whether a node that passes the known tests is seen to pass one more."""
    passed = [test for test in known if not test.is_negated]
    sorts = SORTS.intersection(*map(_sorts_passing, passed))
    if not sorts:
        return True
    for test in passed:
        if test.check is Check.AMONG and all(_passes(node, goal) for node in test.value):
            return True
    if goal.is_negated:
        return _is_ruled_out(replace(goal, is_negated=False), known, sorts)
    if goal.check is Check.SORT:
        return bool(sorts <= goal.value)
    if goal == Test(Check.LEAST_LENGTH, 0):
        return sorts <= _SPELT
    return any(_is_as_strict(test, goal) for test in passed)


def _is_ruled_out(test: Test, known: Sequence[Test], sorts: frozenset[str]) -> bool:
    if sorts.isdisjoint(_sorts_passing(test)):
        return True
    for other in known:
        if other.is_negated:
            if follows_from(replace(other, is_negated=False), [test]):
                return True
        elif test.check is other.check is Check.DATATYPE and test.value != other.value:
            return True
    return False


def _sorts_passing(test: Test) -> frozenset[str]:
    if test.check is Check.SORT:
        return frozenset(test.value)
    if test.check is Check.AMONG:
        return frozenset(map(_sort_of, test.value))
    if test.check is Check.LEAST_LENGTH and test.value > 0:
        return _SPELT
    return _SORTS_THAT_PASS.get(test.check, SORTS)


def _sort_of(node: Term) -> str:
    if is_iri(node):
        return "IRI"
    return "Literal" if is_literal(node) else "BlankNode"


def _is_as_strict(test: Test, other: Test) -> bool:
    if test.check is not other.check:
        return False
    match test.check:
        case Check.TYPE | Check.AMONG | Check.CLOSED | Check.MOST_LENGTH:
            return bool(test.value <= other.value)
        case Check.LEAST_LENGTH:
            return bool(test.value >= other.value)
        case Check.LANGUAGE:
            return all(_is_in_ranges(tag, other.value) for tag in test.value)
        case Check.BOUND:
            return _is_bound_as_strict(*test.value, *other.value)
        case Check.PAIR if test.value[0] == v.sh("lessThan") and other.value[0] in _FOLLOWING_LESS_THAN:
            return bool(test.value[1:] == other.value[1:])
    return test == other


def _is_in_ranges(tag: str, ranges: frozenset[str]) -> bool:
    return any(each in ("*", tag) or tag.startswith(f"{each}-") for each in ranges)


def _is_bound_as_strict(parameter: Term, bound: Term, other_parameter: Term, other_bound: Term) -> bool:
    is_lower = parameter in _LOWER_BOUNDS
    order = _order(bound, other_bound)
    if order is None or is_lower != (other_parameter in _LOWER_BOUNDS):
        return False
    if order == 0:
        return parameter in _EXCLUSIVE_BOUNDS or other_parameter not in _EXCLUSIVE_BOUNDS
    return (order > 0) == is_lower


def _order(one: Term, other: Term) -> int | None:
    """Returns 1 if the first literal is the greater, -1 if the lesser, and None if they cannot be compared."""
    if one == other:
        return 0
    first, second = literal_parts(one), literal_parts(other)
    read: Any
    if first.datatype in _NUMBERS and second.datatype in _NUMBERS:
        read = Decimal
    elif first.datatype == second.datatype and first.datatype in _TIMES:
        read = datetime.fromisoformat
    else:
        return None
    try:
        left, right = read(first.text), read(second.text)
        return int(left > right) - int(left < right)
    except (ArithmeticError, TypeError, ValueError):
        return None


def _passes(node: Term, test: Test) -> bool:
    """Tells whether a node is seen to pass a test, whatever the data says of it."""
    outcome = _outcome(node, test)
    return outcome is not None and outcome != test.is_negated


def _outcome(node: Term, test: Test) -> bool | None:
    if test.check is Check.AMONG:
        return node in test.value
    if _sort_of(node) not in _sorts_passing(test):
        return False
    match test.check:
        case Check.SORT:
            return True
        case Check.DATATYPE:
            return _has_datatype(node, test.value)
        case Check.LEAST_LENGTH:
            return bool(len(lexical(node)) >= test.value)
        case Check.MOST_LENGTH:
            return bool(len(lexical(node)) <= test.value)
        case Check.LANGUAGE:
            language = literal_parts(node).language
            return bool(language) and _is_in_ranges(language, test.value)
        case Check.BOUND if _order(node, test.value[1]) is not None:
            inclusive = v.sh("minInclusive") if test.value[0] in _LOWER_BOUNDS else v.sh("maxInclusive")
            return _is_bound_as_strict(inclusive, node, *test.value)
    return None


def _has_datatype(node: Term, wanted: Term) -> bool | None:
    text, language, datatype = literal_parts(node)
    if not datatype:
        datatype = v.rdf("langString") if language else v.STRING
    if datatype != wanted:
        return False
    # An ill-formed literal fails, and only some forms are known here.
    if datatype in _WELL_FORMED and re.fullmatch(_WELL_FORMED[datatype], text, re.DOTALL):
        return True
    return None
