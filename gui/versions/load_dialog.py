"""Load version: which version, in which syntax, and to which file or folder."""

from pathlib import Path, PurePath

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFormLayout, QRadioButton, QWidget

from ontotrail.core.store.records import Version
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.verbs.checkout import Form

from ..greyed import grey_widget, unless
from ..widgets import dialogs
from ..widgets.labels import ElidedLabel, label
from ..widgets.layouts import column
from ..workspace.state import Workspace

# In the order of the list. None is the syntax that the version was saved in.
_SYNTAXES = [None, *Syntax]


class LoadDialog(QDialog):
    """Once it is accepted, `version`, `form` and `target` say what to write and where."""

    def __init__(self, parent: QWidget, workspace: Workspace, version: Version) -> None:
        super().__init__(parent)
        self.setWindowTitle("Load version")
        self.setMinimumWidth(480)
        self._workspace = workspace
        self.target = workspace.working_file or Path()
        self.versions = QComboBox(maxVisibleItems=20)
        for stop in reversed(workspace.history.stops.values()):
            self.versions.addItem(stop.long_title, stop.id)
        self.versions.setCurrentIndex(self.versions.findData(version.id))
        self.to_working = QRadioButton(f"The &{workspace.working_noun}")
        self.elsewhere = QRadioButton("&Another file…")
        if workspace.working_file:
            self.to_working.setChecked(True)
        else:
            grey_widget(
                self.to_working, f"There is no {workspace.working_noun} yet. The file that you choose becomes it."
            )
            self.elsewhere.setChecked(True)
        path = ElidedLabel(str(workspace.working_file or "There is none yet; the one you choose becomes it."), "muted")
        path.setContentsMargins(22, 0, 0, 0)
        self._working_path = path
        self.syntax = QComboBox(maxVisibleItems=20)
        self.syntax.addItems(["As it was saved", *(syntax.title_text for syntax in Syntax)])
        self.enrich = QCheckBox("Give anonymous &individuals an identifier")
        self.enrich.setToolTip("So that an edit inside one later shows as that edit. The file is written afresh.")
        self.merging = label("In this form, the version's files are merged into one document.", "muted")
        self.syntax.currentIndexChanged.connect(self._follow_syntax)
        self.enrich.toggled.connect(self._follow_form)
        self.versions.currentIndexChanged.connect(self._follow_form)
        form = QFormLayout()
        form.addRow("&Version", self.versions)
        form.addRow("&Syntax", self.syntax)
        form.addRow("", self.enrich)
        form.addRow("", self.merging)
        form.addRow("Write to", column(self.to_working, path, self.elsewhere, spacing=4))
        note = "Whatever a file holds that no version does is first kept in a copy beside it."
        if workspace.unsaved or workspace.working_error:
            note = f"The {workspace.working_noun} has unsaved changes. {note}"
        box, _ = dialogs.buttons(self, "Load")
        self.setLayout(column(form, label(note, "muted", wrap=True), box, margin=14, spacing=12))
        self._follow_form()

    def _follow_syntax(self) -> None:
        # Another syntax seldom belongs in the working file.
        if self.form.syntax:
            self.elsewhere.setChecked(True)
        self._follow_form()

    def _follow_form(self) -> None:
        workspace, is_exact = self._workspace, self.form.is_exact
        self.merging.setVisible(self.version.is_folder and not is_exact)
        # A merged document does not become the working file.
        self._working_path.setVisible(workspace.working_file is not None or self.merging.isHidden())
        self.elsewhere.setText("&Another folder…" if self._writes_folder else "&Another file…")
        # One converted document cannot take the place of several files.
        involves_folder = self.version.is_folder or workspace.has_working_folder
        no_file = unless(workspace.working_file, f"There is no {workspace.working_noun} yet.")
        no_fit = unless(is_exact or not involves_folder, "One converted document cannot replace a folder's files.")
        grey_widget(self.to_working, no_file or no_fit)
        if not self.to_working.isEnabled():
            self.elsewhere.setChecked(True)

    @property
    def _writes_folder(self) -> bool:
        return self.version.is_folder and self.form.is_exact

    @property
    def version(self) -> Version:
        version = self._workspace.history.stops[self.versions.currentData()].version
        assert version
        return version

    @property
    def form(self) -> Form:
        return Form(syntax=_SYNTAXES[self.syntax.currentIndex()], is_enriched=self.enrich.isChecked())

    def accept(self) -> None:
        if self.elsewhere.isChecked():
            chosen = self._ask_target()
            if chosen is None:
                return
            self.target = chosen
        super().accept()

    def _ask_target(self) -> Path | None:
        if self._writes_folder:
            return dialogs.choose_folder(self, "Choose the folder to write the version's files into")
        name = PurePath(PurePath(self.version.file_name).name or "ontology")
        suffix = Syntax.TURTLE.extension if self.version.is_folder else name.suffix
        if self.form.syntax:
            suffix = self.form.syntax.extension
        suggestion = Path(f"{name.stem}-{self.version.name.replace('/', '-')}{suffix}")
        return dialogs.choose_target(self, "Write the version to", suggestion, "All files (*)", warn=False)
