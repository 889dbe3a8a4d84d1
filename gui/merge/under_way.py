"""Shows the merge that is under way in a repository or a checkout, and keeps every choice there."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from ontotrail.core.lazy import lazy
from ontotrail.core.merge.conflicts import Choice
from ontotrail.core.verbs import merge as verbs
from ontotrail.core.verbs.merge import MergeOptions, MergeResult, Outcome, Pending

from ..reasoning.limits import chosen_limits
from ..tasks.runner import Task
from ..widgets import dialogs, prompts
from ..widgets.notices import show_notices, show_saved
from ..workspace.state import Workspace, chosen_author
from .banner import MergeBanner
from .session import Changes, Session

if TYPE_CHECKING:
    from .view import MergeView


class _Inputs(NamedTuple):
    """All that the conflicts depend on, besides the choices."""

    merge: int | None
    ours: object
    answers: object
    is_checked: bool
    locks: object
    # In a checkout, these change with each edit by hand.
    file_times: tuple[int, ...]


class MergeUnderWay(QObject):
    """Connects the merge view and its banner to the workspace's merge."""

    # Whether the merge view should stand in the place of the history.
    shown = Signal(bool)

    def __init__(self, page: QWidget, workspace: Workspace) -> None:
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._shown_inputs: _Inputs | None = None
        self.is_shown = False
        self.session = Session(self, workspace.runner, self._overview_job)
        self.session.chosen.connect(self._store_choices)
        self.session.said.connect(workspace.said)
        # Holds the view, once there has been a merge to show.
        self.frame = QStackedWidget()
        self._toggle = QPushButton()
        self._toggle.clicked.connect(lambda: self._show(not self.is_shown))
        self._abort_button = QPushButton("Abort")
        self._finish_button = QPushButton("Finish merge…")
        self.banner = self._make_banner()
        workspace.notes_changed.connect(self._follow)

    @lazy
    def view(self) -> MergeView:
        """Built on first use, since most repositories open without a merge."""
        from .view import MergeView

        view = MergeView(self.session, self._workspace.runner)
        self.frame.addWidget(view)
        return view

    def _make_banner(self) -> MergeBanner:
        self._abort_button.clicked.connect(self._ask_to_abort)
        self._finish_button.clicked.connect(self._ask_message)
        banner = MergeBanner(self.session, self._toggle, self._abort_button, self._finish_button)
        banner.hide()
        banner.check.clicked.connect(self._set_checked)
        return banner

    def show(self) -> None:
        self._show(True)

    def _show(self, is_shown: bool) -> None:
        self.is_shown = is_shown
        self._toggle.setText("Show the history" if is_shown else "Show the merge")
        self.shown.emit(is_shown)

    def _inputs(self) -> _Inputs | None:
        history = self._workspace.history
        pending = history.pending
        if pending is None or history.graph is None:
            return None
        return _Inputs(
            merge=pending.key,
            ours=history.graph.heads.get(pending.branch),
            answers=history.notes.answers,
            is_checked=pending.is_checked,
            locks=history.locks,
            file_times=pending.in_git.file_times if pending.in_git else (),
        )

    def _follow(self) -> None:
        before = self._shown_inputs
        inputs = self._inputs()
        self.banner.setVisible(inputs is not None)
        if pending := self._workspace.history.pending:
            self._describe(pending)
        if inputs == before:
            if self._has_other_choices():
                self._begin()
            return
        self._shown_inputs = inputs
        if inputs is None or before is None or inputs.merge != before.merge:
            self.session.end()
        # Someone who is editing by hand, with the history on show, is not pulled back at every save.
        if inputs is None or before is None or inputs._replace(file_times=before.file_times) != before:
            self._show(inputs is not None)
        self._begin()

    def _describe(self, pending: Pending) -> None:
        stop = pending.in_git
        self.banner.set_title(pending.title, stop.explanation if stop else "")
        if stop is None:
            self._abort_button.setToolTip("Leave everything as it was. Undo brings the merge back with your choices")
            self._finish_button.setToolTip("Save the result as a new version, and load it into the working file")
            return
        self._abort_button.setToolTip(f"Go back to before the {stop.command}. Files edited by hand are kept as copies")
        if stop.command == "rebase":
            self._finish_button.setText("Continue rebase")
            self._finish_button.setToolTip("Commit this step, and replay the commits that follow it")
        else:
            self._finish_button.setText(f"Finish {stop.command}…")
            self._finish_button.setToolTip("Write the result into the working tree, and commit it with git")

    def _has_other_choices(self) -> bool:
        """Tells whether the stored choices, which finishing uses, are not those shown. A command may have made some."""
        pending = self._workspace.history.pending
        if pending is None or self._workspace.runner.is_writing:
            return False
        return pending.choices != self.session.choices

    def _begin(self) -> None:
        if pending := self._workspace.history.pending:
            self.banner.check.setChecked(pending.is_checked)
            self.view.name_sides(pending.in_git.our_name if pending.in_git else pending.branch, pending.their_name)
            self.session.is_checked = pending.is_checked
            self.session.begin(pending.choices)

    def _overview_job(self, choices: dict[str, Choice]) -> Callable[[Task], object]:
        arguments = self._workspace.source, self._workspace.model, choices, chosen_limits()
        language = self._workspace.naming.language
        return lambda task: task.in_process(verbs.look_at_merge, *arguments).in_language(language)

    def _store_choices(self, changes: Changes) -> None:
        if model := self._workspace.model:
            self._workspace.note(partial(verbs.choose, self._workspace.source, model, changes))

    def _set_checked(self, is_checked: bool) -> None:
        if model := self._workspace.model:
            self._workspace.note(partial(verbs.set_checked, self._workspace.source, model, is_checked))

    def _ask_to_abort(self) -> None:
        pending = self._workspace.history.pending
        if pending is None or pending.in_git is None:
            self._abort("The merge was aborted, and nothing changed. Edit > Undo brings it back.")
            return
        command = pending.in_git.command
        abort = partial(self._abort, f"The {command} was aborted.")
        if command == "rebase":
            dialogs.confirm(self._page, "Abort the whole rebase, with the steps that are done?", "Abort it", abort)
        elif self.session.choices or self.session.drafts:
            dialogs.confirm(self._page, f"Abort the {command}? Your choices are not kept.", "Abort it", abort)
        else:
            abort()

    def _abort(self, outcome: str) -> None:
        workspace = self._workspace

        def report(notes: list[str]) -> None:
            workspace.said.emit(outcome)
            show_notices(self._page, outcome, notes)

        if model := workspace.model:
            workspace.change("Aborting the merge", lambda _: verbs.abort_merge(workspace.source, model), report)

    def _ask_message(self) -> None:
        pending = self._workspace.history.pending
        if pending is None:
            return
        if pending.in_git is None:
            prompts.ask_line(
                self._page, "Save the merge", "The message of the new version", pending.title, self._finish
            )
        elif pending.in_git.command == "rebase":
            self._finish("")
        else:
            subject, line_break, body = (pending.in_git.message or pending.title).partition("\n")

            def finish(typed: str) -> None:
                self._finish(typed + line_break + body)

            prompts.ask_line(self._page, "Commit", "The first line of the commit's message", subject, finish)

    def _finish(self, message: str) -> None:
        source = self._workspace.source
        model = self._workspace.model
        find_author = chosen_author()
        limits = chosen_limits()

        def work(task: Task) -> object:
            # In a checkout, git knows who commits.
            author = None if source.is_checkout else find_author()
            options = MergeOptions(message=message, author=author, limits=limits)
            return task.in_process(verbs.resolve, source, model, options)

        self._workspace.change("Saving the merge", work, self._report, can_be_cancelled=True)

    def _report(self, result: MergeResult) -> None:
        self._workspace.said.emit(result.summary)
        if result.saved:
            self._workspace.select(self._workspace.latest)
            show_saved(self._page, result.saved)
        elif result.outcome is Outcome.SAVED:
            self._workspace.select(self._workspace.latest)
            show_notices(self._page, result.summary, result.warnings)
        else:
            # A rebase has come to its next stop, or a conflict came up that the view does not show yet.
            show_notices(self._page, result.summary, result.warnings)
            self._begin()
