"""Commands that ask: query, queries, intervals, constraints and serve."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import NotFoundError, QueryError
from ..history.dates import moment_of
from ..history.refs import moment_in, resolve
from ..history.reindex import open_store
from ..history.saved_queries import SavedQuery, save_query, saved_queries
from ..model.names import Names, NameStyle, one_line
from ..model.renderer import Renderer
from ..model.sort_order import reading_order
from ..model.terms import iri_value
from ..query.answers import WRITERS, Answers, text_table
from ..query.asker import Asker
from ..query.engine import Language, Question, broken_constraints
from ..review.archive import entity_in_history
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.charsets import text_of_file
from ..temporal.lifeline import Axis, Interval, Lifeline
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, model_and_version, note, say, say_json

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    query_parser = parser = command(commands, "query", query, model=True)
    parser.add_argument("file", metavar="FILE", help="the query; - for standard input, or with --saved a name")
    parser.add_argument("--language", choices=list(map(str, Language)))
    parser.add_argument("--saved", action="store_true", help="run the saved query of that name")
    parser.add_argument("--save-as", metavar="NAME", help="keep the query in the repository too")
    parser.add_argument("--as-of", metavar="DATE", help="of SWSQL's data, in place of the time that --at gives")
    scope = parser.add_mutually_exclusive_group()
    scope.add_argument("--since", metavar="REF", help="the answers that came and went since this version")
    scope.add_argument("--across", action="store_true", help="the versions in which each answer holds")
    parser.add_argument("--names", choices=list(map(str, NameStyle)), default="prefixed", help="in text output")
    command(commands, "queries", queries, model=True).add_argument("--forget", metavar="NAME")
    intervals_parser = command(commands, "intervals", intervals, model=True)
    intervals_parser.add_argument("entity", metavar="ENTITY", nargs="?")
    format_option(intervals_parser)
    constraints_parser = command(commands, "constraints", constraints, model=True)
    for parser in (query_parser, constraints_parser):
        parser.add_argument("--format", choices=("text", *WRITERS), default="text")
    for parser in (query_parser, intervals_parser, constraints_parser):
        parser.add_argument("--at", metavar="REF", help="default: the newest version")
    for parser in (query_parser, intervals_parser):
        parser.add_argument("--time", choices=list(map(str, Axis)), default="valid")
    parser = command(commands, "serve", serve)
    parser.add_argument("--host", default="127.0.0.1", help="any other than loopback needs ONTOTRAIL_TOKEN")
    parser.add_argument("--port", type=int, default=8471, help="0 for any that is free")
    parser.add_argument("--allow-host", metavar="NAME", action="append", default=[], help="a name for this machine")
    parser.add_argument("--allow-writes", action="store_true", help="let SWSQL insert; needs ONTOTRAIL_TOKEN")
    parser.add_argument("--max-rows", metavar="N", type=int, default=100_000)
    for each, seconds in ((query_parser, None), (parser, 30)):
        each.add_argument("--timeout", metavar="SECONDS", type=float, default=seconds, help="for a query")
        each.add_argument("--allow-network", action="store_true", help="let SERVICE and LOAD connect")


def _source(store: Store, model: Model, arguments: Arguments) -> SavedQuery:
    if not arguments.saved:
        text = sys.stdin.read() if arguments.file == "-" else text_of_file(Path(arguments.file))
        return SavedQuery(arguments.language or Language.SPARQL, text)
    if found := saved_queries(store, model._key).get(arguments.file):
        return found
    raise NotFoundError(f"there is no saved query {arguments.file!r}; 'ontotrail-cli queries' lists them")


def emit(answers: Answers, store: Store, model: Model, version: Version | None, arguments: Arguments) -> None:
    if arguments.format != "text":
        sys.stdout.write(WRITERS[arguments.format](answers))
        return
    shown = dict.fromkeys(filter(None, [version, store.graph(model).head]))
    names = Names(*map(store.snapshot, shown), style=NameStyle(getattr(arguments, "names", "prefixed")))
    sys.stdout.write(text_table(answers, names))


def query(arguments: Arguments) -> int:
    """Ask a version, two versions or the whole history."""
    with open_store(arguments.repository) as store, closing(Asker(store.path)) as asker:
        model, version = model_and_version(store, arguments)
        source = _source(store, model, arguments)
        since = resolve(store, arguments.since, f"{model.project}/{model.name}") if arguments.since else None
        scope = version, since, arguments.across, Axis(arguments.time), arguments.allow_network
        try:
            moment = moment_of(arguments.as_of, end_of_day=True) if arguments.as_of else moment_in(arguments.at)
            question = Question(
                source.text, model, Language(source.language), *scope, moment=moment, allows_writes=True
            )
            answers = asker.ask(question, arguments.timeout)
        except QueryError as error:
            raise QueryError(f"{arguments.file}: {error}") from None
        for text in answers.notes:
            note(f"note: {text}")
        if arguments.save_as:
            save_query(store, model._key, arguments.save_as, source)
        emit(answers, store, model, version, arguments)
    return SUCCESS


def queries(arguments: Arguments) -> int:
    """List the saved queries, or forget one."""
    with open_store(arguments.repository) as store:
        key = store.catalogue.model(arguments.model)._key
        if arguments.forget is None:
            for name, saved in saved_queries(store, key).items():
                say(f"{name}\t{saved.language}")
        elif arguments.forget in saved_queries(store, key):
            save_query(store, key, arguments.forget, None)
        else:
            raise NotFoundError(f"there is no saved query {arguments.forget!r}")
    return SUCCESS


def constraints(arguments: Arguments) -> int:
    """Check the constraints of OWL-S in every state. Exits with 1 if any fails."""
    with open_store(arguments.repository) as store:
        model, version = model_and_version(store, arguments)
        answers = broken_constraints(store, model, version)
        emit(answers, store, model, version, arguments)
    return DIFFERENCE if answers.rows else SUCCESS


def _ends(interval: Interval) -> dict[str, str | None]:
    return {"from": interval.start.isoformat(), "to": interval.end.isoformat() if interval.end else None}


def _levels(lifeline: Lifeline) -> Iterator[tuple[str, dict[str, Any]]]:
    for name, interval, mask in lifeline.versions:
        states = [state for position, state in enumerate(lifeline.states) if mask >> position & 1]
        lines = [
            f"{name}  {interval}",
            *(f"  {s.name}  {s.interval}  {one_line(s.version.message)}".rstrip() for s in states),
        ]
        listed = [{"name": state.name, "id": state.version.id, **_ends(state.interval)} for state in states]
        yield "\n".join(lines), {"name": name, **_ends(interval), "states": listed}


def intervals(arguments: Arguments) -> int:
    """Show a branch's versions and their states, or an entity's lifespan and when each of its statements holds."""
    with open_store(arguments.repository) as store:
        model, version = model_and_version(store, arguments)
        graph = store.graph(model)
        lifeline = Lifeline(store, graph, version, Axis(arguments.time))
        if arguments.entity is None:
            lines, versions = map(list, zip(*_levels(lifeline), strict=True))
            found: dict[str, Any] = {"versions": versions, "partition": list(map(_ends, lifeline.partition()))}
        else:
            entity, last = entity_in_history(store, graph, arguments.entity), store.snapshot(lifeline.saves[-1])
            lifespan, renderer = lifeline.lifespan(entity), Renderer(Names(last), last.kinds)
            held = sorted(
                lifeline.statements(entity).items(), key=lambda item: (reading_order(item[0])[0], item[1][0].start)
            )
            told = [(one_line(str(renderer.line(text, entity))), spans) for text, spans in held]
            lines = [f"{renderer.names(entity)}  {lifespan or 'never on this branch'}"]
            lines += [f"  {text}  [{'; '.join(map(str, spans))}]" for text, spans in told]
            listed = [{"statement": text, "intervals": list(map(_ends, spans))} for text, spans in told]
            found = {"entity": iri_value(entity), "lifespan": lifespan and _ends(lifespan), "statements": listed}
    say_json(found) if arguments.format == "json" else say("\n".join(lines))
    return SUCCESS


def serve(arguments: Arguments) -> int:
    """Serve the versions, diffs and the SPARQL and SWSQL endpoints over HTTP, and print the address."""
    # Only this command pays for loading the server.
    from ..server.guard import Settings
    from ..server.server import Server

    access = arguments.host, arguments.port, os.environ.get("ONTOTRAIL_TOKEN") or None, tuple(arguments.allow_host)
    with Server(
        arguments.repository,
        Settings(*access, arguments.timeout, arguments.max_rows, arguments.allow_network, arguments.allow_writes),
    ) as server:
        print(server.url, flush=True)
        note("Serving until you press Ctrl+C.")
        server.run()
    return SUCCESS
