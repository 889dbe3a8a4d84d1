"""The two things to do with unsaved work, beside its row in the list of versions."""

from PySide6.QtWidgets import QFrame, QPushButton

from ..actions import Actions
from ..widgets.layouts import row
from ..workspace.state import Workspace


class UnsavedBar(QFrame):
    """Is hidden while there is no unsaved work, and during a merge, whose banner has its own buttons."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self.setProperty("look", "bar")
        self._workspace = workspace
        save = QPushButton("Save…", autoDefault=False)
        save.setToolTip("Save the unsaved changes as a version")
        save.clicked.connect(lambda: actions.run_or_explain("save"))
        discard = QPushButton("Discard…", autoDefault=False)
        discard.setToolTip("Drop the unsaved changes. Undo brings them back")
        discard.clicked.connect(lambda: actions.run_or_explain("discard"))
        self.setStyleSheet("QPushButton { padding: 2px 8px; }")
        self.setLayout(row((save, 1), (discard, 1), margin=4))
        self.hide()
        workspace.history_changed.connect(self._update)
        workspace.history_read.connect(self._update)

    def _update(self) -> None:
        self.setVisible(self._workspace.unsaved is not None and self._workspace.history.pending is None)
