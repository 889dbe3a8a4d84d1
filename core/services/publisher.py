"""Adds services and submissions. Nothing is ever changed or taken away."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from time import time_ns
from typing import Any, NamedTuple

from ..errors import OntotrailError
from ..model.terms import local_name
from ..phrases import counted
from ..store.records import Model
from ..store.store import Store
from .registry import Registry, Service, ticks
from .terms import term_key
from .units import measure_of, number_of, split_unit

_COLUMNS = (
    "service",
    "attribute",
    "moment",
    "serial",
    "value",
    "iri",
    "unit",
    "predicate",
    "submitter",
    "amount",
    "measure",
)
_INSERT = f"INSERT INTO submission ({', '.join(_COLUMNS)}) VALUES ({', '.join('?' * len(_COLUMNS))})"


class NewService(NamedTuple):
    key: str
    # An IRI, a name or a label.
    category: str
    registry: str = ""
    provider: str = ""
    name: str = ""
    since: datetime | None = None


class NewRating(NamedTuple):
    attribute: str
    value: str
    unit: str = ""
    predicate: str = ""
    submitter: str = ""
    time: datetime | None = None
    iri: str | None = None


def _text(value: str) -> str:
    return value.encode(errors="replace").decode().strip()


def _add_submission(store: Store, row: tuple[Any, ...]) -> None:
    """`row` has the columns before `amount`."""
    database, (service, attribute, moment, _, value, _, unit, *_) = store.database, row
    number, (measure, factor) = number_of(value), measure_of(unit)
    database.run(_INSERT, *row, None if number is None else float(number * factor), measure)
    if number is not None:
        database.run("INSERT OR IGNORE INTO rating_unit VALUES (?, ?, ?)", attribute, unit, measure)
    # What has been rated was there.
    database.run("UPDATE service SET since = ? WHERE key = ? AND since > ?", moment, service, moment)


class Publisher:
    def __init__(self, store: Store, model: Model) -> None:
        self._store, self.registry = store, Registry(store, model)
        self._now, self._first_serial = datetime.now(UTC), time_ns()
        self._serial = self._first_serial
        self._key, taxonomy = cache(self._term_key), self.registry.taxonomy
        self._category, self._attribute, self._applies = (
            cache(taxonomy.category),
            cache(taxonomy.attribute),
            cache(taxonomy.applies),
        )
        self.services = self.submissions = self.known = 0

    def __str__(self) -> str:
        there = f"; {self.known:,} were there already" * bool(self.known)
        return f"Added {counted(self.services, 'service')} and {counted(self.submissions, 'rating')}{there}."

    def _term_key(self, term: str) -> int:
        terms, version = self.registry.terms, self.registry.version
        key = next((key for key, found in terms.items() if found == term and self._is_called(key, term)), None)
        key = key or term_key(self._store, version._model, term, version.id)
        terms[key] = term
        return key

    def _is_called(self, key: int, term: str) -> bool:
        """A term that was merged into this one keeps its own rows, for the versions before that."""
        return bool(self._store.database.value("SELECT iri = ? FROM service_term WHERE key = ?", term, key))

    def publish(self, new: NewService) -> Service:
        """One that is there must agree in what is given."""
        key, registry, provider, name = map(_text, (new.key, new.registry, new.provider, new.name))
        if not key:
            raise OntotrailError("a service needs a key")
        taxonomy, category = self.registry.taxonomy, self._category(new.category) if new.category else None
        if found := self.registry.find(key, registry):
            if (category and category not in taxonomy.same(found.category)) or provider not in ("", found.provider):
                by = f" by {found.provider}" * bool(found.provider)
                raise OntotrailError(
                    f"the service {key!r} is in {taxonomy.names(found.category)}{by}, and cannot be changed"
                )
            return found
        if category is None:
            raise OntotrailError(f"the service {key!r} is new, so it needs a category")
        columns = {
            "service_key": key,
            "registry": registry,
            "provider": provider,
            "name": name,
            "category": self._key(category),
        }
        row = self._store.database.insert(
            "service", model=self.registry.version._model, since=ticks(new.since or self._now), **columns
        )
        self.services += 1
        return Service(row, key, registry, provider, name, category)

    def rate(self, service: Service, new: NewRating, *, unless_current: bool = False) -> bool:
        """False if it is there: with the same time, or with `unless_current` as the current value."""
        attribute, names = self._attribute(new.attribute), self.registry.taxonomy.names
        if not self._applies(attribute, service.category):
            raise OntotrailError(
                f"{names(attribute)} is no attribute of {names(service.category)}, the category of {service.key!r}"
            )
        value, unit = _text(local_name(new.iri) if new.iri else new.value), _text(new.unit)
        if not value:
            raise OntotrailError(f"the rating of {names(attribute)} has no value")
        number, own_unit = split_unit(value)
        if own_unit and (
            own_unit == unit or (not unit and (" " in value or measure_of(own_unit)[0] in ("s", "B", "%")))
        ):
            value, unit = number, own_unit
        told = value, unit, _text(new.predicate), _text(new.submitter)
        if self._is_there(service, attribute, told, new.time) if new.time or unless_current else False:
            self.known += 1
            return False
        self._serial += 1
        times = ticks(new.time or self._now), self._serial
        _add_submission(self._store, (service.row, self._key(attribute), *times, value, new.iri, *told[1:]))
        self.submissions += 1
        return True

    def _is_there(self, service: Service, attribute: str, told: tuple[str, ...], time: datetime | None) -> bool:
        if time is None:
            rating = next(iter(self.registry.ratings_of([service], [attribute])[service.row].values()), None)
            return rating is not None and (rating.current.value, *rating.current[3:6]) == told
        sql = """SELECT 1 FROM submission WHERE service = ? AND attribute = ? AND moment = ? AND serial < ?
                 AND (value, unit, predicate, submitter) = (?, ?, ?, ?)"""
        keys = self.registry.keys([attribute])
        return any(
            self._store.database.value(sql, service.row, key, ticks(time), self._first_serial, *told) for key in keys
        )


@contextmanager
def publishing(store: Store, model: Model) -> Iterator[Publisher]:
    """All or nothing."""
    with store.database.writing():
        yield Publisher(store, model)


def take_shared_service(store: Store, row: dict[str, Any]) -> None:
    """From another copy of the repository."""
    category = term_key(store, row["model"], row["category"], row["category_version"])
    sql = """INSERT INTO service (model, service_key, registry, provider, name, category, since)
             VALUES (?, ?, ?, ?, ?, ?, ?)"""
    store.database.run(
        sql,
        *(row[name] for name in ("model", "service_key", "registry", "provider", "name")),
        category,
        int(row["since"]),
    )


def take_shared_submission(store: Store, row: dict[str, Any]) -> None:
    sql = "SELECT key FROM service WHERE model = ? AND service_key = ? AND registry = ?"
    service = store.database.value(sql, row["model"], row["service_key"], row["registry"])
    attribute = term_key(store, row["model"], row["attribute"], row["attribute_version"])
    _add_submission(
        store, (service, attribute, int(row["moment"]), int(row["serial"]), *(row[name] for name in _COLUMNS[4:9]))
    )
