"""The top of the HTML page, as plain values for its template."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..model.types import Iri
from ..overview.icicle import Cell, cells_of
from ..overview.values import Area, Line
from ..review.changes import Change
from ..review.review import Review

_MOST_MEMBERS = 60
_LEVELS = 3
# As a percentage of the map's width.
_NARROWEST = 0.6


class Member(NamedTuple):
    """An entity of a line. It has no anchor if the table leaves it out."""

    name: str
    anchor: str


class OpenLine(NamedTuple):
    """A line with what it opens to."""

    line: Line
    members: list[Member]
    left_out: int
    # The entities of its parts, which for a bulk edit are its exceptions.
    exceptions: list[Member]


def open_line(review: Review, line: Line, anchors: Mapping[Iri, str]) -> OpenLine:
    """Lists the entities of a line's parts first, since those are the ones that it speaks of."""
    in_parts: list[Change] = []
    for part in line.parts:
        in_parts += part.changes
    own = set(line.changes)
    entities = _entities_of([*filter(own.__contains__, in_parts), *line.changes])
    others = _entities_of([change for change in in_parts if change not in own])

    def members(listed: list[Iri]) -> list[Member]:
        return [Member(review.name(entity), anchors.get(entity, "")) for entity in listed[:_MOST_MEMBERS]]

    return OpenLine(line, members(entities), max(len(entities) - _MOST_MEMBERS, 0), members(others))


def _entities_of(changes: Sequence[Change]) -> list[Iri]:
    return list(dict.fromkeys(change.entity for change in changes))


def map_levels(top: Area) -> list[list[Cell]]:
    """Returns the rows of the map, measured in percent. There are none if it would only repeat the table."""
    if all(area.count == 1 for area in top.children):
        return []
    levels: dict[int, list[Cell]] = {}
    for cell in cells_of(top, 100, _LEVELS, _NARROWEST):
        levels.setdefault(cell.level, []).append(cell)
    return list(levels.values())
