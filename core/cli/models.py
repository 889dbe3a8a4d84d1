"""Commands for projects, models and versions as things: list, create, rename, remove, describe and undo."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..history import amend as managing
from ..history import branches as branching
from ..history.dates import moment_of, moment_text
from ..history.metadata import metadata_text, set_metadata
from ..history.refs import resolve
from ..history.reindex import open_store
from ..store.records import Item
from ..store.store import Store
from ..syntax.archives import load
from ..syntax.charsets import decode
from .common import SUCCESS, Arguments, command, format_option, note, say, say_json

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    format_option(command(commands, "list", list_models))

    parser = command(commands, "create", create)
    parser.add_argument("what", choices=("project", "model"))
    parser.add_argument("name", metavar="NAME", help="for a model, NAME or PROJECT/NAME")

    parsers = {run: command(commands, run.__name__, run, model=True) for run in (rename, remove, metadata)}
    for parser in parsers.values():
        parser.add_argument("what", choices=("project", "model", "version"))
        parser.add_argument("name", metavar="NAME", help="for a version, a REF")
    parsers[rename].add_argument("new_name", metavar="NEW")
    parsers[metadata].add_argument("--set", metavar="FILE", type=Path, help="Turtle in which <> is the item")

    parser = command(commands, "amend", amend, model=True)
    parser.add_argument("ref", metavar="REF")
    parser.add_argument("--label", metavar="L")
    parser.add_argument("--valid-from", metavar="DATE")
    parser.add_argument("--provenance", metavar="IRI")

    command(commands, "undo", undo).add_argument("--list", action="store_true", help="only show the log")


def _item(store: Store, arguments: Arguments) -> Item:
    if arguments.what == "version":
        return resolve(store, arguments.name, arguments.model)
    catalogue = store.catalogue
    return catalogue.project(arguments.name) if arguments.what == "project" else catalogue.model(arguments.name)


def list_models(arguments: Arguments) -> int:
    """List the projects and their models."""
    with open_store(arguments.repository) as store:
        projects = store.catalogue.projects()
        graphs = [store.graph(model) for model in store.catalogue.models()]
    models = {
        project: [
            {
                "name": graph.model.name,
                "iri": graph.model.iri,
                "versions": len(graph.versions),
                "branches": list(graph.heads),
                "working_file": graph.model.working_file and str(graph.model.working_file),
            }
            for graph in graphs
            if graph.model.project == project.name
        ]
        for project in projects
    }
    if arguments.format == "json":
        say_json([{"name": project.name, "iri": project.iri, "models": listed} for project, listed in models.items()])
        return SUCCESS
    for project, listed in models.items():
        say(project.name)
        for model in listed:
            say(f"  {model['name']}  versions: {model['versions']}  {model['working_file'] or ''}".rstrip())
    return SUCCESS


def create(arguments: Arguments) -> int:
    """Create a project or a model."""
    with open_store(arguments.repository) as store:
        (store.catalogue.create_project if arguments.what == "project" else store.catalogue.create_model)(
            arguments.name
        )
    return SUCCESS


def rename(arguments: Arguments) -> int:
    """Rename a project or model, or label a version."""
    with open_store(arguments.repository) as store:
        managing.rename(store, _item(store, arguments), arguments.new_name)
    return SUCCESS


def remove(arguments: Arguments) -> int:
    """Remove a project, model or version. 'undo' brings it back."""
    with open_store(arguments.repository) as store:
        managing.remove(store, _item(store, arguments))
    return SUCCESS


def metadata(arguments: Arguments) -> int:
    """Print or set the free RDF metadata of a project, model or version."""
    with open_store(arguments.repository) as store:
        item = _item(store, arguments)
        if arguments.set:
            set_metadata(store, item, decode(load(arguments.set), []).decode())
        elif text := metadata_text(store, item):
            say(text.rstrip("\n"))
    return SUCCESS


def amend(arguments: Arguments) -> int:
    """Correct a version's label, valid time or provenance. Its id stays the same."""
    valid_from = moment_of(arguments.valid_from) if arguments.valid_from else None
    with open_store(arguments.repository) as store:
        version = resolve(store, arguments.ref, arguments.model)
        managing.amend(store, version, name=arguments.label, valid_from=valid_from, provenance=arguments.provenance)
    return SUCCESS


def undo(arguments: Arguments) -> int:
    """Undo the last rename, removal or correction."""
    with open_store(arguments.repository) as store:
        if not arguments.list:
            note(f"Undone: {branching.undo(store)}")
            return SUCCESS
        for operation in store.operations.listed():
            say(f"{moment_text(operation.at)}  {operation.description}")
    return SUCCESS
