"""Tells from their structure and the asserted hierarchy whether one expression is narrower than another."""

from contextlib import suppress
from decimal import Decimal, InvalidOperation

from ..model import vocabulary as v
from ..model.axioms import Arg, Construct
from ..model.facts import Hierarchy
from ..model.manchester import general_name
from ..model.ontology import Ontology
from ..model.terms import lexical
from .changes import Direction

_EVERYTHING = (v.THING, v.rdfs("Literal"))
_WIDER_DATATYPES = "byte short int long integer decimal", "positiveInteger nonNegativeInteger integer decimal"
_LOWER_BOUNDS, _UPPER_BOUNDS = (
    v.xsd.terms("minInclusive minExclusive minLength"),
    v.xsd.terms("maxInclusive maxExclusive maxLength"),
)
_OPEN_ENDED = (
    "ObjectSomeValuesFrom",
    "ObjectHasValue",
    "ObjectMinCardinality",
    "ObjectIntersectionOf",
    "ObjectInverseOf",
)


def direction(old: Arg | None, new: Arg | None, ontology: Ontology) -> Direction | None:
    """None if neither is seen to be narrower. A side that is missing constrains nothing."""
    is_narrower = old is None or (new is not None and implies(new, old, ontology))
    is_wider = new is None or (old is not None and implies(old, new, ontology))
    return None if is_narrower == is_wider else Direction.TIGHTENED if is_narrower else Direction.LOOSENED


def only_adds(arg: Arg) -> bool:
    """Whether an expression only says that something exists, which by itself contradicts no data."""
    return not isinstance(arg, Construct) or (arg.name in _OPEN_ENDED and all(map(only_adds, arg.args)))


def implies(narrow: Arg, wide: Arg, ontology: Ontology) -> bool:
    if narrow == wide or wide in _EVERYTHING:
        return True
    first, second = (general_name(arg) if isinstance(arg, Construct) else "" for arg in (narrow, wide))
    inner, outer = (arg.args if isinstance(arg, Construct) else () for arg in (narrow, wide))
    if second == "IntersectionOf":
        return all(implies(narrow, part, ontology) for part in outer)
    if first == "UnionOf":
        return all(implies(part, wide, ontology) for part in inner)
    if first == "IntersectionOf" and any(implies(part, wide, ontology) for part in inner):
        return True
    if second == "UnionOf":
        return any(implies(narrow, part, ontology) for part in outer)
    if isinstance(narrow, str) and isinstance(wide, str):
        return _is_below(narrow, wide, ontology)
    if first == "DatatypeRestriction":
        return _is_within(inner, outer or (wide,), ontology) if second in ("", first) else False
    if first == second == "OneOf":
        return set(inner) <= set(outer)
    if first == second == "ComplementOf":
        return implies(outer[0], inner[0], ontology)
    if first == second == "AllValuesFrom":
        return implies(outer[0], inner[0], ontology) and implies(inner[-1], outer[-1], ontology)
    return _counts_imply(_as_counts(first, inner), _as_counts(second, outer), ontology)


def _is_below(narrow: str, wide: str, ontology: Ontology) -> bool:
    for chain in _WIDER_DATATYPES:
        names = list(map(v.xsd, chain.split()))
        if narrow in names and wide in names[names.index(narrow) :]:
            return True
    return any(wide in ontology.ancestors(hierarchy, narrow) for hierarchy in (Hierarchy.CLASSES, Hierarchy.PROPERTIES))


def _is_within(inner: tuple[Arg, ...], outer: tuple[Arg, ...], ontology: Ontology) -> bool:
    bounds = dict(zip(inner[1::2], inner[2::2], strict=True))

    def holds(facet: Arg, value: Arg) -> bool:
        with suppress(InvalidOperation, KeyError):
            own, other = Decimal(lexical(str(bounds[facet]))), Decimal(lexical(str(value)))
            return (
                (facet in _LOWER_BOUNDS and own >= other) or (facet in _UPPER_BOUNDS and own <= other) or own == other
            )
        return bounds.get(facet) == value

    return implies(inner[0], outer[0], ontology) and all(map(holds, outer[1::2], outer[2::2]))


# The least and the most values, the property and the filler.
_Counts = tuple[int, int | None, Arg, Arg]


def _as_counts(name: str, args: tuple[Arg, ...]) -> _Counts | None:
    if name == "SomeValuesFrom":
        return 1, None, args[0], args[-1]
    if not name.endswith("Cardinality") or not isinstance(args[0], int):
        return None
    least, most = 0 if name.startswith("Max") else args[0], None if name.startswith("Min") else args[0]
    return least, most, args[1], args[2] if len(args) > 2 else v.THING


def _counts_imply(narrow: _Counts | None, wide: _Counts | None, ontology: Ontology) -> bool:
    if narrow is None or wide is None:
        return False
    ends = list(zip(narrow[2:], wide[2:], strict=True))
    has_enough = wide[0] == 0 or (narrow[0] >= wide[0] and all(implies(a, b, ontology) for a, b in ends))
    has_few = wide[1] is None or (
        narrow[1] is not None and narrow[1] <= wide[1] and all(implies(b, a, ontology) for a, b in ends)
    )
    return has_enough and has_few
