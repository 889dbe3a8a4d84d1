"""The picture of an ontology's files and their imports. Selecting files filters the tabs by them."""

from dataclasses import replace

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QListView, QToolButton, QWidget

from ontotrail.core.phrases import counted
from ontotrail.core.verbs.browse_files import FileStatus, ModuleRow, module_rows

from ..actions import Actions
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..workspace.state import Workspace
from .delegate import ModuleDelegate
from .model import ModulesModel, state_of
from .place_files import PlaceFiles


def _caption(rows: list[ModuleRow]) -> str:
    parts = [counted(sum(row.status is not FileStatus.REMOVED for row in rows), "file")]
    if broken := sum(row.fault is not None for row in rows):
        parts.append(f"{broken:,} broken")
    return ", ".join(parts)


def _tool_button(text: str, explanation: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setToolTip(explanation)
    return button


class ModulesPanel(QWidget):
    """It shows only for an ontology of several files, and keeps its selection and the filter by file the same."""

    # With the height in which every file could be seen, when it first shows and whenever more files need more.
    room_wanted = Signal(int)

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(minimumHeight=90)
        self._workspace = workspace
        self._is_wanted = True
        self._has_several_files = False
        self._counts = ""
        self._most_rows = 0
        # True while the list is being set to the workspace's filter, which must not be passed back.
        self._is_following = False
        self.model = ModulesModel(self)
        self.list = QListView(uniformItemSizes=True)
        self.list.setAccessibleName("Files and their imports")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setModel(self.model)
        self.list.setItemDelegate(ModuleDelegate(self.list, self.model))
        self.list.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.selectionModel().selectionChanged.connect(self._filter_by_selection)
        QShortcut(QKeySequence("Esc"), self.list, self._clear_filter, context=Qt.ShortcutContext.WidgetShortcut)
        actions.offer(self.list, "choose_sources")

        self.caption = ElidedLabel(look="muted")
        self.clear_button = _tool_button("Show all", "Stop filtering by file (Esc)")
        self.clear_button.clicked.connect(self._clear_filter)
        self.only_changed = _tool_button("Changed", "List only the files that changed")
        self.only_changed.setCheckable(True)
        self.only_changed.toggled.connect(self._load)
        self._content = WithMessage(self.list)
        self.setLayout(column(bar((self.caption, 1), self.clear_button, self.only_changed), (self._content, 1)))
        pass_focus(self, self.list)
        self.hide()
        self._place = PlaceFiles(self, workspace, "files of modules")
        self._place.changed.connect(self._load)
        workspace.view_changed.connect(self._load)
        workspace.filter_changed.connect(self._follow_filter)

    def set_wanted(self, is_wanted: bool) -> None:
        self._is_wanted = is_wanted
        self._show_or_hide()

    def _show_or_hide(self) -> None:
        self.setHidden(not (self._is_wanted and self._has_several_files))
        if not self.isHidden() and self.model.size() > self._most_rows:
            self._most_rows = self.model.size()
            # With the bar above them.
            self.room_wanted.emit(self.list.sizeHintForRow(0) * (self._most_rows + 2) + 4)

    def _load(self) -> None:
        view = self._workspace.view
        if view is None:
            self._has_several_files = False
            self._show_or_hide()
            return
        rows = module_rows(view)
        self._has_several_files = bool(rows)
        self._counts = _caption(rows)
        self._follow_renames(rows)
        narrowed = self._place.paths
        if narrowed is not None:
            # The selected files stay, since they are part of the filter.
            narrowed |= self._workspace.criteria.files
            self._counts = f"{len(narrowed):,} of {self._counts}"
        if self.only_changed.isChecked() or narrowed is not None:
            rows = module_rows(view, only_changed=self.only_changed.isChecked(), among=narrowed)
        self._is_following = True
        self.model.load(rows)
        self._is_following = False
        why_empty = "No file changed." if narrowed is None else f"No file has a change in {self._place.name}."
        self._content.explain("" if rows else why_empty)
        self._follow_filter()
        self._show_or_hide()
        marked = [position for position, row in enumerate(rows) if state_of(row)]
        if marked and not self._workspace.criteria.files:
            self.list.scrollTo(self.model.index(marked[0], 0))

    def _follow_renames(self, rows: list[ModuleRow]) -> None:
        """Keeps the filter on the same files when the slider passes a change of folder."""
        files = self._workspace.criteria.files
        paths = {row.path for row in rows}
        followed = set(files & paths)
        for path in files - paths:
            renamed = [row.path for row in rows if row.old_path == path]
            same_name = [other for other in paths if other.rpartition("/")[2] == path.rpartition("/")[2]]
            candidates = renamed or same_name
            if len(candidates) == 1:
                followed.update(candidates)
            elif rows:
                followed.add(path)
        self._filter(frozenset(followed))

    def _filter(self, files: frozenset[str]) -> None:
        self._workspace.set_criteria(replace(self._workspace.criteria, files=files))

    def _clear_filter(self) -> None:
        self._filter(frozenset())

    def _selected(self) -> frozenset[str]:
        return frozenset(self.model.rows[index.row()].path for index in self.list.selectionModel().selectedIndexes())

    def _filter_by_selection(self) -> None:
        # The other rows say how they are related to the selected one.
        self.list.viewport().update()
        if not self._is_following:
            self._filter(self._selected())

    def _follow_filter(self) -> None:
        files = self._workspace.criteria.files
        self.clear_button.setVisible(bool(files))
        self.caption.setText("Filtered" if files else self._counts)
        if files == self._selected():
            return
        selection = QItemSelection()
        for position, row in enumerate(self.model.rows):
            if row.path in files:
                index = self.model.index(position, 0)
                selection.select(index, index)
                self.list.scrollTo(index)
        self._is_following = True
        self.list.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False
