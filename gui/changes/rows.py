"""Lists the rows of the Changes table, a screenful first and the rest behind it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ontotrail.core.diagram.shapes import Mark
from ontotrail.core.diff.pairing import Edit
from ontotrail.core.diff.searching import TextFilter
from ontotrail.core.diff.structural import Comparison
from ontotrail.core.progress import Progress, tracked

from ..workspace.history import View

_FIRST_BATCH, _BATCH = 80, 5000


class Row(NamedTuple):
    """An entity's heading, or one edit under it."""

    entity: str
    mark: Mark
    edit: Edit | None = None


@dataclass(frozen=True)
class Wanted:
    text: str = ""
    marks: frozenset[Mark] = frozenset()
    as_triples: bool = False

    @property
    def is_filtering(self) -> bool:
        return bool(self.text or self.marks)


class Batch(NamedTuple):
    view: View
    wanted: Wanted
    rows: list[Row]
    is_first: bool
    # Entities by their mark, whatever the filter hides. Only the last batch has them.
    counts: Counter[Mark] | None = None


def mark_of(comparison: Comparison, entity: str) -> Mark:
    return Mark.MOVED if comparison.is_moved(entity) else Mark(comparison.status(entity).value)


def batches(view: View, wanted: Wanted, progress: Progress) -> Iterator[Batch]:
    comparison, text = view.comparison, TextFilter(wanted.text, view.names)
    counts: Counter[Mark] = Counter()
    rows: list[Row] = []
    is_first = True
    for entity in tracked(comparison.entities(view.names), progress, "Listing changes", 50):
        mark = mark_of(comparison, entity)
        counts[mark] += 1
        removed, added = comparison.groups[entity]
        if (wanted.marks and mark not in wanted.marks) or (text and not text.matches(entity, *removed, *added)):
            continue
        if edits := [edit for edit in comparison.edits(entity) if not text or text.matches(entity, *edit)]:
            rows += [Row(entity, mark), *(Row(entity, mark, edit) for edit in edits)]
        if len(rows) >= (_FIRST_BATCH if is_first else _BATCH):
            yield Batch(view, wanted, rows, is_first)
            rows, is_first = [], False
    yield Batch(view, wanted, rows, is_first, counts)
