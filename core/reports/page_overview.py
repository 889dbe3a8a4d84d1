"""The top of the HTML page, as plain values for its template."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain
from typing import NamedTuple

from ..model.types import Iri
from ..overview.treemap import Box, Tile, tiles_of
from ..overview.values import Area, Line
from ..review.bulk.edits import BulkEdit, Exceptions
from ..review.bulk.exceptions import exceptions_to
from ..review.review import Review

_MOST_MEMBERS = 60
# In pixels, on a wide screen. report.css has the same height.
_MAP_WIDTH = 1140
_MAP_HEIGHT = 240
_LINE_HEIGHT = 17


class Member(NamedTuple):
    """An entity that a line opens to. It has no anchor if the table leaves it out."""

    name: str
    anchor: str
    note: str = ""


class Members(NamedTuple):
    listed: list[Member]
    left_out: int


class Lister:
    """Lists what the lines open to, with links into the table."""

    def __init__(self, review: Review, anchors: Mapping[Iri, str]) -> None:
        self._review = review
        self._anchors = anchors

    def of_line(self, line: Line) -> Members:
        """The entities of its parts come first, since those are the ones that it speaks of."""
        changes = chain(*(part.changes for part in line.parts), line.changes)
        return self._members([(entity, "") for entity in dict.fromkeys(change.entity for change in changes)])

    def of_bulk_edit(self, bulk: BulkEdit) -> Members:
        return self._members([(entity, "") for entity in bulk.entities])

    def exceptions(self, bulk: BulkEdit) -> tuple[Exceptions, Members]:
        found = exceptions_to(self._review, bulk)
        return found, self._members([(outlier.entity, outlier.text) for outlier in found.outliers])

    def _members(self, entities: list[tuple[Iri, str]]) -> Members:
        listed = []
        for entity, note in entities[:_MOST_MEMBERS]:
            listed.append(Member(self._review.name(entity), self._anchors.get(entity, ""), note))
        return Members(listed, len(entities) - len(listed))


def map_tiles(top: Area) -> list[Tile]:
    """Returns the tiles of the map, measured in percent. There are none if it would only repeat the table."""
    if all(area.count == 1 for area in top.children):
        return []
    tiles = []
    for tile in tiles_of(top, _MAP_WIDTH, _MAP_HEIGHT, _LINE_HEIGHT):
        left, top_edge, width, height = tile.box
        across, down = 100 / _MAP_WIDTH, 100 / _MAP_HEIGHT
        tiles.append(tile._replace(box=Box(left * across, top_edge * down, width * across, height * down)))
    return tiles
