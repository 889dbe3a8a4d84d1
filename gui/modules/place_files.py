"""The files that a click on the Overview's map narrows the panels to."""

from PySide6.QtCore import QObject, Signal

from ontotrail.core.overview.values import EVERYWHERE, Place
from ontotrail.core.verbs.overview import files_of_place, name_of_place

from ..workspace.state import Workspace


class PlaceFiles(QObject):
    """Follows the place that the filter names. It finds the files on the runner's `channel`."""

    changed = Signal()

    def __init__(self, parent: QObject, workspace: Workspace, channel: str) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._channel = channel
        # The files that hold the place's changes. None while nothing is narrowed, as in an ontology of one file.
        self.paths: frozenset[str] | None = None
        workspace.view_changed.connect(self._follow)
        workspace.filter_changed.connect(self._follow)

    @property
    def place(self) -> Place:
        return Place(self._workspace.criteria.subtree, self._workspace.criteria.family)

    @property
    def name(self) -> str:
        """The place's name, or nothing if the filter names none."""
        view = self._workspace.view
        return name_of_place(view.review, self.place) if view and self.place != EVERYWHERE else ""

    def _follow(self) -> None:
        view, place, runner = self._workspace.view, self.place, self._workspace.runner
        if view and view.review.files and place != EVERYWHERE:
            review = view.review
            runner.read(self._channel, "Finding files", lambda task: files_of_place(review, place, task), self._take)
            return
        if runner.is_reading(self._channel):
            runner.drop(self._channel)
        self._take(None)

    def _take(self, paths: frozenset[str] | None) -> None:
        if paths != self.paths:
            self.paths = paths
            self.changed.emit()
