"""A *mask* says at which positions in a row of versions something holds: it is an integer with a bit for each.

A negative mask has all its high bits set, so it holds for ever.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_ONES = re.compile("1+")


class Run(NamedTuple):
    """The positions from `start` up to but not including `end`."""

    start: int
    end: int


def span(start: int, end: int) -> int:
    """Returns the mask of the positions from `start` up to but not including `end`."""
    return (1 << end) - (1 << start)


def onwards(start: int) -> int:
    """Returns the mask that holds from `start` for ever."""
    return -1 << start


def holds_at(mask: int, position: int) -> bool:
    return bool(mask >> position & 1)


def first_bit(mask: int) -> int:
    """Returns the mask of the first position alone. Masks sort by it in the order in which they begin."""
    return mask & -mask


def union(masks: Iterable[int]) -> int:
    joined = 0
    for mask in masks:
        joined |= mask
    return joined


def runs(mask: int) -> list[Run]:
    """Returns the unbroken stretches of a mask, in order."""
    lowest_bit_first = f"{mask:b}"[::-1]
    return [Run(*match.span()) for match in _ONES.finditer(lowest_bit_first)]


def positions(mask: int) -> Iterator[int]:
    for start, end in runs(mask):
        yield from range(start, end)
