"""A base for panels that do their work only while they can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ontotrail.core.verbs.browse import View

from .state import Workspace


class Panel(QWidget):
    """Presents the workspace's view, or the reasoner's if it `follows_semantics`, once it is visible."""

    def __init__(self, workspace: Workspace, *, follows_semantics: bool = False) -> None:
        super().__init__()
        self.workspace = workspace
        self._view_holder = workspace.inference if follows_semantics else workspace
        self._is_outdated = True
        self._view_holder.view_changed.connect(self.invalidate)

    def invalidate(self) -> None:
        """Presents the view again: now if the panel is visible, and otherwise when it next is."""
        self._is_outdated = not self.isVisible()
        if self._is_outdated:
            return
        if self._view_holder.view:
            self.present(self._view_holder.view)
        else:
            self.present_nothing(self._view_holder.why_empty)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._is_outdated:
            self.invalidate()

    def present(self, view: View) -> None:
        raise NotImplementedError

    def present_nothing(self, reason: str) -> None:
        raise NotImplementedError
