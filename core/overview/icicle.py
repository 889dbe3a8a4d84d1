"""Lays the map out as an icicle: a row for each level, in which an area lies under the one that holds it."""

from typing import NamedTuple

from .values import Area

NOTE_ON_COUNTS = "A term with several parents counts in each of its branches, and once in any total."


class Cell(NamedTuple):
    """An area's place in its row."""

    area: Area
    level: int
    left: float
    width: float


def cells_of(top: Area, width: float, levels: int, narrowest: float) -> list[Cell]:
    """Returns the cells below an area, row by row. An area that would be narrower than `narrowest` has none."""
    cells: list[Cell] = []
    row = [Cell(top, -1, 0, width)]
    for _ in range(levels):
        below = []
        for cell in row:
            below += _cells_under(cell, narrowest)
        cells += below
        row = below
    return cells


def _cells_under(parent: Cell, narrowest: float) -> list[Cell]:
    """Branches may share entities, so they share their parent's width by their counts. A gap stands for the rest."""
    children = parent.area.children
    whole = sum(child.count for child in children) + parent.area.rest
    cells = []
    left = parent.left
    for child in children:
        width = parent.width * child.count / whole
        if width >= narrowest:
            cells.append(Cell(child, parent.level + 1, left, width))
            left += width
    return cells
