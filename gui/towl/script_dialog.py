"""The dialog in which a user writes or opens a script of primitives, previews it, and commits it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QPushButton, QWidget
from shiboken6 import isValid

from ontotrail.core import OntotrailError
from ontotrail.core.history.details import Details
from ontotrail.core.hooks import Consent
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.input import read_text_file
from ontotrail.core.verbs.towl_scripts import AllowedLocations, ScriptOptions, ScriptOutcome, apply_script, step_usages

from .. import settings
from ..edit.consent import ask_consent
from ..edit.fields import complete_names
from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets.code_editor import CodeEditor
from ..widgets.forms import choice
from ..widgets.labels import fixed_font
from ..widgets.layouts import column, row, splitter, start_size
from ..widgets.notices import show_notices
from ..workspace.state import Workspace, chosen_author


class ScriptDialog(QDialog):
    """Opens as soon as it is made. `reach_of` says where the locations in a script file may lead."""

    def __init__(
        self, page: QWidget, workspace: Workspace, lookup: Lookup, reach_of: Callable[[Path], AllowedLocations]
    ) -> None:
        super().__init__(page)
        self.setWindowTitle("Run a script of changes")
        self._page = page
        self._workspace = workspace
        self._reach_of = reach_of
        # Locations are relative to the script that was opened, or else to the repository.
        self._home_file = workspace.source.path
        self._model_name = workspace.model.name if workspace.model else "model"
        usages = step_usages()

        self.editor = CodeEditor("Script")
        self.editor.setPlaceholderText(
            f'AddClass("{self._model_name}", "Goat")\n'
            f'AddEntityAxiom("{self._model_name}", Class, "Goat", "SubClassOf: Animal")'
        )
        self.editor.setPlainText(settings.recall("script", ""))
        complete_names(self.editor, workspace, lookup, usages)

        self.report = QPlainTextEdit(readOnly=True)
        self.report.setAccessibleName("Preview")
        self.report.setFont(fixed_font())
        self.report.setPlaceholderText("The steps become one version, or none. Preview shows what they would change.")

        self._steps = choice({"Insert a step…": ""} | usages)
        self._steps.setAccessibleName("Insert a step")
        self._steps.activated.connect(self._insert_step)

        self._lay_out()
        self.open()
        self.editor.setFocus()

    def _lay_out(self) -> None:
        open_button = QPushButton("&Open…", autoDefault=False)
        open_button.clicked.connect(self._open_file)
        preview_button = QPushButton("&Preview", autoDefault=False)
        preview_button.clicked.connect(lambda: self._run(Consent.NOTHING, is_dry_run=True))
        button_box, _ = dialogs.buttons(self, "Commit")
        panes = splitter(Qt.Orientation.Vertical, {self.editor: 280, self.report: 170})
        panes.setHandleWidth(8)
        controls = row(open_button, self._steps, None, preview_button, button_box)
        self.setLayout(column((panes, 1), controls, margin=14, spacing=10))
        start_size(self, 900, 580)

    def _insert_step(self) -> None:
        if usage := self._steps.currentData():
            self.editor.appendPlainText(usage.replace("(model", f'("{self._model_name}"'))
        self._steps.setCurrentIndex(0)
        self.editor.setFocus()

    def _open_file(self) -> None:
        path = dialogs.choose_file(self, "Open a script", "All files (*)")
        if not path:
            return
        try:
            self.editor.replace_text(read_text_file(path))
        except OntotrailError as error:
            self._show_error(error)
        else:
            self._home_file = path

    def accept(self) -> None:
        self._run(Consent.NOTHING)

    def _run(self, consent: Consent, *, is_dry_run: bool = False) -> None:
        workspace = self._workspace
        script = self.editor.text
        author = chosen_author()
        make_options = partial(
            ScriptOptions,
            reach=self._reach_of(self._home_file),
            model=workspace.model_name,
            consent=consent,
            is_dry_run=is_dry_run,
        )

        def work(task: Task) -> object:
            options = make_options(details=Details(author=author()))
            return task.in_process(apply_script, workspace.source, script, "", options)

        self.setEnabled(False)
        show = self._show_preview if is_dry_run else self._finish
        workspace.change("Running the script", work, show, self._show_error)

    def _show_preview(self, outcome: ScriptOutcome) -> None:
        if isValid(self):
            self.setEnabled(True)
            self.report.setPlainText(outcome.report)

    def _finish(self, outcome: ScriptOutcome) -> None:
        count = len(outcome.saved) + len(outcome.carried)
        text = " ".join([f"Saved {counted(count, 'version')}.", *outcome.notes])
        self._workspace.said.emit(text)
        if isValid(self):
            self.editor.clear()
            self.done(QDialog.DialogCode.Accepted)
        show_notices(self._page, text, outcome.warnings, outcome.file_updates)

    def _show_error(self, error: BaseException) -> None:
        if not isValid(self):
            return
        self.setEnabled(True)
        self.report.setPlainText(dialogs.sentence(error))
        if not ask_consent(self, error, self._run):
            self.editor.point_at(str(error))
            self.editor.setFocus()

    def done(self, result: int) -> None:
        settings.remember("script", self.editor.text)
        super().done(result)
