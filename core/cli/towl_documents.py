"""Commands for τOWL's annotations, its documents and its four tools."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..history.dates import moment_of, moment_text
from ..progress import on_terminal
from ..verbs import towl_documents, towl_tools
from ..verbs.output import Written
from ..verbs.source import Source, is_repository
from ..verbs.towl_annotations import annotation_document, annotation_versions, save_annotation_file
from ..verbs.towl_tools import DocumentFile, StoredModel, ToolInput, Validation
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, is_standard_output, note, put, say, say_json
from .saving import announce_file_updates
from .towl_instances import reach_of, reach_options

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "annotations", show_annotations, model=True)
    group = parser.add_mutually_exclusive_group()
    group.add_argument(
        "location",
        metavar="NAME",
        nargs="?",
        help="the name of an older version of the annotations, as --list shows it",
    )
    group.add_argument("--set", metavar="FILE", type=Path, help="save an annotation document as the next version")
    group.add_argument("--list", action="store_true", help="list the versions of the annotations")
    parser.add_argument(
        "--valid-from", metavar="DATE", help="when the annotations that --set saves start to hold (default: now)"
    )

    parser = command(commands, "export-temporal", export_temporal, model=True)
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="the folder to write the files into")

    parser = command(commands, "import-temporal", import_temporal, model=True)
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="a temporal schema, a temporal document or a squashed document"
    )
    reach_options(parser)

    parser = command(commands, "unsquash", unsquash, repository=False)
    parser.add_argument("file", metavar="FILE", type=Path, help="the squashed document")
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="the folder to write the files into")

    format_option(_tool_command(commands, "validate-schema", validate_schema))
    parser = _tool_command(commands, "validate-instances", validate_instances)
    parser.add_argument("--strict", action="store_true", help="also fail on what could not be checked")
    format_option(parser)
    _output_option(_tool_command(commands, "representation", representation))
    _output_option(_tool_command(commands, "squash", squash))


def _tool_command(commands: Commands, name: str, run: Callable[[Arguments], int]) -> argparse.ArgumentParser:
    parser = command(commands, name, run, repository=False, model=True)
    parser.add_argument("source", metavar="SOURCE", type=Path, help="a repository, or one of τOWL's documents")
    parser.add_argument(
        "--schema", metavar="FILE", type=Path, help="the temporal schema, which a squashed document needs"
    )
    reach_options(parser)
    return parser


def _output_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, required=True, help="where to write; - means standard output"
    )


def show_annotations(arguments: Arguments) -> int:
    """Print a schema's logical and physical annotations, list their versions, or save the next."""
    with Source.open(arguments.repository, on_terminal) as source:
        model = source.model(arguments.model)
        if arguments.set:
            moment = moment_of(arguments.valid_from) if arguments.valid_from else None
            location = save_annotation_file(source, model, arguments.set, moment)
            note(f"Saved {location}." if location else "They are the same as before.")
        elif arguments.list:
            for version in annotation_versions(source, model):
                say(f"{version.location}\t{moment_text(version.valid_from)}")
        else:
            put(annotation_document(source, model, arguments.location), Path("-"))
    return SUCCESS


def export_temporal(arguments: Arguments) -> int:
    """Write a temporal schema, its annotations and its temporal documents into a folder."""
    with Source.open(arguments.repository, on_terminal) as source:
        written = towl_documents.export_temporal(source, source.model(arguments.model), arguments.folder, on_terminal)
    return _list_files(written)


def import_temporal(arguments: Arguments) -> int:
    """Save the slices of a temporal schema, a temporal document or a squashed document."""
    reach = reach_of(arguments.file, arguments)
    with Source.open(arguments.repository, on_terminal) as source:
        imported = towl_documents.import_temporal(source, arguments.file, arguments.model, reach, on_terminal)
    for warning in imported.warnings:
        note(f"warning: {warning}")
    note(imported.summary)
    announce_file_updates(imported.file_updates)
    return SUCCESS


def unsquash(arguments: Arguments) -> int:
    """Write the slices of a squashed document, and their temporal document, into a folder."""
    return _list_files(towl_documents.unsquash(arguments.file, arguments.folder))


def validate_schema(arguments: Arguments) -> int:
    """Check that a temporal schema's annotations agree with its schemas. Exits with 1 if not."""
    with _tool_input(arguments) as given:
        return _report(towl_tools.validate_schema(given), arguments)


def validate_instances(arguments: Arguments) -> int:
    """Check every slice of instances against its schema and annotations. Exits with 1 if any fails."""
    with _tool_input(arguments) as given:
        validation = towl_tools.validate_instances(given, on_terminal)
    return _report(validation.strictly() if arguments.strict else validation, arguments)


def representation(arguments: Arguments) -> int:
    """Write the representational schema: the XML Schema of a squashed document."""
    if is_standard_output(arguments.output):
        note("warning: this outline checks timestamps alone; name a file with -o to check classes and properties too")
        return _generate(arguments, towl_tools.generate_representation, towl_tools.REPRESENTATION_OUTPUT)
    towl_tools.refuse_input_as_output(arguments.source, arguments.output)
    with _tool_input(arguments) as given:
        files = towl_tools.write_representation(given, arguments.output, on_terminal)
    for written in files:
        if written.note:
            note(written.note)
    note(f"Wrote {arguments.output}, and beside it the {len(files) - 1} files that it imports.")
    return SUCCESS


def squash(arguments: Arguments) -> int:
    """Write every slice of instances as one document with timestamps."""
    return _generate(arguments, towl_tools.generate_squashed, towl_tools.SQUASHED_OUTPUT)


@contextmanager
def _tool_input(arguments: Arguments) -> Iterator[ToolInput]:
    if is_repository(arguments.source):
        with Source.open(arguments.source, on_terminal) as source:
            yield StoredModel(source, source.model(arguments.model))
    else:
        yield DocumentFile(arguments.source, reach_of(arguments.source, arguments), arguments.schema)


def _generate(arguments: Arguments, generator: Callable[[ToolInput], bytes], kind: str) -> int:
    towl_tools.refuse_input_as_output(arguments.source, arguments.output)
    with _tool_input(arguments) as given:
        source = given.source if isinstance(given, StoredModel) else None
        return put(generator(given), arguments.output, source, kind=kind)


def _report(validation: Validation, arguments: Arguments) -> int:
    if arguments.format == "json":
        say_json([failure._asdict() for failure in validation.failures])
        for gap in validation.unchecked:
            note(str(gap))
    else:
        lines = [str(failure) for failure in validation.failures] or [validation.verdict]
        say("\n".join([*lines, *map(str, validation.unchecked)]))
    return DIFFERENCE if validation.failures else SUCCESS


def _list_files(files: list[Written]) -> int:
    for written in files:
        say(str(written.path))
        if written.note:
            note(written.note)
    return SUCCESS
