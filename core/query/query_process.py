"""Runs queries in another process, since a query can be stopped in no other way."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from threading import Lock
from time import monotonic

from ..errors import OntotrailError
from ..processes import ProcessDiedError, Worker
from ..store.store import Store
from .answers import Answers
from .engine import Engine
from .question import Question

_log = logging.getLogger(__name__)


class TooSlowError(OntotrailError):
    """A query passed its time limit, and was stopped."""


class QueryProcess:
    """A process that answers one question at a time. It starts at the first, and again after one was stopped."""

    def __init__(self, repository: Path) -> None:
        self._repository = repository.resolve()
        self._worker: Worker | None = None
        self._lock = Lock()

    def ask(self, question: Question, seconds: float | None = None, watch: Callable[[], object] = object) -> Answers:
        """Waits for the answers. `watch` is called meanwhile, and may raise an error to stop the query."""
        waiting = Waiting(seconds, watch)
        with self._lock:
            worker = self._worker = self._worker or Worker()
            try:
                answers: Answers = worker.call(waiting.check, _answer, self._repository, question)
            except BaseException as error:
                is_refusal = isinstance(error, OntotrailError) and not isinstance(error, ProcessDiedError)
                if waiting.was_interrupted or not is_refusal:
                    _log.info("ending the query process after %s", type(error).__name__)
                    self.close()
                raise
        return answers

    def close(self) -> None:
        worker = self._worker
        self._worker = None
        if worker:
            worker.close()


class Waiting:
    """Checks the time limit and the caller's wish to stop. If either ends the wait, the query is still running."""

    def __init__(self, seconds: float | None, watch: Callable[[], object]) -> None:
        self._seconds = seconds
        self._watch = watch
        self._started = monotonic()
        self.was_interrupted = False

    def check(self) -> None:
        try:
            self._watch()
            if self._seconds and monotonic() - self._started > self._seconds:
                raise TooSlowError(f"the query passed the limit of {self._seconds:g} s")
        except BaseException:
            self.was_interrupted = True
            raise


@cache
def _engine(repository: Path) -> Engine:
    if repository.is_dir():
        # Imported here, so that a query of a repository file starts without all that git needs.
        from ..checkout.store import CheckoutStore

        return Engine(CheckoutStore.at(repository))
    return Engine(Store.open(repository))


def _answer(repository: Path, question: Question) -> Answers:
    """Runs in the other process, which keeps its engine from one question to the next."""
    return _engine(repository).ask(question)
