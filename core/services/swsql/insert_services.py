"""Reads a service and its ratings from the request that inserts them."""

from __future__ import annotations

from typing import NamedTuple

from ...errors import QueryError
from ...history.dates import moment_of
from ...model import vocabulary as v
from ...model.terms import is_blank, is_iri, lexical
from ...model.types import Iri, Term
from ..records import NewRating, NewService
from ..vocabulary import PARTY_WORDS, RATING_FIELDS, SERVICE_FIELDS, Field, field_of, is_standard, plain_text, word_of
from .request import Request


class DescribedService(NamedTuple):
    """What a request says about one service."""

    service: NewService
    # None if the request names no registry. The key alone then finds a service that is there.
    given_registry: str | None
    ratings: list[NewRating]


def read_service(request: Request, node: Term, identifiers: list[Term]) -> DescribedService:
    """Reads what is said about a node, together with the `identifiers` that stand beside the insert."""
    pairs = list(request.pairs(node))
    for identifier in identifiers + request.values(node, "identifier"):
        pairs += _identifying_pairs(request, identifier)

    fields: dict[Field, str] = {}
    category = ""
    ratings = []
    for predicate, value in pairs:
        field = field_of(predicate)
        word = word_of(predicate)
        if request.find(predicate) in request.taxonomy.attributes:
            ratings.append(_read_rating(request, request.term(predicate), value))
        elif field is Field.REGISTRY and is_iri(value):
            fields[field] = lexical(value)
        elif field in SERVICE_FIELDS or word in ("label", "name"):
            fields[field or Field.NAME] = _text_of(request, value)
        elif word in ("type", "subjecttype"):
            if not is_standard(value) and word_of(value) != "restrictedto":
                category = request.term(value)
        elif word not in ("identifier", "comment"):
            raise request.error(predicate, "is no attribute of the ontology, and nothing that a service has")

    if Field.KEY not in fields:
        if is_iri(node):
            raise request.error(node, "has no serviceKey")
        raise QueryError("serviceKey is missing from the service to insert")
    service = NewService(
        key=fields[Field.KEY],
        category=category,
        registry=fields.get(Field.REGISTRY, ""),
        provider=fields.get(Field.PROVIDER, ""),
        name=fields.get(Field.NAME, ""),
    )
    return DescribedService(service, fields.get(Field.REGISTRY), ratings)


def _identifying_pairs(request: Request, identifier: Term) -> list[tuple[Iri, Term]]:
    """An identifier is a restriction, a node with a key and a registry, or the key itself."""
    properties = request.values(identifier, "onproperty")
    values = request.values(identifier, "hasvalue")
    if properties and values:
        return list(zip(map(Iri, properties), values, strict=False))
    return request.pairs(identifier) or [(v.own("serviceKey"), identifier)]


def _read_rating(request: Request, attribute: Iri, node: Term) -> NewRating:
    """The node is the value itself, or has it among its fields."""
    fields: dict[Field, Term] = {}
    for predicate, value in request.pairs(node):
        field = field_of(predicate)
        if field and field in RATING_FIELDS:
            fields[field] = value
        elif word_of(predicate) != "type":
            cause = "is no part of a rating, which has value, unit, predicate, submittedBy and a time"
            raise request.error(predicate, cause)
    value = fields.get(Field.VALUE, node)
    if is_blank(value):
        raise request.error(attribute, "is given without a value")

    rating = NewRating(
        attribute=attribute,
        value=plain_text(value),
        unit=_text_of(request, fields.get(Field.UNIT)),
        predicate=_text_of(request, fields.get(Field.PREDICATE)),
        submitter=_text_of(request, fields.get(Field.SUBMITTER)),
    )
    if Field.TIME in fields:
        rating = rating._replace(time=moment_of(plain_text(fields[Field.TIME])))
    if is_iri(value):
        rating = rating._replace(iri=request.find(value) or value)
    return rating


def _text_of(request: Request, node: Term | None) -> str:
    """Returns a value's text. A party may be a node with a name or an identifier."""
    if node is None:
        return ""
    for word in PARTY_WORDS:
        if names := request.values(node, word):
            return plain_text(names[0])
    return plain_text(node)
