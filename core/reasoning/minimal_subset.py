"""Shrinks a list to a part in which every item is needed."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def minimal(items: list[T], is_enough: Callable[[list[T]], bool]) -> list[T]:
    """Junker's QuickXplain. All the items must be enough, and adding one must never spoil that. Earlier ones win."""

    def shrink(kept: list[T], candidates: list[T], has_grown: bool) -> list[T]:
        if has_grown and is_enough(kept):
            return []
        if len(candidates) <= 1:
            return candidates
        first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        late = shrink(kept + first, second, True)
        return shrink(kept + late, first, bool(late)) + late

    return shrink([], items, True)
