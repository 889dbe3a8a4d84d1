"""Paints a diagram, on screen or into a picture."""

from collections.abc import Collection

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen

from ontotrail.core.diagram.bundles import Piece, bundled
from ontotrail.core.diagram.shapes import GLYPH_WIDTH, GLYPHS, PADDING, Box, Diagram, Edge, Heat, Mark, Role
from ontotrail.core.model.types import Iri

from ..theme import theme
from ..widgets.labels import varied

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_CORNER_RADIUS = 5
# How much is left of what has nothing to do with the entity under the pointer.
_FADED_EDGES = 0.18
_FADED_BOXES = 0.6


def rectangle(box: Box) -> QRectF:
    return QRectF(box.x, box.y, box.width, box.height)


def edge_pen(mark: Mark, *, is_indirect: bool = False, is_selected: bool = False) -> QPen:
    colour = theme[mark]
    width = 1.5
    if mark is Mark.UNCHANGED:
        width = 1.0
        if is_selected:
            colour = theme["muted"]
    if is_selected:
        width += 0.8
    pen = QPen(colour, width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if mark is Mark.REMOVED:
        pen.setStyle(Qt.PenStyle.DashLine)
    elif is_indirect:
        pen.setStyle(Qt.PenStyle.DotLine)
    return pen


def paint_hollow(painter: QPainter, path: QPainterPath) -> None:
    """Paints an inferred link: a double line, in the pen that it would otherwise have."""
    pen = painter.pen()
    outer = QPen(pen)
    outer.setWidthF(pen.widthF() + 2.6)
    outer.setCapStyle(Qt.PenCapStyle.FlatCap)
    if pen.style() == Qt.PenStyle.DashLine:
        outer.setDashPattern([2.2, 1])
    painter.strokePath(path, outer)
    painter.strokePath(path, QPen(theme["base"], 1.6))


def paint_diagram(
    painter: QPainter,
    diagram: Diagram,
    font: QFont,
    selected: Iri | None = None,
    matches: Collection[Iri] = (),
    hovered: Iri | None = None,
) -> None:
    """Paints the edges and then the boxes, with a ring around the selected entity and the matches of a search.

    The edges of the `hovered` entity are lit, and all else fades but for the boxes that they lead to.
    """
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    lit = [edge for edge in diagram.edges if hovered in edge.ends]
    related = {hovered}
    for edge in lit:
        related.update(edge.ends)
    if lit:
        painter.setOpacity(_FADED_EDGES)
        _paint_edges(painter, [edge for edge in diagram.edges if hovered not in edge.ends], None)
        painter.setOpacity(1)
        _paint_edges(painter, lit, hovered)
    else:
        _paint_edges(painter, diagram.edges, selected)
    for box in diagram.boxes:
        if lit:
            painter.setOpacity(1 if box.entity in related else _FADED_BOXES)
        if box.role is Role.ENTITY and box.entity == selected:
            _paint_ring(painter, box, theme["accent"])
        elif box.role is Role.ENTITY and box.entity in matches:
            _paint_ring(painter, box, theme["keyword"])
        paint_box(painter, box, font, diagram.line_height)
    painter.setOpacity(1)


def _paint_edges(painter: QPainter, edges: list[Edge], selected: Iri | None) -> None:
    """Paints the edges of the selected entity over the others, and changed ones over unchanged ones."""
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for is_selected in (False, True):
        bundles = bundled(edge for edge in edges if (selected in edge.ends) == is_selected)
        for edge, pieces in sorted(bundles, key=lambda bundle: bundle[0].mark is not Mark.UNCHANGED):
            painter.setPen(edge_pen(edge.mark, is_indirect=edge.is_indirect, is_selected=is_selected))
            if edge.is_inferred:
                paint_hollow(painter, _path_of(pieces))
            else:
                painter.drawPath(_path_of(pieces))


def _path_of(pieces: list[Piece]) -> QPainterPath:
    path = QPainterPath()
    for piece in pieces:
        path.moveTo(*piece[0])
        if len(piece) == 2:
            path.lineTo(*piece[1])
        else:
            path.cubicTo(*piece[1], *piece[2], *piece[3])
    return path


def _paint_ring(painter: QPainter, box: Box, colour: QColor) -> None:
    painter.setPen(QPen(colour, 2))
    painter.setBrush(theme["base"])
    painter.drawRoundedRect(rectangle(box).adjusted(-2, -2, 2, 2), _CORNER_RADIUS + 2, _CORNER_RADIUS + 2)


def paint_box(painter: QPainter, box: Box, font: QFont, line_height: float) -> None:
    # Half a pixel in, so that a thin border is sharp.
    area = rectangle(box).adjusted(0.5, 0.5, -0.5, -0.5)
    if box.role is Role.ENTITY:
        _paint_frame(painter, box, area)
        if box.heat:
            _paint_heat(painter, box.heat, area, font, box.badge_room)
        _paint_name(painter, box, font, line_height)
    elif box.role is Role.HEADING:
        painter.setFont(varied(font, bold=True))
        painter.setPen(theme["muted"])
        painter.drawText(area, _LEFT, box.lines[0])
    else:
        _paint_pill(painter, box, area, font)


def _paint_pill(painter: QPainter, box: Box, area: QRectF, font: QFont) -> None:
    """Paints a fold or a skip."""
    if box.mark is Mark.UNCHANGED:
        fill, ink = "raised", "muted"
    else:
        fill, ink = "modified_word", "text"
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme[fill])
    painter.drawRoundedRect(area, area.height() / 2, area.height() / 2)
    painter.setFont(varied(font, scale=0.9))
    painter.setPen(theme[ink])
    if box.role is Role.SKIP:
        # An ellipsis sits on the baseline, and has to be lifted to the middle.
        area = area.translated(0, -3)
    painter.drawText(area, _CENTRE, box.lines[0])


def _paint_frame(painter: QPainter, box: Box, area: QRectF) -> None:
    mark = Mark.UNCHANGED if box.is_reworded else box.mark
    pen = QPen(theme["border" if mark is Mark.UNCHANGED else mark], 1)
    if mark is Mark.REMOVED:
        pen.setStyle(Qt.PenStyle.DashLine)
    painter.setPen(pen)
    painter.setBrush(theme["base" if box.heat else f"{mark}_fill"])
    painter.drawRoundedRect(area, _CORNER_RADIUS, _CORNER_RADIUS)


def _paint_heat(painter: QPainter, heat: Heat, area: QRectF, font: QFont, badge_room: float) -> None:
    shade = QColor(theme["heat"])
    shade.setAlphaF(heat.share**0.7)
    painter.setBrush(shade)
    painter.drawRoundedRect(area, _CORNER_RADIUS, _CORNER_RADIUS)
    painter.setFont(varied(font, scale=0.9, bold=True))
    painter.setPen(theme["text"])
    painter.drawText(area.adjusted(0, 0, -5 - badge_room, 0), _RIGHT, str(heat.versions))


def _paint_name(painter: QPainter, box: Box, font: QFont, line_height: float) -> None:
    line = QRectF(box.x + PADDING, box.middle - line_height * len(box.lines) / 2, box.width, line_height)
    if box.mark is not Mark.UNCHANGED:
        painter.setFont(varied(font, bold=True))
        painter.setPen(theme[box.mark])
        painter.drawText(QRectF(box.x + 3, box.y, GLYPH_WIDTH + 2, box.height), _CENTRE, GLYPHS[box.mark])
        line.translate(GLYPH_WIDTH, 0)
    if box.is_deprecated:
        font = varied(font, struck=True)
    painter.setFont(font)
    painter.setPen(theme["text"])
    for text in box.lines:
        painter.drawText(line, _LEFT, text)
        line.translate(0, line_height)
