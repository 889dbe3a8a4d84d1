"""Lists the rows of the Changes table, a screenful first and the rest behind it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ontotrail.core.diff.pairs import Edit
from ontotrail.core.model.types import Iri
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.review.changes import Change
from ontotrail.core.review.filters import Criteria, Selector, changes_by_file, namespaces
from ontotrail.core.review.folds import Fold, changes_in, folds_of
from ontotrail.core.review.review import Review, tally
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.compare import Advice

# How many rows the first batch, the second and every later one have at least.
_BATCH_SIZES = (24, 200, 5000)


class Row(NamedTuple):
    """An entity's heading with the changes under it, or one edit of one change.

    The row of a rename or a relocation has no edit. A fold has a heading and one row, and its first term as entity.
    """

    entity: Iri
    changes: Sequence[Change]
    is_heading: bool = False
    edit: Edit | None = None
    # The files that a heading names beside its entity.
    files: Sequence[str] = ()
    fold: Fold | None = None

    @property
    def entities(self) -> list[Iri]:
        """The terms of a fold, or else the row's one entity."""
        return [change.entity for change in self.changes] if self.fold else [self.entity]

    @property
    def change(self) -> Change:
        """The row's one change, or a heading's first."""
        return self.changes[0]


@dataclass(frozen=True)
class TableOptions:
    """Which changes the table lists, and how. `reviewed` holds the fingerprints that are ticked."""

    criteria: Criteria = field(default_factory=Criteria)
    reviewed: Container[str] = ()
    as_triples: bool = False


@dataclass(frozen=True)
class Totals:
    """What is known of the whole comparison, whatever the filter hides."""

    counts: Counter[str]
    namespaces: Counter[str]
    advice: Advice | None
    # How many changes lie in each file that has any, by its newest path.
    files: Counter[str]


class Batch(NamedTuple):
    """Some rows on their way from the reading thread to the table. The first batch replaces what it showed."""

    view: View
    options: TableOptions
    rows: list[Row]
    is_first: bool
    # Only the last batch has them.
    totals: Totals | None = None


def old_label(view: View) -> str | None:
    """Returns the label of the From version, which the advice on the next number follows from."""
    if view.old and view.old.version:
        return view.old.version.label
    return None


def batches(view: View, options: TableOptions, progress: Progress) -> Iterator[Batch]:
    review = view.review
    selector = Selector(review, options.criteria, options.reviewed)
    sizes = iter(_BATCH_SIZES)
    size = next(sizes)
    is_first = True
    folds = _folds(review, selector, options, progress)
    folded = changes_in(folds)
    rows: list[Row] = []
    for fold in folds:
        first = fold.changes[0].entity
        rows += [Row(first, fold.changes, is_heading=True, fold=fold), Row(first, fold.changes, fold=fold)]
    for entity in tracked(review.entities, progress, "Listing changes", 10):
        changes = selector.changes(entity)
        if folded:
            changes = [change for change in changes if change not in folded]
        if changes:
            rows.append(Row(entity, changes, is_heading=True, files=review.files_beside(entity)))
            rows += _rows_of(entity, changes, options)
        if len(rows) >= size:
            yield Batch(view, options, rows, is_first)
            rows = []
            is_first = False
            size = next(sizes, size)
    counts = tally(review.all_changes(progress))
    totals = Totals(counts, namespaces(review), review.advice(old_label(view)), changes_by_file(review))
    yield Batch(view, options, rows, is_first, totals)


def _folds(review: Review, selector: Selector, options: TableOptions, progress: Progress) -> list[Fold]:
    if not review.relocated:
        return []
    changes = []
    for entity in tracked(review.entities, progress, "Listing changes", 10):
        if entity in review.relocated:
            changes += selector.changes(entity)
    return folds_of(changes, options.criteria)


def _rows_of(entity: Iri, changes: list[Change], options: TableOptions) -> Iterator[Row]:
    for change in changes:
        if change.relocation or (change.rename and not options.as_triples):
            yield Row(entity, (change,))
            continue
        for edit in change.edits:
            yield Row(entity, (change,), edit=edit)
