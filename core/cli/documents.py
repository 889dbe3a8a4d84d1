"""Commands about documents: checkout, convert, problems and imports."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import ConversionError, OntotrailError
from ..progress import on_terminal
from ..syntax.registry import Syntax, syntax_named
from ..verbs.checkout import Form, checkout, convert_file, document_of, refuse_existing
from ..verbs.imports import Findings, download_imports, findings_of_file, findings_of_version
from ..verbs.source import Source
from .common import (
    DIFFERENCE,
    SUCCESS,
    Arguments,
    command,
    format_option,
    is_standard_output,
    note,
    problem_line,
    put,
    say,
    say_json,
    warn,
)

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "checkout", run_checkout, model=True)
    parser.add_argument("ref", metavar="REF", help="the version to write")
    parser.add_argument("--track", action="store_true", help="make the output the working file or folder")
    _writing_options(parser)

    parser = command(commands, "convert", run_convert, repository=False)
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="the ontology's file, or a folder to merge into one document"
    )
    parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against")
    _writing_options(parser)

    _findings_options(command(commands, "problems", run_problems, repository=False, model=True))

    parser = command(commands, "imports", run_imports, repository=False, model=True)
    _findings_options(parser)
    parser.add_argument(
        "--download", action="store_true", help="fetch the missing imports into the repository; this needs --repo"
    )


def run_checkout(arguments: Arguments) -> int:
    """Write a version to a file or a folder: byte for byte as it was saved, or in another syntax.

    A version of several files is written as a folder. If the output holds anything that no version does, that is kept
    in a copy, unless you give --force.
    """
    form = _form(arguments, arguments.syntax)
    with Source.open(arguments.repository, on_terminal) as source, _hinting_at_lossy():
        version = source.version(arguments.ref, arguments.model)
        if is_standard_output(arguments.output):
            if arguments.track:
                raise OntotrailError("--track needs a file, and not standard output")
            converted = document_of(source, version, form, on_terminal)
            _note_all(converted.notes)
            return put(converted.data, arguments.output)
        written, notes = checkout(
            source, version, arguments.output, form, force=arguments.force, track=arguments.track, progress=on_terminal
        )
    _note_all(notes)
    if written.note:
        note(written.note)
    return SUCCESS


def run_convert(arguments: Arguments) -> int:
    """Write a file or a merged folder in another syntax, by default the one that the output's extension names.

    A file that exists is replaced only with --force.
    """
    form = _form(arguments, arguments.syntax or arguments.output.suffix)
    if not arguments.force:
        refuse_existing(arguments.output)
    with _hinting_at_lossy():
        converted = convert_file(arguments.file, form, arguments.base, on_terminal)
    warn(arguments.file, converted.problems)
    _note_all(converted.notes)
    return put(converted.data, arguments.output, force=arguments.force)


def run_problems(arguments: Arguments) -> int:
    """List the warnings for a file or a version, by line. Exits with 1 if there are any."""
    problems = _findings(arguments).all_problems
    if arguments.format == "json":
        say_json([problem._asdict() for problem in problems])
    else:
        for problem in problems:
            say(problem_line(arguments.source, problem))
    return DIFFERENCE if problems else SUCCESS


def run_imports(arguments: Arguments) -> int:
    """List the imports of a file or a version, and where each was found. Exits with 1 if any is missing."""
    findings = _findings(arguments)
    if arguments.download:
        _download(findings, arguments)
        findings = _findings(arguments)
    if arguments.format == "json":
        say_json([record._asdict() for record in findings.imports])
    else:
        for record in findings.imports:
            say("\t".join([record.iri, record.source, record.location, record.version or ""]).rstrip())
    return DIFFERENCE if findings.missing else SUCCESS


def _writing_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, required=True, help="where to write; - means standard output"
    )
    parser.add_argument(
        "--syntax",
        metavar="SYNTAX",
        help=f"the syntax to write: {', '.join(Syntax)}, or an extension such as ofn",
    )
    parser.add_argument("--lossy", action="store_true", help="leave out what the syntax cannot carry, and list it")
    parser.add_argument("--enrich", action="store_true", help="give anonymous individuals an identifier")
    parser.add_argument("--force", action="store_true", help="overwrite FILE without keeping what it holds")


def _findings_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="FILE|REF", help="an ontology's file or folder, or with --repo a version")
    parser.add_argument("--repo", metavar="REPO", type=Path, help="the repository or checkout that holds the version")
    format_option(parser)


def _form(arguments: Arguments, syntax_name: str | None) -> Form:
    syntax = syntax_named(syntax_name) if syntax_name else None
    return Form(syntax, is_enriched=arguments.enrich, may_lose=arguments.lossy)


@contextmanager
def _hinting_at_lossy() -> Iterator[None]:
    try:
        yield
    except ConversionError as error:
        hint = "Nothing was written. --lossy writes the rest and lists all that it leaves out."
        raise ConversionError(f"{error}\n{hint}") from None


def _note_all(notes: Iterable[str]) -> None:
    for text in notes:
        note(text)


def _findings(arguments: Arguments) -> Findings:
    if arguments.repo is None:
        return findings_of_file(Path(arguments.source))
    with Source.open(arguments.repo, on_terminal) as source:
        return findings_of_version(source, source.version(arguments.source, arguments.model))


def _download(findings: Findings, arguments: Arguments) -> None:
    if arguments.repo is None:
        raise OntotrailError("downloads are kept in a repository; give --repo and a version")
    with Source.open(arguments.repo, on_terminal) as source:
        downloads = download_imports(source, [record.iri for record in findings.missing], on_terminal)
    for failure in downloads.failures:
        note(f"not downloaded: {failure}")
    if downloads.further:
        note("The downloads have imports of their own. Run this again to fetch those too.")
