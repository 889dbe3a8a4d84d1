"""Comparing versions, and following an entity through them."""

from __future__ import annotations

from ...diff.structural import Comparison
from ...history.consistency import reasoner_for, theory_of
from ...model.names import Names
from ...model.renderer import Renderer
from ...review.archive import entity_in_history
from ...review.notes import load_notes
from ...review.tracer import Tracer
from ...store.records import Version
from ..diffs import Diff
from .base import Methods


class ReviewMethods(Methods):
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
            Tracer(store, store.graph(store.model_of(version))),
        )
        return {str(renderer.line(text, term)): origin for text, origin in tracer.blame(term, version)}
