"""Puts an overview together."""

from __future__ import annotations

from collections.abc import Container, Sequence, Set
from dataclasses import dataclass, replace
from itertools import chain

from ..checks.faults import Faults
from ..model.types import Iri
from ..phrases import counted
from ..progress import Progress, silent, tracked
from ..review.bulk.edits import BulkEdit
from ..review.bulk.find import among, bulk_edits
from ..review.changes import Change, ChangeKind, Grade
from ..review.filters import Criteria, Selector
from ..review.import_effects import effects_passing
from ..review.muting import without_muted
from ..review.review import Review
from .areas import ChangeMap
from .lines import Findings, lines_of
from .topics import AXIOMS, CREATED, DELETED, MOVED, topic_of
from .values import EVERYWHERE, Area, Line, Part, Place

# About two screens of the table.
_MOST_ROWS_READ_AT_ONCE = 40
_LOCATED_TOPICS = (CREATED.name, DELETED.name, MOVED.name)
_FEWEST_LOCATED = 50
_MOST_STATEMENTS_SEARCHED_AT_ONCE = 30_000


@dataclass(frozen=True, kw_only=True)
class Overview:
    """The changes that pass a filter, at a glance."""

    # Unlike the map and the bulk edits, these two count what is muted too.
    change_count: int
    entity_count: int
    lines: Sequence[Line]
    # The largest first. Their exceptions take longer to find, so they are asked for one by one.
    bulk_edits: Sequence[BulkEdit]
    # The place that the filter names, or else everything.
    map: Area
    # Whether only axioms and wording changed, so that a reasoner may find the meaning to be the same.
    may_be_rewrite: bool = False
    # False while its new faults are still to come.
    is_whole: bool = True

    @property
    def size(self) -> str:
        return f"{counted(self.change_count, 'change')} to {counted(self.entity_count, 'entity', 'entities')}"


def summarize(
    review: Review,
    criteria: Criteria,
    reviewed: Container[str] = (),
    progress: Progress = silent,
    *,
    muted: Set[Iri] = frozenset(),
) -> Overview:
    """Returns the overview of the changes that meet some criteria. `reviewed` holds the ticked fingerprints."""
    return Summary(review, criteria, reviewed, progress, muted=muted).whole()


class Summary:
    """Makes an overview in two steps, since the checks for new faults may take passes over the whole ontology."""

    def __init__(
        self,
        review: Review,
        criteria: Criteria,
        reviewed: Container[str] = (),
        progress: Progress = silent,
        *,
        muted: Set[Iri] = frozenset(),
    ) -> None:
        self._review = review
        self._progress = progress
        place = Place(criteria.subtree, criteria.family)
        # Each area counts what a click on it would show, and that click replaces the place in the filter.
        anywhere = replace(EVERYWHERE.applied_to(criteria), pick=criteria.pick)
        everywhere = _selected(review, anywhere, reviewed, progress)
        self._by_entity = everywhere if place == EVERYWHERE else _selected(review, criteria, reviewed, progress)
        self._map = ChangeMap(review, without_muted(everywhere, muted)[0], progress)
        self._top = self._map.area(place)

        progress("Looking for warnings", None)
        audible, hidden = without_muted(self._by_entity, muted)
        warnings = review.warnings
        if criteria:
            warnings = {entity: texts for entity, texts in warnings.items() if entity in self._by_entity}
        self._found = Findings(
            changes=list(chain.from_iterable(self._by_entity.values())),
            audible=list(chain.from_iterable(audible.values())),
            muted=hidden,
            warnings=warnings,
            faults=Faults(),
            imports=effects_passing(review, criteria),
            is_filtered=bool(criteria),
        )
        self._bulks = bulk_edits(review, progress)
        if criteria or hidden:
            self._bulks = among(self._bulks, set(self._found.audible))

    @property
    def is_slow(self) -> bool:
        """Whether `whole` takes long enough for a `draft` to be worth showing meanwhile."""
        return self._review.raw.new.size > _MOST_STATEMENTS_SEARCHED_AT_ONCE

    def draft(self) -> Overview:
        """Returns the overview without its new faults."""
        return replace(self._overview(self._found), is_whole=False)

    def whole(self) -> Overview:
        self._progress("Looking for new faults", None)
        faults = self._review.faults
        if self._found.is_filtered:
            faults = faults.of(self._by_entity)
        return self._overview(self._found._replace(faults=faults))

    def _overview(self, found: Findings) -> Overview:
        return Overview(
            change_count=len(found.changes),
            entity_count=len(self._by_entity),
            lines=[_with_busiest_branch(line, self._map, self._top) for line in lines_of(self._review, found)],
            bulk_edits=self._bulks,
            map=self._top,
            may_be_rewrite=not found.is_filtered and _may_be_rewrite(self._review, found.changes),
        )


def _may_be_rewrite(review: Review, changes: Sequence[Change]) -> bool:
    if review.semantics or review.raw.old.is_empty:
        return False
    weighty = [change for change in changes if change.impact.grade is not Grade.EDITORIAL]
    # A reasoner cannot judge shapes.
    if not weighty or any(change.kind is ChangeKind.SHAPE for change in weighty):
        return False
    return all(topic_of(review, change) in (AXIOMS, MOVED) for change in weighty)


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
