"""Chooses what a layered diagram shows, so that it fills its page and no more."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from ..model.class_tree import by_name, roots
from .forest import TOP, ChangedHierarchy, Forest

# How many more children one click on a fold shows.
OPENED_AT_ONCE = 25
_SMALL = 20_000


@dataclass(frozen=True)
class Wishes:
    """What the user asked to see."""

    pinned: frozenset[str] = frozenset()
    # For an entity, how many children to show besides those that fit anyway.
    opened: Mapping[str, int] = field(default_factory=dict)
    folded: frozenset[str] = frozenset()
    # Entities that are drawn even where their path is cut short.
    unskipped: frozenset[str] = frozenset()
    root: str = TOP
    # If given, the only changes to draw.
    among: frozenset[str] | None = None
    # How many versions changed each branch. If given, the busiest branches are drawn too.
    heat: Mapping[str, int] = field(default_factory=dict)


@dataclass(eq=False)
class Branch:
    entity: str
    # The ancestors left out between it and the branch above, top first.
    skipped: tuple[str, ...] = ()
    children: list[Branch] = field(default_factory=list)
    hidden_children: int = 0
    hidden_changes: int = 0


class Chooser:
    def __init__(
        self, changed: ChangedHierarchy, wishes: Wishes, columns: int, room: float, size: Callable[[str], float]
    ) -> None:
        """`size` is the room that an entity takes in a column, and `size(TOP)` that of a fold."""
        self._changed, self._wishes, self._columns, self._room, self._size = changed, wishes, columns, room, size
        self._forest = Forest(changed, wishes.pinned | ({wishes.root} - {TOP}), wishes.among, wishes.heat)
        self._shown: set[str] = set()
        # A branch with this few changes is worth cutting short to reach them. Larger ones give the overview.
        total = self._forest.changes[wishes.root]
        self._few = -1 if wishes.heat else total if total <= room / size(TOP) * 1.5 else 3

    def choose(self) -> Branch:
        top = Branch(TOP)
        column = [top]
        if self._wishes.root:
            column = top.children = [Branch(self._wishes.root, tuple(self._changed.tree.path(self._wishes.root)[::-1]))]
            self._shown.add(self._wishes.root)
        branches, left = list(column), self._columns - bool(self._wishes.root)
        while column:
            self._fill([branch for branch in column if branch.entity not in self._wishes.folded], left)
            column = [child for branch in column for child in branch.children]
            branches += column
            left -= 1
        for branch in branches:
            self._count_hidden(branch)
        return top

    def _fill(self, parents: list[Branch], columns_left: int) -> None:
        forest = self._forest
        candidates = [(parent, child) for parent in parents for child in self._candidates(parent.entity, columns_left)]
        candidates.sort(key=lambda pair: (-forest.worth[pair[1].entity], pair[1].entity))
        room = self._room if columns_left > 0 else 0
        for parent, child in candidates:
            is_pinned = forest.is_pinned(child.entity)
            if room < self._size(TOP) and not is_pinned:
                break
            needed = self._size(child.entity)
            if not parent.children and (not parent.entity or len(self._changed.children(parent.entity)) > 1):
                needed += self._size(TOP)
            if (needed <= room or is_pinned) and child.entity not in self._shown:
                room -= needed
                self._show(parent, child)
        for parent in parents:
            self._open(parent)
            parent.children.sort(key=lambda c: [self._changed.names(e).casefold() for e in (*c.skipped, c.entity)])

    def _show(self, parent: Branch, child: Branch) -> None:
        parent.children.append(child)
        self._shown.add(child.entity)

    def _candidates(self, parent: str, columns_left: int) -> Iterator[Branch]:
        forest = self._forest
        waiting = [Branch(child) for child in forest.children.get(parent, ())]
        while waiting:
            branch = waiting.pop()
            if parent and self._should_skip(branch.entity, columns_left):
                below = forest.children[branch.entity]
                # On the way to something pinned in a crowded branch, the crowd stays folded.
                if forest.is_pinned(branch.entity) and forest.changes[branch.entity] > self._few:
                    below = list(filter(forest.is_pinned, below))
                waiting += [Branch(child, (*branch.skipped, branch.entity)) for child in below]
            elif parent or not self._is_clutter(branch.entity):
                yield branch

    def _is_clutter(self, root: str) -> bool:
        """OBO ontologies keep obsolete terms as roots, by the hundred."""
        forest = self._forest
        is_crowded = forest.changes[TOP] > self._few
        return (
            is_crowded and forest.height[root] == 1 and not forest.is_pinned(root) and self._changed.is_deprecated(root)
        )

    def _should_skip(self, entity: str, columns_left: int) -> bool:
        forest, wishes = self._forest, self._wishes
        if forest.height[entity] <= max(columns_left, 1) or entity in wishes.unskipped or entity in wishes.opened:
            return False
        if forest.is_pinned(entity) and forest.changes[entity] > self._few and columns_left > 2:
            return False
        if entity in wishes.folded or (forest.matters(entity) and not self._stands_before_pinned(entity, columns_left)):
            return False
        # A changed class is best understood beside its parent, where a column can be spared.
        if forest.needs[entity] < columns_left and any(map(forest.matters, forest.children[entity])):
            return False
        return len(forest.children[entity]) == 1 or forest.changes[entity] <= self._few or forest.is_pinned(entity)

    def _stands_before_pinned(self, entity: str, columns_left: int) -> bool:
        """Whether it would push something that the user is looking for off the page."""
        pinned = self._wishes.pinned
        if entity in pinned or not self._forest.is_pinned(entity):
            return False
        paths = map(self._changed.tree.path, pinned)
        return any(entity in path and path.index(entity) + 1 >= columns_left for path in paths)

    def _all_children(self, entity: str) -> set[str]:
        if entity:
            return self._changed.children(entity)
        return roots(self._changed.comparison.new, self._changed.hierarchy) | set(self._forest.children[TOP])

    def _open(self, parent: Branch) -> None:
        if count := self._wishes.opened.get(parent.entity):
            changed, worth = self._changed, self._forest.worth
            passed = {entity for child in parent.children for entity in child.skipped}
            hidden = by_name(self._all_children(parent.entity) - self._shown - passed, changed.names)
            for entity in sorted(hidden, key=lambda e: (-worth.get(e, 0), changed.is_deprecated(e)))[:count]:
                self._show(parent, Branch(entity))

    def _count_hidden(self, branch: Branch) -> None:
        forest = self._forest
        passed = {entity for child in branch.children for entity in child.skipped}
        if branch.entity or TOP in self._wishes.opened or self._changed.comparison.new.size < _SMALL:
            branch.hidden_children = len(self._all_children(branch.entity) - self._shown - passed)
        else:
            # Finding every root takes a pass over the whole ontology, too slow for a step through a large one.
            branch.hidden_children = len(set(forest.children[TOP]) - self._shown)
        below = sum(forest.changes[child] for child in forest.children.get(branch.entity, ()))
        branch.hidden_changes = max(0, below - sum(forest.changes.get(child.entity, 0) for child in branch.children))
