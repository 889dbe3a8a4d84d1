"""Save version: a preview of what changed, and what to say about it."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QPlainTextEdit, QWidget
from shiboken6 import isValid

from ontotrail.core import CheckError, ConsentError, OntotrailError
from ontotrail.core.history.author import default_author
from ontotrail.core.history.dates import moment_of
from ontotrail.core.history.details import Details, Saved
from ontotrail.core.history.unsaved import Unsaved
from ontotrail.core.hooks import Consent
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.browse import View, read_unsaved, read_view, working_stop

from .. import settings
from ..changes.rows import Batch
from ..changes.table import ChangesTable
from ..changes.ticks import ChosenChanges
from ..edit.consent import ask_consent
from ..reasoning.limits import chosen_limits
from ..tasks import jobs
from ..tasks.runner import Task
from ..widgets.dialogs import buttons, sentence
from ..widgets.labels import ElidedLabel, label, varied
from ..widgets.layouts import column, row, start_size
from ..workspace.state import Workspace


class SaveDialog(QDialog):
    saved = Signal(object)

    def __init__(self, parent: QWidget, workspace: Workspace, file: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Save version")
        self._workspace, self._file = workspace, file
        self._previewed: str | None = None
        self._draft_key = f"drafts/{workspace.model.iri if workspace.model else 'new'}"
        self.summary = label(f"Reading {file.name}…", wrap=True)
        self.summary.setFont(varied(self.font(), bold=True))
        self._chosen = ChosenChanges()
        self.preview = ChangesTable(workspace.runner, "preview rows", self._chosen)
        self.preview.batch_shown.connect(self._suggest_label)
        self.preview.ticked.connect(self._name_button)
        self.preview.setProperty("look", "card")
        self.preview.setContentsMargins(2, 2, 2, 2)
        self.message = QPlainTextEdit(placeholderText="What changed, and why", tabChangesFocus=True)
        self.message.setMaximumHeight(64)
        self.message.setPlainText(settings.recall(self._draft_key, ""))
        self.label = QLineEdit(placeholderText="Optional, such as v1.2")
        self.label.setAccessibleName("Label")
        self.author = QLineEdit(settings.recall("author", ""))
        self.author.setAccessibleName("Author")
        self.valid_from = QLineEdit(placeholderText="Now, or YYYY-MM-DD")
        self.valid_from.setAccessibleName("Holds from")
        form = QFormLayout()
        form.addRow("&Message", self.message)
        fields = self.label, label("Author"), self.author, label("Holds from"), self.valid_from
        form.addRow("Label", row(*fields, spacing=8))
        self.check = QCheckBox("&Check with the reasoner first")
        self.check.setToolTip("Refuse the version if it is newly inconsistent, or has a new unsatisfiable class")
        self.check.setChecked(settings.recall("check_first", False))
        self.check.clicked.connect(lambda: settings.remember("check_first", self.check.isChecked()))
        form.addRow("", self.check)
        self.problem = label(look="error", wrap=True)
        box, self.save_button = buttons(self, "Save version")
        self.save_button.setEnabled(False)
        QShortcut(QKeySequence("Ctrl+Return"), self, self.save_button.click)
        parts = self.summary, ElidedLabel(str(file), "muted"), (self.preview, 1), form, row((self.problem, 1), box)
        self.setLayout(column(*parts, margin=14, spacing=8))
        start_size(self, 860, 580)
        self.message.setFocus()
        self._read_file()

    def _read_file(self) -> None:
        workspace, file = self._workspace, self._file
        store, graph, naming, answers = (
            workspace.source,
            workspace.history.graph,
            workspace.naming,
            workspace.notes.answers,
        )
        known = workspace.unsaved if workspace.unsaved and workspace.unsaved.path == file else None
        head = workspace.stop(graph.head.id) if graph and graph.head else None

        def work(task: Task) -> tuple[Unsaved | None, View | None, str]:
            if graph is None:
                return None, None, default_author()
            unsaved = known if known and known.is_current() else task.in_process(read_unsaved, store, graph.model, file)
            view = read_view(store, head, working_stop(store, graph, unsaved), naming, answers, task)
            return unsaved, view, default_author()

        workspace.runner.read("preview", f"Reading {file.name}", work, self._show_preview, self._show_unreadable)

    def _show_preview(self, result: tuple[Unsaved | None, View | None, str]) -> None:
        unsaved, view, author = result
        self.author.setText(self.author.text() or author)
        self._previewed = unsaved.checksum if unsaved else None
        self._chosen.left_out.clear()
        self._name_button()
        self.save_button.setEnabled(True)
        if view is None or unsaved is None:
            self.summary.setText("This will be the first version.")
            self.preview.explain("There is no earlier version to compare with.")
            return
        added, removed = len(view.review.raw.added), len(view.review.raw.removed)
        since = f" since {view.old.name}" if view.old else ""
        text = f"{counted(added, 'statement')} added and {removed:,} removed{since}."
        text = (
            f"{text} Untick what should wait for a later version."
            if view.review.raw
            else f"No statement changed{since}. The file can still be saved as it is."
        )
        if unsaved.problems:
            text += f" Reading it gave {counted(len(unsaved.problems), 'warning')}."
        self.summary.setText(text)
        self.preview.present(view)

    def _suggest_label(self, batch: Batch) -> None:
        if batch.totals and (advice := batch.totals.advice) and advice.version:
            self.label.setPlaceholderText(f"Optional. As it is {advice.grade}: {advice.version}")

    def _name_button(self) -> None:
        left_out = len(self._chosen.left_out)
        self.save_button.setText(f"Save all but {counted(left_out, 'change')}" if left_out else "Save version")

    def _show_unreadable(self, error: BaseException) -> None:
        self.summary.setText("This file cannot be saved as a version.")
        self.preview.explain(sentence(error))

    def accept(self) -> None:
        self._save(Consent.NOTHING)

    def _save(self, consent: Consent) -> None:
        try:
            date = moment_of(self.valid_from.text()) if self.valid_from.text().strip() else None
        except OntotrailError as error:
            self.problem.setText(sentence(error))
            return
        workspace, file, model = self._workspace, self._file, self._workspace.model_name
        graph = workspace.history.graph
        texts = self.message.toPlainText().strip(), self.label.text().strip() or None, self.author.text().strip()
        base = graph.head.base if graph and graph.head else None
        limits = chosen_limits() if self.check.isChecked() else None
        details = Details(*texts, valid_from=date, base=base, previewed=self._previewed, check=limits)
        path, view, left_out = workspace.store.path, self.preview.model.view, set(self._chosen.left_out)

        def work(task: Task) -> object:
            if not (left_out and view and graph):
                return task.in_process(jobs.save, path, file, model, details, consent)
            ids = [change.id for change in view.review.all_changes(task) if change not in left_out]
            return task.in_process(jobs.save_chosen, path, graph.model, file, ids, details, consent)

        # Hidden and not closed, so that the window's Cancel can be reached and a refusal loses nothing typed.
        self.hide()
        workspace.change(f"Saving {file.name}", work, self._finish, self._come_back, can_be_cancelled=True)

    def _finish(self, saved: Saved) -> None:
        settings.remember("author", self.author.text().strip())
        self.message.clear()
        self.saved.emit(saved)
        self.done(QDialog.DialogCode.Accepted)

    def _come_back(self, error: BaseException) -> None:
        if not isValid(self):
            self._workspace.runner.failed.emit("Saving", error)
            return
        if isinstance(error, ConsentError):
            self.open()
            ask_consent(self, error, self._save)
            return
        advice = ". Untick the check to save it all the same." * (type(error) is CheckError)
        self.problem.setText(sentence(error) + advice)
        self.save_button.setEnabled(False)
        self.open()
        self._read_file()

    def done(self, result: int) -> None:
        settings.remember(self._draft_key, self.message.toPlainText())
        self._workspace.runner.drop("preview", "preview rows")
        super().done(result)
        self.deleteLater()
