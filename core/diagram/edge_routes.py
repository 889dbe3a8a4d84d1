"""Leads edges between the boxes of the columns that they cross, since one behind a box seems to start there."""

from collections import Counter, defaultdict
from math import inf

from .shapes import Box, Edge, Mark, Point, Role, curve

_CLEARANCE = 2.5
# An edge goes this many pixels out of its way to avoid a gap with no clearance.
_NARROW_GAP_PENALTY = 20


class Router:
    """Makes the edges of a layered diagram whose boxes are in place."""

    def __init__(self, boxes: list[Box], column_gap: float) -> None:
        self._column_gap = column_gap
        column_starts = {box.x for box in boxes if box.role is Role.ENTITY}
        self._columns: dict[float, list[Box]] = defaultdict(list)
        for box in sorted(boxes, key=lambda box: (box.x, box.y)):
            if box.x in column_starts:
                self._columns[box.x].append(box)
        # How many edges pass through each gap, by the gap's left and top.
        self._traffic: Counter[Point] = Counter()

    def edge(self, parent: Box, child: Box, mark: Mark) -> Edge:
        if parent.x == child.x:
            points = self._within_column(parent, child)
        elif parent.x < child.x:
            points = self._across_columns(parent, child)
        else:
            points = self._across_columns(child, parent)
        return Edge(points, mark, ends=(parent.entity, child.entity))

    def _within_column(self, parent: Box, child: Box) -> tuple[Point, ...]:
        bend = parent.x - self._column_gap * 0.7
        return (parent.x, parent.middle), (bend, parent.middle), (bend, child.middle), (child.x, child.middle)

    def _across_columns(self, left: Box, right: Box) -> tuple[Point, ...]:
        through: list[Point] = [(left.right, left.middle)]
        crossed = [x for x in self._columns if left.x < x < right.x]
        for step, x in enumerate(crossed, 1):
            straight_y = left.middle + (right.middle - left.middle) * step / (len(crossed) + 1)
            y = self._take_gap(x, straight_y)
            through += [(x, y), (x + left.width, y)]
        return curve(*through, (right.x, right.middle))

    def _take_gap(self, x: float, wanted: float) -> float:
        """Returns the height nearest to `wanted` at which an edge can cross the column at `x`."""
        tops = [-inf]
        bottoms = []
        for box in self._columns[x]:
            bottoms.append(box.y)
            tops.append(box.bottom)
        bottoms.append(inf)

        choices = []
        for top, bottom in zip(tops, bottoms, strict=True):
            # Each further edge through a gap keeps a little further from the box, while there is room.
            margin = min(2 * _CLEARANCE * (1 + self._traffic[x, top]), (bottom - top) / 2)
            y = min(max(wanted, top + margin), bottom - margin)
            cost = abs(y - wanted)
            if margin <= _CLEARANCE:
                cost += _NARROW_GAP_PENALTY
            choices.append((cost, y, top))
        _, y, top = min(choices)
        self._traffic[x, top] += 1
        return y
