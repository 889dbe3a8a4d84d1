"""The banner that stays up during a merge."""

from PySide6.QtWidgets import QCheckBox, QFrame, QPushButton, QWidget

from ..greyed import grey_widget, unless
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import column, row
from .session import Session


class MergeBanner(QFrame):
    """Names the merge, counts its open conflicts and holds its buttons, of which the last finishes it."""

    def __init__(self, session: Session, *buttons: QPushButton) -> None:
        super().__init__()
        self.setProperty("look", "banner")
        self._session = session
        self._title = ""
        self._finish = buttons[-1]
        self._finish.setDefault(True)
        self.text = ElidedLabel()
        self.check = QCheckBox("Check with the reasoner")
        self.check.setToolTip("Also look for contradictions that neither side has by itself")
        self.explanation = ElidedLabel()
        self.explanation.hide()
        texts = QWidget()
        texts.setLayout(column(self.text, self.explanation, spacing=2))
        self.setLayout(row((texts, 1), self.check, *buttons, margin=6))
        session.state_changed.connect(self._describe)

    def set_title(self, title: str, explanation: str = "") -> None:
        self.explanation.setText(f"  {explanation}")
        self.explanation.setVisible(bool(explanation))
        self._title = title
        self._describe()

    def _describe(self) -> None:
        self.text.setText(f"  {self._title}. {self._session.state}")
        reason = "Settle the open conflicts first." if self._session.open_count else "The merge is not worked out yet."
        grey_widget(self._finish, unless(self._session.can_finish, reason))
        self.check.setEnabled(not self._session.is_busy)
