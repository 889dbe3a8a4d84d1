"""Recognises the expressions that hold of everything, and the axioms that therefore say nothing."""

from collections.abc import Callable

from ..model import vocabulary as v
from ..model.axioms import Arg, Construct
from ..model.facts import Kind
from ..model.manchester import general_name
from ..model.ontology import Ontology
from ..model.terms import is_iri

LITERAL = v.rdfs("Literal")
EVERYTHING = frozenset({v.THING, v.rdfs("Resource")})
TOP_PROPERTIES = v.owl.terms("topObjectProperty topDataProperty")
_BOTTOM_PROPERTIES = v.owl.terms("bottomObjectProperty bottomDataProperty")
_RESTRICTIONS = ("SomeValuesFrom", "AllValuesFrom", "MinCardinality", "MaxCardinality", "ExactCardinality")


def content_of(axiom: Construct, old: Ontology, new: Ontology) -> Construct | None:
    """Returns an axiom without its idle parts, or None if it says nothing."""

    def has_only_literals(property_: Arg) -> bool:
        # Only of a data property was it known that all its values are literals.
        return is_iri(property_) and Kind.DATA_PROPERTY in (old.kinds(property_) or new.kinds(property_))

    is_data = axiom.name == "DataPropertyRange" and has_only_literals(axiom.args[0])
    args = tuple(_simplified(arg, has_only_literals, is_data=is_data) for arg in axiom.args)
    return None if _says_nothing(general_name(axiom), args) else Construct(axiom.name, args)


def _simplified(arg: Arg, has_only_literals: Callable[[Arg], bool], *, is_data: bool) -> Arg:
    """Returns an expression without its idle parts: `owl:Thing` if it always holds, and `owl:Nothing` if it never does.

    `is_data` says that the expression can only be about literals.
    """
    if not isinstance(arg, Construct):
        return v.THING if arg in EVERYTHING or (is_data and arg == LITERAL) else arg
    name = general_name(arg)
    if name in _RESTRICTIONS:
        is_data = has_only_literals(arg.args[1] if name.endswith("Cardinality") else arg.args[0])
    elif name not in ("IntersectionOf", "UnionOf", "ComplementOf"):
        return arg
    args = tuple(_simplified(part, has_only_literals, is_data=is_data) for part in arg.args)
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


def _says_nothing(name: str, args: tuple[Arg, ...]) -> bool:
    """Tells whether an axiom with these simplified parts holds in every ontology."""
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
