"""The hierarchy graph as SVG, for a page that has no Qt to paint it."""

import unicodedata
from functools import lru_cache
from html import escape

from ..diagram.bundles import Piece, bundled
from ..diagram.shapes import GLYPH_WIDTH, GLYPHS, PADDING, Box, Diagram, Edge, Mark, Role
from ..model.types import Iri

_NARROW = frozenset(" .,:;'|!iljtfr()[]-/I")
_WIDE = frozenset("mwMW@…Δ")
_SIDE_MARGIN = 8
_TOP_MARGIN = 14
_CORNER_RADIUS = 5
# The text of a box that stands for skipped levels is raised by this much.
_SKIP_RAISE = 3


def text_width(text: str) -> float:
    """Guesses generously how wide a text is in a 12-pixel sans-serif, since the reader's font is not known."""
    return sum(map(_character_width, text))


@lru_cache(4096)
def _character_width(character: str) -> float:
    if character in _WIDE or unicodedata.east_asian_width(character) in ("W", "F"):
        return 12
    if character in _NARROW:
        return 4.4
    if character.isupper():
        return 8.6
    return 7.3


def diagram_svg(diagram: Diagram, anchors: dict[Iri, str]) -> str:
    """Draws a diagram. The box of an entity that has an anchor links to it."""
    left, top, right, bottom = diagram.bounds
    width = right - left + 2 * _SIDE_MARGIN
    height = bottom - top + 2 * _TOP_MARGIN
    view_box = f"{left - _SIDE_MARGIN:.0f} {top - _TOP_MARGIN:.0f} {width:.0f} {height:.0f}"
    shapes = [f'<g class="edges">{_edges(diagram.edges)}</g>']
    for box in diagram.boxes:
        own = []
        if box.role is Role.ENTITY:
            own = [edge for edge in diagram.edges if box.entity in edge.ends]
        shapes.append(_box(box, diagram.line_height, anchors.get(box.entity), own))
    start = f'<svg role="img" aria-label="The changed part of the hierarchy" viewBox="{view_box}" width="{width:.0f}">'
    return "\n".join([start, *shapes, "</svg>"])


def _edges(edges: list[Edge]) -> str:
    bundles = sorted(bundled(edges), key=lambda bundle: bundle[0].mark is not Mark.UNCHANGED)
    return "".join(_bundle(edge, pieces) for edge, pieces in bundles)


def _bundle(edge: Edge, pieces: list[Piece]) -> str:
    path = ""
    for piece in pieces:
        start, *rest = (f"{x:.1f},{y:.1f}" for x, y in piece)
        command = "L" if len(rest) == 1 else "C"
        path += f"M{start}{command}{' '.join(rest)}"
    if edge.is_inferred:
        return f'<path class="{edge.mark} inferred" d="{path}"/><path class="hollow" d="{path}"/>'
    if edge.is_indirect:
        return f'<path class="{edge.mark} indirect" d="{path}"/>'
    return f'<path class="{edge.mark}" d="{path}"/>'


def _box(box: Box, line_height: float, anchor: str | None, own_edges: list[Edge]) -> str:
    """The page has no scripts, so a box holds a copy of its own edges, which the style sheet shows on hover."""
    is_entity = box.role is Role.ENTITY
    if is_entity:
        radius, text_x = float(_CORNER_RADIUS), box.x + PADDING
    else:
        radius, text_x = box.height / 2, box.x + box.width / 2
    size = f'width="{box.width:.0f}" height="{box.height:.0f}"'
    parts = [f'<rect x="{box.x:.0f}" y="{box.y:.0f}" {size} rx="{radius:.0f}"/>']
    if is_entity and box.mark is not Mark.UNCHANGED:
        parts.append(f'<text class="glyph" x="{box.x + 10:.0f}" y="{box.middle:.0f}">{GLYPHS[box.mark]}</text>')
        text_x += GLYPH_WIDTH
    for number, line in enumerate(box.lines):
        y = box.middle + (number - (len(box.lines) - 1) / 2) * line_height
        if box.role is Role.SKIP:
            y -= _SKIP_RAISE
        parts.append(f'<text x="{text_x:.0f}" y="{y:.0f}">{escape(line)}</text>')

    classes = f"{box.role} {box.mark}"
    if box.is_deprecated:
        classes += " deprecated"
    if box.is_reworded:
        classes += " reworded"
    if own_edges:
        parts.append(f'<g class="own">{_edges(own_edges)}</g>')
    group = f'<g class="{classes}">{"".join(parts)}</g>'
    if anchor and is_entity:
        return f'<a href="#{anchor}">{group}</a>'
    return group
