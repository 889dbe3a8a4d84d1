"""The structural diff: the statements removed and added, grouped by entity."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import StrEnum
from itertools import filterfalse
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..errors import OntotrailError
from ..lazy import lazy
from ..model.accessors import predicate_of
from ..model.facts import GROUP_NAMES, NARROWER, Hierarchy, Kind, subjects
from ..model.ontology import Ontology, StatementSet
from ..model.scans import group_by_sole_subject
from ..model.shape_terms import shape_noun
from ..model.sort_order import reading_order
from ..model.types import Iri, StatementText
from ..phrases import counted
from ..progress import Progress, silent, tracked
from .logical import logical_counts
from .pairs import Edit, pair_identified, pair_up
from .property_shapes import links_property_shape, pair_by_path

if TYPE_CHECKING:
    from .files import FileComparison
    from .folders import Unreadable
    from .lookalikes import Lookalikes

# The hierarchies in which an entity can move.
PLACED = (Hierarchy.CLASSES, Hierarchy.PROPERTIES, Hierarchy.CONCEPTS)

ByEntity: TypeAlias = dict[Iri, list[StatementText]]


class Status(StrEnum):
    """What became of an entity as a whole."""

    ADDED = "added"
    REMOVED = "removed"
    MODIFIED = "modified"


class Sides(NamedTuple):
    """The changed statements of one entity."""

    removed: list[StatementText]
    added: list[StatementText]


class Comparison:
    """The statements in which two ontologies differ. They are found at once, and grouped when that is asked for."""

    # `folders.comparison_of` fills these where a side is a folder.
    files: FileComparison | None = None
    unreadable: Sequence[Unreadable] = ()
    # `lookalikes.lookalikes_of` keeps its answer here.
    lookalikes: Lookalikes | None = None

    def __init__(
        self, old: Ontology, new: Ontology, difference: tuple[list[StatementText], list[StatementText]] | None = None
    ) -> None:
        """`difference` gives the removed and added statements, where they are known already."""
        self.old = old
        self.new = new
        if difference is None:
            difference = new.lacking_from(old), new.difference(old)
        self.removed, self.added = difference
        self._by_entity: tuple[ByEntity, ByEntity] | None = None
        if isinstance(old, StatementSet) and isinstance(new, StatementSet):
            old.lean_on(new, self.removed, self.added)

    def __bool__(self) -> bool:
        return bool(self.removed or self.added)

    @lazy
    def logical_counts(self) -> tuple[int, int]:
        """How many logical axioms were removed, and how many were added."""
        return logical_counts(self.old, self.new, self.removed, self.added)

    @lazy
    def groups(self) -> dict[Iri, Sides]:
        """Each changed statement under exactly one entity."""
        removed, added = self.group()
        return {entity: Sides(removed.get(entity) or [], added.get(entity) or []) for entity in removed | added}

    def group(self, progress: Progress = silent) -> tuple[ByEntity, ByEntity]:
        """Returns the removed and the added statements, by entity."""
        if self._by_entity is None:
            self._by_entity = self._group(progress)
        return self._by_entity

    def _group(self, progress: Progress) -> tuple[ByEntity, ByEntity]:
        sides = []
        shared = []
        involvement: Counter[Iri] = Counter()
        for statements in (self.removed, self.added):
            groups, others = group_by_sole_subject(tracked(statements, progress, "Grouping changes"))
            sides.append(groups)
            for statement in tracked(others, progress, "Grouping changes"):
                entities = subjects(statement)
                if predicate_of(statement) == NARROWER:
                    # It is the narrower concept that moves.
                    groups[entities[-1]].append(statement)
                else:
                    shared.append((groups, statement, entities))
                    involvement.update(entities)
        for groups, statement, entities in shared:
            groups[self._owner(entities, involvement)].append(statement)
        return dict(sides[0]), dict(sides[1])

    def _owner(self, entities: list[Iri], involvement: Counter[Iri]) -> Iri:
        """An axiom about several entities goes to one that came or went, or else to the one most involved."""
        if len(entities) == 1:
            return entities[0]
        return max(entities, key=lambda entity: (self.status(entity) is not Status.MODIFIED, involvement[entity]))

    def list_entities(self, entities: Iterable[Iri]) -> None:
        """Makes these entities count as changed, in a comparison whose changes are told elsewhere."""
        self.groups = {entity: Sides([], []) for entity in entities}

    def status(self, entity: Iri) -> Status:
        if entity in GROUP_NAMES:
            return Status.MODIFIED
        if not self.old.describes(entity):
            return Status.ADDED
        if not self.new.describes(entity):
            return Status.REMOVED
        return Status.MODIFIED

    def kind(self, entity: Iri) -> Kind:
        """Returns what an entity is on the new side, or else what it was."""
        kind = self.new.kind(entity)
        if kind is Kind.RESOURCE:
            return self.old.kind(entity)
        return kind

    def noun(self, entity: Iri) -> str:
        """Returns what to call an entity: its kind, unless it is nothing but a shape."""
        kind = self.kind(entity)
        if kind not in (Kind.INDIVIDUAL, Kind.RESOURCE):
            return kind
        return shape_noun(self.new.about(entity) or self.old.about(entity)) or kind

    def is_moved(self, entity: Iri, hierarchies: tuple[Hierarchy, ...] = PLACED) -> bool:
        """Tells whether an entity that both sides describe has other parents now."""
        for hierarchy in hierarchies:
            if self.old.parents(hierarchy, entity) != self.new.parents(hierarchy, entity):
                return self.status(entity) is Status.MODIFIED
        return False

    def edits(self, entity: Iri) -> list[Edit]:
        """Pairs an entity's removed statements with those that took their place, and sorts them for reading."""
        removed, added = self.groups[entity]
        edits = []
        if removed and added:
            edits = self._pair_specially(removed, added)
        if edits:
            paired: set[StatementText | None] = set().union(*edits)
            removed = [statement for statement in removed if statement not in paired]
            added = [statement for statement in added if statement not in paired]
        return sorted(edits + pair_up(removed, added), key=lambda edit: reading_order(edit.text))

    def _pair_specially(self, removed: list[StatementText], added: list[StatementText]) -> list[Edit]:
        """Pairs the statements that say themselves which belong together."""
        edits = []
        if shapes := list(filter(links_property_shape, removed)):
            edits = pair_by_path(shapes, list(filter(links_property_shape, added)), self.old, self.new)
            removed = list(filterfalse(links_property_shape, removed))
            added = list(filterfalse(links_property_shape, added))
        if self.old.identifiers or self.new.identifiers:
            edits += pair_identified(removed, added, self.old.identifiers, self.new.identifiers)
        return edits

    def apply(self, statements: set[StatementText]) -> set[StatementText]:
        """Returns other statements with the same changes made to them."""
        if missing := set(self.removed) - statements:
            amount = counted(len(missing), "statement")
            raise OntotrailError(f"the diff removes {amount} not there, such as {min(missing)}")
        return statements.difference(self.removed).union(self.added)
