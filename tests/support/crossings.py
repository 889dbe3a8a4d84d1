"""Measures how tangled a diagram is, from its geometry alone."""

from itertools import combinations, pairwise

from ontotrail.core.diagram.shapes import Role


def polyline(edge, steps=6):
    points = [edge.points[0]]
    for first in range(0, len(edge.points) - 1, 3):
        a, b, c, d = edge.points[first : first + 4]
        if a != b or c != d:
            points += [_on_curve(a, b, c, d, step / steps) for step in range(1, steps)]
        points.append(d)
    return points


def _on_curve(a, b, c, d, t):
    u = 1 - t
    return tuple(u**3 * a[i] + 3 * u * u * t * b[i] + 3 * u * t * t * c[i] + t**3 * d[i] for i in (0, 1))


def _meeting(a, b, c, d):
    turn = (b[0] - a[0]) * (d[1] - c[1]) - (b[1] - a[1]) * (d[0] - c[0])
    if abs(turn) < 1e-9:
        return None
    t = ((c[0] - a[0]) * (d[1] - c[1]) - (c[1] - a[1]) * (d[0] - c[0])) / turn
    u = ((c[0] - a[0]) * (b[1] - a[1]) - (c[1] - a[1]) * (b[0] - a[0])) / turn
    if 0 <= t <= 1 and 0 <= u <= 1:
        return round(a[0] + t * (b[0] - a[0])), round(a[1] + t * (b[1] - a[1]))
    return None


def crossings(diagram):
    """Counts the places where edges cross that have neither their parent nor their child in common."""
    lines = [(edge, list(pairwise(polyline(edge))), _extent(edge)) for edge in diagram.edges]
    places = set()
    for (first, pieces, extent), (second, other_pieces, other_extent) in combinations(lines, 2):
        if first.ends[0] == second.ends[0] or (first.ends[1] and first.ends[1] == second.ends[1]):
            continue
        if _overlap(extent, other_extent):
            for piece in pieces:
                places.update(_meeting(*piece, *other) for other in other_pieces)
    return len(places - {None})


def _extent(edge):
    across, down = zip(*edge.points, strict=True)
    return min(across), min(down), max(across), max(down)


def _overlap(first, second):
    return first[0] <= second[2] and second[0] <= first[2] and first[1] <= second[3] and second[1] <= first[3]


def covered(diagram):
    """Returns the boxes and badges behind which an edge runs."""
    pieces = []
    for edge in diagram.edges:
        for (x, y), (next_x, next_y) in pairwise(polyline(edge)):
            pieces.append((min(x, next_x), min(y, next_y), max(x, next_x), max(y, next_y)))
    found = []
    for box in diagram.boxes:
        inside = (box.x + 1, box.y + 1, box.right - 1, box.bottom - 1)
        if box.role is not Role.HEADING and any(_overlap(piece, inside) for piece in pieces):
            found.append(box)
    return found
