"""Commands that report on a difference: diff and status."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..model.names import NameStyle
from ..model.types import NO_IRI
from ..progress import on_terminal
from ..review.changes import ChangeKind, Grade
from ..review.filters import Criteria
from ..syntax.reading import Problem
from ..verbs.compare import (
    Comparison,
    Naming,
    Report,
    compare,
    compare_statements,
    files_called,
    is_incomplete,
    overrides_for,
    read_file_pair,
)
from ..verbs.faults import Level, checks_for, has_fault_as_grave_as
from ..verbs.merge_base import merge_base
from ..verbs.output import refuse_repository
from ..verbs.report import (
    FORMATS,
    arranged,
    export_report,
    is_slow_to_grade,
    list_statements,
    render_report,
    require_overview,
)
from ..verbs.review import read_renames
from ..verbs.source import Source
from ..verbs.states import OntologyState, empty_state, state_of_version, state_of_working_file
from .common import (
    DIFFERENCE,
    ERROR,
    SUCCESS,
    Arguments,
    advise_on_checkout,
    advise_on_files,
    command,
    note,
    show,
    warn,
)
from .limits import limits_of
from .prefixes import prefixes_of
from .report_options import report_options

if TYPE_CHECKING:
    from ..verbs.used_by import Usage
    from .common import Commands

# With any of these, a diff is paired and graded however large it is.
_OPTIONS_THAT_NEED_GRADES = (
    "graded",
    "order",
    "mute",
    "bulk",
    "overview",
    "fail_on",
    "fail_on_fault",
    "settings",
    "semantic",
    "renames",
    "used_by",
    "kind",
    "grade",
    "namespace",
    "subtree",
    "file",
    "text",
    "unreviewed",
    "output",
)


def add_commands(commands: Commands) -> None:
    parser = command(commands, "diff", diff, repository=False, model=True)
    parser.add_argument("old", metavar="OLD", help="the earlier file or folder, or with --repo a version")
    parser.add_argument("new", metavar="NEW", help="the later file or folder, or with --repo a version")
    parser.add_argument(
        "--repo", metavar="REPO", type=Path, help="take OLD and NEW as versions in this repository or checkout"
    )
    parser.add_argument("--merge-base", action="store_true", help="show what NEW changed since it left OLD")
    parser.add_argument(
        "--base", metavar="IRI", help="what relative IRIs resolve against (default: the same for both files)"
    )
    parser.add_argument("--no-imports", action="store_true", help="do not look for the files' imports")
    report_options(parser)

    parser = command(commands, "status", status, model=True)
    report_options(parser)


def diff(arguments: Arguments) -> int:
    """Compare two files, folders or versions. Exits with 1 if they differ.

    --format sssom writes the table of old and new identifiers, and --format sparql writes the same replacements as
    SPARQL Update.
    """
    _check_output(arguments)
    if arguments.repo:
        with Source.open(arguments.repo, on_terminal) as source:
            if arguments.merge_base:
                start = merge_base(source, arguments.old, arguments.new, arguments.model)
            else:
                start = source.version(arguments.old, arguments.model)
            old = state_of_version(source, start) if start else empty_state()
            new = state_of_version(source, source.version(arguments.new, arguments.model))
            advise_on_checkout(source)
            return _show_difference(arguments, old, new, compare_statements(old, new))

    if arguments.merge_base:
        raise OntotrailError("--merge-base compares two branches, so it needs --repo")
    old_path = Path(arguments.old)
    new_path = Path(arguments.new)
    files = read_file_pair(
        old_path, new_path, arguments.base, with_imports=not arguments.no_imports, progress=on_terminal
    )
    if not advise_on_files(new_path):
        advise_on_files(old_path)
    warn(old_path, _other_problems(files.old))
    warn(new_path, _other_problems(files.new))
    return _show_difference(arguments, files.old, files.new, files.statements)


def status(arguments: Arguments) -> int:
    """Compare the working file with the newest version. Exits with 1 if they differ."""
    _check_output(arguments)
    with Source.open(arguments.repository, on_terminal) as source:
        model = source.model(arguments.model)
        head = source.graph(model).head
        if source.is_checkout:
            _advise_on_conflicts(source)
        new = state_of_working_file(source, model, on_terminal)
        advise_on_checkout(source)
        old = state_of_version(source, head) if head else empty_state()
        return _show_difference(arguments, old, new, compare_statements(old, new))


def _advise_on_conflicts(source: Source) -> None:
    # Only a checkout waits for this import.
    from ..verbs.branches import loose_conflicts

    if advice := loose_conflicts(source):
        note(f"note: {advice}")


def _check_output(arguments: Arguments) -> None:
    """Fails before the slow work if the report could not be written."""
    if arguments.output:
        refuse_repository(arguments.output)
    if arguments.overview:
        require_overview(arguments.format)


def _other_problems(state: OntologyState) -> list[Problem]:
    """Leaves out the broken modules, which come first, and which the comparison names."""
    return state.problems[sum(module.fault is not None for module in state.ontology.modules) :]


def _show_difference(arguments: Arguments, old: OntologyState, new: OntologyState, statements: Comparison) -> int:
    """Writes what can be compared. If a file that changed cannot be read, that is an error all the same."""
    exit_status = _show_changes(arguments, old, new, statements)
    for file in statements.unreadable:
        note(f"{'error' if file.is_changed else 'warning'}: {file}")
    return ERROR if is_incomplete(statements.unreadable) else exit_status


def _show_changes(arguments: Arguments, old: OntologyState, new: OntologyState, statements: Comparison) -> int:
    naming = Naming(NameStyle(arguments.names), arguments.language, prefers_old=arguments.labels_from == "old")
    if is_slow_to_grade(statements) and not _needs_grades(arguments):
        note("So many statements changed that they are only listed. With --graded they are paired and graded too.")
        for text in list_statements(statements, naming):
            show(text, "difference")
        return DIFFERENCE

    report = compare(
        old,
        new,
        naming=naming,
        renames=read_renames(arguments.renames, old, new) if arguments.renames else None,
        semantic=arguments.semantic,
        limits=limits_of(arguments),
        statements=statements,
        overrides=overrides_for(old, new, arguments.settings),
        progress=on_terminal,
        checks=checks_for(old, new, arguments.settings),
    )
    report = report.filtered(_criteria(report, arguments), arguments.limit)
    report = arranged(report, order=arguments.order, mute=arguments.mute, bulk=arguments.bulk)
    report.is_overview_only = arguments.overview
    report.may_fork = old.source is None and new.source is None
    _write_report(report, arguments, new.source)

    if arguments.fail_on:
        fails = report.has_change_as_grave_as(Grade(arguments.fail_on))
    else:
        fails = not arguments.fail_on_fault and report.has_real_change()
    # The filters choose among changes, so they do not narrow this gate.
    if arguments.fail_on_fault and has_fault_as_grave_as(report.review.faults, Level(arguments.fail_on_fault)):
        fails = True
    return DIFFERENCE if fails else SUCCESS


def _needs_grades(arguments: Arguments) -> bool:
    return arguments.format != "text" or any(getattr(arguments, option) for option in _OPTIONS_THAT_NEED_GRADES)


def _criteria(report: Report, arguments: Arguments) -> Criteria:
    return Criteria(
        kinds=frozenset(map(ChangeKind, arguments.kind)),
        doubts_renames=bool(arguments.fail_on),
        grades=frozenset(map(Grade, arguments.grade)),
        namespace=arguments.namespace,
        subtree=report.review.entity_called(arguments.subtree) if arguments.subtree else NO_IRI,
        files=files_called(report.review, arguments.file),
        text=arguments.text,
        only_unreviewed=arguments.unreviewed,
        used_by=_usage(report, arguments) if arguments.used_by else None,
    )


def _usage(report: Report, arguments: Arguments) -> Usage:
    # Most diffs need none of these readers.
    from ..verbs.used_by import read_usage, require_recognised

    usage = read_usage(arguments.used_by, prefixes_of(arguments))
    require_recognised(report.review, usage)
    return usage


def _write_report(report: Report, arguments: Arguments, source: Source | None) -> None:
    if arguments.output and str(arguments.output) != "-":
        written, omissions = export_report(report, arguments.output, arguments.format, source, on_terminal)
        if written.note:
            note(written.note)
    else:
        if not FORMATS[arguments.format].lists_edits:
            # Grading is most of the work, and writing a report tells nothing of its progress.
            for _ in report.review.all_changes(on_terminal):
                pass
        on_terminal("Writing", None)
        text, omissions = render_report(report, arguments.format)
        if arguments.format == "text":
            show(text, "overview" if arguments.overview else "difference")
        else:
            sys.stdout.write(text)
    for line in omissions:
        # Every format ends with those on standard error.
        if line not in report.unreadable_lines():
            note(line)
