"""Questions about versions and about time."""

from __future__ import annotations

from datetime import datetime
from typing import Any

from ...diff.structural import Comparison
from ...history.bisecting import find_breaking
from ...history.checking import Checker, reasoner_for, theory_of
from ...history.locks import set_lock
from ...history.refs import moment_in
from ...model.names import Names
from ...model.rendering import Renderer
from ...query.answers import results_json
from ...query.engine import Question, language_called
from ...reasoning.reasoner import Limits
from ...review.archive import entity_in_history
from ...review.notes import load_notes
from ...review.tracing import Tracer
from ...store.records import Version
from ...temporal.lifeline import Axis, Lifeline
from ..checks import Check, check_of
from ..diffs import Diff
from ..histories import State, states_of
from ..services import Services
from .base import Verbs


class AskingVerbs(Verbs):
    def diff(
        self, old: Version | str, new: Version | str, *, model: str | None = None, semantic: str | None = None
    ) -> Diff:
        """Use the result while the repository is open. `semantic` is rdfs or owl."""
        store, (before, after) = self._store, (self._version(ref, model) for ref in (old, new))
        comparison = Comparison(store.snapshot(before), store.snapshot(after))
        diff = Diff(comparison, (before.name, after.name), load_notes(store, after._model), before.label)
        if semantic is None:
            return diff
        with reasoner_for(store, None) as reasoner:
            return diff._reason((theory_of(store, before), theory_of(store, after)), semantic, reasoner)

    def check(self, ref: Version | str, *, model: str | None = None, seconds: float = Limits().seconds) -> Check:
        """Runs the reasoner, unless a version with the same logical content has been checked."""
        store, version, limits = self._store, self._version(ref, model), Limits(seconds)
        with reasoner_for(store, limits, keeps=False) as reasoner:
            return check_of(Checker(store, reasoner).of_version(version), lambda: theory_of(store, version), limits)

    def bisect(self, ref: Version | str, entity: str | None = None, *, model: str | None = None) -> Version:
        """The version that made a class unsatisfiable, or the ontology inconsistent, as it is at `ref`."""
        store, version = self._store, self._version(ref, model)
        term = Names(store.snapshot(version)).entity_called(entity) if entity else None
        with reasoner_for(store, None, keeps=False) as reasoner:
            return find_breaking(store, Checker(store, reasoner), version, term).version

    def history(self, entity: str, *, model: str | None = None) -> list[Version]:
        """The versions that touched an entity, through its renames, newest first. It is an IRI or a name."""
        graph = self._store.graph(self._store.catalogue.model(model))
        touches = Tracer(self._store, graph).touches(entity_in_history(self._store, graph, entity))
        return [touch.version for touch in reversed(touches)]

    def blame(self, entity: str, ref: Version | str, *, model: str | None = None) -> dict[str, Version]:
        """Each statement about an entity, as it reads, with the version that brought it."""
        store, version = self._store, self._version(ref, model)
        snapshot = store.snapshot(version)
        renderer = Renderer(Names(snapshot), snapshot.kinds)
        term, tracer = (
            renderer.names.entity_called(entity),
            Tracer(store, store.graph(store.catalogue.model_with_key(version._model))),
        )
        return {str(renderer.line(text, term)): origin for text, origin in tracer.blame(term, version)}

    def _lifeline(self, ref: Version | str | None, model: str | None, time: str) -> Lifeline:
        last = self._version(ref, model) if ref else None
        target = self._store.catalogue.model_with_key(last._model) if last else self._store.catalogue.model(model)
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
        target = self._store.catalogue.model_with_key(last._model) if last else self._store.catalogue.model(model)
        question = Question(text, target, language_called(language), last, first, across, allows_network=allow_network)
        moment = moment_in(at) if isinstance(at, str) else None
        return results_json(self._engine.ask(question._replace(moment=moment, allows_writes=True)))

    def services(self, at: Version | str | None = None, *, model: str | None = None) -> Services:
        """The model's services and ratings, as of a version or `@DATE`."""
        version = self._version(at, model) if at else None
        target = self._store.catalogue.model_with_key(version._model) if version else self._store.catalogue.model(model)
        return Services(self._store, target, version, moment_in(at) if isinstance(at, str) else None)
