"""Commands that check, copy and repair a repository."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..progress import on_terminal
from ..verbs.maintenance import back_up, reindex, verify
from ..verbs.source import Source
from .common import DIFFERENCE, SUCCESS, Arguments, command, say

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    command(commands, "verify", run_verify)
    command(commands, "reindex", run_reindex)
    parser = command(commands, "backup", run_backup)
    parser.add_argument("target", metavar="FILE", type=Path, help="the file to write, or a folder to put it in")


def run_verify(arguments: Arguments) -> int:
    """Check every document, id and index entry. Exits with 1 if anything is wrong.

    Each version is read again, to check the index against it.
    """
    with Source.open_as_is(arguments.repository) as source:
        faults = verify(source, on_terminal)
    if not faults:
        say(f"{arguments.repository}: no faults found")
        return SUCCESS
    for fault in faults:
        say(f"{arguments.repository}: {fault}")
    return DIFFERENCE


def run_reindex(arguments: Arguments) -> int:
    """Rebuild the statement index from the saved documents."""
    with Source.open_as_is(arguments.repository) as source:
        reindex(source, on_terminal)
    return SUCCESS


def run_backup(arguments: Arguments) -> int:
    """Write a checked copy of the repository, also while it is in use, and print its path."""
    with Source.open_as_is(arguments.repository) as source:
        say(str(back_up(source, arguments.target, on_terminal)))
    return SUCCESS
