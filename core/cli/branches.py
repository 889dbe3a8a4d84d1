"""Commands for branches: branch and switch."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..history import branches as branching
from ..history.refs import resolve
from ..history.reindex import open_store
from .common import SUCCESS, Arguments, command, say

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "branch", branch, model=True)
    parser.add_argument("name", metavar="NAME", nargs="?")
    verbs = parser.add_mutually_exclusive_group()
    verbs.add_argument("--from", dest="start", metavar="REF", help="default: the newest version")
    verbs.add_argument("--rename", metavar="NEW")
    verbs.add_argument("--delete", action="store_true")
    command(commands, "switch", switch, model=True).add_argument("name", metavar="NAME")


def branch(arguments: Arguments) -> int:
    """List the branches, or create, rename or delete one."""
    with open_store(arguments.repository) as store:
        model = store.catalogue.model(arguments.model)
        if arguments.name is None:
            if arguments.delete or arguments.rename or arguments.start:
                raise OntotrailError("say which branch is meant")
            for name, head in store.graph(model).heads.items():
                say(f"{'*' if name == model.branch else ' '} {name}\t{head.name}")
        elif arguments.delete:
            branching.delete_branch(store, model, arguments.name)
        elif arguments.rename is not None:
            branching.rename_branch(store, model, arguments.name, arguments.rename)
        else:
            start = resolve(store, arguments.start or model.branch, arguments.model)
            branching.create_branch(store, start, arguments.name)
    return SUCCESS


def switch(arguments: Arguments) -> int:
    """Make a branch the current one, and load its newest version into the working file."""
    with open_store(arguments.repository) as store:
        branching.switch_branch(store, store.catalogue.model(arguments.model), arguments.name)
    return SUCCESS
