"""Which changes a reviewer wants to see."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass

from ..diff.structural import PLACED
from ..diff.text_search import TextFilter
from ..model.facts import GROUP_NAMES
from ..model.names import obo_namespace
from ..model.terms import iri_value, split_iri
from .changes import Change, ChangeKind, Grade
from .review import Review


@dataclass(frozen=True)
class Criteria:
    """A change must meet all that are set."""

    kinds: frozenset[ChangeKind] = frozenset()
    grades: frozenset[Grade] = frozenset()
    # The start of the entity's IRI.
    namespace: str = ""
    # The entity, or an ancestor of it in either version.
    subtree: str = ""
    text: str = ""
    only_warned: bool = False
    only_unreviewed: bool = False

    def __bool__(self) -> bool:
        return self != Criteria()


class Selector:
    def __init__(self, review: Review, criteria: Criteria, reviewed: Container[str] = ()) -> None:
        self._review, self._criteria, self._reviewed = review, criteria, reviewed
        self._text = TextFilter(criteria.text, review.names)
        self._is_filtering = bool(criteria)

    def _takes(self, entity: str) -> bool:
        criteria, review = self._criteria, self._review
        if criteria.namespace and not iri_value(entity).startswith(criteria.namespace):
            return False
        if criteria.subtree and entity != criteria.subtree:
            sides = review.comparison.old, review.comparison.new
            if not any(criteria.subtree in side.ancestors(hierarchy, entity) for side in sides for hierarchy in PLACED):
                return False
        if criteria.only_warned and entity not in review.warnings:
            return False
        return not (criteria.only_unreviewed and review.fingerprint(entity) in self._reviewed)

    def changes(self, entity: str) -> list[Change]:
        criteria = self._criteria
        if not self._is_filtering:
            return self._review.changes(entity)
        return [
            change
            for change in (self._review.changes(entity) if self._takes(entity) else ())
            if (not criteria.kinds or change.kind in criteria.kinds)
            and (not criteria.grades or change.impact.grade in criteria.grades)
            and (
                not self._text
                or self._text.matches(entity, change.summary, *(t for edit in change.edits for t in edit))
            )
        ]

    def by_entity(self) -> Iterator[tuple[str, list[Change]]]:
        return ((entity, changes) for entity in self._review.entities if (changes := self.changes(entity)))


def namespaces(review: Review) -> Counter[str]:
    """How many changed entities each has. An OBO id space counts as one."""
    iris = (iri_value(entity) for entity in review.entities if entity not in GROUP_NAMES)
    return Counter(obo_namespace(iri) or split_iri(iri)[0] for iri in iris)
