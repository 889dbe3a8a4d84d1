"""The sign of a changed entity. The table, the tree and the graph all take it from the kinds of its changes."""

from __future__ import annotations

from collections.abc import Iterable

from ..diff.structural import Status
from ..model import vocabulary as v
from ..model.accessors import predicate_of
from ..model.facts import declared_entity
from ..model.parts import bare
from ..model.types import Iri, StatementText
from ..review.changes import ChangeKind, Grade
from ..review.predicates import PARENTS, TEXT_KINDS
from ..review.review import Review
from .shapes import Mark

# These are not always graded editorial, but say nothing about the logic either.
_WORDING_KINDS = (ChangeKind.MAPPING, ChangeKind.RELOCATED)


def mark_of(review: Review, entity: Iri) -> Mark:
    """Returns the sign of a changed entity. Telling its changes is slow, so that is done only where it is in doubt."""
    status = review.status(entity)
    if status is Status.MODIFIED:
        return Mark.MOVED if _is_told_as_move(review, entity) else Mark.MODIFIED
    if _is_only_declared(review, entity):
        return Mark.MODIFIED
    return Mark(status.value)


def _is_told_as_move(review: Review, entity: Iri) -> bool:
    """Parents also change with a logical definition or a deprecation, and those are kinds of their own."""
    if review.semantics:
        # A reasoner has no kind for a move. It tells one by the ancestors that follow now, or no longer.
        return review.comparison.is_moved(entity)
    removed, added = review.comparison.groups.get(entity, ((), ()))
    if PARENTS.isdisjoint(map(predicate_of, (*removed, *added))) or not review.comparison.is_moved(entity):
        return False
    return any(change.kind is ChangeKind.MOVED for change in review.changes(entity))


def _is_only_declared(review: Review, entity: Iri) -> bool:
    """A declaration of what the ontology used anyway makes no new term, and taking it away deletes none."""
    removed, added = review.comparison.groups.get(entity, ((), ()))
    if not all(map(declared_entity, removed or added)):
        return False
    return all(change.kind is ChangeKind.DECLARATION for change in review.changes(entity))


def is_rewording(review: Review, entity: Iri) -> bool:
    """Tells whether only labels, definitions and other annotations of a changed entity differ."""
    comparison = review.comparison
    if review.rename_to(entity) or comparison.old.is_deprecated(entity) != comparison.new.is_deprecated(entity):
        return False
    # The two usual cases are plain from the statements, which spares each step of the slider the telling.
    removed, added = comparison.groups.get(entity, ((), ()))
    if _class_axioms(removed) != _class_axioms(added):
        return False
    if (removed or added) and all(predicate_of(each) in TEXT_KINDS for each in (*removed, *added)):
        return True
    for change in review.changes(entity):
        if change.impact.grade is not Grade.EDITORIAL and change.kind not in _WORDING_KINDS:
            return False
    return True


def _class_axioms(statements: Iterable[StatementText]) -> set[StatementText]:
    return {bare(each) for each in statements if predicate_of(each) in (v.SUBCLASS_OF, v.EQUIVALENT_CLASS)}
