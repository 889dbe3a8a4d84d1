"""The Snapshot tab. What is open and selected stays so as the slider moves."""

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeView

from ontotrail.core.diagram.forest import SpanningTree
from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.phrases import counted

from ..actions import ENTITY_MENU, Actions
from ..widgets.hierarchy_chooser import HierarchyChooser
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..widgets.tables import on_chosen
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .model import Listing, Path, SnapshotModel, listing

# The top rows start open while that shows no more than this many.
_FIRST_ROWS = 40


class SnapshotPanel(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._open: dict[Path, bool] = {}
        self._is_restoring = False
        self.chooser = HierarchyChooser(Hierarchy)
        self.caption = ElidedLabel(look="muted")
        self.caption.setContentsMargins(8, 0, 0, 0)
        self.model = SnapshotModel(self, self.font())
        self.tree = QTreeView(headerHidden=True, uniformRowHeights=True)
        self.tree.setAccessibleName("Snapshot")
        self.tree.setFrameShape(QFrame.Shape.NoFrame)
        self.tree.setStyleSheet("QTreeView::item { height: 22px; }")
        self.tree.setModel(self.model)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().resizeSection(1, 190)
        actions.offer(self.tree, ENTITY_MENU)
        self.content = WithMessage(self.tree)
        self.setLayout(column(bar(self.chooser, (self.caption, 1)), (self.content, 1)))
        pass_focus(self, self.tree)
        self.tree.expanded.connect(self._note_opening)
        self.tree.collapsed.connect(self._note_opening)
        on_chosen(self.tree, self._choose)
        self.chooser.currentIndexChanged.connect(self.invalidate)
        workspace.filter_changed.connect(self.invalidate)
        workspace.entity_changed.connect(self._reveal_entity)

    def present(self, view: View) -> None:
        hierarchy, text = self.chooser.hierarchy, self.workspace.filter
        self.workspace.runner.read(
            "snapshot", "Listing", lambda task: listing(view, hierarchy, text, task), self._show, live=True
        )

    def present_nothing(self, reason: str) -> None:
        self.workspace.runner.drop("snapshot")
        self.caption.setText("")
        self.content.explain(reason)

    def _show(self, listed: Listing) -> None:
        before, scroll = self.model.listing, self.tree.verticalScrollBar().value()
        is_same_list = before is not None and not before.is_search and before.hierarchy == listed.hierarchy
        self._is_restoring = True
        self.model.load(listed)
        if not listed.is_search:
            self._reopen(listed)
        self.tree.doItemsLayout()
        self.tree.verticalScrollBar().setValue(scroll if is_same_list and not listed.is_search else 0)
        self._is_restoring = False
        self._reveal_entity()
        name, noun = listed.view.new.name, self.chooser.noun
        found = f"{counted(len(listed.top), 'match', 'matches')} in {name}"
        self.caption.setText(found if listed.is_search else f"As of {listed.view.new.title}")
        reason = f"None of the {noun} in {name} matches the search." if listed.is_search else f"{name} has no {noun}."
        self.content.explain("" if listed.top or listed.deprecated else reason)

    def _reopen(self, listed: Listing) -> None:
        rows = len(listed.top)
        for entity in listed.top[:_FIRST_ROWS]:
            rows += len(listed.view.comparison.new.children(listed.hierarchy, entity))
        if rows <= _FIRST_ROWS:
            self._open = {(entity,): True for entity in listed.top} | self._open
        for path in [path for path, is_open in self._open.items() if is_open]:
            if (index := self.model.find(path)).isValid():
                self.tree.expand(index)

    def _note_opening(self, index: QModelIndex) -> None:
        if not self._is_restoring and self.model.listing and not self.model.listing.is_search:
            self._open[self.model.path(index)] = self.tree.isExpanded(index)

    def _choose(self, index: QModelIndex) -> None:
        if not self._is_restoring and (entity := self.model.entity(index)):
            self.workspace.select_entity(entity)

    def _reveal_entity(self) -> None:
        entity, listed = self.workspace.entity, self.model.listing
        is_shown = self.tree.selectionModel().hasSelection() and entity == self.model.entity(self.tree.currentIndex())
        if entity is None or listed is None or is_shown:
            return
        tree = SpanningTree(lambda child: listed.view.comparison.new.parents(listed.hierarchy, child))
        index = self.model.find((entity,) if listed.is_search else (*reversed(tree.path(entity)), entity))
        if index.isValid():
            self.tree.setCurrentIndex(index)
            self.tree.scrollTo(index)
        else:
            self.tree.selectionModel().clear()
