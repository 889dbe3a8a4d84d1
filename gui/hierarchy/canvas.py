"""Shows a diagram, and lets the user pan, zoom and point at it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache, cached_property

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFontMetricsF, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QToolTip

from ontotrail.core.diagram.shapes import Box, Diagram, Page, Role

from ..theme import theme
from ..widgets.labels import tooltip
from .painter import paint_diagram, rectangle

_SMALLEST, _LARGEST = 0.1, 4.0
_DIRECTIONS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class _DiagramItem(pg.GraphicsObject):  # type: ignore[misc]
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas

    def boundingRect(self) -> QRectF:
        return QRectF(-1e5, -1e5, 1e6, 1e6)

    def paint(self, painter: QPainter, *_: object) -> None:
        canvas = self._canvas
        paint_diagram(painter, canvas.diagram, canvas.font(), canvas.selected, canvas.found)


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    clicked = Signal(object)
    opened = Signal(object)
    folded = Signal(object)
    menu_wanted = Signal(object, QPoint)
    resized = Signal()

    def __init__(self, describe: Callable[[Box], str]) -> None:
        self.diagram = Diagram()
        self.selected: str | None = None
        self.found: Collection[str] = ()
        self.wheel_scrolls = False
        self.zoom_level = 1.0
        self.origin = QPointF()
        self._describe = describe
        self._pressed_at: QPointF | None = None
        self._is_panning = False
        self._box = pg.ViewBox(invertY=True, enableMouse=False, enableMenu=False, defaultPadding=0)
        super().__init__()
        self.setAccessibleName("Hierarchy graph")
        self.setCentralItem(self._box)
        self._box.disableAutoRange()
        self._item = _DiagramItem(self)
        self._box.addItem(self._item, ignoreBounds=True)
        self._box.sigResized.connect(self._resize)
        self._line_height = round(QFontMetricsF(self.font()).height() * 0.92)
        theme.changed.connect(self._tint)
        self._tint()

    @cached_property
    def _measure(self) -> Callable[[str], float]:
        """Layout runs on another thread, so it gets plain numbers in place of Qt's font metrics."""
        metrics = QFontMetricsF(self.font())
        widths = {
            chr(code): metrics.horizontalAdvance(chr(code)) for code in range(32, 0x530) if metrics.inFontUcs4(code)
        }
        widest = metrics.height() * 0.8
        return cache(lambda text: sum(widths.get(character, widest) for character in text))

    def _tint(self) -> None:
        self.setBackground(theme["base"])

    @property
    def page(self) -> Page:
        return Page(self.width(), self.height(), self._measure, self._line_height)

    def show_diagram(self, diagram: Diagram, found: Collection[str]) -> None:
        self.diagram, self.found = diagram, found
        left, top, right, bottom = diagram.bounds
        fits = right <= self.width() and bottom <= self.height()
        if (fits and self.zoom_level == 1) or not self._visible().intersects(
            QRectF(left, top, right - left, bottom - top)
        ):
            self.look_at(QPointF(), self.zoom_level)
        self._item.update()

    def select(self, entity: str | None) -> None:
        self.selected = entity
        self._item.update()

    def _visible(self) -> QRectF:
        return QRectF(self.origin.x(), self.origin.y(), self.width() / self.zoom_level, self.height() / self.zoom_level)

    def look_at(self, origin: QPointF, zoom_level: float) -> None:
        self.origin, self.zoom_level = origin, zoom_level
        self._box.setRange(self._visible(), padding=0)

    def _resize(self) -> None:
        self.look_at(self.origin, self.zoom_level)
        self.resized.emit()

    def zoom(self, factor: float, around: QPointF | None = None) -> None:
        around = QPointF(self.rect().center()) if around is None else around
        level = min(max(self.zoom_level * factor, _SMALLEST), _LARGEST)
        self.look_at(self._to_diagram(around) - around / level, level)

    def fit(self) -> None:
        """Shows everything, but never larger than life."""
        left, top, right, bottom = self.diagram.bounds
        if right <= self.width() and bottom <= self.height():
            self.look_at(QPointF(), 1.0)
            return
        level = max(min(self.width() / (right - left + 20), self.height() / (bottom - top + 20), 1.0), _SMALLEST)
        self.look_at(QPointF((left + right) / 2, (top + bottom) / 2) - QPointF(self.rect().center()) / level, level)

    def reveal(self, area: QRectF) -> None:
        visible, area = self._visible(), area.adjusted(-10, -10, 46, 10)
        x = min(max(visible.left(), area.right() - visible.width()), area.left())
        y = min(max(visible.top(), area.bottom() - visible.height()), area.top())
        if not visible.contains(area.adjusted(10, 10, -46, -10)):
            self.look_at(QPointF(x, y), self.zoom_level)

    def _to_diagram(self, point: QPointF) -> QPointF:
        return self.origin + point / self.zoom_level

    def point_of(self, box: Box) -> QPoint:
        return ((rectangle(box).center() - self.origin) * self.zoom_level).toPoint()

    def box_at(self, point: QPointF) -> Box | None:
        boxes = [box for box in reversed(self.diagram.boxes) if box.role is not Role.HEADING]
        return next((box for box in boxes if rectangle(box).contains(self._to_diagram(point))), None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._pressed_at, self._is_panning = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._pressed_at is None:
            self.viewport().setCursor(
                Qt.CursorShape.PointingHandCursor if self.box_at(point) else Qt.CursorShape.ArrowCursor
            )
        elif self._is_panning or (point - self._pressed_at).manhattanLength() > 4:
            self.look_at(self.origin - (point - self._pressed_at) / self.zoom_level, self.zoom_level)
            self._pressed_at, self._is_panning = point, True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_click = self._pressed_at is not None and not self._is_panning
        self._pressed_at = None
        if was_click and (box := self.box_at(event.position())):
            self.clicked.emit(box)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (box := self.box_at(event.position())) and box.role is Role.ENTITY:
            self.opened.emit(box)

    def wheelEvent(self, event: QWheelEvent) -> None:
        delta = event.angleDelta()
        is_sideways = abs(delta.x()) > abs(delta.y())
        if is_sideways or (self.wheel_scrolls and not event.modifiers() & Qt.KeyboardModifier.ControlModifier):
            self.look_at(self.origin - QPointF(delta) * 0.6 / self.zoom_level, self.zoom_level)
        else:
            self.zoom(1.15 ** (delta.y() / 120), event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        is_keyboard = event.reason() == QContextMenuEvent.Reason.Keyboard
        box = self.diagram.entities().get(self.selected or "") if is_keyboard else self.box_at(QPointF(event.pos()))
        if box and box.role is Role.ENTITY:
            self.menu_wanted.emit(box, self.mapToGlobal(self.point_of(box)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        boxes = self.diagram.entities()
        current = boxes.get(self.selected or "")
        if event.key() in _DIRECTIONS and boxes:
            self.clicked.emit(_neighbour(current, boxes.values(), *_DIRECTIONS[event.key()]))
        elif current and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.opened.emit(current)
        elif current and event.key() == Qt.Key.Key_Backspace:
            self.folded.emit(current)
        else:
            event.ignore()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            box = self.box_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(self._describe(box)) if box else "", self)
            return True
        return bool(super().viewportEvent(event))


def _neighbour(current: Box | None, boxes: Collection[Box], dx: int, dy: int) -> Box:
    if current is None:
        return next(iter(boxes))
    ahead = [box for box in boxes if (box.right - current.right) * dx + (box.middle - current.middle) * dy > 1]
    across = 1 if dx else 20
    return min(
        ahead, key=lambda b: abs(b.right - current.right) * across + abs(b.middle - current.middle), default=current
    )
