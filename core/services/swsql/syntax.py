"""The tree of a query, from the triples of its request."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from ...errors import QueryError
from ...model import vocabulary as v
from ...model.terms import is_iri, is_literal, lexical, literal
from ..vocabulary import META_CLASSES, PARTY_WORDS, RDF_IDS, TRANSITIVE, Field, field_of, is_standard, standard, word_of
from .request import SWSQL, Request

_DEEPEST, _MOST_PARTS = 30, 2000
_JOINING = {"intersectionof": "and", "intersection": "and", "unionof": "or", "union": "or", "disjointunionof": "or"}
_EXCLUDING = ("disjointwith", "complementof", "except")
_OF_RESTRICTIONS = ("onproperty", "hasvalue", "hasclass", "somevaluesfrom", "select")


class Named(NamedTuple):
    """A class, a property or a value. Where instances are asked for, a class stands for its instances."""

    term: str


class Instances(NamedTuple):
    class_: str


class Among(NamedTuple):
    terms: tuple[str, ...]


class Having(NamedTuple):
    """The subjects with a value for a property."""

    # One of the ontology's, a query that gives several, or None for any.
    on: str | Query | None
    value: Expression | None = None
    object_type: str | None = None


class Joined(NamedTuple):
    operator: str
    parts: tuple[Expression, ...]


class Query(NamedTuple):
    select: tuple[str, ...]
    source: Expression


Expression: TypeAlias = Named | Instances | Among | Having | Joined | Query


def conjuncts(expression: Expression) -> list[Expression]:
    if isinstance(expression, Joined) and expression.operator == "and":
        return [each for part in expression.parts for each in conjuncts(part)]
    return [expression]


class Parser:
    def __init__(self, request: Request) -> None:
        self._request, self._open, self._parts = request, list[str](), 0
        self._selected: list[str] = []

    def is_query(self, node: str) -> bool:
        return "query" in map(word_of, self._request.values(node, "type")) or bool(
            self._request.values(node, "from", "insert")
        )

    def property(self, term: str) -> str:
        request = self._request
        if not is_iri(term):
            raise QueryError("select and onProperty take a property, by its IRI")
        if word_of(term) in (*RDF_IDS, *TRANSITIVE):
            return term
        found = request.find(term)
        if found is None and not (field_of(term) or word_of(term) in PARTY_WORDS):
            raise request.error(term, "is no term of SWSQL, and no property of the ontology")
        if found and found in request.taxonomy.classes - request.taxonomy.properties:
            raise request.error(term, "is a class, where a property is needed")
        return found or term

    def _class(self, term: str) -> str:
        request = self._request
        if not is_iri(term) or (found := request.term(term)) not in (*request.taxonomy.classes, *META_CLASSES):
            raise (
                request.error(term, "is no class")
                if is_iri(term)
                else QueryError("subjectType and objectType take a class, by its IRI")
            )
        return found

    def query(self, node: str) -> Query:
        outer, self._selected = self._selected, []
        source = self._described(node)
        own = {self.property(each): each for each in self._selected}
        members = [each for part in conjuncts(source) for each in (part.parts if isinstance(part, Joined) else (part,))]
        inherited = next((each.select for each in members if isinstance(each, Query)), ())
        self._selected = outer
        return Query(tuple(sorted(own, key=lambda each: self._request.position(own[each]))) or inherited, source)

    def expression(self, node: str) -> Expression:
        request = self._request
        if is_literal(node):
            return Among((node,))
        if self.is_query(node):
            return self.query(node)
        if is_iri(node) and (found := request.find(node)):
            return Named(found)
        if is_iri(node) and not request.pairs(node):
            raise request.error(node, "is not in the ontology")
        return self._described(node)

    def _value(self, node: str) -> Expression:
        """A value need not be in the ontology."""
        request = self._request
        if is_literal(node):
            return Among((literal(lexical(node).strip()) if node[-1] == '"' else node,))
        return (
            self.expression(node) if not is_iri(node) or self.is_query(node) else Among((request.find(node) or node,))
        )

    def _described(self, node: str) -> Expression:
        request = self._request
        self._parts += 1
        if node in self._open or len(self._open) > _DEEPEST or self._parts > _MOST_PARTS:
            raise QueryError("the query holds itself, or is too large or too deeply nested")
        self._open.append(node)
        self._selected += [item for each in request.values(node, "select") for item in request.items(each)]
        parts = [part for predicate, value in request.pairs(node) for part in self._parts_of(predicate, value)]
        parts += self._restriction(node)
        self._open.pop()
        if not parts and self.is_query(node):
            raise QueryError("from is missing: a Query needs it, or an identifier")
        return parts[0] if len(parts) == 1 else Joined("and", tuple(parts))

    def _parts_of(self, predicate: str, value: str) -> list[Expression]:
        request, word = self._request, word_of(predicate)
        if word in (*_OF_RESTRICTIONS, "objecttype"):
            return []
        if word == "type":
            is_own = word_of(value) in ("query", "restriction", "restrictedto")
            # In OWL every expression is typed as a class.
            is_expression = standard(value) in (v.CLASS, v.DATATYPE) and any(
                word_of(each) in (*_JOINING, *_EXCLUDING, "oneof") for each, _ in request.pairs(self._open[-1])
            )
            if not is_own and request.find(value) is None:
                raise request.error(value, "is no term of SWSQL, and no class of the ontology")
            return [] if is_own or is_expression else [Instances(self._class(value))]
        if word == "from" or (word == "subclassof" and (not is_iri(value) or request.find(value) is None)):
            return [self.expression(value)]
        if word == "subjecttype":
            return [Instances(self._class(value))]
        if word == "identifier":
            return [self._identifier(value)]
        if word in _JOINING:
            members = [item for each in request.values(self._open[-1], word) for item in request.items(each)]
            return [Joined(_JOINING[word], tuple(map(self.expression, members)))]
        if word in _EXCLUDING:
            return [Joined("not", (self.expression(each),)) for each in request.items(value)]
        if word == "oneof":
            return [Joined("or", tuple(map(self._value, request.items(value))))]
        if is_standard(predicate) and word.endswith(("cardinality", "toclass", "allvaluesfrom")):
            raise request.error(predicate, "is not part of SWSQL")
        is_term = (is_standard(predicate) or word in TRANSITIVE) and is_iri(value) and not self.is_query(value)
        return [Having(self.property(predicate), Among((request.term(value),)) if is_term else self._value(value))]

    def _identifier(self, node: str) -> Expression:
        request = self._request
        if not request.pairs(node):
            return Having(f"<{SWSQL}serviceKey>", self._value(node))
        found = self._described(node)
        for part in conjuncts(found):
            if (
                isinstance(part, Having)
                and isinstance(part.on, str)
                and field_of(part.on) not in (Field.KEY, Field.REGISTRY)
            ):
                raise request.error(
                    part.on, "identifies no service; identifier takes serviceKey and publishedRegistryUrl"
                )
        return found

    def _restriction(self, node: str) -> list[Expression]:
        request = self._request
        ons, types = request.values(node, "onproperty"), request.values(node, "objecttype")
        values = [
            *map(self._value, request.values(node, "hasvalue")),
            *map(self.expression, request.values(node, "hasclass", "somevaluesfrom")),
        ]
        if len(ons) > 1 or len(types) > 1:
            raise QueryError(f"{'onProperty' if ons[1:] else 'objectType'} is given twice in one restriction")
        if (
            not ons
            and (values or "restriction" in map(word_of, request.values(node, "type")))
            and not request.values(node, "subjecttype", "objecttype")
        ):
            raise QueryError("onProperty is missing from a restriction")
        if not (ons or types or values):
            return []
        on = (
            None
            if not ons
            else self.query(ons[0])
            if self.is_query(ons[0])
            else self.property(ons[0])
            if is_iri(ons[0])
            else Query((), self._described(ons[0]))
        )
        value = None if not values else values[0] if len(values) == 1 else Joined("and", tuple(values))
        return [Having(on, value, self._class(types[0]) if types else None)]


def roots(request: Request) -> list[str]:
    """The queries that lie in no other."""
    parser, nodes = Parser(request), request.nodes()
    for node in nodes:
        if request.values(node, "evaluate", "declare") or "request" in map(word_of, request.values(node, "type")):
            for predicate, _ in request.pairs(node):
                if word_of(predicate) not in ("evaluate", "declare", "type", "label", "comment", "insert"):
                    raise request.error(predicate, "cannot stand in a Request, which takes declare and evaluate")
    inner = {
        value
        for node in nodes
        for predicate, value in request.pairs(node)
        if word_of(predicate) not in ("evaluate", "declare")
    }
    found = [node for node in nodes if node not in inner and (parser.is_query(node) or request.values(node, "select"))]
    if not found:
        raise QueryError("Query is missing: the request needs one, with select and from or with insert")
    return found
