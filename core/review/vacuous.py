"""Recognises the expressions that hold of everything, and the axioms that therefore say nothing."""

from ..model import vocabulary as v
from ..model.axioms import Arg, Construct
from ..model.manchester import general_name

LITERAL = v.rdfs("Literal")
EVERYTHING = frozenset({v.THING, v.rdfs("Resource")})
TOP_PROPERTIES = v.owl.terms("topObjectProperty topDataProperty")
_BOTTOM_PROPERTIES = v.owl.terms("bottomObjectProperty bottomDataProperty")
_RESTRICTIONS = ("SomeValuesFrom", "AllValuesFrom", "MinCardinality", "MaxCardinality", "ExactCardinality")


def simplified(arg: Arg, *, is_data: bool = False) -> Arg:
    """Returns an expression without its idle parts: `owl:Thing` if it always holds, and `owl:Nothing` if it never does.

    `is_data` says that the expression can only be about literals.
    """
    if not isinstance(arg, Construct):
        return v.THING if arg in EVERYTHING or (is_data and arg == LITERAL) else arg
    name = general_name(arg)
    if name in _RESTRICTIONS:
        is_data = arg.name.startswith("Data")
    elif name not in ("IntersectionOf", "UnionOf", "ComplementOf"):
        return arg
    args = tuple(simplified(part, is_data=is_data) for part in arg.args)
    if name == "IntersectionOf":
        return _connected(arg.name, args, neutral=v.THING, deciding=v.NOTHING)
    if name == "UnionOf":
        return _connected(arg.name, args, neutral=v.NOTHING, deciding=v.THING)
    if name == "ComplementOf" and args[0] in (v.THING, v.NOTHING):
        return v.NOTHING if args[0] == v.THING else v.THING
    if _always_holds(name, args):
        return v.THING
    return Construct(arg.name, args)


def _connected(name: str, args: tuple[Arg, ...], neutral: Arg, deciding: Arg) -> Arg:
    parts = [part for part in dict.fromkeys(args) if part != neutral]
    denied = [part.args[0] for part in parts if isinstance(part, Construct) and general_name(part) == "ComplementOf"]
    if deciding in parts or any(part in parts for part in denied):
        return deciding
    if len(parts) > 1:
        return Construct(name, tuple(parts))
    return parts[0] if parts else neutral


def _always_holds(name: str, args: tuple[Arg, ...]) -> bool:
    if name == "AllValuesFrom":
        return args[-1] == v.THING
    if name == "MinCardinality":
        return args[0] == 0
    counts_nothing = args[-1] == v.NOTHING
    return counts_nothing and (name == "MaxCardinality" or (name == "ExactCardinality" and args[0] == 0))


def says_nothing(axiom: Construct, *, is_data: bool = False) -> bool:
    """Tells whether an axiom holds in every ontology. `is_data` says that it is about a declared data property."""
    name = general_name(axiom)
    args = [simplified(arg, is_data=is_data) for arg in axiom.args]
    if name in ("PropertyDomain", "PropertyRange"):
        return args[1] == v.THING
    if name == "SubClassOf":
        narrow, wide = args
        is_member_of_union = isinstance(wide, Construct) and wide.name == "ObjectUnionOf" and narrow in wide.args
        return wide in (v.THING, narrow) or narrow == v.NOTHING or is_member_of_union
    if name == "SubPropertyOf":
        return args[0] == args[1] or args[1] in TOP_PROPERTIES or args[0] in _BOTTOM_PROPERTIES
    if name in ("EquivalentClasses", "EquivalentProperties", "SameIndividual"):
        return len(set(args)) == 1
    if name in ("DisjointClasses", "DisjointProperties"):
        return sum(arg != v.NOTHING and arg not in _BOTTOM_PROPERTIES for arg in args) < 2
    return name == "ClassAssertion" and args[0] == v.THING
