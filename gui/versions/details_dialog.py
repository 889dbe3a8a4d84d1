"""Shows and edits the name, dates and free RDF metadata of a project, model or version."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLabel, QLineEdit, QPlainTextEdit, QWidget
from shiboken6 import isValid

from ontotrail.core import OntotrailError
from ontotrail.core.history.dates import moment_of, moment_text
from ontotrail.core.store.records import Item, Version, kind_of
from ontotrail.core.verbs.models import amend, metadata_text

from ..widgets.dialogs import buttons, sentence
from ..widgets.labels import fixed_font, label
from ..widgets.layouts import column, row
from ..workspace.state import Workspace

_EXAMPLE = 'Turtle, in which <> is this item:\n<> <http://purl.org/dc/terms/rights> "Internal use" .'
_LONGEST_MESSAGE = 1000


def edit_details(parent: QWidget, workspace: Workspace, item: Item) -> None:
    """Opens the dialog, once the item's metadata has been read."""

    def show(turtle: str) -> None:
        if isValid(parent):
            DetailsDialog(parent, workspace, item, turtle).open()

    source = workspace.source
    workspace.runner.read("details", "Reading details", lambda _: metadata_text(source, item), show)


def _selectable(text: str) -> QLabel:
    widget = label(text, wrap=True)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return widget


class DetailsDialog(QDialog):
    """Saves all its fields as one step to undo, and stays open if that is refused."""

    def __init__(self, parent: QWidget, workspace: Workspace, item: Item, turtle: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Details of this {kind_of(item)}")
        self.setMinimumWidth(600)
        self._workspace = workspace
        self._item = item
        self.name = QLineEdit()
        self.valid_from = QLineEdit()
        self.provenance = QLineEdit(placeholderText="An IRI that says where it comes from")
        self.metadata = QPlainTextEdit(turtle, placeholderText=_EXAMPLE, tabChangesFocus=True)
        self.metadata.setFont(fixed_font())
        form = QFormLayout()
        if isinstance(item, Version):
            self._add_version_rows(form, item)
        else:
            self.name.setText(item.name)
            form.addRow("&Name", self.name)
        form.addRow("IRI", _selectable(item.iri))
        form.addRow("&Metadata", self.metadata)
        self.problem = label(look="error", wrap=True)
        self._date_shown = self.valid_from.text()
        box, _accept = buttons(self, "Save")
        self.setLayout(column(form, row((self.problem, 1), box), margin=14, spacing=10))

    def _add_version_rows(self, form: QFormLayout, version: Version) -> None:
        self.name.setText(version.label or "")
        self.valid_from.setText(moment_text(version.valid_from))
        self.provenance.setText(version.provenance or "")
        form.addRow("&Label", self.name)
        form.addRow("&Holds from", self.valid_from)
        form.addRow("&Provenance", self.provenance)
        form.addRow("Message", _selectable(version.message[:_LONGEST_MESSAGE]))
        form.addRow("Author", _selectable(version.author))
        saved = f"{moment_text(version.recorded)} on {version.branch}, from {version.file_name}"
        form.addRow("Saved", _selectable(saved))

    def accept(self) -> None:
        source, item = self._workspace.source, self._item
        name = self.name.text()
        turtle = self.metadata.toPlainText()
        provenance = None
        if isinstance(item, Version):
            provenance = self.provenance.text().strip()
        # The date is shown to the minute, so an untouched one must not be written back.
        valid_from = None
        if self.valid_from.text() != self._date_shown:
            try:
                valid_from = moment_of(self.valid_from.text())
            except OntotrailError as error:
                self._refuse(error)
                return

        def work(_task: object) -> None:
            amend(source, item, name=name, metadata=turtle, valid_from=valid_from, provenance=provenance)

        self._workspace.change("Saving details", work, self._close, self._refuse)

    def _close(self, _result: object) -> None:
        if isValid(self):
            super().accept()

    def _refuse(self, error: BaseException) -> None:
        if isValid(self):
            self.problem.setText(sentence(error))
