"""Builds and frees large collections without holding up the work, or the threads beside it."""

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from threading import Timer
from typing import TypeVar

# Fewer items than this are freed in a few milliseconds.
_MANY, _AT_ONCE = 20_000, 200
# By then the caller has dropped its collections.
_DROPPED_SECONDS = 0.2


@contextmanager
def collector_paused() -> Iterator[None]:
    """Building a million acyclic containers otherwise spends a third of its time looking for cycles."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def free_slowly(*collections: Collection[object]) -> None:
    """Holds on to large collections, so that dropping them is quick, and then lets go a few items at a time."""

    large: list[Collection[object]] = []
    for collection in collections:
        if len(collection) > _MANY:
            large.append(collection.values() if isinstance(collection, dict) else collection)

    def let_go() -> None:
        while large:
            items = list(large.pop())
            while items:
                del items[-_AT_ONCE:]

    if large:
        Timer(_DROPPED_SECONDS, let_go).start()


_Text = TypeVar("_Text", bound=str)


def set_of(texts: Sequence[_Text]) -> set[_Text]:
    """Builds a set in pieces, since hashing a million texts in one call would keep other threads waiting."""
    found: set[_Text] = set()
    for start in range(0, len(texts), _MANY):
        found.update(texts[start : start + _MANY])
    return found
