"""Creates, switches, renames and deletes git's branches. Nothing is forced, and each is logged for `undo`."""

from __future__ import annotations

import os

from ..errors import NotFoundError, Remedy, RepositoryError, UnmergedBranchError
from ..git.command import Git
from ..history.refs import resolve
from ..history.undo_log import add_entry
from ..notices import notify
from ..phrases import did_you_mean, listed
from ..store.records import Version
from ..store.store import Store
from .in_the_way import failure_to_move
from .state import (
    HEADS,
    REMOTES,
    checkout_of,
    current_branch,
    is_held_elsewhere,
    list_branches,
    require_at_rest,
    target_of,
)
from .store import CheckoutStore

_TRACKING_KEYS = ("remote", "merge", "pushRemote")


def checked_branch_name(git: Git, name: str) -> str:
    name = name.strip()
    is_special = name == "HEAD" or name.startswith(("-", "@"))
    if is_special or not name.isprintable() or git.run("check-ref-format", HEADS + name).returncode:
        raise RepositoryError(
            f"{name!r} cannot be a branch name: in git it has no spaces and none of ~ ^ : ? * [ \\ .."
        )
    return name


def create_branch(store: Store, start: Version | str | None, name: str, *, switch: bool) -> None:
    """Starts at a version, at any git revision, or for None at HEAD. The new branch tracks nothing."""
    checkout = checkout_of(store)
    git = checkout.git
    name = _free_name(git, name)
    commit = _commit_of(checkout, start)
    facts = {"branch": name, "commit": commit, "left": _position(git) if switch else None}
    if switch:
        # A detached HEAD that becomes a branch leaves no commit behind.
        move_head(checkout, "--no-track", "--create", name, commit, is_staying=commit == target_of(git, "HEAD"))
    else:
        git("branch", "--no-track", "--", name, commit)
    add_entry(checkout, f"Create branch {name}", "create", facts)
    checkout.refresh()


def switch_branch(store: Store, name: str) -> None:
    """Uncommitted changes come along if git can keep them as they are, and otherwise the switch is refused."""
    checkout = checkout_of(store)
    git, left = checkout.git, _position(checkout.git)
    local, tracked = _branch_meant(checkout, name.strip())
    if local == current_branch(git):
        return
    if tracked:
        move_head(checkout, "--track", "--create", local, REMOTES + tracked)
    else:
        move_head(checkout, "--no-guess", "--", local)
    add_entry(checkout, f"Switch to {local}", "switch", {"branch": local, "left": left})
    checkout.refresh()


def rename_branch(store: Store, old: str, new: str) -> None:
    checkout = checkout_of(store)
    git = checkout.git
    if old != current_branch(git):
        _local_tip(git, old)
    new = _free_name(git, new)
    git("branch", "--move", "--", old, new)
    add_entry(checkout, f"Rename branch {old} to {new}", "rename", {"old": old, "new": new})
    checkout.refresh()


def delete_branch(store: Store, name: str, *, even_unmerged: bool) -> None:
    checkout = checkout_of(store)
    git = checkout.git
    tip = _local_tip(git, name)
    if name == current_branch(git):
        raise RepositoryError(f"{name} is the current branch; switch to another before deleting it")
    if not even_unmerged and not is_held_elsewhere(git, tip, but_for=HEADS + name):
        raise UnmergedBranchError(
            f"{name} has commits that no other branch, remote or tag holds, so it was not deleted; merge or push it "
            "first, or give those commits up with --unmerged"
        )
    settings = {key: value for key in _TRACKING_KEYS if (value := git.answer("config", f"branch.{name}.{key}"))}
    entry = add_entry(
        checkout, f"Delete branch {name}", "delete", {"branch": name, "commit": tip, "settings": settings}
    )
    # git's own test looks only at HEAD and the upstream. It still refuses a branch that another worktree has.
    done = git.run("branch", "-D", "--", name)
    if done.returncode:
        entry.forget()
        raise git.failure(done)
    checkout.refresh()


def move_head(store: CheckoutStore, *words: str, is_staying: bool = False) -> None:
    """Runs `git switch` so that nothing is lost: no change, no untracked or ignored file, and no commit."""
    git = store.git
    require_at_rest(store, "switch")
    before = branch, commit = _position(git)
    if branch is None and commit and not is_staying and not is_held_elsewhere(git, commit):
        raise RepositoryError(
            f"{store.path}: the commit {commit[:8]} is on no branch, and would be lost; create a branch there first",
            remedy=Remedy.CREATE_BRANCH,
        )
    done = git.run("switch", "--quiet", "--no-overwrite-ignore", *words)
    said = os.fsdecode(done.stderr).strip()
    if done.returncode == 0:
        return
    if _position(git) != before:
        notify(f"The branch was switched, but git's post-checkout hook failed: {said}")
    else:
        raise failure_to_move(store, done)


def _position(git: Git) -> tuple[str | None, str | None]:
    return current_branch(git), target_of(git, "HEAD")


def _free_name(git: Git, name: str) -> str:
    name = checked_branch_name(git, name)
    if any(target_of(git, group + name) for group in (HEADS, REMOTES, "refs/tags/")):
        raise RepositoryError(f"there is already a tag or branch named {name!r}")
    return name


def _local_tip(git: Git, name: str) -> str:
    if not name.isprintable():
        raise NotFoundError(f"there is no branch {name!r}")
    if tip := target_of(git, HEADS + name):
        return tip
    if target_of(git, REMOTES + name):
        raise RepositoryError(f"{name} is a remote's branch, and Ontotrail neither renames nor deletes those")
    known = git.text("for-each-ref", "--format=%(refname:lstrip=2)", HEADS).split()
    raise NotFoundError(f"there is no branch {name!r}{did_you_mean(name, known)}")


def _commit_of(store: CheckoutStore, start: Version | str | None) -> str:
    newest = store.graph(store.model).head
    if isinstance(start, Version) and (newest is None or start.id != newest.id):
        return store.commit_of(start)
    # Commits that left the ontology alone may lie between the newest version and HEAD.
    ref = start if isinstance(start, str) else "HEAD"
    commit = store.commit_named(ref)
    if commit is None and ref == "HEAD":
        raise RepositoryError(f"{store.path}: there is no commit yet to start a branch from; save first")
    return commit or store.commit_of(resolve(store, ref))


def _branch_meant(store: CheckoutStore, name: str) -> tuple[str, str | None]:
    """Returns a local branch's name, and if that has yet to be created, the remote's branch that it is to track."""
    branches = list_branches(store)
    local = {branch.name: branch for branch in branches if not branch.is_remote}
    if name in local:
        return name, None
    remotes = sorted(store.git.text("remote").split("\n"), key=len, reverse=True)
    short_names = {}
    for branch in branches:
        remote = next((each for each in remotes if branch.name.startswith(f"{each}/")), None)
        if branch.is_remote and remote:
            short_names[branch.name] = branch.name.removeprefix(f"{remote}/")
    found = [name] if name in short_names else [full for full, short in short_names.items() if short == name]
    if not found:
        known = [*local, *short_names, *short_names.values()]
        raise NotFoundError(f"there is no branch {name!r}{did_you_mean(name, known)}")
    if len(found) > 1:
        raise NotFoundError(f"several remotes have a branch {name}; say which: {listed(found)}")
    tracked, short = found[0], short_names[found[0]]
    if short not in local:
        return checked_branch_name(store.git, short), tracked
    if local[short].upstream != tracked:
        raise RepositoryError(
            f"there is already a branch {short}, which does not track {tracked}; create one of another name from that"
        )
    return short, None
