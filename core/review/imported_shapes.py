"""What the shapes in an ontology's imports newly demand of its data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from ..diff.structural import Comparison
from ..imports.changes import borrowed_by
from ..model import vocabulary as v
from ..model.ontology import Ontology, StatementSet
from ..model.shape_terms import uses_shacl
from ..model.types import Iri, StatementText
from . import impacts
from .changes import Change, Grade
from .review import Review
from .shape_changes import ShapeChanges

_OF_SHAPES = (impacts.SHAPE_REJECTS, impacts.SHAPE_UNDECIDED, impacts.SHAPE_WARNS)


def tightened_by_imports(review: Review) -> list[tuple[Change, set[Iri]]]:
    """Returns the changes that only the imports show to tighten a shape, each with the terms that it checks.

    A validator reads an ontology together with its imports, so the two wholes are compared.
    """
    before, after = review.surroundings.imported_shapes()
    raw = review.raw
    if not after or raw.old.is_empty:
        return []
    if before == after and not any(map(_may_bear_on_shapes, chain(raw.removed, raw.added))):
        return []
    wholes = Comparison(_whole(raw.old, before), _whole(raw.new, after))
    whole = Review(wholes, review.names, review.surroundings.answers)
    shapes = ShapeChanges(whole.comparison, review.names)
    found = []
    for change in whole.all_changes():
        if change.impact in _OF_SHAPES and not _is_told_already(change, review):
            statements = [statement for edit in change.edits for statement in edit if statement]
            found.append((change, shapes.terms_checked(change.entity, statements)))
    return found


def _may_bear_on_shapes(statement: StatementText) -> bool:
    return v.SUBCLASS_OF in statement or uses_shacl(statement)


def _whole(ontology: Ontology, imports: Mapping[str, Sequence[StatementText]]) -> StatementSet:
    statements: Iterable[StatementText] = chain(ontology.statements(), *imports.values())
    return StatementSet(set(statements), imported=borrowed_by(ontology))


def _is_told_already(change: Change, review: Review) -> bool:
    if change.entity not in review:
        return False
    for own in review.changes(change.entity):
        if (own.overridden or own.impact).grade is Grade.BREAKING and set(change.edits) <= set(own.edits):
            return True
    return False
