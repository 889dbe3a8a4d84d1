"""The overview as JSON."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..model.terms import iri_value

if TYPE_CHECKING:
    from ..overview.overview import Overview
    from ..overview.values import Area, Line


def overview_json(overview: Overview) -> dict[str, Any]:
    bulk_edits = []
    for line in overview.bulk_edits:
        bulk_edits.append({**_line_json(line), "ids": [change.id for change in line.changes]})
    return {"lines": list(map(_line_json, overview.lines)), "bulk_edits": bulk_edits, "map": _area_json(overview.map)}


def _line_json(line: Line) -> dict[str, Any]:
    return {
        "topic": line.topic,
        "title": line.title,
        "count": line.count,
        "parts": [{"text": part.text, "changes": len(part.changes)} for part in line.parts],
        "more": line.has_more,
    }


def _area_json(area: Area) -> dict[str, Any]:
    return {
        "name": area.name,
        "iri": iri_value(area.place.entity) if area.place.entity else None,
        "entities": area.count,
        "by_sort": area.tones,
        "children": list(map(_area_json, area.children)),
        "rest": area.rest,
    }
