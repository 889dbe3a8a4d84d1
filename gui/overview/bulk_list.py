"""The bulk edits, one line each: a tick, the sentence, the exceptions, and Revert."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget

from ontotrail.core.phrases import counted
from ontotrail.core.review.bulk.edits import BulkEdit, Exceptions
from ontotrail.core.review.changes import Grade
from ontotrail.core.review.filters import Pick
from ontotrail.core.review.review import Review

from ..widgets.labels import tooltip
from ..widgets.layouts import column, row
from .lines import row_height
from .links import Link

_FIRST_ROWS = 8
_MORE_ROWS = 25
_MOST_EXCEPTIONS_IN_TIP = 8


class _Tick(QCheckBox):
    """Shows what is stored, so a click does not change it by itself."""

    def nextCheckState(self) -> None:
        pass


class BulkRow(QWidget):
    """One bulk edit. Its exceptions and its tick are filled in when they are known."""

    def __init__(self, bulk: BulkEdit, owner: BulkList) -> None:
        super().__init__()
        self.bulk = bulk
        show_members = partial(owner.rows_wanted.emit, Pick(bulk.summary, bulk.changes))
        self.tick = _Tick()
        self.tick.setAccessibleName(f"Reviewed: {bulk.summary}")
        self.tick.setToolTip("Mark all of these as reviewed")
        self.tick.clicked.connect(lambda: owner.tick_wanted.emit(bulk))
        self.sentence = Link(bulk.summary, show_members)
        self.sentence.elision = Qt.TextElideMode.ElideMiddle
        self.exceptions = Link("", show_members, "moved", bold=True)
        self.exceptions.hide()
        # It takes the room that the sentence leaves, since both ends of a changed value matter more.
        self.shortfall = Link("", colour="moved")
        self.shortfall.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.revert = Link("Revert…", partial(owner.revert_wanted.emit, bulk.changes), "muted")
        self.revert.setAccessibleName(f"Revert {bulk.summary}")
        self.revert.setToolTip("Take all of these back in the working file")
        grade = Link("breaking", colour="removed")
        for link in (self.exceptions, self.revert, grade):
            link.is_rigid = True
        self.setLayout(
            row(self.tick, self.sentence, grade, self.exceptions, (self.shortfall, 1), self.revert, spacing=10)
        )
        self.setFixedHeight(row_height(self) - 1)
        grade.setVisible(bulk.grade is Grade.BREAKING)
        self.tick.setVisible(owner.can_tick)
        self.revert.setVisible(owner.can_revert)

    def show_exceptions(self, review: Review, exceptions: Exceptions) -> None:
        lines = [f"{review.name(each.entity)} {each.text}" for each in exceptions.outliers[:_MOST_EXCEPTIONS_IN_TIP]]
        if len(exceptions.outliers) > len(lines):
            lines.append("…")
        self.exceptions.set_words(exceptions.title or exceptions.shortfall)
        self.shortfall.set_words(exceptions.shortfall if exceptions.title else "")
        if exceptions.shortfall:
            lines += exceptions.remarks
        self.exceptions.setToolTip(tooltip("\n".join(lines)))
        self.exceptions.setVisible(bool(lines))
        self.sentence.setToolTip(tooltip("\n".join([self.bulk.summary, *exceptions.remarks])))


class BulkList(QWidget):
    """Lists the largest bulk edits, and more of them on request."""

    # With a `Pick`, a `BulkEdit` and a list of changes.
    rows_wanted = Signal(object)
    tick_wanted = Signal(object)
    revert_wanted = Signal(object)
    grown = Signal()

    def __init__(self, bulks: Sequence[BulkEdit], *, can_tick: bool, can_revert: bool) -> None:
        super().__init__()
        self.can_tick = can_tick
        self.can_revert = can_revert
        self.rows: list[BulkRow] = []
        self._bulks = bulks
        self._rows = column()
        self._more = Link("", self._show_more, "accent")
        changes = sum(len(bulk.changes) for bulk in bulks)
        title = Link(counted(len(bulks), "bulk edit"), bold=True)
        share = Link(f"covering {counted(changes, 'change')}", colour="muted")
        self.setLayout(column(row(title, share, None), self._rows, row(self._more, None), spacing=2))
        self._add_rows(_FIRST_ROWS)

    def _add_rows(self, count: int) -> None:
        for bulk in self._bulks[len(self.rows) : len(self.rows) + count]:
            self.rows.append(BulkRow(bulk, self))
            self._rows.addWidget(self.rows[-1])
        left = len(self._bulks) - len(self.rows)
        self._more.set_words(f"Show more ({left:,} left)")
        self._more.setVisible(left > 0)

    def _show_more(self) -> None:
        self._add_rows(_MORE_ROWS)
        self.grown.emit()
