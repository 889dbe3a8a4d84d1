"""Commands that follow entities through time: history, blame and search."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..errors import NotFoundError
from ..history.dates import day_text
from ..history.refs import resolve
from ..history.reindex import open_store
from ..model.names import Names, one_line
from ..model.renderer import Renderer
from ..model.sort_order import reading_order
from ..model.terms import iri_value
from ..review.archive import entity_in_history, search_history
from ..review.tracer import Tracer
from ..store.records import Version
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, say, say_json

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parsers = {run: command(commands, run.__name__, run, model=True) for run in (history, blame, search)}
    for run, parser in parsers.items():
        parser.add_argument(
            "name", metavar="TEXT" if run is search else "ENTITY", help="an IRI, prefixed name or label"
        )
        format_option(parser)
    parsers[blame].add_argument("--at", metavar="REF", help="default: the newest version")


def _about(version: Version) -> dict[str, Any]:
    return {
        "version": version.id,
        "label": version.label,
        "author": version.author,
        "date": version.valid_from.isoformat(),
    }


def _byline(version: Version) -> str:
    return f"{version.name}  {day_text(version.valid_from)}  {version.author}"


def history(arguments: Arguments) -> int:
    """List every version that touched an entity, through its renames, newest first."""
    with open_store(arguments.repository) as store:
        graph = store.graph(store.catalogue.model(arguments.model))
        tracer, entries = Tracer(store, graph), []
        for touch in reversed(tracer.touches(entity_in_history(store, graph, arguments.name))):
            entries.append((touch, tracer.changes(touch)))
    if arguments.format == "json":
        say_json(
            [
                _about(touch.version)
                | {"iri": iri_value(touch.entity), "changes": [{"kind": c.kind, "summary": c.summary} for c in changes]}
                for touch, changes in entries
            ]
        )
        return SUCCESS
    for touch, changes in entries:
        say(
            "\n    ".join(
                [f"{_byline(touch.version)}  {one_line(touch.version.message)}", *(c.summary for c in changes)]
            )
        )
    return SUCCESS


def blame(arguments: Arguments) -> int:
    """For each statement about an entity, show the version, date and author that brought it."""
    with open_store(arguments.repository) as store:
        version = resolve(store, arguments.at or store.catalogue.model(arguments.model).branch, arguments.model)
        snapshot = store.snapshot(version)
        names = Names(snapshot)
        entity, renderer = names.entity_called(arguments.name), Renderer(names, snapshot.kinds)
        tracer = Tracer(store, store.graph(store.model_of(version)))
        origins = sorted(tracer.blame(entity, version), key=lambda origin: reading_order(origin[0]))
        if not origins:
            raise NotFoundError(f"nothing is said of {arguments.name} in {version.name}")
        lines = [(str(renderer.line(text, entity)), origin) for text, origin in origins]
    if arguments.format == "json":
        say_json([{"statement": line} | _about(origin) for line, origin in lines])
        return SUCCESS
    width = max(len(_byline(origin)) for _, origin in lines)
    for line, origin in lines:
        say(f"{_byline(origin):{width}}  {one_line(line)}")
    return SUCCESS


def search(arguments: Arguments) -> int:
    """Find entities in all of history by a label or identifier that they ever had. Exits with 1 if there is none."""
    with open_store(arguments.repository) as store:
        found = search_history(store, store.graph(store.catalogue.model(arguments.model)), arguments.name)
    if arguments.format == "json":
        say_json(
            [
                {
                    "iri": iri_value(s.entity),
                    "label": s.label,
                    "first": s.first.id,
                    "last": s.last.id,
                    "gone": s.is_gone,
                }
                for s in found
            ]
        )
    else:
        for each in found:
            say(f"{each.label}\t{iri_value(each.entity)}\t{each.lifespan}")
    return SUCCESS if found else DIFFERENCE
