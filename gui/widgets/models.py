"""A base for flat item models, and the index type that Qt passes them."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from ontotrail.core.model.names import one_line

from .labels import tooltip

Index = QModelIndex | QPersistentModelIndex
NO_PARENT = QModelIndex()
DISPLAY = Qt.ItemDataRole.DisplayRole
TOOLTIP = Qt.ItemDataRole.ToolTipRole


class FlatModel(QAbstractTableModel):
    """A table with titled columns. A subclass gives `size` and `data`."""

    def __init__(self, parent: QObject, *titles: str) -> None:
        super().__init__(parent)
        self.titles = titles

    def size(self) -> int:
        raise NotImplementedError

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self.size()

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> str | None:
        if role == DISPLAY and orientation == Qt.Orientation.Horizontal and 0 <= section < len(self.titles):
            return self.titles[section]
        return None


class TextTable(FlatModel):
    """Rows of plain text."""

    def __init__(self, parent: QObject, *titles: str) -> None:
        super().__init__(parent, *titles)
        self.rows: Sequence[tuple[str, ...]] = []

    def load(self, rows: Sequence[tuple[str, ...]]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def size(self) -> int:
        return len(self.rows)

    def data(self, index: Index, role: int = DISPLAY) -> str | None:
        text = self.rows[index.row()][index.column()]
        if role == DISPLAY:
            return one_line(text)
        if role == TOOLTIP:
            return tooltip(text)
        return None
