"""The Changes table's model. A row's text is rendered when it first comes on screen."""

from __future__ import annotations

from PySide6.QtCore import QObject, Qt

from ontotrail.core.memory import free_slowly
from ontotrail.core.model.styled import plain_text

from ..widgets.labels import tooltip
from ..widgets.models import DISPLAY, NO_PARENT, TOOLTIP, FlatModel, Index
from ..workspace.history import View
from .cells import Cells, cells_of, explanation
from .rows import Batch, Row, Wanted

SLOT, OLD, NEW = range(3)
_MOST_CACHED, _MOST_EXPLAINED = 2000, 6


class ChangesModel(FlatModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, "", "", "")
        self.view: View | None = None
        self.wanted = Wanted()
        self.rows: list[Row] = []
        self.headings: dict[str, int] = {}
        self._cells: dict[int, Cells] = {}

    def size(self) -> int:
        return len(self.rows)

    def take(self, batch: Batch) -> None:
        if batch.is_first:
            free_slowly(self.rows)
            self.beginResetModel()
            self.view, self.wanted, self.rows, self.headings, self._cells = batch.view, batch.wanted, [], {}, {}
            self.titles = ("", *batch.view.titles)
            self._append(batch.rows)
            self.endResetModel()
        elif batch.rows:
            self.beginInsertRows(NO_PARENT, len(self.rows), len(self.rows) + len(batch.rows) - 1)
            self._append(batch.rows)
            self.endInsertRows()

    def _append(self, rows: list[Row]) -> None:
        self.headings.update((row.entity, n) for n, row in enumerate(rows, len(self.rows)) if row.is_heading)
        self.rows += rows

    def cells(self, position: int) -> Cells:
        if position not in self._cells:
            if len(self._cells) > _MOST_CACHED:
                self._cells.clear()
            assert self.view
            self._cells[position] = cells_of(self.view, self.wanted, self.rows[position])
        return self._cells[position]

    def data(self, index: Index, role: int = DISPLAY) -> str | None:
        if role in (DISPLAY, Qt.ItemDataRole.AccessibleTextRole):
            return plain_text(self.cells(index.row())[index.column()])
        if role == TOOLTIP:
            return tooltip("\n\n".join(map(explanation, self.rows[index.row()].changes[:_MOST_EXPLAINED])))
        return None
