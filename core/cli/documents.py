"""Commands about documents: checkout, convert, problems and imports."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import ConversionError, OntotrailError
from ..files import replace_file
from ..history.checkout import write_keeping
from ..history.conversion import Converted, Form, convert, version_as
from ..history.download_imports import download_imports
from ..history.refs import resolve
from ..history.reindex import open_store, problems_of
from ..imports.resolver import ImportRecord, Source, missing_problem, resolve_imports
from ..imports.stored import import_records
from ..syntax.archives import load
from ..syntax.read import read_exactly, read_file
from ..syntax.reading import Problem, Syntax
from ..syntax.write import syntax_named
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, note, say, say_json, warn

if TYPE_CHECKING:
    from .common import Commands

_LOSSY_HINT = "Nothing was written. --lossy writes the rest and lists all that it leaves out."


def add_commands(commands: Commands) -> None:
    checkout_parser = command(commands, "checkout", checkout, model=True)
    checkout_parser.add_argument("ref", metavar="REF")
    convert_parser = command(commands, "convert", convert_file, repository=False)
    convert_parser.add_argument("file", metavar="FILE", type=Path)
    convert_parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against")
    for parser in (checkout_parser, convert_parser):
        parser.add_argument("-o", "--output", metavar="FILE", type=Path, required=True, help="- for standard output")
        parser.add_argument("--syntax", metavar="S", help=", ".join(Syntax))
        parser.add_argument("--lossy", action="store_true", help="leave out what the syntax cannot carry")
        parser.add_argument("--enrich", action="store_true", help="give anonymous individuals an identifier")
        parser.add_argument("--force", action="store_true", help="overwrite FILE without keeping what it holds")

    for run in (problems, imports):
        parser = command(commands, run.__name__, run, repository=False, model=True)
        parser.add_argument("source", metavar="FILE|REF")
        parser.add_argument("--repo", metavar="REPO", type=Path, help="take a reference in this repository")
        format_option(parser)
    parser.add_argument("--download", action="store_true", help="fetch the missing ones into the repository")


def _form(arguments: Arguments, default: str | None = None) -> Form:
    name = arguments.syntax or default
    return Form(syntax_named(name) if name else None, arguments.enrich, arguments.lossy)


def _is_piped(converted: Converted, arguments: Arguments) -> bool:
    for text in converted.notes:
        note(text)
    if str(arguments.output) == "-":
        sys.stdout.buffer.write(converted.data)
    return str(arguments.output) == "-"


def checkout(arguments: Arguments) -> int:
    """Write a version to a file: byte for byte as it was saved, or in another syntax."""
    with open_store(arguments.repository) as store:
        try:
            converted = version_as(store, resolve(store, arguments.ref, arguments.model), _form(arguments))
        except ConversionError as error:
            raise ConversionError(f"{error}\n{_LOSSY_HINT}") from None
        if _is_piped(converted, arguments):
            return SUCCESS
        if kept := write_keeping(store, converted.data, arguments.output, keep=not arguments.force):
            note(f"{arguments.output} held something that no version does, which is kept as {kept}")
    return SUCCESS


def convert_file(arguments: Arguments) -> int:
    """Write a file in another syntax, by default the one that the output's extension names."""
    form, data = _form(arguments, arguments.output.suffix), load(arguments.file)
    if arguments.output.is_file() and not arguments.force:
        raise OntotrailError(f"{arguments.output} exists already; --force overwrites it")
    reading = read_exactly(data, str(arguments.file), arguments.base)
    warn(arguments.file, reading.problems)
    try:
        converted = convert(data, reading, resolve_imports(reading, arguments.file), form)
    except ConversionError as error:
        raise ConversionError(f"{error}\n{_LOSSY_HINT}") from None
    if not _is_piped(converted, arguments):
        replace_file(arguments.output, converted.data)
    return SUCCESS


def _findings(arguments: Arguments) -> tuple[list[Problem], list[ImportRecord]]:
    if arguments.repo is None:
        reading = read_file(Path(arguments.source))
        return reading.problems, [each.record for each in resolve_imports(reading, Path(arguments.source))]
    with open_store(arguments.repo) as store:
        version = resolve(store, arguments.source, arguments.model)
        return problems_of(store, version), import_records(store, version)


def problems(arguments: Arguments) -> int:
    """List the warnings for a file or a version, by line. Exits with 1 if there are any."""
    found, records = _findings(arguments)
    found += [missing_problem(record) for record in records if record.source is Source.MISSING]
    if arguments.format == "json":
        say_json([problem._asdict() for problem in found])
    else:
        for problem in found:
            say(f"{arguments.source}{', ' if problem.line else ': '}{problem}")
    return DIFFERENCE if found else SUCCESS


def imports(arguments: Arguments) -> int:
    """List the imports of a file or a version, and where each was found. Exits with 1 if any is missing."""
    records = _findings(arguments)[1]
    if arguments.download:
        if arguments.repo is None:
            raise OntotrailError("downloads are kept in a repository; give --repo and a version")
        with open_store(arguments.repo) as store:
            outcome = download_imports(store, [record.iri for record in records if record.source is Source.MISSING])
        for failure in outcome.failures:
            note(f"not downloaded: {failure}")
        if outcome.further:
            note("The downloads have imports of their own. Run this again to fetch those too.")
        records = _findings(arguments)[1]
    if arguments.format == "json":
        say_json([record._asdict() for record in records])
    else:
        for record in records:
            say("\t".join([record.iri, record.source, record.location, record.version or ""]).rstrip())
    return DIFFERENCE if any(record.source is Source.MISSING for record in records) else SUCCESS
