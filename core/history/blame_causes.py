"""Ties the causes of an entailment to the versions that brought them or took them away."""

from __future__ import annotations

from ..model.facts import subjects
from ..reasoning.explanations import Cause
from ..review.tracer import Tracer
from ..store.records import Version
from ..store.store import Store


def blame_causes(store: Store, causes: list[Cause], holding: Version, lacking: Version | None = None) -> list[Cause]:
    """Gives each cause its version. They are statements of `holding`, and `lacking` is without the removed ones."""
    tracer = Tracer(store, store.graph(store.model_of(holding)))
    blamed = []
    for cause in causes:
        version = None
        if cause.change != "removed":
            entity = subjects(cause.text)[0]
            version = dict(tracer.blame(entity, holding)).get(cause.text)
        elif lacking:
            version = tracer.remover(cause.text, lacking)
        blamed.append(cause._replace(version=version))
    return blamed
