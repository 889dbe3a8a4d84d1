"""Runs a project's checks in another process, since a query can be stopped in no other way."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from ..errors import QueryError
from ..model.ontology import Ontology
from ..model.types import StatementText
from ..processes import ProcessDiedError, Worker
from .answers import Answers
from .dataset import Dataset
from .query_process import TooSlowError, Waiting
from .sparql import SparqlQuery


class CheckProcess:
    """It starts at the first query, and again after one was stopped."""

    def __init__(self) -> None:
        self._worker: Worker | None = None
        self._loaded: Ontology | None = None

    def select(self, ontology: Ontology, text: str, prefixes: Mapping[str, str], seconds: float) -> Answers:
        """Raises QueryError for whatever keeps it from an answer. Loading does not count towards the time."""
        # A faulty query is told without a process.
        SparqlQuery(text, prefixes, allows_network=False)
        worker = self._worker = self._worker or Worker()
        try:
            if ontology is not self._loaded:
                self._loaded = None
                worker.call(object, _load, set(ontology.statements()))
                self._loaded = ontology
            answers: Answers = worker.call(Waiting(seconds, object).check, _select, text, prefixes)
        except (TooSlowError, ProcessDiedError) as error:
            self.close()
            raise QueryError(str(error)) from None
        return answers

    def close(self) -> None:
        if self._worker:
            self._worker.close()
        self._worker = self._loaded = None


@cache
def _dataset() -> Dataset:
    return Dataset()


def _load(statements: set[StatementText]) -> None:
    _dataset().move_to(statements)


def _select(text: str, prefixes: Mapping[str, str]) -> Answers:
    answers = SparqlQuery(text, prefixes, allows_network=False).run(_dataset().store)
    if answers.boolean is not None or answers.is_graph:
        raise QueryError("it must be a SELECT that gives a row for each fault")
    return answers
