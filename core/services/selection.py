"""Ranks the services of a category by limits and weights, and says why each has its place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..model.types import Iri
from .criteria import Criterion
from .ranking_column import Column
from .records import Rating, Service
from .registry import Registry
from .sql import Parameters


class Placed(NamedTuple):
    """A service in a ranking."""

    service: Service
    # These two are None for a service that fails a limit.
    rank: int | None
    score: float | None
    # One for each criterion.
    values: list[str]
    reasons: list[str]
    failures: list[str]


class Ranking(NamedTuple):
    """The best services first, and those that fail a limit last."""

    attributes: list[Iri]
    placed: list[Placed]
    # These two count all of the category's services, and not only those that are placed.
    passing: int
    total: int
    notes: list[str]


class _Scored(NamedTuple):
    """A row of the ranking's SQL. Each sequence has one item for each criterion."""

    service_row: int
    score: float | None
    passing: int
    total: int
    amounts: Sequence[float | None]
    # The extremes among the services that pass.
    lows: Sequence[float]
    highs: Sequence[float]


def select(
    registry: Registry, category: Iri, criteria: Sequence[Criterion], most: int | None = None, *, by_mean: bool = False
) -> Ranking:
    """Ranks by score: the weighted mean, out of 100, of where each value lies between the worst and best that pass."""
    columns = [Column(registry, category, criterion, by_mean=by_mean) for criterion in criteria]
    attributes = [criterion.attribute for criterion in criteria]
    with registry.store.database.reading():
        rows = _score(registry, category, columns, most)
        parameters = Parameters()
        is_listed = parameters.among("s.key", [row.service_row for row in rows])
        services = {service.row: service for service in registry.services_where(parameters, is_listed)}
        ratings = registry.ratings_of(services.values(), attributes)

    representatives = list(map(registry.taxonomy.representative, attributes))
    placed: list[Placed] = []
    for row in rows:
        own_ratings = list(map(ratings[row.service_row].get, representatives))
        rank = _next_rank(placed, row.score)
        placed.append(_place(services[row.service_row], rank, row, columns, own_ratings))

    notes = []
    for column in columns:
        notes.extend(column.notes)
    if not rows:
        return Ranking(attributes, placed=[], passing=0, total=0, notes=notes)
    return Ranking(attributes, placed, passing=rows[0].passing, total=rows[0].total, notes=notes)


def _score(registry: Registry, category: Iri, columns: list[Column], most: int | None) -> list[_Scored]:
    """Tests, scores and sorts in one SQL statement, so that only the best rows reach Python."""
    parameters = Parameters()
    total_weight = sum(column.weight for column in columns)
    amounts = ""
    extremes = ""
    conditions = []
    points = []
    for position, column in enumerate(columns):
        amount = f"v{position}"
        amounts += f", {column.amount_sql(parameters)} AS {amount}"
        extremes += f", min({amount}) AS low_{amount}, max({amount}) AS high_{amount}"
        conditions.extend(column.limits_sql(parameters, amount))
        if column.weight:
            most_points = parameters.add(100 * column.weight / total_weight)
            points.append(f"{most_points} * {column.share_sql(amount, f'low_{amount}', f'high_{amount}')}")

    passes = " AND ".join(conditions) or "1"
    score = " + ".join(points) or "0"
    is_candidate = f"{registry.is_published_sql(parameters)} AND {registry.in_category_sql(parameters, category)}"
    sql = f"""WITH s AS MATERIALIZED (SELECT s.key{amounts} FROM service AS s WHERE {is_candidate}),
                   ends AS (SELECT count(*) AS passing{extremes} FROM s WHERE {passes})
              SELECT CASE WHEN {passes} THEN round({score}, 9) END AS score, (SELECT count(*) FROM s), s.*, ends.*
              FROM s, ends ORDER BY score DESC, s.key {parameters.limit(most)}"""
    return [_scored(row, len(columns)) for row in registry.store.database.bound(sql, parameters)]


def _scored(row: Sequence[Any], width: int) -> _Scored:
    score, total, service_row, *rest = row
    passing, *extremes = rest[width:]
    return _Scored(
        service_row=service_row,
        score=score,
        passing=passing,
        total=total,
        amounts=rest[:width],
        lows=extremes[0::2],
        highs=extremes[1::2],
    )


def _next_rank(placed: list[Placed], score: float | None) -> int | None:
    """Returns the rank of the next service. Equal scores share a rank."""
    if score is None:
        return None
    if placed and placed[-1].score == score:
        return placed[-1].rank
    return len(placed) + 1


def _place(
    service: Service, rank: int | None, row: _Scored, columns: list[Column], ratings: list[Rating | None]
) -> Placed:
    placed = Placed(service, rank, row.score, values=[], reasons=[], failures=[])
    total_weight = sum(column.weight for column in columns)
    for position, column in enumerate(columns):
        amount = row.amounts[position]
        rating = ratings[position]
        placed.values.append(column.value_text(amount, rating))
        placed.failures.extend(column.failures(amount, rating))
        if rank and column.weight:
            low = row.lows[position]
            high = row.highs[position]
            placed.reasons.append(column.reason(amount, rating, low=low, high=high, total_weight=total_weight))
    return placed
