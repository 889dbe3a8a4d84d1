"""Reviews a branch against the place where it left its target, and follows both as they move."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QApplication, QFrame, QPushButton

from ontotrail.core.model.names import one_line, printable
from ontotrail.core.verbs.browse_branches import Span, review_span

from ..actions import Actions
from ..tasks.runner import Task
from ..widgets.dialogs import sentence
from ..widgets.forms import chooser
from ..widgets.labels import ElidedLabel, label
from ..widgets.layouts import row
from ..workspace.shown import Selection
from ..workspace.state import Workspace


class BranchReviewBar(QFrame):
    """Stays up until it is closed. While the user looks at other versions, it offers the way back."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self.setProperty("look", "bar")
        self._workspace = workspace
        self._branch: str | None = None
        self._target: str | None = None
        self._selection: Selection | None = None
        self._is_away = False
        # True from a change of the history until the span has been found again. A rebase moves the selection then.
        self._is_finding = False
        self.branch = chooser("Branch to review")
        self.target = chooser("Branch to review it against")
        self.branch.activated.connect(self._choose)
        self.target.activated.connect(self._choose)
        self.text = ElidedLabel(look="muted")
        self._back = QPushButton("Back to the review", autoDefault=False)
        self._back.clicked.connect(self._choose)
        end = QPushButton("End review", autoDefault=False)
        end.clicked.connect(self._end)
        self.copy = QPushButton("Copy comment", autoDefault=False)
        self.copy.setToolTip("Copy this review as Markdown, to paste into the pull request")
        self.copy.clicked.connect(self._copy_comment)
        parts = (label("Reviewing"), self.branch, label("against"), self.target, (self.text, 1))
        self.setLayout(row(*parts, self._back, self.copy, end, margin=5, spacing=8))
        self.hide()
        if not workspace.is_temporary:
            actions.handle(review_branch=self._review_selected)
        workspace.history_read.connect(self._find)
        workspace.selection_changed.connect(self._note_place)

    def _review_selected(self) -> None:
        if model := self._workspace.model:
            self.review(self._workspace.selected_branch or model.branch)

    def review(self, branch: str, target: str | None = None) -> None:
        self._branch, self._target = branch, target
        self._is_away = False
        self._find()

    def _choose(self) -> None:
        self.review(self.branch.currentData(), self.target.currentData())

    def _copy_comment(self) -> None:
        # Few reviews come to this.
        from ontotrail.core.verbs.pull_request import comment_on_branch

        source, branch, target = self._workspace.source, self._branch, self._target
        if branch is None:
            return

        def work(task: Task) -> str:
            return comment_on_branch(source, target, branch, progress=task).text

        self._workspace.runner.read("branch comment", "Writing the comment", work, self._copy)

    def _copy(self, text: str) -> None:
        QApplication.clipboard().setText(text)
        self.text.setText("The comment is on the clipboard.")

    def _end(self) -> None:
        self._branch = None
        self._workspace.runner.drop("span")
        self.hide()
        self._workspace.select(self._workspace.latest)

    def _find(self) -> None:
        workspace, branch, target = self._workspace, self._branch, self._target
        source, model = workspace.source, workspace.model
        if branch is None or model is None:
            return
        self._is_finding = True
        find = partial(review_span, source, model, branch, target)
        workspace.runner.read("span", "Finding the merge base", lambda _: find(), self._take, self._fail)

    def _take(self, span: Span) -> None:
        workspace = self._workspace
        graph = workspace.history.graph
        base = span.base
        if graph is None or not all(workspace.stop(each.id) for each in (base, span.tip) if each):
            # git has moved on since the history was read, and the next reading finds the span again.
            workspace.reload()
            return
        self._target = span.target
        if base is None:
            base = graph.line(graph.versions[span.tip.id])[0]
            self._say(f"The ontology began on this branch. These are the changes since its first version, {base.name}.")
        elif base.id == span.tip.id:
            self._say("It has no change to the ontology that the other lacks.")
        else:
            self._say(f"What it changed since they parted at {base.name}.")
        self._selection = Selection(span.tip.id, base.id)
        if not self._is_away:
            workspace.select(*self._selection)
        self._is_finding = False
        self._note_place()

    def _fail(self, error: BaseException) -> None:
        self._selection = None
        self._is_finding = False
        self._say(sentence(error))
        self._back.hide()

    def _say(self, text: str) -> None:
        names = [branch.name for branch in self._workspace.history.branches]
        for box, chosen in ((self.branch, self._branch), (self.target, self._target)):
            wanted = list(dict.fromkeys([*names, chosen] if chosen else names))
            if wanted != [box.itemData(position) for position in range(box.count())]:
                box.clear()
                for name in wanted:
                    box.addItem(one_line(printable(name)), name)
            box.setCurrentIndex(box.findData(chosen))
        self.text.setText(text)
        self.copy.setVisible(self._workspace.source.is_checkout)
        self.show()

    def _note_place(self) -> None:
        if self._is_finding or self._selection is None:
            return
        self._is_away = self._workspace.selection != self._selection
        self._back.setVisible(self._is_away)
        self.text.setEnabled(not self._is_away)
