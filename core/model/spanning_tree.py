"""One parent for each entity, so that a hierarchy with several parents or with cycles can be shown as a tree."""

from collections.abc import Callable

from .types import NO_IRI, Iri

# The parent of all roots.
TOP: Iri = NO_IRI


class SpanningTree:
    """Hangs each entity from its deepest parent, so that its other parents lie in earlier layers."""

    def __init__(self, parents: Callable[[Iri], set[Iri]]) -> None:
        self._parents = parents
        self._depths = {TOP: -1}
        self._chosen: dict[Iri, Iri] = {}

    def parent(self, entity: Iri) -> Iri:
        if entity not in self._chosen:
            self._choose_parents(entity)
        return self._chosen[entity]

    def path(self, entity: Iri) -> list[Iri]:
        """Returns the entity's ancestors, nearest first."""
        path = []
        while entity := self.parent(entity):
            path.append(entity)
        return path

    def depth(self, entity: Iri) -> int:
        self.parent(entity)
        return self._depths[entity]

    def _choose_parents(self, entity: Iri) -> None:
        """Settles the entity and all its ancestors, without recursion, since a hierarchy may be very deep."""
        depths = self._depths
        # A dict serves as a stack that can be searched quickly.
        stack = {entity: None}
        while stack:
            node = next(reversed(stack))
            deepest = (-1, TOP)
            unsettled = TOP
            for parent in self._parents(node):
                if parent in depths:
                    deepest = max(deepest, (depths[parent], parent))
                # A parent that is still on the stack closes a cycle, and is passed over.
                elif parent not in stack and (not unsettled or parent < unsettled):
                    unsettled = parent
            if unsettled:
                stack[unsettled] = None
            else:
                depth, self._chosen[node] = deepest
                depths[node] = depth + 1
                del stack[node]
