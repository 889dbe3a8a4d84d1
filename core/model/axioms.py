"""Reads a statement as an OWL 2 axiom, following the mapping from RDF graphs.

Constructs carry the names of the Functional syntax. Whether a property is an object, data or annotation property
comes from its declaration, or else from how the statement uses it.
"""

from __future__ import annotations

from collections.abc import Callable
from collections.abc import Collection as Several
from typing import NamedTuple, TypeAlias

from . import vocabulary as v
from .facts import Kind
from .statement import Anonymous, Collection, Node, Pair, Statement
from .terms import is_iri, is_literal, lexical


class Construct(NamedTuple):
    """An axiom or expression. A construct with an empty name is a bracketed group."""

    name: str
    args: tuple[Arg, ...]
    annotations: tuple[Pair, ...] = ()


# A term, a cardinality, a construct, or an anonymous individual with what is said of it.
Arg: TypeAlias = str | int | Construct | Anonymous
KindsOf = Callable[[str], Several[str]]

DECLARATIONS = {
    v.CLASS: "Class",
    v.DATATYPE: "Datatype",
    v.owl("ObjectProperty"): "ObjectProperty",
    v.owl("DatatypeProperty"): "DataProperty",
    v.owl("AnnotationProperty"): "AnnotationProperty",
    v.owl("NamedIndividual"): "NamedIndividual",
}
NON_LOGICAL = frozenset(
    {"Declaration", "AnnotationAssertion", "SubAnnotationPropertyOf"}
    | {"AnnotationPropertyDomain", "AnnotationPropertyRange"}
)
FILLERS = {v.owl(name[0].lower() + name[1:]): name for name in ("SomeValuesFrom", "AllValuesFrom", "HasValue")}
COUNTS = {
    v.owl("minCardinality"): "MinCardinality",
    v.owl("maxCardinality"): "MaxCardinality",
    v.owl("cardinality"): "ExactCardinality",
    v.owl("minQualifiedCardinality"): "MinCardinality",
    v.owl("maxQualifiedCardinality"): "MaxCardinality",
    v.owl("qualifiedCardinality"): "ExactCardinality",
}
BOOLEANS = {v.INTERSECTION_OF: "IntersectionOf", v.owl("unionOf"): "UnionOf"}
ONE_OF, COMPLEMENT_OF = v.owl("oneOf"), v.owl("complementOf")
# The name of each kind of SWRL atom in the Functional syntax, and the predicate that holds its class or property.
ATOMS = {
    v.swrl("ClassAtom"): ("ClassAtom", v.swrl("classPredicate")),
    v.swrl("DataRangeAtom"): ("DataRangeAtom", v.swrl("dataRange")),
    v.swrl("IndividualPropertyAtom"): ("ObjectPropertyAtom", v.swrl("propertyPredicate")),
    v.swrl("DatavaluedPropertyAtom"): ("DataPropertyAtom", v.swrl("propertyPredicate")),
    v.swrl("BuiltinAtom"): ("BuiltInAtom", v.swrl("builtin")),
    v.swrl("SameIndividualAtom"): ("SameIndividualAtom", ""),
    v.swrl("DifferentIndividualsAtom"): ("DifferentIndividualsAtom", ""),
}
_EXPRESSION_TYPES = v.owl.terms("Class Restriction DataRange ObjectProperty") | v.rdfs.terms("Class Datatype")
_RESERVED = tuple(each.iri for each in (v.owl, v.rdf, v.rdfs, v.swrl))
_DATA_PROPERTIES = v.owl.terms("topDataProperty bottomDataProperty")
_NEGATIVE_PARTS = v.owl.terms("sourceIndividual assertionProperty targetIndividual targetValue")
_INDIVIDUAL_AXIOMS = {v.owl("sameAs"): "SameIndividual", v.owl("differentFrom"): "DifferentIndividuals"}
_PROPERTY_AXIOMS = {v.owl("equivalentProperty"): "Equivalent", v.owl("propertyDisjointWith"): "Disjoint"}


class _NotOwlError(Exception):
    pass


def axiom_of(statement: Statement, kinds: KindsOf) -> Construct | None:
    """The axiom that a statement spells, or None if it is no OWL axiom."""
    try:
        reader = _Reader(kinds)
        if statement.subject is not None and statement.pair:
            axiom = reader.triple(statement.subject, statement.pair.predicate, statement.pair.value)
            return axiom._replace(annotations=statement.pair.annotations) if statement.pair.annotations else axiom
        return reader.structure(statement.subject) if isinstance(statement.subject, Anonymous) else None
    except _NotOwlError:
        return None


def is_declaration(text: str) -> bool:
    """Whether a statement only declares an entity."""
    return text.partition(f"> {v.TYPE} ")[2] in DECLARATIONS


def is_variable(text: str) -> bool:
    """Whether a statement declares a variable of rules."""
    return text.endswith(f"> {v.TYPE} {v.VARIABLE}")


def is_reserved(term: str) -> bool:
    return term.startswith(_RESERVED, 1)


def _make(name: str, *args: Arg) -> Construct:
    return Construct(name, args)


def _named(node: Node | None) -> str:
    if not isinstance(node, str) or node[0] != "<":
        raise _NotOwlError
    return node


def _literal(node: Node | None) -> str:
    if not isinstance(node, str) or node[0] != '"':
        raise _NotOwlError
    return node


def _items(node: Node | None) -> tuple[Node, ...]:
    if isinstance(node, Collection):
        return node.items
    if node != v.NIL:
        raise _NotOwlError
    return ()


def _individual(node: Node | None) -> Arg:
    if isinstance(node, Anonymous) and not any(pair.predicate in v.EXPRESSION_PREDICATES for pair in node.pairs):
        return node
    if not isinstance(node, str) or node[0] == '"':
        raise _NotOwlError
    return node


def _value(node: Node | None) -> Arg:
    return _literal(node) if is_literal(node) else _individual(node)


def _parts(node: Node | None) -> dict[str, Node]:
    """An expression's pairs by predicate. One that is repeated or annotated has no place in OWL."""
    if not isinstance(node, Anonymous):
        raise _NotOwlError
    pairs = [pair for pair in node.pairs if pair.predicate != v.TYPE or pair.value not in _EXPRESSION_TYPES]
    parts = {pair.predicate: pair.value for pair in pairs}
    if len(parts) != len(pairs) or any(pair.annotations for pair in node.pairs):
        raise _NotOwlError
    return parts


def _only(parts: dict[str, Node]) -> tuple[str, Node]:
    if len(parts) != 1:
        raise _NotOwlError
    return next(iter(parts.items()))


class _Reader:
    def __init__(self, kinds: KindsOf) -> None:
        self._kinds = kinds

    def triple(self, subject: Node, predicate: str, value: Node) -> Construct:
        if not is_reserved(predicate) or predicate in v.BUILT_IN_ANNOTATIONS:
            return self._assertion(subject, predicate, value)
        if predicate == v.TYPE:
            return self._typing(subject, value)
        if predicate in _INDIVIDUAL_AXIOMS:
            return _make(_INDIVIDUAL_AXIOMS[predicate], _individual(subject), _individual(value))
        return self._class_axiom(subject, predicate, value) or self._property_axiom(subject, predicate, value)

    def _assertion(self, subject: Node, predicate: str, value: Node) -> Construct:
        kinds = self._kinds(predicate)
        if Kind.DATA_PROPERTY in kinds and is_literal(value):
            name = "DataPropertyAssertion"
        elif Kind.OBJECT_PROPERTY in kinds and not is_literal(value):
            name = "ObjectPropertyAssertion"
        else:
            name = "AnnotationAssertion"
        return _make(name, predicate, _individual(subject), _value(value))

    def _typing(self, subject: Node, value: Node) -> Construct:
        if isinstance(value, str):
            if value in DECLARATIONS:
                return _make("Declaration", _make(DECLARATIONS[value], _named(subject)))
            if value in v.CHARACTERISTICS:
                sort = "Data" if self._sort(subject) == "Data" else "Object"
                if sort == "Data" and v.CHARACTERISTICS[value] != "Functional":
                    raise _NotOwlError
                return _make(f"{v.CHARACTERISTICS[value]}{sort}Property", self._property(subject))
            if is_reserved(value) and value not in (v.THING, v.NOTHING):
                raise _NotOwlError
        return _make("ClassAssertion", self._class(value), _individual(subject))

    def _class_axiom(self, subject: Node, predicate: str, value: Node) -> Construct | None:
        if predicate == v.SUBCLASS_OF:
            return _make("SubClassOf", self._class(subject), self._class(value))
        if predicate == v.EQUIVALENT_CLASS:
            if self._is_data_range(subject) or self._is_data_range(value):
                if isinstance(subject, str) and _is_built_in_datatype(subject):
                    subject, value = value, subject
                return _make("DatatypeDefinition", _named(subject), self._data_range(value))
            return _make("EquivalentClasses", self._class(subject), self._class(value))
        if predicate == v.DISJOINT_WITH:
            return _make("DisjointClasses", self._class(subject), self._class(value))
        if predicate == v.owl("disjointUnionOf"):
            return _make("DisjointUnion", _named(subject), *map(self._class, _items(value)))
        if predicate == v.owl("hasKey"):
            data = [self._property(key) for key in _items(value) if self._sort(key) == "Data"]
            objects = [self._property(key) for key in _items(value) if self._sort(key) != "Data"]
            return _make("HasKey", self._class(subject), _make("", *objects), _make("", *data))
        return None

    def _property_axiom(self, subject: Node, predicate: str, value: Node) -> Construct:
        first = self._property(subject)
        if predicate == v.PROPERTY_CHAIN:
            return _make(
                "SubObjectPropertyOf", _make("ObjectPropertyChain", *map(self._property, _items(value))), first
            )
        if predicate == v.INVERSE_OF:
            return _make("InverseObjectProperties", first, self._property(value))
        if predicate == v.SUBPROPERTY_OF:
            return _make(f"Sub{self._sort(subject, value)}PropertyOf", first, self._property(value))
        if predicate in _PROPERTY_AXIOMS:
            return self._properties(_PROPERTY_AXIOMS[predicate], (subject, value))
        if predicate not in (v.DOMAIN, v.RANGE):
            raise _NotOwlError
        side = "Domain" if predicate == v.DOMAIN else "Range"
        sort = self._sort(subject)
        if sort == "Annotation" and is_iri(value):
            return _make(f"AnnotationProperty{side}", first, _named(value))
        if side == "Range" and (sort == "Data" or self._is_data_range(value)):
            return _make("DataPropertyRange", _named(subject), self._data_range(value))
        return _make(f"{'Data' if sort == 'Data' else 'Object'}Property{side}", first, self._class(value))

    def _properties(self, relation: str, members: tuple[Node, ...]) -> Construct:
        sort = self._sort(*members)
        if sort == "Annotation":
            raise _NotOwlError
        return _make(f"{relation}{sort}Properties", *map(self._property, members))

    def structure(self, node: Anonymous) -> Construct:
        types = node.values(v.TYPE)
        kind = types[0] if len(types) == 1 else None
        if kind in v.PAIRWISE:
            parts, axiom = frozenset({v.MEMBERS}), self._members(kind, _items(node.value(v.MEMBERS)))
        elif kind == v.NEGATIVE_ASSERTION:
            parts, axiom = _NEGATIVE_PARTS, self._negative_assertion(node)
        elif kind == v.RULE:
            body, head = (map(self._atom, _items(node.value(v.swrl(part)))) for part in ("body", "head"))
            parts, axiom = v.RULE_PARTS, _make("DLSafeRule", _make("Body", *body), _make("Head", *head))
        else:
            raise _NotOwlError
        if any(len(node.values(part)) > 1 for part in parts):
            raise _NotOwlError
        notes = tuple(pair for pair in node.pairs if pair.predicate != v.TYPE and pair.predicate not in parts)
        return axiom._replace(annotations=notes)

    def _members(self, kind: Node | None, members: tuple[Node, ...]) -> Construct:
        if kind == v.owl("AllDisjointClasses"):
            return _make("DisjointClasses", *map(self._class, members))
        if kind == v.owl("AllDifferent"):
            return _make("DifferentIndividuals", *map(_individual, members))
        return self._properties("Disjoint", members)

    def _negative_assertion(self, node: Anonymous) -> Construct:
        start = (
            self._property(node.value(v.owl("assertionProperty"))),
            _individual(node.value(v.owl("sourceIndividual"))),
        )
        if value := node.value(v.owl("targetValue")):
            return _make("NegativeDataPropertyAssertion", *start, _literal(value))
        return _make("NegativeObjectPropertyAssertion", *start, _individual(node.value(v.owl("targetIndividual"))))

    def _atom(self, node: Node) -> Construct:
        parts = _parts(node)
        kind = parts.pop(v.TYPE, None)
        if not isinstance(kind, str) or kind not in ATOMS:
            raise _NotOwlError
        name, holder = ATOMS[kind]
        read = {"ClassAtom": self._class, "DataRangeAtom": self._data_range}.get(name, self._property)
        args = [read(parts.pop(holder, None))] if holder else []
        if name == "BuiltInAtom":
            args += map(_value, _items(parts.pop(v.swrl("arguments"), None)))
        args += [_value(parts.pop(key)) for key in (v.swrl("argument1"), v.swrl("argument2")) if key in parts]
        if parts:
            raise _NotOwlError
        return _make(name, *args)

    def _sort(self, *properties: Node) -> str:
        """Object, Data or Annotation, by the first of the properties that has a declaration."""
        for node in properties:
            if not isinstance(node, str):
                break
            kinds = self._kinds(node)
            if Kind.OBJECT_PROPERTY in kinds:
                break
            if Kind.DATA_PROPERTY in kinds or node in _DATA_PROPERTIES:
                return "Data"
            if Kind.ANNOTATION_PROPERTY in kinds or node in v.BUILT_IN_ANNOTATIONS:
                return "Annotation"
        return "Object"

    def _property(self, node: Node | None) -> Arg:
        if isinstance(node, str):
            return _named(node)
        predicate, value = _only(_parts(node))
        if predicate != v.INVERSE_OF:
            raise _NotOwlError
        return _make("ObjectInverseOf", _named(value))

    def _is_data_range(self, node: Node) -> bool:
        if isinstance(node, str):
            return _is_built_in_datatype(node) or Kind.DATATYPE in self._kinds(node)
        if isinstance(node, Collection):
            return any(is_literal(item) or self._is_data_range(item) for item in node.items)
        return any(
            (predicate == v.TYPE and value in (v.DATATYPE, v.owl("DataRange")))
            or predicate in (v.owl("onDatatype"), v.owl("datatypeComplementOf"))
            or ((predicate in BOOLEANS or predicate == ONE_OF) and self._is_data_range(value))
            for predicate, value, _ in node.pairs
        )

    def _class(self, node: Node | None) -> Arg:
        if isinstance(node, str):
            return _named(node)
        parts = _parts(node)
        if v.ON_PROPERTY in parts:
            return self._restriction(parts.pop(v.ON_PROPERTY), parts)
        if several := parts.pop(v.owl("onProperties"), None):
            predicate, value = _only(parts)
            if predicate not in FILLERS:
                raise _NotOwlError
            return _make(f"Data{FILLERS[predicate]}", *map(_named, _items(several)), self._data_range(value))
        predicate, value = _only(parts)
        if predicate in BOOLEANS:
            return _make(f"Object{BOOLEANS[predicate]}", *map(self._class, _items(value)))
        if predicate == ONE_OF:
            return _make("ObjectOneOf", *map(_individual, _items(value)))
        if predicate != COMPLEMENT_OF:
            raise _NotOwlError
        return _make("ObjectComplementOf", self._class(value))

    def _restriction(self, on: Node, parts: dict[str, Node]) -> Construct:
        on_class, on_range = parts.pop(v.owl("onClass"), None), parts.pop(v.owl("onDataRange"), None)
        predicate, value = _only(parts)
        restricted, is_data = self._property(on), self._sort(on) == "Data"
        if predicate in COUNTS:
            digits = lexical(_literal(value))
            if not digits.isdecimal() or len(digits) > 30 or (on_class and on_range):
                raise _NotOwlError
            filler = [self._class(on_class)] if on_class else [self._data_range(on_range)] if on_range else []
            sort = "Data" if on_range or (is_data and not on_class) else "Object"
            return _make(sort + COUNTS[predicate], int(digits), restricted, *filler)
        if on_class or on_range:
            raise _NotOwlError
        if predicate == v.owl("hasSelf") and lexical(_literal(value)) in ("true", "1"):
            return _make("ObjectHasSelf", restricted)
        if predicate not in FILLERS:
            raise _NotOwlError
        if FILLERS[predicate] == "HasValue":
            return _make("DataHasValue" if is_literal(value) else "ObjectHasValue", restricted, _value(value))
        if is_data or self._is_data_range(value):
            return _make(f"Data{FILLERS[predicate]}", restricted, self._data_range(value))
        return _make(f"Object{FILLERS[predicate]}", restricted, self._class(value))

    def _data_range(self, node: Node | None) -> Arg:
        if isinstance(node, str):
            return _named(node)
        parts = _parts(node)
        if datatype := parts.pop(v.owl("onDatatype"), None):
            predicate, value = _only(parts)
            if predicate != v.owl("withRestrictions"):
                raise _NotOwlError
            facets = [_only(_parts(item)) for item in _items(value)]
            return _make("DatatypeRestriction", _named(datatype), *(x for f, n in facets for x in (f, _literal(n))))
        predicate, value = _only(parts)
        if predicate in BOOLEANS:
            return _make(f"Data{BOOLEANS[predicate]}", *map(self._data_range, _items(value)))
        if predicate == ONE_OF:
            return _make("DataOneOf", *map(_literal, _items(value)))
        if predicate not in (v.owl("datatypeComplementOf"), COMPLEMENT_OF):
            raise _NotOwlError
        return _make("DataComplementOf", self._data_range(value))


def _is_built_in_datatype(term: str) -> bool:
    return term in v.xsd or term in v.BUILT_IN_DATATYPES
