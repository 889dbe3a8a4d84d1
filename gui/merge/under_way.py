"""Shows the merge that is under way in a repository, and keeps every choice there."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from ontotrail.core.lazy import lazy
from ontotrail.core.merge.conflicts import Choice
from ontotrail.core.verbs import merge as verbs
from ontotrail.core.verbs.merge import MergeOptions, MergeResult

from ..reasoning.limits import chosen_limits
from ..tasks.runner import Task
from ..widgets import prompts
from ..widgets.notices import show_saved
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
        abort = QPushButton("Abort")
        abort.setToolTip("Leave everything as it was. Undo brings the merge back with your choices")
        abort.clicked.connect(self._abort)
        finish = QPushButton("Finish merge…")
        finish.setToolTip("Save the result as a new version, and load it into the working file")
        finish.clicked.connect(self._ask_message)
        banner = MergeBanner(self.session, self._toggle, abort, finish)
        banner.hide()
        banner.check.clicked.connect(self._set_checked)
        return banner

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
        )

    def _follow(self) -> None:
        before = self._shown_inputs
        inputs = self._inputs()
        self.banner.setVisible(inputs is not None)
        if pending := self._workspace.history.pending:
            self.banner.set_title(pending.title)
        if inputs == before:
            if self._has_other_choices():
                self._begin()
            return
        self._shown_inputs = inputs
        if inputs is None or before is None or inputs.merge != before.merge:
            self.session.end()
        self._show(inputs is not None)
        self._begin()

    def _has_other_choices(self) -> bool:
        """Tells whether the stored choices, which finishing uses, are not those shown. A command may have made some."""
        pending = self._workspace.history.pending
        if pending is None or self._workspace.runner.is_writing:
            return False
        return pending.choices != self.session.choices

    def _begin(self) -> None:
        if pending := self._workspace.history.pending:
            self.banner.check.setChecked(pending.is_checked)
            self.view.name_sides(pending.branch, pending.their_name)
            self.session.is_checked = pending.is_checked
            self.session.begin(pending.choices)

    def _overview_job(self, choices: dict[str, Choice]) -> Callable[[Task], object]:
        arguments = self._workspace.source, self._workspace.model, choices, chosen_limits()
        return lambda task: task.in_process(verbs.look_at_merge, *arguments)

    def _store_choices(self, changes: Changes) -> None:
        if model := self._workspace.model:
            self._workspace.note(partial(verbs.choose, self._workspace.source, model, changes))

    def _set_checked(self, is_checked: bool) -> None:
        if model := self._workspace.model:
            self._workspace.note(partial(verbs.set_checked, self._workspace.source, model, is_checked))

    def _abort(self) -> None:
        workspace = self._workspace
        if model := workspace.model:
            outcome = "The merge was aborted, and nothing changed. Edit > Undo brings it back."
            workspace.change(
                "Aborting the merge",
                lambda _: verbs.abort_merge(workspace.source, model),
                lambda _: workspace.said.emit(outcome),
            )

    def _ask_message(self) -> None:
        if pending := self._workspace.history.pending:
            prompt = "The message of the new version"
            prompts.ask_line(self._page, "Save the merge", prompt, pending.title, self._finish)

    def _finish(self, message: str) -> None:
        source = self._workspace.source
        model = self._workspace.model
        find_author = chosen_author()
        limits = chosen_limits()

        def work(task: Task) -> object:
            options = MergeOptions(message=message, author=find_author(), limits=limits)
            return task.in_process(verbs.resolve, source, model, options)

        self._workspace.change("Saving the merge", work, self._report, can_be_cancelled=True)

    def _report(self, result: MergeResult) -> None:
        self._workspace.said.emit(result.summary)
        if result.saved:
            self._workspace.select(self._workspace.latest)
            show_saved(self._page, result.saved)
        else:
            # A conflict came up that the view does not show yet.
            self._begin()
