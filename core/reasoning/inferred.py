"""An ontology with its inferred hierarchies in the place of the asserted ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable

from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from ..model.types import Iri, StatementText
from .consequences import Places


class Inferred(Ontology):
    """Answers as the asserted ontology does, but for the parents of the entities that the reasoner moved."""

    def __init__(self, asserted: Ontology, places: Places) -> None:
        self._asserted = asserted
        self.prefixes = asserted.prefixes
        self.identifiers = asserted.identifiers
        self._parents: dict[str, dict[Iri, set[Iri]]] = {}
        self._children: dict[tuple[str, str], list[Iri]] = defaultdict(list)
        for hierarchy, moved in places.items():
            role = str(hierarchy)
            self._parents[role] = moved
            for child, parents in moved.items():
                for parent in parents:
                    self._children[role, parent].append(child)

    def statements(self) -> Collection[StatementText]:
        return self._asserted.statements()

    @property
    def size(self) -> int:
        return self._asserted.size

    def about(self, entity: Iri) -> list[StatementText]:
        return self._asserted.about(entity)

    def describes(self, entity: Iri) -> bool:
        return self._asserted.describes(entity)

    def values(self, role: str, entity: Iri) -> list[str]:
        parents = self._parents.get(role, {}).get(entity)
        if parents is None:
            return self._asserted.values(role, entity)
        return list(parents)

    def holders(self, role: str, value: str) -> list[Iri]:
        moved = self._parents.get(role, {})
        kept = [entity for entity in self._asserted.holders(role, value) if entity not in moved]
        return kept + self._children.get((role, value), [])

    def facts(self, role: str) -> Iterable[tuple[Iri, str]]:
        moved = self._parents.get(role, {})
        facts = [(entity, value) for entity, value in self._asserted.facts(role) if entity not in moved]
        for child, parents in moved.items():
            for parent in parents:
                facts.append((child, parent))
        return facts

    def is_inferred(self, hierarchy: Hierarchy, child: Iri, parent: Iri) -> bool:
        return parent in self.values(hierarchy, child) and parent not in self._asserted.values(hierarchy, child)
