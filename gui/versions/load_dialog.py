"""Load version: which version, and to which file."""

from pathlib import Path, PurePath

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QRadioButton, QWidget

from ontotrail.core.store.records import Version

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
        self.form = QFormLayout()
        self.form.addRow("&Version", self.versions)
        self.form.addRow("Write to", column(self.to_working, path, self.elsewhere, spacing=4))
        has_unsaved = workspace.unsaved is not None or bool(workspace.working_error)
        note = "The working file has unsaved changes. " if has_unsaved else ""
        note += "Whatever a file holds that no version does is first kept in a copy beside it."
        box, _ = dialogs.buttons(self, "Load")
        self.setLayout(column(self.form, label(note, "muted", wrap=True), box, margin=14, spacing=12))

    @property
    def version(self) -> Version:
        version = self._workspace.history.stops[self.versions.currentData()].version
        assert version
        return version

    def accept(self) -> None:
        if self.elsewhere.isChecked():
            name = PurePath(PurePath(self.version.file_name).name or "ontology")
            suggestion = Path(f"{name.stem}-{self.version.name.replace('/', '-')}{name.suffix}")
            chosen = dialogs.choose_target(self, "Write the version to", suggestion, "All files (*)", warn=False)
            if chosen is None:
                return
            self.target = chosen
        super().accept()
