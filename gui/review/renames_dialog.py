"""The renames between From and To, with their evidence, and the answers that are remembered."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QPushButton, QWidget

from ontotrail.core.diff.structural import Status
from ontotrail.core.model.terms import iri_value

from ..widgets.labels import label
from ..widgets.layouts import WithMessage, column, row, start_size
from ..widgets.models import TextTable
from ..widgets.tables import plain_table
from ..workspace.state import Workspace

Answer = Callable[[dict[tuple[str, str], bool | None]], None]
_MOST_OFFERED = 5000


class RenamesDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, answer: Answer) -> None:
        super().__init__(parent)
        self.setWindowTitle("Renames")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, self._answer = workspace, answer
        self._pairs: list[tuple[str, str]] = []
        self.model = TextTable(self, "Old", "New", "Answer", "Evidence")
        self.table = plain_table("Renames", self.model, 230, 230, 85)
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._list = WithMessage(self.table)
        verbs = {"Confirm": True, "Reject": False, "Forget the answer": None}
        buttons = [QPushButton(text, autoDefault=False) for text in (*verbs, "Add", "Close")]
        for button, verdict in zip(buttons, verbs.values(), strict=False):
            button.clicked.connect(partial(self._answer_selected, verdict))
        buttons[3].clicked.connect(self._add)
        buttons[4].clicked.connect(self.close)
        self.gone, self.born = QComboBox(minimumContentsLength=20), QComboBox(minimumContentsLength=20)
        for box, name in ((self.gone, "Deleted entity"), (self.born, "Created entity")):
            box.setAccessibleName(name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        adding = row(label("One that was missed:"), (self.gone, 1), label("became"), (self.born, 1), buttons[3])
        self.setLayout(column((self._list, 1), adding, row(*buttons[:3], None, buttons[4]), margin=14, spacing=10))
        start_size(self, 940, 420)
        workspace.view_changed.connect(self._load)
        self._load()

    def _load(self) -> None:
        view, answers = self._workspace.view, self._workspace.notes.answers
        if view is None:
            return
        evidence = {(rename.old, rename.new): rename.evidence for rename in view.review.renaming.renames}
        self._pairs = list(dict.fromkeys([*evidence, *sorted(answers)]))
        verdicts = {True: "confirmed", False: "rejected", None: ""}
        self.model.load(
            [(*map(iri_value, pair), verdicts[answers.get(pair)], evidence.get(pair, "")) for pair in self._pairs]
        )
        self._list.explain("" if self._pairs else f"No rename was found between {view.titles[0]} and {view.titles[1]}.")
        for box, status in ((self.gone, Status.REMOVED), (self.born, Status.ADDED)):
            box.clear()
            for entity in [e for e in view.review.entities if view.review.status(e) is status][:_MOST_OFFERED]:
                box.addItem(f"{view.names(entity)}  ({view.names.prefixed(entity)})", entity)

    def _answer_selected(self, verdict: bool | None, _checked: bool = False) -> None:
        self._answer({self._pairs[index.row()]: verdict for index in self.table.selectionModel().selectedRows()})

    def _add(self) -> None:
        if self.gone.count() and self.born.count():
            self._answer({(self.gone.currentData(), self.born.currentData()): True})
