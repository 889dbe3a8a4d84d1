"""The timeline with its buttons and keys."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QToolButton

from ontotrail.core.temporal.lifeline import Axis

from .. import settings
from ..actions import Actions
from ..theme import theme
from ..widgets.layouts import column, row
from ..workspace.state import Workspace
from .plot import TimelinePlot
from .scale import Scale

_FAR = 10**9
_STEPS: dict[int, int] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_PageUp: -10,
    Qt.Key.Key_PageDown: 10,
    Qt.Key.Key_Home: -_FAR,
    Qt.Key.Key_End: _FAR,
}
_ZOOMS: dict[int, float] = {Qt.Key.Key_Plus: 1.6, Qt.Key.Key_Equal: 1.6, Qt.Key.Key_Minus: 1 / 1.6, Qt.Key.Key_0: 0}


class TimelinePanel(QFrame):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self.setAccessibleName("Timeline")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setProperty("look", "bar")
        self._workspace, self._actions = workspace, actions
        self._positions: dict[str | None, int] = {}
        self.plot = TimelinePlot()
        self.plot.dragged.connect(self._drag)
        self.player = QTimer(self)
        self.player.timeout.connect(self._play_on)
        steps = {"first": -_FAR, "previous": -1, "next": 1, "last": _FAR}
        actions.handle(**{name: partial(self.step, count) for name, count in steps.items()})
        actions.handle(
            play=self._toggle_play, range=self._toggle_range, by_date=self._toggle_spacing, by_saving=self._toggle_axis
        )
        actions["by_saving"].setChecked(False)
        actions["by_date"].setChecked(settings.recall("by_date", True))
        self._zoom_buttons = {"zoom-out": QToolButton(), "zoom-in": QToolButton()}
        for (icon, button), factor in zip(self._zoom_buttons.items(), (1 / 1.6, 1.6), strict=True):
            button.setToolTip(f"{icon.replace('-', ' ').capitalize()} on the timeline")
            button.setAccessibleName(button.toolTip())
            button.clicked.connect(partial(self._zoom, factor))
        moves = row(*map(actions.button, ("first", "previous", "play", "next", "last")), spacing=0)
        modes = row(
            None,
            actions.button("range"),
            actions.button("by_date"),
            actions.button("by_saving"),
            *self._zoom_buttons.values(),
            None,
            spacing=2,
        )
        self.setLayout(row(column(None, moves, modes, None, margin=8, spacing=4), (self.plot, 1), spacing=0))
        workspace.history_changed.connect(self._load)
        workspace.selection_changed.connect(self._follow)
        workspace.notes_changed.connect(self._show_verdicts)
        theme.changed.connect(self._tint)
        self._tint()

    def _tint(self) -> None:
        for icon, button in self._zoom_buttons.items():
            button.setIcon(theme.icon(icon))
        self._actions["play"].setIcon(theme.icon("pause" if self.player.isActive() else "play"))

    def _zoom(self, factor: float, _checked: bool = False) -> None:
        self.plot.zoom(factor)

    def _load(self) -> None:
        axis, graph = self._workspace.axis, self._workspace.history.graph
        stops = sorted(self._workspace.stops.values(), key=lambda stop: stop.time(axis))
        self._positions = {stop.id: position for position, stop in enumerate(stops)}
        named = {version.id for version in graph.line(graph.head) if version.label} if graph else set()
        # A named version spans the saves after it, up to the next.
        bands: list[str] = []
        for stop in stops:
            bands.append(stop.name if stop.id in named else "".join(bands[-1:]))
        self.plot.show_stops(
            stops, bands, Scale([stop.time(axis) for stop in stops], by_date=self._actions["by_date"].isChecked())
        )
        self._show_verdicts()

    def _show_verdicts(self) -> None:
        self.plot.show_verdicts(list(map(self._workspace.verdict_of, self.plot.stops)))

    def _follow(self) -> None:
        old, (new, pinned) = self._workspace.old, self._workspace.selection
        self.plot.show_handles(
            self._positions.get(old.id if old else None), self._positions.get(new), is_pinned=bool(pinned)
        )
        self._actions["range"].setChecked(bool(pinned))

    def _toggle_spacing(self) -> None:
        settings.remember("by_date", self._actions["by_date"].isChecked())
        self._load()
        self._follow()

    def _toggle_axis(self) -> None:
        is_saving = self._actions["by_saving"].isChecked()
        self._workspace.axis = Axis.TRANSACTION if is_saving else Axis.VALID
        self._workspace.said.emit(
            f"The timeline shows {'when each version was saved' if is_saving else 'from when each holds'}."
        )
        self._load()
        self._follow()

    def _toggle_range(self) -> None:
        old, (new, pinned) = self._workspace.old, self._workspace.selection
        self._workspace.select(new, None if pinned else old.id if old else new)
        self._follow()

    def _drag(self, position: int, is_old: bool) -> None:
        self.pause()
        self._move(position, is_old=is_old)

    def _move(self, position: int, *, is_old: bool) -> None:
        stop = self.plot.stops[min(max(position, 0), len(self.plot.stops) - 1)]
        new, pinned = self._workspace.selection
        self._workspace.select(*((new, stop.id) if is_old else (stop.id, pinned)))

    def step(self, count: int, *, is_old: bool = False) -> None:
        if self.plot.new is not None:
            start = self.plot.old if is_old and self.plot.old is not None else self.plot.new
            self._move(start + count, is_old=is_old)

    def _is_at_end(self) -> bool:
        return self.plot.new in (None, len(self.plot.stops) - 1)

    def _toggle_play(self) -> None:
        if self.player.isActive():
            self.pause()
            return
        if self._is_at_end():
            self.step(-_FAR)
        # A long history plays faster, so that it ends within a few minutes.
        self.player.start(max(150, min(900, 60_000 // max(len(self.plot.stops), 1))))
        self._show_playing()

    def pause(self) -> None:
        if self.player.isActive():
            self.player.stop()
            self._show_playing()

    def _show_playing(self) -> None:
        self._actions["play"].setChecked(self.player.isActive())
        self._tint()

    def _play_on(self) -> None:
        view = self._workspace.view
        # Waiting for the panels means that no version is passed over unseen.
        if view is None or view.new.id == self._workspace.selection.new:
            self.step(1)
        if self._is_at_end():
            self.pause()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            self.pause()
            self.step(_STEPS[event.key()], is_old=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif event.key() in _ZOOMS:
            self.plot.zoom(_ZOOMS[event.key()])
        elif event.key() == Qt.Key.Key_Space:
            self._toggle_play()
        else:
            super().keyPressEvent(event)
