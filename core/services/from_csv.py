"""Services and ratings from a table: one rating to a row, or one attribute to a column."""

from __future__ import annotations

import re

from ..errors import NotFoundError, OntotrailError, ReadError
from .publisher import NewRating, NewService, Publisher
from .registry import Service
from .sheets import Sheet

_HEADINGS = {
    "key": "key servicekey service serviceid id",
    "registry": "registry registryurl publishedregistryurl",
    "provider": "provider serviceprovider",
    "name": "name servicename",
    "category": "category servicecategory type",
    "attribute": "attribute qualityattribute",
    "value": "value",
    "unit": "unit units",
    "predicate": "predicate",
    "submitter": "submitter submittedby",
    "time": "time date timestamp submissiontime lastsubmissiontime",
}
_FIELDS = {word: field for field, words in _HEADINGS.items() for word in words.split()}
_MOST_ERRORS = 5


def _field(title: str) -> str | None:
    return _FIELDS.get("".join(filter(str.isalnum, title)).lower())


def _columns(sheet: Sheet, publisher: Publisher, notes: list[str]) -> tuple[dict[str, int], dict[int, tuple[str, str]]]:
    """The place of each field, and for a column of one attribute that and its unit."""
    fields: dict[str, int] = {}
    attributes = {}
    for position, title in enumerate(sheet.heading.cells):
        field = _field(title)
        if field in fields:
            raise ReadError(f"two columns give the {field}", sheet.heading.line, file=sheet.file)
        if field:
            fields[field] = position
        elif match := re.fullmatch(r"(.+?)\s*(?:[(\[](.*)[)\]])?", title, re.S):
            try:
                publisher.registry.taxonomy.attribute(match[1])
                attributes[position] = match[1], match[2] or ""
            except NotFoundError:
                notes.append(f"the column {title!r} is no field or attribute, and was left out")
    if "key" not in fields or ("attribute" in fields) != ("value" in fields):
        lacking = "key" if "key" not in fields else "attribute" if "value" in fields else "value"
        raise ReadError(f"the first row has no column called {lacking}", sheet.heading.line, file=sheet.file)
    return fields, attributes


def take_sheet(sheet: Sheet, publisher: Publisher, defaults: NewService) -> list[str]:
    """Returns notes. Every row is tried, so that the error can name several."""
    titles = sheet.skip_titles(lambda cells: "key" in map(_field, cells))
    notes = [f"the heading is on line {sheet.heading.line}, and what is above it was left out"] * bool(titles)
    fields, attributes = _columns(sheet, publisher, notes)
    width = len(sheet.heading.cells)
    rows = [(line, cells + [""] * (width - len(cells))) for line, cells in sheet.rows]
    numeric = [*attributes, *([fields["value"]] if "value" in fields else [])]
    sheet.learn(
        (cells[n] for _, cells in rows for n in numeric),
        (cells[fields["time"]] for _, cells in rows if "time" in fields),
    )
    services: dict[tuple[str, ...], Service] = {}
    errors: list[ReadError] = []
    for line, cells in rows:
        told = dict.fromkeys(_HEADINGS, "") | {field: cells[position] for field, position in fields.items()}
        try:
            if any(cells[width:]):
                raise OntotrailError(f"it has {len(cells)} cells, and the first row {width}")
            time = sheet.moment(told["time"]) if told["time"] else None
            identity = tuple(told[field] for field in ("key", "category", "registry", "provider", "name"))
            if identity not in services:
                known = None if told["registry"] or defaults.registry else publisher.registry.find(told["key"])
                registry = known.registry if known else told["registry"] or defaults.registry
                category = told["category"] or (
                    "" if publisher.registry.find(told["key"], registry) else defaults.category
                )
                services[identity] = publisher.publish(
                    NewService(told["key"], category, registry, told["provider"], told["name"], time)
                )
            given = [(name, cells[position], unit) for position, (name, unit) in attributes.items() if cells[position]]
            given += [(told["attribute"], told["value"], told["unit"])] * bool(told["attribute"] or told["value"])
            for name, value, unit in given:
                publisher.rate(
                    services[identity],
                    NewRating(name, sheet.number(value), unit, told["predicate"], told["submitter"], time),
                )
        except OntotrailError as error:
            errors.append(ReadError(str(error), line))
    if errors:
        more = [
            *map(str, errors[1:_MOST_ERRORS]),
            *[f"and {len(errors) - _MOST_ERRORS:,} more rows"] * (len(errors) > _MOST_ERRORS),
        ]
        raise ReadError("\n".join([errors[0].cause, *more, "Nothing was imported."]), errors[0].line, file=sheet.file)
    return notes
