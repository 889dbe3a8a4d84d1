"""Lists the locked entities, and unlocks the chosen ones."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget
from shiboken6 import isValid

from ontotrail.core.model.terms import iri_value
from ontotrail.core.model.types import Iri
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.locks import locked_entities, set_locks

from ..tasks.runner import Again
from ..widgets.forms import FormDialog
from ..workspace.state import Workspace


def ask_to_unlock(parent: QWidget, workspace: Workspace, then: Again | None = None) -> None:
    """Calls `then` once something has been unlocked."""
    source, model = workspace.source, workspace.model
    if model is None:
        return

    def unlock(items: dict[Iri, QListWidgetItem], dialog: FormDialog) -> None:
        chosen = [iri_value(entity) for entity, item in items.items() if item.checkState() == Qt.CheckState.Checked]

        def report(_result: object) -> None:
            dialog.finish()
            workspace.said.emit(f"Unlocked {counted(len(chosen), 'entity', 'entities')}.")
            if chosen and then:
                then()

        workspace.change(
            "Unlocking", lambda _: set_locks(source, model, chosen, is_locked=False), report, dialog.refuse
        )

    def ask(names: dict[Iri, str]) -> None:
        if not isValid(parent):
            return
        locks = QListWidget()
        items = {entity: QListWidgetItem(names[entity], locks) for entity in sorted(names, key=names.__getitem__)}
        for item in items.values():
            item.setCheckState(Qt.CheckState.Checked if len(items) == 1 else Qt.CheckState.Unchecked)
        note = "No save, edit or merge may change a locked entity. Tick those that may change again."
        FormDialog(parent, "Locked entities", "Unlock", {"&Locked": locks}, partial(unlock, items), note)

    workspace.runner.read("locks", "Reading the locks", lambda _: locked_entities(source, model), ask)
