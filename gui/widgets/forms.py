"""A dialog of labelled fields, which stays open while what it was asked to do is refused."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget
from shiboken6 import isValid

from ontotrail.core import OntotrailError

from .dialogs import buttons, sentence
from .labels import label
from .layouts import column, row


def line(hint: str = "", text: str = "") -> QLineEdit:
    return QLineEdit(text, placeholderText=hint)


def choice(options: Mapping[str, object], current: object = None) -> QComboBox:
    box = QComboBox(maxVisibleItems=20)
    for text, value in options.items():
        box.addItem(text, value)
    box.setCurrentIndex(next((n for n, value in enumerate(options.values()) if value == current), 0))
    return box


class FormDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        verb: str,
        fields: Mapping[str, QWidget],
        do: Callable[[FormDialog], object],
        note: str = "",
    ) -> None:
        """`do` calls `finish` or `refuse`, at once or later. An OntotrailError from it is a refusal."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(520)
        self.fields, self._do = {name.replace("&", ""): field for name, field in fields.items()}, do
        form = QFormLayout()
        for name, field in fields.items():
            form.addRow(name, field)
            field.setAccessibleName(name.replace("&", ""))
        self.problem = label(look="error", wrap=True)
        self._box, self._button = buttons(self, verb)
        notes = [label(note, "muted", wrap=True)] if note else []
        self.setLayout(column(*notes, form, self.problem, row(None, self._box), margin=14, spacing=10))
        self.problem.hide()
        self.open()
        next(iter(fields.values()), self._button).setFocus()

    def add_button(self, text: str, do: Callable[[], object]) -> None:
        self._box.addButton(text, QDialogButtonBox.ButtonRole.DestructiveRole).clicked.connect(lambda: do())

    def accept(self) -> None:
        self._button.setEnabled(False)
        try:
            self._do(self)
        except OntotrailError as error:
            self.refuse(error)

    def finish(self, _result: object = None) -> None:
        if isValid(self):
            super().accept()

    def refuse(self, error: BaseException) -> None:
        if isValid(self):
            self._button.setEnabled(True)
            self.problem.setText(sentence(error))
            self.problem.show()
