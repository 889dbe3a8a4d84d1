"""The history as a graph. Selecting one version shows what it changed, and selecting two compares them."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QFrame, QListView, QWidget

from ontotrail.core.verbs.version_search import VersionSearch

from ..actions import Actions
from ..widgets.labels import label
from ..widgets.layouts import WithMessage, bar, column, pass_focus, row
from ..workspace.shown import Selection
from ..workspace.state import Workspace
from .delegate import VersionDelegate
from .footer import HistoryFooter
from .model import VersionsModel
from .search_bar import SearchBar
from .unsaved_bar import UnsavedBar

_MENU = "save discard load restore | new_branch review_branch merge cherry_pick | properties remove"


class _VersionList(QListView):
    """Keeps the current version in view when the panels below it appear and take its room."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        current = self.currentIndex()
        was_in_view = 0 <= self.visualRect(current).top() < event.oldSize().height()
        if current.isValid() and was_in_view:
            self.scrollTo(current)


class VersionsPanel(QWidget):
    """Lists the stops, and keeps its own selection and the workspace's the same."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(minimumWidth=170)
        self._workspace = workspace
        # True while the list is being set to the workspace's selection, which must not be passed back.
        self._is_following = False
        self._was_pinned = False
        self._listed_search = VersionSearch()
        self.model = VersionsModel(self)
        self.list = _VersionList(uniformItemSizes=True)
        self.list.setAccessibleName("Versions")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setModel(self.model)
        self.list.setItemDelegate(VersionDelegate(self.list, self.model, workspace))
        self.list.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.list.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.selectionModel().selectionChanged.connect(self._select)
        self.list.activated.connect(actions["properties"].trigger)
        actions.offer(self.list, _MENU)
        self.models = QComboBox(minimumContentsLength=10)
        self.models.setAccessibleName("Model")
        self.models.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.models.activated.connect(lambda: workspace.show_model(self.models.currentData()))
        self._model_bar = bar((self.models, 1))
        self._model_bar.hide()
        self._content = WithMessage(self.list)
        self.footer = HistoryFooter(workspace)
        self.search = SearchBar(workspace)
        self.search.changed.connect(self._show_found)
        self.search.left.connect(self._enter_list)
        heading = QFrame()
        heading.setProperty("look", "heading")
        heading.setLayout(row(label("Versions"), None, self.search.releases))
        unsaved = UnsavedBar(workspace, actions)
        self.setLayout(column(heading, self._model_bar, self.search, unsaved, (self._content, 1), self.footer))
        for widget in (self.search, self.search.releases):
            widget.setHidden(workspace.is_temporary)
        pass_focus(self, self.list)
        workspace.history_changed.connect(self._load)
        workspace.more_read.connect(self._update_sizes)
        workspace.selection_changed.connect(self._follow)

    def _update_sizes(self) -> None:
        self.model.update_sizes(self._workspace)

    def _list_stops(self) -> None:
        search = self.search
        self.model.load(self._workspace, search.found, only_releases=search.search.only_releases)
        if self.model.stops:
            self._content.explain("")
        else:
            self._content.explain(search.why_empty if self._workspace.stops else "Saved versions are listed here.")

    def _show_found(self) -> None:
        """Keeps the list where it is scrolled to while a search only finds more."""
        is_same_search = self.search.search == self._listed_search
        self._listed_search = self.search.search
        position = self.list.verticalScrollBar().value()
        self._list_stops()
        self._follow()
        if is_same_search:
            self.list.doItemsLayout()
            self.list.verticalScrollBar().setValue(position)
        elif self.search.search:
            self.list.scrollToTop()

    def _enter_list(self) -> None:
        if self.model.stops:
            self.list.setFocus()
            self.list.setCurrentIndex(self.model.index(0, 0))
            self.list.selectionModel().select(
                self.list.currentIndex(), QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def _load(self) -> None:
        workspace = self._workspace
        self._list_stops()
        self.models.clear()
        has_projects = len(workspace.history.projects) > 1
        for model in workspace.history.models:
            self.models.addItem(f"{model.project} / {model.name}" if has_projects else model.name, model.iri)
        if workspace.model:
            self.models.setCurrentIndex(self.models.findData(workspace.model.iri))
        self._model_bar.setVisible(self.models.count() > 1)

    def _listed_selection(self) -> Selection | None:
        """Returns the newest and the oldest of the selected rows."""
        rows = sorted(index.row() for index in self.list.selectionModel().selectedIndexes())
        if not rows:
            return None
        new = self.model.stops[rows[0]].id
        if len(rows) == 1:
            return Selection(new, self.model.releases_before.get(new))
        return Selection(new, pinned=self.model.stops[rows[-1]].id)

    def _select(self) -> None:
        if not self._is_following and (selection := self._listed_selection()):
            self._workspace.select(selection.new, selection.pinned)

    def _follow(self) -> None:
        selection = self._workspace.selection
        # Only a pinned From puts flags on rows that the list does not repaint by itself.
        is_pinned = selection.pinned is not None
        if is_pinned or self._was_pinned:
            self.list.viewport().update()
        self._was_pinned = is_pinned
        wanted = [self.model.index(self.model.rows[id_], 0) for id_ in selection if id_ in self.model.rows]
        if self._listed_selection() == selection:
            return
        rows = QItemSelection()
        for index in wanted:
            rows.select(index, index)
        self._is_following = True
        if wanted:
            self.list.selectionModel().setCurrentIndex(wanted[0], QItemSelectionModel.SelectionFlag.NoUpdate)
        self.list.selectionModel().select(rows, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False
