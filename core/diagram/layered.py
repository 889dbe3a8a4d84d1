"""The layered diagram: parents to the left of their children, and boxes that stay where they were."""

from __future__ import annotations

from collections.abc import Iterator

from ..model.spanning_tree import TOP
from ..model.types import Iri
from ..phrases import counted
from .edge_routes import Router
from .forest import ChangedHierarchy
from .options import DiagramOptions
from .placement import MARGIN, ROW_GAP, Family, place_boxes
from .selection import Branch, BranchChooser, next_column
from .shapes import GLYPH_WIDTH, PADDING, Box, Diagram, Edge, Heat, Mark, Page, Role

_COLUMN_GAP = 46
_NARROWEST_BOX = 96
_WIDEST_BOX = 150


def box_width_for(page: Page, names: list[str]) -> float:
    """Returns a width that holds most of the names on one line, or on two if they are long."""
    widths = sorted(map(page.measure, names)) or [0]
    ninth_decile = widths[len(widths) * 9 // 10]
    return min(max(ninth_decile + 2 * PADDING + GLYPH_WIDTH, _NARROWEST_BOX), _WIDEST_BOX)


def layered(
    changed: ChangedHierarchy, page: Page, box_width: float, options: DiagramOptions, previous: Diagram | None = None
) -> Diagram:
    """Lays out the changes in columns. Entities that were in the `previous` diagram move as little as possible."""
    return _Layout(changed, page, box_width, options).diagram(previous)


class _Layout:
    def __init__(self, changed: ChangedHierarchy, page: Page, box_width: float, options: DiagramOptions) -> None:
        self._changed = changed
        self._page = page
        self._options = options
        self._columns = max(2, int((page.width - MARGIN) // (box_width + _COLUMN_GAP)))
        self._stride = max((page.width - 2 * MARGIN) / self._columns, _NARROWEST_BOX + _COLUMN_GAP)
        self._box_width = self._stride - _COLUMN_GAP
        self._hottest = max(options.heat.values(), default=0)
        self._wrapped_names = {TOP: [""]}
        self._boxes: dict[Branch, Box] = {}
        self._folds: dict[Branch, Box] = {}

    def diagram(self, previous: Diagram | None) -> Diagram:
        chooser = BranchChooser(
            self._changed,
            self._options,
            columns=self._columns,
            column_height=self._page.height - 2 * MARGIN + ROW_GAP,
            row_height=self._row_height,
        )
        column = [chooser.choose()]
        families: list[list[Family]] = []
        while column:
            x = MARGIN + len(families) * self._stride
            families.append([self._make_family(branch, x) for branch in column])
            column = next_column(column)
        place_boxes(families, self._page.height, previous)
        return Diagram(
            boxes=[*self._boxes.values(), *self._folds.values(), *self._skips()],
            edges=list(self._edges()),
            line_height=self._page.line_height,
            changed=len(self._changed.marks),
        )

    def _lines(self, entity: Iri) -> list[str]:
        if entity not in self._wrapped_names:
            width = self._box_width - 2 * PADDING
            if entity in self._changed.marks:
                width -= GLYPH_WIDTH
            if self._hottest:
                width -= self._page.measure(f" {self._hottest}")
            self._wrapped_names[entity] = self._page.wrap(self._changed.names(entity), width)
        return self._wrapped_names[entity]

    def _row_height(self, entity: Iri) -> float:
        return self._page.box_height(len(self._lines(entity))) + ROW_GAP

    def _make_family(self, branch: Branch, x: float) -> Family:
        """Makes the boxes that a branch puts in the column at `x`."""
        rows = []
        for child in branch.children:
            self._boxes[child] = self._entity_box(child.entity, x)
            rows.append(self._boxes[child])
        parent = self._boxes.get(branch)
        if not (branch.hidden_children or branch.hidden_changes):
            return Family(parent, rows)
        if branch.children or branch.entity == TOP:
            self._folds[branch] = self._fold_row(branch, x)
            return Family(parent, [*rows, self._folds[branch]])
        self._folds[branch] = self._fold_badge(branch, x)
        return Family(parent, rows, badge=self._folds[branch])

    def _entity_box(self, entity: Iri, x: float) -> Box:
        lines = self._lines(entity)
        box = Box(
            Role.ENTITY,
            entity,
            lines,
            x=x,
            y=0,
            width=self._box_width,
            height=self._page.box_height(len(lines)),
            mark=self._changed.mark(entity),
            is_deprecated=self._changed.is_deprecated(entity),
        )
        if self._hottest:
            versions = self._options.heat.get(entity, 0)
            box.heat = Heat(versions, share=versions / self._hottest)
        return box

    def _fold_row(self, branch: Branch, x: float) -> Box:
        """Makes a fold that stands below the children that are shown."""
        counts = []
        if branch.hidden_children:
            counts.append(f"+ {branch.hidden_children:,}")
        if branch.hidden_changes:
            counts.append(f"Δ {branch.hidden_changes:,}")
        text = "  ".join(counts)
        return self._fold(branch, text, x=x, width=self._page.measure(text) + 2 * PADDING)

    def _fold_badge(self, branch: Branch, x: float) -> Box:
        """Makes a fold that stands beside its parent. It has room for one number, and the changes matter more."""
        if branch.hidden_changes:
            text = f"Δ{branch.hidden_changes}"
        else:
            text = f"+{branch.hidden_children}"
        width = min(self._page.measure(text) + 6, _COLUMN_GAP - 4)
        return self._fold(branch, text, x=x - _COLUMN_GAP + 2, width=width)

    def _fold(self, branch: Branch, text: str, *, x: float, width: float) -> Box:
        if branch.entity == TOP:
            hint = "More roots"
        else:
            hint = counted(branch.hidden_children, "more child", "more children")
        mark = Mark.UNCHANGED
        if branch.hidden_changes:
            hint += f", with {counted(branch.hidden_changes, 'changed entity', 'changed entities')} inside"
            mark = Mark.MODIFIED
        height = self._page.box_height(1) - 3
        hint += ". Click to open."
        return Box(Role.FOLD, branch.entity, [text], x=x, y=0, width=width, height=height, mark=mark, hint=hint)

    def _skips(self) -> Iterator[Box]:
        for branch, box in self._boxes.items():
            if branch.skipped and box.x > MARGIN:
                path = " › ".join(map(self._changed.names, branch.skipped))
                hint = f"{counted(len(branch.skipped), 'level')} left out: {path}. Click to show."
                yield Box(
                    Role.SKIP, branch.entity, ["…"], x=box.x - 19, y=box.middle - 6, width=17, height=12, hint=hint
                )

    def _edges(self) -> Iterator[Edge]:
        changed = self._changed
        router = Router([*self._boxes.values(), *self._folds.values()], _COLUMN_GAP)
        shown = {box.entity: box for box in self._boxes.values()}
        for branch, box in self._boxes.items():
            for parent in sorted(changed.parents(branch.entity) & shown.keys()):
                edge = router.edge(shown[parent], box, changed.edge_mark(parent, branch.entity))
                yield edge._replace(is_inferred=changed.is_inferred(parent, branch.entity))
            for child in branch.children:
                if child.skipped:
                    edge = router.edge(box, self._boxes[child], changed.edge_mark(child.skipped[-1], child.entity))
                    yield edge._replace(is_indirect=True)
            if branch.children and branch in self._folds:
                edge = router.edge(box, self._folds[branch], Mark.UNCHANGED)
                yield edge._replace(ends=(branch.entity, TOP))
