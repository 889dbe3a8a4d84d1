"""Shrinks a list to a part in which every item is needed."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def minimal(items: list[T], is_enough: Callable[[list[T]], bool]) -> list[T]:
    """Finds a minimal part that is enough, by Junker's QuickXplain, preferring earlier items.

    All the items together must be enough, and adding an item must never spoil that.
    """

    def shrink(kept: list[T], candidates: list[T], *, has_grown: bool) -> list[T]:
        if has_grown and is_enough(kept):
            return []
        if len(candidates) <= 1:
            return candidates
        middle = len(candidates) // 2
        early = candidates[:middle]
        needed_late = shrink(kept + early, candidates[middle:], has_grown=True)
        needed_early = shrink(kept + needed_late, early, has_grown=bool(needed_late))
        return needed_early + needed_late

    return shrink([], items, has_grown=True)
