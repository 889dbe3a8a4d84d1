"""Moves things along a line, as little as possible, until they do not overlap."""

from collections.abc import Sequence
from itertools import accumulate
from math import inf
from typing import NamedTuple


class _Pool(NamedTuple):
    """Neighbours that touch, and so move together."""

    weighted_shift: float
    weight: float
    items: int

    @property
    def shift(self) -> float:
        return self.weighted_shift / self.weight


def spread(
    wanted: Sequence[float], sizes: Sequence[float], weights: Sequence[float], start: float = -inf, end: float = inf
) -> list[float]:
    """Returns where each item starts, in the order given. Heavier items move less. What does not fit runs past `end`.

    Subtracting the room that earlier items take makes this an isotonic regression, solved by pooling neighbours.
    """
    offsets = list(accumulate(sizes, initial=0.0))
    total_size = offsets.pop()
    pools: list[_Pool] = []
    for position, offset, weight in zip(wanted, offsets, weights, strict=True):
        pool = _Pool((position - offset) * weight, weight, items=1)
        while pools and pools[-1].shift > pool.shift:
            pool = _joined(pool, pools.pop())
        pools.append(pool)

    positions: list[float] = []
    for pool in pools:
        shift = max(start, min(pool.shift, end - total_size))
        for _ in range(pool.items):
            positions.append(shift + offsets[len(positions)])
    return positions


def _joined(first: _Pool, second: _Pool) -> _Pool:
    return _Pool(
        weighted_shift=first.weighted_shift + second.weighted_shift,
        weight=first.weight + second.weight,
        items=first.items + second.items,
    )
