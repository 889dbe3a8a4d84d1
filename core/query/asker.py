"""Asks in another process, since a query can be stopped in no other way."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from threading import Lock
from time import monotonic

from ..errors import OntotrailError
from ..processes import ProcessDiedError, Worker
from ..store.store import Store
from .answers import Answers
from .engine import Engine, Question


class TooSlowError(OntotrailError):
    pass


@cache
def _engine(repository: Path) -> Engine:
    return Engine(Store.open(repository))


def _answer(repository: Path, question: Question) -> Answers:
    return _engine(repository).ask(question)


class Asker:
    def __init__(self, repository: Path) -> None:
        self._repository = repository.resolve()
        self._worker: Worker | None = None
        self._lock = Lock()

    def ask(self, question: Question, seconds: float | None = None, watch: Callable[[], object] = object) -> Answers:
        """`watch` is called while waiting, and may raise to stop the query."""
        deadline, is_stopped = monotonic() + (seconds or 0), False

        def wait() -> None:
            nonlocal is_stopped
            is_stopped = True
            watch()
            if seconds and monotonic() > deadline:
                raise TooSlowError(f"the query passed the limit of {seconds:g} s")
            is_stopped = False

        with self._lock:
            worker = self._worker = self._worker or Worker()
            try:
                answers: Answers = worker.call(wait, _answer, self._repository, question)
            except BaseException as error:
                if is_stopped or isinstance(error, ProcessDiedError) or not isinstance(error, OntotrailError):
                    self.close()
                raise
        return answers

    def close(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.close()
