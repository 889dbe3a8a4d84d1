"""A table of plain text, whose rows are selected whole."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QDialog, QDialogButtonBox, QFrame, QTableView, QWidget

from . import layouts
from .layouts import start_size
from .models import FlatModel, TextTable


def plain_table(name: str, model: FlatModel, *widths: int) -> QTableView:
    table = QTableView(showGrid=False, wordWrap=False)
    table.setAccessibleName(name)
    table.setProperty("look", "list")
    table.setFrameShape(QFrame.Shape.NoFrame)
    table.setModel(model)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setTabKeyNavigation(False)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
    header = table.horizontalHeader()
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    header.setHighlightSections(False)
    header.setStretchLastSection(True)
    for column, width in enumerate(widths):
        table.setColumnWidth(column, width)
    return table


def on_chosen(view: QAbstractItemView, choose: Callable[[QModelIndex], object]) -> None:
    """A view makes its first row current when it merely gets the focus. That is not the user's choice."""
    selection = view.selectionModel()

    def follow(current: QModelIndex, previous: QModelIndex) -> None:
        if current.isValid() and (previous.isValid() or selection.isSelected(current)):
            choose(current)

    selection.currentChanged.connect(follow)
    selection.selectionChanged.connect(lambda: follow(selection.currentIndex(), QModelIndex()))


def fit_columns(table: QTableView, widest: int = 300) -> None:
    """By the first rows, since measuring all would take long."""
    table.horizontalHeader().setResizeContentsPrecision(40)
    for column in range(table.model().columnCount() - 1):
        table.resizeColumnToContents(column)
        table.setColumnWidth(column, min(table.columnWidth(column) + 12, widest))


def show_table(parent: QWidget, title: str, columns: Sequence[str], rows: Sequence[tuple[str, ...]]) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    model, box = TextTable(dialog, *columns), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    model.load(rows)
    table = plain_table(title, model)
    fit_columns(table, 220)
    box.rejected.connect(dialog.reject)
    dialog.setLayout(layouts.column((table, 1), box, margin=14, spacing=10))
    start_size(dialog, 1000, 420)
    dialog.open()
