"""Commands for branches: branch and switch."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..progress import on_terminal
from ..store.records import Model
from ..verbs.branches import branch_state, create_branch, delete_branch, list_branches, rename_branch, switch_branch
from ..verbs.source import Source
from .common import SUCCESS, Arguments, command, note, say
from .saving import announce_file_updates

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "branch", run_branch, model=True)
    parser.add_argument(
        "name",
        metavar="NAME",
        nargs="?",
        help="the branch to create, rename or delete; leave it out to list the branches",
    )
    actions = parser.add_mutually_exclusive_group()
    actions.add_argument(
        "--from", dest="start", metavar="REF", help="the version at which the new branch starts (default: the newest)"
    )
    actions.add_argument("--rename", metavar="NEW", help="give the branch this name")
    actions.add_argument("--delete", action="store_true", help="delete the branch")
    parser.add_argument(
        "--unmerged",
        action="store_true",
        help="in a checkout, delete the branch although no other holds some of its commits",
    )

    parser = command(commands, "switch", run_switch, model=True)
    parser.add_argument("name", metavar="NAME", help="the branch to work on")


def run_branch(arguments: Arguments) -> int:
    """List the branches, or create, rename or delete one."""
    with Source.open(arguments.repository, on_terminal) as source:
        model = source.model(arguments.model)
        if arguments.name is None:
            if arguments.delete or arguments.rename or arguments.start:
                raise OntotrailError("say which branch is meant")
            _list(source, model)
        elif arguments.delete:
            delete_branch(source, model, arguments.name, even_unmerged=arguments.unmerged)
        elif arguments.rename is not None:
            rename_branch(source, model, arguments.name, arguments.rename)
        elif source.is_checkout:
            create_branch(source, arguments.start, arguments.name)
        else:
            create_branch(source, source.version(arguments.start or model.branch, arguments.model), arguments.name)
    return SUCCESS


def _list(source: Source, model: Model) -> None:
    heads = source.graph(model).heads
    for branch in list_branches(source, model):
        mark = "*" if branch.is_current else " "
        newest = heads[branch.name].name if branch.name in heads else ""
        say("\t".join([f"{mark} {branch.name}", newest, branch.tracking]).rstrip("\t"))
    state = branch_state(source, model)
    if state.branch is None or state.operation:
        note(f"On {state}.")


def run_switch(arguments: Arguments) -> int:
    """Make a branch the current one, and load its newest version into the working file."""
    with Source.open(arguments.repository, on_terminal) as source:
        announce_file_updates(switch_branch(source, source.model(arguments.model), arguments.name))
    return SUCCESS
