"""Shows the proposed order, labels and dates of some releases, open to correction."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QHeaderView, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from ontotrail.core import OntotrailError
from ontotrail.core.history.dates import day_text, moment_of
from ontotrail.core.history.refs import checked_ref_name
from ontotrail.core.history.releases import Release
from ontotrail.core.phrases import counted

from ..widgets.dialogs import buttons
from ..widgets.labels import label, menu_text
from ..widgets.layouts import column, row, start_size

FILE, LABEL, DATE = range(3)
_POSITION = Qt.ItemDataRole.UserRole


class ReleasesDialog(QDialog):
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
        names = [release.path.name for release in self._releases]
        for position, release in enumerate(self._releases):
            name = release.path.name if names.count(release.path.name) == 1 else "/".join(release.path.parts[-2:])
            item = QTreeWidgetItem(self.table, [name, release.label, day_text(release.date) if release.date else ""])
            item.setFlags((item.flags() | Qt.ItemFlag.ItemIsEditable) & ~Qt.ItemFlag.ItemIsDropEnabled)
            item.setCheckState(FILE, Qt.CheckState.Checked)
            item.setData(FILE, _POSITION, position)
        self.earlier, self.later = (
            QPushButton("Move &up", autoDefault=False),
            QPushButton("Move &down", autoDefault=False),
        )
        self.earlier.clicked.connect(lambda: self._move(-1))
        self.later.clicked.connect(lambda: self._move(1))
        self._adding = QCheckBox(menu_text(f"Add them to the open repository ({open_model or 'empty'})"))
        self._adding.setChecked(open_model == "")
        unreadable = [f"Left out: {release.error}" for release in releases if release.error]
        self.problem = label("\n".join(unreadable[:6] + ["…"] * (len(unreadable) > 6)), "error", wrap=True)
        box, self._accept = buttons(self, "Import")
        hint = "Oldest first. Double-click a label or date to correct it, and untick what is no release."
        parts = label(hint, "muted", wrap=True), (self.table, 1), self.problem, self._adding
        self.setLayout(column(*parts, row(self.earlier, self.later, None, box), margin=14, spacing=10))
        self._adding.setVisible(open_model is not None)
        self.table.itemChanged.connect(self._count)
        self._count()
        start_size(self, 720, 500)

    @property
    def adds_to_open(self) -> bool:
        return self._adding.isChecked()

    def _ticked(self) -> list[QTreeWidgetItem]:
        items = map(self.table.topLevelItem, range(self.table.topLevelItemCount()))
        return [item for item in items if item and item.checkState(FILE) == Qt.CheckState.Checked]

    def _count(self) -> None:
        self._accept.setText(f"Import {counted(len(self._ticked()), 'release')}")
        self._accept.setEnabled(bool(self._ticked()))

    def _edit(self, item: QTreeWidgetItem, clicked: int) -> None:
        self.table.editItem(item, max(clicked, LABEL))

    def _move(self, steps: int) -> None:
        position = self.table.currentIndex().row()
        if position >= 0 and 0 <= position + steps < self.table.topLevelItemCount():
            item = self.table.takeTopLevelItem(position)
            assert item
            self.table.insertTopLevelItem(position + steps, item)
            self.table.setCurrentItem(item)

    def chosen(self) -> list[Release]:
        chosen: list[Release] = []
        for item in self._ticked():
            try:
                name = item.text(LABEL).strip() and checked_ref_name(item.text(LABEL), "label")
                date = moment_of(item.text(DATE)) if item.text(DATE).strip() else None
                if name and name in [release.label for release in chosen]:
                    raise OntotrailError(f"another release is labelled {name!r}")
                if date and any(release.date and release.date > date for release in chosen):
                    raise OntotrailError("it is dated before a release above it")
            except OntotrailError as error:
                raise OntotrailError(f"{item.text(FILE)}: {error}") from None
            chosen.append(Release(self._releases[item.data(FILE, _POSITION)].path, name, date))
        return chosen

    def accept(self) -> None:
        try:
            self.chosen()
        except OntotrailError as error:
            self.problem.setText(str(error))
        else:
            super().accept()
