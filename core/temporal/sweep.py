"""Steps through the positions of a history, keeping the set of what holds up to date."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from pyroaring import BitMap

from .masks import positions


class Sweep:
    """The texts that hold at one position after another, at a cost that follows what holds and what changes."""

    def __init__(self, masked: Iterable[tuple[str, int]]) -> None:
        self._texts: list[str] = []
        # By position, the numbers of the texts that begin or end there.
        self._toggled: dict[int, BitMap] = defaultdict(BitMap)
        edges = cache(_edges)
        for number, (text, mask) in enumerate(masked):
            self._texts.append(text)
            for position in edges(mask):
                self._toggled[position].add(number)
        self._position = -1
        self._holding = BitMap()

    def at(self, position: int) -> list[str]:
        """Returns the texts that hold at a position, in the order in which they were given."""
        first, last = sorted((self._position, position))
        for passed in range(first + 1, last + 1):
            self._holding ^= self._toggled[passed]
        self._position = position
        return list(map(self._texts.__getitem__, self._holding))


def _edges(mask: int) -> list[int]:
    """Returns the positions at which a mask differs from the position before."""
    return list(positions(mask ^ (mask << 1)))
