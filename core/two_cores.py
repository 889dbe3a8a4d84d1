"""Shares a long list of jobs with a copy of this process, where the system can make one safely."""

from __future__ import annotations

import mmap
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NoReturn, TypeVar

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")


def can_share() -> bool:
    """Windows cannot fork, macOS cannot do so safely, and a copy would inherit the locks of other threads."""
    if sys.platform != "linux":
        return False
    return threading.active_count() == 1 and len(os.sched_getaffinity(0)) > 1


def shared_map(work: Callable[[_Job], _Result], jobs: Sequence[_Job], first: Callable[[], object]) -> list[_Result]:
    """Returns the result of each job. The copy works from the end, and this process, after `first`, from the start.

    `work` must not use a database or a file that is open. Whatever the copy fails to deliver is done here, so an
    error is raised as if there had been no copy.
    """
    results = []
    with mmap.mmap(-1, len(jobs) + 1) as taken:
        reading_end, writing_end = os.pipe()
        try:
            copy = os.fork()
        except OSError:
            # There is no memory for a second process.
            copy = None
        if copy == 0:
            os.close(reading_end)
            _work_from_the_end(work, jobs, taken, writing_end)
        os.close(writing_end)
        with os.fdopen(reading_end, "rb") as pipe:
            try:
                first()
                for place, job in enumerate(jobs):
                    if not _take(taken, place):
                        break
                    results.append(work(job))
                delivered: dict[int, _Result] = {}
                with suppress(EOFError, pickle.UnpicklingError):
                    delivered = pickle.load(pipe)
            finally:
                if copy:
                    _end(copy)
    for place in range(len(results), len(jobs)):
        results.append(delivered[place] if place in delivered else work(jobs[place]))
    return results


def _take(taken: mmap.mmap, place: int) -> bool:
    """Both may take the job at which they meet, which only wastes a little work."""
    is_free = not taken[place]
    taken[place] = 1
    return is_free


def _work_from_the_end(work: Callable[[_Job], _Result], jobs: Sequence[_Job], taken: mmap.mmap, pipe: int) -> NoReturn:
    try:
        parent = os.getppid()
        results = {}
        for place in reversed(range(len(jobs))):
            if os.getppid() != parent or not _take(taken, place):
                break
            results[place] = work(jobs[place])
        with os.fdopen(pipe, "wb") as stream:
            pickle.dump(results, stream)
    finally:
        # The copy must neither go on with the caller's code nor write out its buffers.
        os._exit(0)


def _end(copy: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(copy, signal.SIGKILL)
        os.waitpid(copy, 0)
