"""Load version: which version, in which syntax, and to which file."""

from pathlib import Path, PurePath

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFormLayout, QRadioButton, QWidget

from ontotrail.core.history.conversion import Form
from ontotrail.core.store.records import Version
from ontotrail.core.syntax.reading import Syntax

from ..widgets import dialogs
from ..widgets.labels import ElidedLabel, label
from ..widgets.layouts import column
from ..workspace.state import Workspace


class LoadDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, version: Version) -> None:
        super().__init__(parent)
        self.setWindowTitle("Load version")
        self.setMinimumWidth(480)
        self._workspace = workspace
        self.target = workspace.working_file or Path()
        self.versions = QComboBox(maxVisibleItems=20)
        for stop in reversed(workspace.history.stops.values()):
            self.versions.addItem(stop.title, stop.id)
        self.versions.setCurrentIndex(self.versions.findData(version.id))
        self.to_working, self.elsewhere = QRadioButton("The &working file"), QRadioButton("&Another file…")
        self.to_working.setEnabled(workspace.working_file is not None)
        (self.to_working if workspace.working_file else self.elsewhere).setChecked(True)
        path = ElidedLabel(str(workspace.working_file or "There is none yet; the file you choose becomes it."), "muted")
        path.setContentsMargins(22, 0, 0, 0)
        self.syntax = QComboBox(maxVisibleItems=20)
        self.syntax.addItems(["As it was saved", *(syntax.title_text for syntax in Syntax)])
        self.syntax.currentIndexChanged.connect(lambda index: self.elsewhere.setChecked(True) if index else None)
        self.enrich = QCheckBox("Give anonymous &individuals an identifier")
        self.enrich.setToolTip("So that an edit inside one later shows as that edit. The file is written afresh.")
        form = QFormLayout()
        form.addRow("&Version", self.versions)
        form.addRow("&Syntax", self.syntax)
        form.addRow("", self.enrich)
        form.addRow("Write to", column(self.to_working, path, self.elsewhere, spacing=4))
        has_unsaved = workspace.unsaved is not None or bool(workspace.working_error)
        note = "The working file has unsaved changes. " if has_unsaved else ""
        note += "Whatever a file holds that no version does is first kept in a copy beside it."
        box, _ = dialogs.buttons(self, "Load")
        self.setLayout(column(form, label(note, "muted", wrap=True), box, margin=14, spacing=12))

    @property
    def version(self) -> Version:
        version = self._workspace.history.stops[self.versions.currentData()].version
        assert version
        return version

    @property
    def form(self) -> Form:
        return Form([None, *Syntax][self.syntax.currentIndex()], self.enrich.isChecked())

    def accept(self) -> None:
        if self.elsewhere.isChecked():
            name = PurePath(PurePath(self.version.file_name).name or "ontology")
            suffix = self.form.syntax.extension if self.form.syntax else name.suffix
            suggestion = Path(f"{name.stem}-{self.version.name.replace('/', '-')}{suffix}")
            chosen = dialogs.choose_target(self, "Write the version to", suggestion, "All files (*)", warn=False)
            if chosen is None:
                return
            self.target = chosen
        super().accept()
