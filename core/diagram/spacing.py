"""Moves things along a line, as little as possible, until they do not overlap."""

from collections.abc import Sequence
from itertools import accumulate
from math import inf


def spread(
    wanted: Sequence[float], sizes: Sequence[float], weights: Sequence[float], start: float = -inf, end: float = inf
) -> list[float]:
    """Where each item starts, in the order given. Heavier items move less. What does not fit runs past `end`.

    Subtracting the room that earlier items take makes this an isotonic regression, solved by pooling neighbours.
    """
    offsets = list(accumulate(sizes, initial=0.0))
    pools: list[tuple[float, float, int]] = []
    for position, offset, weight in zip(wanted, offsets, weights, strict=False):
        total, mass, count = (position - offset) * weight, weight, 1
        while pools and pools[-1][0] / pools[-1][1] > total / mass:
            earlier = pools.pop()
            total, mass, count = total + earlier[0], mass + earlier[1], count + earlier[2]
        pools.append((total, mass, count))
    shifts = [max(start, min(total / mass, end - offsets[-1])) for total, mass, count in pools for _ in range(count)]
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=False)]
