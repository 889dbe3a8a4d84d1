"""The one way that slow work runs: on a thread or in a process, with progress and cancel.

A read belongs to a channel and gives way to the next read on it. Writes queue up and all run, in order.
"""

from __future__ import annotations

import logging
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Event
from typing import Any

from PySide6.QtCore import QEvent, QObject, QTimer, Signal

from ontotrail.core import OntotrailError
from ontotrail.core.processes import Job

from .collector import Collector

_log = logging.getLogger(__name__)

_WRITES = "writes"
# While the slider moves, a quick read is shown even if a newer one waits; otherwise nothing would ever appear.
_STILL_FRESH_SECONDS = 0.15
# Threads and painting would hand the interpreter back and forth at every call into Qt, which slows both down. So the
# threads stand back while a result is delivered or the window is painted, for at most this long.
_PAINTING_SECONDS = 0.05
# The window counts as calm after this many such pauses.
_CALM_PAUSES = 5

Callback = Callable[[Any], object]
# Repeats an act that was refused.
Again = Callable[[], object]


def ignore(_value: object) -> None:
    """The callback of a task whose result, or whose failure, is of no interest."""


class CancelledError(Exception):
    """The user stopped a task, or a newer one took its place."""


def is_expected(error: BaseException) -> bool:
    """Tells an error that the user can act on from a fault in the program."""
    return isinstance(error, OntotrailError | OSError | CancelledError)


class Task:
    """One piece of slow work.

    `work` is given the task, which serves as its `Progress`. If it returns an iterator, `done` gets each item.
    """

    def __init__(self, title: str, work: Callable[[Task], object], done: Callback, failed: Callback | None) -> None:
        self.title = title
        self.work = work
        self.done = done
        self.failed = failed
        self.channel = _WRITES
        # Whether its result is still worth showing for a moment after a newer read has been asked for.
        self.is_live = False
        # Whether it goes on unseen, so that the window counts as idle meanwhile.
        self.is_in_background = False
        self.can_be_cancelled = True
        self.started = 0.0
        self.step = ""
        self.share: float | None = None
        self.is_cancelled = False
        self.is_superseded = False
        self.is_painted = Event()
        self._job: Job | None = None

    @property
    def age(self) -> float:
        """The seconds since it started."""
        return time.monotonic() - self.started

    @property
    def is_stale(self) -> bool:
        """Whether nobody wants its result any more."""
        is_fresh = self.is_live and self.age < _STILL_FRESH_SECONDS
        return self.is_cancelled or (self.is_superseded and not is_fresh)

    def __call__(self, step: str, share: float | None) -> None:
        """Reports progress, and stops the work if it is no longer wanted."""
        self.is_painted.wait(_PAINTING_SECONDS)
        if self.is_stale:
            raise CancelledError
        self.step = step
        self.share = share

    def wait_for_calm(self) -> None:
        """Lets a moment pass, so that work which is not worth starting while the slider moves gives way to the next."""
        for _ in range(_CALM_PAUSES):
            time.sleep(_PAINTING_SECONDS)
            self("", None)

    def in_process(self, function: Callable[..., object], *arguments: object) -> Any:
        """Returns `function(*arguments, progress=…)`, called in a process of its own that cancelling kills."""
        with Job(function, *arguments) as job:
            self._job = job
            # It may have been cancelled before there was a process to kill.
            self("", None)
            return job.result(self)

    def items_from_process(self, function: Callable[..., object], *arguments: object) -> Iterator[Any]:
        """As `in_process`, for a function that yields."""
        with Job(function, *arguments) as job:
            self._job = job
            self("", None)
            yield from job.results(self)

    def stop_process(self) -> None:
        if self._job:
            self._job.kill()


def _log_failure(task: Task, error: BaseException) -> None:
    if is_expected(error):
        _log.warning("%s failed: %s", task.title, error)
    else:
        _log.error("%s failed unexpectedly", task.title, exc_info=error)


class Runner(QObject):
    """Runs tasks on threads, one at a time for each channel, and calls back on the thread that paints."""

    # An error that its task did not handle, with the task's title.
    failed = Signal(str, object)
    cancelled = Signal(str)
    activity_changed = Signal()
    _produced = Signal(object, object)
    _ended = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._threads = ThreadPoolExecutor(12, "ontotrail")
        self._running: dict[str, Task] = {}
        self._waiting: dict[str, deque[Task]] = {}
        self._refused: tuple[BaseException, Again | None] | None = None
        self._is_painted = Event()
        # A timer of no length fires once the events before it, and so the painting, are done.
        self._after_painting = QTimer(self, singleShot=True, interval=0)
        self._after_painting.timeout.connect(self._is_painted.set)
        parent.installEventFilter(self)
        self._produced.connect(self._deliver)
        self._ended.connect(self._finish)
        self._collector = Collector(self, self._has_long_work)

    def _in_foreground(self) -> list[Task]:
        return [task for task in self._running.values() if not task.is_in_background]

    def _has_long_work(self) -> bool:
        return any(task.age > _STILL_FRESH_SECONDS for task in self._in_foreground())

    @property
    def running(self) -> list[Task]:
        return [task for task in self._in_foreground() if not task.is_stale]

    @property
    def is_idle(self) -> bool:
        return not self._in_foreground()

    @property
    def is_writing(self) -> bool:
        return _WRITES in self._running

    def is_reading(self, channel: str) -> bool:
        return channel in self._running

    def read(
        self,
        channel: str,
        title: str,
        work: Callable[[Task], object],
        done: Callback,
        failed: Callback | None = None,
        *,
        live: bool = False,
        in_background: bool = False,
    ) -> None:
        """Starts work that changes nothing, in place of whatever runs or waits on its channel."""
        task = Task(title, work, done, failed)
        task.channel = channel
        task.is_live = live
        task.is_in_background = in_background
        if running := self._running.get(channel):
            running.is_superseded = True
            running.stop_process()
        self._waiting[channel] = deque([task])
        self._start(channel)

    def write(
        self,
        title: str,
        work: Callable[[Task], object],
        done: Callback,
        failed: Callback | None = None,
        *,
        can_be_cancelled: bool = False,
    ) -> None:
        """Queues work that must not be dropped."""
        task = Task(title, work, done, failed)
        task.can_be_cancelled = can_be_cancelled
        self._waiting.setdefault(_WRITES, deque()).append(task)
        self._start(_WRITES)

    def offer_again(self, error: BaseException, again: Again | None) -> None:
        """Notes how to repeat the act that has just failed with this error."""
        self._refused = error, again

    def again_after(self, error: BaseException) -> Again | None:
        """Returns what `offer_again` noted, and forgets it."""
        refused, self._refused = self._refused, None
        return refused[1] if refused and refused[0] is error else None

    def _repeat(self, task: Task) -> None:
        if task.channel == _WRITES:
            self.write(task.title, task.work, task.done, can_be_cancelled=task.can_be_cancelled)
        else:
            self.read(task.channel, task.title, task.work, task.done)

    def cancel(self, task: Task) -> None:
        """Stops a task at the user's wish. Its `failed` gets a CancelledError once the work has stopped."""
        task.is_cancelled = True
        task.stop_process()

    def drop(self, *channels: str) -> None:
        """Forgets the reads on these channels, or on all."""
        for channel in channels or [name for name in self._running if name != _WRITES]:
            self._waiting.pop(channel, None)
            if task := self._running.get(channel):
                task.is_superseded = True
                task.is_live = False
                task.stop_process()

    def shut_down(self) -> None:
        self.drop()
        self._collector.stop()
        self._threads.shutdown()
        # What is still waiting only closes things, since the window stays open until all is saved.
        for task in self._waiting.pop(_WRITES, ()):
            task.work(task)

    def _start(self, channel: str) -> None:
        if channel in self._running or not self._waiting.get(channel):
            return
        task = self._waiting[channel].popleft()
        task.started = time.monotonic()
        task.is_painted = self._is_painted
        self._running[channel] = task
        self._give_way_to_painting()
        self._threads.submit(self._run, task)
        self.activity_changed.emit()

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.UpdateRequest:
            self._give_way_to_painting()
        return False

    def _give_way_to_painting(self) -> None:
        self._is_painted.clear()
        self._after_painting.start()

    def _run(self, task: Task) -> None:
        try:
            self._is_painted.wait(_PAINTING_SECONDS)
            result = task.work(task)
            values = result if isinstance(result, Iterator) else [result]
            for value in values:
                self._is_painted.clear()
                self._produced.emit(task, value)
                self._is_painted.wait(_PAINTING_SECONDS)
        except BaseException as error:
            self._ended.emit(task, error)
        else:
            self._ended.emit(task, None)

    def _deliver(self, task: Task, value: object) -> None:
        self._give_way_to_painting()
        if task.channel == _WRITES or not task.is_stale:
            task.done(value)

    def _finish(self, task: Task, error: BaseException | None) -> None:
        del self._running[task.channel]
        self._start(task.channel)
        if not task.is_superseded:
            self._report_end(task, error)
        self.activity_changed.emit()

    def _report_end(self, task: Task, error: BaseException | None) -> None:
        # A write that ended before the cancelling reached it has happened, and must not be reported as cancelled.
        has_written = task.channel == _WRITES and error is None
        if task.is_cancelled and not has_written:
            _log.info("%s was cancelled", task.title)
            self.cancelled.emit(task.title)
            if task.failed:
                task.failed(CancelledError())
        elif error:
            _log_failure(task, error)
            if task.failed:
                task.failed(error)
            else:
                self.offer_again(error, partial(self._repeat, task))
                self.failed.emit(task.title, error)
