"""Takes in what was removed elsewhere, without hiding anything unannounced or any work that was never pushed."""

from __future__ import annotations

import json

from ..store.catalogue import iri_of
from ..store.operations import Edit
from ..store.store import Store
from .state import TABLES, State, row_id

_TABLES_OF_A_MODEL = [name for name, table in TABLES.items() if table.identity[0] == "model"]


class Removals:
    def __init__(self, store: Store, local: State, last: State, remote: State) -> None:
        self._store = store
        self._local = local
        self._last = last
        self._remote = remote
        self._notes: list[str] = []

    def take(self, table: str, key: str) -> None:
        """Removes a project, model or version as an operation that can be undone, unless that would hide own work."""
        row = self._local[table][key]
        identity = json.loads(key)
        if table == "version":
            what = f"version {row['label'] or identity[1][:8]}"
            sql = "SELECT version.key FROM version JOIN model ON model.key = model WHERE uuid = ? AND id = ?"
        else:
            what = f"{table} {row['name']}"
            sql = f"SELECT key FROM {table} WHERE uuid = ?"
        if table != "version" and not self._models_in(table, identity[0]).isdisjoint(self._changed_in(self._local)):
            self._notes.append(
                f"The {what} was removed elsewhere, but is kept, since it has work here that was never pushed. "
                "Pushing brings it back for everyone."
            )
            return
        edit = Edit(table, self._store.database.value(sql, *identity), "removed", 1)
        self._store.operations.log(f"Remove {what}, as the remote did", edit)
        self._notes.append(f"The {what} was removed elsewhere, and now here too. Undo brings it back.")

    def notes(self) -> list[str]:
        """Says what was removed or kept, and which models that are removed here got work from elsewhere."""
        notes = list(self._notes)
        visible = {model.iri for model in self._store.catalogue.models()}
        for uuid in sorted(self._changed_in(self._remote)):
            was_known = row_id(uuid) in self._local["model"]
            if was_known and iri_of(uuid) not in visible and not self._is_removed(self._remote, uuid):
                name = self._local["model"][row_id(uuid)]["name"]
                notes.append(f"The model {name} is removed here, but has new work from elsewhere. Undo that to see it.")
        return notes

    def _models_in(self, table: str, uuid: str) -> set[str]:
        if table == "model":
            return {uuid}
        return {json.loads(key)[0] for key, model in self._local["model"].items() if model["project"] == uuid}

    def _changed_in(self, state: State) -> set[str]:
        """Returns the UUIDs of the models that have rows in one side's state that the other side never saw."""
        other = self._remote if state is self._local else self._local
        changed = set()
        for table in _TABLES_OF_A_MODEL:
            for key, row in state[table].items():
                if row != self._last[table].get(key) and row != other[table].get(key):
                    changed.add(json.loads(key)[0])
        return changed

    @staticmethod
    def _is_removed(state: State, uuid: str) -> bool:
        model = state["model"].get(row_id(uuid))
        if model is None:
            return False
        return bool(model["removed"] or state["project"][row_id(model["project"])]["removed"])
