"""Dialogs that ask for one thing, and call back with it."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QWidget

from .dialogs import buttons
from .labels import label
from .layouts import column

Answered = Callable[[str], object]


def _ask(parent: QWidget, verb: str, prompt: str, field: QWidget, then: Callable[[], object]) -> QDialog:
    dialog = QDialog(parent)
    dialog.setWindowTitle(verb)
    field.setAccessibleName(prompt)
    box, _accept = buttons(dialog, verb)
    dialog.setLayout(column(label(prompt, wrap=True), (field, 1), box, margin=14, spacing=10))
    dialog.setMinimumWidth(520)
    dialog.accepted.connect(then)
    dialog.open()
    field.setFocus()
    return dialog


def ask_line(parent: QWidget, verb: str, prompt: str, text: str, then: Answered) -> None:
    field = QLineEdit(text)
    field.selectAll()
    _ask(parent, verb, prompt, field, lambda: then(field.text().strip()))


def ask_among(parent: QWidget, verb: str, prompt: str, options: list[str], then: Answered) -> None:
    field = QListWidget()
    for option in options:
        # A file name can hold bytes that are no text.
        field.addItem(option.encode(errors="replace").decode())
    field.setCurrentRow(0)
    dialog = _ask(parent, verb, prompt, field, lambda: then(options[field.currentRow()]))
    field.itemDoubleClicked.connect(dialog.accept)
