"""Carries out an insert: classes and properties become a new version, and services and ratings become rows."""

from __future__ import annotations

from typing import NamedTuple

from ...errors import OntotrailError, QueryError
from ...history.details import Saved
from ...history.transaction import transaction
from ...model.terms import is_iri, literal
from ...model.types import Term, as_iri
from ...store.records import Model
from ...store.store import Store
from ..publisher import Publisher
from ..vocabulary import word_of
from .expressions import Row
from .insert_services import read_service
from .insert_terms import insert_terms, is_term
from .request import Request

_INSERTED = literal("inserted")
_EXISTS = literal("exists")


class Inserted(NamedTuple):
    """For each item its name, whether it was new, and the version that it is in; and what else happened."""

    rows: list[Row]
    notes: list[str]


class _Item(NamedTuple):
    node: Term
    # The query that inserts it.
    query: Term


def insert(store: Store, model: Model, request: Request, queries: list[Term]) -> Inserted:
    """Inserts all that the queries name, or nothing. Terms go in first, so that the services can use them."""
    items = _items_to_insert(request, queries)
    term_nodes = list(dict.fromkeys(item.node for item in items if is_term(request, item.node)))
    services = [item for item in items if item.node not in term_nodes]

    rows: list[Row] = []
    notes: list[str] = []
    with transaction(store) as current:
        terms, saved = insert_terms(current, model, request, term_nodes)
        for term, is_new in terms:
            if is_new and saved:
                rows.append((term, _INSERTED, literal(saved.version.id)))
            else:
                rows.append((term, _EXISTS, None))
        if saved:
            notes += _notes_on(saved)
        if services:
            publisher = Publisher(store, model)
            request.use(publisher.registry.taxonomy)
            try:
                for item in services:
                    rows += _insert_service(publisher, request, item)
            except OntotrailError as error:
                raise QueryError(str(error)) from error
    notes += map(str, current.file_updates)
    return Inserted(rows, notes)


def _items_to_insert(request: Request, queries: list[Term]) -> list[_Item]:
    items = []
    for query in queries:
        for predicate, _ in request.pairs(query):
            if word_of(predicate) not in ("insert", "identifier", "type", "declare"):
                raise request.error(predicate, "cannot stand beside insert")
        for node in request.items_under(query, "insert"):
            if not request.pairs(node) and not (is_iri(node) and request.find(node)):
                raise request.error(node, "is to be inserted, but the request does not declare it")
            items.append(_Item(node, query))
    return items


def _insert_service(publisher: Publisher, request: Request, item: _Item) -> list[Row]:
    described = read_service(request, item.node, request.values(item.query, "identifier"))
    key = described.service.key
    service = publisher.registry.find(key, described.given_registry)
    rows: list[Row] = [(literal(key), _outcome(is_new=service is None), None)]
    if service is None:
        service = publisher.publish(described.service)
    for rating in described.ratings:
        is_new = publisher.rate(service, rating, unless_current=True)
        rows.append((as_iri(rating.attribute), _outcome(is_new=is_new), None))
    return rows


def _outcome(*, is_new: bool) -> Term:
    return _INSERTED if is_new else _EXISTS


def _notes_on(saved: Saved) -> list[str]:
    notes = list(saved.warnings)
    for version, summary in saved.carried:
        notes.append(f"Saved {version.name} of {summary}")
    return notes
