"""Lists the rows of the Changes table on a thread: a screenful at once, and then all of them in order."""

from __future__ import annotations

from collections.abc import Iterator

from ontotrail.core.model.types import Iri
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.review.arrangement import Order
from ontotrail.core.review.bulk.edits import BulkEdit
from ontotrail.core.review.changes import Change, ChangeKind
from ontotrail.core.review.filters import Selector, changes_by_file, namespaces
from ontotrail.core.review.muting import Muter, property_counts
from ontotrail.core.review.order import MANY_ENTITIES, Entry, Group, arrange, gravest_first
from ontotrail.core.review.review import Review, tally
from ontotrail.core.verbs.browse import View

from .rows import Batch, Listing, Outline, Role, Row, TableOptions, Totals, old_label

_TASK = "Listing changes"
# Up to this many entities, grading or only ordering them all takes no time that anyone would notice.
_QUICKLY_GRADED = 50
_QUICKLY_ORDERED = 5000
_SCREENFUL = 24
# With more entities than this, kinds and branches start folded, as a table of contents.
_LONG_LIST = 200
# Their summary says it all, and their statements would fill the screen.
_WHOLE_TERMS = (ChangeKind.CREATED, ChangeKind.DELETED, ChangeKind.DEPRECATED, ChangeKind.MERGED, ChangeKind.SPLIT)


def batches(view: View, options: TableOptions, progress: Progress) -> Iterator[Batch]:
    review = view.review
    count = len(review.comparison.groups) + len(review.relocated)
    is_many = count > MANY_ENTITIES
    order = options.arrangement.order or (Order.IMPORTANCE if is_many else Order.NAME)
    if count > (_QUICKLY_ORDERED if review.is_graded else _QUICKLY_GRADED):
        first = _first_screenful(review, options, order, progress)
        if first.visible:
            yield Batch(view, options, first)
    yield Batch(view, options, _whole_listing(review, options, order, progress))

    changes = list(review.all_changes(progress))
    properties = property_counts(tracked(changes, progress, _TASK, 500))
    advice = review.advice(old_label(view))
    totals = Totals(tally(changes), namespaces(review), advice, changes_by_file(review), properties)
    yield Batch(view, options, totals=totals)


def _first_screenful(review: Review, options: TableOptions, order: Order, progress: Progress) -> Listing:
    selector = Selector(review, options.criteria, options.reviewed)
    muter = Muter(options.arrangement.muted)
    shown = {}
    rows = 0
    for number, entity in enumerate(gravest_first(review)):
        if number % 10 == 0:
            progress(_TASK, None)
        if changes := muter.audible(selector.changes(entity)):
            shown[entity] = changes
            rows += 1 if changes[0].kind in _WHOLE_TERMS else 1 + len(changes)
            if rows >= _SCREENFUL:
                break
    builder = _Builder(review, options, is_long=True)
    for group in arrange(review, shown, Order.IMPORTANCE, gathers_bulk=False):
        builder.add_items(group, None, progress)
    return Listing(builder.outline, builder.outline.visible(), order, {}, is_provisional=True)


def _whole_listing(review: Review, options: TableOptions, order: Order, progress: Progress) -> Listing:
    selector = Selector(review, options.criteria, options.reviewed)
    muter = Muter(options.arrangement.muted)
    shown: dict[Iri, list[Change]] = {}
    for entity in tracked(review.entities, progress, _TASK, 10):
        if changes := muter.audible(selector.changes(entity)):
            shown[entity] = changes
    groups = arrange(review, shown, order, gathers_bulk=options.arrangement.gathers_bulk, progress=progress)

    builder = _Builder(review, options, is_long=len(shown) > MANY_ENTITIES)
    has_headings = builder.is_long or options.arrangement.order not in (None, Order.NAME)
    starts_open = order in (Order.IMPORTANCE, Order.NAME) or len(shown) <= _LONG_LIST or len(groups) == 1
    for group in groups:
        if has_headings:
            builder.add_group(group, f"{order} {group.key}", progress, starts_open=starts_open)
        else:
            builder.add_items(group, None, progress)
    outline = builder.outline
    if len(groups) == 1 and len(groups[0].items) == 1:
        # There is nothing else to see.
        for row in outline.groups + outline.bulks:
            row.is_open = True
    return Listing(outline, outline.visible(), order, muter.hidden)


class _Builder:
    """Appends rows to an outline. In a long list, bulk edits and whole terms start folded."""

    def __init__(self, review: Review, options: TableOptions, *, is_long: bool) -> None:
        self._review = review
        self._options = options
        self.is_long = is_long
        self.outline = Outline()

    def _begin(self, row: Row) -> Row:
        row.index = len(self.outline.rows)
        self.outline.rows.append(row)
        return row

    def _end(self, row: Row) -> None:
        row.size = len(self.outline.rows) - row.index - 1

    def add_group(self, group: Group, key: str, progress: Progress, *, starts_open: bool) -> None:
        is_open = self._options.open_groups.get(key, starts_open)
        row = self._begin(Row(Role.GROUP, key=key, texts=(group.title, group.place, group.size), is_open=is_open))
        self.outline.groups.append(row)
        self.add_items(group, row, progress)
        self._end(row)

    def add_items(self, group: Group, parent: Row | None, progress: Progress) -> None:
        for item in tracked(group.items, progress, _TASK, 100):
            if isinstance(item, BulkEdit):
                self._add_bulk(item, parent, progress)
            else:
                self._add_entry(item, parent)

    def _add_bulk(self, bulk: BulkEdit, parent: Row | None, progress: Progress) -> None:
        row = self._begin(Row(Role.BULK, changes=bulk.changes, parent=parent, bulk=bulk, is_open=not self.is_long))
        self.outline.bulks.append(row)
        members: dict[Iri, list[Change]] = {entity: [] for entity in bulk.entities}
        for change in bulk.changes:
            members[change.entity].append(change)
        for entity in tracked(bulk.entities, progress, _TASK, 100):
            self._add_entry(Entry(entity, members[entity]), row)
            if self._options.reviewed:
                # The row's tick box needs these, and thousands of them would hold up painting.
                self._review.fingerprint(entity)
                list(map(self._review.change_fingerprint, members[entity]))
        self._end(row)

    def _add_entry(self, entry: Entry, parent: Row | None) -> None:
        entity, changes = entry
        is_open = not (self.is_long and changes[0].kind in _WHOLE_TERMS)
        files = self._review.files_beside(entity)
        heading = self._begin(Row(Role.ENTITY, entity, changes, parent=parent, is_open=is_open, files=files))
        # An entity is best shown outside bulk edits, and there where it comes first.
        earlier = self.outline.headings.get(entity)
        if earlier is None or (earlier.is_in_bulk and not heading.is_in_bulk):
            self.outline.headings[entity] = heading
        rows = self.outline.rows
        for change in changes:
            alone = (change,)
            if change.relocation or (change.rename and not self._options.as_triples):
                rows.append(Row(Role.EDIT, entity, alone, None, heading))
                continue
            for edit in change.edits:
                rows.append(Row(Role.EDIT, entity, alone, edit, heading))
        self._end(heading)
