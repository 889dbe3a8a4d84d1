"""Commands that merge: merge, cherry-pick, resolve and merge-files."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..merge.conflicts import ConflictKind, Take
from ..merge.entries import Entry, OpenConflicts
from ..model.names import one_line, printable
from ..phrases import listed
from ..progress import on_terminal
from ..store.records import Model
from ..verbs import merge as verbs
from ..verbs.merge import ChoiceRequest, MergeOptions, MergeResult, Method, Outcome, parse_request
from ..verbs.merge_files import MergeFiles, merge_files
from ..verbs.review import read_mapping
from ..verbs.source import Source
from .common import (
    DIFFERENCE,
    SUCCESS,
    Arguments,
    advise_on_files,
    command,
    format_option,
    note,
    put,
    say,
    say_json,
    show,
)
from .limits import limit_options, limits_of
from .saving import announce_saved

if TYPE_CHECKING:
    from .common import Commands

_SHOWN_SIDES = (Take.BASE, Take.OURS, Take.THEIRS)
_CHOICES = (
    "settle a conflict; repeat it for more. CONFLICT is an id, a kind or all. "
    "CHOICE is ours, theirs, both, base, rename[=IRI], no-rename, renumber-ours[=IRI], renumber-theirs[=IRI], "
    "pick=KEY,KEY, manchester=FILE or edit=FILE; for a file edited by hand in a checkout, by-hand or merged"
)


def add_commands(commands: Commands) -> None:
    parser = command(commands, "merge", run_merge, model=True)
    parser.add_argument("--union", action="store_true", help="keep all that either side says")
    _starting_options(parser)

    _starting_options(command(commands, "cherry-pick", run_cherry_pick, model=True))

    parser = command(commands, "resolve", run_resolve, model=True)
    parser.add_argument("--abort", action="store_true", help="give the merge up")
    finishing_options(parser)

    parser = command(commands, "merge-files", run_merge_files, repository=False)
    parser.add_argument(
        "ancestor",
        metavar="BASE",
        type=Path,
        help="the file or folder that both sides started from; an empty file if there is none",
    )
    parser.add_argument("ours", metavar="OURS", type=Path, help="our file or folder, whose layout is kept")
    parser.add_argument("theirs", metavar="THEIRS", type=Path, help="their file or folder")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        required=True,
        help="where to write the result, which for folders is a folder; - means standard output",
    )
    parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against")
    parser.add_argument(
        "--renames", metavar="FILE", type=Path, help="a table of old and new IRIs, which are taken as renames"
    )
    _choice_options(parser)


def _starting_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ref", metavar="REF", help="the branch or version to take the changes from")
    parser.add_argument("--into", metavar="BRANCH", help="the branch that gets the changes (default: the current one)")
    finishing_options(parser)


def finishing_options(parser: argparse.ArgumentParser) -> None:
    """Adds the options that `merge_options` reads."""
    parser.add_argument(
        "-m", "--message", metavar="TEXT", default="", help="the message of the version that the merge saves"
    )
    parser.add_argument("--label", metavar="LABEL", help="a name for that version, such as v1.2")
    parser.add_argument(
        "--author",
        metavar="NAME",
        help="who made the version (default: ONTOTRAIL_AUTHOR, git's user.name, or your login)",
    )
    _choice_options(parser)


def _choice_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--take", nargs=2, metavar=("CHOICE", "CONFLICT"), action="append", default=[], help=_CHOICES)
    parser.add_argument(
        "--check", action="store_true", help="let the reasoner look for edits that contradict each other"
    )
    limit_options(parser)
    format_option(parser)


def merge_options(arguments: Arguments) -> MergeOptions:
    return MergeOptions(
        message=arguments.message,
        label=arguments.label,
        author=arguments.author,
        requests=_requests(arguments),
        check=arguments.check,
        limits=limits_of(arguments),
    )


def _requests(arguments: Arguments) -> list[ChoiceRequest]:
    return [parse_request(selector, word, edit_is_file=True) for word, selector in arguments.take]


def run_merge(arguments: Arguments) -> int:
    """Merge a version into a branch and print the new id. Exits with 1 if conflicts are open.

    --label and --check also apply when the branch only has to move forward.
    """
    return _merge(arguments, Method.UNION if arguments.union else Method.THREE_WAY)


def run_cherry_pick(arguments: Arguments) -> int:
    """Make the changes of one version on a branch and print the new id. Exits with 1 if conflicts are open."""
    return _merge(arguments, Method.CHERRY_PICK)


def _merge(arguments: Arguments, method: Method) -> int:
    with Source.open(arguments.repository, on_terminal) as source:
        theirs = arguments.ref if source.is_checkout else source.version(arguments.ref, arguments.model)
        result = verbs.merge(
            source, theirs, method, merge_options(arguments), into=arguments.into, progress=on_terminal
        )
    return report_merge(result, arguments.format)


def run_resolve(arguments: Arguments) -> int:
    """Show or settle the conflicts of the merge that is under way, and finish it once none is open.

    Exits with 1 while conflicts are open. In a checkout it also takes up a merge that git began.
    """
    with Source.open(arguments.repository, on_terminal) as source:
        model = source.model(arguments.model)
        if arguments.abort:
            for line in verbs.abort_merge(source, model):
                note(line)
            return SUCCESS
        return carry_on(source, model, arguments)


def carry_on(source: Source, model: Model, arguments: Arguments) -> int:
    """Goes on with the merge that is under way as the finishing options say, and reports the result."""
    return report_merge(verbs.resolve(source, model, merge_options(arguments), on_terminal), arguments.format)


def run_merge_files(arguments: Arguments) -> int:
    """Merge two files or folders three ways, in the layout of ours. Exits with 1 if conflicts are open."""
    is_piped = str(arguments.output) == "-"
    output = None if is_piped else arguments.output
    renames = read_mapping(arguments.renames) if arguments.renames else None
    files = MergeFiles(arguments.ancestor, arguments.ours, arguments.theirs, output, renames=renames)
    if is_piped and files.are_folders:
        raise OntotrailError("a merge of folders gives a folder, which cannot go to standard output; name one with -o")
    check = limits_of(arguments) if arguments.check else None
    merged = merge_files(files, _requests(arguments), base_iri=arguments.base, check=check, progress=on_terminal)
    if not advise_on_files(arguments.ours):
        advise_on_files(arguments.theirs)
    for line in merged.notes:
        note(line)
    if is_piped:
        put(merged.data, arguments.output)
        _announce_notes(merged.conflicts)
        for entry in merged.conflicts.entries:
            note(_conflict_text(entry))
    else:
        report_conflicts(merged.conflicts, arguments.format, keeps_layout=merged.keeps_layout)
    return SUCCESS if merged.is_clean else DIFFERENCE


def report_merge(result: MergeResult, format_name: str) -> int:
    """Says what a merge came to, prints the branch's newest id or the open conflicts, and returns the exit status."""
    if result.saved:
        announce_saved(result.saved)
    else:
        advice = " Go on with 'resolve'." if result.outcome is Outcome.PENDING else ""
        note(result.summary + advice)
        for warning in result.warnings:
            note(f"warning: {warning}")
        for update in result.file_updates:
            note(str(update))
    newest = result.commit or (result.version.id if result.version else None)
    if newest is None:
        report_conflicts(result.conflicts, format_name, version=None)
        return DIFFERENCE
    if format_name == "text":
        say(newest)
    report_conflicts(result.conflicts, format_name, version=newest)
    return DIFFERENCE if result.is_stash_left else SUCCESS


def report_conflicts(conflicts: OpenConflicts, format_name: str, **json_fields: object) -> None:
    _announce_notes(conflicts)
    if format_name == "json":
        say_json({"conflicts": [_conflict_json(entry) for entry in conflicts.entries], **json_fields})
    else:
        for entry in conflicts.entries:
            show(f"{printable(_conflict_text(entry))}\n", "conflict")


def _announce_notes(conflicts: OpenConflicts) -> None:
    if conflicts.notes:
        note(f"Note: {listed(conflicts.notes)}.")
    for gap in conflicts.gaps:
        note(f"The check is undecided: {gap}.")


def _conflict_json(entry: Entry) -> dict[str, object]:
    fields: dict[str, object] = {
        "id": entry.id,
        "kind": entry.kind,
        "entity": entry.iri,
        "label": entry.name,
        "summary": entry.summary,
    }
    for side in _SHOWN_SIDES:
        fields[side] = entry.lines[side]
    fields["slot"] = entry.slot
    fields["choices"] = entry.takes
    fields["statements"] = [{"key": key, "text": line, "sides": sides} for key, line, sides in entry.candidates]
    if entry.files:
        fields["files"] = entry.files
    if entry.free_iri:
        fields["free_iri"] = entry.free_iri
    if entry.causes:
        fields["because"] = [line for _, line in entry.causes]
    return fields


def _conflict_text(entry: Entry) -> str:
    lines = [str(entry)]
    if entry.files and entry.files != (entry.name,):
        lines.append(f"  {'in':7}{one_line(', '.join(entry.files))}")
    headings = {side: str(side) for side in _SHOWN_SIDES}
    if entry.kind is ConflictKind.EDITED:
        headings = {Take.OURS: "yours", Take.THEIRS: "merged"}
    for side, heading in headings.items():
        for line in entry.lines[side] or ["-"]:
            lines.append(f"  {heading:7}{line}")
    for side_name, line in entry.causes:
        if side_name:
            lines.append(f"  because {line}  [{side_name}]")
        else:
            lines.append(f"  because {line}")
    if entry.kind is ConflictKind.POSSIBLE_RENAME:
        lines.append(f"  answer with --take {Take.RENAME} {entry.id} or --take {Take.NO_RENAME} {entry.id}")
    if entry.kind is ConflictKind.EDITED:
        answers = [f"--take {take} {entry.id}" for take in entry.takes]
        lines.append(f"  answer with {' or '.join(answers)}")
    if entry.free_iri:
        lines.append(f"  renumbering would give {entry.free_iri}")
    return "\n".join(lines)
