"""Commands that change a schema and its instances: apply, link, unlink, propagate and view-under."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from ..edit.script import read_script
from ..history.checkout import refuse_repository
from ..history.dates import moment_of
from ..history.details import Details
from ..history.refs import resolve
from ..history.reindex import open_store
from ..syntax.charsets import text_of_file
from ..towl.links import links, set_link
from ..towl.locations import Reach
from ..towl.propagation import catch_up, viewed_under
from ..towl.transaction import Options, apply
from .common import SUCCESS, Arguments, command, note, put, say, warn
from .saving import announce_carried, consent_of, consent_options

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "apply", apply_script, model=True)
    parser.add_argument("script", metavar="SCRIPT", help="- for standard input")
    parser.add_argument("-m", "--message", metavar="TEXT", default="", help="default: the steps")
    parser.add_argument("--label", metavar="L")
    parser.add_argument("--author", metavar="NAME")
    parser.add_argument("--valid-from", metavar="DATE")
    reach_options(parser)
    for each in (parser, command(commands, "propagate", propagate, model=True)):
        each.add_argument("--dry-run", action="store_true", help="show what would change, and change nothing")
        consent_options(each)

    parser = command(commands, "link", link)
    parser.add_argument("instances", metavar="INSTANCES", nargs="?", help="a model; leave both out to list the links")
    parser.add_argument("schema", metavar="SCHEMA", nargs="?")
    parser.add_argument(
        "--every-version", action="store_true", help="carry every version over, and not the newest alone"
    )
    command(commands, "unlink", unlink).add_argument("instances", metavar="INSTANCES")

    parser = command(commands, "view-under", view_under, model=True)
    parser.add_argument("ref", metavar="REF", help="a version of instances")
    parser.add_argument("schema", metavar="SCHEMA_REF", nargs="?", help="default: the newest")
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, required=True, help="- for standard output")


def reach_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--allow-outside", action="store_true", help="let a location lie outside the file's folder")
    parser.add_argument("--allow-network", action="store_true", help="let a location be a URL")


def reach_of(file: Path, arguments: Arguments) -> Reach:
    return Reach(file.absolute().parent, arguments.allow_outside, arguments.allow_network)


def apply_script(arguments: Arguments) -> int:
    """Run a transaction of τOWL primitives, and print the id of the version that it makes."""
    path = Path(arguments.script)
    steps = read_script(sys.stdin.read() if arguments.script == "-" else text_of_file(path), arguments.script)
    moment = moment_of(arguments.valid_from) if arguments.valid_from else None
    details = Details(arguments.message, arguments.label, arguments.author, valid_from=moment)
    options = Options(reach_of(path, arguments), arguments.model, details, consent_of(arguments), arguments.dry_run)
    with open_store(arguments.repository) as store:
        outcome = apply(store, steps, arguments.script, options)
    if arguments.dry_run:
        say(outcome.report)
        return SUCCESS
    for saved in outcome.saved:
        warn(saved.version.file_name, saved.problems)
        note(f"Saved {saved.version.name} on {saved.version.branch}: {saved.outcome}.")
    announce_carried(outcome.carried)
    for text in outcome.notes or ["Nothing changed, so no version was made."] * (not outcome.saved):
        note(text)
    if outcome.version:
        say(outcome.version.id)
    return SUCCESS


def propagate(arguments: Arguments) -> int:
    """Bring instances up to the newest version of their schema."""
    with open_store(arguments.repository) as store:
        linked = {each.schema._key: each.schema for each in links(store)}
        models = (
            list(linked.values()) if linked and arguments.model is None else [store.catalogue.model(arguments.model)]
        )
        carried = [
            each for model in models for each in catch_up(store, model, consent_of(arguments), is_dry=arguments.dry_run)
        ]
    if arguments.dry_run:
        say("\n".join(each.summary for each in carried))
    else:
        announce_carried(carried)
    if not carried:
        note("The instances are up to date.")
    return SUCCESS


def link(arguments: Arguments) -> int:
    """Say that one model holds instances of another, or list the links."""
    with open_store(arguments.repository) as store:
        if arguments.instances:
            instances, schema = map(store.catalogue.model, (arguments.instances, arguments.schema))
            set_link(store, instances, schema, every_version=arguments.every_version)
        for each in () if arguments.instances else links(store):
            carries = "every version" if each.every_version else "newest"
            say("\t".join([each.instances.name, each.schema.name, each.branch, carries]))
    return SUCCESS


def unlink(arguments: Arguments) -> int:
    """Let a model of instances go its own way."""
    with open_store(arguments.repository) as store:
        set_link(store, store.catalogue.model(arguments.instances), None)
    return SUCCESS


def view_under(arguments: Arguments) -> int:
    """Write an old version of instances as it would be under a newer schema."""
    with open_store(arguments.repository) as store:
        refuse_repository(store, arguments.output)
        data, migrated = viewed_under(store, resolve(store, arguments.ref, arguments.model), arguments.schema)
    for line in migrated.lines:
        note(line)
    return put(data, arguments.output)
