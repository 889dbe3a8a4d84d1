"""The overview as plain text, and the sentences of it that Markdown shares."""

from collections.abc import Iterator

from ..overview.overview import Overview
from ..overview.treemap import NOTE_ON_COUNTS
from ..overview.values import Area
from ..review.bulk.edits import BulkEdit
from ..review.bulk.exceptions import exceptions_to
from ..review.changes import Grade
from ..review.review import Review
from .content import Report

MOST_BULK_EDITS = 12
_MOST_PLACES = 6
_MOST_EXCEPTIONS = 2


def overview_text(report: Report) -> Iterator[str]:
    overview = report.overview
    yield report.headline()
    for effect in report.import_lines():
        yield f"  {effect}"
    if report.advice:
        yield f"Next version, {report.advice}"
    if overview.lines:
        yield ""
    for each in overview.lines:
        yield f"{each.title}: {each.details}" if each.parts else each.title
    if areas := _busiest_areas(overview):
        yield "\nChanged entities, by where they lie"
        width = len(f"{areas[0].count:,}")
        for area in areas:
            yield f"  {area.count:>{width},}  {area.name}  ({area.breakdown})"
        if overview.map.has_overlap:
            yield f"  {NOTE_ON_COUNTS}"
    if overview.bulk_edits:
        yield "\nBulk edits"
    limit = MOST_BULK_EDITS if report.limit is None else report.limit
    for bulk in overview.bulk_edits[: limit or None]:
        yield f"  {bulk_sentence(report.review, bulk)}"
    if limit and len(overview.bulk_edits) > limit:
        yield f"  … and {len(overview.bulk_edits) - limit:,} more (--limit 0 lists all)"


def _busiest_areas(overview: Overview) -> list[Area]:
    """Where each place has one change, the places say no more than the list of changes."""
    return [area for area in overview.map.children[:_MOST_PLACES] if area.count > 1]


def busiest_places(overview: Overview) -> str:
    """Says in a sentence or two where most of the changed entities lie, or nothing if they are too few."""
    areas = _busiest_areas(overview)
    if not areas:
        return ""
    places = "; ".join(f"{area.count:,} in {area.name}" for area in areas)
    text = f"of {overview.map.count:,} changed entities, {places}."
    return f"{text} {NOTE_ON_COUNTS}" if overview.map.has_overlap else text


def bulk_sentence(review: Review, bulk: BulkEdit) -> str:
    """Tells a bulk edit with the first of its exceptions."""
    text = bulk.summary
    if bulk.grade is Grade.BREAKING:
        text += " (breaking)"
    exceptions = exceptions_to(review, bulk)
    if exceptions.shortfall:
        text += f". {exceptions.shortfall}"
    if exceptions.outliers:
        named = [f"{review.name(each.entity)} {each.text}" for each in exceptions.outliers[:_MOST_EXCEPTIONS]]
        if len(exceptions.outliers) > _MOST_EXCEPTIONS:
            named.append("…")
        text += f". {exceptions.title}: {'; '.join(named)}"
    return text
