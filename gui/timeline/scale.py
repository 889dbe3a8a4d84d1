"""Where versions lie along the timeline, and where its dates are."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

import numpy as np

from ontotrail.core.diagram.spacing import spread

_DAY = 86_400
# By date, versions keep this share of the gap that even spacing would give them.
_LEAST_GAP = 0.3
_MONTH_STEPS = (1, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000)


class Scale:
    """Positions run from 0 to the number of versions less one, in either spacing.

    By date, versions too close to tell apart are fanned out, and the date axis is stretched to match.
    """

    def __init__(self, dates: list[datetime], *, by_date: bool) -> None:
        self._times = [date.timestamp() for date in dates]
        count = len(dates)
        self.positions = [float(n) for n in range(count)]
        self.gap = 1.0
        if by_date and count > 1 and (span := self._times[-1] - self._times[0]) > 0:
            wanted = [(time - self._times[0]) / span * (count - 1) for time in self._times]
            self.positions = spread(wanted, [_LEAST_GAP] * count, [1.0] * count, 0, count - 1 + _LEAST_GAP)
            self.gap = float(np.diff(self.positions).min())

    def nearest(self, x: float) -> int:
        after = min(bisect_left(self.positions, x), len(self.positions) - 1)
        return min(max(after - 1, 0), after, key=lambda n: abs(self.positions[n] - x))

    def ticks(self, left: float, right: float, most: int) -> list[tuple[float, str]]:
        """Round dates between two positions, far enough apart to be read."""
        if not self._times:
            return []
        start, end = (datetime.fromtimestamp(t, UTC) for t in np.interp([left, right], self.positions, self._times))
        found = [
            (float(np.interp(date.timestamp(), self._times, self.positions)), text)
            for date, text in _round_dates(start, end, most)
            if start <= date <= end
        ]
        if len(found) < 2:
            found.insert(0, (max(left + (right - left) / most / 2, 0), start.date().isoformat()))
        ticks: list[tuple[float, str]] = []
        for x, text in found:
            if not ticks or x - ticks[-1][0] >= (right - left) / most * 0.8:
                ticks.append((x, text))
        return ticks


def _round_dates(start: datetime, end: datetime, most: int) -> Iterator[tuple[datetime, str]]:
    days = (end - start).total_seconds() / _DAY / max(most, 1)
    if days <= 14:
        step = next(size for size in (1, 2, 7, 14) if size >= days)
        first = datetime(start.year, start.month, start.day, tzinfo=UTC)
        for date in (first + timedelta(step * n) for n in range(most + 2)):
            yield date, date.date().isoformat()
        return
    step = next((size for size in _MONTH_STEPS if size * 30.5 >= days), _MONTH_STEPS[-1])
    for months in range((start.year * 12 + start.month - 1) // step * step, end.year * 12 + end.month, step):
        date = datetime(max(months // 12, 1), months % 12 + 1, 1, tzinfo=UTC)
        yield date, str(date.year) if step >= 12 else f"{date:%b} {date.year}"
