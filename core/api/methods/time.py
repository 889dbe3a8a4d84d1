"""States, locks and queries across history."""

from __future__ import annotations

from datetime import datetime
from typing import Any

from ...history.locks import set_lock
from ...history.refs import moment_in
from ...query.answers import results_json
from ...query.engine import Question, language_called
from ...review.archive import entity_in_history
from ...store.records import Version
from ...temporal.lifeline import Axis, Lifeline
from ..histories import State, states_of
from .base import Methods


class TimeMethods(Methods):
    def _lifeline(self, ref: Version | str | None, model: str | None, time: str) -> Lifeline:
        last = self._version(ref, model) if ref else None
        target = self._store.model_of(last) if last else self._store.catalogue.model(model)
        return Lifeline(self._store, self._store.graph(target), last, Axis(time))

    def states(self, ref: Version | str | None = None, *, time: str = "valid", model: str | None = None) -> list[State]:
        """Along the line that ends at `ref`, in valid or transaction time."""
        return states_of(self._lifeline(ref, model, time))

    def lifespan(
        self, entity: str, *, time: str = "valid", model: str | None = None
    ) -> tuple[datetime, datetime | None] | None:
        """From when an entity is first named on the current branch to when it is last. None for the end is Now."""
        return self._lifeline(None, model, time).lifespan(self._entity(entity, model))

    def _entity(self, name: str, model: str | None) -> str:
        return entity_in_history(self._store, self._store.graph(self._store.catalogue.model(model)), name)

    def lock(self, entity: str, *, locked: bool = True, model: str | None = None) -> None:
        """Holds an entity as it is in the newest version, or lets it go."""
        head = self._version(self._store.catalogue.model(model).branch, model)
        set_lock(self._store, head, self._entity(entity, model), is_locked=locked)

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
        """The answers, as the JSON of SPARQL results."""
        last, first = (self._version(ref, model) if ref else None for ref in (at, since))
        target = self._store.model_of(last) if last else self._store.catalogue.model(model)
        question = Question(text, target, language_called(language), last, first, across, allows_network=allow_network)
        moment = moment_in(at) if isinstance(at, str) else None
        return results_json(self._engine.ask(question._replace(moment=moment, allows_writes=True)))
