"""A table of plain text, whose rows are selected whole."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QDialog, QDialogButtonBox, QFrame, QTableView, QWidget

from .layouts import column, start_size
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
    for position, width in enumerate(widths):
        table.setColumnWidth(position, width)
    return table


def on_chosen(view: QAbstractItemView, choose: Callable[[QModelIndex], object]) -> None:
    """Calls back when the user chooses a row, and not when a view makes its first row current on getting the focus."""
    selection = view.selectionModel()

    def follow(current: QModelIndex, previous: QModelIndex) -> None:
        if current.isValid() and (previous.isValid() or selection.isSelected(current)):
            choose(current)

    selection.currentChanged.connect(follow)
    selection.selectionChanged.connect(lambda: follow(selection.currentIndex(), QModelIndex()))


def fit_columns(table: QTableView, widest: int = 300) -> None:
    """Fits the columns to the first rows, since measuring all would take long."""
    table.horizontalHeader().setResizeContentsPrecision(40)
    for position in range(table.model().columnCount() - 1):
        table.resizeColumnToContents(position)
        table.setColumnWidth(position, min(table.columnWidth(position) + 12, widest))


def show_table(parent: QWidget, title: str, columns: Sequence[str], rows: Sequence[tuple[str, ...]]) -> None:
    """Opens a dialog that holds a table and nothing else."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    model = TextTable(dialog, *columns)
    model.load(rows)
    table = plain_table(title, model)
    fit_columns(table, 220)
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    box.rejected.connect(dialog.reject)
    dialog.setLayout(column((table, 1), box, margin=14, spacing=10))
    start_size(dialog, 1000, 420)
    dialog.open()
