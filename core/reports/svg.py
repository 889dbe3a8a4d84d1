"""The hierarchy graph as SVG, for a page that has no Qt to paint it."""

import unicodedata
from html import escape

from ..diagram.shapes import GLYPH_WIDTH, GLYPHS, PADDING, Box, Diagram, Edge, Mark, Role

_NARROW, _WIDE = frozenset(" .,:;'|!iljtfr()[]-/I"), frozenset("mwMW@…Δ")


def text_width(text: str) -> float:
    """A generous guess for a 12-pixel sans-serif, since the reader's font is not known."""

    def width(character: str) -> float:
        if character in _WIDE or unicodedata.east_asian_width(character) in "WF":
            return 12
        return 4.4 if character in _NARROW else 8.6 if character.isupper() else 7.3

    return sum(map(width, text))


def _edge(edge: Edge) -> str:
    start, *rest = (f"{x:.0f},{y:.0f}" for x, y in edge.points)
    path = f'd="M{start} C{" ".join(rest)}"/>'
    if edge.is_inferred:
        return f'<path class="{edge.mark} inferred" {path}<path class="hollow" {path}'
    return f'<path class="{edge.mark}{" indirect" * edge.is_indirect}" {path}'


def _box(box: Box, line_height: float, anchor: str | None) -> str:
    radius = 5 if box.role is Role.ENTITY else box.height / 2
    parts = [
        f'<rect x="{box.x:.0f}" y="{box.y:.0f}" width="{box.width:.0f}" height="{box.height:.0f}" rx="{radius:.0f}"/>'
    ]
    x = box.x + PADDING if box.role is Role.ENTITY else box.x + box.width / 2
    if box.role is Role.ENTITY and box.mark is not Mark.UNCHANGED:
        parts.append(f'<text class="glyph" x="{box.x + 10:.0f}" y="{box.middle:.0f}">{GLYPHS[box.mark]}</text>')
        x += GLYPH_WIDTH
    for number, line in enumerate(box.lines):
        y = box.middle + (number - (len(box.lines) - 1) / 2) * line_height - 3 * (box.role is Role.SKIP)
        parts.append(f'<text x="{x:.0f}" y="{y:.0f}">{escape(line)}</text>')
    group = f'<g class="{box.role} {box.mark}{" deprecated" * box.is_deprecated}">{"".join(parts)}</g>'
    return f'<a href="#{anchor}">{group}</a>' if anchor and box.role is Role.ENTITY else group


def diagram_svg(diagram: Diagram, anchors: dict[str, str]) -> str:
    left, top, right, bottom = diagram.bounds
    shapes = [
        *map(_edge, diagram.edges),
        *(_box(box, diagram.line_height, anchors.get(box.entity)) for box in diagram.boxes),
    ]
    width, height = right - left + 16, bottom - top + 28
    frame = f'viewBox="{left - 8:.0f} {top - 14:.0f} {width:.0f} {height:.0f}" width="{width:.0f}"'
    return f'<svg role="img" aria-label="The changed part of the hierarchy" {frame}>\n' + "\n".join(shapes) + "\n</svg>"
