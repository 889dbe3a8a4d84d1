"""Where a repository and its remote gave one name to different things, the remote's keeps it."""

from __future__ import annotations

import json
from typing import NamedTuple

from ..errors import GitError
from ..store.store import Store
from .remote import Remote


class _Names(NamedTuple):
    table: str
    column: str
    # The column that identifies a row on every machine.
    identity: str
    # SQL for what a name must be unique within.
    scope: str


_PROJECTS = _Names("project", "name", "uuid", "0")
_MODELS = _Names("model", "name", "uuid", "project")
_LABELS = _Names("version", "label", "id", "(SELECT uuid FROM model WHERE key = version.model)")


def settle_name_clashes(store: Store, remote: Remote) -> list[str]:
    """Renames what clashes here, and returns a sentence for each."""
    notes = []
    for names in (_PROJECTS, _MODELS, _LABELS):
        notes += _settle(store, remote, names)
    return notes


def _settle(store: Store, remote: Remote, names: _Names) -> list[str]:
    table, column, identity, scope = names
    named_by_remote = {(json.loads(key)[-1], row[column]) for key, row in remote.state[table].items()}
    rows = store.database.rows(f"SELECT key, {identity}, {scope}, {column} FROM {table} WHERE NOT removed")
    taken = {(within, name) for _, id_, within, name in rows if (id_, name) in named_by_remote}
    if names is _LABELS:
        # A model's labels and branches share their names.
        for key in remote.state["branch"]:
            uuid, branch = json.loads(key)
            taken.add((uuid, branch))
        _refuse_branch_named_as_label(store, remote, taken)

    used = {name for _, _, _, name in rows}
    notes = []
    for key, id_, within, name in rows:
        if name and (id_, name) not in named_by_remote and (within, name) in taken:
            new_name = _free_name(name, used)
            store.database.run(f"UPDATE {table} SET {column} = ? WHERE key = ?", new_name, key)
            notes.append(f"The remote has another {table} called {name}, so this one is now {new_name}.")
    return notes


def _free_name(name: str, used: set[str]) -> str:
    candidate, number = f"{name} (local)", 1
    while candidate in used:
        number += 1
        candidate = f"{name} (local {number})"
    return candidate


def _refuse_branch_named_as_label(store: Store, remote: Remote, taken: set[tuple[str, str]]) -> None:
    remote_branches = {json.loads(key)[1] for key in remote.state["branch"]}
    sql = """SELECT uuid, branch.name FROM branch JOIN model ON model.key = branch.model
             JOIN version ON version.model = branch.model AND label = branch.name
             WHERE NOT (branch.removed OR version.removed)"""
    for uuid, name in store.database.rows(sql):
        if (uuid, name) in taken and name not in remote_branches:
            raise GitError(f"{remote.url}: it has a version labelled {name}; rename your branch of that name")
