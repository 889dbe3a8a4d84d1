"""The two hierarchies side by side, with links between an entity's old place and its new one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from ..model.class_tree import by_name
from .forest import TOP, ChangedHierarchy, SpanningTree
from .selection import OPENED_AT_ONCE, Wishes
from .shapes import GLYPH_WIDTH, PADDING, Box, Diagram, Edge, Mark, Page, Role, curve

_MARGIN, _INDENT, _ROW_GAP, _GUTTER = 12, 16, 4, 90
_FIRST_SHOWN = 40
_ORDER = (Mark.MOVED, Mark.REMOVED, Mark.ADDED, Mark.MODIFIED)


class _Row(NamedTuple):
    entity: str
    parent: str
    depth: int
    is_indirect: bool


def parallel(changed: ChangedHierarchy, page: Page, wishes: Wishes, titles: tuple[str, str]) -> Diagram:
    listed = _listed(changed, wishes)
    limit = _FIRST_SHOWN + wishes.opened.get(TOP, 0) * _FIRST_SHOWN // OPENED_AT_ONCE
    focus = {*listed[:limit], *wishes.pinned}
    shown = set(focus)
    before, after = changed.old_parents, changed.new_parents
    # Of several parents, the one that was lost or gained is the one to show.
    sides = [
        (SpanningTree(lambda entity: before(entity) - after(entity) or before(entity)), changed.in_old),
        (SpanningTree(lambda entity: after(entity) - before(entity) or after(entity)), changed.in_new),
    ]
    shown |= {tree.parent(entity) for tree, _ in sides for entity in focus} - {TOP}
    for tree, holds in sides * 2:
        shown |= _junctions(tree, set(filter(holds, shown)))
    rows = [_rows(changed, tree, holds, shown) for tree, holds in sides]

    diagram = Diagram(line_height=page.line_height, changed=len(changed.marks))
    width = max((page.width - 2 * _MARGIN - _GUTTER) / 2, 180)
    stride = page.box_height(1) + _ROW_GAP
    placed = []
    for side, positions in enumerate(_aligned(*rows)):
        left = _MARGIN + side * (width + _GUTTER)
        title = page.wrap(titles[side], width, 1)
        diagram.boxes.append(Box(Role.HEADING, TOP, title, left, _MARGIN / 2, width, page.box_height(1)))
        tops = [_MARGIN + (position + 1) * stride for position in positions]
        placed.append(_draw_side(diagram, changed, page, rows[side], tops, (left, width), is_old=side == 0))
    for entity in sorted(placed[0].keys() & placed[1].keys() & changed.marks.keys()):
        old, new = placed[0][entity], placed[1][entity]
        is_moved = changed.mark(entity) is Mark.MOVED
        points = curve((old.right, old.middle), (new.x, new.middle))
        diagram.edges.append(Edge(points, Mark.MOVED if is_moved else Mark.UNCHANGED, (entity, entity)))
    if rest := len(set(listed) - shown):
        text = f"+ {rest:,} more changed"
        size = page.measure(text) + 2 * PADDING, page.box_height(1)
        diagram.boxes.append(Box(Role.FOLD, TOP, [text], _MARGIN, diagram.bounds[3] + stride / 2, *size, Mark.MODIFIED))
    return diagram


def _listed(changed: ChangedHierarchy, wishes: Wishes) -> list[str]:
    """Moves come first, and neighbours stay together so that a cut list still shows whole families."""
    entities = changed.marks.keys() if wishes.among is None else changed.marks.keys() & wishes.among
    paths = {entity: [entity, *changed.tree.path(entity)][::-1] for entity in entities}
    inside = [entity for entity, path in paths.items() if not wishes.root or wishes.root in path]
    return sorted(inside, key=lambda e: (_ORDER.index(changed.marks[e]), changed.is_deprecated(e), paths[e]))


def _junctions(tree: SpanningTree, entities: set[str]) -> set[str]:
    """The roots above some entities, and the ancestors where their paths meet."""
    below = defaultdict(set)
    for entity in entities:
        for parent in [*tree.path(entity), TOP]:
            below[parent].add(entity)
            entity = parent
    return (below[TOP] | {parent for parent, children in below.items() if len(children) > 1}) - {TOP}


def _rows(changed: ChangedHierarchy, tree: SpanningTree, holds: Callable[[str], bool], shown: set[str]) -> list[_Row]:
    children = defaultdict(list)
    for entity in by_name(list(filter(holds, shown)), changed.names):
        children[next((above for above in tree.path(entity) if above in shown), TOP)].append(entity)
    rows, waiting = [], [(entity, TOP, 0) for entity in reversed(children[TOP])]
    while waiting:
        entity, parent, depth = waiting.pop()
        rows.append(_Row(entity, parent, depth, tree.parent(entity) != parent))
        waiting += [(child, entity, depth + 1) for child in reversed(children[entity])]
    return rows


def _aligned(old: list[_Row], new: list[_Row]) -> tuple[list[int], list[int]]:
    """Row numbers that put what stayed on one level, so that what moved stands out."""
    keys = [[(row.entity, row.parent) for row in rows] for rows in (old, new)]
    left: list[int] = []
    right: list[int] = []
    next_row = 0
    for _, i, i_end, j, j_end in SequenceMatcher(None, keys[0], keys[1], autojunk=False).get_opcodes():
        left += range(next_row, next_row + i_end - i)
        right += range(next_row, next_row + j_end - j)
        next_row += max(i_end - i, j_end - j)
    return left, right


def _draw_side(
    diagram: Diagram,
    changed: ChangedHierarchy,
    page: Page,
    rows: list[_Row],
    tops: list[float],
    extent: tuple[float, float],
    *,
    is_old: bool,
) -> dict[str, Box]:
    left, width = extent
    indent = min(_INDENT, width * 0.35 / max([row.depth for row in rows] + [1]))
    boxes: dict[str, Box] = {}
    for row, top in zip(rows, tops, strict=True):
        x, mark = left + round(row.depth * indent), changed.mark(row.entity)
        room = left + width - x
        lines = page.wrap(changed.names(row.entity), room - 2 * PADDING - GLYPH_WIDTH, 1)
        is_deprecated = (changed.comparison.old if is_old else changed.comparison.new).is_deprecated(row.entity)
        boxes[row.entity] = Box(Role.ENTITY, row.entity, lines, x, top, room, page.box_height(1), mark, is_deprecated)
    diagram.boxes += boxes.values()
    diagram.edges += _elbows(changed, rows, boxes, indent)
    return boxes


def _elbows(changed: ChangedHierarchy, rows: list[_Row], boxes: dict[str, Box], indent: float) -> Iterator[Edge]:
    for row in rows:
        if row.parent:
            parent, child = boxes[row.parent], boxes[row.entity]
            x = parent.x + indent / 2
            mark = Mark.UNCHANGED if row.is_indirect else changed.edge_mark(row.parent, row.entity)
            start, corner, end = (x, parent.y + parent.height), (x, child.middle), (child.x, child.middle)
            ends = row.parent, row.entity
            yield Edge((start, start, corner, corner), Mark.UNCHANGED, ends)
            is_inferred = not row.is_indirect and changed.is_inferred(*ends)
            yield Edge((corner, corner, end, end), mark, ends, row.is_indirect, is_inferred)
