"""Previews a migration, lets the user choose among the candidates, and writes the result."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPushButton, QWidget
from shiboken6 import isValid

from ontotrail.core.model.names import one_line, printable
from ontotrail.core.model.types import Iri
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.migrate import Entry, Migrated, Outcome, Plan, export_replacements, write_migration
from ontotrail.core.verbs.output import Written

from ..greyed import grey_widget, unless
from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets.forms import chooser
from ..widgets.labels import ElidedLabel, label
from ..widgets.layouts import WithMessage, column, row, start_size
from ..widgets.models import TextTable
from ..widgets.notices import show_written
from ..widgets.tables import plain_table
from ..workspace.state import Workspace

_EXPORT_TYPES = "SSSOM (*.tsv);;SPARQL Update (*.ru)"


class MigrationDialog(QDialog):
    """The terms that need a choice come first."""

    def __init__(self, parent: QWidget, workspace: Workspace, plan: Plan, releases: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(one_line(f"Migrate {plan.path.name} {releases}"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._page = parent
        self._workspace = workspace
        self._proposed = plan
        self._choices: dict[Iri, Iri] = {}
        self._entries = [entry for outcome in (Outcome.LEFT, Outcome.REPLACED) for entry in plan.having(outcome)]

        self.summary = label(wrap=True)
        self.model = TextTable(self, "Term", "Becomes", "Why", "Used in")
        self.table = plain_table("Retired terms", self.model, 240, 220, 270)
        self.table.selectionModel().selectionChanged.connect(self._offer_candidates)
        self._list = WithMessage(self.table)
        self._list.explain("" if self._entries else "There is nothing to replace.")
        self._reason = ElidedLabel(look="muted")
        self.candidates = chooser("Replacement")
        self.candidates.activated.connect(self._choose)
        self._take_only = _button("Take the only candidate", self._take_only_candidates)
        self._write = _button("Write the migrated file…", self._ask_target)
        export = _button("Export the replacements…", self._export)
        choice_row = row(label("Replace it by"), (self.candidates, 1), self._take_only)
        button_row = row(export, None, _button("Cancel", self.close), self._write)
        parts = (self.summary, (self._list, 1), self._reason, choice_row, button_row)
        self.setLayout(column(*parts, margin=14, spacing=10))
        start_size(self, 1040, 520)
        self._load([0] if self._entries else [])

    @property
    def plan(self) -> Plan:
        return self._proposed.with_choices(self._choices)

    def _load(self, selected: list[int]) -> None:
        plan = self.plan
        scrolled = self.table.verticalScrollBar().value()
        self.model.load([_cells(plan, plan.entries[entry.term]) for entry in self._entries])
        self.summary.setText(printable("\n".join([plan.summary(), *plan.remarks()])))
        if selected:
            self.table.selectRow(selected[0])
        self.table.verticalScrollBar().setValue(scrolled)
        self._offer_candidates()

    def _selected_rows(self) -> list[int]:
        return sorted(index.row() for index in self.table.selectionModel().selectedRows())

    def _selected(self) -> list[Entry]:
        return [self._entries[position] for position in self._selected_rows()]

    def _offer_candidates(self) -> None:
        selected = self._selected()
        self.candidates.clear()
        self._reason.setText(self._proposed.account(selected[0]) if len(selected) == 1 else "")
        if len(selected) == 1:
            term, fate, _ = selected[0]
            names = self._proposed.names
            self.candidates.addItem(str(names[fate.replacement]) if fate.replacement else "Not decided", "")
            for candidate, evidence in fate.candidates:
                self.candidates.addItem(one_line(f"{names[candidate]}: {evidence}"), candidate)
            self.candidates.addItem("Nothing: keep the old term", term)
            self.candidates.setCurrentIndex(self.candidates.findData(self._choices.get(term, "")))
        grey_widget(self.candidates, unless(len(selected) == 1, "Select one term first."))
        has_only = any(len(entry.fate.candidates) == 1 for entry in selected)
        grey_widget(self._take_only, unless(has_only, "Select any number of terms that have one candidate."))

    def _choose(self) -> None:
        for entry in self._selected():
            if chosen := self.candidates.currentData():
                self._choices[entry.term] = chosen
            else:
                self._choices.pop(entry.term, None)
        self._load(self._selected_rows())

    def _take_only_candidates(self) -> None:
        for term, fate, _ in self._selected():
            if len(fate.candidates) == 1:
                self._choices[term] = fate.candidates[0].term
        self._load(self._selected_rows())

    def _ask_target(self) -> None:
        plan, source = self.plan, self._workspace.source
        stem, dot, extensions = plan.path.name.partition(".")
        suggestion = plan.path.with_name(f"{stem}-migrated{dot}{extensions}")
        target = dialogs.choose_target(self, "Write the migrated file", suggestion, "All files (*)")
        if target is None:
            return

        def work(task: Task) -> object:
            return task.in_process(write_migration, plan, target, source)

        page, workspace = self._page, self._workspace

        def say(migrated: Migrated) -> None:
            text = printable(f"Wrote {migrated.written.path.name}. {migrated.plan.summary()}")
            workspace.said.emit(text)
            show_written(page, migrated.written)
            if migrated.plan.replacements != plan.replacements:
                dialogs.tell(page, "Ontotrail", f"Not every choice fits into the file.\n\n{text}")
            if isValid(self):
                self.close()

        workspace.runner.write(f"Writing {target.name}", work, say, can_be_cancelled=True)

    def _export(self) -> None:
        plan, page, workspace = self.plan, self._page, self._workspace
        target = dialogs.choose_target(self, "Export the replacements", Path("replacements"), _EXPORT_TYPES)
        if target is None:
            return

        def say(result: tuple[Written, list[str]]) -> None:
            written, omissions = result
            workspace.said.emit(f"Wrote {written.path}.")
            show_written(page, written)
            if omissions:
                dialogs.tell(page, "Not everything could be said", "\n".join(omissions))

        workspace.runner.write(f"Writing {target.name}", lambda _: export_replacements(plan, target), say)


def _cells(plan: Plan, entry: Entry) -> tuple[str, ...]:
    fate = entry.fate
    if fate.replacement:
        becomes = str(plan.names[fate.replacement])
    elif fate.outcome is Outcome.KEPT:
        becomes = "Stays as it is"
    elif fate.candidates:
        becomes = f"Choose: {counted(len(fate.candidates), 'candidate')}"
    else:
        becomes = "No candidate"
    return str(plan.names[entry.term]), becomes, plan.account(entry), entry.uses.where()


def _button(text: str, on_click: Callable[[], object]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: on_click())
    return button
