"""Offers to set git up for a checkout, and says when that set-up no longer works."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from ontotrail.core.model.names import printable
from ontotrail.core.verbs.git_setup import SetupState, SetupStatus, install, setup_status, uninstall

from .. import settings
from ..tasks.runner import Runner, ignore
from ..widgets import dialogs
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import row
from ..workspace.state import Workspace

_ROLE = "the merge driver, diff driver, difftool and mergetool for ontologies"


def set_up(parent: QWidget, runner: Runner, folder: Path, say: Callable[[str], object]) -> None:
    def report(notes: list[str]) -> None:
        outcome = f"Ontotrail is now {_ROLE} in {folder}."
        say(outcome)
        if notes:
            dialogs.tell(parent, "git", printable("\n\n".join([outcome, *notes])))

    runner.write("Setting git up", lambda _: install(folder), report)


def ask_about_setup(parent: QWidget, runner: Runner, folder: Path, say: Callable[[str], object]) -> None:
    """Says how a checkout is set up, and offers what can be done from there."""

    def take_out() -> None:
        runner.write("Setting git up", lambda _: uninstall(folder), lambda _: say(f"Ontotrail is no longer {_ROLE}."))

    def offer(status: SetupStatus) -> None:
        text = f"{folder}: {status.summary}"
        if status.state is SetupState.ABSENT:
            text += f"\n\nMake Ontotrail {_ROLE}? No tracked file changes."
        answers: dict[str, Callable[[], object]] = {}
        if status.state is not SetupState.CURRENT:
            answers["Set it up"] = lambda: set_up(parent, runner, folder, say)
        if status.state is not SetupState.ABSENT:
            answers["Take it out"] = take_out
        dialogs.ask(parent, printable(text), answers)

    runner.read("setup", "Reading git's settings", lambda _: setup_status(folder), offer)


class SetupOffer(QFrame):
    """A line above the panels. The offer is made once for each checkout; a set-up that has broken is always told."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setProperty("look", "bar")
        self._workspace = workspace
        self.text = ElidedLabel(look="muted")
        self._accept = QPushButton(autoDefault=False)
        self._accept.clicked.connect(self._set_up)
        later = QPushButton("Not now", autoDefault=False)
        later.setToolTip("Tools > Set git up does it at any time")
        later.clicked.connect(self.hide)
        layout = row((self.text, 1), self._accept, later)
        layout.setContentsMargins(10, 3, 6, 3)
        self.setLayout(layout)
        self.hide()
        if workspace.source.is_checkout:
            status = partial(setup_status, workspace.source.path)
            workspace.runner.read("offer", "Reading git's settings", lambda _: status(), self._offer, ignore)

    def _offer(self, status: SetupStatus) -> None:
        if status.state is SetupState.CURRENT:
            return
        if status.state is SetupState.ABSENT:
            folder = str(self._workspace.source.path)
            offered = settings.recall("setup_offered", [])
            if folder in offered:
                return
            settings.remember("setup_offered", [*offered, folder])
            self.text.setText("Outside this window, git merges and compares ontologies by lines. It can use Ontotrail.")
            self._accept.setText("Set git up")
        else:
            self.text.setText(printable(status.summary))
            self._accept.setText("Set git up again")
        self.show()

    def _set_up(self) -> None:
        workspace = self._workspace
        self.hide()
        set_up(self.window(), workspace.runner, workspace.source.path, workspace.said.emit)
