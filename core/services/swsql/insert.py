"""Inserts classes and properties as a new version, and services and ratings as rows."""

from __future__ import annotations

from pathlib import Path

from ...edit.notation import Held
from ...edit.script import Step
from ...errors import OntotrailError, QueryError
from ...history.dates import moment_of
from ...history.details import Details
from ...history.transaction import transaction
from ...model import vocabulary as v
from ...model.facts import subjects
from ...model.substitution import substituted
from ...model.terms import is_iri, is_literal, lexical, literal, local_name
from ...phrases import listed
from ...store.records import Model
from ...store.store import Store
from ...towl.locations import Reach
from ...towl.transaction import Options, apply
from ..publisher import NewRating, NewService, Publisher
from ..vocabulary import (
    META_CLASSES,
    PARTY_WORDS,
    RATING_FIELDS,
    SERVICE_FIELDS,
    Field,
    field_of,
    is_standard,
    standard,
    word_of,
)
from .on_model import Row, plain
from .request import Request

COLUMNS = "item", "outcome", "version"
_INSERTED, _EXISTS = literal("inserted"), literal("exists")
_DAML_NAMES = {v.EQUIVALENT_CLASS: "sameClassAs", v.owl("equivalentProperty"): "samePropertyAs"}


def _is_term(request: Request, node: str) -> bool:
    types = [standard(each) for each in request.values(node, "type")]
    is_placed = bool(request.values(node, "subclassof", "subpropertyof", "domain", "range"))
    return (
        is_placed
        or any(each in META_CLASSES[:-1] for each in types)
        or (not request.pairs(node) and request.find(node) is not None)
    )


def _in_own_words(request: Request, term: str) -> str:
    """A DAML ontology gets DAML's terms, and any other OWL's."""
    is_daml = any(v.daml.iri in text for text in request.taxonomy.ontology.statements())
    found = standard(term)
    return v.daml(_DAML_NAMES.get(found) or local_name(found)) if is_daml and found in v.owl else found


def _insert_terms(store: Store, model: Model, request: Request, nodes: list[str]) -> list[Row]:
    taxonomy, terms = request.taxonomy, {node: request.new_term(node) for node in nodes}
    if not all(map(is_iri, nodes)):
        raise QueryError("insert needs a name for a class or property, such as rdf:ID gives")
    new = {node: term for node, term in terms.items() if term not in taxonomy.subjects and request.pairs(node)}

    def translated(term: str) -> str:
        if term in terms or is_standard(term):
            return terms.get(term) or _in_own_words(request, term)
        return request.find(term) or term

    for node in new:
        for value in request.values(
            node, "subclassof", "subpropertyof", "domain", "range", "sameclassas", "equivalentclass"
        ):
            if is_iri(value) and value not in terms:
                request.term(value)
    texts = [
        substituted(text, translated)
        for text in sorted(request.statements)
        if not new.keys().isdisjoint(subjects(text))
    ]
    if not texts:
        return [(request.find(node) or term, _EXISTS, None) for node, term in terms.items()]
    name = f"{model.project}/{model.name}"
    steps = [Step("AddEntityAxiom", (name, "", "owl:Thing", Held(text))) for text in dict.fromkeys(texts)]
    details = Details(f"Insert {listed([local_name(each) for each in new.values()])}")
    (saved,) = apply(store, steps, "", Options(Reach(Path()), name, details)).saved
    return [
        (term, _INSERTED, literal(saved.version.id)) if node in new else (term, _EXISTS, None)
        for node, term in terms.items()
    ]


def _text(request: Request, node: str) -> str:
    """A party may be a node with a name or an identifier."""
    given = [value for word in PARTY_WORDS for value in request.values(node, word)]
    return plain(given[0] if given else node)


def _rating(request: Request, attribute: str, node: str) -> NewRating:
    fields = {field_of(predicate): value for predicate, value in request.pairs(node)}
    for predicate, _ in request.pairs(node):
        if field_of(predicate) not in RATING_FIELDS and word_of(predicate) != "type":
            raise request.error(
                predicate, "is no part of a rating, which has value, unit, predicate, submittedBy and a time"
            )
    value = fields.get(Field.VALUE, node)
    if not (is_literal(value) or is_iri(value)):
        raise request.error(attribute, "is given without a value")
    unit, relation, by = (
        _text(request, fields[each]) if each in fields else ""
        for each in (Field.UNIT, Field.PREDICATE, Field.SUBMITTER)
    )
    time = moment_of(plain(fields[Field.TIME])) if Field.TIME in fields else None
    return NewRating(
        attribute, plain(value), unit, relation, by, time, request.find(value) or value if is_iri(value) else None
    )


def _insert_service(publisher: Publisher, request: Request, node: str, identifiers: list[str]) -> list[Row]:
    pairs = list(request.pairs(node))
    for each in identifiers + request.values(node, "identifier"):
        restricted = list(zip(request.values(each, "onproperty"), request.values(each, "hasvalue"), strict=False))
        pairs += restricted or request.pairs(each) or [(v.own("serviceKey"), each)]
    fields, category, ratings = dict[Field, str](), "", []
    for predicate, value in pairs:
        field, word = field_of(predicate), word_of(predicate)
        if request.find(predicate) in request.taxonomy.attributes:
            ratings.append(_rating(request, request.term(predicate), value))
        elif field in SERVICE_FIELDS or word in ("label", "name"):
            fields[field or Field.NAME] = (
                lexical(value) if field is Field.REGISTRY and is_iri(value) else _text(request, value)
            )
        elif word in ("type", "subjecttype"):
            category = category if is_standard(value) or word_of(value) == "restrictedto" else request.term(value)
        elif word not in ("identifier", "comment"):
            raise request.error(predicate, "is no attribute of the ontology, and nothing that a service has")
    if Field.KEY not in fields:
        raise (
            request.error(node, "has no serviceKey")
            if is_iri(node)
            else QueryError("serviceKey is missing from the service to insert")
        )
    key, registry, provider, name = (fields.get(each, "") for each in SERVICE_FIELDS)
    known = publisher.registry.find(key, fields.get(Field.REGISTRY))
    service = known or publisher.publish(NewService(key, category, registry, provider, name))
    rows: list[Row] = [(literal(key), _EXISTS if known else _INSERTED, None)]
    return rows + [
        (each.attribute, _INSERTED if publisher.rate(service, each, unless_current=True) else _EXISTS, None)
        for each in ratings
    ]


def insert(store: Store, model: Model, request: Request, queries: list[str]) -> list[Row]:
    """All or nothing."""
    nodes = [
        (item, query) for query in queries for each in request.values(query, "insert") for item in request.items(each)
    ]
    for query in queries:
        for predicate, _ in request.pairs(query):
            if word_of(predicate) not in ("insert", "identifier", "type", "declare"):
                raise request.error(predicate, "cannot stand beside insert")
    for node, _ in nodes:
        if not request.pairs(node) and not (is_iri(node) and request.find(node)):
            raise request.error(node, "is to be inserted, but the request does not declare it")
    terms = list(dict.fromkeys(node for node, _ in nodes if _is_term(request, node)))
    with transaction(store):
        rows = _insert_terms(store, model, request, terms) if terms else []
        if services := [(node, query) for node, query in nodes if node not in terms]:
            publisher = Publisher(store, model)
            request.use(publisher.registry.taxonomy)
            for node, query in services:
                try:
                    rows += _insert_service(publisher, request, node, request.values(query, "identifier"))
                except OntotrailError as error:
                    raise QueryError(str(error)) from error
    return rows
