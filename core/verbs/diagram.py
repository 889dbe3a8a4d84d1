"""Draws the changes to one hierarchy as a diagram, which a front then paints."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from pyroaring import BitMap

from ..diagram.forest import ChangedHierarchy, Depth
from ..diagram.layered import box_width_for, layered
from ..diagram.options import OPENED_AT_ONCE, DiagramOptions
from ..diagram.parallel import parallel
from ..diagram.shapes import Diagram, Mark, Page
from ..diff.structural import PLACED
from ..model import class_tree
from ..model.facts import Hierarchy
from ..model.spanning_tree import TOP
from ..model.types import Iri
from ..progress import Progress, silent, tracked
from ..review.filters import Criteria, Selector
from ..review.heat import branch_heat
from ..review.review import Review

__all__ = ["DRAWN_HIERARCHIES", "DiagramOptions", "DiagramRequest", "DiagramView", "draw_diagram"]

DRAWN_HIERARCHIES = PLACED
_MOST_MATCHES_PINNED = 6
# How many names are measured to choose the width of the boxes.
_SAMPLE_SIZE = 300


@dataclass(frozen=True, kw_only=True)
class DiagramRequest:
    """What to draw, and on how large a page."""

    review: Review
    hierarchy: Hierarchy
    page: Page
    options: DiagramOptions = field(default_factory=DiagramOptions)
    # Draws the two versions side by side under their `titles`, and not laid over each other.
    is_parallel: bool = False
    titles: tuple[str, str] = ("Old", "New")
    # Draws the entities whose names match, changed or not. It takes the place of the criteria.
    search: str = ""
    criteria: Criteria = field(default_factory=Criteria)
    # The ids of the changes that have been ticked, which the criteria may ask about.
    reviewed: frozenset[str] = frozenset()
    # Gives the versions that changed each entity. With it, a layered diagram is shaded by how busy each branch is.
    versions_touching: Callable[[Progress], dict[Iri, BitMap]] | None = None


@dataclass(frozen=True, kw_only=True)
class DiagramView:
    """A finished diagram, and what a front needs to describe it."""

    request: DiagramRequest
    diagram: Diagram
    # The entities that the search found, changed ones first.
    matches: list[Iri]
    # These two are kept so that the next diagram can use them again.
    changed: ChangedHierarchy
    box_width: float
    # The entities that the search or the filter leaves. None if there is neither.
    among: frozenset[Iri] | None = None

    @property
    def marks(self) -> Mapping[Iri, Mark]:
        """How each changed entity differs, whether it is drawn or not."""
        return self.changed.marks

    @property
    def folded_rewordings(self) -> int:
        """How many of the entities that are not drawn are known to have changed in wording only."""
        hidden = self.marks.keys() - self.diagram.entities().keys()
        return sum(self.changed.depth(entity) is Depth.WORDING for entity in hidden)

    @property
    def is_shaded(self) -> bool:
        return self.request.versions_touching is not None and not self.request.is_parallel

    def ancestors(self, entity: Iri) -> list[Iri]:
        """Returns the path that the diagram takes from an entity to its root, nearest first."""
        return self.changed.tree.path(entity)


def draw_diagram(
    request: DiagramRequest, previous: DiagramView | None = None, progress: Progress = silent
) -> DiagramView:
    """Chooses what fits the page and lays it out. Given the `previous` view, boxes stay where they were."""
    if previous and previous.request.hierarchy != request.hierarchy:
        previous = None
    review = request.review
    if previous and previous.changed.review is review and previous.changed.names is review.names:
        changed = previous.changed
    else:
        changed = ChangedHierarchy(review, request.hierarchy, progress)

    matches = _search(changed, request.search, progress)
    options = _effective_options(request, changed, matches, progress)
    box_width = _box_width(request, previous)
    if request.is_parallel:
        diagram = parallel(changed, request.page, options, request.titles)
    else:
        if not (changed.marks or options.pinned or options.heat):
            # With nothing to point out, show a few roots and not an empty page.
            options = replace(options, opened={TOP: OPENED_AT_ONCE // 2, **options.opened})
        diagram = layered(changed, request.page, box_width, options, _diagram_to_follow(request, previous))
    return DiagramView(
        request=request, diagram=diagram, matches=matches, changed=changed, box_width=box_width, among=options.among
    )


def _search(changed: ChangedHierarchy, text: str, progress: Progress) -> list[Iri]:
    if not text:
        return []
    entities = class_tree.members(changed.comparison.new, changed.hierarchy) | changed.marks.keys()
    matches = class_tree.search(entities, changed.names, text, progress)
    return sorted(matches, key=lambda entity: entity not in changed.marks)


def _effective_options(
    request: DiagramRequest, changed: ChangedHierarchy, matches: list[Iri], progress: Progress
) -> DiagramOptions:
    """Drops the entities that neither version has from the options, and adds the search, criteria and shading."""
    options = request.options
    pinned = frozenset(filter(changed.in_either, options.pinned))
    options = replace(options, pinned=pinned.union(matches[:_MOST_MATCHES_PINNED]))
    if options.root != TOP and not changed.in_either(options.root):
        options = replace(options, root=TOP)

    if request.search:
        options = replace(options, among=frozenset(matches))
    elif request.criteria:
        selector = Selector(request.review, request.criteria, request.reviewed)
        entities = tracked(list(changed.marks), progress, "Filtering", 200)
        options = replace(options, among=frozenset(filter(selector.changes, entities)))

    if request.versions_touching and not request.is_parallel:
        heat = branch_heat(request.versions_touching(progress), changed.comparison.new, request.hierarchy, progress)
        options = replace(options, heat=heat)
    return options


def _box_width(request: DiagramRequest, previous: DiagramView | None) -> float:
    """Measures the whole ontology and not one change, so that the columns stay put from version to version."""
    names = request.review.names
    if previous and previous.changed.names.style == names.style:
        return previous.box_width
    entities = sorted(class_tree.members(request.review.comparison.new, request.hierarchy))
    sample = entities[:: len(entities) // _SAMPLE_SIZE + 1]
    return box_width_for(request.page, [names(entity) for entity in sample])


def _diagram_to_follow(request: DiagramRequest, previous: DiagramView | None) -> Diagram | None:
    """Returns the previous diagram if its places still mean the same."""
    if previous is None or previous.request.is_parallel:
        return None
    if previous.request.page != request.page or previous.request.options.root != request.options.root:
        return None
    return previous.diagram
