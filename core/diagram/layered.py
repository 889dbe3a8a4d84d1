"""The layered diagram: parents to the left of their children, and boxes that stay where they were."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from ..phrases import counted
from .edge_routes import Router
from .forest import TOP, ChangedHierarchy
from .selection import Branch, Chooser, Wishes
from .shapes import GLYPH_WIDTH, PADDING, Box, Diagram, Edge, Mark, Page, Role
from .spacing import spread

_MARGIN, _COLUMN_GAP, _ROW_GAP = 10, 46, 5
_NARROWEST, _WIDEST = 96, 150
_STAYS, _FOLLOWS = 1000.0, 1.0


def box_width_for(page: Page, names: list[str]) -> float:
    """Wide enough for most of an ontology's names on one line, or on two if they are long."""
    widths = sorted(map(page.measure, names)) or [0]
    return min(max(widths[len(widths) * 9 // 10] + 2 * PADDING + GLYPH_WIDTH, _NARROWEST), _WIDEST)


def layered(
    changed: ChangedHierarchy, page: Page, box_width: float, wishes: Wishes, previous: Diagram | None = None
) -> Diagram:
    return _Layout(changed, page, box_width, previous).diagram(wishes)


def fold_text(hidden: int, changes: int) -> str:
    return "  ".join(f"{sign} {number:,}" for sign, number in (("+", hidden), ("Δ", changes)) if number)


class _Layout:
    def __init__(self, changed: ChangedHierarchy, page: Page, box_width: float, previous: Diagram | None) -> None:
        self._changed, self._page = changed, page
        self._columns = max(2, int((page.width - _MARGIN) // (box_width + _COLUMN_GAP)))
        self._stride = max((page.width - 2 * _MARGIN) / self._columns, _NARROWEST + _COLUMN_GAP)
        self._width = self._stride - _COLUMN_GAP
        self._before = previous.entities() if previous else {}
        self._heat_width = 0.0
        self._lines = cache(self._wrap)
        self._boxes: dict[Branch, Box] = {}
        self._folds: dict[Branch, Box] = {}
        self._tidy: dict[int, float] = {}

    def _wrap(self, entity: str) -> list[str]:
        glyph = GLYPH_WIDTH * (entity in self._changed.marks) + self._heat_width
        return self._page.wrap(self._changed.names(entity), self._width - 2 * PADDING - glyph) if entity else [""]

    def _size(self, entity: str) -> float:
        return self._page.box_height(len(self._lines(entity))) + _ROW_GAP

    def diagram(self, wishes: Wishes) -> Diagram:
        room = self._page.height - 2 * _MARGIN + _ROW_GAP
        hottest = max(wishes.heat.values(), default=0)
        self._heat_width = self._page.measure(f" {hottest}") if hottest else 0
        top = Chooser(self._changed, wishes, self._columns, room, self._size).choose()
        columns = [[top]]
        while children := [child for branch in columns[-1] for child in branch.children]:
            columns.append(children)
        for depth, column in enumerate(columns):
            for branch in column:
                self._make_boxes(branch, _MARGIN + depth * self._stride)
        self._place(columns)
        for box in self._boxes.values() if hottest else ():
            box.heat = wishes.heat.get(box.entity, 0), wishes.heat.get(box.entity, 0) / hottest
        boxes = [*self._boxes.values(), *self._folds.values(), *self._skips()]
        return Diagram(boxes, list(self._edges()), self._page.line_height, len(self._changed.marks))

    def _make_boxes(self, branch: Branch, x: float) -> None:
        changed, page = self._changed, self._page
        for child in branch.children:
            entity, lines = child.entity, self._lines(child.entity)
            size = self._width, page.box_height(len(lines))
            box = Box(Role.ENTITY, entity, lines, x, 0, *size, changed.mark(entity), changed.is_deprecated(entity))
            self._boxes[child] = box
        if not (branch.hidden_children or branch.hidden_changes):
            return
        is_row = bool(branch.children) or not branch.entity
        # Beside its parent a fold has room for one number, and the changes matter more.
        text = fold_text(branch.hidden_children if is_row or not branch.hidden_changes else 0, branch.hidden_changes)
        text = text if is_row else text.replace(" ", "").replace(",", "")
        width = page.measure(text) + 2 * PADDING if is_row else min(page.measure(text) + 6, _COLUMN_GAP - 4)
        hint = counted(branch.hidden_children, "more child", "more children") if branch.entity else "More roots"
        if branch.hidden_changes:
            hint += f", with {counted(branch.hidden_changes, 'changed entity', 'changed entities')} inside"
        mark = Mark.MODIFIED if branch.hidden_changes else Mark.UNCHANGED
        left = x if is_row else x - _COLUMN_GAP + 2
        self._folds[branch] = Box(Role.FOLD, branch.entity, [text], left, 0, width, page.box_height(1) - 3, mark)
        self._folds[branch].hint = f"{hint}. Click to open."

    def _row_boxes(self, branch: Branch) -> list[Box]:
        """The boxes that a branch puts in the next column."""
        has_fold_row = branch in self._folds and (bool(branch.children) or not branch.entity)
        return [self._boxes[child] for child in branch.children] + ([self._folds[branch]] if has_fold_row else [])

    def _tidy_middles(self, columns: list[list[Branch]]) -> None:
        """Where a tidy tree would put each box, squeezed into the page."""
        needs: dict[int, float] = {}
        for branch in (branch for column in reversed(columns) for branch in column):
            below = sum(needs.setdefault(id(box), box.height + 2 * _ROW_GAP) for box in self._row_boxes(branch))
            own = self._boxes.get(branch)
            needs[id(own)] = max(below, own.height + 2 * _ROW_GAP if own else 1)
        scale = min(1.0, (self._page.height - 2 * _MARGIN) / needs[id(None)])
        self._tidy[id(None)] = self._page.height / 2
        for branch in (branch for column in columns for branch in column):
            rows = self._row_boxes(branch)
            y = self._tidy[id(self._boxes.get(branch))] - scale * sum(needs[id(box)] for box in rows) / 2
            for box in rows:
                self._tidy[id(box)] = y + scale * needs[id(box)] / 2
                y += scale * needs[id(box)]

    def _place(self, columns: list[list[Branch]]) -> None:
        self._tidy_middles(columns)
        for column in columns:
            boxes, wanted, weights = [], [], []
            for branch in column:
                parent, rows = self._boxes.get(branch), self._row_boxes(branch)
                kept = {id(box): old for box in rows if (old := self._old_place(box))}
                # A new box moves along with the last sibling that stays, or else with its parent.
                anchor = next(((old.middle, key) for key, old in kept.items()), parent and (parent.middle, id(parent)))
                shift = anchor[0] - self._tidy[anchor[1]] if anchor else 0
                for box in rows:
                    if old := kept.get(id(box)):
                        shift = old.middle - self._tidy[id(box)]
                    boxes.append(box)
                    wanted.append(self._tidy[id(box)] + shift - box.height / 2)
                    weights.append(_STAYS if old else _FOLLOWS)
                if parent and branch in self._folds and not rows:
                    self._folds[branch].y = round(parent.middle - self._folds[branch].height / 2)
            sizes = [box.height + _ROW_GAP for box in boxes]
            tops = spread(wanted, sizes, weights, _MARGIN, self._page.height - _MARGIN + _ROW_GAP)
            for box, top in zip(boxes, tops, strict=True):
                box.y = round(top)

    def _old_place(self, box: Box) -> Box | None:
        old = self._before.get(box.entity) if box.role is Role.ENTITY else None
        return old if old and abs(old.x - box.x) < 1 else None

    def _skips(self) -> Iterator[Box]:
        for branch, box in self._boxes.items():
            if branch.skipped and box.x > _MARGIN:
                path = " › ".join(map(self._changed.names, branch.skipped))
                hint = f"{counted(len(branch.skipped), 'level')} left out: {path}. Click to show."
                yield Box(Role.SKIP, branch.entity, ["…"], box.x - 19, box.middle - 6, 17, 12, hint=hint)

    def _edges(self) -> Iterator[Edge]:
        router = Router([*self._boxes.values(), *self._folds.values()], _COLUMN_GAP)
        shown = {branch.entity: box for branch, box in self._boxes.items()}
        for branch, box in self._boxes.items():
            for parent in sorted(self._changed.parents(branch.entity) & shown.keys()):
                edge = router.edge(shown[parent], box, self._changed.edge_mark(parent, branch.entity))
                yield edge._replace(is_inferred=self._changed.is_inferred(parent, branch.entity))
            for child in branch.children:
                if child.skipped:
                    mark = self._changed.edge_mark(child.skipped[-1], child.entity)
                    yield router.edge(box, self._boxes[child], mark)._replace(is_indirect=True)
            if branch.children and branch in self._folds:
                yield router.edge(box, self._folds[branch], Mark.UNCHANGED)._replace(ends=(branch.entity, TOP))
