"""Puts an overview together."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from ..model.types import Iri
from ..phrases import counted
from ..progress import Progress, silent, tracked
from ..review.bulk.edits import BulkEdit
from ..review.bulk.find import among, bulk_edits
from ..review.changes import Change
from ..review.filters import Criteria, Selector
from ..review.review import Review
from .areas import ChangeMap
from .lines import lines_of
from .topics import CREATED, DELETED, MOVED
from .values import EVERYWHERE, Area, Line, Part, Place

# About two screens of the table.
_MOST_ROWS_READ_AT_ONCE = 40
_LOCATED_TOPICS = (CREATED.name, DELETED.name, MOVED.name)
_FEWEST_LOCATED = 50
_MOST_STATEMENTS_SEARCHED_AT_ONCE = 30_000


@dataclass(frozen=True, kw_only=True)
class Overview:
    """The changes that pass a filter, at a glance."""

    change_count: int
    lines: Sequence[Line]
    # The largest first. Their exceptions take longer to find, so they are asked for one by one.
    bulk_edits: Sequence[BulkEdit]
    # The place that the filter names, or else everything.
    map: Area
    # False while its warnings and bulk edits are still to come.
    is_whole: bool = True

    @property
    def size(self) -> str:
        return f"{counted(self.change_count, 'change')} to {counted(self.map.count, 'entity', 'entities')}"


def summarize(
    review: Review, criteria: Criteria, reviewed: Container[str] = (), progress: Progress = silent
) -> Overview:
    """Returns the overview of the changes that meet some criteria. `reviewed` holds the ticked fingerprints."""
    return Summary(review, criteria, reviewed, progress).whole()


class Summary:
    """Makes an overview in two steps, since the warnings may take a pass over the whole ontology."""

    def __init__(
        self, review: Review, criteria: Criteria, reviewed: Container[str] = (), progress: Progress = silent
    ) -> None:
        self._review = review
        self._criteria = criteria
        self._progress = progress
        place = Place(criteria.subtree, criteria.family)
        # Each area counts what a click on it would show, and that click replaces the place in the filter.
        anywhere = replace(EVERYWHERE.applied_to(criteria), pick=criteria.pick)
        everywhere = _selected(review, anywhere, reviewed, progress)
        self._by_entity = everywhere if place == EVERYWHERE else _selected(review, criteria, reviewed, progress)
        self._changes = list(chain.from_iterable(self._by_entity.values()))
        self._map = ChangeMap(review, everywhere, progress)
        self._top = self._map.area(place)

    @property
    def is_slow(self) -> bool:
        """Whether `whole` takes long enough for a `draft` to be worth showing meanwhile."""
        return self._review.raw.new.size > _MOST_STATEMENTS_SEARCHED_AT_ONCE

    def draft(self) -> Overview:
        """Returns the overview without its warnings and bulk edits."""
        return replace(self._overview({}, []), is_whole=False)

    def whole(self) -> Overview:
        review, criteria = self._review, self._criteria
        self._progress("Looking for warnings", None)
        warnings = review.warnings
        bulks = bulk_edits(review, self._progress)
        if criteria:
            warnings = {entity: texts for entity, texts in warnings.items() if entity in self._by_entity}
            bulks = among(bulks, set(self._changes))
        return self._overview(warnings, bulks)

    def _overview(self, warnings: dict[Iri, list[str]], bulks: list[BulkEdit]) -> Overview:
        lines = lines_of(self._review, self._changes, warnings, is_filtered=bool(self._criteria))
        return Overview(
            change_count=len(self._changes),
            lines=[_with_busiest_branch(line, self._map, self._top) for line in lines],
            bulk_edits=bulks,
            map=self._top,
        )


def _with_busiest_branch(line: Line, change_map: ChangeMap, top: Area) -> Line:
    """Where terms come, go or move by the hundred, the branch that has most of them says more than any one parent."""
    if line.topic not in _LOCATED_TOPICS or len(line.changes) < _FEWEST_LOCATED:
        return line
    busiest = Part("")
    for area in top.children:
        entities = change_map.members_of(area.place)
        changes = [change for change in line.changes if change.entity in entities]
        if area.place.entity and len(changes) > len(busiest.changes):
            busiest = Part(f"busiest branch {area.name} ({len(changes):,} in all)", changes)
    is_told = any(set(part.changes).issuperset(busiest.changes) for part in line.parts)
    if is_told or not busiest.changes:
        return line
    return replace(line, parts=[busiest, *line.parts])


def _selected(
    review: Review, criteria: Criteria, reviewed: Container[str], progress: Progress
) -> dict[Iri, list[Change]]:
    selector = Selector(review, criteria, reviewed)
    by_entity = {}
    for entity in tracked(review.entities, progress, "Reading the changes", 200):
        if changes := selector.changes(entity):
            by_entity[entity] = changes
    return by_entity


def needs_overview(review: Review) -> bool:
    """Tells, without grading anything, whether the table would be longer than a screen or two."""
    rows = 0
    for removed, added in review.comparison.groups.values():
        # A heading, and a row for each statement or pair of statements.
        rows += 1 + max(len(removed), len(added))
        if rows > _MOST_ROWS_READ_AT_ONCE:
            return True
    return rows + 2 * len(review.renaming.renames) > _MOST_ROWS_READ_AT_ONCE
