"""Finds the new entities of a side that have some of the statements that an old one lost."""

from __future__ import annotations

from collections import Counter, defaultdict
from enum import IntEnum, auto
from typing import NamedTuple

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import subject_of
from ..model.facts import LABEL_PREDICATES, subjects
from ..model.parts import bare
from ..model.patterns import patterns_of
from ..model.scans import all_iris_in, triples_with, uses_of
from ..model.terms import iri
from ..model.types import Iri, StatementText, Term
from ..review.predicates import DEFINITIONS
from .identity import IMPERSONAL, is_gone, lost_its_labels
from .sides import Side

_IGNORED = IMPERSONAL | set(LABEL_PREDICATES)
_TELLING = frozenset({*LABEL_PREDICATES, *DEFINITIONS})
# Stands for any entity that came or went, so that a match does not depend on the renames of its neighbours.
_ANY = iri("*")


class Likeness(IntEnum):
    """What ties a new entity to an old one on one side, apart from the user's word. The weakest comes first."""

    NONE = auto()
    POINTER = auto()
    SHARED_STATEMENTS = auto()


class LookAlike(NamedTuple):
    """A new entity with some of the statements that an old one lost."""

    new: Iri
    shared: int
    total: int
    # Whether a statement about something else now names it where it named the old one.
    takes_over_a_use: bool


class LookAlikes:
    """Is content with less likeness than a diff, since a match leads only to a question."""

    def __init__(self, side: Side) -> None:
        self._side = side

    def of(self, old: Iri, *, is_slight: bool = False) -> list[LookAlike]:
        """Returns those with at least half of the statements that the old entity lost, the best first.

        For a slight likeness, one statement in common and one more sign are enough.
        """
        uses = self._lost_uses.get(old, [])
        patterns = self._patterns(old, uses)
        by_others = self._patterns(old, [use for use in uses if subject_of(use) not in (old, None)])
        shared: Counter[Iri] = Counter()
        for pattern in patterns:
            shared.update(self._new_by_pattern.get(pattern, ()))

        found = []
        for new, count in sorted(shared.items(), key=lambda item: (-item[1], item[0])):
            takes_over_a_use = not by_others.isdisjoint(self._new_patterns[new])
            is_alike = count * 2 >= len(patterns)
            if is_slight and not is_alike:
                is_alike = takes_over_a_use or count == len(self._new_patterns[new]) or self._stands_in_for(new, old)
            if is_alike and self._side.base.kind(old) is self._side.ontology.kind(new):
                found.append(LookAlike(new, count, len(patterns), takes_over_a_use))
        return found

    def _stands_in_for(self, new: Iri, old: Iri) -> bool:
        """Tells whether a new entity has the old one's label or definition, or is used by an entity that used that."""
        if old in self.donors_of(new):
            return True
        return not _users(self._lost_uses[old], old).isdisjoint(_users(self._new_uses[new], new))

    def donors_of(self, new: Iri) -> set[Iri]:
        """Returns the entities that are gone or called otherwise, and whose label or definition a new one has."""
        donors = set()
        for _, _, text in triples_with(self._side.ontology.about(new), _TELLING):
            for entity in self._losers_by_text.get(text, ()):
                if is_gone(self._side, entity) or lost_its_labels(self._side, entity):
                    donors.add(entity)
        return donors

    @lazy
    def _losers_by_text(self) -> dict[Term, set[Iri]]:
        found = defaultdict(set)
        for entity, _, text in triples_with(self._side.removed_statements, _TELLING):
            found[text].add(entity)
        return found

    @lazy
    def _new_entities(self) -> set[Iri]:
        described = {subjects(statement)[0] for statement in self._side.added_statements}
        return {entity for entity in described if not self._side.base.describes(entity)}

    @lazy
    def _lost_uses(self) -> dict[Iri, list[StatementText]]:
        removed = self._side.removed_statements
        return uses_of(all_iris_in(removed), removed)

    @lazy
    def _new_uses(self) -> dict[Iri, list[StatementText]]:
        return uses_of(self._new_entities, self._side.added_statements)

    @lazy
    def _new_patterns(self) -> dict[Iri, set[str]]:
        return {entity: self._patterns(entity, uses) for entity, uses in self._new_uses.items()}

    @lazy
    def _new_by_pattern(self) -> dict[str, set[Iri]]:
        found = defaultdict(set)
        for entity, patterns in self._new_patterns.items():
            for pattern in patterns:
                found[pattern].add(entity)
        return found

    def _patterns(self, entity: Iri, uses: list[StatementText]) -> set[str]:
        patterns = patterns_of(entity, map(bare, uses), _IGNORED, self._blurred)
        # A diff takes these for declarations.
        for subject, _, value in triples_with(uses, {v.TYPE}):
            if subject == entity and value in v.CHARACTERISTICS:
                patterns.add(value)
        return patterns

    def _blurred(self, term: Iri) -> Iri:
        if term in self._new_entities or is_gone(self._side, term):
            return _ANY
        return term


def _users(uses: list[StatementText], entity: Iri) -> set[Iri]:
    users: set[Iri] = set()
    for use in uses:
        users.update(subjects(use))
    return users - {entity}
