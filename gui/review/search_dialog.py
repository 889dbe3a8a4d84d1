"""Searches all of history for a term, and leads to the last version that had it."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from ontotrail.core.model.terms import iri_value
from ontotrail.core.verbs.trace import Sighting, search_history

from ..widgets.labels import label
from ..widgets.layouts import WithMessage, column, start_size
from ..widgets.models import Index, TextTable
from ..widgets.tables import plain_table
from ..workspace.state import Workspace


class SearchDialog(QDialog):
    """Searches as the user types. Choosing a row selects that entity in the last version that had it."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle("Search all of history")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self._found: list[Sighting] = []
        self.text = QLineEdit(placeholderText="A label or identifier that something has, or once had")
        self.text.setAccessibleName("Search all of history")
        self.model = TextTable(self, "Name", "Versions", "IRI")
        self.table = plain_table("Entities", self.model, 220, 260)
        self.table.selectionModel().currentRowChanged.connect(self._go_to)
        self._list = WithMessage(self.table)
        self.note = label(look="muted")
        self.setLayout(column(self.text, (self._list, 1), self.note, margin=12, spacing=8))
        start_size(self, 820, 380)
        self.text.textChanged.connect(self._search)
        workspace.more_read.connect(self._search_further)
        self._show([])

    def _search(self, text: str) -> None:
        workspace = self._workspace
        # Its graph holds only the commits that have been read.
        if tracer := workspace.history.tracer:
            work = partial(search_history, workspace.source, tracer.graph, text, language=workspace.naming.language)
            workspace.runner.read("search", "Searching", work, partial(self._show, note=workspace.unread_note))

    def _search_further(self) -> None:
        # Choosing a row may read a commit, and the list must not change under the user's hand for that.
        if not (self.table.selectionModel().hasSelection() and self._workspace.history.unread):
            self._search(self.text.text())

    def _show(self, found: list[Sighting], note: str = "") -> None:
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self._found = found
        self.model.load([(sighting.label, sighting.lifespan, iri_value(sighting.entity)) for sighting in found])
        if found:
            self._list.explain("")
        elif self.text.text().strip():
            self._list.explain("Nothing so far." if note else "No version has anything by that name.")
        else:
            self._list.explain("What is gone is listed first.")

    def _go_to(self, index: Index) -> None:
        if index.isValid():
            sighting = self._found[index.row()]
            self._workspace.select(sighting.last.id)
            self._workspace.select_entity(sighting.entity)

    def done(self, result: int) -> None:
        self._workspace.runner.drop("search")
        super().done(result)
