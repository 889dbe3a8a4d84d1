"""Builds the tree of a query from the triples of its request."""

from __future__ import annotations

from ...errors import QueryError
from ...model import vocabulary as v
from ...model.terms import iri, is_iri, is_literal, literal, literal_parts
from ...model.types import Iri, Term
from ..vocabulary import META_CLASSES, PARTY_WORDS, RDF_IDS, TRANSITIVE, Field, field_of, is_standard, standard, word_of
from .expressions import Among, Expression, Having, Instances, Joined, Named, Query, all_of, conjuncts
from .request import SWSQL, Request

_DEEPEST = 30
_MOST_PARTS = 2000
_JOINING_WORDS = {
    "intersectionof": "and",
    "intersection": "and",
    "unionof": "or",
    "union": "or",
    "disjointunionof": "or",
}
_EXCLUDING_WORDS = ("disjointwith", "complementof", "except")
# These are read together, and not one by one.
_RESTRICTION_WORDS = ("onproperty", "hasvalue", "hasclass", "somevaluesfrom", "objecttype")
_REQUEST_WORDS = ("evaluate", "declare", "type", "label", "comment", "insert")


def find_queries(request: Request) -> list[Term]:
    """Returns the nodes of the queries that lie in no other."""
    inner = set()
    for node in request.nodes():
        is_request = request.values(node, "evaluate", "declare") or request.has_type(node, "request")
        for predicate, value in request.pairs(node):
            word = word_of(predicate)
            if is_request and word not in _REQUEST_WORDS:
                raise request.error(predicate, "cannot stand in a Request, which takes declare and evaluate")
            if word not in ("evaluate", "declare"):
                inner.add(value)

    queries = []
    for node in request.nodes():
        if node not in inner and (request.is_query(node) or request.values(node, "select")):
            queries.append(node)
    if not queries:
        raise QueryError("Query is missing: the request needs one, with select and from or with insert")
    return queries


class Parser:
    """Reads one query, and checks its terms against the ontology."""

    def __init__(self, request: Request) -> None:
        self._request = request
        # The nodes that are being read, the outermost first.
        self._open: list[Term] = []
        self._parts_read = 0
        # What the innermost open query selects. `select` may also stand in its restrictions.
        self._selected: list[Term] = []

    def query(self, node: Term) -> Query:
        outer_selected = self._selected
        self._selected = []
        source = self._description(node)
        as_written = {self._property(term): term for term in self._selected}
        self._selected = outer_selected
        select = tuple(sorted(as_written, key=lambda property_: self._request.position(Iri(as_written[property_]))))
        return Query(select or _inherited_select(source), source)

    def _property(self, term: Term) -> Iri:
        request = self._request
        if not is_iri(term):
            raise QueryError("select and onProperty take a property, by its IRI")
        word = word_of(term)
        if word in RDF_IDS or word in TRANSITIVE:
            return term
        found = request.find(term)
        if found is None:
            if field_of(term) or word in PARTY_WORDS:
                return term
            raise request.error(term, "is no term of SWSQL, and no property of the ontology")
        if found in request.taxonomy.classes and found not in request.taxonomy.properties:
            raise request.error(term, "is a class, where a property is needed")
        return found

    def _class(self, term: Term) -> Iri:
        if not is_iri(term):
            raise QueryError("subjectType and objectType take a class, by its IRI")
        found = self._request.term(term)
        if found not in self._request.taxonomy.classes and found not in META_CLASSES:
            raise self._request.error(term, "is no class")
        return found

    def _expression(self, node: Term) -> Expression:
        request = self._request
        if is_literal(node):
            return Among((node,))
        if request.is_query(node):
            return self.query(node)
        if is_iri(node):
            if found := request.find(node):
                return Named(found)
            if not request.pairs(node):
                raise request.error(node, "is not in the ontology")
        return self._description(node)

    def _value(self, node: Term) -> Expression:
        """Reads a value, which need not be in the ontology."""
        if is_literal(node):
            text, language, datatype = literal_parts(node)
            if not language and not datatype:
                node = literal(text.strip())
            return Among((node,))
        if is_iri(node) and not self._request.is_query(node):
            return Among((self._request.find(node) or node,))
        return self._expression(node)

    def _description(self, node: Term) -> Expression:
        """Reads all that is said about a node as conditions that must hold together."""
        request = self._request
        self._parts_read += 1
        if node in self._open or len(self._open) > _DEEPEST or self._parts_read > _MOST_PARTS:
            raise QueryError("the query holds itself, or is too large or too deeply nested")
        self._open.append(node)
        self._selected += request.items_under(node, "select")
        parts = []
        for predicate, value in request.pairs(node):
            parts += self._conditions(node, predicate, value)
        if restriction := self._restriction(node):
            parts.append(restriction)
        self._open.pop()
        if not parts and request.is_query(node):
            raise QueryError("from is missing: a Query needs it, or an identifier")
        return all_of(parts)

    def _conditions(self, node: Term, predicate: Iri, value: Term) -> list[Expression]:
        """Reads one triple."""
        request = self._request
        word = word_of(predicate)
        if word == "select" or word in _RESTRICTION_WORDS:
            return []
        if word == "type":
            return self._type_conditions(node, value)
        if word == "from" or (word == "subclassof" and (not is_iri(value) or request.find(value) is None)):
            return [self._expression(value)]
        if word == "subjecttype":
            return [Instances(self._class(value))]
        if word == "identifier":
            return [self._identifier(value)]
        if word in _JOINING_WORDS:
            return [Joined(_JOINING_WORDS[word], tuple(map(self._expression, request.items_under(node, word))))]
        if word in _EXCLUDING_WORDS:
            return [Joined("not", (self._expression(item),)) for item in request.items(value)]
        if word == "oneof":
            return [Joined("or", tuple(map(self._value, request.items(value))))]
        return [self._property_value(predicate, value)]

    def _type_conditions(self, node: Term, class_: Term) -> list[Expression]:
        request = self._request
        if word_of(class_) in ("query", "restriction", "restrictedto"):
            return []
        if request.find(class_) is None:
            raise request.error(class_, "is no term of SWSQL, and no class of the ontology")
        # In OWL every expression is typed as a class.
        is_expression = request.values(node, *_JOINING_WORDS, *_EXCLUDING_WORDS, "oneof")
        if is_expression and standard(class_) in (v.CLASS, v.DATATYPE):
            return []
        return [Instances(self._class(class_))]

    def _property_value(self, predicate: Iri, value: Term) -> Having:
        request = self._request
        word = word_of(predicate)
        if is_standard(predicate) and word.endswith(("cardinality", "toclass", "allvaluesfrom")):
            raise request.error(predicate, "is not part of SWSQL")
        property_ = self._property(predicate)
        relates_terms = is_standard(predicate) or word in TRANSITIVE
        if relates_terms and is_iri(value) and not request.is_query(value):
            return Having(property_, Among((request.term(value),)))
        return Having(property_, self._value(value))

    def _identifier(self, node: Term) -> Expression:
        request = self._request
        if not request.pairs(node):
            return Having(iri(f"{SWSQL}serviceKey"), self._value(node))
        description = self._description(node)
        for part in conjuncts(description):
            if not isinstance(part, Having) or part.named_property is None:
                continue
            if field_of(part.named_property) not in (Field.KEY, Field.REGISTRY):
                cause = "identifies no service; identifier takes serviceKey and publishedRegistryUrl"
                raise request.error(part.named_property, cause)
        return description

    def _restriction(self, node: Term) -> Having | None:
        request = self._request
        properties = request.values(node, "onproperty")
        object_types = request.values(node, "objecttype")
        values = list(map(self._value, request.values(node, "hasvalue")))
        values += map(self._expression, request.values(node, "hasclass", "somevaluesfrom"))
        if len(properties) > 1:
            raise QueryError("onProperty is given twice in one restriction")
        if len(object_types) > 1:
            raise QueryError("objectType is given twice in one restriction")
        is_restriction = values or request.has_type(node, "restriction")
        if is_restriction and not properties and not request.values(node, "subjecttype", "objecttype"):
            raise QueryError("onProperty is missing from a restriction")
        if not (properties or object_types or values):
            return None

        restriction = Having(on=None)
        if properties:
            restriction = restriction._replace(on=self._restricted_property(properties[0]))
        if values:
            restriction = restriction._replace(value=all_of(values))
        if object_types:
            restriction = restriction._replace(object_type=self._class(object_types[0]))
        return restriction

    def _restricted_property(self, node: Term) -> Iri | Query:
        if self._request.is_query(node):
            return self.query(node)
        if is_iri(node):
            return self._property(node)
        return Query((), self._description(node))


def _inherited_select(source: Expression) -> tuple[Iri, ...]:
    """Returns what the first query inside selects, for a query that only combines others."""
    for part in conjuncts(source):
        members = part.parts if isinstance(part, Joined) else (part,)
        for member in members:
            if isinstance(member, Query):
                return member.select
    return ()
