"""Sets the height of each box in a layered diagram: as in a tidy tree, unless the box was on the page before."""

from typing import NamedTuple

from ..model.types import Iri
from .shapes import Box, Diagram, Role
from .spacing import spread

MARGIN = 10
ROW_GAP = 5
# A box that was on the page before hardly gives way to a new one.
_OLD_BOX_WEIGHT = 1000.0
_NEW_BOX_WEIGHT = 1.0

# The middle of each box, and under None that of the page, from which the roots hang.
_Middles = dict[Box | None, float]


class Family(NamedTuple):
    """A box and what it puts in the next column. The roots have no parent."""

    parent: Box | None
    rows: list[Box]


def place_boxes(columns: list[list[Family]], page_height: float, previous: Diagram | None) -> None:
    """Sets `y` on every box, column by column from the left."""
    tidy = _tidy_middles(columns, page_height)
    before: dict[Iri, Box] = {}
    if previous:
        before = previous.entities()
    for column in columns:
        _place_column(column, tidy, before, page_height)


def _place_column(column: list[Family], tidy: _Middles, before: dict[Iri, Box], page_height: float) -> None:
    boxes = []
    wanted = []
    weights = []
    for family in column:
        kept = _old_middles(family.rows, before)
        # A new box moves along with the last sibling that stays, or else with its parent.
        shift = _first_shift(family, kept, tidy)
        for box in family.rows:
            if box in kept:
                shift = kept[box] - tidy[box]
                weights.append(_OLD_BOX_WEIGHT)
            else:
                weights.append(_NEW_BOX_WEIGHT)
            boxes.append(box)
            wanted.append(tidy[box] + shift - box.height / 2)
    sizes = [box.height + ROW_GAP for box in boxes]
    tops = spread(wanted, sizes, weights, start=MARGIN, end=page_height - MARGIN + ROW_GAP)
    for box, top in zip(boxes, tops, strict=True):
        box.y = round(top)


def _old_middles(boxes: list[Box], before: dict[Iri, Box]) -> dict[Box, float]:
    """Returns the former middles of those boxes whose entity was in the same column before."""
    middles = {}
    for box in boxes:
        old = before.get(box.entity)
        if box.role is Role.ENTITY and old and abs(old.x - box.x) < 1:
            middles[box] = old.middle
    return middles


def _first_shift(family: Family, kept: dict[Box, float], tidy: _Middles) -> float:
    """Returns how far from their tidy places a family's first boxes should lie."""
    if kept:
        first = next(iter(kept))
        return kept[first] - tidy[first]
    if family.parent:
        return family.parent.middle - tidy[family.parent]
    return 0


def _tidy_middles(columns: list[list[Family]], page_height: float) -> _Middles:
    """Returns where a tidy tree would put each box, squeezed into the page."""
    heights = _branch_heights(columns)
    scale = min(1.0, (page_height - 2 * MARGIN) / heights[None])
    middles: _Middles = {None: page_height / 2}
    for column in columns:
        for family in column:
            y = middles[family.parent] - scale * sum(heights[box] for box in family.rows) / 2
            for box in family.rows:
                middles[box] = y + scale * heights[box] / 2
                y += scale * heights[box]
    return middles


def _branch_heights(columns: list[list[Family]]) -> dict[Box | None, float]:
    """Returns the room that each box needs together with everything below it."""
    heights: dict[Box | None, float] = {}
    for column in reversed(columns):
        for family in column:
            below = 0.0
            for box in family.rows:
                below += heights.setdefault(box, box.height + 2 * ROW_GAP)
            own = 1.0
            if family.parent:
                own = family.parent.height + 2 * ROW_GAP
            heights[family.parent] = max(below, own)
    return heights
