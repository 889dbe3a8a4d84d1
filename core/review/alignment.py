"""Applies renames to the old side of a comparison, so that only the real edits are left."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

from ..diff.pairs import Edit
from ..diff.structural import Comparison
from ..memory import set_of
from ..model import facts
from ..model.bulk_renaming import renamed_statements
from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from ..model.statement_parts import iris_and_datatypes_in
from ..model.substitution import substituted
from ..model.types import Iri, StatementText, as_iri
from .changes import Rename
from .renames import Renaming

# The value of any other fact is an entity.
_ROLES_WITHOUT_IRIS = (facts.KIND, facts.LABEL, facts.DEPRECATED)


class Alignment:
    """A comparison with the renames made on its old side, and the way from each renamed statement back."""

    def __init__(self, comparison: Comparison, renaming: Renaming) -> None:
        self.comparison = comparison
        # The statements in which nothing but renamed IRIs changed.
        self.folded: dict[Rename, list[Edit]] = defaultdict(list)
        # From a removed statement to how it reads with the renames made, and back.
        self.aligned: dict[StatementText, StatementText] = {}
        self.originals: dict[StatementText, StatementText] = {}
        if renaming:
            self._align(renaming)

    def original(self, edit: Edit) -> Edit:
        """Returns an edit of the aligned comparison as the old side spells it."""
        if edit.old and (original := self.originals.get(edit.old)):
            return Edit(original, edit.new)
        return edit

    def _align(self, renaming: Renaming) -> None:
        raw = self.comparison
        added = set_of(raw.added)
        removed = []
        # Two old statements must not become one, so a statement stays as it is if its new spelling is taken.
        taken = set_of(raw.removed)
        cause = cache(renaming.cause)
        for statement, renamed, leading_iri in renamed_statements(sorted(raw.removed), cache(renaming.forward)):
            if renamed in added:
                added.remove(renamed)
                rename = cause(leading_iri or _first_renamed_iri(statement, renaming))
                assert rename is not None
                self.folded[rename].append(Edit(statement, renamed))
            elif renamed in taken:
                removed.append(statement)
            else:
                self.aligned[statement] = renamed
                self.originals[renamed] = statement
                removed.append(renamed)
            taken.add(renamed)
        self.comparison = Comparison(_RenamedOntology(raw.old, renaming), raw.new, (removed, list(added)))


def _first_renamed_iri(statement: StatementText, renaming: Renaming) -> Iri:
    return next(filter(renaming.cause, iris_and_datatypes_in(statement)))


class _RenamedOntology(Ontology):
    """An ontology as it would read with the renames made."""

    def __init__(self, original: Ontology, renaming: Renaming) -> None:
        self._original = original
        self._forward = renaming.forward
        self._backward = renaming.backward
        self.prefixes = original.prefixes
        self.identifiers = original.identifiers

    @property
    def size(self) -> int:
        return self._original.size

    def statements(self) -> list[StatementText]:
        return self._renamed(self._original.statements())

    def about(self, entity: Iri) -> list[StatementText]:
        return self._renamed(self._original.about(self._backward(entity)))

    def with_subject(self, entity: Iri) -> list[StatementText]:
        return self._renamed(self._original.with_subject(self._backward(entity)))

    def uses_property(self, predicate: Iri) -> bool:
        return self._original.uses_property(self._backward(predicate))

    def describes(self, entity: Iri) -> bool:
        return self._forward(entity) == entity and self._original.describes(self._backward(entity))

    def values(self, role: str, entity: Iri) -> list[str]:
        if self._forward(entity) != entity:
            return []
        values: list[Any] = self._original.values(role, self._backward(entity))
        if role in _ROLES_WITHOUT_IRIS:
            return values
        return list(map(self._forward, values))

    def may_have_parents(self, hierarchy: Hierarchy, entities: set[Iri]) -> set[Iri]:
        former = set(map(self._backward, entities))
        return set(map(self._forward, self._original.may_have_parents(hierarchy, former))) & entities

    def holders(self, role: str, value: str) -> list[Iri]:
        if role not in _ROLES_WITHOUT_IRIS:
            value = self._backward(as_iri(value))
        return list(map(self._forward, self._original.holders(role, value)))

    def facts(self, role: str) -> list[tuple[Iri, str]]:
        renamed = []
        facts: Iterable[tuple[Iri, Any]] = self._original.facts(role)
        for entity, value in facts:
            if role not in _ROLES_WITHOUT_IRIS:
                value = self._forward(value)
            renamed.append((self._forward(entity), value))
        return renamed

    def _renamed(self, statements: Iterable[StatementText]) -> list[StatementText]:
        return [substituted(statement, self._forward) for statement in statements]
