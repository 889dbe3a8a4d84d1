"""The treemap of where the changes lie. Each tile is a branch, with a strip for the sorts of change in it."""

from __future__ import annotations

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPen,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from ontotrail.core.overview.treemap import Tile, tiles_of
from ontotrail.core.overview.values import MAP_TONES, Area, Tone
from ontotrail.core.phrases import counted

from ..theme import theme
from ..widgets.labels import tooltip, varied
from .links import TONE_COLOURS
from .map_names import fitted_lines, shortened_names

# In pixels.
_GAP = 3
_PADDING = 6
_RADIUS = 4
_STRIP_HEIGHT = 5
_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}


def tone_colour(tone: Tone) -> QColor:
    return theme["faint" if tone is Tone.WORDING else TONE_COLOURS[tone]]


def _fill_of(area: Area) -> QColor:
    """A tile takes the tint of the sort of change that most of its entities have."""
    tone = area.main_tone
    return theme["raised" if tone is Tone.WORDING else f"{TONE_COLOURS[tone]}_fill"]


def description(area: Area) -> str:
    lines = [area.name, f"{counted(area.count, 'changed entity', 'changed entities')}:"]
    lines += [f"    {count:,} {MAP_TONES[tone]}" for tone, count in area.tones.items()]
    return "\n".join(lines)


class _Treemap(pg.GraphicsObject):  # type: ignore[misc]
    """Paints the tiles. Its units are pixels, so that text is never stretched."""

    def __init__(self) -> None:
        super().__init__()
        self.tiles: list[Tile] = []
        self.lit: Tile | None = None
        self._short_names: dict[str, str] = {}
        self._bounds = QRectF()

    def show_tiles(self, tiles: list[Tile], bounds: QRectF) -> None:
        self.prepareGeometryChange()
        self.tiles = tiles
        self.lit = None
        self._short_names = shortened_names([tile.area.name for tile in tiles])
        self._bounds = bounds
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_options: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        font = varied(painter.font(), scale=0.95)
        for tile in self.tiles:
            box = rectangle_of(tile)
            outline = QPainterPath()
            outline.addRoundedRect(box, _RADIUS, _RADIUS)
            if tile.is_divided:
                _paint_frame(painter, box, QPen(theme["border"], 1))
            else:
                painter.fillPath(outline, _fill_of(tile.area))
                _paint_strip(painter, tile.area, box, outline)
            self._paint_words(painter, font, tile, box)
            if tile is self.lit:
                _paint_frame(painter, box, QPen(theme["accent"], 2))

    def _paint_words(self, painter: QPainter, font: QFont, tile: Tile, box: QRectF) -> None:
        """Writes the count, and the name behind it or below it, wherever more of the name fits."""
        area = tile.area
        bold = varied(font, bold=True)
        metrics = QFontMetricsF(font)
        room = box.adjusted(_PADDING, 3, -3, -_STRIP_HEIGHT)
        figure = f"{area.count:,}"
        indent = QFontMetricsF(bold).horizontalAdvance(f"{figure} ")
        if indent > box.width() - _PADDING or room.height() < metrics.ascent():
            return
        painter.setPen(theme["muted" if area.changes else "text"])
        painter.setFont(bold)
        painter.drawText(QPointF(room.left(), room.top() + metrics.ascent()), figure)
        painter.setFont(font)
        count = 1 if tile.is_divided else max(int(room.height() / metrics.height()), 1)
        widths = [room.width() - indent] + [room.width()] * (count - 1)
        lines = fitted_lines(area.name, self._short_names.get(area.name), metrics, widths)
        for number, line in enumerate(lines):
            baseline = room.top() + metrics.ascent() + number * metrics.height()
            painter.drawText(QPointF(room.right() - widths[number], baseline), line)


def rectangle_of(tile: Tile) -> QRectF:
    left, top, width, height = tile.box
    return QRectF(QPointF(round(left), round(top)), QPointF(round(left + width) - _GAP, round(top + height) - _GAP))


def _paint_frame(painter: QPainter, box: QRectF, pen: QPen) -> None:
    inset = pen.widthF() / 2
    painter.setPen(pen)
    painter.drawRoundedRect(box.adjusted(inset, inset, -inset, -inset), _RADIUS, _RADIUS)


def _paint_strip(painter: QPainter, area: Area, box: QRectF, outline: QPainterPath) -> None:
    painter.save()
    painter.setClipPath(outline)
    left = box.left()
    # One deletion among hundreds of other changes must still show.
    least = min(3, box.width() / len(area.tones))
    spare = box.width() - least * len(area.tones)
    for tone, count in area.tones.items():
        width = least + spare * count / area.count
        painter.fillRect(QRectF(left, box.bottom() - _STRIP_HEIGHT, width, _STRIP_HEIGHT), tone_colour(tone))
        left += width
    painter.restore()


class MapPlot(pg.GraphicsView):  # type: ignore[misc]
    """Shows the areas inside one. A click or Enter chooses a tile, arrows move between them, Backspace leaves."""

    chosen = Signal(object)
    left = Signal()

    def __init__(self) -> None:
        self._top: Area | None = None
        self._treemap = _Treemap()
        super().__init__()
        self.addItem(self._treemap)
        self.setAccessibleName("Map of the changes")
        self.setMinimumHeight(3 * self.fontMetrics().height())
        theme.changed.connect(self._tint)
        self._tint()

    @property
    def tiles(self) -> list[Tile]:
        return self._treemap.tiles

    def _tint(self) -> None:
        self.setBackground(theme["base"])

    def show_area(self, top: Area) -> None:
        self._top = top
        self._lay_out()

    def resizeEvent(self, event: QEvent | None) -> None:
        super().resizeEvent(event)
        self._lay_out()

    def _lay_out(self) -> None:
        if self._top:
            tiles = tiles_of(self._top, self.width() + _GAP, self.height() + _GAP, self.fontMetrics().height())
            self._treemap.show_tiles(tiles, QRectF(self.rect()))

    def _tile_at(self, point: QPointF) -> Tile | None:
        return next((tile for tile in reversed(self.tiles) if rectangle_of(tile).contains(point)), None)

    def _light(self, tile: Tile | None) -> None:
        if tile is not self._treemap.lit:
            self._treemap.lit = tile
            self._treemap.update()
            self.setAccessibleDescription(description(tile.area) if tile else "")

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            tile = self._tile_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(description(tile.area) if tile else ""), self)
            return True
        return bool(super().viewportEvent(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        tile = self._tile_at(event.position())
        self._light(tile)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if tile else Qt.CursorShape.ArrowCursor)

    def leaveEvent(self, _event: QEvent) -> None:
        self._light(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            self.left.emit()
        elif tile := self._tile_at(event.position()):
            self.chosen.emit(tile.area)

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        """The first click has zoomed in already, so another tile lies under the second."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, lit = event.key(), self._treemap.lit
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and lit:
            self.chosen.emit(lit.area)
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Escape):
            self.left.emit()
        elif key in _STEPS and self.tiles:
            position = self.tiles.index(lit) + _STEPS[key] if lit else 0
            self._light(self.tiles[position % len(self.tiles)])
        else:
            event.ignore()
