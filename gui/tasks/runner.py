"""The one way that slow work runs: on a thread or in a process, with progress and cancel.

A read belongs to a channel and gives way to the next read on it. Writes queue up and all run, in order.
"""

from __future__ import annotations

import gc
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from ontotrail.core.processes import Job

_WRITES = "writes"
# While the slider moves, a quick read is shown even if a newer one waits; otherwise nothing would ever appear.
_STILL_FRESH_SECONDS = 0.15
Callback = Callable[[Any], object]


class CancelledError(Exception):
    pass


class Task:
    """`work` gets the task, to report progress through. If it returns an iterator, each item is a result."""

    def __init__(self, title: str, work: Callable[[Task], object], done: Callback, failed: Callback | None) -> None:
        self.title, self.work, self.done, self.failed = title, work, done, failed
        self.channel = _WRITES
        self.is_live = False
        self.can_be_cancelled = True
        self.started = 0.0
        self.step = ""
        self.share: float | None = None
        self.is_cancelled = False
        self.is_superseded = False
        self._job: Job | None = None

    @property
    def is_stale(self) -> bool:
        is_fresh = self.is_live and time.monotonic() - self.started < _STILL_FRESH_SECONDS
        return self.is_cancelled or (self.is_superseded and not is_fresh)

    def __call__(self, step: str, share: float | None) -> None:
        if self.is_stale:
            raise CancelledError
        self.step, self.share = step, share

    def in_process(self, function: Callable[..., object], *arguments: object) -> Any:
        with Job(function, *arguments) as self._job:
            self("", None)
            return self._job.result(self)

    def stop_process(self) -> None:
        if self._job:
            self._job.kill()


class Runner(QObject):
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
        self._produced.connect(self._deliver)
        self._ended.connect(self._finish)
        # Qt objects must be freed on this thread, so the collector may not start on its own in another.
        gc.disable()
        self._collector = QTimer(self, interval=500)
        self._collector.timeout.connect(_collect)
        self._collector.start()

    @property
    def running(self) -> list[Task]:
        return [task for task in self._running.values() if not task.is_stale]

    @property
    def is_idle(self) -> bool:
        return not self._running

    @property
    def is_writing(self) -> bool:
        return _WRITES in self._running

    def read(
        self,
        channel: str,
        title: str,
        work: Callable[[Task], object],
        done: Callback,
        failed: Callback | None = None,
        *,
        live: bool = False,
    ) -> None:
        task = Task(title, work, done, failed)
        task.channel, task.is_live = channel, live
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
        task = Task(title, work, done, failed)
        task.can_be_cancelled = can_be_cancelled
        self._waiting.setdefault(_WRITES, deque()).append(task)
        self._start(_WRITES)

    def cancel(self, task: Task) -> None:
        """At the user's wish. The task's `failed` gets a CancelledError once the work has stopped."""
        task.is_cancelled = True
        task.stop_process()

    def drop(self, *channels: str) -> None:
        """Forgets the reads on these channels, or on all."""
        for channel in channels or [name for name in self._running if name != _WRITES]:
            self._waiting.pop(channel, None)
            if task := self._running.get(channel):
                task.is_superseded, task.is_live = True, False
                task.stop_process()

    def shut_down(self) -> None:
        self.drop()
        self._collector.stop()
        self._threads.shutdown()
        # What is still waiting only closes things, since the window stays open until all is saved.
        for task in self._waiting.pop(_WRITES, ()):
            task.work(task)

    def _start(self, channel: str) -> None:
        if channel not in self._running and self._waiting.get(channel):
            task = self._running[channel] = self._waiting[channel].popleft()
            task.started = time.monotonic()
            self._threads.submit(self._run, task)
            self.activity_changed.emit()

    def _run(self, task: Task) -> None:
        try:
            result = task.work(task)
            for value in result if isinstance(result, Iterator) else [result]:
                self._produced.emit(task, value)
        except BaseException as error:
            self._ended.emit(task, error)
        else:
            self._ended.emit(task, None)

    def _deliver(self, task: Task, value: object) -> None:
        if task.channel == _WRITES or not task.is_stale:
            task.done(value)

    def _finish(self, task: Task, error: BaseException | None) -> None:
        del self._running[task.channel]
        self._start(task.channel)
        if task.is_cancelled and not task.is_superseded and (error or task.channel != _WRITES):
            self.cancelled.emit(task.title)
            if task.failed:
                task.failed(CancelledError())
        elif error and not task.is_superseded:
            if task.failed:
                task.failed(error)
            else:
                self.failed.emit(task.title, error)
        self.activity_changed.emit()


def _collect() -> None:
    due = [count > threshold for count, threshold in zip(gc.get_count(), (5000, 10, 20), strict=True)]
    if due[0]:
        gc.collect(due.count(True) - 1)
