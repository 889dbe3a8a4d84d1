"""One spelling for the things that OWL lets a graph spell in several ways."""

import re
from itertools import product
from typing import Any

from . import vocabulary as v
from .types import Iri, StatementText, as_iri

_COUNT = re.compile(r'"\+?0*(\d+)"(?:\^\^<http://www\.w3\.org/2001/XMLSchema#\w+>)?')
_CONNECTIVES = v.owl.terms("intersectionOf unionOf oneOf complementOf")
# A triple with one of these may be spelt otherwise than it was given.
RESPELT = v.SYMMETRIC | _CONNECTIVES
_IMPLIED_TYPES = {
    **dict.fromkeys(v.owl.terms("onProperty onProperties"), v.RESTRICTION),
    **dict.fromkeys(v.owl.terms("onDatatype datatypeComplementOf"), v.DATATYPE),
    **dict.fromkeys(_CONNECTIVES, v.CLASS),
}
# A list that starts with one of these members makes its expression a data range.
_DATA_MEMBERS = ('"', f"<{v.xsd.iri}", v.rdfs("Literal"), f"[ {v.TYPE} {v.DATATYPE}")
_DATA_LISTS = tuple(
    f"{connective} ( {member}"
    for connective, member in product(v.owl.terms("oneOf unionOf intersectionOf"), _DATA_MEMBERS)
)
_EMPTY_QUALIFIERS = (f"{v.owl('onClass')} {v.THING}", f"{v.owl('onDataRange')} {v.rdfs('Literal')}")
_UNQUALIFIED = {
    v.owl("qualifiedCardinality"): v.owl("cardinality"),
    v.owl("minQualifiedCardinality"): v.owl("minCardinality"),
    v.owl("maxQualifiedCardinality"): v.owl("maxCardinality"),
}


def triple_text(subject: str, predicate: Iri, value: str) -> StatementText:
    """Writes a triple, given the texts of its ends. A symmetric one gets its ends in alphabetical order."""
    if predicate in RESPELT:
        if predicate in v.SYMMETRIC:
            if value < subject and value[0] in "<[":
                subject, value = value, subject
        elif subject[0] == "<" and value[0] in "<[(":
            # OWL 1 put a definition straight on the class.
            value = expression_text([f"{predicate} {value}"])
            predicate = v.EQUIVALENT_CLASS
    return f"{subject} {predicate} {value}"  # type: ignore[return-value]


def part_text(predicate: Iri, value: str) -> str:
    """Writes one pair inside a blank node."""
    if predicate in v.CARDINALITIES and (count := _COUNT.fullmatch(value)):
        value = f'"{count[1]}"^^{v.NON_NEGATIVE_INTEGER}'
    elif predicate == v.TYPE and value == v.owl("DataRange"):
        value = v.DATATYPE
    elif predicate == v.DISTINCT_MEMBERS:
        predicate = v.MEMBERS
    return f"{predicate} {value}"


def expression_text(parts: list[str]) -> str:
    """Writes an expression from its pairs. It always states its type, and is never qualified by what says nothing."""
    predicates: list[Any] = [part[: part.index(" ")] for part in parts]
    if v.TYPE not in predicates and (implied := _implied_type(parts, predicates)):
        parts = [*parts, f"{v.TYPE} {implied}"]
    # A qualified cardinality has a type, a property, a count and a qualifier.
    if len(parts) == 4 and not _UNQUALIFIED.keys().isdisjoint(predicates):
        parts = _without_empty_qualifier(parts)
    return f"[ {' ; '.join(sorted(set(parts)))} ]"


def _implied_type(parts: list[str], predicates: list[Iri]) -> Iri | None:
    types = [_IMPLIED_TYPES[predicate] for predicate in predicates if predicate in _IMPLIED_TYPES]
    if not types:
        return None
    if any(part.startswith(_DATA_LISTS) for part in parts):
        return v.DATATYPE
    return min(types)


def _without_empty_qualifier(parts: list[str]) -> list[str]:
    unqualified = []
    for part in parts:
        if part not in _EMPTY_QUALIFIERS:
            word, _, value = part.partition(" ")
            predicate = as_iri(word)
            unqualified.append(f"{_UNQUALIFIED.get(predicate, predicate)} {value}")
    if len(unqualified) == len(parts) - 1:
        return unqualified
    return parts
