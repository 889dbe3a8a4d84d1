"""Finds the new entities of a side that have some of the statements that an old one lost."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import NamedTuple

from ..lazy import lazy
from ..model.accessors import predicate_of, subject_of
from ..model.facts import LABEL_PREDICATES, subjects
from ..model.patterns import patterns_of
from ..model.scans import all_iris_in, uses_of
from ..model.terms import iri
from ..model.types import Iri, StatementText
from ..review.predicates import DEFINITIONS
from .identity import IMPERSONAL, is_gone
from .sides import Side

_IGNORED = IMPERSONAL | set(LABEL_PREDICATES)
# Stands for any entity that came or went, so that a match does not depend on the renames of its neighbours.
_ANY = iri("*")
# After a "no" the next best is asked about, but not without end.
_MOST_ASKED = 3


class LookAlike(NamedTuple):
    """A new entity with at least half of the statements that an old one lost, or with its definition."""

    new: Iri
    shared: int
    total: int
    # Whether a statement about something else now names it where it named the old one.
    takes_over_a_use: bool


class LookAlikes:
    """Is content with less likeness than a diff, since a match leads only to a question."""

    def __init__(self, side: Side) -> None:
        self._side = side

    def of(self, old: Iri, *, definition_suffices: bool = False) -> list[LookAlike]:
        """Returns the best first. If the `definition_suffices`, an entity that took that needs nothing else."""
        uses = self._lost_uses.get(old, [])
        patterns = self._patterns(old, uses)
        by_others = self._patterns(old, [use for use in uses if subject_of(use) not in (old, None)])
        shared: Counter[Iri] = Counter()
        for pattern in patterns:
            shared.update(self._new_by_pattern.get(pattern, ()))

        heirs: set[Iri] = set()
        if definition_suffices:
            definitions = [use for use in uses if predicate_of(use) in DEFINITIONS]
            for pattern in self._patterns(old, definitions):
                heirs.update(self._new_by_pattern.get(pattern, ()))

        found = []
        for new, count in sorted(shared.items(), key=lambda item: (-item[1], item[0])):
            is_alike = count * 2 >= len(patterns) or new in heirs
            if is_alike and self._side.base.kind(old) is self._side.ontology.kind(new):
                takes_over = any(new in self._new_by_pattern.get(pattern, ()) for pattern in by_others)
                found.append(LookAlike(new, count, len(patterns), takes_over))
        return found[:_MOST_ASKED]

    @lazy
    def _new_entities(self) -> set[Iri]:
        described = {subjects(statement)[0] for statement in self._side.added_statements}
        return {entity for entity in described if not self._side.base.describes(entity)}

    @lazy
    def _lost_uses(self) -> dict[Iri, list[StatementText]]:
        removed = self._side.removed_statements
        return uses_of(all_iris_in(removed), removed)

    @lazy
    def _new_by_pattern(self) -> dict[str, set[Iri]]:
        found = defaultdict(set)
        for entity, uses in uses_of(self._new_entities, self._side.added_statements).items():
            for pattern in self._patterns(entity, uses):
                found[pattern].add(entity)
        return found

    def _patterns(self, entity: Iri, uses: list[StatementText]) -> set[str]:
        return patterns_of(entity, uses, _IGNORED, self._blurred)

    def _blurred(self, term: Iri) -> Iri:
        if term in self._new_entities or is_gone(self._side, term):
            return _ANY
        return term
