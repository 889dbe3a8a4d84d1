"""What a diagram is made of. Coordinates are pixels, with y running down."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

Point = tuple[float, float]
# The width of a text in pixels.
Measure = Callable[[str], float]

PADDING = 7
GLYPH_WIDTH = 13
_MAX_LINES = 3


class Mark(StrEnum):
    ADDED = "added"
    REMOVED = "removed"
    MOVED = "moved"
    MODIFIED = "modified"
    UNCHANGED = "unchanged"


# So that colour never carries the meaning alone.
GLYPHS = {Mark.ADDED: "+", Mark.REMOVED: "−", Mark.MOVED: "→", Mark.MODIFIED: "•", Mark.UNCHANGED: ""}


class Role(StrEnum):
    ENTITY = "entity"
    # Stands for the hidden children of its entity.
    FOLD = "fold"
    # Stands for the ancestors that are left out above its entity.
    SKIP = "skip"
    HEADING = "heading"


@dataclass
class Box:
    role: Role
    entity: str
    lines: list[str]
    x: float
    y: float
    width: float
    height: float
    mark: Mark = Mark.UNCHANGED
    is_deprecated: bool = False
    hint: str = ""
    # How many versions changed its branch, and that as a share of the most that changed any.
    heat: tuple[int, float] | None = None

    @property
    def middle(self) -> float:
        return self.y + self.height / 2

    @property
    def right(self) -> float:
        return self.x + self.width


class Edge(NamedTuple):
    """Cubic Bézier curves, end to end, between a parent and a child, or between one entity's two places."""

    points: tuple[Point, ...]
    mark: Mark
    ends: tuple[str, str]
    is_indirect: bool = False
    is_inferred: bool = False


@dataclass
class Diagram:
    boxes: list[Box] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    line_height: float = 15
    changed: int = 0

    def entities(self) -> dict[str, Box]:
        return {box.entity: box for box in self.boxes if box.role is Role.ENTITY}

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        if not self.boxes:
            return 0, 0, 1, 1
        left, top = min(box.x for box in self.boxes), min(box.y for box in self.boxes)
        return left, top, max(box.right for box in self.boxes), max(box.y + box.height for box in self.boxes)


@dataclass(frozen=True)
class Page:
    """The room that a diagram should be legible in, and the size of its text."""

    width: float
    height: float
    measure: Measure
    line_height: float = 15

    def box_height(self, lines: int) -> float:
        return lines * self.line_height + 7

    def wrap(self, text: str, width: float, most: int = _MAX_LINES) -> list[str]:
        lines: list[str] = []
        text = text[:400]
        while len(lines) < most - 1 and self.measure(text) > width:
            cut = self._fitting(text, width)
            breaks = [n for n in range(cut // 3, cut + 1) if _may_break_before(text, n)]
            spaces = [n for n in breaks if text[n] == " "]
            cut = (spaces or breaks or [cut])[-1]
            lines.append(text[:cut].rstrip())
            text = text[cut:].lstrip()
        if self.measure(text) > width:
            # Long names in one ontology tend to differ at the end.
            half = (width - self.measure("…")) / 2
            text = f"{text[: self._fitting(text, half)]}…{text[-self._fitting(text[::-1], half) :]}"
        return [*lines, text]

    def _fitting(self, text: str, width: float) -> int:
        for count, character in enumerate(text):
            width -= self.measure(character)
            if width < 0:
                return max(count, 1)
        return len(text)


def _may_break_before(text: str, n: int) -> bool:
    if not 0 < n < len(text):
        return False
    return text[n] == " " or text[n - 1] in "-_/:" or (text[n].isupper() and text[n - 1].islower())


def curve(*through: Point) -> tuple[Point, ...]:
    """Is level at each of the points that it passes through."""
    points = [through[0]]
    for start, end in pairwise(through):
        middle = (start[0] + end[0]) / 2
        points += [(middle, start[1]), (middle, end[1]), end]
    return tuple(points)
