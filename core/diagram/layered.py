"""The layered diagram: parents to the left of their children, and boxes that stay where they were."""

from __future__ import annotations

from collections.abc import Iterator

from ..model.spanning_tree import TOP
from ..model.types import Iri
from ..phrases import counted
from .edge_routes import Link, Router
from .forest import ChangedHierarchy
from .options import DiagramOptions
from .placement import MARGIN, ROW_GAP, Family, place_boxes
from .selection import Branch, BranchChooser, next_column
from .shapes import GLYPH_WIDTH, PADDING, SKIP_WIDTH, Box, Diagram, Heat, Mark, Page, Role
from .sibling_order import untangle

_COLUMN_GAP = 50
_BADGE_INSET = 3
_SKIP_HEIGHT = 10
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
        self._line_counts = {TOP: 1}
        self._usual_badge_room = page.measure("Δ99") + 6
        self._badges: dict[Branch, Box] = {}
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
        top = chooser.choose()
        untangle(top, self._changed.parents, previous)
        column = [top]
        families: list[list[Family]] = []
        while column:
            x = MARGIN + len(families) * self._stride
            families.append([self._make_family(branch, x) for branch in column])
            column = next_column(column)
        place_boxes(families, self._page.height, previous)
        for branch, badge in self._badges.items():
            badge.y = round(self._boxes[branch].middle - badge.height / 2)
        router = Router([_rows_of(column) for column in families], self._box_width, _COLUMN_GAP)
        return Diagram(
            boxes=[*self._boxes.values(), *self._folds.values(), *self._badges.values(), *self._skips()],
            edges=router.edges(list(self._links())),
            line_height=self._page.line_height,
            changed=len(self._changed.marks),
        )

    def _name_width(self, entity: Iri, badge_room: float) -> float:
        width = self._box_width - 2 * PADDING - badge_room
        if entity in self._changed.marks:
            width -= GLYPH_WIDTH
        if self._hottest:
            width -= self._page.measure(f" {self._hottest}")
        return width

    def _line_count(self, entity: Iri) -> int:
        """Returns the most lines that a name may take. It is not known yet whether its box will hold a fold."""
        if entity not in self._line_counts:
            badge_room = self._usual_badge_room if self._changed.children(entity) else 0
            lines = self._page.wrap(self._changed.names(entity), self._name_width(entity, badge_room))
            self._line_counts[entity] = len(lines)
        return self._line_counts[entity]

    def _row_height(self, entity: Iri) -> float:
        return self._page.box_height(self._line_count(entity)) + ROW_GAP

    def _make_family(self, branch: Branch, x: float) -> Family:
        """Makes the boxes that a branch puts in the column at `x`."""
        rows = []
        for child in branch.children:
            badge_room = 0.0
            if child.has_hidden and not child.children:
                self._badges[child] = self._fold_badge(child, x + self._box_width)
                badge_room = self._badges[child].width
            self._boxes[child] = self._entity_box(child.entity, x, badge_room)
            rows.append(self._boxes[child])
        if branch.has_hidden and branch not in self._badges:
            self._folds[branch] = self._fold_row(branch, x)
            rows.append(self._folds[branch])
        return Family(self._boxes.get(branch), rows)

    def _entity_box(self, entity: Iri, x: float, badge_room: float) -> Box:
        width = self._name_width(entity, badge_room)
        lines = self._page.wrap(self._changed.names(entity), width, self._line_count(entity))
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
            is_reworded=self._changed.is_reworded(entity),
            badge_room=badge_room,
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

    def _fold_badge(self, branch: Branch, right: float) -> Box:
        """Makes a fold inside its parent, where no edge runs. Of its two numbers, that of the changes wins."""
        if branch.hidden_changes:
            text = f"Δ{branch.hidden_changes}"
        else:
            text = f"+{branch.hidden_children}"
        width = self._page.measure(text) + 6
        badge = self._fold(branch, text, x=right - _BADGE_INSET - width, width=width)
        badge.height = self._page.box_height(1) - 2 * _BADGE_INSET
        return badge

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
                x, y = box.x - SKIP_WIDTH, box.middle - _SKIP_HEIGHT / 2
                yield Box(Role.SKIP, branch.entity, ["…"], x, y, width=SKIP_WIDTH - 1, height=_SKIP_HEIGHT, hint=hint)

    def _links(self) -> Iterator[Link]:
        changed = self._changed
        shown = {box.entity: box for box in self._boxes.values()}
        for branch, box in self._boxes.items():
            for parent in sorted(changed.parents(branch.entity) & shown.keys()):
                ends = (parent, branch.entity)
                yield Link(shown[parent], box, changed.edge_mark(*ends), ends, is_inferred=changed.is_inferred(*ends))
            for child in branch.children:
                if child.skipped:
                    mark = changed.edge_mark(child.skipped[-1], child.entity)
                    yield Link(box, self._boxes[child], mark, (branch.entity, child.entity), is_indirect=True)
            if branch in self._folds:
                yield Link(box, self._folds[branch], Mark.UNCHANGED, (branch.entity, TOP))


def _rows_of(column: list[Family]) -> list[Box]:
    rows = []
    for family in column:
        rows += family.rows
    return rows
