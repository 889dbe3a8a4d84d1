"""Reads a statement as an OWL 2 axiom, following the mapping from RDF graphs.

Whether a property is an object, data or annotation property comes from its declaration, or else from how the statement
uses it.
"""

from . import vocabulary as v
from .facts import Kind
from .owl_constructs import (
    ATOMS,
    BOOLEANS,
    COMPLEMENT_OF,
    COUNTS,
    DECLARATIONS,
    FILLERS,
    NON_LOGICAL,
    ONE_OF,
    Arg,
    Construct,
    KindsOf,
    construct,
)
from .owl_expressions import (
    ExpressionReader,
    NotOwlError,
    is_built_in_datatype,
    read_individual,
    read_iri,
    read_list,
    read_literal,
    read_parts,
    read_value,
)
from .statement import Anonymous, Node, Statement
from .terms import is_iri, is_literal
from .types import Iri, StatementText, Term

# Other packages take the constructs and their tables from here.
__all__ = [
    "ATOMS",
    "BOOLEANS",
    "COMPLEMENT_OF",
    "COUNTS",
    "DECLARATIONS",
    "FILLERS",
    "NON_LOGICAL",
    "ONE_OF",
    "Arg",
    "Construct",
    "KindsOf",
    "axiom_of",
    "is_declaration",
    "is_reserved",
    "is_variable",
]

_RESERVED = (v.owl.iri, v.rdf.iri, v.rdfs.iri, v.swrl.iri)
_NEGATIVE_PARTS = v.owl.terms("sourceIndividual assertionProperty targetIndividual targetValue")
_INDIVIDUAL_AXIOMS = {v.owl("sameAs"): "SameIndividual", v.owl("differentFrom"): "DifferentIndividuals"}
_PROPERTY_RELATIONS = {v.owl("equivalentProperty"): "Equivalent", v.owl("propertyDisjointWith"): "Disjoint"}


def axiom_of(statement: Statement, kinds: KindsOf) -> Construct | None:
    """Returns the axiom that a statement spells, or None if it is no OWL axiom."""
    subject = statement.subject
    pair = statement.pair
    try:
        if subject is not None and pair:
            axiom = _AxiomReader(kinds).triple(subject, pair.predicate, pair.value)
            if pair.annotations:
                return axiom._replace(annotations=pair.annotations)
            return axiom
        if isinstance(subject, Anonymous):
            return _AxiomReader(kinds).structure(subject)
    except NotOwlError:
        return None
    return None


def is_declaration(text: StatementText) -> bool:
    """Tells whether a statement only declares an entity."""
    return text.partition(f"> {v.TYPE} ")[2] in DECLARATIONS


def is_variable(text: StatementText) -> bool:
    """Tells whether a statement declares a variable of rules."""
    return text.endswith(f"> {v.TYPE} {v.VARIABLE}")


def is_reserved(term: Term) -> bool:
    """Tells whether an IRI belongs to the vocabulary of OWL, RDF, RDFS or SWRL."""
    return term.startswith(_RESERVED, 1)


class _AxiomReader(ExpressionReader):
    def triple(self, subject: Node, predicate: Iri, value: Node) -> Construct:
        if not is_reserved(predicate) or predicate in v.BUILT_IN_ANNOTATIONS:
            return self._assertion(subject, predicate, value)
        if predicate == v.TYPE:
            return self._typing(subject, value)
        if predicate in _INDIVIDUAL_AXIOMS:
            return construct(_INDIVIDUAL_AXIOMS[predicate], read_individual(subject), read_individual(value))
        return self._class_axiom(subject, predicate, value) or self._property_axiom(subject, predicate, value)

    def _assertion(self, subject: Node, predicate: Iri, value: Node) -> Construct:
        kinds = self._kinds(predicate)
        if Kind.DATA_PROPERTY in kinds and is_literal(value):
            name = "DataPropertyAssertion"
        elif Kind.OBJECT_PROPERTY in kinds and not is_literal(value):
            name = "ObjectPropertyAssertion"
        else:
            name = "AnnotationAssertion"
        return construct(name, predicate, read_individual(subject), read_value(value))

    def _typing(self, subject: Node, value: Node) -> Construct:
        if isinstance(value, str):
            if value in DECLARATIONS:
                return construct("Declaration", construct(DECLARATIONS[value], read_iri(subject)))
            if value in v.CHARACTERISTICS:
                return self._characteristic(subject, v.CHARACTERISTICS[value])
            if is_reserved(value) and value not in (v.THING, v.NOTHING):
                raise NotOwlError
        return construct("ClassAssertion", self._class(value), read_individual(subject))

    def _characteristic(self, subject: Node, name: str) -> Construct:
        if self._sort_of(subject) != "Data":
            return construct(f"{name}ObjectProperty", self._property(subject))
        if name == "Functional":
            return construct("FunctionalDataProperty", self._property(subject))
        raise NotOwlError

    def _class_axiom(self, subject: Node, predicate: Iri, value: Node) -> Construct | None:
        if predicate == v.SUBCLASS_OF:
            return construct("SubClassOf", self._class(subject), self._class(value))
        if predicate == v.EQUIVALENT_CLASS:
            return self._equivalence(subject, value)
        if predicate == v.DISJOINT_WITH:
            return construct("DisjointClasses", self._class(subject), self._class(value))
        if predicate == v.owl("disjointUnionOf"):
            return construct("DisjointUnion", read_iri(subject), *map(self._class, read_list(value)))
        if predicate == v.owl("hasKey"):
            return self._has_key(subject, read_list(value))
        return None

    def _equivalence(self, first: Node, second: Node) -> Construct:
        if not (self._is_data_range(first) or self._is_data_range(second)):
            return construct("EquivalentClasses", self._class(first), self._class(second))
        # The two ends are in alphabetical order, and a built-in datatype is never the one that is defined.
        if isinstance(first, str) and is_built_in_datatype(first):
            first, second = second, first
        return construct("DatatypeDefinition", read_iri(first), self._data_range(second))

    def _has_key(self, subject: Node, keys: tuple[Node, ...]) -> Construct:
        object_keys = []
        data_keys = []
        for key in keys:
            if self._sort_of(key) == "Data":
                data_keys.append(self._property(key))
            else:
                object_keys.append(self._property(key))
        return construct("HasKey", self._class(subject), construct("", *object_keys), construct("", *data_keys))

    def _property_axiom(self, subject: Node, predicate: Iri, value: Node) -> Construct:
        if predicate == v.PROPERTY_CHAIN:
            chain = construct("ObjectPropertyChain", *map(self._property, read_list(value)))
            return construct("SubObjectPropertyOf", chain, self._property(subject))
        if predicate == v.INVERSE_OF:
            return construct("InverseObjectProperties", self._property(subject), self._property(value))
        if predicate == v.SUBPROPERTY_OF:
            sort = self._sort_of(subject, value)
            return construct(f"Sub{sort}PropertyOf", self._property(subject), self._property(value))
        if predicate in _PROPERTY_RELATIONS:
            return self._related_properties(_PROPERTY_RELATIONS[predicate], (subject, value))
        if predicate == v.DOMAIN:
            return self._domain(subject, value)
        if predicate == v.RANGE:
            return self._range(subject, value)
        raise NotOwlError

    def _domain(self, subject: Node, value: Node) -> Construct:
        sort = self._sort_of(subject)
        if sort == "Annotation" and is_iri(value):
            return construct("AnnotationPropertyDomain", read_iri(subject), read_iri(value))
        if sort == "Data":
            return construct("DataPropertyDomain", read_iri(subject), self._class(value))
        return construct("ObjectPropertyDomain", self._property(subject), self._class(value))

    def _range(self, subject: Node, value: Node) -> Construct:
        sort = self._sort_of(subject)
        if sort == "Annotation" and is_iri(value):
            return construct("AnnotationPropertyRange", read_iri(subject), read_iri(value))
        if sort == "Data" or self._is_data_range(value):
            return construct("DataPropertyRange", read_iri(subject), self._data_range(value))
        return construct("ObjectPropertyRange", self._property(subject), self._class(value))

    def _related_properties(self, relation: str, members: tuple[Node, ...]) -> Construct:
        sort = self._sort_of(*members)
        if sort == "Annotation":
            raise NotOwlError
        return construct(f"{relation}{sort}Properties", *map(self._property, members))

    def structure(self, node: Anonymous) -> Construct:
        """Reads an axiom that is a blank node. Whatever is no part of the axiom annotates it."""
        types = node.values(v.TYPE)
        if len(types) != 1:
            raise NotOwlError
        kind = types[0]
        if kind in v.PAIRWISE:
            parts = frozenset({v.MEMBERS})
            axiom = self._members(kind, read_list(node.value(v.MEMBERS)))
        elif kind == v.NEGATIVE_ASSERTION:
            parts = _NEGATIVE_PARTS
            axiom = self._negative_assertion(node)
        elif kind == v.RULE:
            parts = v.RULE_PARTS
            axiom = self._rule(node)
        else:
            raise NotOwlError
        if any(len(node.values(part)) > 1 for part in parts):
            raise NotOwlError
        annotations = tuple(pair for pair in node.pairs if pair.predicate != v.TYPE and pair.predicate not in parts)
        return axiom._replace(annotations=annotations)

    def _members(self, kind: Node, members: tuple[Node, ...]) -> Construct:
        if kind == v.owl("AllDisjointClasses"):
            return construct("DisjointClasses", *map(self._class, members))
        if kind == v.owl("AllDifferent"):
            return construct("DifferentIndividuals", *map(read_individual, members))
        return self._related_properties("Disjoint", members)

    def _negative_assertion(self, node: Anonymous) -> Construct:
        denied = self._property(node.value(v.owl("assertionProperty")))
        source = read_individual(node.value(v.owl("sourceIndividual")))
        if value := node.value(v.owl("targetValue")):
            return construct("NegativeDataPropertyAssertion", denied, source, read_literal(value))
        target = read_individual(node.value(v.owl("targetIndividual")))
        return construct("NegativeObjectPropertyAssertion", denied, source, target)

    def _rule(self, node: Anonymous) -> Construct:
        body = map(self._atom, read_list(node.value(v.swrl("body"))))
        head = map(self._atom, read_list(node.value(v.swrl("head"))))
        return construct("DLSafeRule", construct("Body", *body), construct("Head", *head))

    def _atom(self, node: Node) -> Construct:
        parts = read_parts(node)
        kind = parts.pop(v.TYPE, None)
        if not isinstance(kind, str) or kind not in ATOMS:
            raise NotOwlError
        name, holder = ATOMS[kind]
        args = []
        if name == "ClassAtom":
            args.append(self._class(parts.pop(holder, None)))
        elif name == "DataRangeAtom":
            args.append(self._data_range(parts.pop(holder, None)))
        elif holder:
            args.append(self._property(parts.pop(holder, None)))
        if name == "BuiltInAtom":
            args += map(read_value, read_list(parts.pop(v.swrl("arguments"), None)))
        for argument in (v.swrl("argument1"), v.swrl("argument2")):
            if argument in parts:
                args.append(read_value(parts.pop(argument)))
        if parts:
            raise NotOwlError
        return construct(name, *args)
