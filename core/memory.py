"""Keeps the freeing of memory out of the way of bulk work, and of the threads beside it."""

import gc
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import chain
from threading import Timer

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
    """Takes over the items, so that dropping the collections is quick, and lets go of them a few at a time."""

    def work(items: list[object]) -> None:
        while items:
            del items[-_AT_ONCE:]

    large = [each.values() if isinstance(each, dict) else each for each in collections if len(each) > _MANY]
    if large:
        Timer(_DROPPED_SECONDS, work, ([*chain(*large)],)).start()
