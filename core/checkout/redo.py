"""Does again what `undo.py` took back, as long as nothing else has happened there since."""

from __future__ import annotations

from collections.abc import Callable

from ..history.undo_log import LogEntry, OvertakenError, add_entry
from ..store.store import Store
from . import branches
from .before_commit import point_head
from .index import entries_from_json, put_back
from .state import HEADS, checkout_of, current_branch, require_at_rest, target_of
from .store import CheckoutStore
from .tags import TAGS, remember_unpushed, unpushed_tags
from .undo import Facts, require_object, require_position


def redo_entry(store: Store, entry: LogEntry) -> None:
    """Leaves a new entry in the log, so that it can be undone again."""
    checkout = checkout_of(store)
    require_at_rest(checkout, "redo")
    facts = entry.facts
    if entry.kind == "create":
        branches.create_branch(checkout, facts["commit"], facts["branch"], switch=bool(facts["left"]))
    elif entry.kind == "switch":
        branches.switch_branch(checkout, facts["branch"])
    elif entry.kind == "rename":
        branches.rename_branch(checkout, facts["old"], facts["new"])
    elif entry.kind == "delete":
        if target_of(checkout.git, HEADS + facts["branch"]) != facts["commit"]:
            raise OvertakenError(f"{facts['branch']} has changed since")
        branches.delete_branch(checkout, facts["branch"], even_unmerged=True)
    else:
        _REDO[entry.kind](checkout, facts)
        add_entry(checkout, entry.description, entry.kind, facts)
        checkout.refresh()


def stage_again(store: Store, facts: Facts) -> None:
    """Makes git's index as the step left it, wherever nothing else has been staged since."""
    if "staged" in facts:
        put_back(checkout_of(store).git, entries_from_json(facts["staged"]), entries_from_json(facts["staged_before"]))


def _redo_commit(store: CheckoutStore, facts: Facts) -> None:
    git, branch, commit = store.git, facts["branch"], facts["commit"]
    now = current_branch(git)
    if now not in (branch, facts["earlier_branch"]) or target_of(git, "HEAD") != facts["parent"]:
        raise OvertakenError(f"{branch} has changed since")
    if now != branch and target_of(git, HEADS + branch):
        raise OvertakenError(f"there is a branch {branch} again")
    require_object(store, commit)
    _require_free(store, facts["tag"])
    git("update-ref", "-m", "redo: commit", HEADS + branch, commit, target_of(git, HEADS + branch) or "")
    point_head(store, branch, commit)
    stage_again(store, facts)
    _put_tag(store, facts["tag"])


def _redo_move(store: CheckoutStore, facts: Facts) -> None:
    require_position(store, facts["branch"], facts["parent"])
    require_object(store, facts["commit"])
    _require_free(store, facts.get("tag"))
    branches.move_head(store, "--no-track", "--force-create", facts["branch"], facts["commit"])
    _put_tag(store, facts.get("tag"))


def _redo_label(store: CheckoutStore, facts: Facts) -> None:
    _require_free(store, facts["made"])
    if removed := facts["removed"]:
        store.git("update-ref", "-d", TAGS + removed[0], removed[1])
    _put_tag(store, facts["made"])


def _require_free(store: CheckoutStore, made: list[str] | None) -> None:
    if made is None:
        return
    if target_of(store.git, TAGS + made[0]):
        raise OvertakenError(f"there is a tag {made[0]} again")
    require_object(store, made[1])


def _put_tag(store: CheckoutStore, made: list[str] | None) -> None:
    if made:
        name, tag = made
        store.git("update-ref", TAGS + name, tag, "")
        remember_unpushed(store, unpushed_tags(store) | {name: tag})


_REDO: dict[str, Callable[[CheckoutStore, Facts], None]] = {
    "commit": _redo_commit,
    "made": _redo_move,
    "pull": _redo_move,
    "label": _redo_label,
}
