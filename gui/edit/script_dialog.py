"""Write or open a transaction of primitives, preview it, and commit it."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QPushButton, QWidget
from shiboken6 import isValid

from ontotrail.core import OntotrailError
from ontotrail.core.edit.script import read_script
from ontotrail.core.edit.steps import ON_CONTENT, usage
from ontotrail.core.history.details import Details
from ontotrail.core.hooks import Consent
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.phrases import counted
from ontotrail.core.syntax.charsets import text_of_file
from ontotrail.core.towl.locations import Reach
from ontotrail.core.towl.transaction import ON_SCHEMAS, Options, Outcome

from .. import settings
from ..actions import Actions
from ..widgets import dialogs
from ..widgets.code_editor import CodeEditor
from ..widgets.forms import choice
from ..widgets.labels import fixed_font
from ..widgets.layouts import column, row, splitter, start_size
from ..workspace.state import Workspace, chosen_author
from . import jobs
from .consent import ask_consent
from .fields import complete_names


class ScriptDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, actions: Actions, lookup: Lookup) -> None:
        super().__init__(parent)
        self.setWindowTitle("Run a script of changes")
        self._workspace, self._actions, self._folder = workspace, actions, workspace.store.path.absolute().parent
        self._name, primitives = workspace.model.name if workspace.model else "model", ON_CONTENT | ON_SCHEMAS
        self.editor, self.report = CodeEditor("Script"), QPlainTextEdit(readOnly=True)
        self.editor.setPlaceholderText(
            f'AddClass("{self._name}", "Goat")\nAddEntityAxiom("{self._name}", Class, "Goat", "SubClassOf: Animal")'
        )
        self.editor.setPlainText(settings.recall("script", ""))
        complete_names(self.editor, workspace, lookup, primitives)
        self.report.setAccessibleName("Preview")
        self.report.setFont(fixed_font())
        self.report.setPlaceholderText("The steps become one version, or none. Preview shows what they would change.")
        self._steps = choice({"Insert a step…": ""} | {name: usage(name, each) for name, each in primitives.items()})
        self._steps.setAccessibleName("Insert a step")
        self._steps.activated.connect(self._insert)
        open_button, preview = QPushButton("&Open…", autoDefault=False), QPushButton("&Preview", autoDefault=False)
        open_button.clicked.connect(self._open)
        preview.clicked.connect(lambda: self._run(Consent.NOTHING, is_dry=True))
        parts = splitter(Qt.Orientation.Vertical, {self.editor: 280, self.report: 170})
        parts.setHandleWidth(8)
        self.setLayout(
            column(
                (parts, 1),
                row(open_button, self._steps, None, preview, dialogs.buttons(self, "Commit")[0]),
                margin=14,
                spacing=10,
            )
        )
        start_size(self, 900, 580)
        self.open()
        self.editor.setFocus()

    def _insert(self) -> None:
        if text := self._steps.currentData():
            self.editor.appendPlainText(text.replace("(model", f'("{self._name}"'))
        self._steps.setCurrentIndex(0)
        self.editor.setFocus()

    def _open(self) -> None:
        if path := dialogs.choose_file(self, "Open a script", "All files (*)"):
            try:
                self.editor.replace_text(text_of_file(path))
                self._folder = Path(path).absolute().parent
            except OntotrailError as error:
                self._fail(error)

    def accept(self) -> None:
        self._run(Consent.NOTHING)

    def _run(self, consent: Consent, *, is_dry: bool = False) -> None:
        workspace, author, reaches = self._workspace, chosen_author(), self._actions["allow_outside"].isChecked()
        path, text, model, reach = (
            workspace.store.path,
            self.editor.text,
            workspace.model_name,
            Reach(self._folder, reaches, reaches),
        )
        self.setEnabled(False)

        def show(outcome: Outcome) -> None:
            if not is_dry:
                made = len(outcome.saved) + len(outcome.carried)
                workspace.said.emit(" ".join([f"Saved {counted(made, 'version')}.", *outcome.notes]))
            if isValid(self):
                self.setEnabled(True)
                self.report.setPlainText(outcome.report)
                if not is_dry:
                    self.editor.clear()
                    self.done(QDialog.DialogCode.Accepted)

        workspace.change(
            "Running the script",
            lambda task: task.in_process(
                jobs.apply,
                path,
                read_script(text, ""),
                Options(reach, model, Details(author=author()), consent, is_dry),
            ),
            show,
            self._fail,
        )

    def _fail(self, error: BaseException) -> None:
        if isValid(self):
            self.setEnabled(True)
            self.report.setPlainText(dialogs.sentence(error))
            if not ask_consent(self, error, self._run):
                self.editor.point_at(str(error))
                self.editor.setFocus()

    def done(self, result: int) -> None:
        settings.remember("script", self.editor.text)
        super().done(result)
