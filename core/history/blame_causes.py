"""Ties the causes of an entailment to the versions that brought them or took them away."""

from __future__ import annotations

from ..model.facts import subjects
from ..reasoning.explanations import Cause
from ..review.tracer import Tracer
from ..store.records import Version
from ..store.store import Store


def blamed(store: Store, causes: list[Cause], holding: Version, other: Version | None = None) -> list[Cause]:
    """The causes are statements of `holding`. `other` is the version that lacks the removed ones."""
    graph = store.graph(store.model_of(holding))
    tracer, found = Tracer(store, graph), []
    for cause in causes:
        entity = subjects(cause.text)[0]
        if cause.change != "removed":
            version = dict(tracer.blame(entity, holding)).get(cause.text)
        else:
            version = other and tracer.remover(cause.text, other)
        found.append(cause._replace(version=version))
    return found
