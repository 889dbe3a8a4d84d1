"""The history as a graph. Selecting one version shows what it changed, and selecting two compares them."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtWidgets import QComboBox, QFrame, QListView, QMenu, QWidget

from ..actions import Actions
from ..widgets.labels import label
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..workspace.state import Workspace
from .delegate import VersionDelegate
from .model import VersionsModel


class VersionsPanel(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(minimumWidth=170)
        self._workspace = workspace
        self._is_following = self._has_flags = False
        self.model = VersionsModel(self)
        self.list = QListView(uniformItemSizes=True)
        self.list.setAccessibleName("Versions")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setModel(self.model)
        self.list.setItemDelegate(VersionDelegate(self.list, self.model, workspace))
        self.list.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.list.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._show_menu)
        self.list.selectionModel().selectionChanged.connect(self._select)
        self.list.activated.connect(actions["properties"].trigger)
        self._menu = QMenu(self)
        actions.fill(self._menu, "save load restore | new_branch merge cherry_pick | properties remove")
        self.models = QComboBox(minimumContentsLength=10)
        self.models.setAccessibleName("Model")
        self.models.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.models.activated.connect(lambda: workspace.show_model(self.models.currentData()))
        self._model_bar = bar((self.models, 1))
        self._model_bar.hide()
        self._content = WithMessage(self.list)
        self.setLayout(column(label("Versions", "title"), self._model_bar, (self._content, 1)))
        pass_focus(self, self.list)
        workspace.history_changed.connect(self._load)
        workspace.selection_changed.connect(self._follow)

    def _load(self) -> None:
        workspace = self._workspace
        self.model.load(workspace)
        self._content.explain("" if workspace.stops else "Saved versions are listed here.")
        self.models.clear()
        for model in workspace.history.models:
            has_projects = len(workspace.history.projects) > 1
            self.models.addItem(f"{model.project} / {model.name}" if has_projects else model.name, model.iri)
        self.models.setCurrentIndex(self.models.findData(workspace.model.iri if workspace.model else None))
        self._model_bar.setVisible(self.models.count() > 1)

    def _selected_ends(self) -> tuple[str, str | None] | None:
        rows = sorted(index.row() for index in self.list.selectionModel().selectedIndexes())
        return (
            (self.model.stops[rows[0]].id, self.model.stops[rows[-1]].id if len(rows) > 1 else None) if rows else None
        )

    def _select(self) -> None:
        if not self._is_following and (ends := self._selected_ends()):
            self._workspace.select(*ends)

    def _follow(self) -> None:
        # Only a pinned From puts flags on rows that the list does not repaint by itself.
        if self._has_flags or self._workspace.selection.pinned:
            self.list.viewport().update()
        self._has_flags = self._workspace.selection.pinned is not None
        wanted = [self.model.index(self.model.rows[id_], 0) for id_ in self._workspace.selection if id_]
        if not wanted or self._selected_ends() == self._workspace.selection:
            return
        selection = QItemSelection()
        for index in wanted:
            selection.select(index, index)
        self._is_following = True
        self.list.selectionModel().setCurrentIndex(wanted[0], QItemSelectionModel.SelectionFlag.NoUpdate)
        self.list.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False

    def _show_menu(self, position: QPoint) -> None:
        self._menu.popup(self.list.viewport().mapToGlobal(position))
