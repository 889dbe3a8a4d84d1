"""Stores rows of services and submissions, whether they are new or come from another copy of the repository."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..model.types import Iri
from ..store.store import Store
from .terms import term_key
from .units import measure_of, number_of


class SubmissionRow(NamedTuple):
    """The columns of a submission, but for those that are worked out from its value and unit."""

    service: int
    attribute: int
    moment: int
    # It orders the submissions of one moment.
    serial: int
    value: str
    iri: Iri | None
    unit: str
    predicate: str
    submitter: str


_COLUMNS = (*SubmissionRow._fields, "amount", "measure")
_INSERT_SUBMISSION = f"INSERT INTO submission ({', '.join(_COLUMNS)}) VALUES ({', '.join('?' * len(_COLUMNS))})"


def add_submission(store: Store, row: SubmissionRow) -> None:
    database = store.database
    measure = measure_of(row.unit)
    number = number_of(row.value)
    amount = None
    if number is not None:
        amount = float(number * measure.factor)
        database.run("INSERT OR IGNORE INTO rating_unit VALUES (?, ?, ?)", row.attribute, row.unit, measure.name)
    database.run(_INSERT_SUBMISSION, *row, amount, measure.name)
    # What has been rated was there.
    database.run("UPDATE service SET since = ? WHERE key = ? AND since > ?", row.moment, row.service, row.moment)


def take_shared_service(store: Store, row: dict[str, Any]) -> None:
    """Stores a service that a pull brought."""
    store.database.insert(
        "service",
        model=row["model"],
        service_key=row["service_key"],
        registry=row["registry"],
        provider=row["provider"],
        name=row["name"],
        category=term_key(store, row["model"], row["category"], row["category_version"]),
        since=int(row["since"]),
    )


def take_shared_submission(store: Store, row: dict[str, Any]) -> None:
    """Stores a submission that a pull brought."""
    sql = "SELECT key FROM service WHERE model = ? AND service_key = ? AND registry = ?"
    submission = SubmissionRow(
        service=store.database.value(sql, row["model"], row["service_key"], row["registry"]),
        attribute=term_key(store, row["model"], row["attribute"], row["attribute_version"]),
        moment=int(row["moment"]),
        serial=int(row["serial"]),
        value=row["value"],
        iri=row["iri"],
        unit=row["unit"],
        predicate=row["predicate"],
        submitter=row["submitter"],
    )
    add_submission(store, submission)
