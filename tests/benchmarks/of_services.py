"""Selecting among 100,000 services with 1,000,000 ratings."""

import random
import shutil
import statistics
from datetime import UTC, datetime, timedelta

from measuring import Figure, require, timed

from ontotrail.core import Repository
from ontotrail.core.examples.create import create_example
from ontotrail.core.services.publisher import publishing
from ontotrail.core.services.records import NewRating, NewService
from ontotrail.core.store.store import Store

BY_HAND = """
    WITH latest AS MATERIALIZED (
        SELECT service_key,
            (SELECT amount FROM submission WHERE service = s.key AND attribute = :price
             ORDER BY moment DESC LIMIT 1) AS price,
            (SELECT amount FROM submission WHERE service = s.key AND attribute = :availability
             ORDER BY moment DESC LIMIT 1) AS availability
        FROM service AS s WHERE category = :LuxuryCarRental),
    ends AS (SELECT min(price) AS p0, max(price) AS p1, min(availability) AS a0, max(availability) AS a1
             FROM latest WHERE price <= 80)
    SELECT service_key FROM latest, ends WHERE price <= 80
    ORDER BY 2 * (p1 - price) / (p1 - p0) + (availability - a0) / (a1 - a0) DESC LIMIT 20"""


def _filled(folder, count):
    path = folder / f"services-{count}.ontotrail"
    if not path.exists():
        shutil.copy(create_example("services", folder / f"example-{count}"), path)
        chance, start = random.Random(0), datetime(2025, 1, 1, tzinfo=UTC)
        with Store.open(path) as store, publishing(store, store.catalogue.model(None)) as publisher:
            for number in range(count):
                service = publisher.publish(NewService(f"s{number}", "LuxuryCarRental", since=start))
                for day in range(5):
                    for attribute, unit in (("price", "EUR"), ("availability", "%")):
                        value = f"{chance.uniform(1, 100):.4f}"
                        publisher.rate(service, NewRating(attribute, value, unit, time=start + timedelta(day)))
    return path


def _ratings_seconds(path, count):
    with Repository.open(path) as repository:
        services, keys = repository.services(), random.Random(1).sample(range(count), 200)
        return statistics.median(timed(lambda key=key: services.ratings(f"s{key}"))[0] for key in keys)


def selection(folder):
    path = _filled(folder, 100_000)
    with Repository.open(path) as repository, Store.open(path) as store:
        sql = "SELECT iri, key FROM service_term ORDER BY key"
        keys = {iri[:-1].rpartition("#")[2]: key for iri, key in store.database.rows(sql)}
        wishes = {"limits": ["price <= 80 EUR"], "weights": {"price": 2, "availability": 1}, "top": 20}
        turns = [
            (timed(lambda: repository.services().select("LuxuryCarRental", **wishes)), timed(lambda: store.database.bound(BY_HAND, keys)))
            for _ in range(3)
        ]  # fmt: skip
    (ours, placed), (peer, rows) = (min(side, key=lambda turn: turn[0]) for side in zip(*turns, strict=True))
    require([each["key"] for each in placed] == [key for (key,) in rows] != [], "the rankings differ")
    yield Figure("Selecting among 100,000 services", "s", ours, peer, "hand-written SQL", 2)
    big, small = _ratings_seconds(path, 100_000), _ratings_seconds(_filled(folder, 10_000), 10_000)
    yield Figure("One service's ratings", "ms", 1000 * big, 1000 * small, "a tenth", 2)
