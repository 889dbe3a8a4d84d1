"""Shows and edits the name, dates and free RDF metadata of a project, model or version."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QPlainTextEdit, QWidget
from shiboken6 import isValid

from ontotrail.core.history import amend as managing
from ontotrail.core.history.dates import moment_of, moment_text
from ontotrail.core.history.metadata import metadata_text, table_of
from ontotrail.core.store.records import Item, Version

from ..widgets.dialogs import buttons, sentence
from ..widgets.labels import fixed_font, label
from ..widgets.layouts import column, row
from ..workspace.state import Workspace

_EXAMPLE = 'Turtle, in which <> is this item:\n<> <http://purl.org/dc/terms/rights> "Internal use" .'


def edit_details(parent: QWidget, workspace: Workspace, item: Item) -> None:
    def show(turtle: str) -> None:
        if isValid(parent):
            DetailsDialog(parent, workspace, item, turtle).open()

    store = workspace.store
    workspace.runner.read("details", "Reading details", lambda _: metadata_text(store, item), show)


class DetailsDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, item: Item, turtle: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Details of this {table_of(item)}")
        self.setMinimumWidth(600)
        self._workspace, self._item = workspace, item
        self.name = QLineEdit((item.label or "") if isinstance(item, Version) else item.name)
        self.valid_from = QLineEdit(moment_text(item.valid_from) if isinstance(item, Version) else "")
        self.provenance = QLineEdit(placeholderText="An IRI that says where it comes from")
        self.metadata = QPlainTextEdit(turtle, placeholderText=_EXAMPLE, tabChangesFocus=True)
        self.metadata.setFont(fixed_font())
        form = QFormLayout()
        form.addRow("&Label" if isinstance(item, Version) else "&Name", self.name)
        fixed = {"IRI": item.iri}
        if isinstance(item, Version):
            self.provenance.setText(item.provenance or "")
            form.addRow("&Holds from", self.valid_from)
            form.addRow("&Provenance", self.provenance)
            saved = f"{moment_text(item.recorded)} on {item.branch}, from {item.file_name}"
            fixed = {"Message": item.message[:1000], "Author": item.author, "Saved": saved} | fixed
        for title, text in fixed.items():
            value = label(text, wrap=True)
            value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            form.addRow(title, value)
        form.addRow("&Metadata", self.metadata)
        self.problem = label(look="error", wrap=True)
        self._date_shown = self.valid_from.text()
        self.setLayout(column(form, row((self.problem, 1), buttons(self, "Save")[0]), margin=14, spacing=10))

    def accept(self) -> None:
        store, item, name, turtle = self._workspace.store, self._item, self.name.text(), self.metadata.toPlainText()
        # The date is shown to the minute, so an untouched one must not be written back.
        date = self.valid_from.text() if self.valid_from.text() != self._date_shown else None
        provenance = self.provenance.text().strip() if isinstance(item, Version) else None

        def work(_task: object) -> None:
            valid_from = None if date is None else moment_of(date)
            managing.amend(store, item, name=name, metadata=turtle, valid_from=valid_from, provenance=provenance)

        self._workspace.change("Saving details", work, self._close, self._refuse)

    def _close(self, _result: object) -> None:
        if isValid(self):
            super().accept()

    def _refuse(self, error: BaseException) -> None:
        if isValid(self):
            self.problem.setText(sentence(error))
