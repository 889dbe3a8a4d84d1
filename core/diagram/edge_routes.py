"""Leads edges between the boxes of the columns that they cross, since one behind a box seems to start there."""

from collections import Counter, defaultdict
from math import inf

from .shapes import Box, Edge, Mark, Point, Role, curve

_CLEARANCE = 2.5


class Router:
    def __init__(self, boxes: list[Box], column_gap: float) -> None:
        self._column_gap = column_gap
        starts = {box.x for box in boxes if box.role is Role.ENTITY}
        self._columns: dict[float, list[Box]] = defaultdict(list)
        for box in sorted(boxes, key=lambda box: (box.x, box.y)):
            if box.x in starts:
                self._columns[box.x].append(box)
        self._traffic: Counter[tuple[float, float]] = Counter()

    def edge(self, parent: Box, child: Box, mark: Mark) -> Edge:
        ends = parent.entity, child.entity
        if parent.x == child.x:
            bend = parent.x - self._column_gap * 0.7
            points = (parent.x, parent.middle), (bend, parent.middle), (bend, child.middle), (child.x, child.middle)
            return Edge(points, mark, ends)
        left, right = sorted((parent, child), key=lambda box: box.x)
        through: list[Point] = [(left.right, left.middle)]
        crossed = [x for x in self._columns if left.x < x < right.x]
        for step, x in enumerate(crossed, 1):
            y = self._passage(x, left.middle + (right.middle - left.middle) * step / (len(crossed) + 1))
            through += [(x, y), (x + left.width, y)]
        return Edge(curve(*through, (right.x, right.middle)), mark, ends)

    def _passage(self, x: float, wanted: float) -> float:
        boxes = self._columns[x]
        tops, bottoms = [-inf, *(box.y + box.height for box in boxes)], [*(box.y for box in boxes), inf]
        choices = []
        for top, bottom in zip(tops, bottoms, strict=True):
            # Each further edge through a gap keeps a little further from the box, while there is room.
            margin = min(2 * _CLEARANCE * (1 + self._traffic[x, top]), (bottom - top) / 2)
            y = min(max(wanted, top + margin), bottom - margin)
            choices.append((abs(y - wanted) + (20 if margin <= _CLEARANCE else 0), y, top))
        _, y, top = min(choices)
        self._traffic[x, top] += 1
        return y
