"""Commands for a reviewer: review, renames, revert and patch."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..history.dates import moment_text
from ..model.terms import iri, iri_value
from ..model.types import Iri
from ..progress import on_terminal
from ..verbs.discard import discard
from ..verbs.patch import patch_file, write_patched_folder
from ..verbs.revert import revert
from ..verbs.review import answer_renames, read_mapping, review_versions
from ..verbs.source import Source
from .common import DIFFERENCE, SUCCESS, Arguments, command, is_standard_output, note, put, say

if TYPE_CHECKING:
    from .common import Commands

_ANSWER_OPTIONS = {"confirm": True, "reject": False, "forget": None}


def add_commands(commands: Commands) -> None:
    parser = command(commands, "review", review, model=True)
    parser.add_argument("old", metavar="OLD", help="the earlier version")
    parser.add_argument("new", metavar="NEW", help="the later version")
    parser.add_argument(
        "--tick",
        metavar="ENTITY",
        action="append",
        default=[],
        help="mark an entity as reviewed, or a change or bulk edit by its id; repeat it for more",
    )
    parser.add_argument(
        "--untick", metavar="ENTITY", action="append", default=[], help="take a tick away again; repeat it for more"
    )
    parser.add_argument(
        "--comment", nargs=2, metavar=("ENTITY", "TEXT"), action="append", default=[], help="add a comment on an entity"
    )
    parser.add_argument(
        "--remove-comment", metavar="ID", action="append", default=[], help="remove the comment that has this id"
    )
    parser.add_argument(
        "--author", metavar="NAME", help="who is reviewing (default: ONTOTRAIL_AUTHOR, git's user.name, or your login)"
    )

    parser = command(commands, "renames", renames, model=True)
    for option, help_text in (
        ("--confirm", "say that the old IRI was renamed to the new one"),
        ("--reject", "say that these two are not the same thing"),
        ("--forget", "forget the answer for these two"),
    ):
        parser.add_argument(
            option, nargs=2, metavar=("OLD_IRI", "NEW_IRI"), action="append", default=[], help=help_text
        )
    parser.add_argument("--mapping", metavar="FILE", type=Path, help="confirm a table of old and new IRIs")

    parser = command(commands, "discard", discard_changes, model=True)
    parser.add_argument(
        "files",
        metavar="FILE",
        type=Path,
        nargs="*",
        help="the files whose changes to drop (default: all the ontology's files)",
    )

    parser = command(commands, "revert", revert_changes, model=True)
    parser.add_argument("ids", metavar="CHANGE", nargs="+", help="the id that diff or status shows after #")
    parser.add_argument(
        "--between",
        nargs=2,
        metavar=("OLD", "NEW"),
        help="take back changes that were saved between these two versions (default: unsaved changes)",
    )

    parser = command(commands, "patch", patch, repository=False)
    parser.add_argument("file", metavar="FILE", type=Path, help="the ontology's file or folder")
    parser.add_argument("patch", metavar="PATCH", type=Path, help="an RDF Patch, such as diff --format patch writes")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        required=True,
        help="where to write, which for a folder is a folder; - means standard output",
    )
    parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against")


def review(arguments: Arguments) -> int:
    """Tick and comment on the changes between two versions, and show the progress. Exits with 1 until done."""
    with Source.open(arguments.repository, on_terminal) as source:
        entities = review_versions(
            source,
            source.version(arguments.old, arguments.model),
            source.version(arguments.new, arguments.model),
            tick=arguments.tick,
            untick=arguments.untick,
            comments=arguments.comment,
            remove_comments=arguments.remove_comment,
            author=arguments.author or "",
        )
    ticked = sum(entity.is_ticked for entity in entities)
    say(f"{ticked:,} of {len(entities):,} reviewed")
    for entity in entities:
        box = "[x]" if entity.is_ticked else "[ ]"
        say(f"{box} {entity.name}")
        for comment in entity.comments:
            say(f"      {comment.author}, {moment_text(comment.at)}: {comment.text}  ({comment.id})")
    return SUCCESS if ticked == len(entities) else DIFFERENCE


def renames(arguments: Arguments) -> int:
    """Confirm or reject renames of entities or namespaces, and list the answers that are remembered."""
    given: dict[tuple[Iri, Iri], bool | None] = {}
    if arguments.mapping:
        given.update(read_mapping(arguments.mapping))
    for option, answer in _ANSWER_OPTIONS.items():
        for old, new in getattr(arguments, option):
            given[iri(old.strip("<>")), iri(new.strip("<>"))] = answer

    with Source.open(arguments.repository, on_terminal) as source:
        remembered = answer_renames(source, source.model(arguments.model), given)
    for (old, new), is_confirmed in sorted(remembered.items()):
        verdict = "confirmed" if is_confirmed else "rejected"
        say(f"{iri_value(old)}\t{iri_value(new)}\t{verdict}")
    return SUCCESS


def revert_changes(arguments: Arguments) -> int:
    """Take changes back in the working file."""
    with Source.open(arguments.repository, on_terminal) as source:
        if arguments.between:
            old = source.version(arguments.between[0], arguments.model)
            new = source.version(arguments.between[1], arguments.model)
        else:
            old = source.newest(source.model(arguments.model))
            new = None
        reverted = revert(source, old, new, arguments.ids, on_terminal)
    if reverted.layout_note:
        note(f"Reverted in {reverted.file}; {reverted.layout_note}.")
    else:
        note(f"Reverted in {reverted.file}.")
    for copy in reverted.copies:
        note(f"The file as it was is kept as {copy}")
    return SUCCESS


def discard_changes(arguments: Arguments) -> int:
    """Drop the unsaved changes of all files, or of some. 'undo' brings them back."""
    with Source.open(arguments.repository, on_terminal) as source:
        model = source.model(arguments.model)
        note(
            str(
                discard(source, model, [_path_meant(file, model.working_file) for file in arguments.files], on_terminal)
            )
        )
    return SUCCESS


def _path_meant(file: Path, working: Path | None) -> str:
    """A path starts where the user stands if that leads into the working folder, and otherwise at its top."""
    return str(file.absolute() if working and file.resolve().is_relative_to(working) else file)


def patch(arguments: Arguments) -> int:
    """Apply an RDF Patch to a file or a folder, keeping the layout."""
    patched = patch_file(arguments.file, arguments.patch, arguments.base, on_terminal)
    if isinstance(patched.data, bytes):
        put(patched.data, arguments.output, kind="patched", edited_files=[arguments.file])
    elif is_standard_output(arguments.output):
        raise OntotrailError(f"{arguments.file} has several files, so -o must name a folder")
    elif said := write_patched_folder(patched, arguments.file, arguments.output).note:
        note(said)
    if patched.layout_note:
        note(f"{arguments.output}: {patched.layout_note}")
    return SUCCESS
