"""A whole diagram with its legend, as PNG or SVG."""

from math import ceil, sqrt

from PySide6.QtCore import QBuffer, QIODevice, QRect
from PySide6.QtGui import QFont, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from ontotrail.core.diagram.shapes import Diagram

from ..theme import theme
from .legend import legend_height, paint_legend
from .painter import paint_diagram

_MARGIN = 16
_NARROWEST = 560
_MOST_PIXELS = 60e6
_METRES_PER_INCH = 0.0254


class Picture:
    """A diagram that is ready to export. `dots_per_inch` is the screen's, for which the labels were measured."""

    def __init__(self, diagram: Diagram, font: QFont, dots_per_inch: int) -> None:
        self._diagram = diagram
        self._font = font
        self._dots_per_inch = dots_per_inch
        self._with_inferred = any(edge.is_inferred for edge in diagram.edges)
        bounds = diagram.bounds
        width = max(ceil(bounds.width) + 2 * _MARGIN, _NARROWEST)
        self._legend_top = ceil(bounds.height) + 2 * _MARGIN
        self._area = QRect(0, 0, width, self._legend_top + legend_height(font, width, self._with_inferred))

    def svg(self) -> bytes:
        buffer = _open_buffer()
        generator = QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(self._dots_per_inch)
        generator.setSize(self._area.size())
        generator.setViewBox(self._area)
        generator.setTitle("Changes in the hierarchy")
        generator.setDescription("")
        self._paint(generator, scale=1)
        return bytes(buffer.data().data())

    def png(self) -> bytes:
        """Paints at twice the screen's size, or smaller if that would take too much memory."""
        width = self._area.width()
        height = self._area.height()
        scale = min(2.0, sqrt(_MOST_PIXELS / width / height))
        image = QImage(int(width * scale), int(height * scale), QImage.Format.Format_RGB32)
        dots_per_metre = round(self._dots_per_inch / _METRES_PER_INCH)
        image.setDotsPerMeterX(dots_per_metre)
        image.setDotsPerMeterY(dots_per_metre)
        self._paint(image, scale)
        buffer = _open_buffer()
        QImageWriter(buffer, b"png").write(image)
        return bytes(buffer.data().data())

    def _paint(self, device: QPaintDevice, scale: float) -> None:
        bounds = self._diagram.bounds
        with QPainter(device) as painter:
            painter.scale(scale, scale)
            painter.fillRect(self._area, theme["base"])
            painter.translate(0, self._legend_top)
            paint_legend(painter, self._font, self._area.width(), self._with_inferred)
            painter.translate(_MARGIN - bounds.left, _MARGIN - bounds.top - self._legend_top)
            paint_diagram(painter, self._diagram, self._font)


def _open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer
