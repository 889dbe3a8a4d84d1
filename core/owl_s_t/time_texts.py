"""Spells the ends of an interval. In OWL-S(T) both are inside it, and a bare date stands for its whole day."""

from datetime import datetime, time, timedelta

from ..history.dates import time_stamp
from .vocabulary import NOW

TICK = timedelta(microseconds=1)
DAY = timedelta(days=1)


def start_text(start: datetime) -> str:
    if start.time() == time.min:
        return start.date().isoformat()
    return time_stamp(start)


def end_text(end: datetime | None) -> str:
    """Spells the last day or instant before `end`."""
    if end is None:
        return NOW
    if end.time() == time.min:
        return (end - DAY).date().isoformat()
    return time_stamp(end - TICK, "microseconds")
