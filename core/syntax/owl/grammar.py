"""The constructs of OWL 2, and what sort of thing each of their arguments is."""

from collections.abc import Iterator
from enum import StrEnum

from ...model import vocabulary as v
from ...model.axioms import DECLARATIONS, Arg, Construct


class Sort(StrEnum):
    """The first six are named as their entities are declared."""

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


_CODES = dict(zip("CRODAILNUSVEPGTX", Sort, strict=True))
_CHARACTERISTICS = " ".join(f"{name}ObjectProperty" for name in v.CHARACTERISTICS.values())
# A letter for each argument. "*" repeats the letter before it any number of times, and "?" makes it optional.
_AXIOMS = {
    "Declaration": "E",
    "SubClassOf": "CC",
    "EquivalentClasses DisjointClasses DisjointUnion": "CCC*",
    "HasKey": "CGG",
    "SubObjectPropertyOf": "PO",
    "EquivalentObjectProperties DisjointObjectProperties": "OOO*",
    "InverseObjectProperties": "OO",
    "ObjectPropertyDomain ObjectPropertyRange": "OC",
    _CHARACTERISTICS: "O",
    "SubDataPropertyOf": "DD",
    "EquivalentDataProperties DisjointDataProperties": "DDD*",
    "DataPropertyDomain": "DC",
    "DataPropertyRange": "DR",
    "FunctionalDataProperty": "D",
    "DatatypeDefinition": "RR",
    "SameIndividual": "III*",
    "DifferentIndividuals": "II*",
    "ClassAssertion": "CI",
    "ObjectPropertyAssertion NegativeObjectPropertyAssertion": "OII",
    "DataPropertyAssertion NegativeDataPropertyAssertion": "DIL",
    "AnnotationAssertion": "ASV",
    "SubAnnotationPropertyOf": "AA",
    "AnnotationPropertyDomain AnnotationPropertyRange": "AU",
    "DLSafeRule": "GG",
}
_CLASSES = {
    "ObjectIntersectionOf ObjectUnionOf": "C*",
    "ObjectComplementOf": "C",
    "ObjectOneOf": "I*",
    "ObjectSomeValuesFrom ObjectAllValuesFrom": "OC",
    "ObjectHasValue": "OI",
    "ObjectHasSelf": "O",
    "ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality": "NOC?",
    "DataSomeValuesFrom DataAllValuesFrom": "DD*R",
    "DataHasValue": "DL",
    "DataMinCardinality DataMaxCardinality DataExactCardinality": "NDR?",
}
_RANGES = {
    "DataIntersectionOf DataUnionOf": "R*",
    "DataComplementOf": "R",
    "DataOneOf": "L*",
    "DatatypeRestriction": "",
}
_ATOMS = {
    "ClassAtom": "CX",
    "DataRangeAtom": "RX",
    "ObjectPropertyAtom": "OXX",
    "DataPropertyAtom": "DXX",
    "BuiltInAtom": "UX*",
    "SameIndividualAtom DifferentIndividualsAtom": "XX",
}
_OTHERS = {"ObjectInverseOf": "O", "ObjectPropertyChain": "OO*", "Body Head": "T*", "Variable": "U"}


def _by_name(*tables: dict[str, str]) -> dict[str, str]:
    return {name: codes for table in tables for names, codes in table.items() for name in names.split()}


AXIOMS = frozenset(_by_name(_AXIOMS))
_SIGNATURES = _by_name(_AXIOMS, _CLASSES, _RANGES, _ATOMS, _OTHERS) | dict.fromkeys(DECLARATIONS.values(), "U")
# The first characters of the terms that may stand for each sort, and the constructs that may.
_TERMS = {Sort.INDIVIDUAL: "<_", Sort.RESOURCE: "<_", Sort.LITERAL: '"', Sort.VALUE: '<_"', Sort.ARGUMENT: '<_"'}
_TERMS |= dict.fromkeys((Sort.NUMBER, Sort.ENTITY, Sort.GROUP, Sort.ATOM), "")
_CONSTRUCTS = {
    Sort.CLASS: set(_by_name(_CLASSES)),
    Sort.DATATYPE: set(_by_name(_RANGES)),
    Sort.OBJECT: {"ObjectInverseOf"},
    Sort.CHAIN: {"ObjectInverseOf", "ObjectPropertyChain"},
    Sort.ENTITY: set(DECLARATIONS.values()),
    Sort.ATOM: set(_by_name(_ATOMS)),
    Sort.ARGUMENT: {"Variable"},
}


class GrammarError(Exception):
    pass


def sorts(construct: Construct) -> list[Sort]:
    """The sort of each argument."""
    name, count = construct.name, len(construct.args)
    if name not in _SIGNATURES:
        raise GrammarError(f"{name or 'a bare bracket'} is not part of OWL 2")
    codes = "R" + "UL" * max(count // 2, 1) if name == "DatatypeRestriction" else _SIGNATURES[name]
    if "*" in codes:
        before, _, after = codes.partition("*")
        codes = before[:-1] + before[-1] * (count - len(before) - len(after) + 1) + after
    elif codes.endswith("?"):
        codes = codes[:-1] if count == len(codes) - 1 else codes[:-2]
    if len(codes) != count:
        raise GrammarError(f"{name} cannot have {count} argument{'s' * (count != 1)}")
    return [_CODES[code] for code in codes]


def arguments(construct: Construct) -> Iterator[tuple[Arg, Sort]]:
    """Checks each argument against its sort. The two bracketed groups of a key are opened."""
    for position, (arg, sort) in enumerate(zip(construct.args, sorts(construct), strict=True)):
        if sort is not Sort.GROUP:
            yield _checked(construct, arg, sort)
        elif not isinstance(arg, Construct) or arg.name != (
            "" if construct.name == "HasKey" else ("Body", "Head")[position]
        ):
            raise GrammarError(f"{construct.name} lacks one of its bracketed parts")
        elif arg.name:
            yield arg, sort
        else:
            yield from (_checked(construct, key, Sort.OBJECT if position == 1 else Sort.DATA) for key in arg.args)


def _checked(construct: Construct, arg: Arg, sort: Sort) -> tuple[Arg, Sort]:
    if isinstance(arg, str):
        fits = arg[0] in _TERMS.get(sort, "<")
    else:
        fits = (
            arg.name in _CONSTRUCTS.get(sort, ()) and not arg.annotations
            if isinstance(arg, Construct)
            else sort is Sort.NUMBER
        )
    if not fits:
        raise GrammarError(f"{construct.name} has an argument that is no {sort}")
    return arg, Sort.OBJECT if sort is Sort.CHAIN else sort


def entities(construct: Construct) -> Iterator[tuple[str, Sort]]:
    """Every term in a construct with its sort. Raises GrammarError if any part of it is malformed."""
    for arg, sort in arguments(construct):
        if isinstance(arg, Construct):
            yield from entities(arg)
        elif isinstance(arg, str):
            yield arg, sort
