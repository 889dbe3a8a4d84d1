"""How slow work reports to whoever waits for it, and how it is stopped."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

# Takes what is being done and the share done so far, if known. It may raise to stop the work.
Progress = Callable[[str, float | None], None]


def silent(_step: str, _share: float | None) -> None:
    """The progress of work that nobody watches."""


def part_of(progress: Progress, index: int, count: int, step: str) -> Progress:
    """Reports one of `count` equal parts of a larger job."""
    return lambda _step, share: progress(step, (index + (share or 0)) / count)


def tracked(items: Sequence[T], progress: Progress, step: str, every: int = 2000) -> Iterator[T]:
    for start in range(0, len(items), every):
        progress(step, start / len(items))
        yield from items[start : start + every]
