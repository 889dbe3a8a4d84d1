"""Commands that make a history and read it: init, commit, commit-patch, import-folder, restore and log."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import OntotrailError
from ..history import releases
from ..history.dates import day_text, moment_of
from ..history.details import Details, Saved
from ..history.refs import resolve
from ..history.reindex import open_store
from ..model.names import one_line
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph
from ..verbs import commit as verbs
from ..verbs.source import Source
from .check import limit_options, limits_of
from .common import SUCCESS, Arguments, command, format_option, note, say, say_json
from .saving import announce_saved, consent_of, consent_options

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    command(commands, "init", init)

    commit_parser = command(commands, "commit", commit, model=True)
    commit_parser.add_argument("file", metavar="FILE", type=Path)
    commit_parser.add_argument("--provenance", metavar="IRI", help="where this version comes from")
    commit_parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against")
    restore_parser = command(commands, "restore", restore_version, model=True)
    restore_parser.add_argument("ref", metavar="REF")
    commit_parser.add_argument(
        "--only", metavar="CHANGE", action="append", help="save just this change; repeat for more"
    )
    patch_parser = command(commands, "commit-patch", commit_a_patch, model=True)
    patch_parser.add_argument("patch", metavar="PATCH", type=Path)
    for parser in (commit_parser, restore_parser, patch_parser):
        parser.add_argument("-m", "--message", metavar="TEXT", default="")
        parser.add_argument("--check", action="store_true", help="refuse a new inconsistency or unsatisfiable class")
        limit_options(parser)
        consent_options(parser)
        parser.add_argument("--label", metavar="L", help="a name for the version, such as v1.2")
        parser.add_argument("--branch", metavar="B", help="created if it is not there")
        parser.add_argument("--valid-from", metavar="DATE", help="when it starts to hold (default: now)")
        parser.add_argument(
            "--author", metavar="NAME", help="default: ONTOTRAIL_AUTHOR, git's user.name, or your login"
        )

    parser = command(commands, "import-folder", import_folder, model=True)
    parser.add_argument("folder", metavar="FOLDER", type=Path)
    parser.add_argument("--dry-run", action="store_true", help="only show the order, labels and dates")
    parser.add_argument("--skip-unreadable", action="store_true", help="leave out files that cannot be read")

    parser = command(commands, "log", log, model=True)
    parser.add_argument("--branch", metavar="B", help="only this branch and its ancestors")
    format_option(parser)


def init(arguments: Arguments) -> int:
    """Create an empty repository."""
    Store.create(arguments.repository).close()
    return SUCCESS


def _details(arguments: Arguments, **more: Any) -> Details:
    valid_from = moment_of(arguments.valid_from) if arguments.valid_from else None
    more["consent"] = consent_of(arguments)
    more["check"] = limits_of(arguments) if arguments.check else None
    return Details(arguments.message, arguments.label, arguments.author, arguments.branch, valid_from, **more)


def _announce(saved: Saved) -> int:
    announce_saved(saved)
    say(saved.version.id)
    return SUCCESS


def commit(arguments: Arguments) -> int:
    """Save a file as a new version and print its id."""
    details = _details(arguments, provenance=arguments.provenance, base=arguments.base)
    with Source.open(arguments.repository) as source:
        if arguments.only:
            saved = verbs.commit_changes(source, arguments.file, arguments.model, arguments.only, details)
        else:
            saved = verbs.commit(source, arguments.file, arguments.model, details)
    return _announce(saved)


def commit_a_patch(arguments: Arguments) -> int:
    """Save the newest version with an RDF Patch made to it, and print the new id."""
    with Source.open(arguments.repository) as source:
        model = source.model(arguments.model)
        return _announce(verbs.commit_patch_file(source, model, arguments.patch, _details(arguments)))


def restore_version(arguments: Arguments) -> int:
    """Save an old version again as the newest and print the new id."""
    with Source.open(arguments.repository) as source:
        return _announce(verbs.restore(source, source.version(arguments.ref, arguments.model), _details(arguments)))


def import_folder(arguments: Arguments) -> int:
    """Save a folder of releases as versions, oldest first."""
    with open_store(arguments.repository) as store:
        proposed = releases.propose(releases.files_in(arguments.folder))
        for release in proposed:
            if release.error and not (arguments.skip_unreadable or arguments.dry_run):
                raise OntotrailError(f"{release.error}. Nothing was saved; --skip-unreadable leaves such files out")
        for release in proposed:
            if release.error:
                note(f"left out: {release.error}")
            else:
                say(f"{release.label}\t{day_text(release.date) if release.date else '-'}\t{release.path.name}")
        if not arguments.dry_run:
            releases.import_releases(store, [each for each in proposed if not each.error], arguments.model)
    return SUCCESS


def _log_entry(graph: VersionGraph, version: Version, size: tuple[int, int]) -> dict[str, Any]:
    return {
        "id": version.id,
        "parents": version.parents,
        "label": version.label,
        "message": version.message,
        "author": version.author,
        "branch": version.branch,
        "heads": [name for name, head in graph.heads.items() if head is version],
        "recorded": version.recorded.isoformat(),
        "valid_from": version.valid_from.isoformat(),
        "provenance": version.provenance,
        "iri": version.iri,
        "project": graph.model.project,
        "model": graph.model.name,
        "added": size[0],
        "removed": size[1],
    }


def log(arguments: Arguments) -> int:
    """List the versions, newest first."""
    entries = []
    with open_store(arguments.repository) as store:
        models = [store.catalogue.model(arguments.model)] if arguments.model else store.catalogue.models()
        last = resolve(store, arguments.branch, arguments.model) if arguments.branch else None
        for graph in (store.graph(model) for model in models if last is None or model._key == last._model):
            sizes = store.sizes(graph)
            versions = graph.ancestry(last) if last else list(graph.versions.values())
            entries += [(v, _log_entry(graph, v, sizes[v.id])) for v in reversed(versions)]
    if arguments.format == "json":
        say_json([entry for _, entry in entries])
        return SUCCESS
    for version, entry in entries:
        names = ", ".join(filter(None, [version.label, *entry["heads"]]))
        model = f"{entry['project']}/{entry['model']}" if len(models) > 1 else ""
        size = f"+{entry['added']} -{entry['removed']}"
        parts = [version.id[:8], model, day_text(version.valid_from), names and f"({names})", size]
        say("  ".join(filter(None, [*parts, one_line(version.message), version.author and f"[{version.author}]"])))
    return SUCCESS
