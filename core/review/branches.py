"""Sorts changed entities into the branches of the hierarchy that they lie in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from ..diff.structural import PLACED
from ..model.types import Iri
from ..progress import Progress, tracked
from .review import Review

# From a root down to an entity.
Path: TypeAlias = tuple[Iri, ...]

# A branch is split into its children's while it holds more entities than both of these allow.
_LARGEST_SHARE = 1 / 3
_SMALL_ENOUGH = 25


class Paths:
    """Gives each entity one way down from a root. One with several parents lies under the first by name."""

    def __init__(self, review: Review) -> None:
        self._review = review
        self._paths: dict[Iri, Path] = {}
        self._keys: dict[Iri, str] = {}

    def _parent(self, entity: Iri) -> Iri | None:
        """What lost its place, such as a deleted or deprecated term, is shown where it was."""
        comparison = self._review.comparison
        for side in (comparison.new, comparison.old):
            for hierarchy in PLACED:
                if parents := side.parents(hierarchy, entity):
                    return min(parents, key=self._name_key)
        return None

    def _name_key(self, entity: Iri) -> str:
        return f"{self._review.name(entity).casefold()}\1{entity}"

    def of(self, entity: Iri) -> Path:
        climbed: dict[Iri, None] = {}
        above: Iri | None = entity
        while above and above not in self._paths and above not in climbed:
            climbed[above] = None
            above = self._parent(above)
        path = self._paths.get(above, ()) if above else ()
        key = self._keys.get(above, "") if above else ""
        for step in reversed(climbed):
            path = self._paths[step] = (*path, step)
            key = self._keys[step] = f"{key}\0{self._name_key(step)}"
        return self._paths[entity]

    def sort_key(self, entity: Iri) -> str:
        """Sorts a parent before its children, and those by name."""
        self.of(entity)
        return self._keys[entity]


def by_branch(review: Review, entities: Sequence[Iri], progress: Progress) -> dict[Path, list[Iri]]:
    """Returns the entities of each branch, both in the order of the tree. Those outside any tree have no path."""
    paths = Paths(review)
    keys = {entity: paths.sort_key(entity) for entity in tracked(entities, progress, "Ordering", 100)}
    largest = max(_SMALL_ENOUGH, len(entities) * _LARGEST_SHARE)
    branches: dict[Path, list[Iri]] = {}
    waiting: list[tuple[Path, list[Iri]]] = [((), sorted(keys, key=keys.__getitem__))]
    while waiting:
        progress("Ordering", None)
        path, inside = waiting.pop()
        if path and len(inside) <= largest:
            branches[path] = inside
            continue
        by_child = defaultdict(list)
        for entity in inside:
            by_child[paths.of(entity)[: len(path) + 1]].append(entity)
        below = []
        for child, members in by_child.items():
            # A term with nothing changed under it makes no branch of its own.
            if members == [child[-1]]:
                branches.setdefault(path, []).extend(members)
            else:
                below.append((child, members))
        waiting += reversed(below)
    if () in branches:
        branches[()] = branches.pop(())
    return branches
