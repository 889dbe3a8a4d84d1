"""The Changes table's model. A row's text is rendered when it first comes on screen."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from PySide6.QtCore import QObject, Qt

from ontotrail.core.memory import free_slowly
from ontotrail.core.model.styled import plain_text
from ontotrail.core.model.types import Iri
from ontotrail.core.review.bulk.edits import Exceptions
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.review import Comment

from ..widgets.labels import tooltip
from ..widgets.models import DISPLAY, NO_PARENT, TOOLTIP, FlatModel, Index
from .cells import Cells, cells_of, explanation
from .rows import Batch, Listing, Outline, Row, TableOptions

SLOT, OLD, NEW = range(3)
_MOST_CACHED = 2000


class ChangesModel(FlatModel):
    """The rows of one comparison that are not folded away."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, "", "", "")
        self.view: View | None = None
        self.options = TableOptions()
        self.outline = Outline()
        self.rows: list[Row] = []
        self.comments: Mapping[Iri, Sequence[Comment]] = {}
        self._cells: dict[Row, Cells] = {}

    def size(self) -> int:
        return len(self.rows)

    def take(self, batch: Batch, listing: Listing) -> None:
        free_slowly(self.outline.rows, self.outline.headings, self.rows)
        self.beginResetModel()
        self.view = batch.view
        self.options = batch.options
        self.titles = ("", *batch.view.titles)
        self.outline = listing.outline
        self.rows = listing.visible
        self._cells = {}
        self.endResetModel()

    def set_open(self, row: Row, is_open: bool) -> None:
        """Folds or unfolds a row that is not folded away itself."""
        if row.is_open == is_open or not row.size:
            return
        first = self.rows.index(row) + 1
        inside = self.outline.visible(row)
        row.is_open = is_open
        if is_open:
            self._insert(first, inside)
        else:
            self.beginRemoveRows(NO_PARENT, first, first + len(inside) - 1)
            del self.rows[first : first + len(inside)]
            self.endRemoveRows()

    def _insert(self, first: int, rows: Sequence[Row]) -> None:
        if rows:
            self.beginInsertRows(NO_PARENT, first, first + len(rows) - 1)
            self.rows[first:first] = rows
            self.endInsertRows()

    def set_all_open(self, rows: Iterable[Row], is_open: bool) -> None:
        self.beginResetModel()
        for row in rows:
            row.is_open = is_open
        self.rows = self.outline.visible()
        self.endResetModel()

    def reveal(self, row: Row) -> int:
        """Unfolds whatever a row lies in, and returns its position."""
        if row.parent:
            self.reveal(row.parent)
            self.set_open(row.parent, True)
        return self.rows.index(row)

    def set_exceptions(self, row: Row, exceptions: Exceptions) -> None:
        row.set_exceptions(exceptions)
        if row.is_open and (row.parent is None or row.parent.is_open):
            self._insert(self.rows.index(row) + 1, row.exception_rows)

    def cells(self, position: int) -> Cells:
        row = self.rows[position]
        if row not in self._cells:
            if len(self._cells) > _MOST_CACHED:
                self._cells.clear()
            assert self.view
            self._cells[row] = cells_of(self.view, self.options, row)
        return self._cells[row]

    def data(self, index: Index, role: int = DISPLAY) -> str | None:
        if role in (DISPLAY, Qt.ItemDataRole.AccessibleTextRole):
            return plain_text(self.cells(index.row())[index.column()])
        if role == TOOLTIP:
            row = self.rows[index.row()]
            return tooltip(explanation(row, self.comments.get(row.entity, ())))
        return None
