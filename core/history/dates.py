"""Dates as people type and read them. A date with no time zone is in UTC, so it means the same everywhere."""

import re
from datetime import UTC, date, datetime, time

from ..errors import OntotrailError

_YEARS = range(1000, 9000)


def moment_of(value: str | date, *, end_of_day: bool = False) -> datetime:
    """A bare date stands for the start of its day, or for its end when asking what held on that day."""
    if isinstance(value, str):
        text = value.strip()
        try:
            value = date.fromisoformat(text) if re.fullmatch(r"[\d-]+", text) else datetime.fromisoformat(text)
        except ValueError:
            raise OntotrailError(f"{text!r} is not a date; write it as 2024-03-31 or 2024-03-31T14:30+01:00") from None
    if value.year not in _YEARS:
        raise OntotrailError(f"the year {value.year} is outside {_YEARS.start} to {_YEARS.stop - 1}")
    if not isinstance(value, datetime):
        value = datetime.combine(value, time.max if end_of_day else time.min)
    return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


def shown(moment: datetime) -> datetime:
    """In local time, except for a bare date, which must not slip to the day before."""
    return moment if moment.time() == time.min or moment.year < 1971 else moment.astimezone()


def day_text(moment: datetime) -> str:
    return shown(moment).date().isoformat()


def moment_text(moment: datetime) -> str:
    return day_text(moment) if moment.time() == time.min else shown(moment).isoformat(" ", "minutes")


def time_stamp(moment: datetime, precision: str = "auto") -> str:
    """For documents and programs."""
    return moment.isoformat(timespec=precision).replace("+00:00", "Z")
