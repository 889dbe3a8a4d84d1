"""Commands that merge: merge, cherry-pick, resolve and merge-files."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..files import replace_file
from ..history import merge as merging
from ..history.details import Details
from ..history.merge import Method, Start, VersionMerge
from ..history.refs import resolve
from ..history.reindex import open_store
from ..layout.rewrite import AFRESH
from ..merge.choices import choice_named, chosen
from ..merge.conflicts import Choice, Take
from ..merge.files import FileMerge
from ..merge.overview import overview
from ..merge.three_way import Choices, Merge
from ..phrases import counted, listed
from ..reasoning.reasoner import Reasoner
from ..store.records import Model
from ..store.store import Store
from ..syntax.charsets import text_of_file
from .check import limit_options, limits_of
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, note, say, say_json

if TYPE_CHECKING:
    from .common import Commands

_SHOWN = (Take.BASE, Take.OURS, Take.THEIRS)


def add_commands(commands: Commands) -> None:
    merge_parser, pick_parser = (
        command(commands, *each, model=True) for each in (("merge", merge), ("cherry-pick", pick))
    )
    merge_parser.add_argument("--union", action="store_true", help="keep all that either side says")
    resolve_parser = command(commands, "resolve", resolve_merge, model=True)
    resolve_parser.add_argument("--abort", action="store_true")
    for parser in (merge_parser, pick_parser):
        parser.add_argument("ref", metavar="REF")
        parser.add_argument("--into", metavar="BRANCH", help="default: the current branch")
    for parser in (merge_parser, pick_parser, resolve_parser):
        finishing_options(parser)

    parser = command(commands, "merge-files", merge_files, repository=False)
    for name in ("ancestor", "ours", "theirs"):
        parser.add_argument(name, metavar="BASE" if name == "ancestor" else name.upper(), type=Path)
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, required=True)
    parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against")
    _choice_options(parser)


def finishing_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-m", "--message", metavar="TEXT", default="")
    parser.add_argument("--label", metavar="L")
    parser.add_argument("--author", metavar="NAME")
    _choice_options(parser)


def _choice_options(parser: argparse.ArgumentParser) -> None:
    what = "CHOICE is ours, theirs, both, base, renumber-ours[=IRI], renumber-theirs[=IRI] or edit=FILE"
    parser.add_argument("--take", nargs=2, metavar=("CHOICE", "CONFLICT"), action="append", default=[], help=what)
    parser.add_argument("--check", action="store_true", help="let the reasoner look for incoherent conflicts")
    limit_options(parser)
    format_option(parser)


def _choice(word: str) -> Choice:
    choice = choice_named(word)
    if choice.take is not Take.EDIT:
        return choice
    if not choice.text:
        raise OntotrailError("an edit needs its file, as in edit=FILE")
    return Choice(Take.EDIT, text_of_file(Path(choice.text)))


def _choices(merge: Merge, arguments: Arguments, made: Choices) -> dict[str, Choice]:
    return chosen(merge, [(which, _choice(word)) for word, which in arguments.take], made)


def report_conflicts(merge: Merge, choices: Choices, arguments: Arguments, **more: object) -> int:
    found = overview(merge, choices, most_settled=0)
    entries = [entry for entry in found.conflicts if entry.id not in choices]
    if found.notes:
        note(f"Note: {listed(found.notes)}.")
    for gap in found.gaps:
        note(f"The check is undecided: {gap}.")
    if arguments.format == "json":
        conflicts = [
            {"id": each.id, "kind": each.kind, "entity": each.iri, "label": each.name, "summary": each.summary}
            | {take: each.lines[take] for take in _SHOWN}
            | ({"because": [line for _, line in each.causes]} if each.causes else {})
            for each in entries
        ]
        say_json({"conflicts": conflicts, **more})
    else:
        for entry in entries:
            lines = [f"  {take:7}{line}" for take in _SHOWN for line in entry.lines[take] or ["-"]]
            lines += [f"  because {line}{f'  [{side}]' * bool(side)}" for side, line in entry.causes]
            say("\n".join([str(entry), *lines]))
    return DIFFERENCE if entries else SUCCESS


def merge_files(arguments: Arguments) -> int:
    """Merge two files three ways, in the layout of ours. Exits with 1 if conflicts are open."""
    paths = arguments.ancestor, arguments.ours, arguments.theirs
    with Reasoner(limits_of(arguments)) as reasoner:
        files = FileMerge(paths, arguments.base, reasoner=reasoner if arguments.check else None)
        return write_merged(files, arguments.output, str(arguments.output), arguments)


def write_merged(files: FileMerge, output: Path, name: str, arguments: Arguments) -> int:
    choices = _choices(files.merge, arguments, {})
    data, keeps_layout = files.document(choices)
    replace_file(output, data)
    if not keeps_layout:
        note(f"{name}: {AFRESH}")
    if unsettled := files.merge.unsettled(choices):
        note(f"{name}: {counted(len(unsettled), 'conflict')} open; there the file keeps ours for now.")
    return report_conflicts(files.merge, choices, arguments, keeps_layout=keeps_layout)


def _note_working_file(model: Model, branch: str) -> None:
    if branch == model.branch and model.working_file and model.working_file.is_file():
        note(f"The working file {model.working_file} now holds that version.")


def carry_on(store: Store, model: Model, arguments: Arguments) -> int:
    """Notes the choices, and finishes the merge if no conflict is left."""
    if arguments.check:
        merging.set_checked(store, model, True)
    with VersionMerge(store, model, limits=limits_of(arguments)) as versions:
        choices = _choices(versions.merge, arguments, versions.pending.choices)
        saved = versions.settle(choices, Details(arguments.message, arguments.label, arguments.author))
    if saved is None:
        count = counted(len(versions.merge.unsettled(choices)), "conflict")
        note(f"{versions.pending.title}: {count} open. Go on with 'resolve'.")
        return report_conflicts(versions.merge, choices, arguments, version=None)
    note(f"Saved {saved.version.name} on {saved.version.branch}: {saved.outcome}.")
    _note_working_file(model, versions.pending.branch)
    if arguments.format == "text":
        say(saved.version.id)
    return report_conflicts(versions.merge, choices, arguments, version=saved.version.id)


def _begin(arguments: Arguments, method: Method) -> int:
    with open_store(arguments.repository) as store:
        theirs = resolve(store, arguments.ref, arguments.model)
        start, model = (
            merging.start_merge(store, theirs, method, arguments.into),
            store.model_of(theirs),
        )
        if start is Start.PENDING:
            return carry_on(store, model, arguments)
        name = arguments.into or model.branch
        head = store.graph(model).heads[name]
    note(f"{name} {'has it already' if start is Start.UP_TO_DATE else f'was fast-forwarded to {head.name}'}.")
    if start is Start.FAST_FORWARD:
        _note_working_file(model, name)
    if arguments.format == "json":
        say_json({"conflicts": [], "version": head.id})
    else:
        say(head.id)
    return SUCCESS


def merge(arguments: Arguments) -> int:
    """Merge a version into a branch and print the new id. Exits with 1 if conflicts are open."""
    return _begin(arguments, Method.UNION if arguments.union else Method.THREE_WAY)


def pick(arguments: Arguments) -> int:
    """Make the changes of one version on a branch and print the new id. Exits with 1 if conflicts are open."""
    return _begin(arguments, Method.CHERRY_PICK)


def resolve_merge(arguments: Arguments) -> int:
    """Show or settle the conflicts of the merge that is under way, and finish it once none is open."""
    with open_store(arguments.repository) as store:
        model = store.catalogue.model(arguments.model)
        if not arguments.abort:
            return carry_on(store, model, arguments)
        merging.abort_merge(store, model)
    return SUCCESS
