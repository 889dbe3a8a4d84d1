"""The constructs of OWL 2, and what sort of thing each of their arguments is."""

from collections.abc import Iterator
from enum import StrEnum
from functools import lru_cache

from ...model import vocabulary as v
from ...model.axioms import DECLARATIONS, Arg, Construct
from ...model.terms import is_iri, is_literal
from ...model.types import Term


class Sort(StrEnum):
    """What may stand as an argument. The first six are named as their entities are declared."""

    CLASS = "Class"
    DATATYPE = "Datatype"
    OBJECT = "ObjectProperty"
    DATA = "DataProperty"
    ANNOTATION = "AnnotationProperty"
    INDIVIDUAL = "NamedIndividual"
    LITERAL = "Literal"
    NUMBER = "Number"
    IRI = "IRI"
    RESOURCE = "IRI or anonymous individual"
    VALUE = "annotation value"
    ENTITY = "entity"
    CHAIN = "property or chain"
    GROUP = "group"
    ATOM = "atom"
    ARGUMENT = "rule argument"


class GrammarError(Exception):
    """A construct is unknown, or has the wrong arguments."""


def _by_name(table: dict[str, str]) -> dict[str, str]:
    """Gives each name an entry of its own, where a key lists several."""
    signatures = {}
    for names, signature in table.items():
        for name in names.split():
            signatures[name] = signature
    return signatures


# A signature names the `Sort` of each argument. One with "*" may occur any number of times, and one with "?" once.
_AXIOMS = _by_name(
    {
        "Declaration": "entity",
        "SubClassOf": "class class",
        "EquivalentClasses DisjointClasses DisjointUnion": "class class class*",
        "HasKey": "class group group",
        "SubObjectPropertyOf": "chain object",
        "EquivalentObjectProperties DisjointObjectProperties": "object object object*",
        "InverseObjectProperties": "object object",
        "ObjectPropertyDomain ObjectPropertyRange": "object class",
        **{f"{name}ObjectProperty": "object" for name in v.CHARACTERISTICS.values()},
        "SubDataPropertyOf": "data data",
        "EquivalentDataProperties DisjointDataProperties": "data data data*",
        "DataPropertyDomain": "data class",
        "DataPropertyRange": "data datatype",
        "FunctionalDataProperty": "data",
        "DatatypeDefinition": "datatype datatype",
        "SameIndividual": "individual individual individual*",
        "DifferentIndividuals": "individual individual*",
        "ClassAssertion": "class individual",
        "ObjectPropertyAssertion NegativeObjectPropertyAssertion": "object individual individual",
        "DataPropertyAssertion NegativeDataPropertyAssertion": "data individual literal",
        "AnnotationAssertion": "annotation resource value",
        "SubAnnotationPropertyOf": "annotation annotation",
        "AnnotationPropertyDomain AnnotationPropertyRange": "annotation iri",
        "DLSafeRule": "group group",
    }
)
_CLASSES = _by_name(
    {
        "ObjectIntersectionOf ObjectUnionOf": "class*",
        "ObjectComplementOf": "class",
        "ObjectOneOf": "individual*",
        "ObjectSomeValuesFrom ObjectAllValuesFrom": "object class",
        "ObjectHasValue": "object individual",
        "ObjectHasSelf": "object",
        "ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality": "number object class?",
        "DataSomeValuesFrom DataAllValuesFrom": "data data* datatype",
        "DataHasValue": "data literal",
        "DataMinCardinality DataMaxCardinality DataExactCardinality": "number data datatype?",
    }
)
_RANGES = {
    "DataIntersectionOf": "datatype*",
    "DataUnionOf": "datatype*",
    "DataComplementOf": "datatype",
    "DataOneOf": "literal*",
    # The last two repeat together, which `_sorts` sees to.
    "DatatypeRestriction": "datatype iri literal",
}
_ATOMS = {
    "ClassAtom": "class argument",
    "DataRangeAtom": "datatype argument",
    "ObjectPropertyAtom": "object argument argument",
    "DataPropertyAtom": "data argument argument",
    "BuiltInAtom": "iri argument*",
    "SameIndividualAtom": "argument argument",
    "DifferentIndividualsAtom": "argument argument",
}
_ENTITIES = dict.fromkeys(DECLARATIONS.values(), "iri")
_OTHERS = {
    "ObjectInverseOf": "object",
    "ObjectPropertyChain": "object object*",
    "Body": "atom*",
    "Head": "atom*",
    "Variable": "iri",
}
_SIGNATURES = _AXIOMS | _CLASSES | _RANGES | _ATOMS | _ENTITIES | _OTHERS
AXIOMS = frozenset(_AXIOMS)

# What may stand for each sort.
_NEVER_AN_IRI = frozenset({Sort.LITERAL, Sort.NUMBER, Sort.ENTITY, Sort.GROUP, Sort.ATOM})
_MAY_BE_LITERAL = frozenset({Sort.LITERAL, Sort.VALUE, Sort.ARGUMENT})
_MAY_BE_BLANK = frozenset({Sort.INDIVIDUAL, Sort.RESOURCE, Sort.VALUE, Sort.ARGUMENT})
_CONSTRUCTS = {
    Sort.CLASS: set(_CLASSES),
    Sort.DATATYPE: set(_RANGES),
    Sort.OBJECT: {"ObjectInverseOf"},
    Sort.CHAIN: {"ObjectInverseOf", "ObjectPropertyChain"},
    Sort.ENTITY: set(_ENTITIES),
    Sort.ATOM: set(_ATOMS),
    Sort.ARGUMENT: {"Variable"},
}


def make(name: str, *args: Arg) -> Construct:
    return Construct(name, args)


def entities(construct: Construct) -> Iterator[tuple[Term, Sort]]:
    """Yields every term in a construct with its sort. Raises GrammarError if any part of it is malformed."""
    for arg, sort in arguments(construct):
        if isinstance(arg, Construct):
            yield from entities(arg)
        elif isinstance(arg, str):
            yield arg, sort


def arguments(construct: Construct) -> Iterator[tuple[Arg, Sort]]:
    """Yields each argument with its sort, having checked that it fits. The two groups of a key are opened."""
    sorts = _sorts(construct.name, len(construct.args))
    for position, (arg, sort) in enumerate(zip(construct.args, sorts, strict=True)):
        if sort is not Sort.GROUP:
            yield _checked(construct, arg, sort)
        elif construct.name == "HasKey":
            key_sort = Sort.OBJECT if position == 1 else Sort.DATA
            for key in _group(construct, arg, "").args:
                yield _checked(construct, key, key_sort)
        else:
            yield _group(construct, arg, "Body" if position == 0 else "Head"), sort


@lru_cache(1024)
def _sorts(name: str, count: int) -> tuple[Sort, ...]:
    """Returns the sort of each argument of a construct that has so many."""
    if name not in _SIGNATURES:
        raise GrammarError(f"{name or 'a bare bracket'} is not part of OWL 2")
    words = _SIGNATURES[name].split()
    # How many arguments are left for the one word that may repeat or be missing.
    spare = count - (len(words) - 1)
    sorts = []
    for word in words:
        sort = Sort[word.rstrip("*?").upper()]
        if word.endswith("*"):
            sorts += [sort] * spare
        elif spare == 1 or not word.endswith("?"):
            sorts.append(sort)
    if name == "DatatypeRestriction":
        sorts += [Sort.IRI, Sort.LITERAL] * (count // 2 - 1)
    if len(sorts) != count:
        noun = "argument" if count == 1 else "arguments"
        raise GrammarError(f"{name} cannot have {count} {noun}")
    return tuple(sorts)


def _group(construct: Construct, arg: Arg, name: str) -> Construct:
    if not isinstance(arg, Construct) or arg.name != name:
        raise GrammarError(f"{construct.name} lacks one of its bracketed parts")
    return arg


def _checked(construct: Construct, arg: Arg, sort: Sort) -> tuple[Arg, Sort]:
    if is_iri(arg):
        fits = sort not in _NEVER_AN_IRI
    elif is_literal(arg):
        fits = sort in _MAY_BE_LITERAL
    elif isinstance(arg, str):
        fits = sort in _MAY_BE_BLANK
    elif isinstance(arg, Construct):
        fits = arg.name in _CONSTRUCTS.get(sort, ()) and not arg.annotations
    else:
        fits = sort is Sort.NUMBER
    if not fits:
        raise GrammarError(f"{construct.name} has an argument that is no {sort}")
    if sort is Sort.CHAIN:
        return arg, Sort.OBJECT
    return arg, sort
