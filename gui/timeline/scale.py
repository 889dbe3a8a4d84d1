"""Where versions lie along the timeline, and where its dates are."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from math import inf

import numpy as np

from ontotrail.core.diagram.spacing import spread

# By date, versions keep this share of the gap that even spacing would give them.
_LEAST_GAP = 0.3
_DAY_STEPS = (1, 2, 7, 14)
_MONTH_STEPS = (1, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000)


class Scale:
    """Positions run from 0 to the number of versions less one, in either spacing.

    By date, versions too close to tell apart are fanned out, and the date axis is stretched to match.
    """

    def __init__(self, dates: list[datetime], *, by_date: bool) -> None:
        self._times = [date.timestamp() for date in dates]
        count = len(dates)
        self.positions = [float(number) for number in range(count)]
        # The narrowest gap between two versions.
        self.gap = 1.0
        if by_date and count > 1 and self._times[-1] > self._times[0]:
            self.positions = _positions_by_date(self._times)
            self.gap = float(np.diff(self.positions).min())

    def nearest(self, x: float) -> int:
        """Returns the number of the version that lies nearest to `x`."""
        after = min(bisect_left(self.positions, x), len(self.positions) - 1)
        before = max(after - 1, 0)
        if abs(self.positions[before] - x) <= abs(self.positions[after] - x):
            return before
        return after

    def ticks(self, left: float, right: float, most: int) -> list[tuple[float, str]]:
        """Returns the places and texts of round dates between two positions, far enough apart to be read."""
        if not self._times:
            return []
        start = self._date_at(left)
        end = self._date_at(right)
        room = (right - left) / most
        candidates = []
        for date, text in _round_dates(start, end, most):
            if start <= date <= end:
                candidates.append((self._place_of(date), text))
        if len(candidates) < 2:
            candidates.insert(0, (max(left + room / 2, 0), start.date().isoformat()))
        ticks: list[tuple[float, str]] = []
        last = -inf
        for x, text in candidates:
            if x - last >= room * 0.8:
                ticks.append((x, text))
                last = x
        return ticks

    def _date_at(self, x: float) -> datetime:
        return datetime.fromtimestamp(float(np.interp(x, self.positions, self._times)), UTC)

    def _place_of(self, date: datetime) -> float:
        return float(np.interp(date.timestamp(), self._times, self.positions))


def _positions_by_date(times: list[float]) -> list[float]:
    count = len(times)
    span = times[-1] - times[0]
    wanted = [(time - times[0]) / span * (count - 1) for time in times]
    return spread(wanted, sizes=[_LEAST_GAP] * count, weights=[1.0] * count, start=0, end=count - 1 + _LEAST_GAP)


def _round_dates(start: datetime, end: datetime, most: int) -> Iterator[tuple[datetime, str]]:
    """Yields about `most` days, months or years with their texts. The first and last may lie outside the range."""
    days_apart = (end - start) / timedelta(days=1) / max(most, 1)
    if days_apart <= _DAY_STEPS[-1]:
        step = _smallest_step(_DAY_STEPS, days_apart)
        first_day = datetime(start.year, start.month, start.day, tzinfo=UTC)
        for number in range(most + 2):
            date = first_day + timedelta(days=step * number)
            yield date, date.date().isoformat()
        return
    step = _smallest_step(_MONTH_STEPS, days_apart / 30.5)
    first_month = (start.year * 12 + start.month - 1) // step * step
    for months in range(first_month, end.year * 12 + end.month, step):
        year, month = divmod(months, 12)
        date = datetime(max(year, 1), month + 1, 1, tzinfo=UTC)
        if step >= 12:
            yield date, str(date.year)
        else:
            yield date, f"{date:%b} {date.year}"


def _smallest_step(steps: tuple[int, ...], at_least: float) -> int:
    for step in steps:
        if step >= at_least:
            return step
    return steps[-1]
