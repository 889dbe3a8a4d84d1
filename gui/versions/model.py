"""The rows of the Versions panel, newest first."""

from collections.abc import Iterable
from itertools import pairwise

from PySide6.QtCore import QObject

from ontotrail.core.history.dates import day_text, moment_text
from ontotrail.core.model.names import one_line
from ontotrail.core.phrases import counted, listed
from ontotrail.core.store.versions import VersionGraph
from ontotrail.core.verbs.browse import Stop
from ontotrail.core.verbs.version_search import Found

from ..widgets.labels import tooltip
from ..widgets.models import DISPLAY, TOOLTIP, FlatModel, Index
from ..workspace.state import Workspace
from .lanes import LaneRow, lane_rows


def _branches_by_head(graph: VersionGraph) -> dict[str, list[str]]:
    """Returns the names of the branches that end at each version, with the current one first."""
    branches: dict[str, list[str]] = {}
    for name, head in graph.heads.items():
        names = branches.setdefault(head.id, [])
        if name == graph.model.branch:
            names.insert(0, name)
        else:
            names.append(name)
    return branches


def _releases_before(stops: Iterable[Stop]) -> dict[str, str]:
    releases = [stop for stop in stops if stop.tags]
    return {stop.id: before.id for before, stop in pairwise(releases) if stop.parents[:1] != (before.id,)}


def size_text(stop: Stop) -> str:
    if not stop.is_counted:
        return "Its changes have not been counted yet"
    if stop.is_unreadable:
        return "Its document cannot be read; Problems says why"
    return f"{counted(stop.added, 'statement')} added, {stop.removed:,} removed"


class VersionsModel(FlatModel):
    """One row for each stop, with its lanes and branches."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, "Version")
        self.stops: list[Stop] = []
        self.lanes: list[LaneRow] = []
        self.lane_count = 1
        # What a search found, or None if all stops are listed.
        self.found: Found | None = None
        # While only releases are listed, the one before each, unless that is its parent anyway.
        self.releases_before: dict[str, str] = {}
        # These two are by the stop's id.
        self.rows: dict[str, int] = {}
        self.branches: dict[str, list[str]] = {}
        self.current_branch = ""
        self._file_name = ""
        self._is_checkout = False
        # Why a commit cannot be read, by its id.
        self.faults: dict[str, str] = {}

    def load(self, workspace: Workspace, found: Found | None = None, *, only_releases: bool = False) -> None:
        self.beginResetModel()
        self.releases_before = _releases_before(workspace.history.stops.values()) if only_releases else {}
        self.found = found
        self.stops = list(reversed(workspace.stops.values()))
        if found is None:
            self.lanes = lane_rows((stop.id, stop.parents) for stop in self.stops)
        else:
            # Lines between them would claim that one follows the other.
            self.stops = [stop for stop in self.stops if stop.id in found]
            self.lanes = lane_rows((stop.id, ()) for stop in self.stops)
        self.lane_count = max((row.width for row in self.lanes), default=1)
        self.rows = {stop.id: position for position, stop in enumerate(self.stops)}
        self.branches = {}
        self.current_branch = ""
        graph = workspace.history.graph
        if graph and not workspace.is_temporary:
            self.branches = _branches_by_head(graph)
            self.current_branch = graph.model.branch
        self._file_name = workspace.working_file.name if workspace.working_file else ""
        self._is_checkout = workspace.source.is_checkout
        self.faults = workspace.commit_faults
        self.endResetModel()

    def update_sizes(self, workspace: Workspace) -> None:
        """Takes the same stops anew, so that the list stays scrolled and selected as it is."""
        self.stops = [workspace.stop(stop.id) or stop for stop in self.stops]
        self.faults = workspace.commit_faults
        if self.stops:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.stops) - 1, 0))

    def size(self) -> int:
        return len(self.stops)

    def remark(self, stop: Stop) -> str:
        """Returns the second line of a row: the author, or what a search found, or that it is not saved."""
        if self.found and (terms := self.found.get(stop.id)):
            return f"Changes {listed(terms, 3)}"
        if stop.version:
            return one_line(stop.version.author)
        if self._is_checkout:
            return f"On {self.current_branch}, not saved yet"
        if stop.added or stop.removed:
            return "Not saved yet"
        if stop.unsaved and stop.unsaved.modules:
            # Terms may have changed their file, or a file may be broken.
            return "Not saved yet"
        return "Not saved yet; only the layout differs"

    def byline(self, stop: Stop) -> str:
        """Returns the third line of a row: the date and the start of the id, or the working file's name."""
        if stop.version is None:
            return self._file_name
        return f"{day_text(stop.date)}  ·  {stop.id[:8]}"

    def data(self, index: Index, role: int = DISPLAY) -> str | None:
        stop = self.stops[index.row()]
        if role == DISPLAY:
            # The delegate paints the row, so this is what a screen reader says.
            parts = [stop.headline, *stop.tags, self.remark(stop), self.byline(stop), size_text(stop)]
            return ". ".join(filter(None, dict.fromkeys(parts)))
        if role == TOOLTIP and (version := stop.version):
            times = f"Holds from {moment_text(version.valid_from)}\nSaved {moment_text(version.recorded)}"
            size = self.faults.get(stop.id) or size_text(stop)
            details = filter(None, [version.author, size, times, version.id, ", ".join(stop.tags)])
            return tooltip("\n".join([version.message.strip(), "", *details]).strip())
        return None
