"""The changed entities of one hierarchy, and a tree that connects them to the roots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache
from heapq import nlargest

from ..diff.structural import Comparison, Status
from ..model.facts import Hierarchy
from ..model.names import Names
from ..progress import Progress, silent, tracked
from .shapes import Mark

# The parent of all roots.
TOP = ""
# How much each thing deserves room when not everything fits.
_WORTH = {Mark.MOVED: 3.0, Mark.REMOVED: 3.0, Mark.ADDED: 2.0, Mark.MODIFIED: 1.0}
_FORMER_PARENT, _OTHER_PARENT, _PINNED = 1.0, 0.2, 1e9
_FEW, _HOTTEST = 12, 400


class ChangedHierarchy:
    """Both versions of a hierarchy, laid over each other."""

    def __init__(self, comparison: Comparison, hierarchy: Hierarchy, names: Names, progress: Progress = silent) -> None:
        self.comparison = comparison
        self.hierarchy = hierarchy
        self.names = names
        self.old_parents = cache(lambda entity: comparison.old.parents(hierarchy, entity))
        self.new_parents = cache(lambda entity: comparison.new.parents(hierarchy, entity))
        self.marks: dict[str, Mark] = {}
        for entity in tracked(list(comparison.groups), progress, "Finding changes in the hierarchy"):
            if self.in_new(entity) or self.in_old(entity):
                self.marks[entity] = self._mark(entity)
        old, new = self.old_parents, self.new_parents
        # What has left the hierarchy is drawn where it was.
        self.tree = SpanningTree(lambda entity: new(entity) or old(entity))

    def in_old(self, entity: str) -> bool:
        return self.comparison.old.is_member(self.hierarchy, entity)

    def in_new(self, entity: str) -> bool:
        return self.comparison.new.is_member(self.hierarchy, entity)

    def _mark(self, entity: str) -> Mark:
        status = self.comparison.status(entity)
        if status is not Status.MODIFIED:
            return Mark(status.value)
        return Mark.MODIFIED if self.old_parents(entity) == self.new_parents(entity) else Mark.MOVED

    def mark(self, entity: str) -> Mark:
        return self.marks.get(entity, Mark.UNCHANGED)

    def parents(self, entity: str) -> set[str]:
        return self.old_parents(entity) | self.new_parents(entity)

    def children(self, entity: str) -> set[str]:
        old, new = self.comparison.old, self.comparison.new
        return old.children(self.hierarchy, entity) | new.children(self.hierarchy, entity)

    def edge_mark(self, parent: str, child: str) -> Mark:
        was, stays = parent in self.old_parents(child), parent in self.new_parents(child)
        return Mark.UNCHANGED if was == stays else Mark.REMOVED if was else Mark.ADDED

    def is_inferred(self, parent: str, child: str) -> bool:
        side = self.comparison.new if parent in self.new_parents(child) else self.comparison.old
        return side.is_inferred(self.hierarchy, child, parent)

    def is_deprecated(self, entity: str) -> bool:
        return self.comparison.new.is_deprecated(entity)


class SpanningTree:
    """Hangs each entity from its deepest parent, so that its other parents lie in earlier layers."""

    def __init__(self, parents: Callable[[str], set[str]]) -> None:
        self._parents = parents
        self._depths = {TOP: -1}
        self._chosen: dict[str, str] = {}

    def parent(self, entity: str) -> str:
        depths, chosen, path = self._depths, self._chosen, {entity: None}
        while entity not in chosen:
            node, deepest, waiting = next(reversed(path)), (-1, TOP), ""
            for parent in self._parents(node):
                if parent in depths:
                    deepest = max(deepest, (depths[parent], parent))
                # A parent that is still on the path closes a cycle, and is passed over.
                elif parent not in path and (not waiting or parent < waiting):
                    waiting = parent
            if waiting:
                path[waiting] = None
            else:
                depths[node], chosen[node] = deepest[0] + 1, deepest[1]
                del path[node]
        return chosen[entity]

    def path(self, entity: str) -> list[str]:
        """Its ancestors, nearest first."""
        path = []
        while entity := self.parent(entity):
            path.append(entity)
        return path

    def depth(self, entity: str) -> int:
        self.parent(entity)
        return self._depths[entity]


class Forest:
    """The entities worth drawing, with how much lies at and below each."""

    def __init__(
        self, changed: ChangedHierarchy, pinned: Collection[str], among: Iterable[str] | None, heat: Mapping[str, int]
    ) -> None:
        marks = changed.marks if among is None else {e: changed.marks[e] for e in among if e in changed.marks}
        self.wanted = {entity: _WORTH[mark] for entity, mark in marks.items()}
        for entity, mark in marks.items():
            if mark is not Mark.MODIFIED or len(marks) <= _FEW:
                for parent in changed.parents(entity) - {changed.tree.parent(entity)}:
                    is_former = changed.edge_mark(parent, entity) is not Mark.UNCHANGED
                    self.wanted.setdefault(parent, _FORMER_PARENT if is_former else _OTHER_PARENT)
        hottest = max(heat.values(), default=1)
        for entity in nlargest(_HOTTEST, heat, key=lambda each: (heat[each], each)):
            self.wanted.setdefault(entity, _OTHER_PARENT * heat[entity] / hottest)
        self.wanted.update(dict.fromkeys(pinned, _PINNED))
        self.children: dict[str, list[str]] = defaultdict(list)
        nodes = {TOP}
        for entity in self.wanted:
            while entity not in nodes:
                nodes.add(entity)
                self.children[parent := changed.tree.parent(entity)].append(entity)
                entity = parent
        self.worth = {node: self.wanted.get(node, 0.0) for node in nodes}
        self.changes = {node: int(node in marks) for node in nodes}
        self.height = dict.fromkeys(nodes, 1)
        # The columns that it takes to show what matters below a node, with all else left out.
        self.needs = dict.fromkeys(nodes, 0)
        for node in sorted(nodes - {TOP}, key=changed.tree.depth, reverse=True):
            parent = changed.tree.parent(node)
            self.worth[parent] += self.worth[node]
            self.changes[parent] += self.changes[node]
            self.height[parent] = max(self.height[parent], self.height[node] + 1)
            self.needs[parent] = max(self.needs[parent], self.needs[node] + self.matters(node))

    def is_pinned(self, entity: str) -> bool:
        """Whether it or something below it must be shown."""
        return self.worth.get(entity, 0) >= _PINNED

    def matters(self, entity: str) -> bool:
        return self.wanted.get(entity, 0) > _OTHER_PARENT
