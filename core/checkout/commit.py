"""Makes a git commit of some files alone, through `git commit`, so that hooks and signing apply.

The commit is made from a scratch index, so whatever else is staged stays staged. The files are staged in git's own
index first. If the program dies they are then either staged or committed, and never look like a change taken back.
"""

from __future__ import annotations

import os
import re
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ..errors import GitError, HookError, IdentityError, Remedy, RepositoryError
from ..files import remove_folder
from ..git.command import Git
from ..history.file_undo import FileChanges
from ..history.save import storable_text
from .index import Entries, Entry, committed_entries, paths_in, put_back, set_entries, staged_entries, store_blob
from .state import target_of
from .store import CheckoutStore

_SCRATCH_PREFIX = "ontotrail-commit-"
_ABANDONED_SECONDS = 24 * 3600
_NAME_AND_ADDRESS = re.compile(r"(.*?)\s*<([^<>]*)>")
_PLAIN, _EXECUTABLE = "100644", "100755"
# git reads no date outside these years.
_YEARS = range(1970, 2100)


class Committed(NamedTuple):
    commit: str
    # What the index held at the commit's paths before, and what it holds now.
    staged_before: Entries
    staged: Entries
    # The files that the commit holds otherwise than was asked, since a hook changed or added them.
    changed_by_hooks: list[str]
    # What the hooks printed.
    output: str


def authorship(git: Git, author: str | None, date: datetime | None) -> dict[str, str]:
    """Returns the environment for a commit, and refuses if git would not know whom to name in it."""
    env: dict[str, str] = {}
    if author and (both := _NAME_AND_ADDRESS.fullmatch(author.strip())):
        env |= {"GIT_AUTHOR_NAME": both[1], "GIT_AUTHOR_EMAIL": both[2]}
    elif author:
        env["GIT_AUTHOR_NAME"] = author
    if date and (date.year not in _YEARS or date.timestamp() < 0):
        raise RepositoryError(f"git cannot date a commit to {date.year}; it takes {_YEARS[0]} to {_YEARS[-1]}")
    if date:
        env["GIT_AUTHOR_DATE"] = f"@{int(date.timestamp())} +0000"
    if git.run("var", "GIT_COMMITTER_IDENT").returncode or (
        not author and git.run("var", "GIT_AUTHOR_IDENT").returncode
    ):
        raise IdentityError(
            "git does not know your name and email address, which every commit carries. Set them with "
            "'git config --global user.name NAME' and 'git config --global user.email ADDRESS'"
        )
    if author and ("\0" in author or git.run("var", "GIT_AUTHOR_IDENT", env=env).returncode):
        raise RepositoryError(f"git does not take {author!r} for an author; give 'NAME <ADDRESS>'")
    return env


def set_identity(git: Git, name: str, email: str) -> None:
    """Sets them for this clone alone. The user's other repositories are none of Ontotrail's business."""
    for key, value in (("name", name), ("email", email)):
        if not value.strip() or not value.isprintable() or "<" in value or ">" in value:
            raise RepositoryError(f"{value!r} cannot be your {key} in git: it must be one line, without < or >")
    git("config", "--local", "--", "user.name", name.strip())
    git("config", "--local", "--", "user.email", email.strip())


def make_commit(
    store: CheckoutStore, parent: str | None, files: FileChanges, message: str, env: Mapping[str, str]
) -> Committed:
    """Commits files, given as git is to store them, on top of `parent`, which must still be HEAD."""
    git = store.git
    wanted = _stored(git, parent, files)
    before = staged_entries(git, wanted)
    set_entries(git, wanted)
    try:
        with _scratch_index(store, parent) as index:
            set_entries(git, wanted, index)
            if target_of(git, "HEAD") != parent:
                raise RepositoryError(
                    "another commit was made meanwhile, so nothing was saved; try again", remedy=Remedy.TRY_AGAIN
                )
            output = _run_commit(git, message, {**env, **index})
    except BaseException:
        with suppress(GitError):
            if target_of(git, "HEAD") == parent:
                put_back(git, before, wanted)
        raise

    commit = git.text("rev-parse", "HEAD")
    sides = (parent, commit) if parent else ("--root", "--no-commit-id", commit)
    paths = {*wanted, *paths_in(git("diff-tree", "-r", "-z", "--name-only", "--no-renames", *sides))}
    made = committed_entries(git, commit, paths)
    by_hooks = {path: entry for path, entry in made.items() if path not in wanted or entry != wanted[path]}
    if by_hooks:
        before = staged_entries(git, by_hooks) | before
        set_entries(git, by_hooks)
    return Committed(commit, before, made, sorted(by_hooks), output)


def _stored(git: Git, parent: str | None, files: FileChanges) -> Entries:
    trusts_modes = git.answer("config", "--type=bool", "core.fileMode") != "false"
    entries = committed_entries(git, parent, files)
    for path, data in files.items():
        earlier = entries[path]
        is_executable = earlier is not None and earlier.mode == _EXECUTABLE
        if trusts_modes and (git.folder / path).is_file():
            is_executable = bool((git.folder / path).stat().st_mode & 0o100)
        mode = _EXECUTABLE if is_executable else _PLAIN
        entries[path] = None if data is None else Entry(mode, store_blob(git, data))
    return entries


@contextmanager
def _scratch_index(store: CheckoutStore, parent: str | None) -> Iterator[dict[str, str]]:
    """Yields the environment for an index that holds `parent`, with what git knows of the files on the disk."""
    git_folder = store.places.git_folder
    for old in git_folder.glob(f"{_SCRATCH_PREFIX}*"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _ABANDONED_SECONDS:
                remove_folder(old)
    with TemporaryDirectory(prefix=_SCRATCH_PREFIX, dir=git_folder, ignore_cleanup_errors=True) as folder:
        env = {"GIT_INDEX_FILE": str(Path(folder) / "index")}
        if parent:
            with suppress(FileNotFoundError):
                shutil.copy2(git_folder / "index", env["GIT_INDEX_FILE"])
            store.git("-c", "core.splitIndex=false", "read-tree", "--reset", "-i", parent, env=env)
        yield env


def _run_commit(git: Git, message: str, env: Mapping[str, str]) -> str:
    text = storable_text(message).replace("\0", "").encode()
    done = git.run("-c", "i18n.commitEncoding=UTF-8", "commit", "--quiet", "--file=-", feed=text, env=env)
    output = os.fsdecode(done.stderr + done.stdout).strip()
    if done.returncode and b".lock'" in done.stderr:
        raise git.failure(done)
    if done.returncode:
        raise HookError("git or one of its hooks refused the commit, so nothing was saved", storable_text(output))
    return storable_text(output)
