"""The tree of categories, with how many services each holds."""

from __future__ import annotations

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from ontotrail.core.model.types import Iri
from ontotrail.core.verbs.services import CategoryRow

_CATEGORY_ROLE = Qt.ItemDataRole.UserRole


class CategoryTree(QTreeWidget):
    """Emits `category_chosen` when the user moves to a category, and not when the tree is filled."""

    category_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(columnCount=2)
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setAccessibleName("Categories")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.currentItemChanged.connect(self._announce)

    def fill(self, rows: list[CategoryRow], current: Iri | None) -> None:
        with QSignalBlocker(self):
            self.clear()
            ancestors = [self.invisibleRootItem()]
            for row in rows:
                del ancestors[row.depth + 1 :]
                item = QTreeWidgetItem(ancestors[-1], [row.name, f"{row.services:,}"])
                ancestors.append(item)
                item.setData(0, _CATEGORY_ROLE, row.category)
                item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                if row.category == current:
                    self.setCurrentItem(item)
            self.expandAll()

    def _announce(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self.category_chosen.emit(item.data(0, _CATEGORY_ROLE))
