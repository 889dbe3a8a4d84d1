"""Finds two OWL restrictions on one property that disagree."""

from decimal import Decimal
from typing import NamedTuple

from ...model import vocabulary as v
from ...model.owl_constructs import COUNTS
from ...model.owl_expressions import is_built_in_datatype
from ...model.statement import Anonymous, Node
from .shapes import number_of

HAS_VALUE = v.owl("hasValue")
_ONLY = v.owl("allValuesFrom")


class Cardinality(NamedTuple):
    """How many values a restriction allows, of one class or data range if it has a qualifier."""

    least: Decimal | None = None
    most: Decimal | None = None
    qualifier: Node | None = None


def cardinality_of(restriction: Anonymous) -> Cardinality:
    qualifier = restriction.value(v.owl("onClass")) or restriction.value(v.owl("onDataRange"))
    for predicate, value, _ in restriction.pairs:
        if predicate in (v.owl("someValuesFrom"), HAS_VALUE):
            return Cardinality(least=Decimal(1), qualifier=value)
        name = COUNTS.get(predicate)
        if name == "MinCardinality":
            return Cardinality(least=number_of(value), qualifier=qualifier)
        if name == "MaxCardinality":
            return Cardinality(most=number_of(value), qualifier=qualifier)
        if name == "ExactCardinality":
            return Cardinality(least=number_of(value), most=number_of(value), qualifier=qualifier)
    return Cardinality()


def is_data_range(node: Node | None) -> bool:
    """Tells whether a node is a data range by its own form, whatever is declared."""
    if isinstance(node, Anonymous):
        return v.DATATYPE in node.values(v.TYPE)
    return isinstance(node, str) and is_built_in_datatype(node)


def data_ranges_differ(first: Node | None, second: Node | None) -> bool:
    """Every value is an `rdfs:Literal`, so that range differs from none."""
    if v.rdfs("Literal") in (first, second):
        return False
    return first != second and is_data_range(first) and is_data_range(second)


def restrictions_disagree(first: Anonymous, second: Anonymous) -> bool:
    """Tells whether two restrictions on one property exclude each other, or give two numbers for one bound."""
    if data_ranges_differ(first.value(_ONLY), second.value(_ONLY)):
        return True
    one = cardinality_of(first)
    other = cardinality_of(second)
    if _demands_too_many(one, other) or _demands_too_many(other, one):
        return True
    if one.qualifier != other.qualifier or one == other:
        return False
    has_two_upper_bounds = one.most is not None and other.most is not None and one.most != other.most
    has_two_lower_bounds = one.most is None and other.most is None and None not in (one.least, other.least)
    return has_two_upper_bounds or has_two_lower_bounds


def _demands_too_many(lower: Cardinality, upper: Cardinality) -> bool:
    if lower.least is None or upper.most is None:
        return False
    return lower.least > upper.most and upper.qualifier in (None, lower.qualifier)
