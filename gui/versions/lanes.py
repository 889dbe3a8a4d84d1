"""Assigns versions to the vertical lanes of a history graph."""

from collections.abc import Iterable
from typing import NamedTuple


class LaneRow(NamedTuple):
    """What is drawn in one version's row."""

    # The lane of its dot.
    lane: int
    # Lanes that run straight past, that end in this row's dot, and that start from it.
    passing: tuple[int, ...]
    arriving: tuple[int, ...]
    leaving: tuple[int, ...]

    @property
    def width(self) -> int:
        return max(self.lane, *self.passing, *self.arriving, *self.leaving, 0) + 1


def lane_rows(newest_first: Iterable[tuple[str, tuple[str, ...]]]) -> list[LaneRow]:
    """Lays out a history, given each version's id and parents."""
    # For each lane, the id of the version that it leads down to, or None if it is free.
    awaited: list[str | None] = []
    rows = []
    for id_, parents in newest_first:
        arriving = []
        passing = []
        for lane, wanted in enumerate(awaited):
            if wanted == id_:
                arriving.append(lane)
                awaited[lane] = None
            elif wanted is not None:
                passing.append(lane)
        own = arriving[0] if arriving else _free_lane(awaited)
        leaving = []
        for position, parent in enumerate(parents):
            lane = _lane_to(parent, awaited, own, is_first_parent=position == 0)
            awaited[lane] = parent
            leaving.append(lane)
        rows.append(LaneRow(own, tuple(passing), tuple(arriving), tuple(leaving)))
    return rows


def _lane_to(parent: str, awaited: list[str | None], own: int, *, is_first_parent: bool) -> int:
    """Chooses the lane down to a parent. Joining one that leads there already keeps a busy history narrow."""
    if is_first_parent and parent not in awaited[:own]:
        return own
    if parent in awaited:
        return awaited.index(parent)
    return _free_lane(awaited)


def _free_lane(awaited: list[str | None]) -> int:
    if None not in awaited:
        awaited.append(None)
    return awaited.index(None)
