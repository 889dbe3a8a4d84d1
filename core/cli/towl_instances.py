"""Commands that change a schema and its instances: apply, link, unlink, propagate and view-under."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..history.dates import moment_of
from ..history.details import Details
from ..progress import on_terminal
from ..verbs import towl_instances
from ..verbs.input import read_text_file
from ..verbs.source import Source
from ..verbs.towl_scripts import AllowedLocations, ScriptOptions, ScriptOutcome, apply_script
from .common import SUCCESS, Arguments, command, note, put, say
from .saving import announce_carried, announce_file_updates, announce_saved, consent_of, consent_options
from .streams import read_standard_input

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "apply", apply, model=True)
    parser.add_argument("script", metavar="SCRIPT", help="the file that holds the steps, or - for standard input")
    parser.add_argument(
        "-m", "--message", metavar="TEXT", default="", help="say what changed and why (default: the steps)"
    )
    parser.add_argument("--label", metavar="LABEL", help="a name for the version, such as v1.2")
    parser.add_argument(
        "--author",
        metavar="NAME",
        help="who made the version (default: ONTOTRAIL_AUTHOR, git's user.name, or your login)",
    )
    parser.add_argument("--valid-from", metavar="DATE", help="when the version starts to hold (default: now)")
    reach_options(parser)
    _carrying_options(parser)

    parser = command(commands, "propagate", propagate, model=True)
    _carrying_options(parser)

    parser = command(commands, "link", link)
    parser.add_argument(
        "instances",
        metavar="INSTANCES",
        nargs="?",
        help="the model that holds the instances; leave both models out to list the links",
    )
    parser.add_argument("schema", metavar="SCHEMA", nargs="?", help="the model that is their schema")
    parser.add_argument(
        "--every-version", action="store_true", help="carry every version over, and not the newest alone"
    )

    parser = command(commands, "unlink", unlink)
    parser.add_argument("instances", metavar="INSTANCES", help="the model that holds the instances")

    parser = command(commands, "view-under", view_under, model=True)
    parser.add_argument("ref", metavar="REF", help="a version of the instances")
    parser.add_argument(
        "schema", metavar="SCHEMA_REF", nargs="?", help="a version of their schema (default: the newest)"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, required=True, help="where to write; - means standard output"
    )


def _carrying_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dry-run", action="store_true", help="show what would change, and change nothing")
    consent_options(parser)


def reach_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--allow-outside", action="store_true", help="let a location lie outside the file's folder")
    parser.add_argument("--allow-network", action="store_true", help="let a location be a URL")


def reach_of(file: Path, arguments: Arguments) -> AllowedLocations:
    """Returns where the locations in a file may lead, by the options of `reach_options`."""
    return AllowedLocations(
        file.absolute().parent, allows_outside=arguments.allow_outside, allows_network=arguments.allow_network
    )


def apply(arguments: Arguments) -> int:
    """Run a transaction of τOWL primitives, and print the id of the version that it makes."""
    path = Path(arguments.script)
    script = read_standard_input() if arguments.script == "-" else read_text_file(path)
    details = Details(
        message=arguments.message,
        label=arguments.label,
        author=arguments.author,
        valid_from=moment_of(arguments.valid_from) if arguments.valid_from else None,
    )
    options = ScriptOptions(
        reach=reach_of(path, arguments),
        model=arguments.model,
        details=details,
        consent=consent_of(arguments),
        is_dry_run=arguments.dry_run,
    )
    with Source.open(arguments.repository, on_terminal) as source:
        outcome = apply_script(source, script, arguments.script, options, on_terminal)
    if arguments.dry_run:
        say(outcome.report)
    else:
        _announce_outcome(outcome)
    return SUCCESS


def _announce_outcome(outcome: ScriptOutcome) -> None:
    for saved in outcome.saved:
        # They share the transaction's list of file updates, which is said once below.
        announce_saved(replace(saved, file_updates=[]))
    announce_carried(outcome.carried)
    announce_file_updates(outcome.file_updates)
    for text in outcome.notes:
        note(text)
    if not outcome.saved and not outcome.notes:
        note("Nothing changed, so no version was made.")
    if outcome.version:
        say(outcome.version.id)


def propagate(arguments: Arguments) -> int:
    """Bring instances up to the newest version of their schema."""
    with Source.open(arguments.repository, on_terminal) as source:
        model = None if arguments.model is None else source.model(arguments.model)
        propagated = towl_instances.propagate(
            source, model, consent_of(arguments), is_dry_run=arguments.dry_run, progress=on_terminal
        )
    if arguments.dry_run:
        say("\n".join(carried.summary for carried in propagated.carried))
    else:
        announce_carried(propagated.carried)
        announce_file_updates(propagated.file_updates)
    if not propagated.carried:
        note("The instances are up to date.")
    return SUCCESS


def link(arguments: Arguments) -> int:
    """Say that one model holds instances of another, or list the links."""
    with Source.open(arguments.repository, on_terminal) as source:
        if arguments.instances:
            instances = source.model(arguments.instances)
            schema = source.model(arguments.schema)
            towl_instances.link_instances(source, instances, schema, every_version=arguments.every_version)
            return SUCCESS
        for found in towl_instances.list_links(source):
            carries = "every version" if found.every_version else "newest"
            say("\t".join([found.instances.name, found.schema.name, found.branch, carries]))
    return SUCCESS


def unlink(arguments: Arguments) -> int:
    """Stop updating instances when their schema changes."""
    with Source.open(arguments.repository, on_terminal) as source:
        towl_instances.link_instances(source, source.model(arguments.instances), None)
    return SUCCESS


def view_under(arguments: Arguments) -> int:
    """Write an old version of instances as it would be under a newer schema."""
    with Source.open(arguments.repository, on_terminal) as source:
        version = source.version(arguments.ref, arguments.model)
        viewed = towl_instances.view_under(source, version, arguments.schema, on_terminal)
        for line in viewed.changes:
            note(line)
        return put(viewed.data, arguments.output, source, kind=towl_instances.VIEWED_OUTPUT)
