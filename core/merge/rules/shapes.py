"""Finds two constraints of a SHACL shape that no value can meet together."""

from decimal import Decimal, InvalidOperation

from ...model import vocabulary as v
from ...model.statement import Collection, Node, Pair
from ...model.terms import is_iri, is_literal, literal_parts
from ...model.types import Iri

sh = v.sh
# Each lower bound with an upper one, and whether the two may be equal.
_BOUNDS = {
    (sh("minCount"), sh("maxCount")): True,
    (sh("minLength"), sh("maxLength")): True,
    (sh("qualifiedMinCount"), sh("qualifiedMaxCount")): True,
    (sh("qualifiedMinCount"), sh("maxCount")): True,
    (sh("minInclusive"), sh("maxInclusive")): True,
    (sh("minInclusive"), sh("maxExclusive")): False,
    (sh("minExclusive"), sh("maxInclusive")): False,
    (sh("minExclusive"), sh("maxExclusive")): False,
}
_DATES = v.xsd.terms("date dateTime dateTimeStamp time gYear")
_WITHOUT_LITERALS = sh.terms("IRI BlankNode BlankNodeOrIRI")
_GIVING_VALUES = sh.terms("in hasValue defaultValue")
CONSTRAINTS = frozenset({*_GIVING_VALUES, *sh.terms("datatype class nodeKind languageIn")}).union(*_BOUNDS)


def constraints_exclude(first: Pair, second: Pair) -> bool:
    return _excludes(first, second) or _excludes(second, first)


def _excludes(limit: Pair, other: Pair) -> bool:
    if (limit.predicate, other.predicate) in _BOUNDS:
        return _bounds_cross(limit.value, other.value, may_be_equal=_BOUNDS[limit.predicate, other.predicate])
    if limit.predicate == sh("maxCount") and other.predicate == sh("hasValue"):
        return number_of(limit.value) == 0
    if other.predicate in _GIVING_VALUES and limit.predicate != other.predicate:
        return any(_refuses(limit, value) for value in _values_of(other.value))
    if limit.predicate == sh("datatype") and other.predicate == sh("languageIn"):
        return limit.value != v.rdf("langString")
    return _wants_literals(limit) and _wants_resources(other)


def _wants_literals(constraint: Pair) -> bool:
    if constraint.predicate == sh("nodeKind"):
        return constraint.value == sh("Literal")
    return constraint.predicate in (sh("datatype"), sh("languageIn"))


def _wants_resources(constraint: Pair) -> bool:
    if constraint.predicate == sh("nodeKind"):
        return constraint.value in _WITHOUT_LITERALS
    return constraint.predicate == sh("class")


def _values_of(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Collection):
        return node.items
    return (node,)


def _refuses(constraint: Pair, value: Node) -> bool:
    """Tells whether a value that one side allows or demands breaks a constraint of the other."""
    if constraint.predicate == sh("in"):
        return value not in _values_of(constraint.value)
    if constraint.predicate == sh("datatype"):
        return _datatype_of(value) != constraint.value
    if is_iri(value):
        return _wants_literals(constraint)
    if _wants_resources(constraint):
        return True
    for (lower, upper), may_be_equal in _BOUNDS.items():
        # The bounds on a value are those that come in an inclusive and an exclusive form.
        if constraint.predicate == lower and upper == sh("maxInclusive"):
            return _bounds_cross(constraint.value, value, may_be_equal=may_be_equal)
        if constraint.predicate == upper and lower == sh("minInclusive"):
            return _bounds_cross(value, constraint.value, may_be_equal=may_be_equal)
    return False


def _datatype_of(value: Node) -> Iri | None:
    if not is_literal(value):
        return None
    parts = literal_parts(value)
    if parts.language:
        return v.rdf("langString")
    return parts.datatype or v.STRING


def number_of(node: Node | None) -> Decimal | None:
    """Returns the number that a literal spells, if it spells one."""
    if not is_literal(node):
        return None
    try:
        number = Decimal(literal_parts(node).text)
    except InvalidOperation:
        return None
    if number.is_nan():
        return None
    return number


def _bounds_cross(lower: Node, upper: Node, *, may_be_equal: bool) -> bool:
    least = number_of(lower)
    most = number_of(upper)
    if least is not None and most is not None:
        return least > most or (least == most and not may_be_equal)
    if _datatype_of(lower) in _DATES and _datatype_of(lower) == _datatype_of(upper):
        # Dates of one type sort as their texts do.
        return str(lower) > str(upper) or (lower == upper and not may_be_equal)
    return False
