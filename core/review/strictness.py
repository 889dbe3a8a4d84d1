"""Tells from their structure and the asserted hierarchy whether one expression is narrower than another."""

from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.axioms import Arg, Construct
from ..model.facts import Hierarchy, Kind
from ..model.manchester import general_name
from ..model.ontology import Ontology
from ..model.owl_expressions import is_built_in_datatype
from ..model.terms import is_iri, lexical
from ..model.types import Iri, as_term
from .changes import Direction
from .vacuous import EVERYTHING, LITERAL

# In each chain, a datatype lies within all that follow it.
_DATATYPE_CHAINS = (
    tuple(map(v.xsd, ("byte", "short", "int", "long", "integer", "decimal"))),
    tuple(map(v.xsd, ("positiveInteger", "nonNegativeInteger", "integer", "decimal"))),
)
_LOWER_BOUNDS = v.xsd.terms("minInclusive minExclusive minLength")
_UPPER_BOUNDS = v.xsd.terms("maxInclusive maxExclusive maxLength")
CONSTRAINING_CHARACTERISTICS = (
    "FunctionalProperty",
    "InverseFunctionalProperty",
    "AsymmetricProperty",
    "IrreflexiveProperty",
)
_OPEN_ENDED = (
    "ObjectSomeValuesFrom",
    "ObjectHasValue",
    "ObjectMinCardinality",
    "ObjectIntersectionOf",
    "ObjectInverseOf",
)


class _Cardinality(NamedTuple):
    """A restriction on how many values of some kind a property has."""

    least: int
    most: int | None
    property: Arg
    filler: Arg


def direction_of(old: Arg | None, new: Arg | None, ontology: Ontology) -> Direction | None:
    """Returns None if neither side is seen to be narrower. A side that is missing constrains nothing."""
    is_narrower = old is None or (new is not None and implies(new, old, ontology))
    is_wider = new is None or (old is not None and implies(old, new, ontology))
    if is_narrower == is_wider:
        return None
    return Direction.TIGHTENED if is_narrower else Direction.LOOSENED


def only_adds(arg: Arg) -> bool:
    """Tells whether an expression only says that something exists, which by itself contradicts no data."""
    if not isinstance(arg, Construct):
        return arg != v.NOTHING
    return arg.name in _OPEN_ENDED and all(map(only_adds, arg.args))


def implies(narrow: Arg, wide: Arg, ontology: Ontology) -> bool:
    """Tells whether all that is in `narrow` is seen to be in `wide`. False means only that it was not seen."""
    if narrow == wide or wide in EVERYTHING or narrow == v.NOTHING:
        return True
    if wide == LITERAL:
        return _is_data_range(narrow, ontology)
    narrow_name, narrow_args = _name_and_args(narrow)
    wide_name, wide_args = _name_and_args(wide)

    if wide_name == "IntersectionOf":
        return all(implies(narrow, part, ontology) for part in wide_args)
    if narrow_name == "UnionOf":
        return all(implies(part, wide, ontology) for part in narrow_args)
    if narrow_name == "IntersectionOf" and any(implies(part, wide, ontology) for part in narrow_args):
        return True
    if wide_name == "UnionOf":
        return any(implies(narrow, part, ontology) for part in wide_args)
    if isinstance(narrow, str) and isinstance(wide, str):
        return _is_below(Iri(narrow), Iri(wide), ontology)
    if narrow_name == "DatatypeRestriction":
        return wide_name in ("", narrow_name) and _is_within(narrow_args, wide_args or (wide,), ontology)
    if narrow_name == wide_name == "OneOf":
        return set(narrow_args) <= set(wide_args)
    if narrow_name == wide_name == "ComplementOf":
        return implies(wide_args[0], narrow_args[0], ontology)
    if narrow_name == wide_name == "AllValuesFrom":
        covers_property = implies(wide_args[0], narrow_args[0], ontology)
        return covers_property and implies(narrow_args[-1], wide_args[-1], ontology)

    narrow_count = _cardinality(narrow_name, narrow_args)
    wide_count = _cardinality(wide_name, wide_args)
    if narrow_count is None or wide_count is None:
        return False
    return _has_enough(narrow_count, wide_count, ontology) and _has_few_enough(narrow_count, wide_count, ontology)


def _is_data_range(arg: Arg, ontology: Ontology) -> bool:
    if isinstance(arg, Construct):
        return arg.name.startswith("Data")
    return is_iri(arg) and (is_built_in_datatype(arg) or Kind.DATATYPE in ontology.kinds(arg))


def _name_and_args(arg: Arg) -> tuple[str, tuple[Arg, ...]]:
    if isinstance(arg, Construct):
        return general_name(arg), arg.args
    return "", ()


def _is_below(narrow: Iri, wide: Iri, ontology: Ontology) -> bool:
    for chain in _DATATYPE_CHAINS:
        if narrow in chain and wide in chain[chain.index(narrow) :]:
            return True
    if wide in ontology.ancestors(Hierarchy.CLASSES, narrow):
        return True
    return wide in ontology.ancestors(Hierarchy.PROPERTIES, narrow)


def _is_within(narrow: tuple[Arg, ...], wide: tuple[Arg, ...], ontology: Ontology) -> bool:
    """Compares two restricted datatypes, each given as a datatype followed by facets and their values."""
    if not implies(narrow[0], wide[0], ontology):
        return False
    narrow_bounds = dict(zip(narrow[1::2], narrow[2::2], strict=True))
    for facet, wide_bound in zip(wide[1::2], wide[2::2], strict=False):
        if facet not in narrow_bounds or not _is_as_strict(facet, narrow_bounds[facet], wide_bound):
            return False
    return True


def _is_as_strict(facet: Arg, bound: Arg, other: Arg) -> bool:
    try:
        number = Decimal(lexical(as_term(bound)))
        other_number = Decimal(lexical(as_term(other)))
        if facet in _LOWER_BOUNDS:
            return number >= other_number
        if facet in _UPPER_BOUNDS:
            return number <= other_number
        return number == other_number
    except InvalidOperation:
        # A pattern or a date is only known to be as strict as itself.
        return bound == other


def _cardinality(name: str, args: tuple[Arg, ...]) -> _Cardinality | None:
    if name == "SomeValuesFrom":
        return _Cardinality(least=1, most=None, property=args[0], filler=args[-1])
    if not name.endswith("Cardinality") or not isinstance(args[0], int):
        return None
    number = args[0]
    filler = args[2] if len(args) > 2 else v.THING
    exact = _Cardinality(least=number, most=number, property=args[1], filler=filler)
    if name.startswith("Min"):
        return exact._replace(most=None)
    if name.startswith("Max"):
        return exact._replace(least=0)
    return exact


def _has_enough(narrow: _Cardinality, wide: _Cardinality, ontology: Ontology) -> bool:
    if wide.least == 0:
        return True
    return narrow.least >= wide.least and _counts_only_what(narrow, wide, ontology)


def _has_few_enough(narrow: _Cardinality, wide: _Cardinality, ontology: Ontology) -> bool:
    if wide.most is None:
        return True
    return narrow.most is not None and narrow.most <= wide.most and _counts_only_what(wide, narrow, ontology)


def _counts_only_what(one: _Cardinality, other: _Cardinality, ontology: Ontology) -> bool:
    """Tells whether every value that `one` counts is counted by `other` too."""
    return implies(one.property, other.property, ontology) and implies(one.filler, other.filler, ontology)
