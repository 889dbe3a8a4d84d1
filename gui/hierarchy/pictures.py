"""A whole diagram with its legend, as PNG or SVG."""

from math import ceil, sqrt

from PySide6.QtCore import QBuffer, QIODevice, QRect, QSize
from PySide6.QtGui import QFont, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from ontotrail.core.diagram.shapes import Diagram

from ..theme import theme
from .legend import legend_height, paint_legend
from .painter import paint_diagram

_MARGIN, _NARROWEST = 16, 560
_MOST_PIXELS = 60e6


def picture(diagram: Diagram, font: QFont, dots_per_inch: int, *, as_svg: bool) -> bytes:
    """`dots_per_inch` is the screen's, for which the labels were measured."""
    left, top, right, bottom = diagram.bounds
    width, height = max(ceil(right - left) + 2 * _MARGIN, _NARROWEST), ceil(bottom - top) + 2 * _MARGIN
    with_inferred = any(edge.is_inferred for edge in diagram.edges)
    whole = QRect(0, 0, width, height + legend_height(font, width, with_inferred))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)

    def paint(device: QPaintDevice, scale: float) -> None:
        with QPainter(device) as painter:
            painter.scale(scale, scale)
            painter.fillRect(whole, theme["base"])
            painter.translate(0, height)
            paint_legend(painter, font, width, with_inferred)
            painter.translate(_MARGIN - left, _MARGIN - top - height)
            paint_diagram(painter, diagram, font)

    if as_svg:
        generator = QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(dots_per_inch)
        generator.setSize(whole.size())
        generator.setViewBox(whole)
        generator.setTitle("Changes in the hierarchy")
        generator.setDescription("")
        paint(generator, 1)
    else:
        scale = min(2.0, sqrt(_MOST_PIXELS / whole.width() / whole.height()))
        image = QImage(QSize(int(whole.width() * scale), int(whole.height() * scale)), QImage.Format.Format_RGB32)
        image.setDotsPerMeterX(round(dots_per_inch / 0.0254))
        image.setDotsPerMeterY(round(dots_per_inch / 0.0254))
        paint(image, scale)
        QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())
