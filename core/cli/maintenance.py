"""Commands that check, copy and repair a repository."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..history.backups import back_up
from ..history.reindex import rebuild
from ..history.verify import verify
from ..store.store import Store
from .common import DIFFERENCE, SUCCESS, Arguments, command, say

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    command(commands, "verify", verify_repository)
    command(commands, "reindex", reindex)
    command(commands, "backup", backup).add_argument("target", metavar="FILE", type=Path, help="or a folder")


def verify_repository(arguments: Arguments) -> int:
    """Check every document, id and index entry. Exits with 1 if anything is wrong."""
    with Store.open(arguments.repository) as store:
        faults = verify(store)
    for fault in faults:
        say(f"{arguments.repository}: {fault}")
    if not faults:
        say(f"{arguments.repository}: no faults found")
    return DIFFERENCE if faults else SUCCESS


def reindex(arguments: Arguments) -> int:
    """Rebuild the statement index from the saved documents."""
    with Store.open(arguments.repository) as store:
        rebuild(store)
    return SUCCESS


def backup(arguments: Arguments) -> int:
    """Write a checked copy of the repository, also while it is in use, and print its path."""
    with Store.open(arguments.repository) as store:
        say(str(back_up(store, arguments.target)))
    return SUCCESS
