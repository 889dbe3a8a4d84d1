"""Assigns versions to the vertical lanes of a history graph."""

from collections.abc import Iterable
from typing import NamedTuple


class LaneRow(NamedTuple):
    lane: int
    # Lanes that run straight past, that end in this row's dot, and that start from it.
    passing: tuple[int, ...]
    arriving: tuple[int, ...]
    leaving: tuple[int, ...]

    @property
    def width(self) -> int:
        return max(self.lane, *self.passing, *self.arriving, *self.leaving, 0) + 1


def lane_rows(newest_first: Iterable[tuple[str, tuple[str, ...]]]) -> list[LaneRow]:
    """Takes each version's id and parents."""
    awaited: list[str | None] = []

    def free_lane() -> int:
        if None not in awaited:
            awaited.append(None)
        return awaited.index(None)

    rows = []
    for id_, parents in newest_first:
        arriving = tuple(lane for lane, wanted in enumerate(awaited) if wanted == id_)
        passing = tuple(lane for lane, wanted in enumerate(awaited) if wanted not in (None, id_))
        own = arriving[0] if arriving else free_lane()
        for lane in arriving:
            awaited[lane] = None
        leaving = []
        for position, parent in enumerate(parents):
            # Joining a lane that leads to the same parent keeps a busy history narrow.
            joins = parent in (awaited if position else awaited[:own])
            lane = awaited.index(parent) if joins else free_lane() if position else own
            awaited[lane] = parent
            leaving.append(lane)
        rows.append(LaneRow(own, passing, arriving, tuple(leaving)))
    return rows
