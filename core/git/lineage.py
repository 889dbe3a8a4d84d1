"""Finds the commits that matter to one file, through its renames, and how they descend from each other."""

from __future__ import annotations

import os
from datetime import UTC, datetime
from functools import reduce
from operator import or_
from typing import NamedTuple

from .command import Git

_FIELDS = ("%H", "%P", "%aN", "%at", "%ct", "%B")
_LATEST_SECOND = 253_402_214_400


class Commit(NamedTuple):
    hash: str
    parents: list[str]
    author: str
    written: datetime
    committed: datetime
    message: str


class Revision(NamedTuple):
    commit: Commit
    # Hashes of other revisions.
    parents: list[str]
    path: str
    blob: str


class Lineage(NamedTuple):
    # Parents first.
    revisions: list[Revision]
    # By name, the hash of the revision that each holds. The branch that is checked out comes first.
    branches: dict[str, str]
    tags: dict[str, str]


def _refs(git: Git) -> dict[str, str]:
    form = "--format=%(refname) %(if)%(*objectname)%(then)%(*objectname)%(else)%(objectname)%(end)"
    lines = git("for-each-ref", form, "refs/heads", "refs/remotes", "refs/tags").decode(errors="replace").split("\n")
    refs = dict(line.rsplit(" ", 1) for line in lines if line)
    current, head = git.answer("symbolic-ref", "-q", "HEAD"), git.answer("rev-parse", "-q", "--verify", "HEAD")
    return ({current or "refs/heads/HEAD": head} if head else {}) | refs


def _moment(seconds: str) -> datetime:
    return datetime.fromtimestamp(min(int(seconds), _LATEST_SECOND) if seconds.isdigit() else 0, UTC)


def _commits(git: Git, tips: list[str]) -> list[Commit]:
    options = "-z", "--date-order", "--reverse", "--no-show-signature", "--encoding=UTF-8", "--stdin"
    out = git("log", *options, f"--format={'%x00'.join(_FIELDS)}", feed="\n".join(tips).encode()) if tips else b""
    rows = zip(*[iter(out.decode(errors="replace").split("\0"))] * len(_FIELDS), strict=False)
    return [
        Commit(hash_, parents.split(), author, _moment(written), _moment(committed), message.strip())
        for hash_, parents, author, written, committed, message in rows
    ]


def _former_name(git: Git, parent: str, child: str, path: str) -> str | None:
    words = git("diff-tree", "-r", "-z", "-M", "--name-status", "--diff-filter=R", parent, child).split(b"\0")
    return next(
        (os.fsdecode(old) for old, new in zip(words[1::3], words[2::3], strict=False) if new == os.fsencode(path)), None
    )


def _paths(git: Git, commits: list[Commit], path: str) -> dict[str, tuple[str, str]]:
    """The file's name and hash in each commit that has it."""
    hashes = [commit.hash for commit in commits]
    blobs = {path: git.blobs_at(hashes, path)}
    names = dict.fromkeys(blobs[path], path)
    for commit in reversed(commits):
        name = names.get(commit.hash)
        for parent in (parent for parent in commit.parents if name and parent not in names):
            assert name
            former = name if parent in blobs[name] else _former_name(git, parent, commit.hash, name)
            if former and former not in blobs:
                blobs[former] = git.blobs_at(hashes, former)
            if former and parent in blobs[former]:
                names[parent] = former
    # A branch that left before a rename goes on with the old name.
    for commit in (commit for commit in commits if commit.hash not in names):
        inherited = (names[parent] for parent in commit.parents if parent in names)
        if name := next((name for name in inherited if commit.hash in blobs[name]), None):
            names[commit.hash] = name
    return {hash_: (name, blobs[name][hash_]) for hash_, name in names.items()}


def lineage(git: Git, path: str) -> Lineage:
    """As `git log --simplify-merges`: a commit counts if it changes the file or joins two lines that did."""
    refs = _refs(git)
    commits = _commits(git, list(refs.values()))
    files = _paths(git, commits, path)
    revisions: dict[str, Revision] = {}
    holding: dict[str, str] = {}
    # A bit for each revision, and for each the bits of those behind it.
    bits: dict[str, int] = {}
    behind: dict[str, int] = {}
    for commit in commits:
        parents = list(dict.fromkeys(holding[parent] for parent in commit.parents if parent in holding))
        reached = reduce(or_, (behind[parent] for parent in parents), 0)
        newest = [parent for parent in parents if not bits[parent] & reached]
        file = files.get(commit.hash)
        if file and not (len(newest) == 1 and revisions[newest[0]].blob == file[1]):
            revisions[commit.hash], holding[commit.hash] = Revision(commit, parents, *file), commit.hash
            bits[commit.hash], behind[commit.hash] = 1 << len(bits), reduce(or_, (bits[p] for p in parents), reached)
        elif newest:
            holding[commit.hash] = newest[0]
    found = Lineage(list(revisions.values()), {}, {})
    for ref, hash_ in ((ref, holding[hash_]) for ref, hash_ in refs.items() if hash_ in holding):
        _, group, name = ref.split("/", 2)
        is_mirrored = name.endswith("/HEAD") or found.branches.get(name.partition("/")[2]) == hash_
        if group == "tags":
            found.tags[name] = hash_
        elif group == "heads" or not is_mirrored:
            found.branches[name] = hash_
    return found
