"""Reads the nodes of a statement as OWL 2 expressions: classes, properties, data ranges and individuals.

Every function raises NotOwlError for a node that is not what it reads.
"""

from collections.abc import Callable, Container
from typing import Any

from . import vocabulary as v
from .facts import Kind
from .owl_constructs import BOOLEANS, COMPLEMENT_OF, COUNTS, FILLERS, ONE_OF, Arg, Construct, KindsOf, construct
from .statement import Anonymous, Collection, Node
from .terms import is_literal, lexical
from .types import Iri, Term

_EXPRESSION_TYPES = v.owl.terms("Class Restriction DataRange ObjectProperty") | v.rdfs.terms("Class Datatype")
_DATA_PROPERTIES = v.owl.terms("topDataProperty bottomDataProperty")
_DATA_RANGE_TYPES = (v.DATATYPE, v.owl("DataRange"))
_DATA_RANGE_PREDICATES = v.owl.terms("onDatatype datatypeComplementOf")
_MOST_DIGITS = 30


class NotOwlError(Exception):
    """A node fits no construct of OWL 2."""


def read_iri(node: Node | None) -> Iri:
    if not isinstance(node, str) or node[0] != "<":
        raise NotOwlError
    return node  # type: ignore[return-value]


def read_literal(node: Node | None) -> Term:
    if not isinstance(node, str) or node[0] != '"':
        raise NotOwlError
    return node


def read_list(node: Node | None) -> tuple[Node, ...]:
    if isinstance(node, Collection):
        return node.items
    if node != v.NIL:
        raise NotOwlError
    return ()


def read_individual(node: Node | None) -> Arg:
    if isinstance(node, Anonymous) and not node.is_expression():
        return node
    if not isinstance(node, str) or node[0] == '"':
        raise NotOwlError
    return node


def read_value(node: Node | None) -> Arg:
    """Reads a literal or an individual."""
    if isinstance(node, str):
        return node
    return read_individual(node)


def read_parts(node: Node | None) -> dict[Iri, Node]:
    """Returns an expression's values by predicate. A pair that is repeated or annotated has no place in OWL."""
    if not isinstance(node, Anonymous):
        raise NotOwlError
    parts = {}
    for predicate, value, annotations in node.pairs:
        if annotations:
            raise NotOwlError
        if predicate == v.TYPE and value in _EXPRESSION_TYPES:
            continue
        if predicate in parts:
            raise NotOwlError
        parts[predicate] = value
    return parts


def is_built_in_datatype(term: Term) -> bool:
    return term in v.xsd or term in v.BUILT_IN_DATATYPES


def _only_part(parts: dict[Iri, Node]) -> tuple[Iri, Node]:
    if len(parts) != 1:
        raise NotOwlError
    return next(iter(parts.items()))


class ExpressionReader:
    """Reads those expressions whose meaning depends on how the entities in them are declared."""

    def __init__(self, kinds: KindsOf) -> None:
        # It is also asked about literals and blank nodes, which have no kinds.
        self._kinds: Callable[[Any], Container[str]] = kinds

    def _sort_of(self, *properties: Node) -> str:
        """Returns "Object", "Data" or "Annotation", by the first of the properties that has a declaration."""
        for node in properties:
            if not isinstance(node, str):
                break
            kinds = self._kinds(node)
            if Kind.OBJECT_PROPERTY in kinds:
                break
            if Kind.DATA_PROPERTY in kinds or node in _DATA_PROPERTIES:
                return "Data"
            if Kind.ANNOTATION_PROPERTY in kinds or node in v.BUILT_IN_ANNOTATIONS:
                return "Annotation"
        return "Object"

    def _property(self, node: Node | None) -> Arg:
        if isinstance(node, str):
            return read_iri(node)
        predicate, value = _only_part(read_parts(node))
        if predicate != v.INVERSE_OF:
            raise NotOwlError
        return construct("ObjectInverseOf", read_iri(value))

    def _class(self, node: Node | None) -> Arg:
        if isinstance(node, str):
            return read_iri(node)
        parts = read_parts(node)
        if v.ON_PROPERTY in parts:
            return self._restriction(parts.pop(v.ON_PROPERTY), parts)
        properties = parts.pop(v.owl("onProperties"), None)
        predicate, value = _only_part(parts)
        if properties:
            if predicate not in FILLERS:
                raise NotOwlError
            restricted = map(read_iri, read_list(properties))
            return construct(f"Data{FILLERS[predicate]}", *restricted, self._data_range(value))
        if predicate in BOOLEANS:
            return construct(f"Object{BOOLEANS[predicate]}", *map(self._class, read_list(value)))
        if predicate == ONE_OF:
            return construct("ObjectOneOf", *map(read_individual, read_list(value)))
        if predicate == COMPLEMENT_OF:
            return construct("ObjectComplementOf", self._class(value))
        raise NotOwlError

    def _restriction(self, on_property: Node, parts: dict[Iri, Node]) -> Construct:
        if not COUNTS.keys().isdisjoint(parts):
            return self._cardinality(on_property, parts)
        predicate, value = _only_part(parts)
        restricted = self._property(on_property)
        if predicate not in FILLERS:
            if predicate == v.owl("hasSelf") and lexical(read_literal(value)) in ("true", "1"):
                return construct("ObjectHasSelf", restricted)
            raise NotOwlError
        name = FILLERS[predicate]
        if name == "HasValue":
            if is_literal(value):
                return construct("DataHasValue", restricted, read_literal(value))
            return construct("ObjectHasValue", restricted, read_individual(value))
        if self._sort_of(on_property) == "Data" or self._is_data_range(value):
            return construct(f"Data{name}", restricted, self._data_range(value))
        return construct(f"Object{name}", restricted, self._class(value))

    def _cardinality(self, on_property: Node, parts: dict[Iri, Node]) -> Construct:
        on_class = parts.pop(v.owl("onClass"), None)
        on_range = parts.pop(v.owl("onDataRange"), None)
        predicate, value = _only_part(parts)
        digits = lexical(read_literal(value))
        if not digits.isdecimal() or len(digits) > _MOST_DIGITS or (on_class and on_range):
            raise NotOwlError
        name = COUNTS[predicate]
        count = int(digits)
        restricted = self._property(on_property)
        if on_class:
            return construct(f"Object{name}", count, restricted, self._class(on_class))
        if on_range:
            return construct(f"Data{name}", count, restricted, self._data_range(on_range))
        if self._sort_of(on_property) == "Data":
            return construct(f"Data{name}", count, restricted)
        return construct(f"Object{name}", count, restricted)

    def _is_data_range(self, node: Node) -> bool:
        if isinstance(node, str):
            return is_built_in_datatype(node) or Kind.DATATYPE in self._kinds(node)
        if isinstance(node, Collection):
            return any(is_literal(item) or self._is_data_range(item) for item in node.items)
        for predicate, value, _ in node.pairs:
            if predicate in _DATA_RANGE_PREDICATES or (predicate == v.TYPE and value in _DATA_RANGE_TYPES):
                return True
            if (predicate in BOOLEANS or predicate == ONE_OF) and self._is_data_range(value):
                return True
        return False

    def _data_range(self, node: Node | None) -> Arg:
        if isinstance(node, str):
            return read_iri(node)
        parts = read_parts(node)
        datatype = parts.pop(v.owl("onDatatype"), None)
        predicate, value = _only_part(parts)
        if datatype:
            if predicate != v.owl("withRestrictions"):
                raise NotOwlError
            return _datatype_restriction(datatype, facets=value)
        if predicate in BOOLEANS:
            return construct(f"Data{BOOLEANS[predicate]}", *map(self._data_range, read_list(value)))
        if predicate == ONE_OF:
            return construct("DataOneOf", *map(read_literal, read_list(value)))
        if predicate in (v.owl("datatypeComplementOf"), COMPLEMENT_OF):
            return construct("DataComplementOf", self._data_range(value))
        raise NotOwlError


def _datatype_restriction(datatype: Node, facets: Node) -> Construct:
    args: list[Term] = [read_iri(datatype)]
    for item in read_list(facets):
        facet, bound = _only_part(read_parts(item))
        args += [facet, read_literal(bound)]
    return construct("DatatypeRestriction", *args)
