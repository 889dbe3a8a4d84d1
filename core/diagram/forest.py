"""The changed entities of one hierarchy, and a tree that connects them to the roots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from enum import IntEnum
from functools import cache, partial
from heapq import nlargest

from ..lazy import lazy
from ..model import class_tree
from ..model.facts import Hierarchy
from ..model.spanning_tree import TOP, SpanningTree
from ..model.types import Iri
from ..progress import Progress, silent, tracked
from ..review.review import Review
from .marks import is_rewording, mark_of
from .options import DiagramOptions
from .shapes import Mark


class Depth(IntEnum):
    """How deep a change goes."""

    WORDING = 0
    # Its axioms changed, but not its place.
    LOGIC = 1
    # It came, went, was deprecated or has other parents.
    PLACE = 2


# How much each thing deserves room when not everything fits.
_PLACE_WEIGHTS = {Mark.MOVED: 3.0, Mark.REMOVED: 3.0, Mark.ADDED: 2.0, Mark.MODIFIED: 2.0}
_LOGIC_WEIGHT = 0.1
# Where logic and wording are not told apart, most of it is wording.
_UNTOLD_WEIGHT = 0.002
_WORDING_WEIGHT = 0.001
_CHANGED_PARENT_WEIGHT = 1.0
_OTHER_PARENT_WEIGHT = 0.0005
_HOTTEST_WEIGHT = 0.2
_PINNED_WEIGHT = 1e9
# Up to this many changes, even an entity that kept its place is drawn with all its parents.
_FEW_CHANGES = 12
_MOST_HOT_BRANCHES = 400
# Telling logic from wording is slow, and with more changes than this only changes of place find room anyway.
_MOST_TOLD_APART = 400


class ChangedHierarchy:
    """Both versions of a hierarchy, laid over each other."""

    def __init__(self, review: Review, hierarchy: Hierarchy, progress: Progress = silent) -> None:
        comparison = review.comparison
        self.review = review
        self.comparison = comparison
        self.hierarchy = hierarchy
        self.names = review.names
        self._children: dict[Iri, set[Iri]] = {}
        self._depths: dict[Iri, Depth] = {}
        self.old_parents = cache(partial(comparison.old.parents, hierarchy))
        self.new_parents = cache(partial(comparison.new.parents, hierarchy))
        self.marks: dict[Iri, Mark] = {}
        entities = [*comparison.groups, *(rename.new for rename in review.renaming.renames), *sorted(review.relocated)]
        for entity in tracked(entities, progress, "Finding changes in the hierarchy"):
            if self.in_either(entity):
                self.marks[entity] = mark_of(review, entity)
        # What has left the hierarchy is drawn where it was. The tree does not refer to `self`, which would be a cycle.
        old_parents = self.old_parents
        new_parents = self.new_parents
        self.tree = SpanningTree(lambda entity: new_parents(entity) or old_parents(entity))

    def in_old(self, entity: Iri) -> bool:
        return self.comparison.old.is_member(self.hierarchy, entity)

    def in_new(self, entity: Iri) -> bool:
        return self.comparison.new.is_member(self.hierarchy, entity)

    def in_either(self, entity: Iri) -> bool:
        return self.in_new(entity) or self.in_old(entity)

    def depth(self, entity: Iri) -> Depth:
        """Tells how deep the change of a changed entity goes."""
        if entity not in self._depths:
            self._depths[entity] = self._find_depth(entity)
        return self._depths[entity]

    def _find_depth(self, entity: Iri) -> Depth:
        if self.marks[entity] is not Mark.MODIFIED or self.old_parents(entity) != self.new_parents(entity):
            return Depth.PLACE
        if self.is_deprecated(entity) != self.comparison.old.is_deprecated(entity):
            return Depth.PLACE
        if len(self.marks) <= _MOST_TOLD_APART and is_rewording(self.review, entity):
            return Depth.WORDING
        return Depth.LOGIC

    def is_reworded(self, entity: Iri) -> bool:
        """Unlike `depth`, this always finds out, so it is for the few entities that are drawn."""
        if self.mark(entity) is not Mark.MODIFIED:
            return False
        if len(self.marks) <= _MOST_TOLD_APART:
            return self.depth(entity) is Depth.WORDING
        return is_rewording(self.review, entity)

    def mark(self, entity: Iri) -> Mark:
        return self.marks.get(entity, Mark.UNCHANGED)

    def parents(self, entity: Iri) -> set[Iri]:
        """Returns the entity's parents in either version."""
        return self.old_parents(entity) | self.new_parents(entity)

    def children(self, entity: Iri) -> set[Iri]:
        """Returns the entity's children in either version."""
        if entity not in self._children:
            old_children = self.comparison.old.children(self.hierarchy, entity)
            self._children[entity] = old_children | self.comparison.new.children(self.hierarchy, entity)
        return self._children[entity]

    @lazy
    def roots(self) -> set[Iri]:
        """The roots of the new version."""
        return class_tree.roots(self.comparison.new, self.hierarchy)

    def edge_mark(self, parent: Iri, child: Iri) -> Mark:
        was_parent = parent in self.old_parents(child)
        is_parent = parent in self.new_parents(child)
        if was_parent == is_parent:
            return Mark.UNCHANGED
        if was_parent:
            return Mark.REMOVED
        return Mark.ADDED

    def is_inferred(self, parent: Iri, child: Iri) -> bool:
        if parent in self.new_parents(child):
            return self.comparison.new.is_inferred(self.hierarchy, child, parent)
        return self.comparison.old.is_inferred(self.hierarchy, child, parent)

    def is_deprecated(self, entity: Iri) -> bool:
        return self.comparison.new.is_deprecated(entity)


class Forest:
    """The entities worth drawing and their ancestors, with how much lies at and below each."""

    def __init__(self, changed: ChangedHierarchy, options: DiagramOptions) -> None:
        marks = changed.marks
        if options.among is not None:
            marks = {entity: marks[entity] for entity in options.among if entity in marks}
        self._weights = _own_weights(changed, marks, options)
        self._mattering = {entity for entity, weight in self._weights.items() if weight >= _CHANGED_PARENT_WEIGHT}
        self._mattering.update(marks)

        self.children: dict[Iri, list[Iri]] = defaultdict(list)
        nodes = {TOP}
        for entity in self._weights:
            while entity not in nodes:
                nodes.add(entity)
                parent = changed.tree.parent(entity)
                self.children[parent].append(entity)
                entity = parent

        # These three describe the whole branch that starts at a node.
        self.weight = dict.fromkeys(nodes, 0.0) | self._weights
        self.changes = dict.fromkeys(nodes, 0) | dict.fromkeys(marks, 1)
        self._heaviest = dict(self.weight)
        self.height = dict.fromkeys(nodes, 1)
        # The columns that it takes to show what matters below a node, with all else left out.
        self.columns_needed = dict.fromkeys(nodes, 0)
        for node in sorted(nodes - {TOP}, key=changed.tree.depth, reverse=True):
            self._add_to_parent(node, changed.tree.parent(node))

    def _add_to_parent(self, node: Iri, parent: Iri) -> None:
        self.weight[parent] += self.weight[node]
        self._heaviest[parent] = max(self._heaviest[parent], self._heaviest[node])
        self.changes[parent] += self.changes[node]
        self.height[parent] = max(self.height[parent], self.height[node] + 1)
        columns = self.columns_needed[node]
        if self.matters(node):
            columns += 1
        self.columns_needed[parent] = max(self.columns_needed[parent], columns)

    def is_pinned(self, entity: Iri) -> bool:
        """Tells whether the entity, or something below it, must be shown."""
        return self.weight.get(entity, 0) >= _PINNED_WEIGHT

    def matters(self, entity: Iri) -> bool:
        """Tells whether the entity is drawn for its own sake, and not only as context."""
        return entity in self._mattering

    def has_structure(self, entity: Iri) -> bool:
        """Tells whether more than wording changed in a branch, or it is needed for such a change elsewhere."""
        return self._heaviest[entity] > _WORDING_WEIGHT


def _change_weight(changed: ChangedHierarchy, entity: Iri) -> float:
    depth = changed.depth(entity)
    if depth is Depth.PLACE:
        return _PLACE_WEIGHTS[changed.marks[entity]]
    if depth is Depth.WORDING:
        return _WORDING_WEIGHT
    return _LOGIC_WEIGHT if len(changed.marks) <= _MOST_TOLD_APART else _UNTOLD_WEIGHT


def _own_weights(changed: ChangedHierarchy, marks: Mapping[Iri, Mark], options: DiagramOptions) -> dict[Iri, float]:
    """Weighs the changed entities, their further parents, the busiest branches and whatever is pinned."""
    weights = {entity: _change_weight(changed, entity) for entity in marks}
    for entity in marks:
        if changed.depth(entity) is not Depth.PLACE and len(marks) > _FEW_CHANGES:
            continue
        for parent in changed.parents(entity) - {changed.tree.parent(entity)}:
            if changed.edge_mark(parent, entity) is Mark.UNCHANGED:
                weights.setdefault(parent, _OTHER_PARENT_WEIGHT)
            else:
                weights[parent] = max(weights.get(parent, 0), _CHANGED_PARENT_WEIGHT)

    heat = options.heat
    hottest = max(heat.values(), default=1)
    for entity in nlargest(_MOST_HOT_BRANCHES, heat, key=lambda each: (heat[each], each)):
        weights.setdefault(entity, _HOTTEST_WEIGHT * heat[entity] / hottest)

    for entity in options.pinned:
        weights[entity] = _PINNED_WEIGHT
    if options.root != TOP:
        weights[options.root] = _PINNED_WEIGHT
    return weights
