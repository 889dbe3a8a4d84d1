"""The values that describe time: its two axes, intervals, and the two levels of a branch."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum
from itertools import zip_longest
from typing import NamedTuple

from ..errors import OntotrailError
from ..history.dates import moment_text
from ..store.records import Version


class Axis(StrEnum):
    """Valid time is when a version holds, and transaction time is when it was saved."""

    VALID = "valid"
    TRANSACTION = "transaction"

    def of(self, version: Version) -> datetime:
        if self is Axis.VALID:
            return version.valid_from
        return version.recorded


def axis_named(name: str) -> Axis:
    if name not in list(Axis):
        raise OntotrailError(f"there is no time {name!r}; choose from {', '.join(Axis)}")
    return Axis(name)


class Interval(NamedTuple):
    """From `start` up to but not including `end`. No end means Now."""

    start: datetime
    end: datetime | None

    def __str__(self) -> str:
        if self.end is None:
            return f"{moment_text(self.start)} to Now"
        return f"{moment_text(self.start)} to {moment_text(self.end)}"


class State(NamedTuple):
    """A stretch of a branch in which no statement changed."""

    # The name of its version and its number in that, such as `v1/2`.
    name: str
    # The save that began it.
    version: Version
    interval: Interval


class NamedVersion(NamedTuple):
    """The states from one label up to the next."""

    name: str
    interval: Interval
    # The mask of its states.
    states: int


def partition(intervals: Iterable[Interval]) -> list[Interval]:
    """Returns the fewest disjoint intervals of which each given one is a union."""
    # By how much the number of intervals that hold changes at each moment.
    steps: Counter[datetime] = Counter()
    for start, end in intervals:
        if start == end:
            continue
        steps[start] += 1
        if end is not None:
            steps[end] -= 1

    moments = sorted(steps)
    parts = []
    holding = 0
    for start, end in zip_longest(moments, moments[1:]):
        holding += steps[start]
        if holding > 0:
            parts.append(Interval(start, end))
    return parts
