"""The structural diff: the statements removed and added, grouped by entity."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from ..errors import OntotrailError
from ..lazy import lazy
from ..model import facts as f
from ..model.facts import Hierarchy, Kind
from ..model.ontology import Ontology, StatementSet
from ..model.sort_order import reading_order
from ..phrases import counted
from ..progress import Progress, silent, tracked
from .logical import logical_counts
from .pairs import Edit, pair_identified, pair_up

PLACED = (Hierarchy.CLASSES, Hierarchy.PROPERTIES, Hierarchy.CONCEPTS)


class Status(StrEnum):
    ADDED = "added"
    REMOVED = "removed"
    MODIFIED = "modified"


class Sides(NamedTuple):
    removed: list[str]
    added: list[str]


class Comparison:
    """Only the set difference is worked out at once. The rest waits until it is asked for."""

    def __init__(self, old: Ontology, new: Ontology, difference: tuple[list[str], list[str]] | None = None) -> None:
        """`difference` gives the removed and added statements, where they are known already."""
        self._by_entity: tuple[dict[str, list[str]], ...] | None = None
        self.old = old
        self.new = new
        self.removed, self.added = difference or (old.difference(new), new.difference(old))
        if isinstance(old, StatementSet) and isinstance(new, StatementSet):
            old.lean_on(new, self.removed, self.added)

    def __bool__(self) -> bool:
        return bool(self.removed or self.added)

    @lazy
    def logical_counts(self) -> tuple[int, int]:
        """Removed and added."""
        return logical_counts(self.old, self.new, self.removed, self.added)

    @lazy
    def groups(self) -> dict[str, Sides]:
        """Each changed statement under exactly one entity."""
        removed, added = self.group()
        return {e: Sides(removed.get(e) or [], added.get(e) or []) for e in removed | added}

    def group(self, progress: Progress = silent) -> tuple[dict[str, list[str]], ...]:
        """The removed and the added statements, by entity."""
        if self._by_entity is not None:
            return self._by_entity
        sides: tuple[dict[str, list[str]], ...] = (defaultdict(list), defaultdict(list))
        shared: list[tuple[int, str, list[str]]] = []
        for side, texts in enumerate((self.removed, self.added)):
            under = sides[side]
            for text in tracked(texts, progress, "Grouping changes"):
                subject, predicate, _ = text.split(" ", 2) if text[0] == "<" else ("", "", "")
                if subject and predicate not in f.TWO_ENDED:
                    under[subject].append(text)
                elif predicate == f.NARROWER:
                    # It is the narrower concept that moves.
                    under[f.subjects(text)[-1]].append(text)
                else:
                    shared.append((side, text, f.subjects(text)))
        # An axiom about several entities goes to one that came or went, or else to the one most involved.
        involvement = Counter(entity for _, _, entities in shared for entity in entities)
        for side, text, entities in shared:
            owner = entities[0]
            if entities[1:]:
                owner = max(entities, key=lambda e: (self.status(e) is not Status.MODIFIED, involvement[e]))
            sides[side][owner].append(text)
        self._by_entity = tuple(map(dict, sides))
        return self._by_entity

    def list_entities(self, entities: Iterable[str]) -> None:
        """For a comparison whose changes are told elsewhere: these count as changed."""
        self.groups = {entity: Sides([], []) for entity in entities}

    def status(self, entity: str) -> Status:
        if entity in f.GROUP_NAMES:
            return Status.MODIFIED
        if not self.old.describes(entity):
            return Status.ADDED
        return Status.MODIFIED if self.new.describes(entity) else Status.REMOVED

    def kind(self, entity: str) -> Kind:
        kind = self.new.kind(entity)
        return self.old.kind(entity) if kind is Kind.RESOURCE else kind

    def is_moved(self, entity: str, hierarchies: tuple[Hierarchy, ...] = PLACED) -> bool:
        moved = any(self.old.parents(h, entity) != self.new.parents(h, entity) for h in hierarchies)
        return moved and self.status(entity) is Status.MODIFIED

    def edits(self, entity: str) -> list[Edit]:
        removed, added = self.groups[entity]
        edits = []
        if removed and added and (self.old.identifiers or self.new.identifiers):
            edits = pair_identified(removed, added, self.old.identifiers, self.new.identifiers)
            paired = {text for edit in edits for text in edit}
            removed, added = ([text for text in texts if text not in paired] for texts in (removed, added))
        return sorted(edits + pair_up(removed, added), key=lambda edit: reading_order(edit.text))

    def apply(self, statements: set[str]) -> set[str]:
        if missing := sorted(set(self.removed) - statements):
            raise OntotrailError(
                f"the diff removes {counted(len(missing), 'statement')} not there, such as {missing[0]}"
            )
        return statements.difference(self.removed).union(self.added)
