"""The top rows of the Snapshot tree. They take a pass over the ontology, so they are found off the painting thread."""

from dataclasses import dataclass, field

from ontotrail.core.model import class_tree
from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.model.types import Iri
from ontotrail.core.progress import Progress
from ontotrail.core.review.filters import Criteria
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.browse_files import terms_in_files


@dataclass(frozen=True)
class Listing:
    """The roots of one hierarchy in the view's newer version, or the matches of a search in it."""

    view: View
    hierarchy: Hierarchy
    top: list[Iri]
    # Deprecated roots, which are listed in a group of their own.
    deprecated: list[Iri] = field(default_factory=list)
    is_search: bool = False
    # The files that it is narrowed to, and the entities of those and of the filter's branch.
    files: frozenset[str] = frozenset()
    within: set[Iri] | None = None

    def children(self, entity: Iri) -> set[Iri]:
        return self._narrowed(self.view.comparison.new.children(self.hierarchy, entity))

    def parents(self, entity: Iri) -> set[Iri]:
        return self._narrowed(self.view.comparison.new.parents(self.hierarchy, entity))

    def _narrowed(self, entities: set[Iri]) -> set[Iri]:
        return entities if self.within is None else entities & self.within


def list_hierarchy(view: View, hierarchy: Hierarchy, search: str, criteria: Criteria, progress: Progress) -> Listing:
    ontology = view.comparison.new
    files = criteria.files
    within = None
    if files and ontology.modules:
        within = terms_in_files(view, files, class_tree.members(ontology, hierarchy))
    else:
        files = frozenset()
    if criteria.subtree and ontology.is_member(hierarchy, criteria.subtree):
        branch = class_tree.branch(ontology, hierarchy, criteria.subtree)
        within = branch if within is None else within & branch
    if search:
        members = class_tree.members(ontology, hierarchy) if within is None else within
        matches = class_tree.search(members, view.names, search, progress)
        return Listing(view, hierarchy, matches, is_search=True, files=files)
    if within is None:
        roots = class_tree.roots(ontology, hierarchy)
    else:
        roots = class_tree.roots_among(within, ontology, hierarchy)
    current = []
    deprecated = []
    for entity in class_tree.by_name(roots, view.names):
        if ontology.is_deprecated(entity):
            deprecated.append(entity)
        else:
            current.append(entity)
    return Listing(view, hierarchy, current, deprecated, files=files, within=within)
