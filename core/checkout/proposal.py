"""Finds what a pull request proposes, in the kinds of clone that the hosts of CI make."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from ..errors import NotFoundError
from ..modules.roles import roles_of
from ..modules.settings import SETTINGS_FILE, Selection, read_selection
from ..store.folder import Role
from .gaps import is_shallow
from .store import CheckoutStore

_TARGET_VARIABLES = ("GITHUB_BASE_REF", "CI_MERGE_REQUEST_TARGET_BRANCH_NAME")
# The subject of the merge that GitHub makes to try a pull request out.
_TRIAL_MERGE = re.compile(r"Merge ([0-9a-f]{40,}) into ([0-9a-f]{40,})")
_ADVICE = "give --fetch, or have the whole history cloned (fetch-depth: 0 on GitHub, GIT_DEPTH: 0 on GitLab)"


class Proposal(NamedTuple):
    """Three commits, by their hashes."""

    # Where the branch left its target.
    start: str
    target: str
    head: str


def target_named_by_host() -> str | None:
    return next(filter(None, map(os.environ.get, _TARGET_VARIABLES)), None)


def fetch_history(store: CheckoutStore, target: str, head: str) -> None:
    """Gets the target from the remote, with all that a shallow clone lacks."""
    remotes = _remotes(store)
    if not remotes:
        raise NotFoundError(f"{store.path} has no remote to fetch from")
    remote = remotes[0]
    branch = target.removeprefix(f"{remote}/")
    wanted = []
    if store.git.answer("ls-remote", "--heads", "--", remote, f"refs/heads/{branch}"):
        wanted.append(f"+refs/heads/{branch}:refs/remotes/{remote}/{branch}")
    if is_shallow(store.places):
        store.git("fetch", "--no-tags", "--unshallow", "--", remote, *wanted, _commit(store, head))
    elif wanted:
        store.git("fetch", "--no-tags", "--", remote, *wanted)
    store.refresh()


def find_proposal(store: CheckoutStore, target: str, head: str) -> Proposal:
    """Raises an error rather than compare with a commit that may be the wrong one."""
    head_commit = _commit(store, head)
    target_commit = _target_commit(store, target)
    start = store.git.answer("merge-base", target_commit, head_commit) if target_commit else None
    if target_commit and start and _is_sure(store, start, target_commit, head_commit):
        return Proposal(start, target_commit, head_commit)
    if merged_into := _target_of_trial_merge(store, head_commit):
        return Proposal(merged_into, merged_into, head_commit)
    if target_commit is None:
        raise NotFoundError(f"{store.path}: this clone has no branch {target}; name another with --base, {_ADVICE}")
    if is_shallow(store.places):
        raise NotFoundError(f"{store.path}: this shallow clone does not show where {head} left {target}; {_ADVICE}")
    raise NotFoundError(f"{store.path}: {target} and {head} have no commit in common")


def hidden_files(store: CheckoutStore, proposal: Proposal) -> list[str]:
    """Returns the files that a branch changes while its first settings take them out of the ontology.

    A commit without settings takes those of the commits after it, so no comparison would show these changes.
    """
    git = store.git
    settings = git.run("cat-file", "blob", f"{proposal.head}:{SETTINGS_FILE}")
    if settings.returncode or git.answer("rev-parse", "-q", "--verify", f"{proposal.start}:{SETTINGS_FILE}"):
        return []
    listing = git("diff-tree", "-r", "-z", "--name-only", "--diff-filter=DM", proposal.start, proposal.head)
    changed = [os.fsdecode(path) for path in listing.split(b"\0") if path]

    def modules(selection: Selection) -> set[str]:
        roles = roles_of(changed, selection, lambda path: git("cat-file", "blob", f"{proposal.start}:{path}"))
        return {path for path, role in roles.items() if role is Role.MODULE}

    before = git.run("cat-file", "blob", f"{proposal.target}:{SETTINGS_FILE}").stdout
    return sorted(modules(read_selection(before)) - modules(read_selection(settings.stdout)))


def _commit(store: CheckoutStore, ref: str) -> str:
    commit = store.commit_named(ref)
    if commit is None:
        raise NotFoundError(f"{store.path}: git knows no commit {ref}")
    return commit


def _remotes(store: CheckoutStore) -> list[str]:
    return sorted(store.git.text("remote").splitlines(), key=lambda remote: remote != "origin")


def _target_commit(store: CheckoutStore, target: str) -> str | None:
    """A branch goes before a tag of the same name. A CI clone has it only as the remote's."""
    candidates = [f"refs/heads/{target}", *(f"refs/remotes/{remote}/{target}" for remote in _remotes(store))]
    for ref in candidates:
        if store.git.answer("show-ref", "--verify", ref):
            return store.commit_named(ref)
    return store.commit_named(target)


def _is_sure(store: CheckoutStore, start: str, target: str, head: str) -> bool:
    """Where the history is cut off after `start`, the two may have met later than git can see."""
    if start in (target, head) or not is_shallow(store.places):
        return True
    cut_off = (store.places.common_folder / "shallow").read_text().split()
    return set(cut_off).isdisjoint(store.git.text("rev-list", target, head, f"^{start}", "--").split())


def _target_of_trial_merge(store: CheckoutStore, commit: str) -> str | None:
    text = store.git.text("log", "-1", "--no-show-signature", "--format=%P%n%s", commit, "--")
    parents, _, subject = text.partition("\n")
    match = _TRIAL_MERGE.fullmatch(subject.strip())
    return match[2] if match and parents.split() == [match[2], match[1]] else None
