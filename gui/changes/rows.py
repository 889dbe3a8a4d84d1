"""Lists the rows of the Changes table, a screenful first and the rest behind it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ontotrail.core.diagram.shapes import Mark
from ontotrail.core.diff.pairs import Edit
from ontotrail.core.diff.structural import Status
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.review.advice import Advice, advise
from ontotrail.core.review.changes import Change, Grade
from ontotrail.core.review.filters import Criteria, Selector, namespaces
from ontotrail.core.review.review import Review

from ..workspace.history import View

_BATCHES = (24, 200, 5000)


class Row(NamedTuple):
    """An entity's heading with the changes under it, or one edit of one change. A rename's row has no edit."""

    entity: str
    changes: Sequence[Change]
    is_heading: bool = False
    edit: Edit | None = None


@dataclass(frozen=True)
class Wanted:
    criteria: Criteria = field(default_factory=Criteria)
    reviewed: Container[str] = ()
    as_triples: bool = False


@dataclass(frozen=True)
class Totals:
    """Of the whole comparison, whatever the filter hides."""

    counts: Counter[str]
    namespaces: Counter[str]
    advice: Advice | None


class Batch(NamedTuple):
    view: View
    wanted: Wanted
    rows: list[Row]
    is_first: bool
    # Only the last batch has them.
    totals: Totals | None = None


def mark_of(review: Review, entity: str) -> Mark:
    status = review.status(entity)
    return Mark.MOVED if status is Status.MODIFIED and review.comparison.is_moved(entity) else Mark(status.value)


def _rows(entity: str, changes: list[Change], wanted: Wanted) -> Iterator[Row]:
    yield Row(entity, changes, is_heading=True)
    for change in changes:
        if change.rename and not wanted.as_triples:
            yield Row(entity, (change,))
        else:
            yield from (Row(entity, (change,), edit=edit) for edit in change.edits)


def batches(view: View, wanted: Wanted, progress: Progress) -> Iterator[Batch]:
    review, selector = view.review, Selector(view.review, wanted.criteria, wanted.reviewed)
    counts: Counter[str] = Counter()
    rows: list[Row] = []
    is_first, sizes = True, list(_BATCHES)
    for entity in tracked(review.entities, progress, "Listing changes", 10):
        for change in review.changes(entity):
            counts[change.kind] += 1
            counts[change.impact.grade] += 1
        if changes := selector.changes(entity):
            rows += _rows(entity, changes, wanted)
        if len(rows) >= sizes[0]:
            yield Batch(view, wanted, rows, is_first)
            rows, is_first, sizes = [], False, sizes[1:] or sizes
    grade = next((grade for grade in Grade if counts[grade]), None)
    label = view.old.version.label if view.old and view.old.version else None
    advice = advise(review.raw.old, grade, label) if grade and view.old and not review.semantics else None
    yield Batch(view, wanted, rows, is_first, Totals(counts, namespaces(review), advice))
