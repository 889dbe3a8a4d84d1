"""What the Reasoner menu does."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.diff.pairs import Edit
from ontotrail.core.history.dates import day_text
from ontotrail.core.model import vocabulary as v
from ontotrail.core.model.names import one_line
from ontotrail.core.model.types import Iri
from ontotrail.core.phrases import listed
from ontotrail.core.store.records import Version
from ontotrail.core.verbs.browse import Stop
from ontotrail.core.verbs.check import (
    LANGUAGES,
    Bisection,
    Breaking,
    HistoryCheck,
    State,
    Verdict,
    bisect,
    check_history,
    emptiness,
)
from ontotrail.core.verbs.inference import check_new_end

from .. import greyed
from ..actions import Actions
from ..widgets import dialogs
from ..widgets.layouts import row
from ..workspace.inference import step_between
from ..workspace.state import Workspace
from .limits import LimitsDialog, chosen_limits
from .why_dialog import WhyDialog


class ReasonerCommands(QObject):
    """Handles the menu's actions, and owns the switch between the asserted and the inferred view."""

    def __init__(
        self, page: QWidget, workspace: Workspace, actions: Actions, current: Callable[[], Edit | None]
    ) -> None:
        """`current` gives the inferred statement that is selected in the Changes table."""
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._selected_edit = current
        # What a bisection found, until its version is on show and can be explained.
        self._awaited: Breaking | None = None
        actions.handle(
            check=self._check,
            check_history=self._check_history,
            why=self._explain_selection,
            bisect=lambda: self.bisect(self._selected_fault()),
            limits=lambda: LimitsDialog(page).open(),
        )
        self.switch = self._make_switch()
        workspace.view_changed.connect(self._follow_view)
        self._follow_view()

    def explain_fault(self, fault: Iri) -> None:
        if view := self._workspace.view:
            self._open(WhyDialog(self._page, self._workspace, view, emptiness(fault)))

    def bisect(self, fault: Iri | None) -> None:
        """Finds the version that brought a fault of the selected one, and then selects and explains it."""
        stop = self._workspace.new
        if stop is None or stop.version is None:
            return
        verb = partial(bisect, self._workspace.source, stop.version, fault, limits=chosen_limits())
        self._run("bisect", "Finding the version that broke it", verb, self._show_bisection)

    def _make_switch(self) -> QWidget:
        buttons = []
        for language in (None, *LANGUAGES):
            action = f"semantics_{language or 'asserted'}"
            self._actions.handle(**{action: partial(self._workspace.inference.choose, language)})
            buttons.append(self._actions.button(action))
        self._actions["semantics_asserted"].setChecked(True)
        switch = QWidget()
        switch.setLayout(row(*buttons, margin=3, spacing=1))
        return switch

    def _follow_view(self) -> None:
        view = self._workspace.view
        no_view = greyed.no_view(self._workspace)
        self._actions.grey("check check_history why", no_view)
        no_version = greyed.only_compared(self._workspace) or no_view or greyed.no_version_selected(self._workspace)
        self._actions.grey("bisect", no_version)
        if self._awaited and view and view.new.id == self._awaited.version.id:
            breaking, self._awaited = self._awaited, None
            dialog = WhyDialog(self._page, self._workspace, view, emptiness(breaking.fault))
            dialog.show_verdict(f"{_describe_breaking(breaking)}\n{_byline(breaking.version)}")
            self._open(dialog)

    def _run(self, key: str, title: str, verb: Callable[..., object], done: Callable[..., None]) -> None:
        self._workspace.runner.read(key, title, lambda task: task.in_process(verb), done)

    def _check(self) -> None:
        workspace = self._workspace
        stop = workspace.new
        if stop is None:
            return
        verb = partial(check_new_end, workspace.source, step_between(workspace, None, stop), chosen_limits())
        self._run("check", f"Checking {stop.caption}", verb, partial(self._show_verdict, stop))

    def _show_verdict(self, stop: Stop, verdict: Verdict) -> None:
        self._workspace.take_verdict(stop, verdict)
        self._workspace.said.emit(f"{stop.caption} is {verdict}.")
        if verdict.state is not State.CONSISTENT:
            self._actions["show_problems"].trigger()

    def _check_history(self) -> None:
        workspace = self._workspace
        if workspace.view is None or workspace.model is None:
            return
        verb = partial(check_history, workspace.source, workspace.model, limits=chosen_limits(), newest_first=True)
        self._run("checks", "Checking", verb, self._show_history_check)

    def _show_history_check(self, result: HistoryCheck) -> None:
        self._workspace.reload()
        counts = Counter(verdict.state for _, verdict in result.verdicts)
        found = [f"{counts[state]:,} {state}" for state in State if counts[state]]
        self._workspace.said.emit(f"Checked every version: {listed(found)}.")

    def _selected_fault(self) -> Iri | None:
        workspace = self._workspace
        verdict = workspace.verdict_of(workspace.new)
        if verdict and workspace.entity in verdict.faults:
            return workspace.entity
        return None

    def _explain_selection(self) -> None:
        workspace = self._workspace
        edit = self._selected_edit()
        verdict = workspace.verdict_of(workspace.new)
        if edit and workspace.inference.view:
            self._open(WhyDialog(self._page, workspace, workspace.inference.view, edit.text, is_lost=not edit.new))
        elif verdict and verdict.faults:
            self.explain_fault(self._selected_fault() or verdict.faults[0])
        else:
            advice = "Choose RDFS or OWL and select an inferred row, or check the version for unsatisfiable classes."
            dialogs.tell(self._page, "Nothing to explain", advice)

    def _open(self, dialog: WhyDialog) -> None:
        dialog.bisect_wanted.connect(dialog.reject)
        dialog.bisect_wanted.connect(self.bisect)
        dialog.open()

    def _show_bisection(self, bisection: Bisection) -> None:
        workspace = self._workspace
        breaking = bisection.breaking
        workspace.said.emit(_describe_breaking(breaking))
        self._awaited = breaking
        workspace.select_entity(None if breaking.fault == v.THING else breaking.fault)
        # The comparison takes in the versions that could not be checked.
        compared_with = None
        if breaking.sound and breaking.undecided:
            compared_with = breaking.sound.id
        workspace.select(breaking.version.id, compared_with)
        workspace.refresh_view()


def _byline(version: Version) -> str:
    subject = one_line(version.message.partition("\n")[0])
    return " · ".join(filter(None, [subject, one_line(version.author), day_text(version.valid_from)]))


def _describe_breaking(breaking: Breaking) -> str:
    name = breaking.version.caption
    if breaking.undecided:
        others = listed([version.caption for version in breaking.undecided])
        return f"{name} broke it. It may instead be {others}, which could not be checked."
    if breaking.sound:
        return f"{name} broke it."
    return f"{name} is the first version, and has the fault already."
