"""The services of a model and their ratings, as of a version and a moment."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from datetime import UTC, datetime, timedelta
from statistics import fmean
from typing import Any, NamedTuple

from ..errors import NotFoundError
from ..lazy import lazy
from ..store.records import Model, Version
from ..store.store import Store
from .taxonomy import Taxonomy
from .terms import terms_at
from .units import measure_of

_EPOCH, _TICK = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)
_FOREVER = 1 << 62
NEWEST_FIRST = "ORDER BY moment DESC, serial DESC LIMIT 1"


def ticks(moment: datetime) -> int:
    return (moment - _EPOCH) // _TICK


def has_services(store: Store, model: int) -> bool:
    return store.database.value("SELECT 1 FROM service_term WHERE model = ? LIMIT 1", model) is not None


class Service(NamedTuple):
    row: int
    key: str
    registry: str
    provider: str
    name: str
    category: str

    @property
    def title(self) -> str:
        return self.name or self.key


class Submission(NamedTuple):
    attribute: str
    value: str
    # Of a value that was given as a resource.
    iri: str | None
    unit: str
    predicate: str
    submitter: str
    time: datetime
    # The number in the unit's measure.
    amount: float | None

    @property
    def text(self) -> str:
        return " ".join(filter(None, [self.predicate, self.value, self.unit]))


class Rating(NamedTuple):
    """All that was submitted for one attribute of one service, oldest first."""

    submissions: list[Submission]

    @property
    def current(self) -> Submission:
        return self.submissions[-1]

    @property
    def comparable(self) -> list[tuple[datetime, float]]:
        """The numbers that can be given in the current value's unit, in that unit."""
        measure, factor = measure_of(self.current.unit)
        alike = (each for each in self.submissions if measure_of(each.unit)[0] == measure)
        return [(each.time, each.amount / float(factor)) for each in alike if each.amount is not None]

    @property
    def mean(self) -> float | None:
        return float(f"{fmean(number for _, number in found):.12g}") if (found := self.comparable) else None

    @property
    def mean_text(self) -> str:
        """It says so if some submissions could not be taken in."""
        some = f" (of {len(self.comparable)})" * (len(self.comparable) < len(self.submissions))
        return "" if self.mean is None else f"{self.mean:.6g} {self.current.unit}".strip() + some


class Parameters(dict[str, Any]):
    """Values never become part of the text of a statement."""

    def __call__(self, value: object) -> str:
        self[name := f"p{len(self)}"] = value
        return f":{name}"

    def among(self, column: str, values: Collection[object]) -> str:
        if len(values) == 1:
            return f"{column} = {self(next(iter(values)))}"
        return f"{column} IN (SELECT value FROM json_each({self(json.dumps(list(values)))}))"


class Registry:
    """Without `moment`, it has the data as it stood when the version was last the newest."""

    def __init__(
        self, store: Store, model: Model, version: Version | None = None, moment: datetime | None = None
    ) -> None:
        graph = store.graph(model)
        version = version or graph.head
        if version is None:
            raise NotFoundError(f"{model.name} has no version; save the ontology of categories and attributes first")
        self.store, self.graph, self.version = store, graph, version
        line = [] if version in graph.heads.values() else graph.line(graph.head) + list(graph.versions.values())
        successor = next((each for each in line if each.parents[:1] == (version.id,)), None)
        self.until = ticks(moment) if moment else ticks(successor.valid_from) - 1 if successor else _FOREVER

    @lazy
    def taxonomy(self) -> Taxonomy:
        return Taxonomy(self.store.snapshot(self.version))

    @lazy
    def terms(self) -> dict[int, str]:
        return terms_at(self.store, self.graph, self.version)

    def keys(self, terms: Collection[str]) -> list[int]:
        return [key for key, term in self.terms.items() if term in terms]

    def published(self, given: Parameters) -> str:
        """The condition on a service `s`."""
        return f"s.model = {given(self.version._model)} AND s.since <= {given(self.until)}"

    def in_category(self, given: Parameters, category: str) -> str:
        return given.among("s.category", self.keys(self.taxonomy.below(category)))

    def submissions(self, given: Parameters, attribute: str) -> str:
        """The tail of a SELECT over what was submitted for one attribute of `s`."""
        keys = given.among("attribute", self.keys(self.taxonomy.same(attribute)))
        return f"FROM submission WHERE service = s.key AND {keys} AND moment <= {given(self.until)}"

    def where(self, given: Parameters, condition: str, most: int | None = None) -> list[Service]:
        sql = f"""SELECT s.key, service_key, registry, provider, name, category FROM service AS s
                  WHERE {self.published(given)} AND ({condition})
                  ORDER BY service_key, registry LIMIT {given(most or -1)}"""
        return [Service._make([*row, self.terms[category]]) for *row, category in self.store.database.bound(sql, given)]

    def services(self, category: str | None = None, most: int | None = None) -> list[Service]:
        given = Parameters()
        return self.where(given, self.in_category(given, category) if category else "1", most)

    def find(self, key: str, registry: str | None = None) -> Service | None:
        given = Parameters()
        found = self.where(
            given, f"service_key = {given(key)}" + f" AND registry = {given(registry)}" * (registry is not None)
        )
        if found[1:]:
            raise NotFoundError(f"the key {key!r} is in {len(found)} registries; say which")
        return found[0] if found else None

    def service(self, key: str, registry: str | None = None) -> Service:
        if found := self.find(key, registry):
            return found
        raise NotFoundError(f"no service has the key {key!r}")

    def counts(self) -> Counter[str]:
        """Of the services that are in each category itself."""
        given, found = Parameters(), Counter[str]()
        sql = f"SELECT category, count(*) FROM service AS s WHERE {self.published(given)} GROUP BY category"
        for key, number in self.store.database.bound(sql, given):
            found[self.terms[key]] += number
        return found

    def ratings_of(
        self, services: Iterable[Service], attributes: Collection[str] | None = None
    ) -> dict[int, dict[str, Rating]]:
        """By service and attribute. Equivalent attributes are one, and those that this version lacks are left out."""
        taxonomy, given = self.taxonomy, Parameters()
        wanted = (
            taxonomy.attributes if attributes is None else {same for each in attributes for same in taxonomy.same(each)}
        )
        chiefs = {key: taxonomy.chief(self.terms[key]) for key in self.keys(wanted)}
        sql = f"""SELECT service, attribute, value, iri, unit, predicate, submitter, moment, amount FROM submission
                  WHERE {given.among("service", [each.row for each in services])}
                  AND {given.among("+attribute", chiefs)}
                  AND moment <= {given(self.until)} ORDER BY service, moment, serial"""
        found: dict[int, dict[str, Rating]] = defaultdict(dict)
        for row, key, value, iri, unit, predicate, submitter, moment, amount in self.store.database.bound(sql, given):
            submission = Submission(
                chiefs[key], value, iri, unit, predicate, submitter, _EPOCH + moment * _TICK, amount
            )
            found[row].setdefault(chiefs[key], Rating([])).submissions.append(submission)
        return found

    def ratings(self, service: Service) -> dict[str, Rating]:
        return dict(
            sorted(
                self.ratings_of([service])[service.row].items(),
                key=lambda item: self.taxonomy.names(item[0]).casefold(),
            )
        )
