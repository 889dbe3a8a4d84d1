"""Runs a request."""

from __future__ import annotations

from datetime import datetime
from itertools import chain, islice
from typing import NamedTuple

from ...errors import QueryError, ReadOnlyError
from ...model.terms import local_name
from ...store.records import Model, Version
from ...store.store import Store
from ..registry import Registry
from ..vocabulary import word_of
from . import insert as inserting
from .on_model import OnModel, Row
from .request import Request
from .syntax import Joined, Parser, Query, conjuncts, roots
from .to_sql import OnData

_SPELLINGS = {f"{part}rdfid": f"{part}RdfID" for part in ("subject", "predicate", "object")}


class Result(NamedTuple):
    variables: tuple[str, ...]
    rows: list[Row]
    notes: tuple[str, ...] = ()
    has_written: bool = False


class _Evaluator:
    def __init__(self, registry: Registry) -> None:
        self._model = OnModel(registry.taxonomy)
        self.data = OnData(registry, self._model)

    def rows(self, query: Query, most: int | None = None) -> list[Row]:
        if (combined := self._combined(query.source, query.select)) is not None:
            return combined
        if not self.data.is_about_data(query):
            return self._model.rows(query)
        # Individuals that the ontology itself describes count beside the services.
        rows = chain(self._model.rows(query, are_instances=True), self.data.rows(query, most))
        return list(islice(rows, most and most + 1))

    def _combined(self, source: object, select: tuple[str, ...]) -> list[Row] | None:
        """Queries that select the same are joined by their rows."""
        if isinstance(source, Query):
            return self.rows(source) if source.select == select else None
        if not isinstance(source, Joined) or source.operator == "not":
            return None
        parts = conjuncts(source) if source.operator == "and" else source.parts
        excluded = [part.parts[0] for part in parts if isinstance(part, Joined) and part.operator == "not"]
        included = [part for part in parts if not (isinstance(part, Joined) and part.operator == "not")]
        found = [self._combined(part, select) for part in (*included, *excluded)]
        if not included or None in found or (excluded and source.operator == "or"):
            return None
        kept, taken = (
            [rows or [] for rows in found[: len(included)]],
            {row for rows in found[len(included) :] for row in rows or ()},
        )
        needed = list(map(set, kept)) if source.operator == "and" else []
        return [row for row in dict.fromkeys(chain(*kept)) if row not in taken and all(row in each for each in needed)]


def _variables(select: tuple[str, ...]) -> tuple[str, ...]:
    names: list[str] = []
    for each in select:
        name = _SPELLINGS.get(word_of(each)) or "".join(
            letter if letter.isalnum() else "_" for letter in local_name(each)
        )
        names.append(name + f"_{len(names) + 1}" * (name in names))
    return tuple(names)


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
    return run(Registry(store, model, version, moment), text, most_rows, refusal)


def run(registry: Registry, text: str, most: int | None = None, refusal: str = "") -> Result:
    """With `refusal`, an insert is refused for that reason."""
    request = Request(text, registry.taxonomy)
    found = roots(request)
    inserts = [node for node in found if request.values(node, "insert")]
    if inserts and refusal:
        raise ReadOnlyError(f"insert is refused: {refusal}")
    if len(found) > max(len(inserts), 1):
        raise QueryError("a request holds one Query with select, or any number with insert")
    if inserts:
        return Result(
            inserting.COLUMNS,
            inserting.insert(registry.store, registry.graph.model, request, inserts),
            has_written=True,
        )
    query, evaluator = Parser(request).query(found[0]), _Evaluator(registry)
    if not query.select:
        raise QueryError("select is missing from the Query")
    with registry.store.database.reading():
        return Result(_variables(query.select), evaluator.rows(query, most), tuple(evaluator.data.notes))
