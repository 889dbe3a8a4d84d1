"""The command that proposes which of a folder's files are the ontology."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import OntotrailError
from ..verbs.choose_files import SETTINGS_FILE, Proposal, Shape, propose_files, write_selection
from .common import SUCCESS, Arguments, command, format_option, note, say, say_json

if TYPE_CHECKING:
    from .common import Commands

_SHAPES = {
    Shape.RELEASES: "These files look like a row of releases, which 'ontotrail-cli import-folder' takes.",
    Shape.UNCLEAR: "These files may also be a row of releases, which 'ontotrail-cli import-folder' takes.",
}


def add_commands(commands: Commands) -> None:
    parser = command(commands, "sources", run_sources, repository=False)
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="the folder or checkout to look through")
    parser.add_argument("--write", action="store_true", help=f"write the choice to the folder's {SETTINGS_FILE}")
    format_option(parser)


def run_sources(arguments: Arguments) -> int:
    """Tell a folder's sources from its imports, releases, examples and tests."""
    proposal = propose_files(arguments.folder)
    if arguments.format == "json":
        say_json(_as_json(proposal))
    else:
        _show(proposal)
    if proposal.is_settled:
        note(f"This is what {arguments.folder / SETTINGS_FILE} says. Edit that file to choose others.")
    elif arguments.write:
        if proposal.shape is Shape.RELEASES:
            raise OntotrailError(f"{arguments.folder}: nothing was written, since this is not one ontology")
        note(f"Wrote {write_selection(arguments.folder, proposal.selection)}")
    elif not proposal.takes_everything and proposal.shape is not Shape.RELEASES:
        note(f"--write puts this choice into {SETTINGS_FILE}. Until then, commands take every ontology file.")
    return SUCCESS


def _show(proposal: Proposal) -> None:
    for path, verdict in proposal.files.items():
        say(f"{verdict.kind:<8} {path}  ({verdict.reason})")
    say(f"\n{proposal.summary()}.")
    if proposal.shape in _SHAPES:
        say(_SHAPES[proposal.shape])
    if proposal.shape is not Shape.RELEASES:
        for doubt in proposal.doubts:
            say(f"Please check: {doubt}")
        if lists := proposal.selection.text():
            say("")
            for line in lists.splitlines():
                say(line)


def _as_json(proposal: Proposal) -> dict[str, Any]:
    return {
        "files": [{"path": path, "kind": each.kind, "reason": each.reason} for path, each in proposal.files.items()],
        "include": proposal.selection.include,
        "exclude": proposal.selection.exclude,
        "context": proposal.selection.context,
        "shape": proposal.shape,
        "plain": proposal.is_plain,
        "doubts": proposal.doubts,
    }
