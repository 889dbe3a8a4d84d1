"""Save version: a preview of what changed, and what to say about it."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QPlainTextEdit, QWidget
from shiboken6 import isValid

from ontotrail.core.errors import (
    BrokenModuleError,
    CheckError,
    ConsentError,
    HookError,
    OntotrailError,
    OtherBranchError,
)
from ontotrail.core.history.dates import moment_of
from ontotrail.core.history.details import Details, Saved
from ontotrail.core.hooks import Consent
from ontotrail.core.model.names import printable
from ontotrail.core.phrases import counted, shortened
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.browse_files import faults_at
from ontotrail.core.verbs.commit import commit, commit_changes
from ontotrail.core.verbs.message import propose_message

from .. import settings
from ..changes.rows import Batch
from ..changes.table import ChangesTable
from ..changes.ticks import ChosenChanges
from ..edit.consent import ask_consent
from ..reasoning.limits import chosen_limits
from ..tasks.runner import Task, ignore
from ..widgets.dialogs import buttons, confirm, sentence
from ..widgets.forms import StepButtons
from ..widgets.labels import ElidedLabel, fixed_font, label, varied
from ..widgets.layouts import column, row, start_size
from ..workspace.state import Workspace
from .save_preview import Preview, UnsavedFaults, chosen_ids, preview_job, summary_of

_MOST_LISTED_FAULTS = 3


class SaveDialog(QDialog):
    """Saves a file or a folder, or the ticked changes. A refusal brings it back with all that was typed."""

    # With the `Saved`, once the dialog has closed.
    saved = Signal(object)

    def __init__(self, parent: QWidget, workspace: Workspace, file: Path, selection: str | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Save version")
        self._workspace = workspace
        self._file = file
        # A new choice of a folder's files.
        self._selection = selection
        self._allows_broken = False
        self._view: View | None = None
        # The checksum of the file as the preview shows it.
        self._previewed: str | None = None
        self._confirmed_branch: str | None = None
        self._is_checkout = workspace.source.is_checkout
        self._draft_key = f"drafts/{workspace.model.iri if workspace.model else 'new'}"
        # The message that was last proposed. Another takes its place only while the user has not changed it.
        self._proposed = ""

        self.summary = label(f"Reading {file.name}…", wrap=True)
        self.summary.setFont(varied(self.font(), bold=True))
        self.broken = label(look="warning", wrap=True)
        self.broken.hide()
        self._chosen = ChosenChanges()
        self.preview = ChangesTable(workspace.runner, "preview rows", self._chosen)
        self.preview.batch_shown.connect(self._suggest_label)
        self.preview.ticked.connect(self._name_button)
        self.preview.ticked.connect(self._propose_message)
        self.preview.setProperty("look", "card")
        self.preview.setContentsMargins(2, 2, 2, 2)
        self.faults = UnsavedFaults(workspace)

        self.message = QPlainTextEdit(placeholderText="What changed, and why", tabChangesFocus=True)
        self.message.setMaximumHeight(104 if self._is_checkout else 64)
        self.message.setPlainText(settings.recall(self._draft_key, ""))
        self.label = QLineEdit(placeholderText="Optional, such as v1.2")
        self.label.setAccessibleName("Label")
        self.author = QLineEdit(settings.recall("author", ""))
        self.author.setAccessibleName("Author")
        self.author.editingFinished.connect(self._check_faults)
        self.valid_from = QLineEdit(placeholderText="Now, or YYYY-MM-DD")
        self.valid_from.setAccessibleName("Holds from")
        self.check = QCheckBox("&Check with the reasoner first")
        self.check.setToolTip("Refuse the version if it is newly inconsistent, or has a new unsatisfiable class")
        self.check.setChecked(settings.recall("check_first", False))
        self.check.clicked.connect(lambda: settings.remember("check_first", self.check.isChecked()))
        self.new_branch = QLineEdit(placeholderText="No branch is checked out, so name one for this commit")
        form = self._make_form()

        self.hook_output = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.hook_output.setAccessibleName("What git's hook said")
        self.hook_output.setFont(fixed_font())
        self.hook_output.setMaximumHeight(120)
        self.hook_output.hide()
        self.problem = label(look="error", wrap=True)
        box, self.save_button = buttons(self, "Save version")
        self.save_button.setEnabled(False)
        QShortcut(QKeySequence("Ctrl+Return"), self, self.save_button.click)
        state = workspace.history.branch_state
        path = ElidedLabel(printable(f"{file}, on {state}" if state and self._is_checkout else str(file)), "muted")
        self._steps = StepButtons()
        footer = row((self.problem, 1), self._steps, box)
        parts = (self.summary, path, self.broken, (self.preview, 1), self.faults, form, self.hook_output, footer)
        self.setLayout(column(*parts, margin=14, spacing=8))
        start_size(self, 860, 580)
        self.message.setFocus()
        self._read_file()

    def _make_form(self) -> QFormLayout:
        form = QFormLayout()
        form.addRow("&Message", self.message)
        if self._is_checkout:
            # git knows the author and the time.
            form.addRow("Label", self.label)
        else:
            one_line = row(self.label, label("Author"), self.author, label("Holds from"), self.valid_from, spacing=8)
            form.addRow("Label", one_line)
        state = self._workspace.history.branch_state
        if state and state.branch is None:
            form.addRow("New &branch", self.new_branch)
        form.addRow("", self.check)
        return form

    def _read_file(self) -> None:
        work = preview_job(self._workspace, self._file, self._selection)
        self._workspace.runner.read(
            "preview", f"Reading {self._file.name}", work, self._show_preview, self._show_unreadable
        )

    def _show_preview(self, preview: Preview) -> None:
        if not self.author.text():
            self.author.setText(preview.default_author)
        self._keep_unticked(preview.view)
        self._name_button()
        self.save_button.setEnabled(not preview.is_committed)
        view = self._view = preview.view
        if view is None:
            self._previewed = None
            self.summary.setText("This will be the first version.")
            self.preview.explain("There is no earlier version to compare with.")
            return
        assert view.new.unsaved
        self._previewed = view.new.unsaved.checksum
        if preview.is_committed:
            self.summary.setText("There is nothing to save, since the last commit holds just these files.")
        else:
            self.summary.setText(summary_of(view, is_checkout=self._is_checkout))
        faults = [f"Cannot read {shortened(str(fault), 200)}" for fault in faults_at(view).values()]
        self.broken.setText(printable("\n".join(faults[:_MOST_LISTED_FAULTS])))
        self.broken.setVisible(bool(faults))
        self.preview.present(view)
        self._check_faults()
        if not preview.is_committed:
            self._propose_for(view)

    def _check_faults(self) -> None:
        self.faults.check(self._view, "" if self._is_checkout else self.author.text().strip())

    def _keep_unticked(self, view: View | None) -> None:
        """After a refusal, what was left out stays so, or a second try would save it unnoticed."""
        left_out = self._chosen.left_out
        earlier = {change.id: change.entity for change in left_out}
        left_out.clear()
        for entity in set(earlier.values()):
            if view and entity in view.review:
                left_out.update(change for change in view.review.changes(entity) if change.id in earlier)

    def _propose_message(self) -> None:
        if view := self.preview.model.view:
            self._propose_for(view)

    def _propose_for(self, view: View) -> None:
        if not self._is_checkout:
            return
        left_out = set(self._chosen.left_out)

        def work(task: Task) -> str:
            return propose_message(view.review, chosen_ids(view, left_out, task) if left_out else None)

        def show(proposed: str) -> None:
            if not self._typed_message():
                self.message.setPlainText(proposed)
                self.message.selectAll()
            self._proposed = proposed

        self._workspace.runner.read("message", "Proposing a message", work, show, ignore)

    def _typed_message(self) -> str:
        text = self.message.toPlainText()
        return "" if text == self._proposed else text

    def _show_unreadable(self, error: BaseException) -> None:
        self.summary.setText(f"This {'folder' if self._file.is_dir() else 'file'} cannot be saved as a version.")
        self.preview.explain(sentence(error))

    def _suggest_label(self, batch: Batch) -> None:
        if batch.totals and (advice := batch.totals.advice) and advice.version:
            self.label.setPlaceholderText(f"Optional. As it is {advice.grade}: {advice.version}")

    def _name_button(self) -> None:
        if self._chosen.left_out:
            self.save_button.setText(f"Save all but {counted(len(self._chosen.left_out), 'change')}")
        else:
            self.save_button.setText("Save version")

    def accept(self) -> None:
        self._save(Consent.NOTHING)

    def _details(self, consent: Consent) -> Details:
        valid_from = None
        if self.valid_from.text().strip():
            valid_from = moment_of(self.valid_from.text())
        return Details(
            message=self.message.toPlainText().strip(),
            label=self.label.text().strip() or None,
            author=None if self._is_checkout else self.author.text().strip(),
            branch=self.new_branch.text().strip() or self._confirmed_branch,
            valid_from=valid_from,
            previewed=self._previewed,
            selection=self._selection,
            allows_broken=self._allows_broken,
            check=chosen_limits() if self.check.isChecked() else None,
            consent=consent,
        )

    def _save(self, consent: Consent) -> None:
        try:
            details = self._details(consent)
        except OntotrailError as error:
            self.problem.setText(sentence(error))
            return
        workspace, file = self._workspace, self._file
        source, model = workspace.source, workspace.model_name
        view = self.preview.model.view
        left_out = set(self._chosen.left_out)

        def work(task: Task) -> object:
            if view is None or not left_out:
                return task.in_process(commit, source, file, model, details)
            return task.in_process(commit_changes, source, file, model, chosen_ids(view, left_out, task), details)

        # Hidden and not closed, so that the window's Cancel can be reached and a refusal loses nothing typed.
        self.hide()
        workspace.runner.drop("message")
        workspace.change(f"Saving {file.name}", work, self._finish, self._come_back, can_be_cancelled=True)

    def _finish(self, saved: Saved) -> None:
        if not self._is_checkout:
            settings.remember("author", self.author.text().strip())
        self.message.clear()
        self.done(QDialog.DialogCode.Accepted)
        self.saved.emit(saved)

    def _come_back(self, error: BaseException) -> None:
        if not isValid(self):
            self._workspace.runner.failed.emit("Saving", error)
            return
        self.open()
        if isinstance(error, OtherBranchError):
            self._ask_about_other_branch(error)
            return
        if isinstance(error, BrokenModuleError):
            self._ask_about_broken()
            return
        if isinstance(error, ConsentError):
            ask_consent(self, error, self._save)
            return
        text = sentence(error)
        output = ""
        if isinstance(error, HookError):
            text, output = printable(error.summary), printable(error.output)
        self.hook_output.setPlainText(output)
        self.hook_output.setVisible(bool(output))
        # The subclasses are locks and constants, which no box turns off.
        if type(error) is CheckError:
            text += ". Untick the check to save it all the same."
        self.problem.setText(text)
        self._steps.offer(error)
        self.save_button.setEnabled(False)
        self._read_file()

    def _ask_about_other_branch(self, error: OtherBranchError) -> None:
        def save_all() -> None:
            self._confirmed_branch = error.current
            self.accept()

        question = f"{error.path.name} still holds changes that were saved on the branch {error.other}."
        confirm(self, question, "Save them on this branch too", save_all)

    def _ask_about_broken(self) -> None:
        def save_as_it_is() -> None:
            self._allows_broken = True
            self.accept()

        question = (
            f"{self.broken.text()}\n\nSave the folder all the same? A broken file is kept exactly as it is, "
            "and its own changes show once it is mended."
        )
        confirm(self, question.strip(), "Save it broken", save_as_it_is)

    def done(self, result: int) -> None:
        settings.remember(self._draft_key, self._typed_message())
        self._workspace.runner.drop("preview", "preview rows", "preview faults", "message")
        super().done(result)
        self.deleteLater()
