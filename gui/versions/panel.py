"""The history as a graph. Selecting one version shows what it changed, and selecting two compares them."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QFrame, QListView, QWidget

from ..actions import Actions
from ..widgets.labels import label
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..workspace.shown import Selection
from ..workspace.state import Workspace
from .delegate import VersionDelegate
from .footer import HistoryFooter
from .model import VersionsModel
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
        self.setLayout(
            column(
                label("Versions", "title"),
                self._model_bar,
                UnsavedBar(workspace, actions),
                (self._content, 1),
                self.footer,
            )
        )
        pass_focus(self, self.list)
        workspace.history_changed.connect(self._load)
        workspace.more_read.connect(self._update_sizes)
        workspace.selection_changed.connect(self._follow)

    def _update_sizes(self) -> None:
        self.model.update_sizes(self._workspace)

    def _load(self) -> None:
        workspace = self._workspace
        self.model.load(workspace)
        self._content.explain("" if workspace.stops else "Saved versions are listed here.")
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
            return Selection(new)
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
        wanted = [self.model.index(self.model.rows[id_], 0) for id_ in selection if id_]
        if not wanted or self._listed_selection() == selection:
            return
        rows = QItemSelection()
        for index in wanted:
            rows.select(index, index)
        self._is_following = True
        self.list.selectionModel().setCurrentIndex(wanted[0], QItemSelectionModel.SelectionFlag.NoUpdate)
        self.list.selectionModel().select(rows, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False
