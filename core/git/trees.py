"""Lists, for every commit, the files that could belong to an ontology."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import TypeAlias

from ..errors import GitError, MissingObjectError
from ..modules.roles import may_belong
from .blobs import PARTIAL_ADVICE
from .command import Git
from .commits import Commit

# The hash of each file, by its path. Commits that change none of these files share one dictionary.
Tree: TypeAlias = dict[str, str]
_FILE_MODES = (b"100644", b"100755", b"100664")
_SUBMODULE_MODE = b"160000"


def tree_of(git: Git, commit: str) -> Tree:
    return {path: blob for mode, blob, path in _entries(git, commit) if mode in _FILE_MODES and may_belong(path)}


def submodules_of(git: Git, commit: str) -> dict[str, str]:
    """Returns, by path, the commit that each submodule is held at."""
    return {path: held for mode, held, path in _entries(git, commit) if mode == _SUBMODULE_MODE}


def _entries(git: Git, commit: str) -> Iterator[tuple[bytes, str, str]]:
    for line in git("ls-tree", "-r", "-z", "--full-tree", commit).split(b"\0")[:-1]:
        description, _, path = line.partition(b"\t")
        mode, _, hash_ = description.split()
        yield mode, hash_.decode(), os.fsdecode(path)


def trees_of(git: Git, commits: Sequence[Commit]) -> dict[str, Tree]:
    """Takes commits with their parents first, and asks git only how each differs from its first parent."""
    return _changed_trees(git, {commit.hash: commit.parents[0] if commit.parents else None for commit in commits}, {})


def trees_along(git: Git, commits: Sequence[str]) -> dict[str, Tree]:
    """Takes any commits, and asks git how each differs from the one before it in the list."""
    earlier = {commit: before for before, commit in pairwise(commits)}
    return _changed_trees(git, earlier, {commits[0]: tree_of(git, commits[0])})


def _changed_trees(git: Git, earlier: Mapping[str, str | None], trees: dict[str, Tree]) -> dict[str, Tree]:
    """Adds the tree of each commit in `earlier`, which gives the commit to compare it with."""
    changes: dict[str, list[tuple[str, str | None]]] = {}
    could_belong = cache(may_belong)
    for commit_hash, path, blob in _changes(git, earlier):
        if could_belong(path):
            changes.setdefault(commit_hash, []).append((path, blob))
    for commit, before in earlier.items():
        tree = trees[before] if before else {}
        if commit in changes:
            tree = dict(tree)
            for path, blob in changes[commit]:
                if blob is None:
                    tree.pop(path, None)
                else:
                    tree[path] = blob
        trees[commit] = tree
    return trees


def _changes(git: Git, earlier: Mapping[str, str | None]) -> Iterator[tuple[str, str, str | None]]:
    """Yields a commit, a path and the file's new hash, which is None if no plain file is there any more."""
    lines = [f"{commit} {before}\n" if before else f"{commit}\n" for commit, before in earlier.items()]
    try:
        output = git("diff-tree", "--stdin", "--root", "-r", "-z", "--no-renames", feed="".join(lines).encode())
    except GitError as error:
        raise MissingObjectError(f"{error}. {PARTIAL_ADVICE}") from error
    words = iter(output.split(b"\0")[:-1])
    commit_hash = ""
    for word in words:
        if not word.startswith(b":"):
            commit_hash = word.decode()
            continue
        _, mode, _, blob, _ = word.split()
        yield commit_hash, os.fsdecode(next(words)), blob.decode() if mode in _FILE_MODES else None
