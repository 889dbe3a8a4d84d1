"""The top rows of the Snapshot tree. They take a pass over the ontology, so they are found off the painting thread."""

from dataclasses import dataclass, field

from ontotrail.core.model import class_tree
from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.model.types import Iri
from ontotrail.core.progress import Progress
from ontotrail.core.verbs.browse import View


@dataclass(frozen=True)
class Listing:
    """The roots of one hierarchy in the view's newer version, or the matches of a search in it."""

    view: View
    hierarchy: Hierarchy
    top: list[Iri]
    # Deprecated roots, which are listed in a group of their own.
    deprecated: list[Iri] = field(default_factory=list)
    is_search: bool = False

    def children(self, entity: Iri) -> set[Iri]:
        return self.view.comparison.new.children(self.hierarchy, entity)

    def parents(self, entity: Iri) -> set[Iri]:
        return self.view.comparison.new.parents(self.hierarchy, entity)


def list_hierarchy(view: View, hierarchy: Hierarchy, search: str, progress: Progress) -> Listing:
    ontology = view.comparison.new
    if search:
        matches = class_tree.search(class_tree.members(ontology, hierarchy), view.names, search, progress)
        return Listing(view, hierarchy, matches, is_search=True)
    current = []
    deprecated = []
    for entity in class_tree.by_name(class_tree.roots(ontology, hierarchy), view.names):
        if ontology.is_deprecated(entity):
            deprecated.append(entity)
        else:
            current.append(entity)
    return Listing(view, hierarchy, current, deprecated)
