"""The Changes tab: counts that filter, the table, and the keys that step through it."""

from functools import partial

from PySide6.QtWidgets import QToolButton

from ontotrail.core.diagram.shapes import GLYPHS, Mark
from ontotrail.core.wording import counted

from ..actions import Actions
from ..theme import theme
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import bar, column
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .rows import Batch, Wanted
from .table import ChangesTable

_COUNTED = (Mark.ADDED, Mark.REMOVED, Mark.MOVED, Mark.MODIFIED)


class ChangesPanel(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._actions = actions
        self.table = ChangesTable(workspace.runner, "rows")
        self.table.entity_chosen.connect(workspace.select_entity)
        self.table.batch_shown.connect(self._show_counts)
        self.chips = {mark: QToolButton() for mark in _COUNTED}
        for mark, chip in self.chips.items():
            chip.setCheckable(True)
            chip.hide()
            chip.setToolTip(f"Show only the {mark} entities")
            chip.toggled.connect(self.invalidate)
        self.total = ElidedLabel(look="muted")
        self.total.setContentsMargins(8, 0, 0, 0)
        tools = actions.button("triples", "Triples"), actions.button("previous_change"), actions.button("next_change")
        self.setLayout(column(bar(*self.chips.values(), (self.total, 1), *tools), (self.table, 1)))
        self.setFocusProxy(self.table)
        actions.handle(
            triples=self.invalidate, next_change=partial(self._step, 1), previous_change=partial(self._step, -1)
        )
        workspace.filter_changed.connect(self.invalidate)
        workspace.entity_changed.connect(self._follow_entity)
        theme.changed.connect(self._tint)
        self._tint()

    def _tint(self) -> None:
        for mark, chip in self.chips.items():
            chip.setStyleSheet(f"QToolButton {{ color: {theme[mark].name()}; font-weight: 600; }}")

    def present(self, view: View) -> None:
        marks = frozenset(mark for mark, chip in self.chips.items() if chip.isChecked())
        self.table.present(view, Wanted(self.workspace.filter, marks, self._actions["triples"].isChecked()))

    def present_nothing(self, reason: str) -> None:
        self.table.present_nothing(reason)
        self.total.setText("")
        for chip in self.chips.values():
            chip.hide()

    def _show_counts(self, batch: Batch) -> None:
        comparison = batch.view.comparison
        text = f"statements: +{len(comparison.added):,} −{len(comparison.removed):,}"
        if batch.wanted.is_filtering:
            text = (
                f"{len(self.table.model.headings):,} of {counted(len(comparison.groups), 'entity', 'entities')} shown"
            )
        self.total.setText(text)
        for mark, chip in self.chips.items() if batch.counts is not None else ():
            assert batch.counts is not None
            chip.setText(f"{GLYPHS[mark]} {batch.counts[mark]:,} {mark}")
            chip.setVisible(batch.counts[mark] > 0 or chip.isChecked())
        if not self.table.view.currentIndex().isValid():
            self._follow_entity()

    def _follow_entity(self) -> None:
        self.table.show_entity(self.workspace.entity)

    def _step(self, direction: int) -> None:
        self.table.step(direction)
