"""Gives each bundle of edges a lane of its own in the gutter between two columns."""

from __future__ import annotations

from dataclasses import dataclass, field

_WIDEST_SPACING = 8
# Two lines nearer than this read as one.
_TOUCHING = 3
# One line that runs into another is far more misleading than one that crosses it.
_OVERLAP_COST = 20


@dataclass(eq=False)
class Trunk:
    """The upright line that the edges of one bundle share, with the heights at which they join it from each side."""

    left: set[float] = field(default_factory=set)
    right: set[float] = field(default_factory=set)
    x: float = 0


def assign_lanes(trunks: list[Trunk], start: float, end: float) -> None:
    """Sets `x` on the trunks of a gutter, between `start` and `end`. Those that never pass each other share a lane."""
    spans = {trunk: (min(trunk.left | trunk.right), max(trunk.left | trunk.right)) for trunk in trunks}
    # For two trunks that pass each other, what it costs to have the first to the left of the second.
    costs: dict[Trunk, dict[Trunk, int]] = {trunk: {} for trunk in trunks}
    for first, (top, bottom) in spans.items():
        for second, (other_top, other_bottom) in spans.items():
            if first is not second and top - _TOUCHING < other_bottom and other_top - _TOUCHING < bottom:
                costs[first][second] = _cost(first, second, spans)

    order: list[Trunk] = []
    for trunk in sorted(trunks, key=spans.__getitem__):
        order.insert(_best_place(trunk, order, costs), trunk)
    for trunk in list(order):
        order.remove(trunk)
        order.insert(_best_place(trunk, order, costs), trunk)

    # Counting the lanes on both sides spreads each knot over the gutter, and leaves a lone trunk in the middle.
    before = _lanes_before(order, costs)
    after = _lanes_before(order[::-1], costs)
    spacing = min(_WIDEST_SPACING, (end - start) / max([1, *before.values()]))
    for trunk in trunks:
        trunk.x = round((start + end + (before[trunk] - after[trunk]) * spacing) / 2) + 0.5


def _cost(first: Trunk, second: Trunk, spans: dict[Trunk, tuple[float, float]]) -> int:
    """Counts the crossings that there are if the first trunk lies to the left of the second."""
    cost = 0
    top, bottom = spans[second]
    for y in first.right:
        if top < y < bottom:
            cost += 1
    top, bottom = spans[first]
    for y in second.left:
        if top < y < bottom:
            cost += 1
        for other in first.right:
            if abs(y - other) < _TOUCHING:
                cost += _OVERLAP_COST
    return cost


def _best_place(trunk: Trunk, order: list[Trunk], costs: dict[Trunk, dict[Trunk, int]]) -> int:
    best = lowest = cost = 0
    for place, other in enumerate(order, 1):
        if other in costs[trunk]:
            cost += costs[other][trunk] - costs[trunk][other]
            if cost < lowest:
                best, lowest = place, cost
    return best


def _lanes_before(order: list[Trunk], passing: dict[Trunk, dict[Trunk, int]]) -> dict[Trunk, int]:
    """Returns, for each trunk, how many lanes those before it in the order take beside it."""
    lanes: dict[Trunk, int] = {}
    for trunk in order:
        lanes[trunk] = max((lanes[other] + 1 for other in passing[trunk] if other in lanes), default=0)
    return lanes
