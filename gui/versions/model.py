"""The rows of the Versions panel, newest first."""

from PySide6.QtCore import QObject

from ontotrail.core.history.dates import day_text, moment_text
from ontotrail.core.model.names import one_line

from ..widgets.labels import tooltip
from ..widgets.models import DISPLAY, TOOLTIP, FlatModel, Index
from ..workspace.history import Stop
from ..workspace.state import Workspace
from .lanes import LaneRow, lane_rows


class VersionsModel(FlatModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, "Version")
        self.stops: list[Stop] = []
        self.lanes: list[LaneRow] = []
        self.lane_count = 1
        self.rows: dict[str, int] = {}
        self.branches: dict[str, list[str]] = {}
        self._file_name = self.current_branch = ""

    def load(self, workspace: Workspace) -> None:
        self.beginResetModel()
        self.stops = list(reversed(workspace.stops.values()))
        self.lanes = lane_rows((stop.id, stop.parents) for stop in self.stops)
        self.lane_count = max((row.width for row in self.lanes), default=1)
        self.rows = {stop.id: position for position, stop in enumerate(self.stops)}
        self.branches = {}
        graph = workspace.history.graph
        for name, head in graph.heads.items() if graph and not workspace.is_temporary else ():
            self.branches.setdefault(head.id, []).append(name)
        self.current_branch = graph.model.branch if graph else ""
        for names in self.branches.values():
            names.sort(key=lambda name: name != self.current_branch)
        self._file_name = workspace.working_file.name if workspace.working_file else ""
        self.endResetModel()

    def size(self) -> int:
        return len(self.stops)

    def message(self, stop: Stop) -> str:
        if stop.version:
            return one_line(stop.version.message.strip().partition("\n")[0] or stop.version.file_name)
        return "Not saved yet" if stop.added or stop.removed else "Not saved yet; only the layout differs"

    def byline(self, stop: Stop) -> str:
        parts = [day_text(stop.date), one_line(stop.version.author)] if stop.version else [self._file_name]
        return "  ·  ".join(filter(None, parts))

    def data(self, index: Index, role: int = DISPLAY) -> str | None:
        stop = self.stops[index.row()]
        size = f"{stop.added:,} statements added, {stop.removed:,} removed"
        size = "Its document cannot be read; Problems says why" if stop.is_unreadable else size
        if role == DISPLAY:
            return f"{stop.name}: {self.message(stop)}. {self.byline(stop)}. {size}"
        if role == TOOLTIP and (version := stop.version):
            times = f"Holds from {moment_text(version.valid_from)}\nSaved {moment_text(version.recorded)}"
            return tooltip(f"{version.message}\n\n{size}\n{times}\n{version.id}".strip())
        return None
