"""Where git stands in a checkout: its branches, and what it is in the middle of. No ontology is read for that."""

from __future__ import annotations

import os
import re

from ..errors import GitError, Remedy, RepositoryError
from ..git.command import Git
from ..git.failures import advice_on_lock
from ..history.branch_state import Branch, BranchState
from ..phrases import listed
from ..store.store import Store
from .index import paths_in
from .store import CheckoutStore

HEADS = "refs/heads/"
REMOTES = "refs/remotes/"
# In git's folder, what shows each operation. A rebase picks and merges too, so it comes before those.
_SIGNS = {
    "rebase-apply/applying": "am",
    "rebase-apply": "rebase",
    "rebase-merge": "rebase",
    "MERGE_HEAD": "merge",
    "CHERRY_PICK_HEAD": "cherry-pick",
    "REVERT_HEAD": "revert",
    "sequencer": "cherry-pick",
    "BISECT_LOG": "bisect",
}
_FIELDS = "%(refname)%00%(HEAD)%00%(symref)%00%(upstream)%00%(upstream:track)"


def checkout_of(store: Store) -> CheckoutStore:
    """Returns the store as the checkout that it is, with all that git has done meanwhile."""
    if not isinstance(store, CheckoutStore):
        raise RepositoryError(f"{store.path}: this needs a git checkout, and that is a repository file")
    store.refresh()
    return store


def current_branch(git: Git) -> str | None:
    """Returns None if HEAD is detached."""
    ref = git.answer("symbolic-ref", "-q", "HEAD")
    return ref.removeprefix(HEADS) if ref else None


def target_of(git: Git, ref: str) -> str | None:
    """Returns the hash that HEAD or a full ref points to, if it is there."""
    if ref == "HEAD":
        return git.answer("rev-parse", "-q", "--verify", "HEAD")
    return git.answer("show-ref", "--verify", "--hash", ref)


def operation_of(store: CheckoutStore) -> str:
    for sign, operation in _SIGNS.items():
        if (store.places.git_folder / sign).exists():
            return operation
    return ""


def branch_state(store: Store) -> BranchState:
    assert isinstance(store, CheckoutStore)
    name = current_branch(store.git)
    commit = target_of(store.git, "HEAD")
    state = BranchState(name, commit, operation=operation_of(store))
    if name and commit:
        for branch in _branches(store.git, HEADS + name):
            return state._replace(upstream=branch.upstream, ahead=branch.ahead, behind=branch.behind)
    return state


def list_branches(store: Store) -> list[Branch]:
    """Returns the local branches, and then those of the remotes."""
    assert isinstance(store, CheckoutStore)
    return _branches(store.git, HEADS, REMOTES)


def _branches(git: Git, *patterns: str) -> list[Branch]:
    branches = []
    for line in git("for-each-ref", f"--format={_FIELDS}", *patterns).splitlines():
        ref, mark, alias_of, upstream, track = os.fsdecode(line).split("\0")
        if alias_of:
            continue
        branch = Branch(_short(ref), is_current=mark == "*", is_remote=ref.startswith(REMOTES))
        if upstream and track != "[gone]":
            counts = dict(re.findall(r"(ahead|behind) (\d+)", track))
            ahead, behind = int(counts.get("ahead", 0)), int(counts.get("behind", 0))
            branch = branch._replace(upstream=_short(upstream), ahead=ahead, behind=behind)
        branches.append(branch)
    return branches


def _short(ref: str) -> str:
    return ref.split("/", 2)[2]


def require_at_rest(store: CheckoutStore, action: str) -> None:
    """Refuses while git is in the middle of something. `action` completes "before you"."""
    operation = operation_of(store)
    if operation == "bisect":
        raise RepositoryError(
            f"{store.path}: a bisect is under way; end it with 'git bisect reset' before you {action}",
            remedy=Remedy.TRY_AGAIN,
        )
    if operation == "am":
        raise RepositoryError(
            f"{store.path}: 'git am' is under way; finish it or give it up before you {action}", remedy=Remedy.TRY_AGAIN
        )
    if operation:
        raise RepositoryError(
            f"{store.path}: a {operation} is under way; finish it or give it up before you {action}. "
            "If it stopped at a conflict, the merge view or 'resolve' does either",
            remedy=Remedy.FINISH_MERGE,
        )
    if (lock := store.places.git_folder / "index.lock").exists():
        raise GitError(advice_on_lock(lock))
    if advice := advice_on_loose_conflicts(store):
        raise RepositoryError(f"{store.path}: you cannot {action} yet. {advice}", remedy=Remedy.TRY_AGAIN)


def unmerged_paths(git: Git) -> list[str]:
    return sorted({line.partition("\t")[2] for line in paths_in(git("ls-files", "--unmerged", "-z"))})


def advice_on_loose_conflicts(store: CheckoutStore) -> str:
    """Says how to go on if files are unmerged although git is in the middle of nothing, and else nothing."""
    unmerged = [] if operation_of(store) else unmerged_paths(store.git)
    if not unmerged:
        return ""
    advice = (
        f"git has open conflicts in {listed(unmerged)} that belong to no merge, as after putting back a stash. "
        "Settle them in your editor or with 'git mergetool', and mark each file with 'git add FILE'"
    )
    if stashes_of(store.git):
        advice += ". The stash keeps its changes until you drop it"
    return advice


def stashes_of(git: Git) -> dict[str, str]:
    """Returns, for the hash of each stash, the commit on which it was made. The newest comes first."""
    lines = git.answer("log", "--walk-reflogs", "--no-show-signature", "--format=%H %P", "refs/stash", "--") or ""
    return {line.split()[0]: line.split()[1] for line in lines.splitlines()}


def require_branch(store: CheckoutStore, action: str) -> str:
    """Returns the current branch, and refuses if HEAD is detached."""
    branch = current_branch(store.git)
    if branch is None:
        raise RepositoryError(
            f"{store.path}: no branch is checked out (git calls that a detached HEAD); create a branch here and "
            f"switch to it before you {action}",
            remedy=Remedy.CREATE_BRANCH,
        )
    return branch


def is_held_elsewhere(git: Git, commit: str, but_for: str = "") -> bool:
    """Tells whether any branch, remote's branch or tag leads to a commit, apart from the full ref `but_for`."""
    refs = git.text("for-each-ref", "--format=%(refname)", f"--contains={commit}", HEADS, REMOTES, "refs/tags/")
    return bool(set(refs.split("\n")) - {"", but_for})
