"""Works out what the Hierarchy tab draws. Runs off the painting thread."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from ontotrail.core.diagram.forest import TOP, ChangedHierarchy
from ontotrail.core.diagram.layered import box_width_for, layered
from ontotrail.core.diagram.parallel import parallel
from ontotrail.core.diagram.selection import OPENED_AT_ONCE, Wishes
from ontotrail.core.diagram.shapes import Diagram, Page
from ontotrail.core.model import class_tree as browsing
from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.review.archive import branch_heat
from ontotrail.core.review.filters import Criteria, Selector

from ..workspace.history import History, View

_MOST_FOUND = 6
_SAMPLE = 300


@dataclass(frozen=True)
class Request:
    view: View
    hierarchy: Hierarchy
    page: Page
    wishes: Wishes
    is_parallel: bool = False
    search: str = ""
    criteria: Criteria = field(default_factory=Criteria)
    reviewed: frozenset[str] = frozenset()
    # To shade by how often each branch changes.
    history: History | None = None


@dataclass(frozen=True)
class Drawing:
    request: Request
    changed: ChangedHierarchy
    diagram: Diagram
    box_width: float
    found: list[str] = field(default_factory=list)


def draw(request: Request, last: Drawing | None, progress: Progress) -> Drawing:
    view, hierarchy, wishes = request.view, request.hierarchy, request.wishes
    last = last if last and last.request.hierarchy == hierarchy else None
    is_same_view = last is not None and last.request.view is view
    changed = (
        last.changed if last and is_same_view else ChangedHierarchy(view.comparison, hierarchy, view.names, progress)
    )
    found = []
    if request.search:
        everything = browsing.members(view.comparison.new, hierarchy) | changed.marks.keys()
        found = sorted(
            browsing.search(everything, view.names, request.search, progress), key=lambda e: e not in changed.marks
        )

    def is_there(entity: str) -> bool:
        return changed.in_new(entity) or changed.in_old(entity)

    pinned = frozenset(filter(is_there, wishes.pinned)).union(found[:_MOST_FOUND])
    wishes = replace(wishes, pinned=pinned, root=wishes.root if wishes.root and is_there(wishes.root) else TOP)
    if request.search:
        wishes = replace(wishes, among=frozenset(found))
    elif request.criteria:
        selector = Selector(view.review, request.criteria, request.reviewed)
        chosen = filter(selector.changes, tracked(list(changed.marks), progress, "Filtering", 200))
        wishes = replace(wishes, among=frozenset(chosen))
    if request.history and not request.is_parallel:
        wishes = replace(
            wishes, heat=branch_heat(request.history.touching(progress), view.comparison.new, hierarchy, progress)
        )
    is_same_style = last is not None and last.request.view.names.style == view.names.style
    box_width = last.box_width if last and is_same_style else _box_width(request)
    if request.is_parallel:
        return Drawing(request, changed, parallel(changed, request.page, wishes, view.titles), box_width, found)
    if not changed.marks and not pinned and not wishes.heat:
        wishes = replace(wishes, opened={TOP: OPENED_AT_ONCE // 2, **wishes.opened})
    keeps_places = last and last.request.page == request.page and last.request.wishes.root == request.wishes.root
    previous = last.diagram if last and keeps_places and not last.request.is_parallel else None
    return Drawing(request, changed, layered(changed, request.page, box_width, wishes, previous), box_width, found)


def _box_width(request: Request) -> float:
    """From the whole ontology and not from one change, so that the columns stay put as the slider moves."""
    entities = sorted(browsing.members(request.view.comparison.new, request.hierarchy))
    return box_width_for(request.page, list(map(request.view.names, entities[:: len(entities) // _SAMPLE + 1])))
