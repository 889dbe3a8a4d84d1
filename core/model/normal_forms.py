"""One spelling for the things that OWL lets a graph spell in several ways."""

import re

from . import vocabulary as v

_COUNT = re.compile(r'"\+?0*(\d+)"(?:\^\^<http://www\.w3\.org/2001/XMLSchema#\w+>)?')
_CONNECTIVES = v.owl.terms("intersectionOf unionOf oneOf complementOf")
# A triple with one of these may be spelt otherwise than it was given.
RESPELT = v.SYMMETRIC | _CONNECTIVES
_IMPLIED_TYPES = {
    **dict.fromkeys(v.owl.terms("onProperty onProperties"), v.RESTRICTION),
    **dict.fromkeys(v.owl.terms("onDatatype datatypeComplementOf"), v.DATATYPE),
    **dict.fromkeys(_CONNECTIVES, v.CLASS),
}
_OF_DATA = tuple(
    f"{v.owl(name)} ( {start}"
    for name in ("oneOf", "unionOf", "intersectionOf")
    for start in ('"', f"<{v.xsd.iri}", v.rdfs("Literal"), f"[ {v.TYPE} {v.DATATYPE}")
)
_EMPTY_QUALIFIERS = (f"{v.owl('onClass')} {v.THING}", f"{v.owl('onDataRange')} {v.rdfs('Literal')}")
_UNQUALIFIED = {
    v.owl("qualifiedCardinality"): v.owl("cardinality"),
    v.owl("minQualifiedCardinality"): v.owl("minCardinality"),
    v.owl("maxQualifiedCardinality"): v.owl("maxCardinality"),
}


def triple_text(subject: str, predicate: str, value: str) -> str:
    if predicate in RESPELT:
        if predicate in v.SYMMETRIC:
            if value < subject and value[0] in "<[":
                subject, value = value, subject
        elif subject[0] == "<" and value[0] in "<[(":
            # OWL 1 put a definition straight on the class.
            predicate, value = v.EQUIVALENT_CLASS, expression_text([f"{predicate} {value}"])
    return f"{subject} {predicate} {value}"


def part_text(predicate: str, value: str) -> str:
    """One pair inside a blank node."""
    if predicate in v.CARDINALITIES and (count := _COUNT.fullmatch(value)):
        value = f'"{count[1]}"^^{v.NON_NEGATIVE_INTEGER}'
    elif predicate == v.TYPE and value == v.owl("DataRange"):
        value = v.DATATYPE
    return f"{v.MEMBERS if predicate == v.DISTINCT_MEMBERS else predicate} {value}"


def expression_text(parts: list[str]) -> str:
    """An expression always states its type, and is never qualified by what says nothing."""
    predicates = [part[: part.index(" ")] for part in parts]
    if v.TYPE not in predicates and (implied := sorted(filter(None, map(_IMPLIED_TYPES.get, predicates)))):
        is_data = any(part.startswith(_OF_DATA) for part in parts)
        parts = [*parts, f"{v.TYPE} {v.DATATYPE if is_data else implied[0]}"]
    if len(parts) == 4 and not _UNQUALIFIED.keys().isdisjoint(predicates):
        kept = [part.partition(" ") for part in parts if part not in _EMPTY_QUALIFIERS]
        if len(kept) == 3:
            parts = [f"{_UNQUALIFIED.get(predicate, predicate)} {value}" for predicate, _, value in kept]
    return f"[ {' ; '.join(sorted(set(parts)))} ]"
