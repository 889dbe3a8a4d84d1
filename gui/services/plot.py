"""One attribute over time, for the selected service and faintly for those near it in the ranking."""

from __future__ import annotations

from typing import NamedTuple

import pyqtgraph as pg

from ..theme import theme


class Curve(NamedTuple):
    seconds: list[float]
    values: list[float]
    is_chosen: bool


class RatingPlot(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        self.curves: list[Curve] = []
        super().__init__(axisItems={"bottom": pg.DateAxisItem(utcOffset=0)}, enableMenu=False)
        self.setAccessibleName("The attribute over time")
        self._names: dict[float, str] = {}
        self.hideButtons()
        self.setMouseEnabled(x=False, y=False)
        self.getPlotItem().setContentsMargins(2, 6, 10, 2)
        theme.changed.connect(self._draw)
        self._draw()

    def show_curves(self, curves: list[Curve], names: dict[float, str]) -> None:
        """`names` stand on the axis in place of numbers."""
        self.curves, self._names = curves, names
        self._draw()

    def _draw(self) -> None:
        self.clear()
        self.setBackground(theme["base"])
        for axis in map(self.getAxis, ("left", "bottom")):
            axis.setPen(theme["border"])
            axis.setTextPen(theme["muted"])
        self.getAxis("left").setTicks([list(self._names.items())] if self._names else None)
        for seconds, values, is_chosen in sorted(self.curves, key=lambda curve: curve.is_chosen):
            colour = theme["accent" if is_chosen else "faint"]
            dots = {"symbol": "o", "symbolSize": 7 if is_chosen else 3, "symbolBrush": colour, "symbolPen": None}
            self.plot(seconds, values, pen=pg.mkPen(colour, width=2 if is_chosen else 1), antialias=True, **dots)
        self.autoRange(padding=0.1)
