"""Shows the merge that is under way in a repository, and keeps every choice there."""

from __future__ import annotations

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from ontotrail.core.history import merge as merging
from ontotrail.core.history.details import Details, Saved
from ontotrail.core.merge.overview import Overview

from ..reasoning.limits import chosen_limits
from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets import prompts as asking
from ..workspace.state import Workspace, chosen_author
from . import jobs
from .banner import MergeBanner
from .view import MergeView


class MergeUnderWay(QObject):
    # Whether the merge view should stand in the place of the history.
    shown = Signal(bool)

    def __init__(self, page: QWidget, workspace: Workspace) -> None:
        super().__init__(page)
        self._page, self._workspace = page, workspace
        self._looked_at: object = None
        self._is_shown = False
        self.view = MergeView()
        self.view.chosen.connect(self._choose)
        self._toggle, abort, finish = (QPushButton(text) for text in ("", "Abort", "Finish merge…"))
        abort.setToolTip("Leave everything as it was. Undo brings the merge back with your choices")
        finish.setToolTip("Save the result as a new version, and load it into the working file")
        self._toggle.clicked.connect(lambda: self._show(not self._is_shown))
        abort.clicked.connect(self._abort)
        finish.clicked.connect(self._ask_message)
        self.banner = MergeBanner(self.view, self._toggle, abort, finish)
        self.banner.hide()
        self.banner.check.clicked.connect(self._set_checked)
        workspace.notes_changed.connect(self._follow)

    def _show(self, is_shown: bool) -> None:
        self._is_shown = is_shown
        self._toggle.setText("Show the history" if is_shown else "Show the merge")
        self.shown.emit(is_shown)

    def _describe(self) -> None:
        if pending := self._workspace.history.pending:
            self.banner.describe(pending.title)

    def _follow(self) -> None:
        history = self._workspace.history
        pending, graph = history.pending, history.graph
        subject = (
            pending
            and graph
            and (pending.key, graph.heads.get(pending.branch), history.notes.answers, pending.is_checked, history.locks)
        )
        self.banner.setVisible(bool(subject))
        if subject != self._looked_at:
            self._looked_at = subject
            self._workspace.runner.drop("merge")
            self.view.wait("Merging…")
            self._show(bool(subject))
            if pending:
                self.banner.check.setChecked(pending.is_checked)
                self.view.name_sides(pending.branch, pending.their_name)
                self._look(pending.choices, is_first=True)
        self._describe()

    def _look(self, choices: jobs.Choices, *, is_first: bool) -> None:
        workspace, path, model = self._workspace, self._workspace.store.path, self._workspace.model

        limits = chosen_limits()

        def take(overview: Overview) -> None:
            self._settle(overview, choices, is_new=not is_first)

        def fail(error: BaseException) -> None:
            self.view.wait(dialogs.sentence(error))

        def refuse(error: BaseException) -> None:
            self._describe()
            workspace.runner.failed.emit("Making that choice", error)

        workspace.runner.read(
            "merge",
            "Merging" if is_first else "Making that choice",
            lambda task: task.in_process(jobs.look_at_merge, path, model, choices, limits),
            take,
            fail if is_first else refuse,
        )

    def _choose(self, choices: jobs.Choices, needs_work: bool) -> None:
        if needs_work or self.banner.check.isChecked():
            self.banner.wait()
            self._look(choices, is_first=False)
        elif self.view.overview:
            self._settle(self.view.overview, choices, is_new=True)

    def _settle(self, overview: Overview, choices: jobs.Choices, *, is_new: bool) -> None:
        store, model, edits = (
            self._workspace.store,
            self._workspace.model,
            {**dict.fromkeys(self.view.choices), **choices},
        )
        self.view.show_overview(overview, choices)
        self._describe()
        if is_new and model:
            self._workspace.note(lambda: merging.choose(store, model, edits))

    def _set_checked(self, is_checked: bool) -> None:
        store, model = self._workspace.store, self._workspace.model
        if model:
            self.banner.wait()
            self._workspace.note(lambda: merging.set_checked(store, model, is_checked))

    def _abort(self) -> None:
        workspace, model = self._workspace, self._workspace.model
        if model:
            workspace.change(
                "Aborting the merge",
                lambda _: merging.abort_merge(workspace.store, model),
                lambda _: workspace.said.emit(
                    "The merge was aborted, and nothing changed. Edit > Undo brings it back."
                ),
            )

    def _ask_message(self) -> None:
        if pending := self._workspace.history.pending:
            asking.ask_line(self._page, "Save the merge", "The message of the new version", pending.title, self._finish)

    def _finish(self, message: str) -> None:
        workspace, model, author = self._workspace, self._workspace.model, chosen_author()
        limits = chosen_limits()

        def work(task: Task) -> Saved:
            saved: Saved = task.in_process(
                jobs.finish_merge, workspace.store.path, model, Details(message, None, author()), limits
            )
            return saved

        def report(saved: Saved) -> None:
            workspace.said.emit(f"Saved {saved.version.name} on {saved.version.branch}: {saved.outcome}.")
            workspace.select(workspace.latest)

        workspace.change("Saving the merge", work, report, can_be_cancelled=True)
