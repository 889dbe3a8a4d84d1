"""Searches all of history for a term, and leads to the last version that had it."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from ontotrail.core.model.terms import iri_value
from ontotrail.core.review.archive import Sighting, search_history

from ..widgets.layouts import WithMessage, column, start_size
from ..widgets.models import Index, TextTable
from ..widgets.tables import plain_table
from ..workspace.state import Workspace


class SearchDialog(QDialog):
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
        self.table.selectionModel().currentRowChanged.connect(self._go)
        self._list = WithMessage(self.table)
        self.setLayout(column(self.text, (self._list, 1), margin=12, spacing=8))
        start_size(self, 820, 380)
        self.text.textChanged.connect(self._search)
        self._show([])

    def _search(self, text: str) -> None:
        store, graph = self._workspace.store, self._workspace.history.graph
        if graph:
            self._workspace.runner.read(
                "search", "Searching", lambda task: search_history(store, graph, text, progress=task), self._show
            )

    def _show(self, found: list[Sighting]) -> None:
        self._found = found
        self.model.load([(each.label, each.lifespan, iri_value(each.entity)) for each in found])
        reason = (
            "No version has anything by that name." if self.text.text().strip() else "What is gone is listed first."
        )
        self._list.explain("" if found else reason)

    def _go(self, index: Index) -> None:
        if index.isValid():
            sighting = self._found[index.row()]
            self._workspace.select(sighting.last.id)
            self._workspace.select_entity(sighting.entity)

    def done(self, result: int) -> None:
        self._workspace.runner.drop("search")
        super().done(result)
