"""Reads shapes as conditions, by the definitions of SHACL Core. Whatever lies beyond it becomes an unknown test."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Set
from enum import IntEnum
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.shape_terms import NON_VALIDATING, TARGETS, is_shacl
from ..model.terms import is_blank, is_iri, is_literal, lexical, local_name
from ..model.types import Iri, Term
from .conditions import (
    ALWAYS,
    NEVER,
    SORTS,
    Check,
    Condition,
    Recursion,
    Test,
    all_of,
    any_of,
    at_least,
    at_most,
    conjuncts,
    every,
    exactly_one,
    negated,
    one_of,
)
from .graph import ShapesGraph
from .paths import Path, leads_nowhere, read_path

sh = v.sh
# These are read along with another parameter, or say nothing of what conforms.
_PASSED_OVER = (
    NON_VALIDATING
    | TARGETS
    | sh.terms(
        """path property severity deactivated flags ignoredProperties qualifiedMinCount qualifiedMaxCount
        qualifiedValueShapesDisjoint declare"""
    )
)
_BOUNDS = sh.terms("minInclusive minExclusive maxInclusive maxExclusive")
_PAIRS = sh.terms("equals disjoint lessThan lessThanOrEquals")
_LENGTHS = {sh("minLength"): Check.LEAST_LENGTH, sh("maxLength"): Check.MOST_LENGTH}
_NODE_KINDS = sh.terms("IRI BlankNode Literal BlankNodeOrIRI BlankNodeOrLiteral IRIOrLiteral")


class Severity(IntEnum):
    INFO = 1
    WARNING = 2
    # A project's own level.
    OTHER = 3
    VIOLATION = 4


_SEVERITIES: dict[Term, Severity] = {
    sh("Info"): Severity.INFO,
    sh("Warning"): Severity.WARNING,
    sh("Violation"): Severity.VIOLATION,
}


class Demand(NamedTuple):
    condition: Condition
    severity: Severity


class Context(NamedTuple):
    """What holds for both sides of a comparison."""

    # The classes and properties that the data is taken not to use.
    unused: Set[Term]
    # The shapes that either side defines. Any other lies in an import, and is not known.
    defined: Set[Term]
    # For each parameter of the project's own constraint components, the components that have it.
    parameters: dict[Term, list[Term]]


class ShapeReader:
    def __init__(self, graph: ShapesGraph, context: Context) -> None:
        self.graph = graph
        self._context = context
        self._demands: dict[Term, list[Demand]] = {}

    def demands(self, shape: Term) -> list[Demand]:
        """Returns what a shape demands of a focus node, in the smallest parts."""
        if shape not in self._demands:
            self._demands[shape] = list(self._read(shape, ()))
        return self._demands[shape]

    def condition(self, shape: Term) -> Condition:
        return all_of(demand.condition for demand in self.demands(shape))

    def description(self, node: Term, above: tuple[Term, ...] = ()) -> Hashable:
        """Returns a value that is equal for two nodes if they say the same, their wording aside."""
        if node in above:
            return above.index(node)
        pairs = set()
        for predicate, value in self.graph.pairs(node):
            is_meant = is_blank(node) or is_shacl(predicate) or predicate in (v.FIRST, v.REST)
            if is_meant and predicate not in NON_VALIDATING and not (predicate == v.TYPE and value in sh):
                pairs.add((predicate, self.description(value, (*above, node))))
        return None if is_blank(node) else node, frozenset(pairs)

    def _read(self, shape: Term, above: tuple[Term, ...]) -> Iterator[Demand]:
        graph = self.graph
        if self._is_on(shape, "deactivated"):
            return
        levels = [_SEVERITIES.get(level, Severity.OTHER) for level in graph.values(shape, sh("severity"))]
        severity = max(levels, default=Severity.VIOLATION)
        paths = graph.values(shape, sh("path"))
        path = read_path(graph, paths[0]) if len(paths) == 1 else None
        if is_iri(shape) and shape not in self._context.defined:
            yield Demand(Test(Check.UNKNOWN, shape), severity)
        if paths and path is None:
            yield Demand(Test(Check.UNKNOWN, self.description(shape)), severity)
            return

        found = []
        for predicate, value in graph.pairs(shape):
            if predicate == sh("property"):
                nested = [Demand(Recursion(value, self.condition), severity)]
                if value not in above:
                    nested = list(self._read(value, (*above, shape)))
                found += [Demand(self._of_each_value(path, condition), level) for condition, level in nested]
            elif (is_shacl(predicate) and predicate not in _PASSED_OVER) or predicate in self._context.parameters:
                found.append(Demand(self._constraint(shape, path, predicate, value), severity))
        for condition, level in found:
            for part in conjuncts(condition):
                yield Demand(part, level)

    def _is_on(self, shape: Term, name: str) -> bool:
        return v.TRUE in self.graph.values(shape, sh(name))

    def _is_empty(self, path: Path) -> bool:
        return leads_nowhere(path, self._context.unused)

    def _of_each_value(self, path: Path | None, condition: Condition) -> Condition:
        if path is None:
            return condition
        return ALWAYS if self._is_empty(path) else every(path, condition)

    def _constraint(self, shape: Term, path: Path | None, parameter: Iri, value: Term) -> Condition:
        if parameter in sh:
            if test := self._test_of_value(shape, parameter, value) or self._combination(parameter, value):
                return self._of_each_value(path, test)
            if condition := self._of_all_values(shape, path, parameter, value):
                return condition
        if parameter == sh("sparql") and self._is_on(value, "deactivated"):
            return ALWAYS
        components = frozenset(map(self.description, self._context.parameters.get(parameter, ())))
        return Test(Check.UNKNOWN, (parameter, path, self.description(value), components))

    def _test_of_value(self, shape: Term, parameter: Iri, value: Term) -> Condition | None:
        """Reads a constraint that each value must meet by itself. It gives None for others, and for ill-formed ones."""
        graph = self.graph
        if parameter == sh("class") and is_iri(value):
            return one_of(Check.TYPE, graph.subclasses(value) - self._context.unused)
        if parameter == sh("datatype") and is_iri(value):
            return Test(Check.DATATYPE, value)
        if parameter == sh("nodeKind") and value in _NODE_KINDS:
            return one_of(Check.SORT, SORTS.intersection(local_name(Iri(value)).split("Or")))
        if parameter in _BOUNDS and is_literal(value):
            return Test(Check.BOUND, (parameter, value))
        if parameter in _LENGTHS and (length := _number(value)) is not None:
            return Test(_LENGTHS[parameter], length)
        if parameter == sh("pattern") and is_literal(value):
            flags = frozenset("".join(map(lexical, graph.values(shape, sh("flags")))))
            return Test(Check.PATTERN, (lexical(value), flags))
        if parameter == sh("closed") and is_literal(value) and lexical(value) in ("true", "false"):
            return self._closed(shape) if lexical(value) == "true" else ALWAYS
        if parameter in (sh("in"), sh("languageIn")) and (members := graph.members(value)) is not None:
            if parameter == sh("in"):
                return one_of(Check.AMONG, filter(_is_in_any_data, members))
            return one_of(Check.LANGUAGE, [lexical(member).lower() for member in members])
        return None

    def _closed(self, shape: Term) -> Condition:
        graph = self.graph
        allowed = []
        for ignored in graph.values(shape, sh("ignoredProperties")):
            allowed += graph.members(ignored) or []
        for child in graph.values(shape, sh("property")):
            allowed += graph.values(child, sh("path"))
        return Test(Check.CLOSED, frozenset(filter(is_iri, allowed)) - self._context.unused)

    def _combination(self, parameter: Iri, value: Term) -> Condition | None:
        if parameter == sh("node"):
            return self._reference(value)
        if parameter == sh("not"):
            return negated(self._reference(value))
        if parameter not in (sh("and"), sh("or"), sh("xone")) or (members := self.graph.members(value)) is None:
            return None
        conditions = list(map(self._reference, members))
        if parameter == sh("xone"):
            return exactly_one(conditions)
        return all_of(conditions) if parameter == sh("and") else any_of(conditions)

    def _reference(self, shape: Term) -> Condition:
        graph = self.graph
        if any(shape in graph.parts(part) for part in graph.direct_parts(shape)):
            return Recursion(shape, self.condition)
        return self.condition(shape)

    def _of_all_values(self, shape: Term, path: Path | None, parameter: Iri, value: Term) -> Condition | None:
        """Reads a constraint on the values of a path as a whole."""
        if parameter in _PAIRS and is_iri(value):
            return Test(Check.PAIR, (parameter, path, value))
        if parameter == sh("hasValue"):
            is_value = one_of(Check.AMONG, filter(_is_in_any_data, [value]))
            return is_value if path is None else self._counted(path, is_value, [1], [])
        if path is None:
            return None
        if parameter == sh("uniqueLang") and is_literal(value) and lexical(value) in ("true", "false"):
            is_demanded = lexical(value) == "true" and not self._is_empty(path)
            return Test(Check.UNIQUE_LANGUAGE, path) if is_demanded else ALWAYS
        if parameter == sh("qualifiedValueShape"):
            return self._qualified(shape, path, value)
        if (count := _number(value)) is None:
            return None
        if parameter == sh("minCount"):
            return self._counted(path, ALWAYS, [count], [])
        if parameter == sh("maxCount"):
            return self._counted(path, ALWAYS, [], [count])
        return None

    def _counted(self, path: Path, condition: Condition, least: list[int], most: list[int]) -> Condition:
        if self._is_empty(path):
            condition = NEVER
        bounds = [at_least(path, count, condition) for count in least]
        bounds += [at_most(path, count, condition) for count in most]
        return all_of(bounds)

    def _qualified(self, shape: Term, path: Path, value: Term) -> Condition:
        least = self.graph.values(shape, sh("qualifiedMinCount"))
        most = self.graph.values(shape, sh("qualifiedMaxCount"))
        if None in map(_number, least + most):
            return Test(Check.UNKNOWN, self.description(shape))
        conditions = [self._reference(value)]
        conditions += [negated(self._reference(sibling)) for sibling in self.graph.siblings(shape) - {value}]
        return self._counted(path, all_of(conditions), _numbers(least), _numbers(most))


def _is_in_any_data(node: Term) -> bool:
    """A blank node of the shapes is no node of the data."""
    return not is_blank(node)


def _number(value: Term) -> int | None:
    try:
        return int(lexical(value)) if is_literal(value) else None
    except ValueError:
        return None


def _numbers(values: list[Term]) -> list[int]:
    return [int(lexical(value)) for value in values]
