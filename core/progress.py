"""How slow work reports to whoever waits for it, and how it is stopped."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Protocol, TypeVar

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


class Watcher(Protocol):
    """Shows the progress of the one job that this process has, on the terminal."""

    def report(self, step: str, share: float | None) -> None: ...

    def away(self) -> AbstractContextManager[None]: ...


_watchers: list[Watcher] = []


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


def on_terminal(step: str, share: float | None) -> None:
    """The progress of a command, and of slow work that no verb was asked for. Only a terminal shows it."""
    for watcher in _watchers:
        watcher.report(step, share)


def terminal_lent() -> AbstractContextManager[None]:
    """Meanwhile no progress is drawn, since the user may be asked something on the terminal."""
    return _watchers[-1].away() if _watchers else nullcontext()
