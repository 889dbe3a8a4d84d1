"""Ranks the services of a category by limits and weights, and says why each has its place."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..errors import OntotrailError
from ..phrases import listed
from .registry import NEWEST_FIRST, Parameters, Rating, Registry, Service
from .units import measure_of, number_of, shown, split_unit

_LIMIT = re.compile(r"\s*(.+?)\s*(<=|>=|≤|≥|<|>|=)\s*(.+?)\s*")
_WORDS = {"<=": "at most", ">=": "at least", "<": "under", ">": "over", "=": "exactly"}


@dataclass(frozen=True)
class Criterion:
    attribute: str
    weight: float = 0
    # Each an operator and a value, which may have a unit.
    limits: tuple[tuple[str, str], ...] = ()
    unit: str | None = None
    # None leaves it to the ontology.
    more_is_better: bool | None = None


class Placed(NamedTuple):
    service: Service
    # None for one that fails a limit.
    rank: int | None
    score: float | None
    # For each criterion.
    values: list[str]
    reasons: list[str]
    failures: list[str]


class Ranking(NamedTuple):
    attributes: list[str]
    placed: list[Placed]
    passing: int
    total: int
    notes: list[str]


def criteria_from(
    registry: Registry,
    category: str,
    limits: Iterable[str],
    weights: Mapping[str, float],
    units: Mapping[str, str],
    better: Mapping[str, bool],
) -> list[Criterion]:
    """A limit reads as `latency <= 200 ms`. Without weights, the usual ones apply."""
    found = {} if weights else {each.attribute: each for each in usual_criteria(registry, category)}

    def of(name: str) -> Criterion:
        attribute = registry.taxonomy.chief(registry.taxonomy.attribute(name))
        return found.setdefault(attribute, Criterion(attribute))

    for text in limits:
        if not (match := _LIMIT.fullmatch(text)):
            raise OntotrailError(f"{text!r} is no limit; write it as in 'latency <= 200 ms'")
        criterion, sign = of(match[1]), match[2].replace("≤", "<=").replace("≥", ">=")
        found[criterion.attribute] = replace(criterion, limits=(*criterion.limits, (sign, match[3])))
    for field, given in (("weight", weights), ("unit", units), ("more_is_better", better)):
        for name, value in given.items():
            found[of(name).attribute] = replace(of(name), **{field: value})  # type: ignore[arg-type]
    return list(found.values())


def usual_criteria(registry: Registry, category: str) -> list[Criterion]:
    """Equal weights on what has been rated, where the ontology says which way is better."""
    taxonomy = registry.taxonomy
    rated = (each for each in taxonomy.attributes_of(category) if registry.keys(taxonomy.same(each)))
    return [
        Criterion(each, 1)
        for each in rated
        if taxonomy.applies(each, category) and taxonomy.more_is_better(each) is not None
    ]


class _Column:
    """One criterion, with its unit and direction settled."""

    def __init__(self, registry: Registry, category: str, criterion: Criterion, *, by_mean: bool) -> None:
        self._registry, self._by_mean, self.criterion = registry, by_mean, criterion
        self.name, self.notes = registry.taxonomy.names(criterion.attribute), list[str]()
        self.more = (
            registry.taxonomy.more_is_better(criterion.attribute)
            if criterion.more_is_better is None
            else criterion.more_is_better
        )
        if not 0 <= criterion.weight < math.inf:
            raise OntotrailError(f"the weight of {self.name} must be a number from 0 up")
        if criterion.weight and self.more is None:
            raise OntotrailError(f"say whether more {self.name} is better, here or with moreIsBetter in the ontology")
        self.unit = self._settled_unit(category)
        self.measure = measure_of(self.unit)[0]
        self.bounds = [(sign, self._bound(sign, text)) for sign, text in criterion.limits]

    def _settled_unit(self, category: str) -> str:
        registry, criterion, given = self._registry, self.criterion, Parameters()
        keys = given.among("term", registry.keys(registry.taxonomy.same(criterion.attribute)))
        units: dict[str, str] = dict(
            registry.store.database.bound(f"SELECT unit, measure FROM rating_unit WHERE {keys}", given)
        )
        if len(set(units.values())) > 1:
            chosen = "" if self._by_mean else NEWEST_FIRST
            sql = f"""SELECT DISTINCT (SELECT json_group_array(DISTINCT unit) FROM
                          (SELECT unit, amount {registry.submissions(given, criterion.attribute)} {chosen})
                          WHERE amount IS NOT NULL)
                      FROM service AS s
                      WHERE {registry.published(given)} AND {registry.in_category(given, category)}"""
            used = {unit for (row,) in registry.store.database.bound(sql, given) for unit in json.loads(row)}
            units = {unit: measure for unit, measure in units.items() if unit in used}
        of_limits = [split_unit(text)[1] for _, text in criterion.limits if number_of(split_unit(text)[0]) is not None]
        unit = criterion.unit if criterion.unit is not None else next(filter(None, of_limits), None)
        told = listed([each or "no unit" for each in sorted(units)])
        is_mixed = len(set(units.values())) > 1 or (len({measure_of(each) for each in units}) > 1 and "" in of_limits)
        if unit is None and is_mixed:
            raise OntotrailError(f"{self.name} is rated in {told}; choose the unit to compare in")
        unit = min(units, key=lambda each: measure_of(each)[1], default="") if unit is None else unit
        if others := [each or "no unit" for each in sorted(units) if units[each] != measure_of(unit)[0]]:
            self.notes.append(
                f"{self.name} in {listed(others)} cannot be compared with {unit or 'no unit'}, and counts as missing"
            )
        if others := [
            each
            for each in sorted(units)
            if units[each] == measure_of(unit)[0] and measure_of(each) != measure_of(unit)
        ]:
            self.notes.append(f"{self.name} in {listed(others)} is converted to {unit}")
        return unit

    def _bound(self, sign: str, text: str) -> float | str:
        value, unit = split_unit(text)
        measure, factor = measure_of(unit or self.unit)
        if sign not in _WORDS:
            raise OntotrailError(f"{sign!r} is no comparison; choose from {', '.join(_WORDS)}")
        if (number := number_of(value)) is not None and measure == self.measure:
            return float(number * factor)
        if number is None and sign == "=":
            return text
        if text in self._registry.taxonomy.grades:
            return self._registry.taxonomy.grades[text]
        raise OntotrailError(
            f"{self.name} cannot be compared with {text!r}: it needs a number{f' in {self.unit}' * bool(self.unit)}"
        )

    def amount(self, given: Parameters) -> str:
        grades = self._registry.taxonomy.grades
        graded = " ".join(
            f"WHEN amount IS NULL AND value = {given(name)} THEN {given(rank)}"
            for name, rank in grades.items()
            if not self.unit
        )
        number = f"CASE {graded} WHEN measure = {given(self.measure)} THEN amount END"
        rest = self._registry.submissions(given, self.criterion.attribute)
        return f"(SELECT avg({number}) {rest})" if self._by_mean else f"(SELECT {number} {rest} {NEWEST_FIRST})"

    def tests(self, given: Parameters, column: str) -> list[str]:
        text = f"(SELECT value {self._registry.submissions(given, self.criterion.attribute)} {NEWEST_FIRST})"
        return [f"{text if isinstance(bound, str) else column} {sign} {given(bound)}" for sign, bound in self.bounds]

    def share(self, column: str, low: str, high: str) -> str:
        gain = f"{column} - {low}" if self.more else f"{high} - {column}"
        return f"CASE WHEN {column} IS NULL THEN 0 WHEN {high} = {low} THEN 1 ELSE ({gain}) / ({high} - {low}) END"

    def value(self, amount: float | None, rating: Rating | None) -> str:
        if rating is None:
            return ""
        is_number = amount is not None and (self._by_mean or rating.current.amount is not None)
        return (
            f"{rating.current.predicate * (not self._by_mean)} {shown(amount or 0, self.unit)}".strip()
            if is_number
            else rating.current.text
        )

    def failures(self, amount: float | None, rating: Rating | None) -> list[str]:
        if self.bounds and rating is None:
            return [f"{self.name} has not been rated"]
        found = []
        for (sign, bound), (_, text) in zip(self.bounds, self.criterion.limits, strict=True):
            assert rating
            if isinstance(bound, str):
                passes = rating.current.value == bound
            else:
                passes = amount is not None and (
                    ("<" in sign and amount < bound)
                    or (">" in sign and amount > bound)
                    or ("=" in sign and amount == bound)
                )
            wanted = (
                shown(bound, self.unit)
                if not isinstance(bound, str) and number_of(split_unit(text)[0]) is not None
                else text
            )
            found += [f"{self.name} is {self.value(amount, rating)}, and must be {_WORDS[sign]} {wanted}"] * (
                not passes
            )
        return found

    def reason(self, amount: float | None, rating: Rating | None, ends: Sequence[float], whole: float) -> str:
        most = 100 * self.criterion.weight / whole
        if amount is None:
            why = f"{rating.current.text} cannot be compared" if rating else "not rated"
            return f"{self.name} {why}: 0 of {most:.1f} points"
        low, high = ends
        share = 1 if low == high else (amount - low if self.more else high - amount) / (high - low)
        names = (
            {rank: name for name, rank in self._registry.taxonomy.grades.items()}
            if rating and rating.current.amount is None
            else {}
        )
        best, worst = (names.get(end) or shown(end, self.unit) for end in ((high, low) if self.more else (low, high)))
        points = f"{most * share:.1f} of {most:.1f} points"
        return f"{self.name} {self.value(amount, rating)} (best {best}, worst {worst}): {points}"


def select(
    registry: Registry, category: str, criteria: Sequence[Criterion], most: int | None = None, *, by_mean: bool = False
) -> Ranking:
    """A score is the weighted mean, out of 100, of where each value lies between the worst and best that pass."""
    columns, given = [_Column(registry, category, each, by_mean=by_mean) for each in criteria], Parameters()
    whole, names = sum(each.weight for each in criteria), [f"v{n}" for n in range(len(columns))]
    amounts = "".join(f", {column.amount(given)} AS {name}" for column, name in zip(columns, names, strict=True))
    passes = (
        " AND ".join(test for column, name in zip(columns, names, strict=True) for test in column.tests(given, name))
        or "1"
    )
    ends = "".join(f", min({name}) AS low_{name}, max({name}) AS high_{name}" for name in names)
    points = [
        f"{given(100 * column.criterion.weight / whole)} * {column.share(name, f'low_{name}', f'high_{name}')}"
        for column, name in zip(columns, names, strict=True)
        if column.criterion.weight
    ]
    sql = f"""WITH s AS MATERIALIZED (SELECT s.key{amounts} FROM service AS s
                                     WHERE {registry.published(given)} AND {registry.in_category(given, category)}),
                   ends AS (SELECT count(*) AS passing{ends} FROM s WHERE {passes})
              SELECT CASE WHEN {passes} THEN round({" + ".join(points) or 0}, 9) END AS score,
                     (SELECT count(*) FROM s), s.*, ends.*
              FROM s, ends ORDER BY score DESC, s.key LIMIT {given(most or -1)}"""
    with registry.store.database.reading():
        rows = registry.store.database.bound(sql, given)
        given = Parameters()
        services = {each.row: each for each in registry.where(given, given.among("s.key", [row[2] for row in rows]))}
        ratings = registry.ratings_of(services.values(), [each.attribute for each in criteria])
    placed: list[Placed] = []
    for position, (score, _, key, *rest) in enumerate(rows, 1):
        told = [
            (column, rest[n], ratings[key].get(registry.taxonomy.chief(column.criterion.attribute)))
            for n, column in enumerate(columns)
        ]
        extremes = rest[len(columns) + 1 :]
        rank = None if score is None else placed[-1].rank if placed and placed[-1].score == score else position
        reasons = [
            c.reason(a, r, extremes[2 * n : 2 * n + 2], whole)
            for n, (c, a, r) in enumerate(told)
            if rank and c.criterion.weight
        ]
        failures = [text for column, amount, rating in told for text in column.failures(amount, rating)]
        placed.append(Placed(services[key], rank, score, [c.value(a, r) for c, a, r in told], reasons, failures))
    passing, total = (rows[0][3 + len(columns)], rows[0][1]) if rows else (0, 0)
    return Ranking(
        [each.attribute for each in criteria],
        placed,
        passing,
        total,
        [note for column in columns for note in column.notes],
    )
