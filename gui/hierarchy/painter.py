"""Paints a diagram, on screen or into a picture."""

from collections.abc import Collection
from itertools import groupby

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen

from ontotrail.core.diagram.shapes import GLYPH_WIDTH, GLYPHS, PADDING, Box, Diagram, Edge, Mark, Role

from ..theme import theme
from ..widgets.labels import varied

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


def rectangle(box: Box) -> QRectF:
    return QRectF(box.x, box.y, box.width, box.height)


def edge_pen(mark: Mark, *, is_indirect: bool = False, is_selected: bool = False) -> QPen:
    colour = theme["muted" if is_selected and mark is Mark.UNCHANGED else mark]
    pen = QPen(colour, (1.0 if mark is Mark.UNCHANGED else 1.7) + 0.8 * is_selected)
    pen.setStyle(
        Qt.PenStyle.DashLine if mark is Mark.REMOVED else Qt.PenStyle.DotLine if is_indirect else Qt.PenStyle.SolidLine
    )
    return pen


def paint_hollow(painter: QPainter, path: QPainterPath) -> None:
    """An inferred link is a double line, in the pen that it would otherwise have."""
    pen = painter.pen()
    outer = QPen(pen)
    outer.setWidthF(pen.widthF() + 2.6)
    outer.setCapStyle(Qt.PenCapStyle.FlatCap)
    if pen.style() == Qt.PenStyle.DashLine:
        outer.setDashPattern([2.2, 1])
    painter.strokePath(path, outer)
    painter.strokePath(path, QPen(theme["base"], 1.6))


def paint_diagram(
    painter: QPainter, diagram: Diagram, font: QFont, selected: str | None = None, found: Collection[str] = ()
) -> None:
    def style(edge: Edge) -> tuple[bool, bool, Mark, bool]:
        return selected in edge.ends, edge.mark is not Mark.UNCHANGED, edge.mark, edge.is_indirect

    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for (is_selected, _, mark, is_indirect), edges in groupby(sorted(diagram.edges, key=style), style):
        painter.setPen(edge_pen(mark, is_indirect=is_indirect, is_selected=is_selected))
        for edge in edges:
            start, *rest = (QPointF(*point) for point in edge.points)
            path = QPainterPath(start)
            for first in range(0, len(rest), 3):
                path.cubicTo(*rest[first : first + 3])
            if edge.is_inferred:
                paint_hollow(painter, path)
            else:
                painter.drawPath(path)
    for box in diagram.boxes:
        if box.role is Role.ENTITY:
            is_selected = box.entity == selected
            if is_selected or box.entity in found:
                painter.setPen(QPen(theme["accent" if is_selected else "keyword"], 2))
                painter.setBrush(QColor(theme["base"]))
                painter.drawRoundedRect(rectangle(box).adjusted(-2, -2, 2, 2), 7, 7)
        paint_box(painter, box, font, diagram.line_height)


def paint_box(painter: QPainter, box: Box, font: QFont, line_height: float) -> None:
    area = rectangle(box).adjusted(0.5, 0.5, -0.5, -0.5)
    is_changed = box.mark is not Mark.UNCHANGED
    if box.role is Role.HEADING:
        painter.setFont(varied(font, bold=True))
        painter.setPen(theme["muted"])
        painter.drawText(area, _LEFT, box.lines[0])
        return
    if box.role is not Role.ENTITY:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme["selection" if is_changed else "raised"])
        painter.drawRoundedRect(area, area.height() / 2, area.height() / 2)
        painter.setFont(varied(font, scale=0.9))
        painter.setPen(theme["modified" if is_changed else "muted"])
        painter.drawText(area.translated(0, -3 if box.role is Role.SKIP else 0), _CENTRE, box.lines[0])
        return
    border = Qt.PenStyle.DashLine if box.mark is Mark.REMOVED else Qt.PenStyle.SolidLine
    painter.setPen(QPen(theme[box.mark if is_changed else "border"], 1, border))
    painter.setBrush(theme["base" if box.heat else f"{box.mark}_fill"])
    painter.drawRoundedRect(area, 5, 5)
    if box.heat:
        shade = QColor(theme["heat"])
        shade.setAlphaF(box.heat[1] ** 0.7)
        painter.setBrush(shade)
        painter.drawRoundedRect(area, 5, 5)
        painter.setFont(varied(font, scale=0.9, bold=True))
        painter.setPen(theme["text"])
        painter.drawText(area.adjusted(0, 0, -5, 0), _RIGHT, str(box.heat[0]))
    line = QRectF(box.x + PADDING, box.middle - line_height * len(box.lines) / 2, box.width, line_height)
    if is_changed:
        painter.setFont(varied(font, bold=True))
        painter.setPen(theme[box.mark])
        painter.drawText(QRectF(box.x + 3, box.y, GLYPH_WIDTH + 2, box.height), _CENTRE, GLYPHS[box.mark])
        line.translate(GLYPH_WIDTH, 0)
    painter.setFont(varied(font, struck=True) if box.is_deprecated else font)
    painter.setPen(theme["text"])
    for text in box.lines:
        painter.drawText(line, _LEFT, text)
        line.translate(0, line_height)
