"""In which of a row of versions each statement holds, as a *mask*: an integer with a bit for each position."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache

from pyroaring import BitMap

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.expansion import Expander
from ..model.facts import KIND, Kind
from ..store.records import Version
from ..store.store import Store

Triple = tuple[str, str, str]
# For each fixed place of a triple pattern, the terms that may stand there.
Pattern = Sequence[Collection[str]]
# A statement's triples may hold these though its text does not.
_UNSPELT = {v.TYPE, v.FIRST, v.REST, v.NIL, v.AXIOM, v.ANNOTATION, v.SOURCE, v.PROPERTY, v.TARGET, v.swrl("AtomList")}
_ONES = re.compile("1+")


def span(start: int, end: int) -> int:
    """The mask of the positions from `start` up to but not including `end`."""
    return (1 << end) - (1 << start)


def runs(mask: int) -> list[tuple[int, int]]:
    return [match.span() for match in _ONES.finditer(f"{mask:b}"[::-1])]


def positions(mask: int) -> Iterator[int]:
    return (position for run in runs(mask) for position in range(*run))


class Sweep:
    """The texts that hold at one position after another, at a cost that follows what holds and what changes."""

    def __init__(self, masked: Iterable[tuple[str, int]]) -> None:
        """A negative mask holds for ever."""
        self._texts: list[str] = []
        self._toggled: dict[int, BitMap] = defaultdict(BitMap)
        edges = cache(lambda mask: list(positions(mask ^ mask << 1)))
        for number, (text, mask) in enumerate(masked):
            self._texts.append(text)
            for position in edges(mask):
                self._toggled[position].add(number)
        self._position, self._holding = -1, BitMap()

    def at(self, position: int) -> list[str]:
        first, last = sorted((self._position, position))
        for passed in range(first + 1, last + 1):
            self._holding ^= self._toggled[passed]
        self._position = position
        return list(map(self._texts.__getitem__, self._holding))


def _is_spelt(terms: Collection[str]) -> bool:
    return _UNSPELT.isdisjoint(terms) and all(term[0] == "<" for term in terms)


class Presence:
    """Its cost follows the number of changes, and not the number of versions times their size."""

    def __init__(self, store: Store, versions: Sequence[Version]) -> None:
        self.versions = versions
        with store.database.reading():
            self._index = store.index_of(versions[0])
            self._numbers = store.numbers_of_many(versions)

    @lazy
    def texts(self) -> list[str]:
        return self._index.texts(self._ever)

    @property
    def _ever(self) -> BitMap:
        return BitMap.union(BitMap(), *self._numbers)

    def _masks(self, wanted: BitMap) -> dict[int, int]:
        since: dict[int, int] = {}
        masks: dict[int, int] = defaultdict(int)
        before = BitMap()
        for position, numbers in enumerate([*self._numbers, BitMap()]):
            now = numbers & wanted
            since.update(dict.fromkeys(now - before, position))
            for number in before - now:
                masks[number] |= span(since[number], position)
            before = now
        return masks

    def statements(self, numbers: BitMap | None = None) -> dict[str, int]:
        masks = self._masks(self._ever if numbers is None else numbers)
        ordered = sorted(masks)
        return dict(zip(self._index.texts(ordered), map(masks.__getitem__, ordered), strict=True))

    def about(self, entity: str) -> dict[str, int]:
        return self.statements(self._index.numbers_about(entity))

    def naming(self, patterns: Sequence[Pattern]) -> dict[str, int]:
        """The statements that may hold a triple for one of the patterns."""
        wishes = [[terms for terms in pattern if _is_spelt(terms)] for pattern in patterns]
        return self.statements(self._index.numbers_holding(wishes))

    def triples(self, patterns: Sequence[Pattern]) -> dict[Triple, int]:
        """Of the default graph. A blank node has the same label wherever its statement holds."""
        expander = Expander(self._ontologies)
        found: dict[Triple, int] = defaultdict(int)
        for text, mask in self.naming(patterns).items():
            for subject, predicate, value, graph in expander.stable_quads(text):
                if not graph:
                    found[subject, predicate, value] |= mask
        return found

    @property
    def _ontologies(self) -> set[str]:
        return {entity for _, entity in self._index.by_value(KIND).get(Kind.ONTOLOGY, ())}
