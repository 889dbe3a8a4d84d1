"""Commands that ask: query, queries, intervals, constraints and serve."""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import QueryError
from ..model.names import NameStyle, one_line
from ..model.terms import iri_value
from ..progress import on_terminal
from ..query.answer_formats import WRITERS, text_table
from ..query.answers import Answers
from ..query.question import Language
from ..store.records import Model, Version
from ..temporal.intervals import Axis, Interval
from ..verbs.input import read_text_file
from ..verbs.intervals import EntityIntervals, Lifeline, entity_intervals, lifeline_of
from ..verbs.query import make_question, names_for_answers, open_query_process
from ..verbs.saved_queries import SavedQuery, forget_query, save_query, saved_queries, saved_query
from ..verbs.source import Source
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, note, say, say_json
from .streams import read_standard_input

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "query", run_query, model=True)
    parser.add_argument(
        "file", metavar="FILE", help="the file that holds the query, - for standard input, or with --saved a name"
    )
    parser.add_argument(
        "--language", choices=list(map(str, Language)), help="the language of the query (default: sparql)"
    )
    parser.add_argument("--saved", action="store_true", help="run the saved query of that name")
    parser.add_argument("--save-as", metavar="NAME", help="also keep the query in the repository, under this name")
    parser.add_argument(
        "--as-of", metavar="DATE", help="the date of the data that SWSQL sees, in place of the one that --at gives"
    )
    scope = parser.add_mutually_exclusive_group()
    scope.add_argument("--since", metavar="REF", help="show the answers that came and went since this version")
    scope.add_argument("--across", action="store_true", help="show the versions in which each answer holds")
    parser.add_argument(
        "--names",
        choices=list(map(str, NameStyle)),
        default="prefixed",
        help="what to call entities in plain text (default: prefixed)",
    )
    _answer_format_option(parser)
    _at_option(parser)
    _time_option(parser)
    _query_limit_options(parser, seconds=None)

    parser = command(commands, "queries", run_queries, model=True)
    parser.add_argument("--forget", metavar="NAME", help="remove the saved query of this name")

    parser = command(commands, "intervals", run_intervals, model=True)
    parser.add_argument(
        "entity", metavar="ENTITY", nargs="?", help="the entity to follow; leave it out to list the versions and states"
    )
    format_option(parser)
    _at_option(parser)
    _time_option(parser)

    parser = command(commands, "constraints", run_constraints, model=True)
    parser.set_defaults(names="prefixed")
    _answer_format_option(parser)
    _at_option(parser)

    parser = command(commands, "serve", run_serve)
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default: %(default)s); one that others can reach needs ONTOTRAIL_TOKEN",
    )
    parser.add_argument(
        "--port", type=int, default=8471, help="the port to listen on, or 0 for any that is free (default: %(default)s)"
    )
    parser.add_argument(
        "--allow-host",
        metavar="NAME",
        action="append",
        default=[],
        help="another name by which this machine may be addressed; repeat it for more",
    )
    parser.add_argument("--allow-writes", action="store_true", help="let SWSQL insert data; this needs ONTOTRAIL_TOKEN")
    parser.add_argument(
        "--max-rows",
        metavar="N",
        type=int,
        default=100_000,
        help="the most rows that one answer may have (default: %(default)s)",
    )
    _query_limit_options(parser, seconds=30)


def _answer_format_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--format", choices=("text", *WRITERS), default="text", help="the form of the answers (default: text)"
    )


def _at_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--at", metavar="REF", help="the version to look at (default: the newest)")


def _time_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time",
        choices=list(map(str, Axis)),
        default="valid",
        help="go by when versions hold, or by when they were saved (default: valid)",
    )


def _query_limit_options(parser: argparse.ArgumentParser, seconds: float | None) -> None:
    help_text = f"how long a query may run (default: {seconds or 'no limit'})"
    parser.add_argument("--timeout", metavar="SECONDS", type=float, default=seconds, help=help_text)
    parser.add_argument(
        "--allow-network", action="store_true", help="let a query's SERVICE and LOAD reach other machines"
    )


def run_query(arguments: Arguments) -> int:
    """Run a query on a version, two versions or the whole history."""
    with Source.open(arguments.repository, on_terminal) as source, closing(open_query_process(source)) as process:
        model, version = source.model_and_version(arguments.at, arguments.model)
        query = _chosen_query(source, model, arguments)
        try:
            question = make_question(
                source,
                query.text,
                language=query.language,
                model=model.full_name,
                at=arguments.at,
                since=arguments.since,
                across=arguments.across,
                time=arguments.time,
                as_of=arguments.as_of,
                allows_network=arguments.allow_network,
                allows_writes=True,
            )
            answers = process.ask(question, arguments.timeout)
        except QueryError as error:
            raise QueryError(f"{arguments.file}: {error}") from None
        for text in answers.notes:
            note(f"note: {text}")
        if arguments.save_as:
            save_query(source, model, arguments.save_as, query)
        print_answers(answers, source, model, version, arguments)
    return SUCCESS


def _chosen_query(source: Source, model: Model, arguments: Arguments) -> SavedQuery:
    if arguments.saved:
        return saved_query(source, model, arguments.file)
    language = arguments.language or Language.SPARQL
    if arguments.file == "-":
        return SavedQuery(language, read_standard_input())
    return SavedQuery(language, read_text_file(Path(arguments.file)))


def print_answers(
    answers: Answers, source: Source, model: Model, version: Version | None, arguments: Arguments
) -> None:
    if arguments.format == "text":
        names = names_for_answers(source, model, version, NameStyle(arguments.names))
        sys.stdout.write(text_table(answers, names))
    else:
        sys.stdout.write(WRITERS[arguments.format](answers))


def run_queries(arguments: Arguments) -> int:
    """List the saved queries, or forget one."""
    with Source.open(arguments.repository, on_terminal) as source:
        model = source.model(arguments.model)
        if arguments.forget is not None:
            forget_query(source, model, arguments.forget)
            return SUCCESS
        for name, query in saved_queries(source, model).items():
            say(f"{name}\t{query.language}")
    return SUCCESS


def run_constraints(arguments: Arguments) -> int:
    """Check the constraints of OWL-S in every state. Exits with 1 if any fails."""
    from ..verbs.owl_s_t import broken_constraints

    with Source.open(arguments.repository, on_terminal) as source:
        model, version = source.model_and_version(arguments.at, arguments.model)
        answers = broken_constraints(source, model, version)
        print_answers(answers, source, model, version, arguments)
    return DIFFERENCE if answers.rows else SUCCESS


def run_intervals(arguments: Arguments) -> int:
    """Show a branch's versions and their states, or an entity's lifespan and when each of its statements holds."""
    axis = Axis(arguments.time)
    with Source.open(arguments.repository, on_terminal) as source:
        model, last = source.model_and_version(arguments.at, arguments.model)
        if arguments.entity is None:
            lifeline = lifeline_of(source, model, last, axis)
            if arguments.format == "json":
                say_json(_states_json(lifeline))
            else:
                _say_states(lifeline)
        else:
            found = entity_intervals(source, model, arguments.entity, last, axis)
            if arguments.format == "json":
                say_json(_entity_json(found))
            else:
                _say_entity(found)
    return SUCCESS


def _say_states(lifeline: Lifeline) -> None:
    for version in lifeline.versions:
        say(f"{version.name}  {version.interval}")
        for state in lifeline.states_in(version):
            say(f"  {state.name}  {state.interval}  {one_line(state.version.message)}".rstrip())


def _say_entity(found: EntityIntervals) -> None:
    say(f"{found.name}  {found.lifespan or 'never on this branch'}")
    for line, intervals in found.statements:
        say(f"  {line}  [{'; '.join(map(str, intervals))}]")


def _interval_json(interval: Interval) -> dict[str, str | None]:
    end = interval.end.isoformat() if interval.end else None
    return {"from": interval.start.isoformat(), "to": end}


def _states_json(lifeline: Lifeline) -> dict[str, Any]:
    versions = []
    for version in lifeline.versions:
        states = []
        for state in lifeline.states_in(version):
            states.append({"name": state.name, "id": state.version.id, **_interval_json(state.interval)})
        versions.append({"name": version.name, **_interval_json(version.interval), "states": states})
    return {"versions": versions, "partition": list(map(_interval_json, lifeline.partition()))}


def _entity_json(found: EntityIntervals) -> dict[str, Any]:
    statements = []
    for line, intervals in found.statements:
        statements.append({"statement": line, "intervals": list(map(_interval_json, intervals))})
    lifespan = _interval_json(found.lifespan) if found.lifespan else None
    return {"entity": iri_value(found.entity), "lifespan": lifespan, "statements": statements}


def run_serve(arguments: Arguments) -> int:
    """Serve the versions, diffs and the SPARQL and SWSQL endpoints over HTTP, and print the address."""
    # Only this command pays for loading the server.
    from ..server.guard import Settings
    from ..server.server import Server

    settings = Settings(
        host=arguments.host,
        port=arguments.port,
        token=os.environ.get("ONTOTRAIL_TOKEN") or None,
        names=tuple(arguments.allow_host),
        seconds=arguments.timeout,
        most_rows=arguments.max_rows,
        allows_network=arguments.allow_network,
        allows_writes=arguments.allow_writes,
    )
    with Server(arguments.repository, settings) as server:
        print(server.url, flush=True)
        note("Serving until you press Ctrl+C.")
        server.run()
    return SUCCESS
