"""Finds the branches of a hierarchy that change most often."""

from pyroaring import BitMap

from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from ..model.types import Iri
from ..progress import Progress, silent


def branch_heat(
    touching: dict[Iri, BitMap], ontology: Ontology, hierarchy: Hierarchy, progress: Progress = silent
) -> dict[Iri, int]:
    """Counts, for each entity, the versions that changed it or anything below it.

    `touching` is what `Tracer.versions_touching` returns.
    """
    heat = {entity: versions for entity, versions in touching.items() if ontology.is_member(hierarchy, entity)}
    frontier = set(heat)
    while frontier:
        progress("Counting changes", None)
        grown = set()
        for entity in frontier:
            for parent in ontology.parents(hierarchy, entity):
                known = heat.get(parent) or BitMap()
                if not heat[entity].issubset(known):
                    heat[parent] = known | heat[entity]
                    grown.add(parent)
        frontier = grown
    return {entity: len(versions) for entity, versions in heat.items()}
