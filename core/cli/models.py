"""Commands for projects, models and versions as things: list, create, rename, remove, metadata, amend and undo."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..history.dates import moment_of, moment_text
from ..progress import on_terminal
from ..store.records import Item, Project
from ..store.versions import VersionGraph
from ..verbs.input import read_text_file
from ..verbs.models import amend, create_model, create_project, metadata_text, remove, rename, set_metadata
from ..verbs.source import Source
from ..verbs.undo import operations, undo
from .common import SUCCESS, Arguments, command, format_option, note, say, say_json
from .saving import announce_file_updates

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    format_option(command(commands, "list", run_list))

    parser = command(commands, "create", run_create)
    parser.add_argument("what", choices=("project", "model"), help="the kind of thing to create")
    parser.add_argument("name", metavar="NAME", help="its name, which for a model may be PROJECT/NAME")

    parser = command(commands, "rename", run_rename, model=True)
    _item_arguments(parser)
    parser.add_argument("new_name", metavar="NEW", help="the new name, or for a version its label")

    _item_arguments(command(commands, "remove", run_remove, model=True))

    parser = command(commands, "metadata", run_metadata, model=True)
    _item_arguments(parser)
    parser.add_argument(
        "--set",
        metavar="FILE",
        type=Path,
        help="replace the metadata with this Turtle file, in which <> stands for the thing itself",
    )

    parser = command(commands, "amend", run_amend, model=True)
    parser.add_argument("ref", metavar="REF", help="the version to correct")
    parser.add_argument("--label", metavar="LABEL", help="its new label")
    parser.add_argument("--valid-from", metavar="DATE", help="when it starts to hold")
    parser.add_argument("--provenance", metavar="IRI", help="where it comes from")

    parser = command(commands, "undo", run_undo)
    parser.add_argument("--list", action="store_true", help="only list what was done, and undo nothing")


def run_list(arguments: Arguments) -> int:
    """List the projects and their models."""
    with Source.open(arguments.repository, on_terminal) as source:
        projects = source.projects()
        graphs = [source.graph(model) for model in source.models()]
    if arguments.format == "json":
        say_json([_project_json(project, graphs) for project in projects])
        return SUCCESS
    for project in projects:
        say(project.name)
        for graph in graphs:
            model = graph.model
            if model.project == project.name:
                say(f"  {model.name}  versions: {len(graph.versions)}  {model.working_file or ''}".rstrip())
    return SUCCESS


def run_create(arguments: Arguments) -> int:
    """Create a project or a model."""
    with Source.open(arguments.repository, on_terminal) as source:
        if arguments.what == "project":
            create_project(source, arguments.name)
        else:
            create_model(source, arguments.name)
    return SUCCESS


def run_rename(arguments: Arguments) -> int:
    """Rename a project or model, or label a version."""
    with Source.open(arguments.repository, on_terminal) as source:
        rename(source, _item(source, arguments), arguments.new_name)
    return SUCCESS


def run_remove(arguments: Arguments) -> int:
    """Remove a project, model or version. It is only hidden, and 'undo' brings it back."""
    with Source.open(arguments.repository, on_terminal) as source:
        remove(source, _item(source, arguments))
    return SUCCESS


def run_metadata(arguments: Arguments) -> int:
    """Print or set the free RDF metadata of a project, model or version."""
    with Source.open(arguments.repository, on_terminal) as source:
        item = _item(source, arguments)
        if arguments.set:
            set_metadata(source, item, read_text_file(arguments.set))
        elif text := metadata_text(source, item):
            say(text.rstrip("\n"))
    return SUCCESS


def run_amend(arguments: Arguments) -> int:
    """Correct a version's label, valid time or provenance. Its id stays the same."""
    valid_from = moment_of(arguments.valid_from) if arguments.valid_from else None
    with Source.open(arguments.repository, on_terminal) as source:
        version = source.version(arguments.ref, arguments.model)
        amend(source, version, name=arguments.label, valid_from=valid_from, provenance=arguments.provenance)
    return SUCCESS


def run_undo(arguments: Arguments) -> int:
    """Undo the last step that moved, hid or dropped something.

    That is a rename, a correction, new metadata, a removal, a change to a branch, an abort, a restore, a merge, a
    discard or a revert. In a checkout it may also be the last save.
    """
    with Source.open(arguments.repository, on_terminal) as source:
        if arguments.list:
            for operation in operations(source):
                say(f"{moment_text(operation.at)}  {operation.description}")
        else:
            undone = undo(source)
            note(f"Undone: {undone.description}")
            for line in undone.notes:
                note(line)
            announce_file_updates(undone.file_updates)
    return SUCCESS


def _item_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("what", choices=("project", "model", "version"), help="the kind of thing that NAME names")
    parser.add_argument("name", metavar="NAME", help="its name, which for a version is any REF")


def _item(source: Source, arguments: Arguments) -> Item:
    if arguments.what == "version":
        return source.version(arguments.name, arguments.model)
    if arguments.what == "project":
        return source.project(arguments.name)
    return source.model(arguments.name)


def _project_json(project: Project, graphs: list[VersionGraph]) -> dict[str, Any]:
    models = [_model_json(graph) for graph in graphs if graph.model.project == project.name]
    return {"name": project.name, "iri": project.iri, "models": models}


def _model_json(graph: VersionGraph) -> dict[str, Any]:
    model = graph.model
    return {
        "name": model.name,
        "iri": model.iri,
        "versions": len(graph.versions),
        "branches": list(graph.heads),
        "working_file": model.working_file and str(model.working_file),
    }
