"""Back and forward through earlier selections."""

from PySide6.QtCore import QObject, QTimer

from .state import Selection, Workspace

_SETTLE_MILLISECONDS = 400
_MOST = 200


class Navigation(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._places: list[tuple[Selection, str | None]] = []
        self._position = -1
        # Places that the slider only passes through are not worth going back to.
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._timer.timeout.connect(self.record)
        workspace.selection_changed.connect(self._timer.start)
        workspace.entity_changed.connect(self._timer.start)

    def record(self) -> None:
        place = self._workspace.selection, self._workspace.entity
        if place[0].new and (not self._places or self._places[self._position] != place):
            self._places = [*self._places[: self._position + 1], place][-_MOST:]
            self._position = len(self._places) - 1

    def go(self, steps: int) -> None:
        self.record()
        position = self._position + steps
        if 0 <= position < len(self._places):
            self._position = position
            (new, pinned), entity = self._places[position]
            if self._workspace.stop(new) and (pinned is None or self._workspace.stop(pinned)):
                self._workspace.select(new, pinned)
                self._workspace.select_entity(entity)
            else:
                del self._places[position]
                self._position -= steps > 0
