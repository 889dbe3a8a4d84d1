"""Discard changes: which files go back to the newest version."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget
from shiboken6 import isValid

from ontotrail.core.model.names import one_line, printable
from ontotrail.core.verbs.browse_checkout import changed_files
from ontotrail.core.verbs.discard import Discarded, discard

from ..tasks.runner import Again
from ..widgets.dialogs import confirm
from ..widgets.forms import FormDialog
from ..workspace.state import Workspace

_UNDO = "Edit > Undo brings them back."


def discard_files(workspace: Workspace, paths: list[str], then: Again | None = None) -> None:
    """Discards the changes in these files, or with none in all, and then goes on with `then`."""
    source, model = workspace.source, workspace.model
    was_missing = workspace.is_working_file_missing
    outcome = f"The {workspace.working_noun} holds the newest version again."

    def report(discarded: Discarded) -> None:
        workspace.inspect_working_file()
        workspace.said.emit(outcome if was_missing else printable(str(discarded)))
        if then:
            then()

    if model:
        workspace.change("Discarding", lambda _: discard(source, model, paths), report)


def ask_to_discard(parent: QWidget, workspace: Workspace) -> None:
    """Asks, with a choice of files if several have changed."""
    source, graph = workspace.source, workspace.history.graph
    if graph is None:
        return

    run = partial(discard_files, workspace)

    def ask(paths: list[str]) -> None:
        if not isValid(parent):
            return
        if len(paths) > 1:
            _choose_files(parent, paths, run)
            return
        place = printable(paths[0]) if paths else f"the {workspace.working_noun}"
        confirm(parent, f"Discard the changes in {place}? {_UNDO}", "Discard", lambda: run(paths))

    # Broken settings hide which files have changed, and discarding all of them mends that too.
    workspace.runner.read("discard", "Looking for changes", lambda _: changed_files(source), ask, lambda _: ask([]))


def _choose_files(parent: QWidget, paths: list[str], run: Callable[[list[str]], object]) -> None:
    files = QListWidget()
    items = {path: QListWidgetItem(one_line(printable(path)), files) for path in paths}
    for item in items.values():
        item.setCheckState(Qt.CheckState.Checked)

    def go_on(dialog: FormDialog) -> None:
        chosen = [path for path, item in items.items() if item.checkState() == Qt.CheckState.Checked]
        dialog.finish()
        # No paths would mean all of them.
        if chosen:
            run(chosen)

    note = f"The changes in the ticked files are discarded, and new files are removed. {_UNDO}"
    FormDialog(parent, "Discard changes", "Discard", {"&Files": files}, go_on, note)
