"""What Save version shows before it saves: the changes, and a sentence on them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ontotrail.core.phrases import counted
from ontotrail.core.review.changes import Change
from ontotrail.core.review.review import Review
from ontotrail.core.verbs.browse import View, holds_newest, is_still_current, read_unsaved, read_view, working_stop
from ontotrail.core.verbs.browse_files import faults_at
from ontotrail.core.verbs.commit import default_author
from ontotrail.core.verbs.faults import Faults, faults_by_editor

from ..faults.listing import FaultList
from ..tasks.runner import Task
from ..workspace.state import Workspace

_MOST_FAULT_ROWS = 4


class Preview(NamedTuple):
    # None while the repository has no model to compare with.
    view: View | None
    default_author: str
    # Whether a checkout's files are just those of its last commit.
    is_committed: bool = False


class UnsavedFaults(FaultList):
    """The faults that a save would bring. They are looked for after the changes show, and never hold the save up."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(_MOST_FAULT_ROWS)
        self._runner = workspace.runner
        self._checked: tuple[View, str] | None = None

    def check(self, view: View | None, author: str) -> None:
        if view is None or (self._checked and self._checked[0] is view and self._checked[1] == author):
            return
        self._checked = (view, author)
        review = view.review
        show = partial(self._show, review)
        self._runner.read("preview faults", "Looking for new faults", lambda _: faults_by_editor(review, author), show)

    def _show(self, review: Review, faults: Faults) -> None:
        was_hidden = self.isHidden()
        self.present(review, faults, "You can save all the same.")
        if faults and was_hidden:
            # The dialog grows where the screen allows, so that the changes keep their room.
            dialog = self.window()
            most = max(dialog.height(), self.screen().availableGeometry().bottom() - dialog.geometry().top())
            dialog.resize(dialog.width(), min(dialog.height() + self.sizeHint().height(), most))


def summary_of(view: View, *, is_checkout: bool) -> str:
    statements = view.review.raw
    since = f" since {view.old.caption}" if view.old else ""
    faults = faults_at(view)
    what = "folder" if statements.new.modules else "file"
    of_files = view.review.file_summary()
    if statements.added or statements.removed:
        text = f"{counted(len(statements.added), 'statement')} added and {len(statements.removed):,} removed{since}"
        if of_files:
            text += f"; {of_files}"
        text += ". Untick what should wait for a later version."
    elif of_files:
        text = f"{of_files}{since}."
    elif faults:
        text = f"No statement changed{since} in the files that can be read."
    elif is_checkout:
        text = f"No statement changed{since}, but the files differ."
    else:
        text = f"No statement changed{since}. The {what} can still be saved as it is."
    if warnings := len(view.problems) - len(faults):
        text += f" Reading it gave {counted(warnings, 'warning')}."
    return text


def chosen_ids(view: View, left_out: set[Change], task: Task) -> list[str]:
    return [change.id for change in view.review.all_changes(task) if change not in left_out]


def preview_job(workspace: Workspace, file: Path, selection: str | None) -> Callable[[Task], Preview]:
    """Returns the work of comparing a file or a folder with the newest version."""
    source, history, known = workspace.source, workspace.history, workspace.unsaved
    naming, answers = workspace.naming, workspace.notes.answers

    def work(task: Task) -> Preview:
        graph = history.graph
        if graph is None:
            return Preview(None, default_author())
        if known and known.path == file and selection is None and is_still_current(source, known):
            unsaved = known
        else:
            unsaved = task.in_process(read_unsaved, source, graph.model, file, selection)
        head = history.stops[graph.head.id] if graph.head else None
        view = read_view(source, head, working_stop(source, graph, unsaved), naming, answers, task)
        return Preview(view, default_author(), source.is_checkout and holds_newest(source, graph, file))

    return work
