"""The command that brings a file from one release of an ontology to another."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..progress import on_terminal
from ..verbs.migrate import (
    MigrationOptions,
    Outcome,
    Plan,
    check_outputs,
    export_format_of,
    export_questions,
    export_replacements,
    migrated_bytes,
    plan_json,
    plan_lines,
    plan_migration,
    write_migration,
)
from ..verbs.output import Written, WrittenFolder, refuse_repository
from ..verbs.source import Source
from ..verbs.states import OntologyState, state_of_file, state_of_version
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, is_standard_output, note, say, say_json
from .prefixes import prefix_option, prefixes_of

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "migrate", migrate, repository=False, model=True)
    parser.add_argument("old", metavar="OLD", help="the release that FILE was made for: a file or a folder")
    parser.add_argument("new", metavar="NEW", help="the release to bring it to")
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="an ontology, a folder, RDF data, a list of terms or a table"
    )
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", type=Path, help="write the result here; without it, you see a preview")
    add("--repo", metavar="REPO", type=Path, help="take OLD and NEW as references, and use the versions between them")
    add("--via", metavar="RELEASE", action="append", default=[], help="a release between the two; oldest first")
    add("--renames", metavar="FILE", type=Path, help="a table of old ids and the new ones that you have chosen")
    add("--candidates", metavar="FILE", type=Path, help="write the open questions as a table to give to --renames")
    add("--export", metavar="FILE", type=Path, help="write the replacements as SSSOM (.tsv) or SPARQL Update (.ru)")
    add("--column", metavar="NAME", action="append", default=[], help="migrate only this column of a table")
    prefix_option(parser)
    add("--base", metavar="IRI", help="what relative IRIs in the files resolve against")
    format_option(parser)


def migrate(arguments: Arguments) -> int:
    """Replace retired terms in an ontology, data or a table. Exits with 1 if a reference is left for a person."""
    _check_outputs(arguments)
    if not arguments.repo:
        # Each is read whole, since any of its terms may be asked about.
        names = [arguments.old, *arguments.via, arguments.new]
        old, *via, new = (state_of_file(Path(name), arguments.base, progress=on_terminal) for name in names)
        return _migrate(arguments, old, new, via)
    with Source.open(arguments.repo, on_terminal) as source:
        refs = [arguments.old, *arguments.via, arguments.new]
        old, *via, new = (state_of_version(source, source.version(ref, arguments.model)) for ref in refs)
        return _migrate(arguments, old, new, via)


def _check_outputs(arguments: Arguments) -> None:
    """Fails before the slow work."""
    outputs = [path for path in (arguments.output, arguments.candidates, arguments.export) if path]
    for path in outputs:
        refuse_repository(path)
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise OntotrailError("-o, --candidates and --export must name different files")
    if arguments.export:
        export_format_of(arguments.export)
    if arguments.format == "json" and arguments.output and is_standard_output(arguments.output):
        raise OntotrailError("the migrated file and the JSON cannot both go to standard output")


def _migrate(arguments: Arguments, old: OntologyState, new: OntologyState, via: list[OntologyState]) -> int:
    options = MigrationOptions(
        via=via,
        renames=arguments.renames,
        columns=arguments.column,
        prefixes=prefixes_of(arguments),
        base=arguments.base,
    )
    plan = plan_migration(old, new, arguments.file, options, on_terminal)
    check_outputs(plan, arguments.output, filter(None, (arguments.candidates, arguments.export)))
    show = say
    if arguments.output and is_standard_output(arguments.output):
        pieces, plan = migrated_bytes(plan, on_terminal)
        sys.stdout.buffer.writelines(pieces)
        show = note
    elif arguments.output:
        written, plan = write_migration(plan, arguments.output, new.source, on_terminal)
        _note_copy(written)
    _write_side_files(arguments, plan)
    _show(arguments, plan, show)
    return DIFFERENCE if plan.needs_a_person else SUCCESS


def _write_side_files(arguments: Arguments, plan: Plan) -> None:
    if arguments.candidates:
        _note_copy(export_questions(plan, arguments.candidates))
    if arguments.export:
        written, omissions = export_replacements(plan, arguments.export)
        _note_copy(written)
        for line in omissions:
            note(line)


def _note_copy(written: Written | WrittenFolder) -> None:
    if written.note:
        note(written.note)


def _show(arguments: Arguments, plan: Plan, show: Callable[[str], None]) -> None:
    if arguments.format == "json":
        say_json(plan_json(plan))
        if plan.recognises_nothing:
            note(f"warning: {plan.summary()}")
    else:
        for line in plan_lines(plan):
            show(line)
    if plan.having(Outcome.LEFT) and not arguments.candidates:
        note("--candidates FILE writes the open questions as a table, and --renames FILE takes your answers.")
    if not arguments.output:
        note("This is a preview. -o FILE writes the result.")
