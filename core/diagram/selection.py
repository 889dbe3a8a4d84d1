"""Chooses what a layered diagram shows, so that it fills its page and no more."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ..model.class_tree import by_name
from ..model.spanning_tree import TOP
from ..model.types import Iri
from .forest import ChangedHierarchy, Depth, Forest
from .options import DiagramOptions

# In statements. Finding every root takes a pass over the ontology, too slow for a step through a larger one.
_SMALL_ONTOLOGY = 20_000
# Where the changes do not all fit, a path is cut short only to reach this many or fewer.
_FEW_CHANGES = 3


@dataclass(eq=False)
class Branch:
    """An entity that is drawn, with what is drawn and hidden below it."""

    entity: Iri
    # The ancestors left out between it and the branch above, top first.
    skipped: tuple[Iri, ...] = ()
    children: list[Branch] = field(default_factory=list)
    hidden_children: int = 0
    hidden_changes: int = 0

    @property
    def has_hidden(self) -> bool:
        return bool(self.hidden_children or self.hidden_changes)

    def skipped_below(self) -> set[Iri]:
        """Returns the entities that are left out between this branch and its children."""
        skipped: set[Iri] = set()
        for child in self.children:
            skipped.update(child.skipped)
        return skipped


def next_column(column: list[Branch]) -> list[Branch]:
    children = []
    for branch in column:
        children += branch.children
    return children


class BranchChooser:
    """Fills the columns from left to right, each with the weightiest branches that fit."""

    def __init__(
        self,
        changed: ChangedHierarchy,
        options: DiagramOptions,
        *,
        columns: int,
        column_height: float,
        row_height: Callable[[Iri], float],
    ) -> None:
        """`row_height` gives the room that an entity takes in a column, and for `TOP` that of a fold."""
        self._changed = changed
        self._options = options
        self._columns = columns
        self._column_height = column_height
        self._row_height = row_height
        self._fold_height = row_height(TOP)
        self._forest = Forest(changed, options)
        self._shown: set[Iri] = set()
        self._crowd_limit = self._find_crowd_limit()
        # Where not all fits, wording stays folded even if there is room, so that the structure stands out.
        root = options.root
        self._folds_wording = not options.heat and self._is_crowded(root) and self._has_changed_structure()

    def _has_changed_structure(self) -> bool:
        changed, options = self._changed, self._options
        for entity in changed.marks:
            if changed.depth(entity) is Depth.WORDING or (options.among is not None and entity not in options.among):
                continue
            if options.root == TOP or options.root in changed.tree.path(entity):
                return True
        return False

    def _find_crowd_limit(self) -> int:
        """Returns the most changes that a branch may hold and still be cut short. Larger ones give the overview."""
        if self._options.heat:
            return -1
        total = self._forest.changes[self._options.root]
        rows = self._column_height / self._fold_height
        if total <= rows * 1.5:
            return total
        return _FEW_CHANGES

    def _is_crowded(self, entity: Iri) -> bool:
        return self._forest.changes[entity] > self._crowd_limit

    def choose(self) -> Branch:
        """Returns a branch that stands for `TOP`, with everything to draw below it."""
        top = Branch(TOP)
        column = [top]
        columns_left = self._columns
        if root := self._options.root:
            ancestors = tuple(reversed(self._changed.tree.path(root)))
            self._show(top, Branch(root, skipped=ancestors))
            column = top.children
            columns_left -= 1
        branches: list[Branch] = []
        while column:
            branches += column
            unfolded = [branch for branch in column if branch.entity not in self._options.folded]
            self._fill_column(unfolded, columns_left)
            column = next_column(column)
            columns_left -= 1
        for branch in branches:
            self._count_hidden(branch)
        return top

    def _fill_column(self, parents: list[Branch], columns_left: int) -> None:
        room = 0.0
        if columns_left > 0:
            room = self._column_height
        for parent, child in self._ranked_candidates(parents, columns_left):
            is_pinned = self._forest.is_pinned(child.entity)
            if room < self._fold_height and not is_pinned:
                break
            needed = self._row_height(child.entity)
            if not parent.children and self._may_need_fold(parent.entity):
                needed += self._fold_height
            if (needed <= room or is_pinned) and child.entity not in self._shown:
                room -= needed
                self._show(parent, child)
        for parent in parents:
            self._show_opened(parent)
            parent.children.sort(key=self._names_along_path)

    def _may_need_fold(self, parent: Iri) -> bool:
        return parent == TOP or len(self._changed.children(parent)) > 1

    def _names_along_path(self, branch: Branch) -> list[str]:
        return [self._changed.names(entity).casefold() for entity in (*branch.skipped, branch.entity)]

    def _show(self, parent: Branch, child: Branch) -> None:
        parent.children.append(child)
        self._shown.add(child.entity)

    def _ranked_candidates(self, parents: list[Branch], columns_left: int) -> list[tuple[Branch, Branch]]:
        """Returns pairs of a parent and a child that could be drawn, the weightiest child first."""
        candidates = []
        for parent in parents:
            for child in self._candidates(parent.entity, columns_left):
                candidates.append((parent, child))
        weight = self._forest.weight
        candidates.sort(key=lambda pair: (-weight[pair[1].entity], pair[1].entity))
        return candidates

    def _candidates(self, parent: Iri, columns_left: int) -> Iterator[Branch]:
        forest = self._forest
        waiting = [Branch(child) for child in forest.children.get(parent, ())]
        clutter = self._clutter() if parent == TOP else set()
        while waiting:
            branch = waiting.pop()
            if self._folds_wording and not forest.has_structure(branch.entity):
                continue
            if parent == TOP:
                if branch.entity not in clutter:
                    yield branch
            elif self._should_skip(branch.entity, columns_left):
                below = forest.children[branch.entity]
                # On the way to something pinned in a crowded branch, the crowd stays folded.
                if forest.is_pinned(branch.entity) and self._is_crowded(branch.entity):
                    below = list(filter(forest.is_pinned, below))
                for child in below:
                    waiting.append(Branch(child, skipped=(*branch.skipped, branch.entity)))
            else:
                yield branch

    def _clutter(self) -> set[Iri]:
        """Returns the roots that are lone obsolete terms, if there are many. OBO ontologies keep hundreds."""
        forest = self._forest
        if not self._is_crowded(TOP):
            return set()
        lone = set()
        for root in forest.children[TOP]:
            if forest.height[root] == 1 and not forest.is_pinned(root) and self._changed.is_deprecated(root):
                lone.add(root)
        return lone if len(lone) > _FEW_CHANGES else set()

    def _should_skip(self, entity: Iri, columns_left: int) -> bool:
        """Tells whether to leave an entity out, so that what lies below it comes onto the page."""
        forest = self._forest
        options = self._options
        if forest.height[entity] <= max(columns_left, 1):
            return False
        if entity in options.unskipped or entity in options.opened or entity in options.folded:
            return False
        if forest.is_pinned(entity) and self._is_crowded(entity) and columns_left > 2:
            return False
        if forest.matters(entity) and not self._pushes_pinned_off_page(entity, columns_left):
            return False
        # A changed class is best understood beside its parent, where a column can be spared.
        if forest.columns_needed[entity] < columns_left and any(map(forest.matters, forest.children[entity])):
            return False
        return len(forest.children[entity]) == 1 or not self._is_crowded(entity) or forest.is_pinned(entity)

    def _pushes_pinned_off_page(self, entity: Iri, columns_left: int) -> bool:
        if entity in self._options.pinned or not self._forest.is_pinned(entity):
            return False
        for pinned in self._options.pinned:
            path = self._changed.tree.path(pinned)
            if entity in path and path.index(entity) + 1 >= columns_left:
                return True
        return False

    def _hidden_children(self, branch: Branch) -> set[Iri]:
        if branch.entity == TOP:
            children = self._changed.roots | set(self._forest.children[TOP])
        else:
            children = self._changed.children(branch.entity)
        return children - self._shown - branch.skipped_below()

    def _show_opened(self, parent: Branch) -> None:
        """Adds the children that the user asked for by opening a fold."""
        count = self._options.opened.get(parent.entity)
        if not count:
            return
        children = self._hidden_children(parent)
        # Obsolete terms come last, and are too many to look up their names in vain.
        wanted = {child for child in children if child in self._forest.weight or not self._changed.is_deprecated(child)}
        hidden = by_name(wanted if len(wanted) >= count else children, self._changed.names)
        hidden.sort(key=lambda entity: (-self._forest.weight.get(entity, 0), self._changed.is_deprecated(entity)))
        for entity in hidden[:count]:
            self._show(parent, Branch(entity))

    def _count_hidden(self, branch: Branch) -> None:
        forest = self._forest
        if branch.entity != TOP or TOP in self._options.opened or self._changed.comparison.new.size < _SMALL_ONTOLOGY:
            branch.hidden_children = len(self._hidden_children(branch))
        else:
            branch.hidden_children = len(set(forest.children[TOP]) - self._shown)
        changes = 0
        for entity in forest.children.get(branch.entity, ()):
            changes += forest.changes[entity]
        for child in branch.children:
            changes -= forest.changes.get(child.entity, 0)
        branch.hidden_changes = max(0, changes)
