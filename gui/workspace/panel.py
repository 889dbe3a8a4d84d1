"""A base for panels that do their work only while they can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from .history import View
from .state import Workspace


class Panel(QWidget):
    def __init__(self, workspace: Workspace, *, follows_semantics: bool = False) -> None:
        super().__init__()
        self.workspace = workspace
        self._source = workspace.inference if follows_semantics else workspace
        self._is_outdated = True
        self._source.view_changed.connect(self.invalidate)

    def invalidate(self) -> None:
        self._is_outdated = not self.isVisible()
        if self._is_outdated:
            return
        if self._source.view:
            self.present(self._source.view)
        else:
            self.present_nothing(self._source.why_empty)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._is_outdated:
            self.invalidate()

    def present(self, view: View) -> None:
        raise NotImplementedError

    def present_nothing(self, reason: str) -> None:
        raise NotImplementedError
