"""The earlier home of what `core.verbs.browse` holds."""

from ontotrail.core.model.ontology import Ontology
from ontotrail.core.store.store import Store
from ontotrail.core.verbs import browse
from ontotrail.core.verbs.browse import WORKING, History, Naming, Stop, View
from ontotrail.core.verbs.source import Source

__all__ = ["WORKING", "History", "Naming", "Stop", "View", "ontology_at"]


def ontology_at(store: Store, stop: Stop | None) -> Ontology:
    return browse.ontology_at(Source(store), stop)
