"""The bars that tell whom a comparison touches: a file of the user, and through its imports its own terms."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from ontotrail.core.review.filters import Criteria
from ontotrail.core.verbs.compare import Report

from ..tasks.runner import Task
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import bar, column
from ..widgets.tables import show_table
from ..workspace.state import Workspace


class _Findings(NamedTuple):
    report: Report
    usage_text: str
    # The rows of the two lists.
    uses: list[tuple[str, ...]]
    effects: list[tuple[str, ...]]


def _find(report: Report, task: Task) -> _Findings:
    review = report.review
    effects: list[tuple[str, ...]] = []
    for effect in report.imports.effects:
        ids = review.names.prefixed(effect.term)
        effects.append((review.names(effect.term), ids, effect.impact.grade, effect.summary, effect.reach))
    task("", None)
    if report.used is None:
        return _Findings(report, "", [], effects)
    uses: list[tuple[str, ...]] = []
    for entity, changes in report.entities.items():
        summaries = "; ".join(change.summary for change in changes)
        uses.append((review.name(entity), review.prefixed(entity), summaries, report.use_note(entity)))
    return _Findings(report, report.used.summary(), uses, effects)


def _button(text: str) -> QPushButton:
    return QPushButton(text, autoDefault=False)


class ImpactBars(QWidget):
    """Each bar is hidden while it has nothing to say."""

    migration_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._findings: _Findings | None = None
        self.usage_text = ElidedLabel()
        self.entity_text = ElidedLabel(look="muted")
        self.imports_text = ElidedLabel()
        self._list_uses = _button("Where they are used…")
        self._list_effects = _button("List them…")
        migrate, clear = _button("Migrate this file…"), _button("Show all")
        self._list_uses.clicked.connect(self._show_uses)
        self._list_effects.clicked.connect(self._show_effects)
        migrate.clicked.connect(self.migration_wanted)
        clear.clicked.connect(self._clear)
        self.usage_bar = bar((self.usage_text, 1), self._list_uses, migrate, clear, look="banner")
        self._entity_bar = bar((self.entity_text, 1))
        self.imports_bar = bar((self.imports_text, 1), self._list_effects, look="banner")
        self.setLayout(column(self.usage_bar, self._entity_bar, self.imports_bar))
        self._show(None)
        workspace.view_changed.connect(self._look)
        workspace.filter_changed.connect(self._look)
        workspace.entity_changed.connect(self._show_entity)

    def _look(self) -> None:
        workspace = self._workspace
        if workspace.view is None:
            workspace.runner.drop("impact")
            self._show(None)
            return
        report = Report(workspace.view.review, criteria=Criteria(used_by=workspace.criteria.used_by))
        workspace.runner.read("impact", "Finding what this touches", lambda task: _find(report, task), self._show)

    def _show(self, findings: _Findings | None) -> None:
        self._findings = findings
        usage = self._workspace.criteria.used_by
        self.usage_text.setText(findings.usage_text if findings else "")
        self._list_uses.setVisible(bool(findings and findings.uses))
        self.usage_bar.setVisible(usage is not None)
        self._entity_bar.setVisible(bool(findings and findings.uses))
        self.imports_text.setText(findings.report.imports.summary() if findings else "")
        self._list_effects.setVisible(bool(findings and findings.effects))
        self.imports_bar.setVisible(bool(self.imports_text.text()))
        self._show_entity()

    def _show_entity(self) -> None:
        entity, findings = self._workspace.entity, self._findings
        if entity and findings and (note := findings.report.use_note(entity)):
            self.entity_text.setText(f"{findings.report.review.name(entity)}: {note}")
        else:
            self.entity_text.setText("Select a term to see where it is used.")

    def _clear(self) -> None:
        self._workspace.set_criteria(replace(self._workspace.criteria, used_by=None))

    def _show_uses(self) -> None:
        if self._findings:
            show_table(self, "Where they are used", ("Term", "Id", "What happened", "Use"), self._findings.uses)

    def _show_effects(self) -> None:
        if self._findings:
            columns = ("Imported term", "Id", "Grade", "What happened", "Your terms")
            show_table(self, "Through its imports", columns, self._findings.effects)
