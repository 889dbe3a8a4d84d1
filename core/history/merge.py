"""The record of a merge that is under way. It stays in the repository until it is finished or aborted."""

from __future__ import annotations

import json
from enum import StrEnum
from typing import NamedTuple

from ..errors import Remedy, RepositoryError
from ..merge.conflicts import Choice, Take
from ..store.operations import Edit
from ..store.records import Model, Version
from ..store.store import Store
from ..store.versions import VersionGraph
from .branches import branch_key


class Method(StrEnum):
    THREE_WAY = "three-way"
    UNION = "union"
    CHERRY_PICK = "cherry-pick"


_TITLE_VERBS = {Method.THREE_WAY: "Merge", Method.UNION: "Unite", Method.CHERRY_PICK: "Cherry-pick"}


class GitStop(NamedTuple):
    """What more there is to say of a merge in a checkout."""

    # merge, rebase, cherry-pick or revert.
    command: str
    title: str
    our_name: str
    # Says whose side is which, where that is not plain.
    explanation: str
    # The one that the commit gets unless the user gives another.
    message: str
    # Changes when the user edits or stages a file by hand.
    file_times: tuple[int, ...]


class Pending(NamedTuple):
    """A merge that is not finished. Ours is whatever is newest on the branch, so versions can be saved meanwhile."""

    # The key of its row, or None while it is only in memory.
    key: int | None
    branch: str
    # The id of their version.
    theirs: str
    their_name: str
    method: Method
    # By conflict id.
    choices: dict[str, Choice]
    # Whether the reasoner looks for conflicts too.
    is_checked: bool
    in_git: GitStop | None = None

    @property
    def title(self) -> str:
        if self.in_git:
            return self.in_git.title
        return f"{_TITLE_VERBS[self.method]} {self.their_name} into {self.branch}"


def new_merge(graph: VersionGraph, branch: str, theirs: Version, method: Method, *, is_checked: bool) -> Pending:
    """Describes a merge without storing it, so that one that is refused leaves nothing behind."""
    their_name = theirs.name
    if method is not Method.CHERRY_PICK:
        their_name = next((name for name, head in graph.heads.items() if head == theirs), theirs.name)
    return Pending(
        key=None,
        branch=branch,
        theirs=theirs.id,
        their_name=their_name,
        method=method,
        choices={},
        is_checked=is_checked,
    )


def start_merge(store: Store, theirs: Version) -> None:
    """Stores a merge into the current branch, which has diverged from their version. It reads neither side."""
    model = store.model_of(theirs)
    graph = store.graph(model)
    if graph.head and graph.merge_bases([graph.head], [theirs]) == [theirs]:
        return
    store_merge(store, model, new_merge(graph, model.branch, theirs, Method.THREE_WAY, is_checked=False))


def pending_merge(store: Store, model: Model) -> Pending | None:
    """Returns the merge that is under way in a model, if there is one."""
    sql = """SELECT merge.key, branch.name, theirs, their_name, method, choices, checked
             FROM merge JOIN branch ON branch.key = merge.branch
             WHERE branch.model = ? AND NOT (merge.removed OR branch.removed) ORDER BY merge.key DESC LIMIT 1"""
    for key, branch, theirs, their_name, method, stored_choices, checked in store.database.rows(sql, model):
        choices = {id_: Choice(Take(take), text) for id_, (take, text) in json.loads(stored_choices).items()}
        return Pending(
            key=key,
            branch=branch,
            theirs=theirs,
            their_name=their_name,
            method=Method(method),
            choices=choices,
            is_checked=bool(checked),
        )
    return None


def required_merge(store: Store, model: Model) -> Pending:
    if pending := pending_merge(store, model):
        return pending
    raise RepositoryError(f"no merge is under way in {model.name}")


def refuse_second_merge(store: Store, model: Model) -> None:
    if pending := pending_merge(store, model):
        raise RepositoryError(
            f"“{pending.title}” is not finished; finish or abort it first", remedy=Remedy.FINISH_MERGE
        )


def store_merge(store: Store, model: Model, pending: Pending) -> None:
    """Stores a new merge, or the choices and the check of the one that is under way."""
    choices = json.dumps(pending.choices)
    with store.database.writing():
        _require_current(store, model, pending)
        if pending.key is None:
            store.database.insert(
                "merge",
                branch=branch_key(store, model, pending.branch),
                theirs=pending.theirs,
                their_name=pending.their_name,
                method=pending.method,
                choices=choices,
                checked=pending.is_checked,
            )
        else:
            sql = "UPDATE merge SET choices = ?, checked = ? WHERE key = ?"
            store.database.run(sql, choices, pending.is_checked, pending.key)


def close_merge(store: Store, model: Model, pending: Pending) -> None:
    """Ends a merge for good. Call it in the transaction that saves the result."""
    _require_current(store, model, pending)
    if pending.key is not None:
        store.database.run("UPDATE merge SET removed = 1 WHERE key = ?", pending.key)


def discard_merge(store: Store, model: Model) -> None:
    """Ends the merge that is under way, so that undo brings it back with its choices."""
    pending = required_merge(store, model)
    assert pending.key is not None
    store.operations.apply(f"Abort “{pending.title}”", Edit("merge", pending.key, "removed", 1))


def _require_current(store: Store, model: Model, pending: Pending) -> None:
    """Merging takes a while, during which another process may have started, finished or aborted a merge."""
    if pending.key is None:
        refuse_second_merge(store, model)
    elif required_merge(store, model).key != pending.key:
        raise RepositoryError(f"“{pending.title}” was finished or aborted meanwhile")
