"""Commands that follow entities through time: history, blame and search."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..errors import NotFoundError
from ..history.dates import day_text
from ..model.names import one_line
from ..model.terms import iri_value
from ..progress import on_terminal
from ..review.changes import Change
from ..store.records import Version
from ..verbs import trace
from ..verbs.source import Source
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, say, say_json

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    _add_command(commands, "history", history, "ENTITY", "the entity to follow")
    parser = _add_command(commands, "blame", blame, "ENTITY", "the entity whose statements to trace")
    parser.add_argument("--at", metavar="REF", help="the version to look at (default: the newest)")
    _add_command(commands, "search", search, "TEXT", "the label or identifier to look for")


def _add_command(
    commands: Commands, name: str, run: Callable[[Arguments], int], metavar: str, help_text: str
) -> argparse.ArgumentParser:
    parser = command(commands, name, run, model=True)
    parser.add_argument("name", metavar=metavar, help=help_text)
    format_option(parser)
    return parser


def history(arguments: Arguments) -> int:
    """List every version that touched an entity, through its renames, newest first."""
    with Source.open(arguments.repository, on_terminal) as source:
        found = trace.entity_history(source, source.model(arguments.model), arguments.name, on_terminal)
        entries = [(touch, found.tracer.changes(touch)) for touch in found.touches]
    if arguments.format == "json":
        say_json([_touch_json(touch, changes) for touch, changes in entries])
        return SUCCESS
    for touch, changes in entries:
        say(f"{_byline(touch.version)}  {one_line(touch.version.message)}")
        for change in changes:
            say(f"    {change.summary}")
    return SUCCESS


def blame(arguments: Arguments) -> int:
    """For each statement about an entity, show the version, date and author that brought it."""
    with Source.open(arguments.repository, on_terminal) as source:
        if arguments.at:
            version = source.version(arguments.at, arguments.model)
        else:
            version = source.newest(source.model(arguments.model))
        origins = trace.blame(source, version, arguments.name)
    if not origins:
        raise NotFoundError(f"nothing is said of {arguments.name} in {version.name}")
    if arguments.format == "json":
        say_json([{"statement": origin.line, **_version_json(origin.version)} for origin in origins])
        return SUCCESS
    width = max(len(_byline(origin.version)) for origin in origins)
    for origin in origins:
        say(f"{_byline(origin.version):{width}}  {one_line(origin.line)}")
    return SUCCESS


def search(arguments: Arguments) -> int:
    """Find entities in all of history by a label or identifier that they ever had. Exits with 1 if there is none."""
    with Source.open(arguments.repository, on_terminal) as source:
        graph = source.graph(source.model(arguments.model))
        sightings = trace.search_history(source, graph, arguments.name, on_terminal)
    if arguments.format == "json":
        say_json(list(map(_sighting_json, sightings)))
    else:
        for sighting in sightings:
            say(f"{sighting.label}\t{iri_value(sighting.entity)}\t{sighting.lifespan}")
    return SUCCESS if sightings else DIFFERENCE


def _byline(version: Version) -> str:
    return f"{version.name}  {day_text(version.valid_from)}  {version.author}"


def _version_json(version: Version) -> dict[str, Any]:
    return {
        "version": version.id,
        "label": version.label,
        "author": version.author,
        "date": version.valid_from.isoformat(),
    }


def _touch_json(touch: trace.Touch, changes: list[Change]) -> dict[str, Any]:
    return {
        **_version_json(touch.version),
        "iri": iri_value(touch.entity),
        "changes": [{"kind": change.kind, "summary": change.summary} for change in changes],
    }


def _sighting_json(sighting: trace.Sighting) -> dict[str, Any]:
    return {
        "iri": iri_value(sighting.entity),
        "label": sighting.label,
        "first": sighting.first.id,
        "last": sighting.last.id,
        "gone": sighting.is_gone,
    }
