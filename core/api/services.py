"""The services of a model, for programs."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Any

from ..history.dates import moment_of, time_stamp
from ..model.terms import iri_value
from ..services import selection as selecting
from ..services.import_file import import_services
from ..services.publisher import NewRating, NewService, publishing
from ..services.registry import Rating, Registry, Service
from ..store.records import Model, Version
from ..store.store import Store


def service_data(service: Service) -> dict[str, Any]:
    told = {name: getattr(service, name) for name in ("key", "registry", "provider", "name")}
    return told | {"category": iri_value(service.category)}


def rating_data(rating: Rating) -> dict[str, Any]:
    submissions = [
        {name: getattr(each, name) for name in ("value", "unit", "predicate", "submitter")}
        | {"time": time_stamp(each.time)}
        for each in rating.submissions
    ]
    summary = {"mean": rating.mean, "count": len(submissions), "submissions": submissions}
    return {"attribute": iri_value(rating.current.attribute), **submissions[-1], **summary}


def placed_data(placed: selecting.Placed, ranking: selecting.Ranking) -> dict[str, Any]:
    values = dict(zip(map(iri_value, ranking.attributes), placed.values, strict=True))
    why = {"reasons": placed.reasons + placed.failures, "notes": ranking.notes}
    return service_data(placed.service) | {"rank": placed.rank, "score": placed.score, "values": values, **why}


class Services:
    """Get one from `Repository.services`. It reads as of its version and date, and adds to the newest."""

    def __init__(self, store: Store, model: Model, version: Version | None, moment: datetime | None) -> None:
        self._store, self._model, self._when = store, model, (version, moment)

    def _registry(self) -> Registry:
        return Registry(self._store, self._model, *self._when)

    def publish(self, key: str, category: str, *, registry: str = "", provider: str = "", name: str = "") -> None:
        with publishing(self._store, self._model) as publisher:
            publisher.publish(NewService(key, category, registry, provider, name))

    def rate(
        self,
        key: str,
        attribute: str,
        value: str | float,
        *,
        unit: str = "",
        predicate: str = "",
        submitter: str = "",
        time: date | str | None = None,
        registry: str | None = None,
    ) -> None:
        rating = NewRating(attribute, str(value), unit, predicate, submitter, moment_of(time) if time else None)
        with publishing(self._store, self._model) as publisher:
            publisher.rate(publisher.registry.service(key, registry), rating)

    def import_file(self, path: str | os.PathLike[str], *, category: str = "", registry: str = "") -> list[str]:
        """CSV, OWL-S or UDDI. Returns notes on what was left out."""
        return import_services(self._store, self._model, Path(path), category, registry).notes

    def listed(self, category: str | None = None) -> list[dict[str, Any]]:
        registry = self._registry()
        return list(map(service_data, registry.services(registry.taxonomy.category(category) if category else None)))

    def ratings(self, key: str, *, registry: str | None = None) -> list[dict[str, Any]]:
        found = self._registry()
        return list(map(rating_data, found.ratings(found.service(key, registry)).values()))

    def select(
        self,
        category: str,
        *,
        limits: Iterable[str] = (),
        weights: Mapping[str, float] | None = None,
        units: Mapping[str, str] | None = None,
        more_is_better: Mapping[str, bool] | None = None,
        mean: bool = False,
        top: int | None = None,
    ) -> list[dict[str, Any]]:
        """Best first. Those that fail a limit, such as `latency <= 200 ms`, come last and have no rank."""
        registry = self._registry()
        term = registry.taxonomy.category(category)
        criteria = selecting.criteria_from(registry, term, limits, weights or {}, units or {}, more_is_better or {})
        ranking = selecting.select(registry, term, criteria, top, by_mean=mean)
        return [placed_data(each, ranking) for each in ranking.placed]
