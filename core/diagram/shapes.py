"""What a diagram is made of. Coordinates are pixels, with y running down."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

from ..model.types import Iri

Point = tuple[float, float]
# The width of a text in pixels.
Measure = Callable[[str], float]

PADDING = 7
GLYPH_WIDTH = 13
# The room in front of a box for the sign of skipped levels.
SKIP_WIDTH = 17
_BEND_RADIUS = 6
_MAX_LINES = 3
_MAX_NAME_LENGTH = 400


class Mark(StrEnum):
    """How an entity, or a link to its parent, differs between two versions."""

    ADDED = "added"
    REMOVED = "removed"
    MOVED = "moved"
    MODIFIED = "modified"
    UNCHANGED = "unchanged"


# So that colour never carries the meaning alone.
GLYPHS = {Mark.ADDED: "+", Mark.REMOVED: "−", Mark.MOVED: "→", Mark.MODIFIED: "•", Mark.UNCHANGED: ""}


class Role(StrEnum):
    """What a box stands for."""

    ENTITY = "entity"
    # Stands for the hidden children of its entity.
    FOLD = "fold"
    # Stands for the ancestors that are left out above its entity.
    SKIP = "skip"
    HEADING = "heading"


class Heat(NamedTuple):
    """How many versions changed a branch, and that as a share of the most that changed any."""

    versions: int
    share: float


class Bounds(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top


@dataclass(eq=False)
class Box:
    """A rectangle with lines of text. `x` and `y` are its top left corner."""

    role: Role
    entity: Iri
    lines: list[str]
    x: float
    y: float
    width: float
    height: float
    mark: Mark = Mark.UNCHANGED
    is_deprecated: bool = False
    hint: str = ""
    heat: Heat | None = None
    # Only labels, definitions or other annotations changed, so it is painted more quietly.
    is_reworded: bool = False
    # The width at its right end that a fold takes.
    badge_room: float = 0

    @property
    def middle(self) -> float:
        return self.y + self.height / 2

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height


class Edge(NamedTuple):
    """Cubic Bézier curves, end to end, between a parent and a child, or between one entity's two places."""

    points: tuple[Point, ...]
    mark: Mark
    ends: tuple[Iri, Iri]
    is_indirect: bool = False
    is_inferred: bool = False


@dataclass
class Diagram:
    """Everything to paint: the edges first, and the boxes over them."""

    boxes: list[Box] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    line_height: float = 15
    # How many entities changed, whether they are drawn or not.
    changed: int = 0

    def entities(self) -> dict[Iri, Box]:
        return {box.entity: box for box in self.boxes if box.role is Role.ENTITY}

    @cached_property
    def bounds(self) -> Bounds:
        """Ask only once the diagram is complete."""
        if not self.boxes:
            return Bounds(0, 0, 1, 1)
        bounds = Bounds(
            left=min(box.x for box in self.boxes),
            top=min(box.y for box in self.boxes),
            right=max(box.right for box in self.boxes),
            bottom=max(box.bottom for box in self.boxes),
        )
        # An edge may go round the outermost boxes.
        points = chain.from_iterable(edge.points for edge in self.edges)
        across, down = zip((bounds.left, bounds.top), (bounds.right, bounds.bottom), *points, strict=True)
        return Bounds(min(across), min(down), max(across), max(down))


@dataclass(frozen=True)
class Page:
    """The room that a diagram should be legible in, and the size of its text."""

    width: float
    height: float
    measure: Measure
    line_height: float = 15

    def box_height(self, lines: int) -> float:
        return lines * self.line_height + 7

    def wrap(self, text: str, width: float, max_lines: int = _MAX_LINES) -> list[str]:
        """Breaks a name into lines that fit the width, shortening the last line if it has to."""
        lines: list[str] = []
        text = text[:_MAX_NAME_LENGTH]
        while len(lines) < max_lines - 1 and self.measure(text) > width:
            cut = _best_break(text, self._characters_that_fit(text, width))
            lines.append(text[:cut].rstrip())
            text = text[cut:].lstrip()
        if self.measure(text) > width:
            text = self._elide_middle(text, width)
        return [*lines, text]

    def _elide_middle(self, text: str, width: float) -> str:
        """Keeps the end as well as the start, since long names in one ontology tend to differ there."""
        half = (width - self.measure("…")) / 2
        head = self._characters_that_fit(text, half)
        tail = self._characters_that_fit(text[::-1], half)
        return f"{text[:head]}…{text[-tail:]}"

    def _characters_that_fit(self, text: str, width: float) -> int:
        for count, character in enumerate(text):
            width -= self.measure(character)
            if width < 0:
                return max(count, 1)
        return len(text)


def _best_break(text: str, limit: int) -> int:
    """Returns where to end a line of at most `limit` characters: at a space, or else between the parts of a word."""
    positions = range(min(limit, len(text) - 1), max(limit // 3, 1) - 1, -1)
    for position in positions:
        if text[position] == " ":
            return position
    for position in positions:
        before = text[position - 1]
        if before in "-_/:" or (before.islower() and text[position].isupper()):
            return position
    return limit


def curve(*through: Point) -> tuple[Point, ...]:
    """Returns the Bézier points of a curve that is level at each of the points that it passes through."""
    points = [through[0]]
    for (start_x, start_y), (end_x, end_y) in pairwise(through):
        middle = (start_x + end_x) / 2
        points += [(middle, start_y), (middle, end_y), (end_x, end_y)]
    return tuple(points)


def rounded(corners: list[Point]) -> tuple[Point, ...]:
    """Returns the Bézier points of a line of level and upright pieces, with its corners rounded."""
    corners = list(dict.fromkeys(corners))
    points = [corners[0]]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        if before[1] == after[1]:
            continue
        start = _towards(corner, before)
        points += [points[-1], start, start, corner, corner, _towards(corner, after)]
    return (*points, points[-1], corners[-1], corners[-1])


def _towards(corner: Point, other: Point) -> Point:
    """Returns where a bend at the corner ends, which is at most half way to the other point."""
    across, down = other[0] - corner[0], other[1] - corner[1]
    share = min(0.5, _BEND_RADIUS / (abs(across) + abs(down)))
    return corner[0] + across * share, corner[1] + down * share
