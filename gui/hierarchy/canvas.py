"""Shows a diagram, and lets the user pan, zoom and point at it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache, cached_property

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFontMetricsF, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QToolTip

from ontotrail.core.diagram.shapes import Box, Diagram, Page, Role
from ontotrail.core.model.types import Iri

from ..theme import theme
from ..widgets.labels import tooltip
from .painter import paint_diagram, rectangle

_SMALLEST_ZOOM = 0.1
_LARGEST_ZOOM = 4.0
# A press that moves further than this many pixels is a drag, and not a click.
_DRAG_DISTANCE = 4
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
        paint_diagram(painter, canvas.diagram, canvas.font(), canvas.selected, canvas.matches, canvas.hovered)


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """The view of a diagram. Its signals carry the `Box` that was pointed at."""

    clicked = Signal(object)
    opened = Signal(object)
    folded = Signal(object)
    menu_wanted = Signal(object, QPoint)
    resized = Signal()

    def __init__(self, describe: Callable[[Box], str]) -> None:
        # Qt sends events during its constructor, and their handlers need these.
        self.diagram = Diagram()
        self.selected: Iri | None = None
        self.hovered: Iri | None = None
        self.matches: Collection[Iri] = ()
        self.wheel_scrolls = False
        self.zoom_level = 1.0
        # The point of the diagram that lies at the top left corner.
        self.origin = QPointF()
        self._describe = describe
        self._pressed_at: QPointF | None = None
        self._is_panning = False
        self._view_box = pg.ViewBox(invertY=True, enableMouse=False, enableMenu=False, defaultPadding=0)
        super().__init__()
        self.setAccessibleName("Hierarchy graph")
        self.setCentralItem(self._view_box)
        self._view_box.disableAutoRange()
        self._item = _DiagramItem(self)
        self._view_box.addItem(self._item, ignoreBounds=True)
        self._view_box.sigResized.connect(self._resize)
        self._line_height = round(QFontMetricsF(self.font()).height() * 0.92)
        theme.changed.connect(self._tint)
        self._tint()

    @cached_property
    def _measure(self) -> Callable[[str], float]:
        """Measures text from a table of widths, since layout runs on a thread that cannot use Qt's font metrics."""
        metrics = QFontMetricsF(self.font())
        widths = {}
        # Latin, Greek and Cyrillic. Any other character is taken to be wide.
        for code in range(32, 0x530):
            if metrics.inFontUcs4(code):
                widths[chr(code)] = metrics.horizontalAdvance(chr(code))
        widest = metrics.height() * 0.8

        @cache
        def measure(text: str) -> float:
            return sum(widths.get(character, widest) for character in text)

        return measure

    def _tint(self) -> None:
        self.setBackground(theme["base"])

    @property
    def page(self) -> Page:
        return Page(self.width(), self.height(), self._measure, self._line_height)

    def show_diagram(self, diagram: Diagram, matches: Collection[Iri]) -> None:
        """Shows another diagram, keeping the zoom, and the position too if any of the diagram is there."""
        self.diagram = diagram
        self.matches = matches
        # Another box may lie under the pointer now.
        self.hovered = None
        extent = self._extent()
        if (self._fits(extent) and self.zoom_level == 1) or not self._visible().intersects(extent):
            self.look_at(QPointF(), self.zoom_level)
        self._item.update()

    def select(self, entity: Iri | None) -> None:
        self.selected = entity
        self._item.update()

    def _hover(self, box: Box | None) -> None:
        entity = box.entity if box and box.entity else None
        if entity != self.hovered:
            self.hovered = entity
            self._item.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)
        super().leaveEvent(event)

    def _extent(self) -> QRectF:
        bounds = self.diagram.bounds
        return QRectF(bounds.left, bounds.top, bounds.width, bounds.height)

    def _fits(self, extent: QRectF) -> bool:
        return bool(extent.right() <= self.width() and extent.bottom() <= self.height())

    def _visible(self) -> QRectF:
        return QRectF(self.origin.x(), self.origin.y(), self.width() / self.zoom_level, self.height() / self.zoom_level)

    def look_at(self, origin: QPointF, zoom_level: float) -> None:
        self.origin = origin
        self.zoom_level = zoom_level
        self._view_box.setRange(self._visible(), padding=0)

    def reset_view(self) -> None:
        self.look_at(QPointF(), 1.0)

    def _resize(self) -> None:
        self.look_at(self.origin, self.zoom_level)
        self.resized.emit()

    def zoom(self, factor: float, around: QPointF | None = None) -> None:
        """Zooms about a point of the widget, by default its centre."""
        if around is None:
            around = QPointF(self.rect().center())
        level = min(max(self.zoom_level * factor, _SMALLEST_ZOOM), _LARGEST_ZOOM)
        self.look_at(self._to_diagram(around) - around / level, level)

    def fit(self) -> None:
        """Shows everything, but never larger than life."""
        extent = self._extent()
        if self._fits(extent):
            self.reset_view()
            return
        level = min(self.width() / (extent.width() + 20), self.height() / (extent.height() + 20), 1.0)
        level = max(level, _SMALLEST_ZOOM)
        self.look_at(extent.center() - QPointF(self.rect().center()) / level, level)

    def reveal(self, area: QRectF) -> None:
        """Scrolls as little as it takes to show an area of the diagram."""
        visible = self._visible()
        if visible.contains(area):
            return
        area = area.adjusted(-20, -10, 20, 10)
        x = min(max(visible.left(), area.right() - visible.width()), area.left())
        y = min(max(visible.top(), area.bottom() - visible.height()), area.top())
        self.look_at(QPointF(x, y), self.zoom_level)

    def _to_diagram(self, point: QPointF) -> QPointF:
        return self.origin + point / self.zoom_level

    def point_of(self, box: Box) -> QPoint:
        return ((rectangle(box).center() - self.origin) * self.zoom_level).toPoint()

    def box_at(self, point: QPointF) -> Box | None:
        """Returns the topmost box under a point of the widget, headings aside."""
        position = self._to_diagram(point)
        for box in reversed(self.diagram.boxes):
            if box.role is not Role.HEADING and rectangle(box).contains(position):
                return box
        return None

    def _selected_box(self) -> Box | None:
        if self.selected is None:
            return None
        return self.diagram.entities().get(self.selected)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._pressed_at = event.position()
            self._is_panning = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._pressed_at is None:
            box = self.box_at(point)
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if box else Qt.CursorShape.ArrowCursor)
            self._hover(box)
            return
        moved = point - self._pressed_at
        if self._is_panning or moved.manhattanLength() > _DRAG_DISTANCE:
            self.look_at(self.origin - moved / self.zoom_level, self.zoom_level)
            self._pressed_at = point
            self._is_panning = True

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
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            box = self._selected_box()
        else:
            box = self.box_at(QPointF(event.pos()))
        if box and box.role is Role.ENTITY:
            self.menu_wanted.emit(box, self.mapToGlobal(self.point_of(box)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._hover(None)
        boxes = self.diagram.entities()
        current = self._selected_box()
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
            text = ""
            if box := self.box_at(QPointF(event.pos())):
                text = tooltip(self._describe(box))
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return bool(super().viewportEvent(event))


def _neighbour(current: Box | None, boxes: Collection[Box], dx: int, dy: int) -> Box:
    """Returns the box that an arrow key moves to."""
    if current is None:
        return next(iter(boxes))
    # Going up or down should stay in the column.
    sideways_cost = 1 if dx else 20
    distances = {}
    for box in boxes:
        x = box.right - current.right
        y = box.middle - current.middle
        if x * dx + y * dy > 1:
            distances[box] = abs(x) * sideways_cost + abs(y)
    return min(distances, key=distances.__getitem__, default=current)
