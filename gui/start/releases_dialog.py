"""Shows the proposed order, labels and dates of some releases, open to correction."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QHeaderView, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from ontotrail.core import OntotrailError
from ontotrail.core.history.dates import day_text, moment_of
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.models import checked_ref_name
from ontotrail.core.verbs.releases import Release

from ..greyed import grey_widget, unless
from ..widgets.dialogs import buttons
from ..widgets.labels import label, menu_text
from ..widgets.layouts import column, row, start_size

FILE, LABEL, DATE = range(3)
_POSITION = Qt.ItemDataRole.UserRole
_MOST_LISTED_ERRORS = 6


def _left_out_text(releases: list[Release]) -> str:
    lines = [f"Left out: {release.error}" for release in releases if release.error]
    if len(lines) > _MOST_LISTED_ERRORS:
        lines = [*lines[:_MOST_LISTED_ERRORS], "…"]
    return "\n".join(lines)


def _check_against_earlier(release: Release, earlier: list[Release]) -> None:
    """Catches slips of the hand while they can still be corrected in the table."""
    for other in earlier:
        if release.label and release.label == other.label:
            raise OntotrailError(f"another release is labelled {release.label!r}")
        if release.date and other.date and other.date > release.date:
            raise OntotrailError("it is dated before a release above it")


class ReleasesDialog(QDialog):
    """A table of releases, oldest first.

    `open_model` is the name of the model that they can be added to: "" in an empty repository, None if none is open.
    """

    def __init__(self, parent: QWidget, releases: list[Release], open_model: str | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import releases")
        self._releases = [release for release in releases if not release.error]
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setAccessibleName("Releases")
        self.table.setUniformRowHeights(True)
        self.table.setStyleSheet("QTreeView::item { padding: 3px; }")
        self.table.setHeaderLabels(["File", "Label", "Date (YYYY-MM-DD)"])
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setDragDropMode(QTreeWidget.DragDropMode.InternalMove)
        self.table.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        self.table.itemActivated.connect(self._edit)
        self._fill_table()
        self.earlier = QPushButton("Move &up", autoDefault=False)
        self.later = QPushButton("Move &down", autoDefault=False)
        self.earlier.clicked.connect(lambda: self._move(-1))
        self.later.clicked.connect(lambda: self._move(1))
        self._adding = QCheckBox(menu_text(f"Add them to the open repository ({open_model or 'empty'})"))
        self._adding.setChecked(open_model == "")
        self.problem = label(_left_out_text(releases), "error", wrap=True)
        box, self._accept = buttons(self, "Import")
        advice = "Oldest first. Double-click a label or date to correct it, and untick what is no release."
        hint = label(advice, "muted", wrap=True)
        footer = row(self.earlier, self.later, None, box)
        self.setLayout(column(hint, (self.table, 1), self.problem, self._adding, footer, margin=14, spacing=10))
        self._adding.setVisible(open_model is not None)
        self.table.itemChanged.connect(self._count)
        self._count()
        start_size(self, 720, 500)

    def _fill_table(self) -> None:
        names = [release.path.name for release in self._releases]
        for position, release in enumerate(self._releases):
            name = release.path.name
            if names.count(name) > 1:
                name = f"{release.path.parent.name}/{name}"
            date = day_text(release.date) if release.date else ""
            item = QTreeWidgetItem(self.table, [name, release.label, date])
            item.setFlags((item.flags() | Qt.ItemFlag.ItemIsEditable) & ~Qt.ItemFlag.ItemIsDropEnabled)
            item.setCheckState(FILE, Qt.CheckState.Checked)
            item.setData(FILE, _POSITION, position)

    @property
    def adds_to_open(self) -> bool:
        return self._adding.isChecked()

    def _ticked(self) -> list[QTreeWidgetItem]:
        items = map(self.table.topLevelItem, range(self.table.topLevelItemCount()))
        return [item for item in items if item and item.checkState(FILE) == Qt.CheckState.Checked]

    def _count(self) -> None:
        self._accept.setText(f"Import {counted(len(self._ticked()), 'release')}")
        grey_widget(self._accept, unless(self._ticked(), "Tick a release first."))

    def _edit(self, item: QTreeWidgetItem, clicked: int) -> None:
        # The file's name cannot be edited, so a click on it edits the label.
        self.table.editItem(item, max(clicked, LABEL))

    def _move(self, steps: int) -> None:
        position = self.table.currentIndex().row()
        if position >= 0 and 0 <= position + steps < self.table.topLevelItemCount():
            item = self.table.takeTopLevelItem(position)
            assert item
            self.table.insertTopLevelItem(position + steps, item)
            self.table.setCurrentItem(item)

    def chosen(self) -> list[Release]:
        """Returns the ticked releases as the user corrected them, or raises an error that names the first wrong row."""
        chosen: list[Release] = []
        for item in self._ticked():
            try:
                release = self._release_in(item)
                _check_against_earlier(release, chosen)
            except OntotrailError as error:
                raise OntotrailError(f"{item.text(FILE)}: {error}") from None
            chosen.append(release)
        return chosen

    def _release_in(self, item: QTreeWidgetItem) -> Release:
        name = ""
        if item.text(LABEL).strip():
            name = checked_ref_name(item.text(LABEL), "label")
        date = None
        if item.text(DATE).strip():
            date = moment_of(item.text(DATE))
        proposed = self._releases[item.data(FILE, _POSITION)]
        return Release(proposed.path, name, date)

    def accept(self) -> None:
        try:
            self.chosen()
        except OntotrailError as error:
            self.problem.setText(str(error))
        else:
            super().accept()
