"""Leads the edges of a layered diagram. Each leaves its parent on the right, and enters its child on the left.

The edges of one kind from one parent are a bundle, and run as one line for as long as they can.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import pairwise
from typing import NamedTuple

from ..model.types import Iri
from .lanes import Trunk, assign_lanes
from .shapes import SKIP_WIDTH, Box, Edge, Mark, Point, rounded

# Between a column and the nearest trunk.
_CLEARANCE = 8
# Between the edges that meet one box.
_PORT_SPACING = 5
# From the middle of a box, so as to pass the sign for skipped levels.
_PAST_SKIP = 8
# An edge goes this many pixels out of its way rather than cross another, or share a narrow gap with it.
_CROSSING_COST = 25
_SHARED_GAP_COST = 150
_ROOM_AROUND = 10


class Link(NamedTuple):
    """An edge that has no route yet."""

    parent: Box
    child: Box
    mark: Mark
    ends: tuple[Iri, Iri]
    is_indirect: bool = False
    is_inferred: bool = False

    @property
    def bundle(self) -> _Bundle:
        return self.parent, self.mark, self.is_inferred


_Bundle = tuple[Box, Mark, bool]


class Router:
    """Routes links between boxes that are in place. Gutter n lies to the right of column n."""

    def __init__(self, columns: list[list[Box]], box_width: float, column_gap: float) -> None:
        self._columns = columns
        self._box_width = box_width
        self._column_gap = column_gap
        self._column_of: dict[Box, int] = {}
        for number, column in enumerate(columns):
            self._column_of.update(dict.fromkeys(column, number))
        self._trunks: dict[int, dict[_Bundle, Trunk]] = defaultdict(lambda: defaultdict(Trunk))
        # The height at which a bundle passes through a gap, by the column and the gap's number in it.
        self._passing: dict[tuple[int, int], dict[_Bundle, float]] = defaultdict(dict)

    def edges(self, links: list[Link]) -> list[Edge]:
        entries = _entry_heights(links)
        exits = _exit_heights(links, entries)
        routes = {}
        # Short edges have no choice, so the long ones are led around them.
        for link in sorted(links, key=lambda link: len(self._columns_crossed(link))):
            routes[link] = self._route(link, exits[link.bundle], entries[link])
        self._assign_lanes(links)

        edges = []
        for link in links:
            y = exits[link.bundle]
            corners: list[Point] = [(link.parent.right, y)]
            for trunk, next_y in routes[link]:
                corners += [(trunk.x, y), (trunk.x, next_y)]
                y = next_y
            corners.append((link.child.x - SKIP_WIDTH if link.is_indirect else link.child.x, y))
            edges.append(Edge(rounded(corners), link.mark, link.ends, link.is_indirect, link.is_inferred))
        return edges

    def _assign_lanes(self, links: list[Link]) -> None:
        with_skips = {self._column_of[link.child] - 1 for link in links if link.is_indirect}
        for gutter, trunks in self._trunks.items():
            start = self._columns[0][0].x + self._box_width + gutter * (self._box_width + self._column_gap)
            end = start + self._column_gap
            if gutter in with_skips:
                end -= SKIP_WIDTH - 4
            assign_lanes(list(trunks.values()), start + _CLEARANCE, end - _CLEARANCE)

    def _columns_crossed(self, link: Link) -> range:
        """An edge to a child that is not to the right of its parent doubles back through both their columns."""
        parent, child = self._column_of[link.parent], self._column_of[link.child]
        if parent < child:
            return range(parent + 1, child)
        return range(parent, child - 1, -1)

    def _route(self, link: Link, y: float, end: float) -> list[tuple[Trunk, float]]:
        """Returns the trunks that an edge follows, each with the height at which it leaves that."""
        gutter = self._column_of[link.parent]
        self._trunks[gutter][link.bundle].left.add(y)
        route = []
        for column in self._columns_crossed(link):
            next_gutter = column if column > gutter else column - 1
            y = self._take_gap(link.bundle, column, (gutter, y), (next_gutter, end))
            route.append((self._trunks[gutter][link.bundle], y))
            self._trunks[column - 1][link.bundle].right.add(y)
            self._trunks[column][link.bundle].left.add(y)
            gutter = next_gutter
        self._trunks[gutter][link.bundle].right.add(end)
        return [*route, (self._trunks[gutter][link.bundle], end)]

    def _take_gap(self, bundle: _Bundle, column: int, start: tuple[int, float], end: tuple[int, float]) -> float:
        """Returns the height at which to pass between the boxes of a column, from one gutter and height to another."""
        boxes = self._columns[column]
        gaps = [(min(start[1], end[1], boxes[0].y - _ROOM_AROUND), boxes[0].y)]
        gaps += [(above.bottom, below.y) for above, below in pairwise(boxes)]
        gaps.append((boxes[-1].bottom, max(start[1], end[1], boxes[-1].bottom + _ROOM_AROUND)))
        first_spans = self._other_spans(bundle, start[0])
        second_spans = self._other_spans(bundle, end[0])
        choices = []
        for number, (top, bottom) in enumerate(gaps):
            passing = self._passing[column, number]
            if bundle in passing:
                y, cost = passing[bundle], -float(_CROSSING_COST)
            else:
                y, cost = _height_in_gap(top, bottom, end[1], list(passing.values()))
            cost += abs(y - start[1]) + abs(end[1] - y) * 1.01
            cost += _CROSSING_COST * (_passed(first_spans, start[1], y) + _passed(second_spans, y, end[1]))
            choices.append((cost, y, number))
        _, y, number = min(choices)
        self._passing[column, number][bundle] = y
        return y

    def _other_spans(self, bundle: _Bundle, gutter: int) -> list[tuple[float, float]]:
        """Returns the heights at which each other bundle comes into a gutter, and leaves it."""
        spans = []
        for other, trunk in self._trunks[gutter].items():
            if other != bundle and trunk.left and trunk.right:
                spans.append((min(trunk.left), min(trunk.right)))
        return spans


def _passed(spans: list[tuple[float, float]], left: float, right: float) -> int:
    """Counts the bundles that an edge crosses on its way through a gutter."""
    return sum((left < other_left) != (right < other_right) for other_left, other_right in spans)


def _height_in_gap(top: float, bottom: float, wanted: float, taken: list[float]) -> tuple[float, float]:
    """Returns the free height in a gap that is nearest to the wanted one, and what it costs if none is free."""
    margin = min(_PORT_SPACING, (bottom - top) / 2)
    nearest = min(max(wanted, top + margin), bottom - margin)
    for y in (nearest, nearest + _PORT_SPACING, nearest - _PORT_SPACING):
        if top + margin <= y <= bottom - margin and all(abs(y - other) >= _PORT_SPACING - 1 for other in taken):
            return _sharp(y), 0
    return _sharp(nearest), _SHARED_GAP_COST


def _sharp(y: float) -> float:
    """A thin line is sharp in the middle of a row of pixels."""
    return y // 1 + 0.5


def _ports(box: Box, count: int) -> list[float]:
    spacing = min(_PORT_SPACING, (box.height - 6) / count)
    return [_sharp(box.middle + (number - (count - 1) / 2) * spacing) for number in range(count)]


def _entry_heights(links: list[Link]) -> dict[Link, float]:
    """Gives each edge into a box a height of its own, in the order of the parents."""
    by_child = defaultdict(list)
    for link in sorted(links, key=lambda link: link.parent.middle):
        by_child[link.child].append(link)
    heights: dict[Link, float] = {}
    for child, entering in by_child.items():
        heights.update(zip(entering, _ports(child, len(entering)), strict=True))
        skipping = next((link for link in entering if link.is_indirect), None)
        if skipping is None:
            continue
        for link in entering:
            offset = _PAST_SKIP if entering.index(link) > entering.index(skipping) else -_PAST_SKIP
            heights[link] = _sharp(child.middle + offset)
        heights[skipping] = _sharp(child.middle)
    return heights


def _exit_heights(links: list[Link], entries: dict[Link, float]) -> dict[_Bundle, float]:
    """Gives each bundle out of a box a height of its own, in the order of the children."""
    targets = defaultdict(list)
    for link in links:
        targets[link.bundle].append(entries[link])
    counts = Counter(parent for parent, _, _ in targets)
    free = {parent: _ports(parent, count) for parent, count in counts.items()}
    heights = {}
    for bundle in sorted(targets, key=lambda bundle: sum(targets[bundle]) / len(targets[bundle])):
        parent = bundle[0]
        y = free[parent].pop(0)
        # A straight line looks better than one with a tiny step.
        nearest = min(targets[bundle], key=lambda target: abs(target - y))
        if counts[parent] == 1 and abs(nearest - y) <= parent.height / 2 - _PORT_SPACING:
            y = nearest
        heights[bundle] = y
    return heights
