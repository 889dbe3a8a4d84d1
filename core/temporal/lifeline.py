"""A branch through time, on the two levels of OWL-S(T): a named version spans states."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from datetime import datetime
from enum import StrEnum
from functools import reduce
from itertools import pairwise, zip_longest
from operator import or_
from typing import NamedTuple

from ..errors import NotFoundError
from ..history.dates import moment_text
from ..lazy import lazy
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph
from .presence import Presence, runs, span


class Axis(StrEnum):
    VALID = "valid"
    TRANSACTION = "transaction"

    def of(self, version: Version) -> datetime:
        return version.valid_from if self is Axis.VALID else version.recorded


class Interval(NamedTuple):
    """From `start` up to but not including `end`. No end means Now."""

    start: datetime
    end: datetime | None

    def __str__(self) -> str:
        return f"{moment_text(self.start)} to {moment_text(self.end) if self.end else 'Now'}"


class State(NamedTuple):
    # The name of its version, and its number in that.
    name: str
    # The save that began it.
    version: Version
    interval: Interval


class NamedVersion(NamedTuple):
    name: str
    interval: Interval
    # The mask of its states.
    states: int


def partition(intervals: Iterable[Interval]) -> list[Interval]:
    """The fewest disjoint intervals of which each given one is a union."""
    steps: dict[datetime, int] = {}
    for start, end in intervals:
        if start != end:
            steps[start] = steps.get(start, 0) + 1
            steps.update({end: steps.get(end, 0) - 1} if end else {})
    parts, covering = [], 0
    for start, end in zip_longest(sorted(steps), sorted(steps)[1:]):
        covering += steps[start]
        parts += [Interval(start, end)] * (covering > 0)
    return parts


class Lifeline:
    """Follows the first parents of a version, in the order of their dates. Of two with one date, the later holds."""

    def __init__(self, store: Store, graph: VersionGraph, last: Version | None = None, axis: Axis = Axis.VALID) -> None:
        self._store = store
        self.saves = sorted(graph.line(last or graph.head), key=axis.of)
        if not self.saves:
            raise NotFoundError(f"{graph.model.name} has no version yet")
        before = [None, *self.saves[:-1]]
        starts = [
            save
            for save, former in zip(self.saves, before, strict=True)
            if former is None or save.label or store.numbers(save) != store.numbers(former)
        ]
        self._times = list(map(axis.of, starts))
        self.states: list[State] = []
        self.versions: list[NamedVersion] = []
        firsts = [position for position, save in enumerate(starts) if save.label or not position]
        for first, end in pairwise([*firsts, len(starts)]):
            name = starts[first].name
            self.versions.append(NamedVersion(name, self._interval(first, end), span(first, end)))
            self.states += [
                State(f"{name}/{n - first + 1}", starts[n], self._interval(n, n + 1)) for n in range(first, end)
            ]

    def _interval(self, first: int, end: int) -> Interval:
        return Interval(self._times[first], self._times[end] if end < len(self._times) else None)

    @lazy
    def presence(self) -> Presence:
        return Presence(self._store, [state.version for state in self.states])

    def intervals(self, mask: int) -> list[Interval]:
        """A state that was replaced at the moment it began neither holds nor interrupts."""
        joined: list[Interval] = []
        for interval in (self._interval(*run) for run in runs(mask)):
            if joined and joined[-1].end == interval.start:
                joined[-1] = Interval(joined[-1].start, interval.end)
            elif interval.start != interval.end:
                joined.append(interval)
        return joined

    def statements(self, entity: str | None = None) -> dict[str, list[Interval]]:
        masks = self.presence.about(entity) if entity else self.presence.statements()
        return {text: found for text, mask in masks.items() if (found := self.intervals(mask))}

    def snapshot(self, moment: datetime) -> set[str]:
        position = bisect_right(self._times, moment) - 1
        return {text for text, mask in self.presence.statements().items() if position >= 0 and mask >> position & 1}

    def lifespan(self, entity: str) -> Interval | None:
        """From when it is first named, as a subject or not, to when it is last."""
        naming = self.presence.naming([[[entity]]])
        found = self.intervals(reduce(or_, (mask for text, mask in naming.items() if entity in text.split(" ")), 0))
        return Interval(found[0].start, found[-1].end) if found else None

    def partition(self) -> Sequence[Interval]:
        masks = set(self.presence.statements().values())
        return partition(interval for mask in masks for interval in self.intervals(mask))
