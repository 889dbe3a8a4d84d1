"""Takes back what Ontotrail did through git, as long as nothing has been built on it and no commit is lost."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..history import file_undo
from ..history.undo_log import LogEntry, OvertakenError
from ..store.store import Store
from .before_commit import point_head
from .branches import move_head
from .index import entries_from_json, put_back
from .state import HEADS, REMOTES, checkout_of, current_branch, is_held_elsewhere, require_at_rest, target_of
from .store import CheckoutStore
from .tags import TAGS, unpushed_tags

Facts = dict[str, Any]


def undo_entry(store: Store, entry: LogEntry) -> list[str]:
    """Returns what the user must be told."""
    checkout = checkout_of(store)
    require_at_rest(checkout, "undo")
    if entry.kind == file_undo.FILES:
        return _undo_files(checkout, entry)
    if entry.kind not in _UNDO:
        raise OvertakenError("a later release of Ontotrail did it")
    notes = _UNDO[entry.kind](checkout, entry.facts)
    checkout.refresh()
    return notes or []


def _undo_files(store: CheckoutStore, entry: LogEntry) -> list[str]:
    notes = file_undo.bring_back(store, entry)
    if "staged" in entry.facts and not file_undo.is_overtaken(store, entry):
        _restage(store, entry.facts)
    return notes


def _restage(store: CheckoutStore, facts: Facts) -> None:
    earlier = entries_from_json(facts["staged_before"])
    # git removes a file that nothing refers to after some weeks.
    kept = {
        path: old
        for path, old in earlier.items()
        if not old or not store.git.run("cat-file", "-e", old.blob).returncode
    }
    put_back(store.git, kept, entries_from_json(facts["staged"]))


def _undo_commit(store: CheckoutStore, facts: Facts) -> list[str]:
    git, branch, commit = store.git, facts["branch"], facts["commit"]
    require_position(store, branch, commit)
    _require_unpushed(store, commit)
    _remove_tag(store, facts["tag"])
    if facts["parent"]:
        git("update-ref", "-m", "undo: commit", HEADS + branch, facts["parent"], commit)
    else:
        git("update-ref", "-d", HEADS + branch, commit)
    _restage(store, facts)
    earlier = facts["earlier_branch"]
    if earlier != branch and (earlier is None or target_of(git, HEADS + earlier) == facts["parent"]):
        point_head(store, earlier, facts["parent"])
        git("update-ref", "-d", HEADS + branch)
    return [f"The files are as they were, so what {commit[:8]} saved is uncommitted again."]


def _undo_made(store: CheckoutStore, facts: Facts) -> None:
    """Takes away a commit whose files Ontotrail wrote, as a merge or a restore, and the files go back with it."""
    require_position(store, facts["branch"], facts["commit"])
    _require_unpushed(store, facts["commit"])
    _require_tag_unpushed(store, facts["tag"])
    move_head(store, "--no-track", "--force-create", facts["branch"], facts["parent"])
    _remove_tag(store, facts["tag"])


def _require_unpushed(store: CheckoutStore, commit: str) -> None:
    if store.git.text("for-each-ref", "--count=1", f"--contains={commit}", REMOTES):
        raise OvertakenError("it has been pushed")


def _undo_label(store: CheckoutStore, facts: Facts) -> None:
    if facts["removed"] and target_of(store.git, TAGS + facts["removed"][0]):
        raise OvertakenError(f"there is a tag {facts['removed'][0]} again")
    if facts["removed"]:
        require_object(store, facts["removed"][1])
    _remove_tag(store, facts["made"])
    if facts["removed"]:
        name, tag = facts["removed"]
        store.git("update-ref", TAGS + name, tag, "")


def _is_there(store: CheckoutStore, made: list[str]) -> bool:
    return target_of(store.git, TAGS + made[0]) == made[1]


def _require_tag_unpushed(store: CheckoutStore, made: list[str] | None) -> None:
    if made and _is_there(store, made) and made[0] not in unpushed_tags(store):
        raise OvertakenError(f"the tag {made[0]} has been pushed")


def _remove_tag(store: CheckoutStore, made: list[str] | None) -> None:
    _require_tag_unpushed(store, made)
    if made and _is_there(store, made):
        store.git("update-ref", "-d", TAGS + made[0], made[1])


def _undo_create(store: CheckoutStore, facts: Facts) -> None:
    git, name = store.git, facts["branch"]
    if target_of(git, HEADS + name) != facts["commit"]:
        raise OvertakenError(f"{name} has changed since")
    is_current = current_branch(git) == name
    if is_current and not facts["left"]:
        raise OvertakenError(f"{name} is the current branch now")
    if not is_held_elsewhere(git, facts["commit"], but_for=HEADS + name):
        raise OvertakenError(f"only {name} holds its commits")
    if is_current:
        _go_back(store, *facts["left"])
    git("branch", "-D", "--", name)


def _undo_switch(store: CheckoutStore, facts: Facts) -> None:
    if current_branch(store.git) != facts["branch"]:
        raise OvertakenError(f"{facts['branch']} is no longer the current branch")
    _go_back(store, *facts["left"])


def _go_back(store: CheckoutStore, branch: str | None, commit: str) -> None:
    if branch is None:
        move_head(store, "--detach", commit)
    elif target_of(store.git, HEADS + branch):
        move_head(store, "--no-guess", "--", branch)
    else:
        raise OvertakenError(f"there is no branch {branch} to go back to")


def _undo_rename(store: CheckoutStore, facts: Facts) -> None:
    git, old, new = store.git, facts["old"], facts["new"]
    if target_of(git, HEADS + old) or not (target_of(git, HEADS + new) or current_branch(git) == new):
        raise OvertakenError("the branches have changed since")
    git("branch", "--move", "--", new, old)


def _undo_delete(store: CheckoutStore, facts: Facts) -> None:
    git, name = store.git, facts["branch"]
    if target_of(git, HEADS + name):
        raise OvertakenError(f"there is a branch {name} again")
    require_object(store, facts["commit"])
    git("branch", "--no-track", "--", name, facts["commit"])
    for key, value in facts["settings"].items():
        git("config", "--", f"branch.{name}.{key}", value)


def _undo_pull(store: CheckoutStore, facts: Facts) -> None:
    require_position(store, facts["branch"], facts["commit"])
    if not is_held_elsewhere(store.git, facts["commit"], but_for=HEADS + facts["branch"]):
        raise OvertakenError(f"only {facts['branch']} holds what was pulled")
    _require_tag_unpushed(store, facts.get("tag"))
    move_head(store, "--no-track", "--force-create", facts["branch"], facts["parent"])
    _remove_tag(store, facts.get("tag"))


def require_position(store: CheckoutStore, branch: str, commit: str) -> None:
    if current_branch(store.git) != branch:
        raise OvertakenError(f"{branch} is no longer the current branch")
    if target_of(store.git, "HEAD") != commit:
        raise OvertakenError(f"{branch} has changed since")


def require_object(store: CheckoutStore, name: str) -> None:
    if store.git.run("cat-file", "-e", name).returncode:
        raise OvertakenError("git has removed it for good")


_UNDO: dict[str, Callable[[CheckoutStore, Facts], list[str] | None]] = {
    "commit": _undo_commit,
    "made": _undo_made,
    "label": _undo_label,
    "create": _undo_create,
    "switch": _undo_switch,
    "rename": _undo_rename,
    "delete": _undo_delete,
    "pull": _undo_pull,
}
