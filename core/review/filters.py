"""Which changes a reviewer wants to see."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain

from ..diff.structural import PLACED
from ..diff.text_search import TextFilter
from ..lazy import lazy
from ..model.facts import GROUP_NAMES, HIERARCHY_KINDS, Hierarchy, Kind
from ..model.names import obo_namespace
from ..model.ontology import Ontology
from ..model.terms import iri_value, split_iri
from ..model.types import NO_IRI, Iri
from ..references.usage import Usage
from .changes import Change, ChangeKind, Grade
from .review import Review
from .ticks import Ticked
from .used_terms import used_terms


class Family(StrEnum):
    """The broad sorts of entity. Each entity is of exactly one."""

    CLASSES = "classes"
    PROPERTIES = "properties"
    CONCEPTS = "concepts"
    INDIVIDUALS = "individuals"
    OTHERS = "other entities"


def _families_by_kind() -> dict[Kind, Family]:
    families = {Kind.INDIVIDUAL: Family.INDIVIDUALS}
    families.update(dict.fromkeys(HIERARCHY_KINDS[Hierarchy.CLASSES], Family.CLASSES))
    families.update(dict.fromkeys(HIERARCHY_KINDS[Hierarchy.PROPERTIES], Family.PROPERTIES))
    families.update(dict.fromkeys(HIERARCHY_KINDS[Hierarchy.CONCEPTS], Family.CONCEPTS))
    return families


_FAMILIES = _families_by_kind()


def family_of(review: Review, entity: Iri) -> Family:
    return _FAMILIES.get(review.comparison.kind(entity), Family.OTHERS)


class Pick:
    """Some changes of one comparison, under a title such as "87 new terms". It goes by their ids."""

    def __init__(self, title: str, changes: Sequence[Change]) -> None:
        self.title = title
        self._changes = changes

    @lazy
    def entities(self) -> set[Iri]:
        return {change.entity for change in self._changes}

    @lazy
    def ids(self) -> set[str]:
        return {change.id for change in self._changes}


@dataclass(frozen=True)
class Criteria:
    """A filter. A change must meet all the criteria that are set, and with none set the filter is false."""

    kinds: frozenset[ChangeKind] = frozenset()
    # For a gate: the kind `deleted` takes in the renames that are only guessed.
    doubts_renames: bool = field(default=False, compare=False)
    grades: frozenset[Grade] = frozenset()
    # The start of the entity's IRI.
    namespace: str = ""
    # The entity, or an ancestor of it in either version.
    subtree: Iri = NO_IRI
    # The paths of files, in one of which the change lies on either side.
    files: frozenset[str] = frozenset()
    text: str = ""
    only_warned: bool = False
    only_unreviewed: bool = False
    family: Family | None = None
    pick: Pick | None = None
    # A user's file: only what touches the terms that it uses, or their ancestry.
    used_by: Usage | None = None

    def __bool__(self) -> bool:
        return self != Criteria()


class _Subtree:
    """Tells what lies under a root in one hierarchy of one version. It remembers, since terms share their ancestors."""

    def __init__(self, ontology: Ontology, hierarchy: Hierarchy, root: Iri) -> None:
        self._ontology = ontology
        self._hierarchy = hierarchy
        self._inside = {root}
        self._outside: set[Iri] = set()

    def __contains__(self, entity: Iri) -> bool:
        if entity in self._inside:
            return True
        seen = {entity}
        waiting = [entity]
        while waiting:
            parents = self._ontology.parents(self._hierarchy, waiting.pop())
            if not parents.isdisjoint(self._inside):
                self._inside.add(entity)
                return True
            unseen = parents - seen - self._outside
            seen |= unseen
            waiting += unseen
        self._outside |= seen
        return False


class Selector:
    """Applies a filter to a review. `reviewed` holds the fingerprints that are ticked."""

    def __init__(self, review: Review, criteria: Criteria, reviewed: Container[str] = ()) -> None:
        self._review = review
        self._criteria = criteria
        self._ticked = Ticked(review, reviewed)
        self._text = TextFilter(criteria.text, review.names)
        self._is_filtering = bool(criteria)
        self._used = used_terms(review, criteria.used_by) if criteria.used_by else None

    def changes(self, entity: Iri) -> list[Change]:
        """Returns those of an entity's changes that pass the filter."""
        if not self._is_filtering:
            return self._review.changes(entity)
        if not self._takes_entity(entity):
            return []
        return list(filter(self._takes_change, self._review.changes(entity)))

    def by_entity(self) -> Iterator[tuple[Iri, list[Change]]]:
        """Yields each entity of which any change passes the filter, with those changes."""
        for entity in self._review.entities:
            if changes := self.changes(entity):
                yield entity, changes

    def lies_in_place(self, entity: Iri) -> bool:
        """Tells whether an entity, changed or not, is of the family and in the subtree that the filter names."""
        criteria = self._criteria
        if criteria.family and family_of(self._review, entity) is not criteria.family:
            return False
        return not criteria.subtree or any(entity in subtree for subtree in self._subtrees)

    def _takes_entity(self, entity: Iri) -> bool:
        criteria = self._criteria
        if criteria.namespace and not self._is_in_namespace(entity):
            return False
        if criteria.pick and entity not in criteria.pick.entities:
            return False
        if self._used and not self._used.concerns(entity):
            return False
        if not self.lies_in_place(entity):
            return False
        if criteria.only_warned and not self._review.cautions(entity):
            return False
        return not (criteria.only_unreviewed and self._ticked.has_entity(entity))

    def _is_in_namespace(self, entity: Iri) -> bool:
        """What was renamed is lost to the namespace that it left, so it goes by either IRI."""
        rename = self._review.rename_to(entity)
        iris = [entity, rename.old] if rename else [entity]
        return any(iri_value(each).startswith(self._criteria.namespace) for each in iris)

    def _is_of_kind(self, change: Change) -> bool:
        criteria = self._criteria
        if criteria.doubts_renames and change.is_guessed_rename and ChangeKind.DELETED in criteria.kinds:
            return True
        return change.kind in criteria.kinds

    @lazy
    def _subtrees(self) -> list[_Subtree]:
        comparison = self._review.comparison
        subtrees = []
        for hierarchy in PLACED:
            for side in (comparison.new, comparison.old):
                subtrees.append(_Subtree(side, hierarchy, self._criteria.subtree))
        return subtrees

    def _takes_change(self, change: Change) -> bool:
        criteria = self._criteria
        if criteria.kinds and not self._is_of_kind(change):
            return False
        if criteria.grades and change.impact.grade not in criteria.grades:
            return False
        if criteria.pick and change.id not in criteria.pick.ids:
            return False
        if criteria.only_unreviewed and self._ticked.has_change(change):
            return False
        if self._used and not self._used.is_touched_by(change):
            return False
        if criteria.files and not self._lies_in_files(change):
            return False
        if not self._text:
            return True
        return self._text.matches(change.entity, change.summary, *chain.from_iterable(change.edits))

    def _lies_in_files(self, change: Change) -> bool:
        """A renamed file goes by either of its paths."""
        files = self._review.files
        if files is None:
            return False
        paths = files.newest_paths(change.old_files, change.new_files).union(change.old_files)
        return not paths.isdisjoint(self._criteria.files)


def namespaces(review: Review) -> Counter[str]:
    """Counts the changed entities in each namespace. An OBO id space counts as one."""
    counts: Counter[str] = Counter()
    for entity in review.entities:
        if entity not in GROUP_NAMES:
            value = iri_value(entity)
            counts[obo_namespace(value) or split_iri(value)[0]] += 1
    return counts


def changes_by_file(review: Review) -> Counter[str]:
    """Counts the changes that lie in each file, by its newest path."""
    counts: Counter[str] = Counter()
    if review.files:
        for change in review.all_changes():
            counts.update(review.files.newest_paths(change.old_files, change.new_files))
    return counts
