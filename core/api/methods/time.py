"""States, locks and queries across history."""

from __future__ import annotations

import logging
from datetime import datetime
from typing import Any

from ...lazy import lazy
from ...query.answer_formats import results_json
from ...store.records import Version
from ...temporal.intervals import axis_named
from ...verbs.intervals import lifeline_of, lifespan
from ...verbs.locks import set_locks
from ...verbs.query import Engine, make_question, open_engine
from ...verbs.trace import entity_in_history
from ..arguments import is_yes
from ..histories import State, states_of
from .base import Methods

_log = logging.getLogger(__name__)


class TimeMethods(Methods):
    """The methods of `Repository` that are about time."""

    @lazy
    def _query_engine(self) -> Engine:
        return open_engine(self._source)

    def states(self, ref: Version | str | None = None, *, time: str = "valid", model: str | None = None) -> list[State]:
        """Returns the states along the line that ends at `ref`, in "valid" or "transaction" time."""
        target, last = self._source.model_and_version(_ref_text(ref), model)
        return states_of(lifeline_of(self._source, target, last, axis_named(time)))

    def lifespan(
        self, entity: str, *, time: str = "valid", model: str | None = None
    ) -> tuple[datetime, datetime | None] | None:
        """Returns when an entity is first and last named on the current branch. None for the end is Now."""
        target = self._source.model(model)
        found = entity_in_history(self._source, self._source.graph(target), entity)
        return lifespan(self._source, target, found, axis_named(time))

    def lock(self, entity: str, *, locked: bool = True, model: str | None = None) -> None:
        """Holds an entity as it is in the newest version, or lets it go."""
        set_locks(self._source, self._source.model(model), [entity], is_locked=locked)

    def query(
        self,
        text: str,
        *,
        language: str = "sparql",
        at: Version | str | None = None,
        since: Version | str | None = None,
        across: bool = False,
        allow_network: bool = False,
        model: str | None = None,
    ) -> dict[str, Any]:
        """Returns the answers as the JSON of SPARQL results. Any notes on them are logged as warnings."""
        question = make_question(
            self._source,
            text,
            language=language,
            model=model,
            at=_ref_text(at),
            since=_ref_text(since),
            across=across,
            allows_network=is_yes(allow_network, "allow_network"),
            allows_writes=True,
        )
        answers = self._query_engine.ask(question)
        for note in answers.notes:
            _log.warning("%s", note)
        return results_json(answers)


def _ref_text(ref: Version | str | None) -> str | None:
    if isinstance(ref, Version):
        return ref.id
    return ref
