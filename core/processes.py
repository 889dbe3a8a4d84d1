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
from typing import IO, Any, Self

from .errors import OntotrailError, describe_os_error
from .progress import Progress, silent

_REPORT_SECONDS = 0.05


class ProcessDiedError(OntotrailError):
    pass


class Job:
    """Calls `function(*arguments, progress)`. If that returns an iterator, its items arrive one by one."""

    def __init__(self, function: Callable[..., object], *arguments: object) -> None:
        # -P keeps the working folder, which may hold anything, off the module path.
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, creationflags=flags)
        assert self._process.stdin
        with suppress(BrokenPipeError), self._process.stdin as pipe:
            pickle.dump((function, arguments), pipe)

    def results(self, progress: Progress = silent) -> Iterator[Any]:
        assert self._process.stdout
        while True:
            try:
                kind, value = pickle.load(self._process.stdout)
            except (EOFError, pickle.UnpicklingError):
                raise ProcessDiedError("the process doing the work died, perhaps for lack of memory") from None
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


def serve() -> None:
    channel = _Channel(sys.stdout.buffer)
    sys.stdout = sys.stderr
    with suppress(BrokenPipeError, KeyboardInterrupt):
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
            result = function(*arguments, channel.progress)
            for value in result if isinstance(result, Iterator) else [result]:
                channel.send("result", value)
            channel.send("end")
        except OntotrailError as error:
            channel.send("error", error)
        except OSError as error:
            channel.send("error", OntotrailError(describe_os_error(error)))
        except Exception:
            channel.send("error", RuntimeError(traceback.format_exc()))
    # Freeing a million objects one by one would only keep the parent waiting.
    os._exit(0)
