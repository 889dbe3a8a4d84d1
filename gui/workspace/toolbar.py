"""The toolbar: the main verbs, From and To, and the filter."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from .. import greyed
from ..actions import Actions
from ..versions.chooser import VersionChooser
from ..widgets.labels import label
from .branch_button import BranchButton
from .filter_box import FilterBox
from .shown import Narrows
from .state import Workspace

# The rest of the spare room goes to the messages in From and To.
_GAP_BEFORE_FILTER = 20


def _spacer() -> QWidget:
    spacer = QWidget()
    spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    return spacer


class Toolbar(QToolBar):
    """Shows the workspace's selection and filter, and changes them."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace = workspace
        self._actions = actions
        self.setIconSize(QSize(18, 18))
        for name in ("open", "save", "load"):
            button = actions.button(name)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            self.addWidget(button)
        self.branch = BranchButton(workspace, actions)
        self.addWidget(self.branch).setVisible(not workspace.is_temporary)
        self.old = VersionChooser("From")
        self.new = VersionChooser("To")
        self.filter = FilterBox(workspace)
        self.addWidget(_spacer())
        self.addWidget(label("From", "muted"))
        self.addWidget(self.old)
        self.addWidget(actions.button("swap"))
        self.addWidget(label("To", "muted"))
        self.addWidget(self.new)
        gap = _spacer()
        gap.setMaximumWidth(_GAP_BEFORE_FILTER)
        self.addWidget(gap)
        self._filter_place = self.addWidget(self.filter)
        self.old.activated.connect(self._choose)
        self.new.activated.connect(self._choose)
        workspace.history_changed.connect(self._list_stops)
        workspace.selection_changed.connect(self._show_selection)
        actions.handle(find=self._focus_filter, swap=self._swap)

    def _list_stops(self) -> None:
        stops = list(reversed(self._workspace.stops.values()))
        self.old.list_stops(stops, first="The version before")
        self.new.list_stops(stops)

    def _show_selection(self) -> None:
        new, pinned = self._workspace.selection
        old = self._workspace.old
        if old and not pinned:
            self.old.setItemText(0, f"The one before: {old.caption}")
        else:
            self.old.setItemText(0, "The version before")
        self.new.setCurrentIndex(self.new.findData(new))
        self.old.setCurrentIndex(self.old.findData(pinned) if pinned else 0)
        self._actions.grey("swap", greyed.unless(old, "Nothing comes before this version. Choose one as From."))

    def offer_filter(self, narrows: Narrows, hint: str) -> None:
        """Without a hint the tab has no filter, and the box is hidden."""
        self.filter.serve(narrows, hint)
        self._filter_place.setVisible(bool(hint))
        self._actions.grey("find", greyed.unless(hint, "This tab has no filter. The Snapshot tab searches a version."))

    def _choose(self) -> None:
        self._workspace.select(self.new.currentData(), self.old.currentData())

    def _swap(self) -> None:
        if old := self._workspace.old:
            self._workspace.select(old.id, self._workspace.selection.new)

    def _focus_filter(self) -> None:
        self.filter.setFocus()
        self.filter.selectAll()
