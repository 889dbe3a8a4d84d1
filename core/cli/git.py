"""Commands that work with git: import-git, clone, pull, push and git-setup."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ..progress import on_terminal
from ..syntax.registry import GIT_PATTERNS
from ..verbs import git_setup
from ..verbs.git_import import import_git, locate
from ..verbs.sharing import clone, clone_checkout, pull, push
from ..verbs.source import Source
from .common import DIFFERENCE, SUCCESS, Arguments, advise_on_files, command, note, optional_argument, say
from .merge import carry_on, finishing_options, merge_options
from .saving import announce_file_updates

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "import-git", run_import_git, model=True)
    parser.add_argument("folder", metavar="GIT_FOLDER", type=Path, help="the git checkout whose history to take in")
    optional_argument(parser, "path", "PATH", "the ontology's file or folder, inside that one; by default all of it")

    parser = command(commands, "clone", run_clone, repository=False)
    parser.add_argument("url", metavar="URL", help="the address of the git remote")
    parser.add_argument(
        "repository",
        metavar="REPO",
        type=Path,
        help="the repository file to create, or with --checkout the folder",
    )
    parser.add_argument("--checkout", action="store_true", help="clone any git repository into the folder REPO")

    parser = command(commands, "pull", run_pull)
    _url_argument(parser)
    finishing_options(parser)

    _url_argument(command(commands, "push", run_push))

    parser = command(commands, "git-setup", run_git_setup, repository=False)
    parser.add_argument(
        "folder",
        metavar="GIT_FOLDER",
        type=Path,
        nargs="?",
        default=Path(),
        help="the git checkout to set up (default: the current folder)",
    )
    help_text = f"the files to handle; repeat it for more (default: {' '.join(GIT_PATTERNS)})"
    parser.add_argument("--pattern", action="append", help=help_text)
    group = parser.add_mutually_exclusive_group()
    group.add_argument("--undo", action="store_true", help="take out everything that was set up")
    group.add_argument(
        "--status", action="store_true", help="say how it is set up; exits with 1 unless that is current"
    )


def run_import_git(arguments: Arguments) -> int:
    """Take in the history of a file or a folder in a git checkout, or what is new in it."""
    file = locate(arguments.folder, arguments.path or ".")
    with Source.open(arguments.repository, on_terminal) as source:
        imported = import_git(source, file, arguments.model, on_terminal)
    if file.path == "./":
        advise_on_files(file.folder)
    for line in (*imported.unreadable, *imported.broken):
        note(f"warning: {line}")
    note(str(imported))
    return SUCCESS


def run_clone(arguments: Arguments) -> int:
    """Make a repository from one that was pushed to a git remote, or a checkout from any git repository.

    Each model's working file is written beside the repository, unless that name is taken.
    """
    if arguments.checkout:
        note(f"Cloned into {clone_checkout(arguments.url, arguments.repository, on_terminal)}.")
    else:
        note(str(clone(arguments.url, arguments.repository, on_terminal)))
    return SUCCESS


def run_pull(arguments: Arguments) -> int:
    """Take in what is new at the remote, merging if need be. Exits with 1 if conflicts are open.

    The URL is remembered. A merge that has no conflicts is finished at once.
    """
    status = SUCCESS
    with Source.open(arguments.repository, on_terminal) as source:
        pulled = pull(source, arguments.url, options=merge_options(arguments), progress=on_terminal)
        note(str(pulled))
        announce_file_updates(pulled.file_updates)
        for model in pulled.merging:
            status = max(status, carry_on(source, model, arguments))
    return status


def run_push(arguments: Arguments) -> int:
    """Send the repository, or a checkout's current branch, to a git remote. It never forces.

    The URL is remembered.
    """
    with Source.open(arguments.repository, on_terminal) as source:
        note(push(source, arguments.url, on_terminal))
    return SUCCESS


def run_git_setup(arguments: Arguments) -> int:
    """Make Ontotrail the merge driver, diff driver, difftool and mergetool of a git repository.

    It also adds the hooks that look for conflicts between files.
    """
    if arguments.undo:
        git_setup.uninstall(arguments.folder)
        return SUCCESS
    if arguments.status:
        status = git_setup.setup_status(arguments.folder)
        say(f"{status.state}: {status.summary}")
        return SUCCESS if status.state is git_setup.SetupState.CURRENT else DIFFERENCE
    for line in git_setup.install(arguments.folder, arguments.pattern or GIT_PATTERNS):
        note(line)
    note("'git-setup --undo' takes that back.")
    return SUCCESS


def _url_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "url", metavar="URL", nargs="?", help="the git remote (default: the one used last, or a checkout's own)"
    )
