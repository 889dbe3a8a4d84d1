"""The icicle of where the changes lie. Each cell is a branch, with a strip that shows what sorts of change it holds."""

from __future__ import annotations

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPainterPath, QPen
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QToolTip

from ontotrail.core.overview.icicle import NOTE_ON_COUNTS, Cell, cells_of
from ontotrail.core.overview.values import MAP_TONES, Area, Tone
from ontotrail.core.phrases import counted

from ..theme import theme
from ..widgets.labels import tooltip, varied
from .links import TONE_COLOURS
from .map_names import fitted_lines, shortened_names

# In pixels.
_GAP = 3
_PADDING = 5
_STRIP_HEIGHT = 5
_NARROWEST = 6
_LEAST_NAMED_WIDTH = 34
_MOST_LEVELS = 3


def tone_colour(tone: Tone) -> QColor:
    return theme["faint" if tone is Tone.WORDING else TONE_COLOURS[tone]]


def _fill_of(area: Area) -> QColor:
    """A cell takes the tint of the sort of change that most of its entities have."""
    tone = max(area.tones, key=area.tones.__getitem__)
    return theme["raised" if tone is Tone.WORDING else f"{TONE_COLOURS[tone]}_fill"]


def description(area: Area) -> str:
    lines = [area.name, f"{counted(area.count, 'changed entity', 'changed entities')}:"]
    lines += [f"    {count:,} {MAP_TONES[tone]}" for tone, count in area.tones.items()]
    return "\n".join(lines)


class _Icicle(pg.GraphicsObject):  # type: ignore[misc]
    """Paints the cells. Its units are pixels, so that text is never stretched."""

    def __init__(self) -> None:
        super().__init__()
        self.boxes: list[tuple[Cell, QRectF]] = []
        self.names: dict[str, str] = {}
        self.lit: Cell | None = None
        self._bounds = QRectF()

    def show_boxes(self, boxes: list[tuple[Cell, QRectF]], bounds: QRectF) -> None:
        self.prepareGeometryChange()
        self.boxes = boxes
        self._bounds = bounds
        self.lit = None
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_options: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        font = varied(painter.font(), scale=0.92)
        painter.setFont(font)
        for cell, box in self.boxes:
            outline = QPainterPath()
            outline.addRoundedRect(box, 4, 4)
            painter.fillPath(outline, _fill_of(cell.area))
            _paint_strip(painter, cell.area, box, outline)
            _paint_words(painter, self.names.get(cell.area.name, cell.area.name), cell.area.count, box)
            if cell is self.lit:
                painter.setPen(QPen(theme["accent"], 1.5))
                painter.drawRoundedRect(box.adjusted(0.75, 0.75, -0.75, -0.75), 4, 4)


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


def _paint_words(painter: QPainter, name: str, count: int, box: QRectF) -> None:
    metrics = QFontMetricsF(painter.font())
    room = box.adjusted(_PADDING, 3, -2, -_STRIP_HEIGHT - 1)
    figure = f"{count:,}"
    painter.setPen(theme["muted"])
    if metrics.horizontalAdvance(figure) <= room.width():
        painter.drawText(room, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom, figure)
    if box.width() < _LEAST_NAMED_WIDTH:
        return
    painter.setPen(theme["text"])
    most_lines = max(int(room.height() / metrics.height()) - 1, 1)
    for number, line in enumerate(fitted_lines(name, metrics, room.width(), most_lines)):
        painter.drawText(QPointF(room.left(), room.top() + metrics.ascent() + number * metrics.height()), line)


class MapPlot(pg.GraphicsView):  # type: ignore[misc]
    """Shows the areas inside one. A click or Enter chooses a cell, the arrows move between them, and Backspace leaves."""

    chosen = Signal(object)
    left = Signal()

    def __init__(self) -> None:
        self._top: Area | None = None
        self._icicle = _Icicle()
        super().__init__()
        self.addItem(self._icicle)
        self.setAccessibleName("Map of the changes")
        self.setMinimumHeight(self._least_row_height())
        theme.changed.connect(self._tint)
        self._tint()

    @property
    def boxes(self) -> list[tuple[Cell, QRectF]]:
        return self._icicle.boxes

    def _tint(self) -> None:
        self.setBackground(theme["base"])

    def _least_row_height(self) -> int:
        return int(2 * self.fontMetrics().height() + _STRIP_HEIGHT + 2 * _GAP)

    def show_area(self, top: Area) -> None:
        self._top = top
        self._lay_out()

    def resizeEvent(self, event: QEvent | None) -> None:
        super().resizeEvent(event)
        self._lay_out()

    def _lay_out(self) -> None:
        if self._top is None:
            return
        width, height = self.width() + _GAP, self.height() + _GAP
        roomy = self._least_row_height() + self.fontMetrics().height()
        levels = min(max(height // roomy, 1), _MOST_LEVELS)
        cells = cells_of(self._top, width, levels, _NARROWEST)
        if self._top.count and not cells:
            cells = [Cell(self._top, 0, 0, width)]
        row_height = height // max([1 + cell.level for cell in cells], default=1)
        boxes = []
        for cell in cells:
            left, right = round(cell.left), round(cell.left + cell.width) - _GAP
            boxes.append((cell, QRectF(left, cell.level * row_height, right - left, row_height - _GAP)))
        self._icicle.names = shortened_names([cell.area.name for cell in cells])
        self._icicle.show_boxes(boxes, QRectF(self.rect()))

    def _cell_at(self, point: QPointF) -> Cell | None:
        return next((cell for cell, box in self.boxes if box.contains(point)), None)

    def _light(self, cell: Cell | None) -> None:
        if cell is not self._icicle.lit:
            self._icicle.lit = cell
            self._icicle.update()
            self.setAccessibleDescription(description(cell.area) if cell else "")

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            cell = self._cell_at(QPointF(event.pos()))
            text = f"{description(cell.area)}\n{NOTE_ON_COUNTS}" if cell else "Smaller branches, and single terms"
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return bool(super().viewportEvent(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        cell = self._cell_at(event.position())
        self._light(cell)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if cell else Qt.CursorShape.ArrowCursor)

    def leaveEvent(self, _event: QEvent) -> None:
        self._light(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            self.left.emit()
        elif cell := self._cell_at(event.position()):
            self.chosen.emit(cell.area)

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        """The first click has zoomed in already, so another cell lies under the second."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, lit = event.key(), self._icicle.lit
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and lit:
            self.chosen.emit(lit.area)
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Escape):
            self.left.emit()
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down) and self.boxes:
            self._light(self._neighbour(lit, key) if lit else self.boxes[0][0])
        else:
            event.ignore()

    def _neighbour(self, start: Cell, key: int) -> Cell:
        cells = [cell for cell, _ in self.boxes]
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            step = 1 if key == Qt.Key.Key_Right else -1
            return cells[(cells.index(start) + step) % len(cells)]
        level = start.level + (1 if key == Qt.Key.Key_Down else -1)
        for cell in cells:
            if cell.level == level and cell.left <= start.left + 1 < cell.left + cell.width:
                return cell
        return start
