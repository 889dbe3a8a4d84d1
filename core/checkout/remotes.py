"""Fetches, pushes and clones for a checkout. A push is never forced, and nothing here merges."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..errors import GitError, Remedy, RepositoryError
from ..git.command import Git
from ..git.failures import without_passwords
from ..history.undo_log import add_entry, log_entries
from ..phrases import counted, listed
from ..progress import Progress
from ..store.store import Store
from .branches import switch_branch
from .state import (
    HEADS,
    REMOTES,
    branch_state,
    checkout_of,
    current_branch,
    list_branches,
    require_at_rest,
    require_branch,
    target_of,
)
from .store import CheckoutStore
from .tags import TAGS, remember_unpushed, unpushed_tags

_ORIGIN = "origin"


class Incoming(NamedTuple):
    """What a pull has fetched, and is to bring into the current branch."""

    branch: str
    # The branch's commit before the pull, if it has one.
    start: str | None
    # A git revision that can be shown to the user.
    ref: str
    commit: str
    new_versions: int


def remote_url(store: Store) -> str | None:
    """Returns the URL of the remote that a fetch would ask, if there is one."""
    assert isinstance(store, CheckoutStore)
    remote = _usual_remote(store.git)
    return store.git.answer("remote", "get-url", "--", remote) if remote else None


def fetch(store: Store, url: str | None, progress: Progress) -> str:
    checkout = checkout_of(store)
    git = checkout.git
    with _remote_meant(git, url) as remote:
        if remote not in _remotes(git):
            raise RepositoryError(
                f"{without_passwords(remote)} is none of this checkout's remotes: {listed(_remotes(git))}"
            )
        _transfer(git, "fetch", "--prune", "--", remote, progress=progress)
    checkout.refresh(progress)
    return f"Fetched from {remote}. On {branch_state(checkout)}."


def fetch_for_pull(store: Store, url: str | None, progress: Progress) -> Incoming:
    """Fetches, and finds the remote's counterpart of the current branch. That becomes its upstream if it has none."""
    checkout = checkout_of(store)
    git = checkout.git
    require_at_rest(checkout, "pull")
    branch = require_branch(checkout, "pull")
    tracked_remote = git.answer("config", f"branch.{branch}.remote")
    with _remote_meant(git, url) as remote:
        theirs = HEADS + branch
        if remote == tracked_remote:
            theirs = git.answer("config", f"branch.{branch}.merge") or theirs
        ref = _fetch_branch(git, remote, theirs, progress)
    if tracked_remote is None and remote in _remotes(git):
        _track(git, branch, remote, theirs)
    checkout.refresh(progress)
    start = target_of(git, "HEAD")
    commit = git.text("rev-parse", f"{ref}^{{commit}}")
    checkout.version_at(commit)
    versions = {checkout.commit_of(version) for version in checkout.graph(checkout.model).versions.values()}
    arriving = git.text("rev-list", f"{start}..{commit}" if start else commit).split()
    return Incoming(branch, start, ref, commit, len(versions.intersection(arriving)))


def start_branch_at(store: Store, incoming: Incoming) -> None:
    """Ends a pull into a branch that has no commit yet."""
    assert isinstance(store, CheckoutStore)
    store.git("switch", "--quiet", "--no-overwrite-ignore", "--no-track", "--create", incoming.branch, incoming.commit)
    store.refresh()


def require_pull_allowed(store: Store, incoming: Incoming) -> None:
    git = checkout_of(store).git
    if git.answer("config", "pull.ff") != "only":
        return
    counts = git.text("rev-list", "--left-right", "--count", f"HEAD...{incoming.ref}", "--").split()
    if "0" not in counts:
        raise RepositoryError(
            f"{incoming.ref} was fetched, but both sides have new commits, and git's setting pull.ff allows only "
            "fast-forwards; merge that branch, or rebase onto it"
        )


def log_pull(store: Store, incoming: Incoming) -> None:
    """If the branch has only moved forward, gives that step of the undo log the pull's name."""
    last = next(iter(log_entries(store)), None)
    if (
        last
        and last.is_open
        and (last.facts.get("parent"), last.facts.get("commit")) == (incoming.start, incoming.commit)
    ):
        add_entry(store, f"Pull into {incoming.branch}", last.kind, last.facts)
        last.forget()


def push(store: Store, url: str | None, progress: Progress) -> str:
    """Sends the current branch under its own name, and then the labels that were given here to its commits."""
    checkout = checkout_of(store)
    git = checkout.git
    branch = require_branch(checkout, "push")
    if target_of(git, "HEAD") is None:
        raise RepositoryError(f"{branch} has no commit to push yet")
    tracked = git.answer("config", f"branch.{branch}.remote"), git.answer("config", f"branch.{branch}.merge")
    chosen = url or git.answer("config", f"branch.{branch}.pushRemote") or git.answer("config", "remote.pushDefault")
    with _remote_meant(git, chosen) as remote:
        # A branch that was started from origin/main may track that, and must not land there unasked.
        theirs = HEADS + branch
        if remote == tracked[0] and git.answer("config", "push.default") in ("upstream", "tracking"):
            theirs = tracked[1] or theirs
        is_sent = _push_branch(git, remote, branch, theirs, progress)
    shown = without_passwords(remote)
    said = [f"Pushed {branch} to {shown}." if is_sent else f"{shown} has all of {branch} already."]
    if remote in _remotes(git) and tracked[0] in (None, remote) and tracked[1] != theirs:
        _track(git, branch, remote, theirs)
        said.append(f"It now tracks {remote}/{theirs.removeprefix(HEADS)}.")
    said += _push_tags(checkout, remote, progress)
    checkout.refresh()
    return " ".join(said)


def clone(url: str, folder: Path, progress: Progress) -> Path:
    if os.path.lexists(folder) and not (folder.is_dir() and not any(folder.iterdir())):
        raise RepositoryError(f"{folder} exists already; name a new or an empty folder")
    _transfer(Git(Path(), url), "clone", "--origin", _ORIGIN, "--", url, str(folder), progress=progress)
    with CheckoutStore.at(folder) as store:
        # A bare repository may name a first branch that nobody ever pushed.
        names = [branch.name for branch in list_branches(store)]
        usual = [name for name in names if name in (f"{_ORIGIN}/main", f"{_ORIGIN}/master")]
        if names and target_of(store.git, "HEAD") is None:
            switch_branch(store, (usual or names)[0])
        return store.path


def _remotes(git: Git) -> list[str]:
    return git.text("remote").splitlines()


def _usual_remote(git: Git) -> str | None:
    remotes, branch = _remotes(git), current_branch(git)
    tracked = git.answer("config", f"branch.{branch}.remote") if branch else None
    for name in (tracked, _ORIGIN):
        if name in remotes:
            return name
    return remotes[0] if len(remotes) == 1 else None


@contextmanager
def _remote_meant(git: Git, url: str | None) -> Iterator[str]:
    """Yields a remote's name, or else the URL. A checkout without a remote keeps the URL as origin, if it works."""
    remotes = _remotes(git)
    if not url:
        url = _usual_remote(git)
        if url is None and remotes:
            raise RepositoryError(f"{git.folder}: say which remote is meant: {listed(remotes)}")
        if url is None:
            raise RepositoryError(f"{git.folder}: this checkout has no remote yet; give its URL")
    if url not in remotes and os.path.exists(url):  # noqa: PTH110 - a URL may be too long for a path
        # git runs at the top of the checkout, which need not be where the user stands.
        url = str(Path(url).resolve())
    named = [name for name in remotes if url in (name, git.answer("config", f"remote.{name}.url"))]
    if remotes:
        yield url if url in remotes or not named else named[0]
        return
    git("remote", "add", "--", _ORIGIN, url)
    try:
        yield _ORIGIN
    except BaseException:
        git("remote", "remove", _ORIGIN)
        raise


def _transfer(git: Git, command: str, *words: str, progress: Progress) -> None:
    progress("Asking the remote", None)
    done = git.transfer(command, *words, progress=progress)
    if done.returncode:
        raise git.failure(done)


def _fetch_branch(git: Git, remote: str, theirs: str, progress: Progress) -> str:
    """Returns a revision for the remote's branch."""
    name = theirs.removeprefix(HEADS)
    if remote in _remotes(git):
        _transfer(git, "fetch", "--prune", "--", remote, progress=progress)
        if f"+{HEADS}*:{REMOTES}{remote}/*" in (git.answer("config", "--get-all", f"remote.{remote}.fetch") or ""):
            if target_of(git, f"{REMOTES}{remote}/{name}") is None:
                raise GitError(f"{remote} has no branch {name}, so there is nothing to pull; a push creates it")
            return _unambiguous(git, f"{REMOTES}{remote}/{name}")
    # A clone of one branch has no name for the others, and neither has a URL.
    _transfer(git, "fetch", "--", remote, theirs, progress=progress)
    commit = git.text("rev-parse", "FETCH_HEAD^{commit}")
    if remote in _remotes(git) and target_of(git, f"{REMOTES}{remote}/{name}") == commit:
        return _unambiguous(git, f"{REMOTES}{remote}/{name}")
    return commit


def _unambiguous(git: Git, ref: str) -> str:
    return git.text("rev-parse", "--abbrev-ref=strict", ref)


def _track(git: Git, branch: str, remote: str, theirs: str) -> None:
    git("config", "--", f"branch.{branch}.remote", remote)
    git("config", "--", f"branch.{branch}.merge", theirs)


def _push_branch(git: Git, remote: str, branch: str, theirs: str, progress: Progress) -> bool:
    """Tells whether anything was sent."""
    progress("Asking the remote", None)
    done = git.transfer("push", "--porcelain", "--", remote, f"{HEADS}{branch}:{theirs}", progress=progress)
    if b"[rejected] (fetch first)" in done.stderr or b"[rejected] (non-fast-forward)" in done.stderr:
        raise GitError(
            f"{without_passwords(remote)} has work on {branch} that is not here yet; pull first", remedy=Remedy.PULL
        )
    if done.returncode:
        raise git.failure(done)
    return b"[up to date]" not in done.stderr


def _push_tags(store: CheckoutStore, remote: str, progress: Progress) -> list[str]:
    git, waiting = store.git, unpushed_tags(store)
    names = [
        name for name, tag in waiting.items() if not git.run("merge-base", "--is-ancestor", tag, "HEAD").returncode
    ]
    if not names:
        return []
    done = git.transfer("push", "--", remote, *(f"{TAGS}{name}:{TAGS}{name}" for name in names), progress=progress)
    if done.returncode:
        return [f"Not every label went along: {git.failure(done)}."]
    remember_unpushed(store, {name: tag for name, tag in waiting.items() if name not in names})
    return [f"{counted(len(names), 'label')} went along: {listed(names)}."]
