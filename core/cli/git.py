"""Commands that work with git: import-git, clone, pull, push, git-setup, and the two drivers that git calls."""

from __future__ import annotations

import difflib
from pathlib import Path
from typing import TYPE_CHECKING

from ..diff.structural import Comparison
from ..errors import ReadError
from ..files import replace_file
from ..git import importing, installing, sharing
from ..history.indexing import open_store
from ..merge.documents import Texts, merged_lines
from ..merge.files import FileMerge
from ..model.names import Names
from ..model.ontology import StatementSet
from ..reports.content import Report
from ..reports.formats import render
from ..review.review import Review
from ..syntax.read import read
from ..syntax.unpacking import load
from .common import DIFFERENCE, SUCCESS, Arguments, command, note, say
from .merging import carry_on, finishing_options, write_merged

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

    parser = command(commands, "git-merge-driver", merge_driver, repository=False)
    for name in ("ancestor", "ours", "theirs", "path"):
        parser.add_argument(name, metavar=name.upper(), type=Path)
    parser.set_defaults(take=[], format="text")
    command(commands, "git-diff-driver", diff_driver, repository=False).add_argument("words", nargs="+")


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


def merge_driver(arguments: Arguments) -> int:
    """For git: merge into OURS. What is no ontology is merged by lines, as git would."""
    paths = arguments.ancestor, arguments.ours, arguments.theirs
    try:
        files = FileMerge(paths, home=arguments.path)
    except ReadError as error:
        side = next(
            (name for name, path in zip(Texts._fields, paths, strict=True) if str(path) == error.file), "a side"
        )
        note(f"warning: {error.in_file(f'{arguments.path} ({side})')}. It is merged by lines instead.")
        texts = Texts(*map(load, paths))
        data, is_clean = merged_lines(texts) or (texts.ours, False)
        replace_file(arguments.ours, data)
        return SUCCESS if is_clean else DIFFERENCE
    return write_merged(files, arguments.ours, str(arguments.path), arguments)


def diff_driver(arguments: Arguments) -> int:
    """For git: compare two revisions of a file. What is no ontology is compared by lines."""
    path, *others = arguments.words
    if len(others) < 6:
        say(f"{path} is not merged yet")
        return SUCCESS
    texts = [b"" if mode == "." else load(Path(file)) for file, _, mode in (others[:3], others[3:6])]
    say(f"diff --ontotrail a/{path} b/{others[6] if len(others) > 6 else path}")
    try:
        old, new = (read(data, path).ontology() if data else StatementSet(set()) for data in texts)
    except ReadError as error:
        before, after = (data.decode(errors="replace").splitlines() for data in texts)
        say("\n".join([str(error), *difflib.unified_diff(before, after, "old", "new", lineterm="")]))
    else:
        say(render(Report(Review(Comparison(old, new), Names(new, old)), ("old", "new")), "text").text)
    return SUCCESS
