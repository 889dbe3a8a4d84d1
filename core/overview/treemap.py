"""Lays the map out as a treemap in strips, so that it reads like text: the largest first, from left to right."""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt
from typing import NamedTuple

from .values import Area

NOTE_ON_COUNTS = "A term with several parents counts in each of its branches, and once in any total."
# Names are wide, so tiles are made about this many times as wide as they are high.
_ASPECT = 2.6
# In lines of text. A tile that is this large has its name at the top, and the areas inside it below.
_LEAST_DIVIDED_WIDTH = 14
_LEAST_DIVIDED_HEIGHT = 5.6
_HEADING_HEIGHT = 1.5
_LEAST_STRIP_HEIGHT = 2.7
_MARGIN = 0.25


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Tile(NamedTuple):
    """An area's place on the map. The tiles of the areas inside a divided one follow it, and lie on it."""

    area: Area
    box: Box
    is_divided: bool = False
    is_nested: bool = False


def tiles_of(top: Area, width: float, height: float, line_height: float) -> list[Tile]:
    """Returns the tiles of the areas inside one, or its own if there are none."""
    if not top.count:
        return []
    tiles = []
    for area, box in _shared_out(top.parts or [top], Box(0, 0, width, height), line_height):
        is_large = box.width >= _LEAST_DIVIDED_WIDTH * line_height and box.height >= _LEAST_DIVIDED_HEIGHT * line_height
        is_divided = is_large and bool(area.children)
        tiles.append(Tile(area, box, is_divided=is_divided))
        if is_divided:
            heading, margin = _HEADING_HEIGHT * line_height, _MARGIN * line_height
            inner = Box(box.left + margin, box.top + heading, box.width - 2 * margin, box.height - heading - margin)
            for part, part_box in _shared_out(area.parts, inner, line_height):
                tiles.append(Tile(part, part_box, is_nested=True))
    return tiles


def _shared_out(areas: Sequence[Area], box: Box, line_height: float) -> list[tuple[Area, Box]]:
    """Branches may share entities, so they share the room by their counts, whatever these add up to."""
    whole = sum(area.count for area in areas)
    wanted = round(sqrt(len(areas) * box.height * _ASPECT / max(box.width, 1)))
    most = int(box.height / (_LEAST_STRIP_HEIGHT * line_height))
    boxes = []
    top = box.top
    for strip in _strips(areas, max(min(wanted, most), 1)):
        in_strip = sum(area.count for area in strip)
        height = box.height * in_strip / whole
        left = box.left
        for area in strip:
            width = box.width * area.count / in_strip
            boxes.append((area, Box(left, top, width, height)))
            left += width
        top += height
    return boxes


def _strips(areas: Sequence[Area], count: int) -> list[list[Area]]:
    """Cuts areas into at most so many runs of about the same size. Where one would be too thin, it makes fewer."""
    share = sum(area.count for area in areas) / count
    strips: list[list[Area]] = [[] for _ in range(count)]
    before = 0
    for area in areas:
        strips[int((before + area.count / 2) / share)].append(area)
        before += area.count
    thinnest = min(sum(area.count for area in strip) for strip in strips)
    if count > 1 and thinnest < share * 0.75:
        return _strips(areas, count - 1)
    return strips
