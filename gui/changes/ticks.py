"""What the tick boxes of a Changes table stand for."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from PySide6.QtCore import Qt

from ontotrail.core.review.changes import Change
from ontotrail.core.review.review import Review
from ontotrail.core.review.ticks import Ticked
from ontotrail.core.verbs.review import edit_ticks

from ..workspace.state import Workspace, chosen_author
from .rows import Row


class Ticks(Protocol):
    """Gives a table the state of its tick boxes, and hears when one is toggled."""

    def state(self, row: Row) -> Qt.CheckState | None:
        """Returns None if the row has no box."""

    def toggle(self, row: Row) -> None: ...


class ChosenChanges:
    """In the preview of a save, every change is ticked until the user leaves it out."""

    def __init__(self) -> None:
        self.left_out: set[Change] = set()

    def state(self, row: Row) -> Qt.CheckState | None:
        if not row.changes:
            return None
        # A change with several edits has its box on the first.
        if row.edit is not None and row.edit is not row.change.edits[0]:
            return None
        left_out = self.left_out.intersection(row.changes)
        if len(left_out) == len(row.changes):
            return Qt.CheckState.Unchecked
        if left_out:
            return Qt.CheckState.PartiallyChecked
        return Qt.CheckState.Checked

    def toggle(self, row: Row) -> None:
        if self.left_out.isdisjoint(row.changes):
            self.left_out.update(row.changes)
        else:
            self.left_out.difference_update(row.changes)


def toggle_ticks(workspace: Workspace, review: Review, changes: Sequence[Change]) -> None:
    """Marks changes as reviewed, or takes the marks off if they all have one."""
    source, model = workspace.source, workspace.model
    if model is None:
        return
    edit = Ticked(review, workspace.notes.reviewers).toggling(changes)
    reviewers = workspace.notes.reviewers | dict.fromkeys(edit.on, "")
    for fingerprint in edit.off:
        del reviewers[fingerprint]
    author = chosen_author()
    workspace.note(lambda: edit_ticks(source, model, edit, author()), replace(workspace.notes, reviewers=reviewers))
