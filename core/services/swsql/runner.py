"""Runs a request. The table of query languages in `core/hooks.py` names `answer_request`."""

from __future__ import annotations

import re
from datetime import datetime
from itertools import chain, islice
from typing import NamedTuple

from ...errors import QueryError, ReadOnlyError
from ...model.terms import local_name
from ...model.types import Iri
from ...store.records import Model, Version
from ...store.store import Store
from ..registry import Registry
from ..vocabulary import OBJECT_ID, PREDICATE_ID, SUBJECT_ID, word_of
from .expressions import Expression, Joined, Query, Row, conjuncts
from .insert import insert
from .on_model import OnModel
from .parser import Parser, find_queries
from .request import Request
from .to_sql import OnServices

_INSERT_COLUMNS = ("item", "outcome", "version")
_COLUMN_SPELLINGS = {SUBJECT_ID: "subjectRdfID", PREDICATE_ID: "predicateRdfID", OBJECT_ID: "objectRdfID"}


class Result(NamedTuple):
    """The table that a request gives, and sentences that the user must see."""

    variables: tuple[str, ...]
    rows: list[Row]
    notes: tuple[str, ...] = ()
    has_written: bool = False


def answer_request(
    store: Store,
    model: Model,
    version: Version,
    text: str,
    *,
    moment: datetime | None = None,
    most_rows: int | None = None,
    refusal: str = "",
) -> Result:
    """Answers a query or makes an insert. With a `refusal`, an insert is refused for that reason.

    It may give more rows than `most_rows`, and does so whenever there are more.
    """
    registry = Registry(store, model, version, moment)
    request = Request(text, registry.taxonomy)
    queries = find_queries(request)
    inserts = [node for node in queries if request.values(node, "insert")]
    if inserts and refusal:
        raise ReadOnlyError(f"insert is refused: {refusal}")
    if len(queries) > max(len(inserts), 1):
        raise QueryError("a request holds one Query with select, or any number with insert")
    if inserts:
        rows, notes = insert(store, registry.model, request, inserts)
        return Result(_INSERT_COLUMNS, rows, tuple(notes), has_written=True)

    query = Parser(request).query(queries[0])
    if not query.select:
        raise QueryError("select is missing from the Query")
    evaluator = _Evaluator(registry)
    with store.database.reading():
        rows = evaluator.rows(query, most_rows)
    return Result(_column_names(query.select), rows, tuple(evaluator.on_services.notes))


class _Evaluator:
    """Sends each query to the ontology, or to the services as well."""

    def __init__(self, registry: Registry) -> None:
        self._on_model = OnModel(registry.taxonomy)
        self.on_services = OnServices(registry, self._on_model)

    def rows(self, query: Query, most: int | None = None) -> list[Row]:
        combined = self._combined_rows(query.source, query.select)
        if combined is not None:
            return combined
        if not self.on_services.fields.is_about_services(query):
            return self._on_model.rows(query)
        # Individuals that the ontology itself describes count beside the services.
        rows = chain(self._on_model.rows(query, are_instances=True), self.on_services.rows(query, most))
        return list(islice(rows, most and most + 1))

    def _combined_rows(self, source: Expression, select: tuple[Iri, ...]) -> list[Row] | None:
        """Joins queries that select the same by their rows. Returns None for a source of any other shape."""
        if isinstance(source, Query) and source.select == select:
            return self.rows(source)
        if not isinstance(source, Joined) or source.operator == "not":
            return None
        is_intersection = source.operator == "and"
        included: list[list[Row] | None] = []
        excluded: list[list[Row] | None] = []
        for part in conjuncts(source) if is_intersection else source.parts:
            if isinstance(part, Joined) and part.operator == "not":
                excluded.append(self._combined_rows(part.parts[0], select))
            else:
                included.append(self._combined_rows(part, select))
        if not included or None in included or None in excluded or (excluded and not is_intersection):
            return None

        in_order = dict.fromkeys(chain.from_iterable(rows or () for rows in included))
        kept = set(in_order).difference(*filter(None, excluded))
        if is_intersection:
            for rows in included:
                kept.intersection_update(rows or ())
        return [row for row in in_order if row in kept]


def _column_names(select: tuple[Iri, ...]) -> tuple[str, ...]:
    names: list[str] = []
    for property_ in select:
        name = _COLUMN_SPELLINGS.get(word_of(property_)) or re.sub(r"\W", "_", local_name(property_))
        if name in names:
            name += f"_{len(names) + 1}"
        names.append(name)
    return tuple(names)
