"""The banner that stays up during a merge."""

from PySide6.QtWidgets import QCheckBox, QFrame, QPushButton

from ..widgets.labels import ElidedLabel
from ..widgets.layouts import row
from .view import MergeView


class MergeBanner(QFrame):
    def __init__(self, view: MergeView, *buttons: QPushButton) -> None:
        """The last button finishes the merge."""
        super().__init__()
        self.setProperty("look", "banner")
        self._view, self._finish, self.text = view, buttons[-1], ElidedLabel()
        self._finish.setDefault(True)
        self.check = QCheckBox("Check with the reasoner")
        self.check.setToolTip("Also look for contradictions that neither side has by itself")
        self.setLayout(row((self.text, 1), self.check, *buttons, margin=6))

    def describe(self, title: str) -> None:
        self.text.setText(f"  {title}. {self._view.state}")
        self._finish.setEnabled(self._view.overview is not None and not self._view.open_count)

    def wait(self) -> None:
        """Until the next description, what is shown may not be the whole truth."""
        self._finish.setEnabled(False)
