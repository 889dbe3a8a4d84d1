"""The two hierarchies side by side, with links between an entity's old place and its new one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import partial
from typing import NamedTuple

from ..model.class_tree import by_name
from ..model.ontology import Ontology
from ..model.spanning_tree import TOP, SpanningTree
from ..model.types import Iri
from .forest import ChangedHierarchy, Depth
from .options import OPENED_AT_ONCE, DiagramOptions
from .shapes import GLYPH_WIDTH, PADDING, Box, Diagram, Edge, Mark, Page, Role, curve

_MARGIN = 12
_INDENT = 16
_ROW_GAP = 4
_GUTTER = 90
_NARROWEST_SIDE = 180
# How many changes are drawn at first, and how many more for each click on the fold.
_CHANGES_AT_ONCE = 40
_MARK_ORDER = (Mark.MOVED, Mark.REMOVED, Mark.ADDED, Mark.MODIFIED)


class _Row(NamedTuple):
    entity: Iri
    # The nearest ancestor that is drawn.
    parent: Iri
    depth: int
    is_indirect: bool


class _Side(NamedTuple):
    ontology: Ontology
    tree: SpanningTree


def parallel(changed: ChangedHierarchy, page: Page, options: DiagramOptions, titles: tuple[str, str]) -> Diagram:
    """Lays out the changes as two indented trees, the old one on the left."""
    old = _Side(changed.comparison.old, SpanningTree(partial(_old_parents_to_show, changed)))
    new = _Side(changed.comparison.new, SpanningTree(partial(_new_parents_to_show, changed)))
    changes = _ordered_changes(changed, options)
    limit = _CHANGES_AT_ONCE + options.opened.get(TOP, 0) * _CHANGES_AT_ONCE // OPENED_AT_ONCE
    shown = _with_context(changed, {*changes[:limit], *options.pinned}, old, new)

    old_rows = _rows(changed, old, shown)
    new_rows = _rows(changed, new, shown)
    old_numbers, new_numbers = _aligned(old_rows, new_rows)
    layout = _Layout(changed, page)
    old_boxes = layout.add_side(old, old_rows, old_numbers, title=titles[0], left=_MARGIN)
    new_boxes = layout.add_side(new, new_rows, new_numbers, title=titles[1], left=_MARGIN + layout.width + _GUTTER)
    layout.add_links(old_boxes, new_boxes)
    if hidden := set(changes) - shown:
        layout.add_fold(len(hidden))
    return layout.diagram


def _old_parents_to_show(changed: ChangedHierarchy, entity: Iri) -> set[Iri]:
    """Prefers the parents that were lost, since they show the change."""
    lost = changed.old_parents(entity) - changed.new_parents(entity)
    return lost or changed.old_parents(entity)


def _new_parents_to_show(changed: ChangedHierarchy, entity: Iri) -> set[Iri]:
    """Prefers the parents that were gained, since they show the change."""
    gained = changed.new_parents(entity) - changed.old_parents(entity)
    return gained or changed.new_parents(entity)


def _ordered_changes(changed: ChangedHierarchy, options: DiagramOptions) -> list[Iri]:
    """Puts moves first and wording last, and keeps neighbours together so that a cut list shows whole families."""
    ranks = {}
    for entity, mark in changed.marks.items():
        if options.among is not None and entity not in options.among:
            continue
        path = [*reversed(changed.tree.path(entity)), entity]
        if options.root == TOP or options.root in path:
            is_wording = changed.depth(entity) is Depth.WORDING
            ranks[entity] = (is_wording, _MARK_ORDER.index(mark), changed.is_deprecated(entity), path)
    return sorted(ranks, key=ranks.__getitem__)


def _with_context(changed: ChangedHierarchy, entities: set[Iri], old: _Side, new: _Side) -> set[Iri]:
    """Adds the entities' parents on both sides, and the ancestors that join them into trees."""
    shown = set(entities)
    for entity in entities:
        shown.add(old.tree.parent(entity))
        shown.add(new.tree.parent(entity))
    shown.discard(TOP)
    # Twice, since a junction on one side may need further junctions on the other.
    for side in (old, new, old, new):
        shown |= _junctions(side.tree, _members(changed, side, shown))
    return shown


def _members(changed: ChangedHierarchy, side: _Side, entities: set[Iri]) -> list[Iri]:
    return [entity for entity in entities if side.ontology.is_member(changed.hierarchy, entity)]


def _junctions(tree: SpanningTree, entities: list[Iri]) -> set[Iri]:
    """Returns the roots above some entities, and the ancestors where their paths meet."""
    children = defaultdict(set)
    for entity in entities:
        child = entity
        for parent in [*tree.path(entity), TOP]:
            children[parent].add(child)
            child = parent
    junctions = children.pop(TOP, set())
    for parent, below in children.items():
        if len(below) > 1:
            junctions.add(parent)
    return junctions


def _rows(changed: ChangedHierarchy, side: _Side, shown: set[Iri]) -> list[_Row]:
    """Lists one side's entities depth first, each under its nearest ancestor that is shown."""
    children = defaultdict(list)
    for entity in by_name(_members(changed, side, shown), changed.names):
        parent = side.tree.parent(entity)
        while parent != TOP and parent not in shown:
            parent = side.tree.parent(parent)
        children[parent].append(entity)

    rows = []
    waiting = [_Row(TOP, TOP, depth=-1, is_indirect=False)]
    while waiting:
        row = waiting.pop()
        if row.entity != TOP:
            rows.append(row)
        for child in reversed(children[row.entity]):
            waiting.append(_Row(child, row.entity, row.depth + 1, is_indirect=side.tree.parent(child) != row.entity))
    return rows


def _aligned(old: list[_Row], new: list[_Row]) -> tuple[list[int], list[int]]:
    """Returns row numbers for both sides that put what stayed on one level, so that what moved stands out."""
    old_places = [(row.entity, row.parent) for row in old]
    new_places = [(row.entity, row.parent) for row in new]
    matcher = SequenceMatcher(None, old_places, new_places, autojunk=False)
    old_numbers: list[int] = []
    new_numbers: list[int] = []
    next_row = 0
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        old_count = old_end - old_start
        new_count = new_end - new_start
        old_numbers += range(next_row, next_row + old_count)
        new_numbers += range(next_row, next_row + new_count)
        next_row += max(old_count, new_count)
    return old_numbers, new_numbers


class _Layout:
    def __init__(self, changed: ChangedHierarchy, page: Page) -> None:
        self._changed = changed
        self._page = page
        self._height = page.box_height(1)
        self._stride = self._height + _ROW_GAP
        # The width of one side.
        self.width = max((page.width - 2 * _MARGIN - _GUTTER) / 2, _NARROWEST_SIDE)
        self.diagram = Diagram(line_height=page.line_height, changed=len(changed.marks))

    def add_side(self, side: _Side, rows: list[_Row], numbers: list[int], *, title: str, left: float) -> dict[Iri, Box]:
        """Adds one tree under its title, and returns its boxes."""
        lines = self._page.wrap(title, self.width, max_lines=1)
        heading = Box(Role.HEADING, TOP, lines, x=left, y=_MARGIN / 2, width=self.width, height=self._height)
        deepest = max((row.depth for row in rows), default=0)
        indent = min(_INDENT, self.width * 0.35 / max(deepest, 1))
        boxes = {}
        for row, number in zip(rows, numbers, strict=True):
            x = left + round(row.depth * indent)
            width = left + self.width - x
            boxes[row.entity] = Box(
                Role.ENTITY,
                row.entity,
                self._page.wrap(self._changed.names(row.entity), width - 2 * PADDING - GLYPH_WIDTH, max_lines=1),
                x=x,
                y=_MARGIN + (number + 1) * self._stride,
                width=width,
                height=self._height,
                mark=self._changed.mark(row.entity),
                is_deprecated=side.ontology.is_deprecated(row.entity),
                is_reworded=self._changed.is_reworded(row.entity),
            )
        self.diagram.boxes += [heading, *boxes.values()]
        for row in rows:
            if row.parent != TOP:
                self.diagram.edges += self._elbow(row, boxes[row.parent], boxes[row.entity], indent)
        return boxes

    def _elbow(self, row: _Row, parent: Box, child: Box, indent: float) -> Iterator[Edge]:
        """Yields a line down from the parent, which siblings share, and a marked line across to the child."""
        x = parent.x + indent / 2
        start = (x, parent.bottom)
        corner = (x, child.middle)
        end = (child.x, child.middle)
        ends = (row.parent, row.entity)
        yield Edge((start, start, corner, corner), Mark.UNCHANGED, ends)
        across = (corner, corner, end, end)
        if row.is_indirect:
            yield Edge(across, Mark.UNCHANGED, ends, is_indirect=True)
        else:
            yield Edge(across, self._changed.edge_mark(*ends), ends, is_inferred=self._changed.is_inferred(*ends))

    def add_links(self, old_boxes: dict[Iri, Box], new_boxes: dict[Iri, Box]) -> None:
        """Joins the two places of each changed entity."""
        for entity in sorted(old_boxes.keys() & new_boxes.keys() & self._changed.marks.keys()):
            old = old_boxes[entity]
            new = new_boxes[entity]
            mark = self._changed.mark(entity)
            if mark is not Mark.MOVED:
                mark = Mark.UNCHANGED
            points = curve((old.right, old.middle), (new.x, new.middle))
            self.diagram.edges.append(Edge(points, mark, ends=(entity, entity)))

    def add_fold(self, hidden: int) -> None:
        text = f"+ {hidden:,} more changed"
        y = max(box.bottom for box in self.diagram.boxes) + self._stride / 2
        width = self._page.measure(text) + 2 * PADDING
        fold = Box(Role.FOLD, TOP, [text], x=_MARGIN, y=y, width=width, height=self._height, mark=Mark.MODIFIED)
        self.diagram.boxes.append(fold)
