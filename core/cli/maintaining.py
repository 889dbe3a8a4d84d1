"""Commands that check and repair a repository."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..history.indexing import rebuild
from ..history.verifying import verify
from ..store.store import Store
from .common import DIFFERENCE, SUCCESS, Arguments, command, say

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    command(commands, "verify", verify_repository)
    command(commands, "reindex", reindex)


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
