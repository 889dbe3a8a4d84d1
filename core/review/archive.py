"""The old homes of names that are moving."""

from ..model.types import Iri
from ..store.store import Store
from ..store.versions import VersionGraph
from .heat import branch_heat

__all__ = ["branch_heat", "entity_in_history"]


def entity_in_history(store: Store, graph: VersionGraph, name: str) -> Iri:
    from ..verbs import trace
    from ..verbs.source import Source

    return trace.entity_in_history(Source(store), graph, name)
