"""The overview as JSON."""

from typing import Any

from ..model.terms import iri_value
from ..overview.values import Area, Line
from ..review.bulk.edits import BulkEdit
from ..review.bulk.exceptions import exceptions_to
from .content import Report


def overview_json(report: Report) -> dict[str, Any]:
    overview = report.overview
    return {
        "lines": list(map(_line_json, overview.lines)),
        "bulk_edits": [_bulk_json(report, bulk) for bulk in overview.bulk_edits],
        "map": _area_json(overview.map),
    }


def _bulk_json(report: Report, bulk: BulkEdit) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "id": bulk.id,
        "summary": bulk.summary,
        "pattern": bulk.pattern,
        "grade": bulk.grade,
        "changes": [change.id for change in bulk.changes],
    }
    # Finding them may read the whole ontology, which a script that only wants the changes should not wait for.
    if report.is_overview_only:
        found = exceptions_to(report.review, bulk)
        entry["exceptions"] = [{"iri": iri_value(each.entity), "text": each.text} for each in found.outliers]
        entry["unchanged"] = found.passed_over
    return entry


def _line_json(line: Line) -> dict[str, Any]:
    return {
        "topic": line.topic,
        "title": line.title,
        "count": line.count,
        "parts": [{"text": part.text, "changes": len(part.changes)} for part in line.parts],
        "more": line.has_more,
    }


def _size_of_rest(area: Area) -> int:
    if not area.children:
        return area.count
    return area.rest.count if area.rest else 0


def _area_json(area: Area) -> dict[str, Any]:
    return {
        "name": area.name,
        "iri": iri_value(area.place.entity) if area.place.entity else None,
        "entities": area.count,
        "by_sort": area.tones,
        "children": list(map(_area_json, area.children)),
        "rest": _size_of_rest(area),
    }
