"""One attribute over time, for the selected service and faintly for those near it in the ranking."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import pyqtgraph as pg

from ..theme import theme

_DAY = 86_400


class Curve(NamedTuple):
    """One service's values, with their times in seconds since 1970."""

    seconds: list[float]
    values: list[float]
    is_chosen: bool


def _date_ticks(curves: list[Curve]) -> list[tuple[float, str]]:
    """Returns the first and the last time, and the one halfway. Within two days they are told by the clock too."""
    seconds = [second for curve in curves for second in curve.seconds]
    if not seconds:
        return []
    first, last = min(seconds), max(seconds)
    if last - first < 2 * _DAY:
        return [(second, f"{_moment(second):%Y-%m-%d %H:%M}") for second in dict.fromkeys((first, last))]
    return [(second, f"{_moment(second):%Y-%m-%d}") for second in (first, (first + last) / 2, last)]


def _moment(second: float) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=second)


class RatingPlot(pg.PlotWidget):  # type: ignore[misc]
    """Draws curves in the theme's colours."""

    def __init__(self) -> None:
        self.curves: list[Curve] = []
        super().__init__(enableMenu=False)
        self.setAccessibleName("The attribute over time")
        self._value_names: dict[float, str] = {}
        self.hideButtons()
        # Left to itself the axis shrinks to nothing while it is empty, and then has no room for any date.
        self.getAxis("bottom").setHeight(self.fontMetrics().height() + 8)
        self.setMouseEnabled(x=False, y=False)
        self.getPlotItem().setContentsMargins(2, 6, 10, 2)
        theme.changed.connect(self._draw)
        self._draw()

    def show_curves(self, curves: list[Curve], value_names: dict[float, str]) -> None:
        """Replaces the curves. Any `value_names` stand on the axis in the place of numbers."""
        self.curves = curves
        self._value_names = value_names
        self._draw()

    def _draw(self) -> None:
        self.clear()
        self.setBackground(theme["base"])
        for axis in map(self.getAxis, ("left", "bottom")):
            axis.setPen(theme["border"])
            axis.setTextPen(theme["muted"])
        ticks = None
        if self._value_names:
            ticks = [list(self._value_names.items())]
        self.getAxis("left").setTicks(ticks)
        self.getAxis("bottom").setTicks([_date_ticks(self.curves)])
        # The chosen curve comes last, so that it lies on top.
        for curve in sorted(self.curves, key=lambda curve: curve.is_chosen):
            if curve.is_chosen:
                self._draw_curve(curve, "accent", line_width=2, dot_size=7)
            else:
                self._draw_curve(curve, "faint", line_width=1, dot_size=3)
        self.autoRange(padding=0.1)
        if seconds := [second for curve in self.curves for second in curve.seconds]:
            # Room for the first and the last date, which are centred under their points.
            margin = max((max(seconds) - min(seconds)) * 0.2, 1)
            self.setXRange(min(seconds) - margin, max(seconds) + margin, padding=0)

    def _draw_curve(self, curve: Curve, colour_name: str, *, line_width: int, dot_size: int) -> None:
        colour = theme[colour_name]
        self.plot(
            curve.seconds,
            curve.values,
            pen=pg.mkPen(colour, width=line_width),
            antialias=True,
            symbol="o",
            symbolSize=dot_size,
            symbolBrush=colour,
            symbolPen=None,
        )
