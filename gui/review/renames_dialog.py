"""The renames between From and To, with how sure each is and why, and the answers that are remembered."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QComboBox, QDialog, QPushButton, QWidget

from ontotrail.core.diff.structural import Status
from ontotrail.core.model.terms import iri_value
from ontotrail.core.model.types import Iri
from ontotrail.core.review.changes import Confidence
from ontotrail.core.review.review import Review
from ontotrail.core.verbs.review import NewAnswers

from ..widgets.labels import label
from ..widgets.layouts import WithMessage, column, row, start_size
from ..widgets.models import TextTable
from ..widgets.tables import plain_table
from ..workspace.state import Workspace

_MOST_OFFERED = 5000
_DOUBTS_FIRST = list(reversed(Confidence))
_ANSWER_WORDS = {True: "confirmed", False: "rejected", None: ""}


class RenamesDialog(QDialog):
    """Lets the user confirm, reject and add renames. It passes each decision to `answer`."""

    def __init__(self, parent: QWidget, workspace: Workspace, answer: Callable[[NewAnswers], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Renames")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self._answer = answer
        # The old and the new IRI of each row.
        self._pairs: list[tuple[Iri, Iri]] = []

        self.model = TextTable(self, "Old", "New", "Answer", "How sure", "Evidence")
        self.table = plain_table("Renames", self.model, 230, 230, 85, 95)
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._list = WithMessage(self.table)
        # The evidence is often too long for its column, and a numbered IRI does not say which term it is.
        self.verdict = label(wrap=True)
        self.table.selectionModel().currentRowChanged.connect(self._show_verdict)
        self.gone = _entity_box("Deleted entity")
        self.born = _entity_box("Created entity")
        add_row = row(
            label("One that was missed:"), (self.gone, 1), label("became"), (self.born, 1), _button("Add", self._add)
        )
        button_row = row(
            _button("Confirm", partial(self._answer_selected, True)),
            _button("Reject", partial(self._answer_selected, False)),
            _button("Forget the answer", partial(self._answer_selected, None)),
            None,
            _button("Close", self.close),
        )
        self.setLayout(column((self._list, 1), self.verdict, add_row, button_row, margin=14, spacing=10))
        start_size(self, 1180, 460)
        workspace.view_changed.connect(self._load)
        self._load()

    def _load(self) -> None:
        view = self._workspace.view
        if view is None:
            return
        answers = self._workspace.notes.answers
        renames = sorted(view.review.renaming.renames, key=lambda rename: _DOUBTS_FIRST.index(rename.confidence))
        reasons = {(rename.old, rename.new): (str(rename.confidence), rename.evidence) for rename in renames}
        self._pairs = list(dict.fromkeys([*reasons, *sorted(answers)]))
        rows = []
        for old, new in self._pairs:
            answer = _ANSWER_WORDS[answers.get((old, new))]
            rows.append((iri_value(old), iri_value(new), answer, *reasons.get((old, new), ("", ""))))
        self.model.load(rows)
        self.verdict.clear()
        old_title, new_title = view.titles
        self._list.explain("" if rows else f"No rename was found between {old_title} and {new_title}.")
        _offer_entities(self.gone, view.review, Status.REMOVED)
        _offer_entities(self.born, view.review, Status.ADDED)

    def _show_verdict(self, current: QModelIndex) -> None:
        self.verdict.clear()
        view = self._workspace.view
        if view is None or not current.isValid():
            return
        old, new = self._pairs[current.row()]
        rename = view.review.rename_to(new)
        if rename and rename.old == old:
            self.verdict.setText(f"{view.review.name(new)}: {rename.verdict}.")

    def _answer_selected(self, answer: bool | None, _checked: bool = False) -> None:
        self._answer({self._pairs[index.row()]: answer for index in self.table.selectionModel().selectedRows()})

    def _add(self) -> None:
        if self.gone.count() and self.born.count():
            self._answer({(self.gone.currentData(), self.born.currentData()): True})


def _button(text: str, on_click: Callable[..., object]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(on_click)
    return button


def _entity_box(accessible_name: str) -> QComboBox:
    box = QComboBox(minimumContentsLength=20)
    box.setAccessibleName(accessible_name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def _offer_entities(box: QComboBox, review: Review, status: Status) -> None:
    box.clear()
    for entity in review.entities:
        if review.status(entity) is status:
            box.addItem(f"{review.names(entity)}  ({review.names.prefixed(entity)})", entity)
            if box.count() == _MOST_OFFERED:
                return
