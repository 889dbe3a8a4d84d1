"""Keeps the tick boxes of the bulk edits in step with the reviewer's notes."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QObject, Qt

from ontotrail.core.progress import Progress, tracked
from ontotrail.core.review.bulk.edits import BulkEdit
from ontotrail.core.review.review import Review
from ontotrail.core.review.ticks import Ticked

from ..changes.ticks import toggle_ticks
from ..workspace.state import Workspace
from .bulk_list import BulkRow


class BulkTicks(QObject):
    """Counts on a thread, since a bulk edit may have tens of thousands of members."""

    def __init__(self, parent: QObject, workspace: Workspace) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._review: Review | None = None
        self._rows: Sequence[BulkRow] = ()
        workspace.notes_changed.connect(self._update)

    def follow(self, review: Review, rows: Sequence[BulkRow]) -> None:
        self._review = review
        self._rows = list(rows)
        self._update()

    def toggle(self, bulk: BulkEdit) -> None:
        if self._review:
            toggle_ticks(self._workspace, self._review, bulk.changes)

    def _update(self) -> None:
        review, rows = self._review, self._rows
        if review is None or not rows:
            return
        ticked = Ticked(review, set(self._workspace.notes.reviewers))

        def work(progress: Progress) -> list[Qt.CheckState]:
            return [_state(row.bulk, ticked, progress) for row in rows]

        def show(states: list[Qt.CheckState]) -> None:
            if rows is self._rows:
                for row, state in zip(rows, states, strict=True):
                    row.tick.setCheckState(state)

        self._workspace.runner.read("bulk ticks", "Counting", work, show)


def _state(bulk: BulkEdit, ticked: Ticked, progress: Progress) -> Qt.CheckState:
    count = sum(map(ticked.has_change, tracked(bulk.changes, progress, "Counting", 500)))
    if count == len(bulk.changes):
        return Qt.CheckState.Checked
    return Qt.CheckState.PartiallyChecked if count else Qt.CheckState.Unchecked
