"""The toolbar's one text box, which means something else in each tab."""

from PySide6.QtWidgets import QLineEdit

from .shown import Narrows
from .state import Workspace


class FilterBox(QLineEdit):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(clearButtonEnabled=True)
        self.setAccessibleName("Filter")
        self.setMinimumWidth(120)
        self.setMaximumWidth(260)
        self._workspace = workspace
        self._narrows = Narrows.CHANGES
        self.textChanged.connect(self._pass_on)
        workspace.filter_changed.connect(self._show_text)

    def serve(self, narrows: Narrows, hint: str) -> None:
        self._narrows = narrows
        self.setPlaceholderText(hint)
        self._show_text()

    def _pass_on(self, text: str) -> None:
        if self._narrows is Narrows.CHANGES:
            self._workspace.set_filter(text)
        else:
            self._workspace.set_search(self._narrows, text)

    def _show_text(self) -> None:
        text = self._workspace.filter
        if self._narrows is not Narrows.CHANGES:
            text = self._workspace.searches.get(self._narrows, "")
        if self.text().strip() != text:
            self.setText(text)
