"""Joins the edges of a bundle for painting. A shared line that is painted twice is darker, and loses its dashes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from .shapes import Edge, Point

# The two ends of a straight line, or the four points of a Bézier curve.
Piece = tuple[Point, ...]


def bundled(edges: Iterable[Edge]) -> list[tuple[Edge, list[Piece]]]:
    """Returns the first of each set of edges that have one parent and one look, with the pieces that they all make."""
    bundles = defaultdict(list)
    for edge in edges:
        bundles[edge.ends[0], edge.mark, edge.is_indirect, edge.is_inferred].append(edge)
    return [(bundle[0], _pieces(bundle)) for bundle in bundles.values()]


def _pieces(edges: list[Edge]) -> list[Piece]:
    level = defaultdict(list)
    upright = defaultdict(list)
    curves: dict[Piece, None] = {}
    for edge in edges:
        for first in range(0, len(edge.points) - 1, 3):
            piece = edge.points[first : first + 4]
            (start_x, start_y), (end_x, end_y) = piece[0], piece[-1]
            if start_y == end_y:
                level[start_y].append((min(start_x, end_x), max(start_x, end_x)))
            elif start_x == end_x:
                upright[start_x].append((min(start_y, end_y), max(start_y, end_y)))
            else:
                curves[piece] = None
    pieces = list(curves)
    for y, spans in level.items():
        pieces += [((left, y), (right, y)) for left, right in _joined(spans)]
    for x, spans in upright.items():
        pieces += [((x, top), (x, bottom)) for top, bottom in _joined(spans)]
    return pieces


def _joined(spans: list[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    start, end = min(spans)
    for next_start, next_end in sorted(spans):
        if next_start > end:
            yield start, end
            start = next_start
        end = max(end, next_end)
    yield start, end
