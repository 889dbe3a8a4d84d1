"""What the Reasoner menu does."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.diff.pairs import Edit
from ontotrail.core.history.bisect import Breaking
from ontotrail.core.model import vocabulary as v
from ontotrail.core.phrases import listed
from ontotrail.core.reasoning.languages import LANGUAGES
from ontotrail.core.reasoning.verdicts import State, Verdict, emptiness

from ..actions import Actions
from ..widgets import dialogs
from ..widgets.layouts import row
from ..workspace.inference import setting_of
from ..workspace.state import Workspace
from . import jobs
from .limits import LimitsDialog
from .why_dialog import WhyDialog


class ReasonerCommands(QObject):
    def __init__(
        self, page: QWidget, workspace: Workspace, actions: Actions, current: Callable[[], Edit | None]
    ) -> None:
        """`current` gives the inferred statement that is selected in the Changes table."""
        super().__init__(page)
        self._page, self._workspace, self._actions, self._current = page, workspace, actions, current
        self._awaited: Breaking | None = None
        modes = {"asserted": None, **{name: name for name in LANGUAGES}}
        actions.handle(
            **{f"semantics_{name}": partial(workspace.inference.choose, mode) for name, mode in modes.items()}
        )
        actions["semantics_asserted"].setChecked(True)
        actions.handle(check=self._check, check_history=self._check_history, why=self._explain_current)
        actions.handle(bisect=self._bisect_current, limits=lambda: LimitsDialog(page).open())
        self.switch = QWidget()
        self.switch.setLayout(row(*(actions.button(f"semantics_{name}") for name in modes), margin=3, spacing=1))
        workspace.view_changed.connect(self._follow_view)
        self._follow_view()

    def _follow_view(self) -> None:
        workspace, view = self._workspace, self._workspace.view
        for name in ("check", "check_history", "why"):
            self._actions[name].setEnabled(view is not None)
        self._actions["bisect"].setEnabled(bool(view and view.new.version) and not workspace.is_temporary)
        if self._awaited and view and view.new.id == self._awaited.version.id:
            fault, self._awaited = self._awaited.fault, None
            self.explain_fault(fault)

    def _check(self) -> None:
        workspace, stop = self._workspace, self._workspace.new
        if stop is None:
            return
        setting = setting_of(workspace, workspace)

        def report(verdict: Verdict) -> None:
            workspace.take_verdict(stop, verdict)
            workspace.said.emit(f"{stop.name} is {verdict}.")
            if verdict.state is not State.CONSISTENT:
                self._actions["show_problems"].trigger()

        workspace.runner.read(
            "check", f"Checking {stop.name}", lambda task: task.in_process(jobs.check, setting), report
        )

    def _check_history(self) -> None:
        workspace = self._workspace
        if workspace.view is None:
            return
        setting = setting_of(workspace, workspace.view)

        def report(counts: Counter[State]) -> None:
            workspace.reload()
            found = [f"{counts[state]:,} {state}" for state in State if counts[state]]
            workspace.said.emit(f"Checked every version: {listed(found)}.")

        workspace.runner.read("checks", "Checking", lambda task: task.in_process(jobs.check_history, setting), report)

    def _selected_fault(self) -> str | None:
        workspace = self._workspace
        verdict = workspace.verdict_of(workspace.new)
        return workspace.entity if verdict and workspace.entity in verdict.faults else None

    def _explain_current(self) -> None:
        workspace, edit = self._workspace, self._current()
        verdict = workspace.verdict_of(workspace.new)
        if edit and workspace.inference.view:
            self._open(WhyDialog(self._page, workspace, workspace.inference.view, edit.text, is_lost=not edit.new))
        elif verdict and verdict.faults:
            self.explain_fault(self._selected_fault() or verdict.faults[0])
        else:
            advice = "Choose RDFS or OWL and select an inferred row, or check the version for unsatisfiable classes."
            dialogs.tell(self._page, "Nothing to explain", advice)

    def explain_fault(self, fault: str) -> None:
        if view := self._workspace.view:
            self._open(WhyDialog(self._page, self._workspace, view, emptiness(fault)))

    def _open(self, dialog: WhyDialog) -> None:
        dialog.bisect_wanted.connect(dialog.reject)
        dialog.bisect_wanted.connect(self.bisect)
        dialog.open()

    def _bisect_current(self) -> None:
        self.bisect(self._selected_fault())

    def bisect(self, fault: str | None) -> None:
        workspace, stop = self._workspace, self._workspace.new
        if stop is None or stop.version is None:
            return
        question = setting_of(workspace, workspace), stop.version, fault

        def report(found: Breaking) -> None:
            doubt = f" It may instead be {listed([each.name for each in found.undecided])}, which could not be checked."
            what = "broke it" if found.sound or found.undecided else "is the first version, and has the fault already"
            workspace.said.emit(f"{found.version.name} {what}.{doubt * bool(found.undecided)}")
            self._awaited = found
            workspace.select_entity(None if found.fault == v.THING else found.fault)
            workspace.select(found.version.id, found.sound.id if found.sound and found.undecided else None)
            workspace.refresh_view()

        title = "Finding the version that broke it"
        workspace.runner.read("bisect", title, lambda task: task.in_process(jobs.bisect, *question), report)
