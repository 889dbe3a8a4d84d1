"""The Snapshot tab. What is open and selected stays so as the slider moves."""

from functools import partial

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeView

from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.model.names import printable
from ontotrail.core.model.spanning_tree import SpanningTree
from ontotrail.core.phrases import counted, listed
from ontotrail.core.verbs.browse import View

from ..actions import ENTITY_MENU, Actions
from ..widgets.hierarchy_chooser import HierarchyChooser
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..widgets.tables import on_chosen
from ..workspace.panel import Panel
from ..workspace.shown import Narrows
from ..workspace.state import Workspace
from .listing import Listing, list_hierarchy
from .model import SnapshotModel, TreePath

# The top rows start open while that shows no more than this many.
_FIRST_ROWS = 40


class SnapshotPanel(Panel):
    """Shows a whole hierarchy as a tree, as of the newer of the selected versions."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        # The rows that the user has opened or closed.
        self._is_open: dict[TreePath, bool] = {}
        self._is_restoring = False
        self.chooser = HierarchyChooser(Hierarchy)
        self.caption = ElidedLabel(look="muted")
        self.caption.setContentsMargins(8, 0, 0, 0)
        self.model = SnapshotModel(self, self.font())
        self.tree = _make_tree(self.model)
        actions.offer(self.tree, ENTITY_MENU)
        self.content = WithMessage(self.tree)
        self.setLayout(column(bar(self.chooser, (self.caption, 1)), (self.content, 1)))
        pass_focus(self, self.tree)
        self.tree.expanded.connect(self._note_opening)
        self.tree.collapsed.connect(self._note_opening)
        on_chosen(self.tree, self._choose)
        self.chooser.currentIndexChanged.connect(self.invalidate)
        workspace.filter_changed.connect(self.invalidate)
        workspace.search_changed.connect(self.invalidate)
        workspace.entity_changed.connect(self._reveal_entity)

    def present(self, view: View) -> None:
        criteria = self.workspace.criteria
        text = self.workspace.searches.get(Narrows.SNAPSHOT, "")
        work = partial(list_hierarchy, view, self.chooser.hierarchy, text, criteria)
        self.workspace.runner.read("snapshot", "Listing", work, self._show, live=True)

    def present_nothing(self, reason: str) -> None:
        self.workspace.runner.drop("snapshot")
        self.caption.setText("")
        self.content.explain(reason)

    def _show(self, listing: Listing) -> None:
        scroll = 0
        if _is_same_tree(self.model.listing, listing):
            scroll = self.tree.verticalScrollBar().value()
        self._is_restoring = True
        self.model.load(listing)
        if not listing.is_search:
            self._reopen(listing)
        self.tree.doItemsLayout()
        self.tree.verticalScrollBar().setValue(scroll)
        self._is_restoring = False
        self._reveal_entity()
        self._describe(listing)

    def _describe(self, listing: Listing) -> None:
        stop = listing.view.new
        files = printable(listed(sorted(path.rpartition("/")[2] for path in listing.files)))
        place = f"{files} at {stop.caption}" if files else stop.caption
        if listing.is_search:
            self.caption.setText(f"{counted(len(listing.top), 'match', 'matches')} in {place}")
        elif files:
            self.caption.setText(f"Only {files}, as of {stop.title}")
        else:
            self.caption.setText(f"As of {stop.title}")
        if listing.top or listing.deprecated:
            self.content.explain("")
        elif listing.is_search:
            self.content.explain(f"None of the {self.chooser.noun} in {place} matches the search.")
        else:
            self.content.explain(f"{place} has no {self.chooser.noun}.")

    def _reopen(self, listing: Listing) -> None:
        rows = len(listing.top)
        for entity in listing.top[:_FIRST_ROWS]:
            rows += len(listing.children(entity))
        if rows <= _FIRST_ROWS:
            for entity in listing.top:
                self._is_open.setdefault((entity,), True)
        for path, is_open in self._is_open.items():
            if is_open and (index := self.model.find(path)).isValid():
                self.tree.expand(index)

    def _note_opening(self, index: QModelIndex) -> None:
        if not self._is_restoring and self.model.listing and not self.model.listing.is_search:
            self._is_open[self.model.path(index)] = self.tree.isExpanded(index)

    def _choose(self, index: QModelIndex) -> None:
        if not self._is_restoring and (entity := self.model.entity(index)):
            self.workspace.select_entity(entity)

    def _reveal_entity(self) -> None:
        entity = self.workspace.entity
        listing = self.model.listing
        if entity is None or listing is None:
            return
        if self.tree.selectionModel().hasSelection() and entity == self.model.entity(self.tree.currentIndex()):
            return
        ancestors = []
        if not listing.is_search:
            ancestors = SpanningTree(listing.parents).path(entity)
        index = self.model.find((*reversed(ancestors), entity))
        if index.isValid():
            self.tree.setCurrentIndex(index)
            self.tree.scrollTo(index)
        else:
            self.tree.selectionModel().clear()


def _make_tree(model: SnapshotModel) -> QTreeView:
    tree = QTreeView(headerHidden=True, uniformRowHeights=True)
    tree.setAccessibleName("Snapshot")
    tree.setFrameShape(QFrame.Shape.NoFrame)
    tree.setStyleSheet("QTreeView::item { height: 22px; }")
    tree.setModel(model)
    tree.header().setStretchLastSection(False)
    tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    tree.header().resizeSection(1, 190)
    return tree


def _is_same_tree(before: Listing | None, after: Listing) -> bool:
    if before is None or before.is_search or after.is_search:
        return False
    return before.hierarchy == after.hierarchy and before.files == after.files
