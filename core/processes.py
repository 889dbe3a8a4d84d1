"""Runs a function in a process of its own, which holds no lock of ours and can be killed."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Empty, Queue
from threading import Thread, stack_size
from typing import IO, Any, Self

from .errors import OntotrailError, Remedy, describe_os_error
from .log import is_logging
from .program import WORKER, module_command
from .progress import Progress, silent

# On Windows, a program without a console would flash one up for each child.
NO_CONSOLE: int = 0 if sys.__stderr__ else getattr(subprocess, "CREATE_NO_WINDOW", 0)
_REPORT_SECONDS = 0.05
_STACK_BYTES = 128 << 20


class ProcessDiedError(OntotrailError):
    remedy = Remedy.TRY_AGAIN

    def __str__(self) -> str:
        return "the process doing the work died, perhaps for lack of memory"


def _spawn(kind: str) -> subprocess.Popen[bytes]:
    command = [*module_command(WORKER), kind]
    if is_logging():
        command.append("--log")
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, creationflags=NO_CONSOLE)


class Job:
    """Calls `function(*arguments, progress=…)`. If that returns an iterator, its items arrive one by one."""

    def __init__(self, function: Callable[..., object], *arguments: object) -> None:
        self._process = _spawn("job")
        assert self._process.stdin
        # A child that died is found out by `results`. Windows has no error of its own for a closed pipe.
        with suppress(OSError), self._process.stdin as pipe:
            pickle.dump((function, arguments), pipe)

    def results(self, progress: Progress = silent) -> Iterator[Any]:
        assert self._process.stdout
        while True:
            try:
                kind, value = pickle.load(self._process.stdout)
            except (EOFError, pickle.UnpicklingError):
                raise ProcessDiedError from None
            if kind == "end":
                return
            if kind == "error":
                raise value
            if kind == "progress":
                progress(*value)
            else:
                yield value

    def result(self, progress: Progress = silent) -> Any:
        (value,) = self.results(progress)
        return value

    def kill(self) -> None:
        self._process.kill()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        self._process.wait()
        assert self._process.stdout
        self._process.stdout.close()


class Worker:
    """A process that keeps its state between calls. It ends when this one does, however that comes about."""

    def __init__(self) -> None:
        self._process = _spawn("worker")
        self._answers: Queue[tuple[str, Any]] = Queue()
        self._listener = Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        assert self._process.stdout
        with suppress(EOFError, pickle.UnpicklingError, OSError), self._process.stdout as stream:
            while True:
                self._answers.put(pickle.load(stream))
        self._answers.put(("error", ProcessDiedError()))

    def call(self, watch: Callable[[], object], function: Callable[..., object], *arguments: object) -> Any:
        """`watch` is called while waiting. If it raises, the worker is of no more use."""
        assert self._process.stdin
        with suppress(OSError):
            pickle.dump((function, arguments), self._process.stdin)
            self._process.stdin.flush()
        while True:
            watch()
            try:
                kind, value = self._answers.get(timeout=_REPORT_SECONDS)
            except Empty:
                continue
            if kind == "error":
                raise value
            return value

    def close(self) -> None:
        assert self._process.stdin
        self._process.kill()
        self._process.wait()
        self._listener.join()
        with suppress(OSError):
            self._process.stdin.close()


class _Channel:
    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._reported = 0.0

    def send(self, kind: str, value: object = None) -> None:
        pickle.dump((kind, value), self._stream)
        self._stream.flush()

    def progress(self, step: str, share: float | None) -> None:
        if time.monotonic() - self._reported > _REPORT_SECONDS:
            self._reported = time.monotonic()
            self.send("progress", (step, share))


def _portable(error: Exception) -> Exception:
    """Returns an error that can be pickled. A bug keeps its traceback, as text."""
    if isinstance(error, OSError):
        return OntotrailError(describe_os_error(error))
    if isinstance(error, OntotrailError | MemoryError):
        return error
    return RuntimeError(traceback.format_exc())


def _channel() -> _Channel:
    """Whatever else writes to standard output, in Python or not, goes to standard error."""
    channel = _Channel(os.fdopen(os.dup(1), "wb"))
    with suppress(OSError):
        os.dup2(2, 1)
    return channel


def job_main() -> None:
    """Runs in a Job's process: makes the one call, and sends back its progress and results."""
    channel = _channel()
    with suppress(OSError, KeyboardInterrupt):
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
            result = function(*arguments, progress=channel.progress)
            if not isinstance(result, Iterator):
                result = [result]
            for value in result:
                channel.send("result", value)
            channel.send("end")
        except Exception as error:
            channel.send("error", _portable(error))
    # Freeing a million objects one by one would only keep the parent waiting.
    os._exit(0)


def worker_main() -> None:
    """Runs in a Worker's process: answers calls on a deep stack, until the parent closes the pipe."""
    channel = _channel()
    calls = Queue[Any]()

    def answer() -> None:
        while True:
            function, arguments = calls.get()
            try:
                channel.send("result", function(*arguments))
            except Exception as error:
                channel.send("error", _portable(error))

    stack_size(_STACK_BYTES)
    Thread(target=answer, daemon=True).start()
    with suppress(EOFError, pickle.UnpicklingError, KeyboardInterrupt):
        while True:
            calls.put(pickle.load(sys.stdin.buffer))
    os._exit(0)
