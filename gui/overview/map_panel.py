"""The map with its heading: the way back out of a branch, and what the colours mean."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QWidget

from ontotrail.core.overview.treemap import NOTE_ON_COUNTS
from ontotrail.core.overview.values import EVERYWHERE, MAP_TONES, Area, Place, Tone
from ontotrail.core.phrases import counted
from ontotrail.core.review.filters import Pick

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.layouts import column, row
from ..workspace.state import Workspace
from .links import Link
from .map_plot import MapPlot, tone_colour

_SWATCH = 8
_MOST_STEPS_SHOWN = 2


class _Legend(QWidget):
    """Names the colours in use."""

    def __init__(self) -> None:
        super().__init__()
        self._tones: list[Tone] = []
        self.setFont(varied(self.font(), scale=0.9))

    def show_tones(self, tones: list[Tone]) -> None:
        self._tones = tones
        self.updateGeometry()
        self.update()

    def _width_of(self, tone: Tone) -> int:
        return _SWATCH + self.fontMetrics().horizontalAdvance(MAP_TONES[tone]) + 15

    def sizeHint(self) -> QSize:
        return QSize(sum(map(self._width_of, self._tones)), self.fontMetrics().height())

    def paintEvent(self, _event: QPaintEvent) -> None:
        left = 10
        with QPainter(self) as painter:
            painter.setPen(theme["muted"])
            for tone in self._tones:
                painter.fillRect(left, (self.height() - _SWATCH) // 2, _SWATCH, _SWATCH, tone_colour(tone))
                area = QRectF(left + _SWATCH + 4, 0, self._width_of(tone), self.height())
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, MAP_TONES[tone])
                left += self._width_of(tone)


class MapPanel(QFrame):
    """Zooming is filtering: the map shows the place that the workspace's filter names."""

    # The filter has been set to the changes of a tile that is no branch, and the table is to be shown.
    rows_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        # The areas that the user went through, from the whole down to the one that is shown.
        self._trail: list[tuple[Place, str]] = []
        self._is_zooming_in = False
        self.plot = MapPlot()
        self.plot.chosen.connect(self._zoom_in)
        self.plot.left.connect(self._zoom_out)
        self._steps = row(spacing=6)
        self._legend = _Legend()
        self.note = Link(NOTE_ON_COUNTS, colour="muted")
        self.note.setFont(varied(self.font(), scale=0.85))
        self.setProperty("look", "filled")
        layout = column(row(self._steps, None, self._legend), (self.plot, 1), self.note, spacing=4)
        layout.setContentsMargins(14, 7, 14, 3)
        self.setLayout(layout)

    def show_area(self, top: Area) -> None:
        places = [place for place, _ in self._trail]
        if top.place in places:
            del self._trail[places.index(top.place) :]
        elif not self._is_zooming_in:
            self._trail = []
        if not self._trail and top.place != EVERYWHERE:
            self._trail = [(EVERYWHERE, "Everything")]
        self._trail.append((top.place, top.name))
        self._is_zooming_in = False
        self._show_trail()
        self._legend.show_tones(list(top.tones))
        self.plot.show_area(top)

    def _show_trail(self) -> None:
        while (item := self._steps.takeAt(0)) and (widget := item.widget()):
            widget.hide()
            widget.deleteLater()
        *before, (place, name) = self._trail
        for step, step_name in before[:1] + before[1:][1 - _MOST_STEPS_SHOWN :]:
            self._steps.addWidget(Link(step_name, partial(self._go_to, step), "accent"))
            self._steps.addWidget(Link("›", colour="faint"))
        self._steps.addWidget(Link("Changed entities, by branch" if place == EVERYWHERE else name, bold=True))

    def _zoom_in(self, area: Area) -> None:
        if area.changes or area.place == self._trail[-1][0]:
            self._show_rows(area)
        else:
            self._is_zooming_in = True
            self._go_to(area.place)

    def _show_rows(self, area: Area) -> None:
        """There is no way further in, so the click leads to the rows."""
        pick = None
        if area.changes:
            pick = Pick(f"{counted(area.count, 'entity', 'entities')} outside the larger branches", area.changes)
        self._workspace.set_criteria(replace(area.place.applied_to(self._workspace.criteria), pick=pick))
        self.rows_wanted.emit()

    def _zoom_out(self) -> None:
        if len(self._trail) > 1:
            self._go_to(self._trail[-2][0])

    def _go_to(self, place: Place) -> None:
        self._workspace.set_criteria(place.applied_to(self._workspace.criteria))
        if place.entity:
            self._workspace.select_entity(place.entity)
