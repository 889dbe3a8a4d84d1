"""The chart under the timeline's handles: bars of additions and removals over a date axis that zooms and pans."""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QWheelEvent

from ontotrail.core.verbs.browse import Stop

from ..theme import theme
from ..widgets.labels import varied
from .scale import Scale

# In pixels.
_END_MARGIN = 26
_TICK_ROOM = 95
_WIDEST_BAR = 12
# As a share of the tallest bar.
_SHORTEST_BAR = 0.08


class BarChart(pg.PlotWidget):  # type: ignore[misc]
    """Bars grow with the logarithm of their size, so that small changes show beside a first import.

    A *position* is the number of a stop, `x` is a place on the scale, and a *pixel* is a place in the widget.
    """

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.stops: list[Stop] = []
        self.spacing = Scale([], by_date=False)
        self._is_zoomed = False
        self._view_box = self.getPlotItem().getViewBox()
        self._view_box.setMouseEnabled(False, False)
        self._view_box.disableAutoRange()
        self._leave_room(for_strip=False)
        self._axis = self.getPlotItem().getAxis("bottom")
        self._axis.setStyle(tickLength=3, tickTextOffset=2, tickFont=varied(self.font(), scale=0.9))
        self._axis.setHeight(self.fontMetrics().height() + 6)
        self.getPlotItem().hideAxis("left")
        self.getPlotItem().hideButtons()
        self._added = pg.BarGraphItem(x=[0], height=[0], width=0)
        self._removed = pg.BarGraphItem(x=[0], height=[0], width=0)
        self.addItem(self._added)
        self.addItem(self._removed)
        self._view_box.sigResized.connect(self._refit)
        theme.changed.connect(self._tint)
        self._tint()

    def _tint(self) -> None:
        self.setBackground(theme["base"])
        self._axis.setPen(theme["border"])
        self._axis.setTextPen(theme["muted"])
        self._added.setOpts(brush=theme["added"], pen=pg.mkPen(None))
        self._removed.setOpts(brush=theme["removed"], pen=pg.mkPen(None))

    def show_bars(self, stops: list[Stop], spacing: Scale) -> None:
        if len(stops) != len(self.stops):
            self._is_zoomed = False
        self.stops = stops
        self.spacing = spacing
        counts = [(stop.added, stop.removed) for stop in stops] or [(0, 0)]
        sizes = np.log1p(np.array(counts, dtype=float))
        shares = np.maximum(sizes / max(sizes.max(), 1), _SHORTEST_BAR)
        added, removed = np.where(sizes > 0, shares, 0).T
        self._added.setOpts(x=spacing.positions or [0], height=added)
        self._removed.setOpts(x=spacing.positions or [0], height=-removed)
        self._refit()

    def _leave_room(self, *, for_strip: bool) -> None:
        """Leaves room above the bars for the flags, and if asked below them for a strip. Bars reach from -1 to 1."""
        if for_strip:
            self._view_box.setYRange(-1.85, 2.05, padding=0)
        else:
            self._view_box.setYRange(-1.25, 1.75, padding=0)

    def pixel_of(self, position: int) -> float:
        return float(self._view_box.mapViewToScene(QPointF(self.spacing.positions[position], 0)).x())

    def _x_at(self, pixel: float) -> float:
        return float(self._view_box.mapSceneToView(QPointF(pixel, 0)).x())

    def _position_at(self, pixel: float) -> int:
        return self.spacing.nearest(self._x_at(pixel))

    def _visible_range(self) -> tuple[float, float]:
        left, right = self._view_box.viewRange()[0]
        return left, right

    def _whole_range(self) -> tuple[float, float]:
        last = len(self.stops) - 1
        if last < 1:
            return -0.5, 0.5
        margin = last * _END_MARGIN / max(self._view_box.width() - 2 * _END_MARGIN, 50)
        return -margin, last + margin

    def _refit(self) -> None:
        if self._is_zoomed:
            self._set_range(*self._visible_range())
        else:
            self._set_range(*self._whole_range())

    def _set_range(self, left: float, right: float) -> None:
        start, end = self._whole_range()
        span = min(right - left, end - start)
        left = min(max(left, start), end - span)
        self._is_zoomed = span < end - start - 1e-9
        self._view_box.setXRange(left, left + span, padding=0)
        one_pixel = span / max(self._view_box.width(), 1)
        bar_width = min(max(self.spacing.gap * 0.7, one_pixel), _WIDEST_BAR * one_pixel)
        self._added.setOpts(width=bar_width)
        self._removed.setOpts(width=bar_width)
        most_ticks = max(int(self._view_box.width() / _TICK_ROOM), 1)
        self._axis.setTicks([self.spacing.ticks(left, left + span, most_ticks)])

    def _pan(self, shift: float) -> None:
        left, right = self._visible_range()
        self._set_range(left + shift, right + shift)

    def _reveal(self, position: int) -> None:
        if not self._is_zoomed:
            return
        left, right = self._visible_range()
        x = self.spacing.positions[position]
        margin = (right - left) * 0.03
        self._pan(min(0, x - left - margin) + max(0, x - right + margin))

    def _zoom_around(self, x: float, factor: float) -> None:
        left, right = self._visible_range()
        if factor > 1:
            # No closer than four of the narrowest gaps between stops.
            factor = min(factor, (right - left) / (4 * self.spacing.gap))
        self._set_range(x - (x - left) / factor, x + (right - x) / factor)

    def show_everything(self) -> None:
        self._set_range(*self._whole_range())

    def wheelEvent(self, event: QWheelEvent) -> None:
        delta = event.angleDelta()
        if abs(delta.x()) > abs(delta.y()):
            left, right = self._visible_range()
            self._pan(-delta.x() / 1200 * (right - left))
        else:
            self._zoom_around(self._x_at(event.position().x()), 1.3 ** (delta.y() / 120))
