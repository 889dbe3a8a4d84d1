"""A base for flat item models, and the index type that Qt passes them."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

Index = QModelIndex | QPersistentModelIndex
NO_PARENT = QModelIndex()
DISPLAY = Qt.ItemDataRole.DisplayRole
TOOLTIP = Qt.ItemDataRole.ToolTipRole


class FlatModel(QAbstractTableModel):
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
        is_title = role == DISPLAY and orientation == Qt.Orientation.Horizontal and 0 <= section < len(self.titles)
        return self.titles[section] if is_title else None
