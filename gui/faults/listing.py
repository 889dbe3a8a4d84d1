"""The list of new faults, and the dialog that holds it."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QFrame, QWidget

from ontotrail.core.review.review import Review
from ontotrail.core.verbs.faults import Faults

from ..widgets.labels import label, varied
from ..widgets.layouts import column, start_size
from ..widgets.models import Index, TextTable
from ..widgets.tables import on_chosen, plain_table
from ..workspace.state import Workspace

_MOST_GAPS = 3


class FaultList(QWidget):
    """A heading, a row for each fault, and what could not be checked. It hides while there is nothing to tell."""

    # With the entity of the row that the user chose.
    chosen = Signal(str)

    def __init__(self, most_rows: int | None = None) -> None:
        """With `most_rows` it takes no more height than its rows need, and scrolls past that many."""
        super().__init__()
        self._most_rows = most_rows
        self._faults = Faults()
        self.heading = label(look="warning", wrap=True)
        self.heading.setFont(varied(self.font(), bold=True))
        self.model = TextTable(self, "Level", "Term", "Check", "Fault")
        self.table = plain_table("New faults", self.model, 70, 140, 200)
        self._card = QFrame()
        self._card.setProperty("look", "card")
        self._card.setLayout(column(self.table, margin=3))
        on_chosen(self.table, self._choose)
        self.gaps = label(look="muted", wrap=True)
        self.setLayout(column(self.heading, (self._card, 1), self.gaps, margin=0, spacing=4))
        self.hide()

    def present(self, review: Review, faults: Faults, remark: str = "") -> None:
        self._faults = faults
        self.heading.setText(f"{faults.summary}. {remark if faults.found else ''}".strip())
        self.model.load(
            [(each.level.noun, review.name(each.entity), each.check, each.message) for each in faults.found]
        )
        self._card.setVisible(bool(faults.found))
        if self._most_rows:
            rows = min(len(faults.found), self._most_rows) * self.table.verticalHeader().defaultSectionSize()
            self.table.setFixedHeight(self.table.horizontalHeader().sizeHint().height() + rows)
        gaps = [f"Note: {gap.text}." for gap in faults.gaps]
        if self._most_rows and len(gaps) > _MOST_GAPS:
            gaps[_MOST_GAPS:] = [f"There are {len(gaps) - _MOST_GAPS:,} more such notes."]
        self.gaps.setText("\n".join(gaps))
        self.gaps.setVisible(bool(gaps))
        self.setVisible(bool(faults))

    def _choose(self, index: Index) -> None:
        self.chosen.emit(self._faults.found[index.row()].entity)


class FaultsDialog(QDialog):
    """Choosing a row selects its term. The dialog closes when the window goes on to another comparison."""

    def __init__(self, parent: QWidget, workspace: Workspace, review: Review) -> None:
        super().__init__(parent)
        self.setWindowTitle("New faults")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.faults = FaultList()
        self.setLayout(column(self.faults, margin=12))
        self.faults.present(review, review.faults, "The old side did not have these.")
        self.faults.chosen.connect(workspace.select_entity)
        workspace.selection_changed.connect(self.close)
        start_size(self, 900, 360 if review.faults.found else 120)
