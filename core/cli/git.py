"""Commands that work with git: import-git, clone, pull, push and git-setup."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..git import import_history as importing
from ..git import setup as installing
from ..git import sync as sharing
from ..history.reindex import open_store
from .common import SUCCESS, Arguments, command, note
from .merge import carry_on, finishing_options

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "import-git", import_git, model=True)
    parser.add_argument("folder", metavar="GIT_FOLDER", type=Path)
    parser.add_argument("path", metavar="PATH", help="the ontology file, inside the folder")

    parser = command(commands, "clone", clone, repository=False)
    parser.add_argument("url", metavar="URL")
    parser.add_argument("repository", metavar="REPO", type=Path)
    pull_parser = command(commands, "pull", pull)
    finishing_options(pull_parser)
    for parser in (pull_parser, command(commands, "push", push)):
        parser.add_argument("url", metavar="URL", nargs="?", help="default: the one used last")

    parser = command(commands, "git-setup", git_setup, repository=False)
    parser.add_argument("folder", metavar="GIT_FOLDER", type=Path, nargs="?", default=Path())
    parser.add_argument("--pattern", action="append", help=f"instead of {' '.join(installing.PATTERNS)}")
    parser.add_argument("--undo", action="store_true")


def import_git(arguments: Arguments) -> int:
    """Take in the history of a file in a git checkout, or what is new in it."""
    source = importing.locate(arguments.folder, arguments.path)
    with open_store(arguments.repository) as store:
        imported = importing.import_git(store, source, arguments.model)
    for line in imported.unreadable:
        note(f"warning: {line}")
    note(str(imported))
    return SUCCESS


def clone(arguments: Arguments) -> int:
    """Make a repository from one that was pushed to a git remote."""
    note(str(sharing.clone(arguments.url, arguments.repository)))
    return SUCCESS


def pull(arguments: Arguments) -> int:
    """Take in what is new at the remote, merging if need be. Exits with 1 if conflicts are open."""
    with open_store(arguments.repository) as store:
        pulled = sharing.pull(store, arguments.url)
        note(str(pulled))
        return max((carry_on(store, model, arguments) for model in pulled.merging), default=SUCCESS)


def push(arguments: Arguments) -> int:
    """Send the repository to a git remote. It never forces."""
    with open_store(arguments.repository) as store:
        note(sharing.push(store, arguments.url))
    return SUCCESS


def git_setup(arguments: Arguments) -> int:
    """Make Ontotrail the merge driver, diff driver, difftool and mergetool of a git repository."""
    if arguments.undo:
        installing.uninstall(arguments.folder)
    else:
        patterns = arguments.pattern or installing.PATTERNS
        installing.install(arguments.folder, patterns)
        note(f"git now merges and compares {' '.join(patterns)} with Ontotrail. 'git-setup --undo' takes that back.")
    return SUCCESS
