"""The bars and the two handles of the timeline."""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPen, QWheelEvent
from PySide6.QtWidgets import QToolTip

from ontotrail.core.reasoning.verdicts import Verdict

from ..theme import theme
from ..widgets.labels import tooltip, varied
from ..workspace.history import Stop
from .scale import Scale
from .stretches import STRIP_HEIGHT, paint_bands, paint_held, paint_verdicts

_GRIP, _EDGE, _TICK_ROOM = 8, 26, 95
_FLAG_HEIGHT = 18


class TimelinePlot(pg.PlotWidget):  # type: ignore[misc]
    """Bars grow with the logarithm of their size, so that small changes show beside a first import."""

    # The position of a stop, and whether it is for the From handle.
    dragged = Signal(int, bool)

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName("Timeline")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumHeight(84)
        self.stops: list[Stop] = []
        self.spacing = Scale([], by_date=False)
        self.old: int | None = None
        self.new: int | None = None
        self.marked: set[str] = set()
        # For each stop, the named version that it lies in.
        self.bands: list[str] = []
        self.held: set[str] = set()
        self.verdicts: list[Verdict | None] = []
        self._is_pinned = False
        self._dragging_old = False
        self._grip = 0.0
        self._pan_from: float | None = None
        self._is_zoomed = False
        self._box = self.getPlotItem().getViewBox()
        self._box.setMouseEnabled(False, False)
        self._box.disableAutoRange()
        self._box.setYRange(-1.25, 1.75, padding=0)
        self._axis = self.getPlotItem().getAxis("bottom")
        self._axis.setStyle(tickLength=3, tickTextOffset=2, tickFont=varied(self.font(), scale=0.9))
        self._axis.setHeight(self.fontMetrics().height() + 6)
        self.getPlotItem().hideAxis("left")
        self.getPlotItem().hideButtons()
        self._bars = {side: pg.BarGraphItem(x=[0], height=[0], width=0) for side in ("added", "removed")}
        for bars in self._bars.values():
            self.addItem(bars)
        self._box.sigResized.connect(self._resized)
        theme.changed.connect(self._tint)
        self._tint()

    def _tint(self) -> None:
        self.setBackground(theme["base"])
        self._axis.setPen(theme["border"])
        self._axis.setTextPen(theme["muted"])
        for side, bars in self._bars.items():
            bars.setOpts(brush=theme[side], pen=pg.mkPen(None))

    def show_stops(self, stops: list[Stop], bands: list[str], spacing: Scale) -> None:
        self._is_zoomed = self._is_zoomed and len(stops) == len(self.stops)
        self.stops, self.bands, self.spacing = stops, bands, spacing
        self.old = self.new = None
        sizes = np.log1p(np.array([(stop.added, stop.removed) for stop in stops] or [(0, 0)], dtype=float))
        heights = np.where(sizes > 0, np.maximum(sizes / max(sizes.max(), 1), 0.08), 0)
        for (side, bars), column in zip(self._bars.items(), heights.T, strict=True):
            bars.setOpts(x=self.spacing.positions or [0], height=column if side == "added" else -column)
        self._resized()

    def show_handles(self, old: int | None, new: int | None, *, is_pinned: bool) -> None:
        is_old_moving = old != self.old and new == self.new
        self.old, self.new, self._is_pinned = old, new, is_pinned
        if self._is_zoomed and (moved := old if is_old_moving else new) is not None:
            (left, right), x = self._range(), self.spacing.positions[moved]
            margin = (right - left) * 0.03
            shift = min(0, x - left - margin) + max(0, x - right + margin)
            self._set_range(left + shift, right + shift)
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
        """One for each stop. The strip appears once any version has been checked."""
        self.verdicts = verdicts if any(verdicts) else []
        self._box.setYRange(-1.25 - 0.6 * bool(self.verdicts), 1.75 + 0.3 * bool(self.verdicts), padding=0)
        self.viewport().update()

    def _range(self) -> tuple[float, float]:
        left, right = self._box.viewRange()[0]
        return left, right

    def _whole(self) -> tuple[float, float]:
        last = max(len(self.stops) - 1, 0)
        margin = max(last * _EDGE / max(self._box.width() - 2 * _EDGE, 50), 0.5 if last < 1 else 0)
        return -margin, last + margin

    def _resized(self) -> None:
        self._set_range(*(self._range() if self._is_zoomed else self._whole()))

    def _set_range(self, left: float, right: float) -> None:
        start, end = self._whole()
        span = min(right - left, end - start)
        left = min(max(left, start), end - span)
        self._is_zoomed = span < end - start - 1e-9
        self._box.setXRange(left, left + span, padding=0)
        pixel = span / max(self._box.width(), 1)
        for bars in self._bars.values():
            bars.setOpts(width=min(max(self.spacing.gap * 0.7, pixel), 12 * pixel))
        self._axis.setTicks([self.spacing.ticks(left, left + span, max(int(self._box.width() / _TICK_ROOM), 1))])

    def zoom(self, factor: float, around: float | None = None) -> None:
        """A factor of 0 shows everything."""
        left, right = self._range()
        if around is None:
            around = (left + right) / 2 if self.new is None else self.spacing.positions[self.new]
        factor = min(factor, (right - left) / (4 * self.spacing.gap)) if factor > 1 else factor or 1e-9
        self._set_range(around - (around - left) / factor, around + (right - around) / factor)

    def pixel_of(self, position: int) -> float:
        return float(self._box.mapViewToScene(QPointF(self.spacing.positions[position], 0)).x())

    def _x_at(self, pixel: float) -> float:
        return float(self._box.mapSceneToView(QPointF(pixel, 0)).x())

    def _flags(self) -> dict[bool, tuple[QRectF, str]]:
        """For each handle, by whether it is From, the box and text at its top. They point away from each other."""
        metrics, flags = self.fontMetrics(), {}
        is_reversed = self.old is not None and self.new is not None and self.old > self.new
        for is_old, position in ((True, self.old), (False, self.new)):
            if position is not None:
                name = metrics.elidedText(self.stops[position].name, Qt.TextElideMode.ElideMiddle, 130)
                text = f"{'From' if is_old else 'To'} {name}" if self._is_pinned else "From" if is_old else name
                width, x = metrics.horizontalAdvance(text) + 12, self.pixel_of(position)
                flags[is_old] = QRectF(x - width + 1 if is_old != is_reversed else x - 1, 3, width, _FLAG_HEIGHT), text
        ordered = [flags[key][0] for key in (not is_reversed, is_reversed) if key in flags]
        limit = self.width() - 2.0
        for box in reversed(ordered):
            box.moveRight(min(box.right(), limit))
            limit = box.left() - 1
        limit = 2.0
        for box in ordered:
            box.moveLeft(max(box.left(), limit))
            limit = box.right() + 1
        return flags

    def drawForeground(self, painter: QPainter, _rect: QRectF) -> None:
        if self.new is None:
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        bottom, zero = self._box.sceneBoundingRect().bottom(), self._box.mapViewToScene(QPointF(0, 0)).y()
        painter.setPen(QPen(theme["faint"], 1))
        painter.drawLine(QPointF(0, zero), QPointF(self.width(), zero))
        painter.setFont(varied(self.font(), scale=0.8))
        strip = QRectF(0, bottom - STRIP_HEIGHT, self.width(), STRIP_HEIGHT)
        paint_verdicts(painter, [each.state if each else None for each in self.verdicts], self.pixel_of, strip)
        flags = [box for box, _ in self._flags().values()]
        paint_bands(painter, self.bands, self.pixel_of, QRectF(0, 4, self.width(), _FLAG_HEIGHT - 2), flags)
        track = QRectF(0, zero - 5, self.width(), 10)
        paint_held(painter, [stop.id in self.held for stop in self.stops] if self.held else [], self.pixel_of, track)
        self._paint_marks(painter, zero)
        painter.setPen(QPen(theme["base"], 1))
        painter.setBrush(theme["keyword"])
        for x in [self.pixel_of(n) for n, stop in enumerate(self.stops) if stop.id in self.marked]:
            painter.drawPolygon([QPointF(x, bottom - 8), QPointF(x + 6, bottom + 1), QPointF(x - 6, bottom + 1)])
        if self.old is not None:
            wash = QColor(theme["accent"])
            wash.setAlpha(34)
            painter.fillRect(
                QRectF(QPointF(self.pixel_of(self.old), 3), QPointF(self.pixel_of(self.new), bottom)).normalized(), wash
            )
        painter.setFont(self.font())
        for is_old, (box, text) in self._flags().items():
            is_solid = self._is_pinned or not is_old
            x = self.pixel_of((self.old if is_old else self.new) or 0)
            painter.setPen(
                QPen(theme["accent"], 2 if is_solid else 1, Qt.PenStyle.SolidLine if is_solid else Qt.PenStyle.DashLine)
            )
            painter.drawLine(QPointF(x, box.bottom() - 4), QPointF(x, bottom))
            painter.setPen(QPen(theme["accent"], 1))
            painter.setBrush(theme["accent" if is_solid else "base"])
            painter.drawRoundedRect(box, 4, 4)
            painter.drawEllipse(QPointF(x, zero), 5, 5)
            painter.setPen(theme["on_accent" if is_solid else "accent"])
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _paint_marks(self, painter: QPainter, zero: float) -> None:
        """A dot for each version, since one that changed nothing has no bar."""
        left, right = self._range()
        visible = range(self.spacing.nearest(left), self.spacing.nearest(right) + 1)
        painter.setPen(theme["muted"])
        painter.setBrush(theme["base"])
        for position in visible if len(visible) <= self.width() / 8 else ():
            painter.drawEllipse(QPointF(self.pixel_of(position), zero), 2.2, 2.2)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.parentWidget().setFocus()
        point = event.position()
        if event.button() != Qt.MouseButton.LeftButton:
            self._pan_from = self._x_at(point.x())
        elif self.new is not None:
            held = next((is_old for is_old, (box, _) in self._flags().items() if box.contains(point)), None)
            distance = abs(point.x() - self.pixel_of(self.old)) if self._is_pinned and self.old is not None else _GRIP
            is_near_old = distance < min(_GRIP, abs(point.x() - self.pixel_of(self.new)))
            is_shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._dragging_old = (is_near_old or is_shifted) if held is None else held
            self._grip = 0.0 if held is None else point.x() - self.pixel_of((self.old if held else self.new) or 0)
            self.mouseMoveEvent(event)

    mouseDoubleClickEvent = mousePressEvent

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is not None:
            shift = self._pan_from - self._x_at(event.position().x())
            self._set_range(*(edge + shift for edge in self._range()))
        elif event.buttons() & Qt.MouseButton.LeftButton and self.stops:
            self.dragged.emit(self.spacing.nearest(self._x_at(event.position().x() - self._grip)), self._dragging_old)

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._pan_from = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        delta, (left, right) = event.angleDelta(), self._range()
        if abs(delta.x()) > abs(delta.y()):
            shift = -delta.x() / 1200 * (right - left)
            self._set_range(left + shift, right + shift)
        else:
            self.zoom(1.3 ** (delta.y() / 120), self._x_at(event.position().x()))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self.stops:
            stop = self.stops[position := self.spacing.nearest(self._x_at(event.pos().x()))]
            lines = [stop.title, stop.version.message if stop.version else "", f"+{stop.added:,}  −{stop.removed:,}"]
            lines += [str(verdict or "not checked") for verdict in self.verdicts[position : position + 1]]
            QToolTip.showText(event.globalPos(), tooltip("\n".join(filter(None, lines))), self)
            return True
        return bool(super().viewportEvent(event))
