"""Back and forward through earlier selections."""

from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer

from ontotrail.core.model.types import Iri

from .shown import Selection
from .state import Workspace

_SETTLE_MILLISECONDS = 400
_MOST_PLACES = 200


class _Place(NamedTuple):
    selection: Selection
    entity: Iri | None


class Navigation(QObject):
    """Remembers where the user has stayed, as a web browser does."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._places: list[_Place] = []
        self._position = -1
        # Places that the slider only passes through are not worth going back to.
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._timer.timeout.connect(self.record)
        workspace.selection_changed.connect(self._timer.start)
        workspace.entity_changed.connect(self._timer.start)

    def record(self) -> None:
        """Notes the present place, and forgets those that Forward led to."""
        place = _Place(self._workspace.selection, self._workspace.entity)
        if place.selection.new is None:
            return
        if self._places and self._places[self._position] == place:
            return
        del self._places[self._position + 1 :]
        self._places.append(place)
        del self._places[:-_MOST_PLACES]
        self._position = len(self._places) - 1

    def go(self, steps: int) -> None:
        """Goes back by -1, or forward by 1. A place whose version is gone is forgotten instead."""
        self.record()
        position = self._position + steps
        if not 0 <= position < len(self._places):
            return
        self._position = position
        place = self._places[position]
        new, pinned = place.selection
        if self._workspace.stop(new) and (pinned is None or self._workspace.stop(pinned)):
            self._workspace.select(new, pinned)
            self._workspace.select_entity(place.entity)
        else:
            del self._places[position]
            if steps > 0:
                self._position -= 1
