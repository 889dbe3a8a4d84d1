"""The timeline's chart with all that lies over it: the two handles, named versions, verdicts and marks."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QToolTip

from ontotrail.core.verbs.browse import Stop
from ontotrail.core.verbs.check import Verdict

from ..theme import theme
from ..widgets.labels import tooltip, varied
from .bands import paint_bands
from .bars import BarChart
from .handles import FLAG_HEIGHT, FLAG_TOP, Handle, paint_handle, place_handles
from .scale import Scale
from .stretches import STRIP_HEIGHT, paint_held, paint_unread, paint_verdicts

# A press within this many pixels of the From handle's line takes hold of it.
_GRIP_PIXELS = 8
_PIXELS_PER_DOT = 8


class TimelinePlot(BarChart):
    """Shows which versions are selected, and reports where the user drags a handle."""

    # The position of a stop, and whether it is for the From handle.
    dragged = Signal(int, bool)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Timeline")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumHeight(84)
        # The positions of the From and To handles.
        self.old: int | None = None
        self.new: int | None = None
        self.marked: set[str] = set()
        self.held: set[str] = set()
        # For each stop, the named version that it lies in.
        self.bands: list[str] = []
        self.verdicts: list[Verdict | None] = []
        self._is_pinned = False
        self._is_dragging_old = False
        # How far from its line a handle was taken hold of, in pixels.
        self._grip_offset = 0.0
        self._pan_from: float | None = None

    def show_stops(self, stops: list[Stop], bands: list[str], spacing: Scale) -> None:
        self.bands = bands
        self.old = None
        self.new = None
        self.show_bars(stops, spacing)

    def show_handles(self, old: int | None, new: int | None, *, is_pinned: bool) -> None:
        moved = new
        if old != self.old and new == self.new:
            moved = old
        self.old = old
        self.new = new
        self._is_pinned = is_pinned
        if moved is not None:
            self._reveal(moved)
        self.viewport().update()

    def mark(self, ids: set[str]) -> None:
        """Points out the versions that touched the selected entity."""
        self.marked = ids
        self.viewport().update()

    def show_held(self, ids: set[str]) -> None:
        """Draws bars over the versions in which an answer holds."""
        self.held = ids
        self.viewport().update()

    def show_verdicts(self, verdicts: list[Verdict | None]) -> None:
        """Takes a verdict for each stop. Their strip appears once any version has been checked."""
        self.verdicts = verdicts if any(verdicts) else []
        self._leave_room(for_strip=bool(self.verdicts))
        self.viewport().update()

    def zoom(self, factor: float) -> None:
        """Zooms about the To handle, or about the middle if there is none."""
        if self.new is None:
            self._zoom_around(sum(self._visible_range()) / 2, factor)
        else:
            self._zoom_around(self.spacing.positions[self.new], factor)

    def _handles(self) -> list[Handle]:
        if self.new is None:
            return []
        return place_handles(
            self.stops,
            old=self.old,
            new=self.new,
            is_pinned=self._is_pinned,
            pixel_of=self.pixel_of,
            metrics=self.fontMetrics(),
            width=self.width(),
        )

    def drawForeground(self, painter: QPainter, _rect: QRectF) -> None:
        handles = self._handles()
        if not handles:
            return
        bottom = self._view_box.sceneBoundingRect().bottom()
        axis_y = self._view_box.mapViewToScene(QPointF(0, 0)).y()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme["faint"], 1))
        painter.drawLine(QPointF(0, axis_y), QPointF(self.width(), axis_y))
        self._paint_strips(painter, handles, axis_y, bottom)
        self._paint_dots(painter, axis_y)
        self._paint_marks(painter, bottom)
        if len(handles) == 2:
            wash = QColor(theme["accent"])
            wash.setAlpha(34)
            between = QRectF(QPointF(handles[0].x, FLAG_TOP), QPointF(handles[1].x, bottom))
            painter.fillRect(between.normalized(), wash)
        painter.setFont(self.font())
        for handle in handles:
            paint_handle(painter, handle, is_solid=self._is_pinned or not handle.is_old, axis_y=axis_y, bottom=bottom)

    def _paint_strips(self, painter: QPainter, handles: list[Handle], axis_y: float, bottom: float) -> None:
        width = self.width()
        painter.setFont(varied(self.font(), scale=0.8))
        paint_verdicts(painter, self.verdicts, self.pixel_of, QRectF(0, bottom - STRIP_HEIGHT, width, STRIP_HEIGHT))
        paint_bands(painter, self.bands, self.pixel_of, QRectF(0, FLAG_TOP + 1, width, FLAG_HEIGHT - 2), handles)
        counted = [stop.is_counted for stop in self.stops]
        paint_unread(painter, counted, self.pixel_of, QRectF(0, axis_y - STRIP_HEIGHT / 2, width, STRIP_HEIGHT))
        if self.held:
            holds = [stop.id in self.held for stop in self.stops]
            paint_held(painter, holds, self.pixel_of, QRectF(0, axis_y - 5, width, 10))

    def _paint_dots(self, painter: QPainter, axis_y: float) -> None:
        """Paints a dot for each version if there is room, since one that changed nothing has no bar."""
        left, right = self._visible_range()
        visible = range(self.spacing.nearest(left), self.spacing.nearest(right) + 1)
        if len(visible) > self.width() / _PIXELS_PER_DOT:
            return
        painter.setPen(theme["muted"])
        painter.setBrush(theme["base"])
        for position in visible:
            painter.drawEllipse(QPointF(self.pixel_of(position), axis_y), 2.2, 2.2)

    def _paint_marks(self, painter: QPainter, bottom: float) -> None:
        painter.setPen(QPen(theme["base"], 1))
        painter.setBrush(theme["keyword"])
        for position, stop in enumerate(self.stops):
            if stop.id in self.marked:
                x = self.pixel_of(position)
                painter.drawPolygon([QPointF(x, bottom - 8), QPointF(x + 6, bottom + 1), QPointF(x - 6, bottom + 1)])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.parentWidget().setFocus()
        if event.button() != Qt.MouseButton.LeftButton:
            self._pan_from = self._x_at(event.position().x())
        elif handles := self._handles():
            self._take_hold(handles, event)
            self.mouseMoveEvent(event)

    mouseDoubleClickEvent = mousePressEvent

    def _take_hold(self, handles: list[Handle], event: QMouseEvent) -> None:
        """Decides which handle a press drags. The To handle jumps to a press that is not on the From handle."""
        point = event.position()
        for handle in handles:
            if handle.flag.contains(point):
                self._is_dragging_old = handle.is_old
                self._grip_offset = point.x() - handle.x
                return
        self._grip_offset = 0.0
        self._is_dragging_old = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if self._is_pinned and len(handles) == 2:
            old, new = handles
            if abs(point.x() - old.x) < min(_GRIP_PIXELS, abs(point.x() - new.x)):
                self._is_dragging_old = True

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = event.position().x()
        if self._pan_from is not None:
            self._pan(self._pan_from - self._x_at(pixel))
        elif event.buttons() & Qt.MouseButton.LeftButton and self.stops:
            self.dragged.emit(self._position_at(pixel - self._grip_offset), self._is_dragging_old)

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._pan_from = None

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self.stops:
            text = self._describe(self._position_at(event.pos().x()))
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return bool(super().viewportEvent(event))

    def _describe(self, position: int) -> str:
        stop = self.stops[position]
        lines = [stop.long_title]
        # A band may be too narrow for its name.
        if (band := self.bands[position]) and not stop.tags:
            lines.append(f"after {band}")
        if stop.version and stop.version.author:
            lines.append(stop.version.author)
        lines.append(f"+{stop.added:,}  −{stop.removed:,}" if stop.is_counted else "not read yet")
        if position < len(self.verdicts):
            lines.append(str(self.verdicts[position] or "not checked"))
        return "\n".join(lines)
