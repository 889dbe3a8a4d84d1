"""A dialog of labelled fields, which stays open while what it was asked to do is refused."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPushButton, QWidget
from shiboken6 import isValid

from ontotrail.core import OntotrailError

from .dialogs import buttons, sentence, steps_after
from .labels import label
from .layouts import column, row


def line(hint: str = "", text: str = "") -> QLineEdit:
    return QLineEdit(text, placeholderText=hint)


def choice(options: Mapping[str, object], current: object = None) -> QComboBox:
    """Returns a list to choose from, given each text with its value."""
    box = QComboBox(maxVisibleItems=20)
    for text, value in options.items():
        box.addItem(text, value)
    values = list(options.values())
    if current in values:
        box.setCurrentIndex(values.index(current))
    return box


def chooser(name: str) -> QComboBox:
    """Returns an empty list for a bar, whose width does not follow what is put in it."""
    box = QComboBox(minimumContentsLength=19, maxVisibleItems=20)
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setStyleSheet("QComboBox { combobox-popup: 0; padding: 3px 6px; }")
    return box


class StepButtons(QWidget):
    """The next steps after a refusal that a dialog shows in place. It is hidden while there are none."""

    def __init__(self) -> None:
        super().__init__()
        self._row = row()
        self.setLayout(self._row)
        self.hide()

    def offer(self, error: BaseException) -> None:
        for old in self.findChildren(QPushButton):
            old.hide()
            old.deleteLater()
        steps = steps_after(self, error)
        for step in steps:
            button = QPushButton(step.text, autoDefault=False)
            button.clicked.connect(lambda _checked=False, do=step.do: do())
            self._row.addWidget(button)
        self.setVisible(bool(steps))


class FormDialog(QDialog):
    """Opens as soon as it is made.

    Its button calls `do`, which calls `finish` or `refuse`, at once or later. An OntotrailError from it is a refusal.
    """

    def __init__(
        self,
        parent: QWidget,
        title: str,
        verb: str,
        fields: Mapping[str, QWidget],
        do: Callable[[FormDialog], object],
        note: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(520)
        self._do = do
        self.fields: dict[str, QWidget] = {}
        form = QFormLayout()
        for caption, field in fields.items():
            name = caption.replace("&", "")
            field.setAccessibleName(name)
            form.addRow(caption, field)
            self.fields[name] = field
        self.problem = label(look="error", wrap=True)
        self._steps = StepButtons()
        self._box, self._button = buttons(self, verb)
        layout = column(form, self.problem, row(self._steps, None, self._box), margin=14, spacing=10)
        if note:
            layout.insertWidget(0, label(note, "muted", wrap=True))
        self.setLayout(layout)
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
        """Closes the dialog, unless the user has done so meanwhile."""
        if isValid(self):
            super().accept()

    def refuse(self, error: BaseException) -> None:
        """Shows why it could not be done, and lets the user try again."""
        if isValid(self):
            self._button.setEnabled(True)
            self.problem.setText(sentence(error))
            self.problem.show()
            self._steps.offer(error)
            # Qt would squeeze the fields to make room for a text of several lines.
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
