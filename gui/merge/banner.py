"""The banner that stays up during a merge."""

from PySide6.QtWidgets import QCheckBox, QFrame, QPushButton

from ..widgets.labels import ElidedLabel
from ..widgets.layouts import row
from .view import MergeView


class MergeBanner(QFrame):
    """Names the merge, counts its open conflicts and holds its buttons, of which the last finishes it."""

    def __init__(self, view: MergeView, *buttons: QPushButton) -> None:
        super().__init__()
        self.setProperty("look", "banner")
        self._view = view
        self._finish = buttons[-1]
        self._finish.setDefault(True)
        self.text = ElidedLabel()
        self.check = QCheckBox("Check with the reasoner")
        self.check.setToolTip("Also look for contradictions that neither side has by itself")
        self.setLayout(row((self.text, 1), self.check, *buttons, margin=6))

    def describe(self, title: str) -> None:
        self.text.setText(f"  {title}. {self._view.state}")
        self._finish.setEnabled(self._view.overview is not None and not self._view.open_count)

    def wait(self) -> None:
        """Disables finishing until the next description, since what is shown may be out of date."""
        self._finish.setEnabled(False)
