"""Commands that make a history and read it: init, example, commit, commit-patch, restore, import-folder and log."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import OntotrailError
from ..examples.create import EXAMPLES, create_example
from ..history.dates import day_text, moment_of
from ..history.details import Details, Saved
from ..model.names import one_line, printable
from ..phrases import listed
from ..progress import on_terminal
from ..verbs.commit import commit, commit_changes, commit_patch_file, restore
from ..verbs.log import LogEntry, log
from ..verbs.releases import Release, import_releases, propose_releases
from ..verbs.source import Source
from ..verbs.version_search import VersionSearch
from .common import (
    SUCCESS,
    Arguments,
    advise_on_checkout,
    advise_on_files,
    command,
    format_option,
    note,
    optional_argument,
    say,
    say_json,
    show,
)
from .limits import limit_options, limits_of
from .saving import announce_file_updates, announce_saved, consent_of, consent_options

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    command(commands, "init", run_init)

    parser = command(commands, "commit", run_commit, model=True)
    optional_argument(
        parser,
        "file",
        "FILE",
        "the ontology's file or folder; in a checkout, leave it out to commit every changed ontology file",
    )
    parser.add_argument("--allow-broken", action="store_true", help="save a folder although a file no longer parses")
    parser.add_argument("--provenance", metavar="IRI", help="record where this version comes from")
    parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against; later commits keep it")
    parser.add_argument(
        "--only",
        metavar="CHANGE",
        action="append",
        help="save just this change, by the id that status shows; repeat it for more",
    )
    _details_options(parser)

    parser = command(commands, "restore", run_restore, model=True)
    parser.add_argument("ref", metavar="REF", help="the version to bring back")
    _details_options(parser)

    parser = command(commands, "commit-patch", run_commit_patch, model=True)
    parser.add_argument("patch", metavar="PATCH", type=Path, help="an RDF Patch, such as diff --format patch writes")
    _details_options(parser)

    parser = command(commands, "import-folder", run_import_folder, model=True)
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="the folder that holds the releases")
    parser.add_argument(
        "--dry-run", action="store_true", help="only show the order, labels and dates that the versions would get"
    )
    parser.add_argument("--skip-unreadable", action="store_true", help="leave out files that cannot be read")

    parser = command(commands, "log", run_log, model=True)
    parser.add_argument("--branch", metavar="BRANCH", help="list only this branch and its ancestors")
    parser.add_argument(
        "--search",
        metavar="TEXT",
        default="",
        help="only versions with this in their message, author or tags, or that changed such a term; "
        "message:, author: and term: ask for one of these",
    )
    parser.add_argument("--releases", action="store_true", help="only versions that have a label or a tag")
    format_option(parser)

    parser = command(commands, "example", run_example, repository=False)
    parser.add_argument("name", metavar="NAME", choices=EXAMPLES, help="which example to make: %(choices)s")
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="the folder to make it in")


def run_init(arguments: Arguments) -> int:
    """Create an empty repository."""
    Source.create(arguments.repository).close()
    return SUCCESS


def run_example(arguments: Arguments) -> int:
    """Make one of the example repositories in a folder, and print its path."""
    say(str(create_example(arguments.name, arguments.folder, on_terminal)))
    return SUCCESS


def run_commit(arguments: Arguments) -> int:
    """Save a file or a folder as a new version, or commit the changes in a checkout, and print the id.

    A model that is not there is created, and a file that is already a working file needs no --model. In a checkout
    this makes a git commit of the changed ontology files, or of those in FILE, which may be a subfolder.
    """
    details = replace(
        _details(arguments),
        provenance=arguments.provenance,
        base=arguments.base,
        allows_broken=arguments.allow_broken,
        tells_faults=True,
    )
    with Source.open(arguments.repository, on_terminal) as source:
        if arguments.file is None and not source.is_checkout:
            raise OntotrailError("say which FILE or folder is to be saved")
        file = source.path if arguments.file is None else Path(arguments.file)
        if arguments.only:
            saved = commit_changes(source, file, arguments.model, arguments.only, details, on_terminal)
        else:
            saved = commit(source, file, arguments.model, details, on_terminal)
        if saved.version.is_folder and not source.is_checkout and not _has_chosen_files(source, saved):
            advise_on_files(file)
        advise_on_checkout(source)
    return _announce(saved)


def _has_chosen_files(source: Source, saved: Saved) -> bool:
    # Only those who save a folder wait for this import.
    from ..verbs.choose_files import choice_in

    return bool(choice_in(source, saved.version))


def run_commit_patch(arguments: Arguments) -> int:
    """Save the newest version with an RDF Patch made to it, and print the new id."""
    with Source.open(arguments.repository, on_terminal) as source:
        saved = commit_patch_file(
            source, source.model(arguments.model), arguments.patch, _details(arguments), on_terminal
        )
    return _announce(saved)


def run_restore(arguments: Arguments) -> int:
    """Save an old version again as the newest and print the new id."""
    with Source.open(arguments.repository, on_terminal) as source:
        saved = restore(source, source.version(arguments.ref, arguments.model), _details(arguments), on_terminal)
    return _announce(saved)


def run_import_folder(arguments: Arguments) -> int:
    """Save a folder of releases as versions, oldest first."""
    with Source.open(arguments.repository, on_terminal) as source:
        if arguments.folder.is_file():
            raise OntotrailError(f"{arguments.folder}: this is a file, and not a folder of releases")
        proposed = propose_releases([arguments.folder], on_terminal)
        errors = [release.error for release in proposed if release.error]
        if errors and not (arguments.skip_unreadable or arguments.dry_run):
            raise OntotrailError(f"{errors[0]}. Nothing was saved; --skip-unreadable leaves such files out")
        readable = [release for release in proposed if not release.error]
        for release in readable:
            say(_release_line(release))
        for error in errors:
            note(f"left out: {error}")
        if not arguments.dry_run:
            announce_file_updates(import_releases(source, readable, arguments.model, on_terminal).file_updates)
    return SUCCESS


def run_log(arguments: Arguments) -> int:
    """List the versions, newest first."""
    search = VersionSearch.parse(arguments.search, only_releases=arguments.releases)
    with Source.open(arguments.repository, on_terminal) as source:
        entries = log(source, arguments.model, arguments.branch, search)
        names_models = not arguments.model and len(source.models()) > 1
    if search and not entries:
        note("No version matches.")
    if arguments.format == "json":
        say_json([_log_json(entry) for entry in entries])
    else:
        for entry in entries:
            show(f"{printable(_log_line(entry, with_model=names_models))}\n", "log")
    return SUCCESS


def _details_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-m",
        "--message",
        metavar="TEXT",
        default="",
        help="say what changed and why; in a checkout, the default is a summary of the changes",
    )
    parser.add_argument("--label", metavar="LABEL", help="a name for the version, such as v1.2")
    parser.add_argument(
        "--branch", metavar="BRANCH", help="save on this branch, which is created from the current one if it is new"
    )
    parser.add_argument("--valid-from", metavar="DATE", help="when the version starts to hold (default: now)")
    parser.add_argument(
        "--author",
        metavar="NAME",
        help="who made the version (default: ONTOTRAIL_AUTHOR, git's user.name, or your login)",
    )
    parser.add_argument(
        "--check",
        action="store_true",
        help="run the reasoner first, and refuse a new inconsistency or unsatisfiable class",
    )
    limit_options(parser)
    consent_options(parser)


def _details(arguments: Arguments) -> Details:
    return Details(
        message=arguments.message,
        label=arguments.label,
        author=arguments.author,
        branch=arguments.branch,
        valid_from=moment_of(arguments.valid_from) if arguments.valid_from else None,
        check=limits_of(arguments) if arguments.check else None,
        consent=consent_of(arguments),
    )


def _announce(saved: Saved) -> int:
    announce_saved(saved)
    say(saved.version.id)
    return SUCCESS


def _release_line(release: Release) -> str:
    day = day_text(release.date) if release.date else "-"
    return f"{release.label}\t{day}\t{release.path.name}"


def _log_line(entry: LogEntry, *, with_model: bool) -> str:
    version = entry.version
    parts = [version.id[:8]]
    if with_model:
        parts.append(entry.model.full_name)
    parts.append(day_text(version.valid_from))
    if names := [*entry.tags, *entry.heads]:
        parts.append(f"({', '.join(names)})")
    parts.append(f"+{entry.added} -{entry.removed}")
    if message := one_line(version.message):
        parts.append(message)
    if version.author:
        parts.append(f"[{version.author}]")
    if entry.terms:
        parts.append(f"changes {listed(entry.terms)}")
    return "  ".join(parts)


def _log_json(entry: LogEntry) -> dict[str, Any]:
    version = entry.version
    return {
        "id": version.id,
        "parents": version.parents,
        "label": version.label,
        "message": version.message,
        "author": version.author,
        "branch": version.branch,
        "heads": entry.heads,
        "recorded": version.recorded.isoformat(),
        "valid_from": version.valid_from.isoformat(),
        "provenance": version.provenance,
        "iri": version.iri,
        "project": entry.model.project,
        "model": entry.model.name,
        "added": entry.added,
        "removed": entry.removed,
    }
