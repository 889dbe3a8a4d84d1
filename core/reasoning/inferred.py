"""An ontology with its inferred hierarchies in the place of the asserted ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable

from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from .consequences import Places


class Inferred(Ontology):
    def __init__(self, asserted: Ontology, places: Places) -> None:
        self._asserted = asserted
        self._parents: dict[str, dict[str, set[str]]] = {str(role): found for role, found in places.items()}
        self._children: dict[tuple[str, str], list[str]] = defaultdict(list)
        for role, found in self._parents.items():
            for child, parents in found.items():
                for parent in parents:
                    self._children[role, parent].append(child)
        self.prefixes, self.identifiers = asserted.prefixes, asserted.identifiers

    def statements(self) -> Collection[str]:
        return self._asserted.statements()

    @property
    def size(self) -> int:
        return self._asserted.size

    def about(self, entity: str) -> list[str]:
        return self._asserted.about(entity)

    def describes(self, entity: str) -> bool:
        return self._asserted.describes(entity)

    def values(self, role: str, entity: str) -> list[str]:
        parents = self._parents.get(role, {}).get(entity)
        return self._asserted.values(role, entity) if parents is None else list(parents)

    def holders(self, role: str, value: str) -> list[str]:
        moved = self._parents.get(role, {})
        kept = [entity for entity in self._asserted.holders(role, value) if entity not in moved]
        return kept + self._children.get((role, value), [])

    def facts(self, role: str) -> Iterable[tuple[str, str]]:
        moved = self._parents.get(role, {})
        kept = [fact for fact in self._asserted.facts(role) if fact[0] not in moved]
        return kept + [(child, parent) for child, parents in moved.items() for parent in parents]

    def is_inferred(self, hierarchy: Hierarchy, child: str, parent: str) -> bool:
        return parent in self.values(hierarchy, child) and parent not in self._asserted.values(hierarchy, child)
