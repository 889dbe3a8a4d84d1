"""Commands about a history as a whole: export-history, import-history, extract, tag, fetch, publish, lock, unlock."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..history.dates import moment_of
from ..hooks import HISTORY_FORMS
from ..model.terms import iri_value
from ..progress import on_terminal
from ..syntax.registry import syntax_named
from ..verbs.history_documents import (
    OUTPUT_KIND,
    Imported,
    export_history,
    extract,
    fetch,
    import_history,
    publish,
    versions_to_publish,
)
from ..verbs.locks import locked_entities, set_locks
from ..verbs.output import refuse_repository
from ..verbs.source import Source
from ..verbs.temporal_tags import tag
from .common import SUCCESS, Arguments, command, note, optional_argument, put, say
from .saving import announce_file_updates

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "export-history", run_export_history, model=True)
    parser.add_argument(
        "--form", choices=list(HISTORY_FORMS), default="trig", help="the kind of history document (default: trig)"
    )
    parser.add_argument("--at", metavar="REF", help="the last version to take (default: the newest)")
    _output_option(parser)

    parser = command(commands, "import-history", run_import_history, model=True)
    parser.add_argument("document", metavar="FILE", type=Path, help="the history document")

    parser = command(commands, "extract", run_extract, repository=False)
    parser.add_argument("document", metavar="FILE", type=Path, help="the history document")
    parser.add_argument(
        "ref",
        metavar="NUMBER|@DATE",
        nargs="?",
        help="the version to write, by its number or a date (default: the newest)",
    )
    parser.add_argument(
        "--syntax",
        metavar="SYNTAX",
        help="the syntax to write (default: what the output's extension names, or else rdfxml)",
    )
    _output_option(parser)

    parser = command(commands, "tag", run_tag, repository=False)
    parser.add_argument("file", metavar="FILE", type=Path, help="the ontology's file")
    parser.add_argument("--onto", metavar="TAGGED", type=Path, help="add FILE to this document as its next version")
    parser.add_argument(
        "--number", metavar="N", help="the version's number (default: its owl:versionInfo, or else 1.0.0)"
    )
    parser.add_argument("--valid-from", metavar="DATE", help="when the version starts to hold")
    _output_option(parser)

    parser = command(commands, "fetch", run_fetch, model=True)
    optional_argument(parser, "url", "URL", "the address of a SPARQL 1.1 Graph Store")

    parser = command(commands, "publish", run_publish, model=True)
    _url_argument(parser)
    parser.add_argument(
        "refs", metavar="REF", nargs="*", help="the versions to send (default: those that have a label)"
    )
    parser.add_argument("--all", action="store_true", help="send every version")

    parser = command(commands, "lock", run_lock, model=True)
    parser.add_argument(
        "entities", metavar="ENTITY", nargs="*", help="the entities to lock; leave them out to list the locks"
    )

    parser = command(commands, "unlock", run_unlock, model=True)
    parser.add_argument("entities", metavar="ENTITY", nargs="+", help="the entities to unlock")


def _output_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, required=True, help="where to write; - means standard output"
    )


def _url_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("url", metavar="URL", help="the address of a SPARQL 1.1 Graph Store")


def _store_token() -> str | None:
    return os.environ.get("ONTOTRAIL_STORE_TOKEN")


def _note_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        note(f"warning: {warning}")


def _announce_imported(imported: Imported) -> None:
    _note_warnings(imported.warnings)
    note(str(imported))
    announce_file_updates(imported.file_updates)


def run_export_history(arguments: Arguments) -> int:
    """Write a whole history as one document."""
    refuse_repository(arguments.output)
    with Source.open(arguments.repository, on_terminal) as source:
        model, last = source.model_and_version(arguments.at, arguments.model)
        data = export_history(source, model, arguments.form, last, on_terminal)
        return put(data, arguments.output, source, kind=OUTPUT_KIND)


def run_import_history(arguments: Arguments) -> int:
    """Save every version that a history document holds."""
    with Source.open(arguments.repository, on_terminal) as source:
        _announce_imported(import_history(source, arguments.document, arguments.model, on_terminal))
    return SUCCESS


def run_extract(arguments: Arguments) -> int:
    """Write one version out of a history document."""
    syntax = syntax_named(arguments.syntax) if arguments.syntax else None
    extracted = extract(arguments.document, arguments.ref, syntax, destination=arguments.output)
    _note_warnings(extracted.warnings)
    return put(extracted.data, arguments.output, kind="extract")


def run_tag(arguments: Arguments) -> int:
    """Turn an ontology into temporal-tagged OWL, or add it to such a document as the next version."""
    valid_from = None
    if arguments.valid_from:
        valid_from = moment_of(arguments.valid_from)
    tagged = tag(arguments.file, arguments.onto, arguments.number, valid_from)
    _note_warnings(tagged.warnings)
    # A tagged document may be the only record of its history, so only its own next version replaces it outright.
    extended = [arguments.onto] if arguments.onto else []
    return put(tagged.data, arguments.output, edited_files=extended)


def run_publish(arguments: Arguments) -> int:
    """Send versions to a graph store as named graphs, but only those that it lacks.

    ONTOTRAIL_STORE_TOKEN may hold the store's bearer token.
    """
    with Source.open(arguments.repository, on_terminal) as source:
        versions = versions_to_publish(source, arguments.refs, arguments.model, everything=arguments.all)
        note(str(publish(source, versions, arguments.url, _store_token(), on_terminal)))
    return SUCCESS


def run_fetch(arguments: Arguments) -> int:
    """Save the versions that were published to a graph store, or learn what is new at a checkout's remote.

    In a checkout it says how far the branch is ahead and behind. ONTOTRAIL_STORE_TOKEN may hold the bearer token of a
    graph store.
    """
    with Source.open(arguments.repository, on_terminal) as source:
        if source.is_checkout:
            # Only a checkout waits for this import.
            from ..verbs import sharing

            note(sharing.fetch(source, arguments.url))
        elif arguments.url is None:
            raise OntotrailError("give the URL of the graph store")
        else:
            _announce_imported(fetch(source, arguments.url, _store_token(), arguments.model, on_terminal))
    return SUCCESS


def run_lock(arguments: Arguments) -> int:
    """Hold entities as they are in the newest version, or list those that are held.

    A save that would change a locked entity is refused, and exits with 1.
    """
    with Source.open(arguments.repository, on_terminal) as source:
        model = source.model(arguments.model)
        if arguments.entities:
            set_locks(source, model, arguments.entities, is_locked=True)
            return SUCCESS
        for entity, name in locked_entities(source, model).items():
            say(f"{iri_value(entity)}\t{name}")
    return SUCCESS


def run_unlock(arguments: Arguments) -> int:
    """Let locked entities change again."""
    with Source.open(arguments.repository, on_terminal) as source:
        set_locks(source, source.model(arguments.model), arguments.entities, is_locked=False)
    return SUCCESS
