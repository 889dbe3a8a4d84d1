"""What a statement says that browsing needs at once: whom it is about, labels, kinds and parents."""

import re
from collections.abc import Iterable, Iterator
from enum import StrEnum

from . import vocabulary as v
from .statement import TOKEN, Anonymous, Collection, Node, Statement, parse

# Statements about no named entity are listed under these.
GENERAL_AXIOMS = v.own("GeneralAxioms")
RULES = v.own("Rules")
ANONYMOUS = v.own("Anonymous")
UNNAMED_ONTOLOGY = v.own("Ontology")
GROUP_NAMES = {
    GENERAL_AXIOMS: "General axioms",
    RULES: "Rules",
    ANONYMOUS: "Anonymous resources",
    UNNAMED_ONTOLOGY: "Ontology",
}


class Kind(StrEnum):
    """What an entity is. The order is that of a listing."""

    ONTOLOGY = "ontology"
    CLASS = "class"
    CONCEPT = "concept"
    OBJECT_PROPERTY = "object property"
    DATA_PROPERTY = "data property"
    ANNOTATION_PROPERTY = "annotation property"
    PROPERTY = "property"
    DATATYPE = "datatype"
    INDIVIDUAL = "individual"
    RESOURCE = "resource"


class Hierarchy(StrEnum):
    CLASSES = "classes"
    PROPERTIES = "properties"
    CONCEPTS = "concepts"
    INDIVIDUALS = "individuals"


KIND, LABEL, DEPRECATED = "kind", "label", "deprecated"
ROLES = (KIND, LABEL, DEPRECATED, Hierarchy.CLASSES, Hierarchy.PROPERTIES, Hierarchy.CONCEPTS)
HIERARCHY_KINDS = {
    Hierarchy.CLASSES: {Kind.CLASS},
    Hierarchy.PROPERTIES: {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.ANNOTATION_PROPERTY, Kind.PROPERTY},
    Hierarchy.CONCEPTS: {Kind.CONCEPT},
    Hierarchy.INDIVIDUALS: {Kind.INDIVIDUAL},
}
TYPE_KINDS = {
    v.ONTOLOGY: Kind.ONTOLOGY,
    v.CLASS: Kind.CLASS,
    v.rdfs("Class"): Kind.CLASS,
    v.owl("DeprecatedClass"): Kind.CLASS,
    v.skos("Concept"): Kind.CONCEPT,
    v.owl("ObjectProperty"): Kind.OBJECT_PROPERTY,
    v.owl("DatatypeProperty"): Kind.DATA_PROPERTY,
    v.owl("AnnotationProperty"): Kind.ANNOTATION_PROPERTY,
    v.rdf("Property"): Kind.PROPERTY,
    v.owl("DeprecatedProperty"): Kind.PROPERTY,
    v.DATATYPE: Kind.DATATYPE,
    v.owl("NamedIndividual"): Kind.INDIVIDUAL,
    v.THING: Kind.INDIVIDUAL,
    v.daml("Ontology"): Kind.ONTOLOGY,
    v.daml("Class"): Kind.CLASS,
    v.daml("ObjectProperty"): Kind.OBJECT_PROPERTY,
    v.daml("DatatypeProperty"): Kind.DATA_PROPERTY,
    **dict.fromkeys(v.CHARACTERISTICS, Kind.PROPERTY),
}
# In order of preference.
LABEL_PREDICATES = (v.LABEL, v.skos("prefLabel"), v.dcterms("title"), v.dc("title"))
NARROWER = v.skos("narrower")
PARENT_PREDICATES = {
    v.SUBCLASS_OF: Hierarchy.CLASSES,
    v.daml("subClassOf"): Hierarchy.CLASSES,
    v.SUBPROPERTY_OF: Hierarchy.PROPERTIES,
    v.daml("subPropertyOf"): Hierarchy.PROPERTIES,
    v.skos("broader"): Hierarchy.CONCEPTS,
}
# schema.org retires a term by naming its successor.
_SUPERSEDED_BY = ("<https://schema.org/supersededBy>", "<http://schema.org/supersededBy>")
_LANGUAGES = tuple(each.iri for each in (v.owl, v.rdf, v.rdfs, v.swrl, v.daml))
_DEPRECATED_TYPES = v.owl.terms("DeprecatedClass DeprecatedProperty")
TWO_ENDED = v.SYMMETRIC | {NARROWER}
ROLE_PREDICATES: dict[str, tuple[str, ...]] = {
    KIND: (v.TYPE,),
    LABEL: LABEL_PREDICATES,
    DEPRECATED: (v.DEPRECATED, v.TYPE, *_SUPERSEDED_BY),
    Hierarchy.CLASSES: (v.SUBCLASS_OF, v.EQUIVALENT_CLASS, v.daml("subClassOf")),
    Hierarchy.PROPERTIES: (v.SUBPROPERTY_OF, v.daml("subPropertyOf")),
    Hierarchy.CONCEPTS: (v.skos("broader"), NARROWER),
}
FACT_PREDICATES = frozenset(predicate for predicates in ROLE_PREDICATES.values() for predicate in predicates)

# Names sort before expressions, so they come first in the list.
_PLAIN_DEFINITION = re.compile(rf"\[ {v.TYPE} {v.CLASS} ; {v.INTERSECTION_OF} \( ((?:<\S+ )+)")
# Role, entity, value.
Fact = tuple[str, str, str]


def first_term(rest: str) -> str:
    if rest[0] == "<":
        return rest.partition(" ")[0]
    match = TOKEN.match(rest)
    return match[0] if match else rest


def with_facts(statements: Iterable[str]) -> list[str]:
    """Leaves out most of those that hold none, far faster than asking each."""
    return [text for text in statements if text.split(" ", 2)[1] in FACT_PREDICATES]


def facts(text: str) -> Iterator[Fact]:
    if text[0] != "<":
        return
    subject, predicate, rest = text.split(" ", 2)
    if predicate not in FACT_PREDICATES:
        return
    value = first_term(rest)
    if predicate == v.TYPE:
        if kind := TYPE_KINDS.get(value) or (None if value.startswith(_LANGUAGES, 1) else Kind.INDIVIDUAL):
            yield KIND, subject, kind
        if value in _DEPRECATED_TYPES:
            yield DEPRECATED, subject, ""
    elif value[0] == '"':
        if predicate in LABEL_PREDICATES:
            yield LABEL, subject, f"{LABEL_PREDICATES.index(predicate)}{value}"
        elif predicate == v.DEPRECATED and value.lower().startswith(('"true"', '"1"')):
            yield DEPRECATED, subject, ""
    elif value[0] == "<":
        if predicate == NARROWER:
            yield Hierarchy.CONCEPTS, value, subject
        elif predicate in _SUPERSEDED_BY:
            yield DEPRECATED, subject, ""
        elif predicate in PARENT_PREDICATES:
            yield PARENT_PREDICATES[predicate], subject, value
    elif v.INTERSECTION_OF in text and predicate in (v.EQUIVALENT_CLASS, v.SUBCLASS_OF):
        # As in Protégé, a class defined as "A and ..." stands under A.
        if match := _PLAIN_DEFINITION.match(rest):
            yield from ((Hierarchy.CLASSES, subject, parent) for parent in match[1].split())
        elif pair := parse(text).pair:
            yield from ((Hierarchy.CLASSES, subject, parent) for parent in _named_conjuncts(pair.value))


def _named_conjuncts(node: Node) -> list[str]:
    return _named(node.value(v.INTERSECTION_OF)) if isinstance(node, Anonymous) else []


def _named(node: Node | None) -> list[str]:
    items = node.items if isinstance(node, Collection) else (node,)
    return [item for item in items if isinstance(item, str) and item[0] == "<"]


def subjects(text: str) -> list[str]:
    """The entities that a statement is about, the most natural first. Never empty."""
    if text[0] != "<":
        return list(dict.fromkeys(_subjects_of_structure(parse(text))))
    subject, predicate, rest = text.split(" ", 2)
    if predicate in TWO_ENDED and rest[0] == "<" and (other := first_term(rest)) != subject:
        return [subject, other]
    return [subject]


def _subjects_of_structure(statement: Statement) -> list[str]:
    node = statement.subject
    if not isinstance(node, Anonymous):
        return sorted(quad[0] for quad in statement.network if quad[0][0] == "<") or [ANONYMOUS]
    if statement.pair:
        return _named(node.value(v.INVERSE_OF)) or _named(statement.pair.value) or [GENERAL_AXIOMS]
    types = node.values(v.TYPE)
    if v.ONTOLOGY in types:
        return [UNNAMED_ONTOLOGY]
    if v.RULE in types:
        return [RULES]
    if any(kind in v.PAIRWISE for kind in types):
        return _named(node.value(v.MEMBERS)) or [GENERAL_AXIOMS]
    return _named(node.value(v.owl("sourceIndividual")) or node.value(v.SOURCE)) or [ANONYMOUS]
