"""Takes a remote's rows into a repository, three ways against what the two last had in common."""

from __future__ import annotations

import json
from collections import defaultdict
from datetime import datetime
from itertools import count

from ..errors import GitError
from ..history.reindex import read_leniently
from ..history.version_record import Record, record_version, version_key
from ..imports.resolver import Import, ImportRecord, Source
from ..progress import Progress, tracked
from ..services.publisher import take_shared_service, take_shared_submission
from ..store.operations import Edit
from ..store.store import Store
from ..syntax.obo.revisions import Revisions
from .remote import Remote
from .state import TABLES, Row, State, incoming, row_id, state_of

_NAMES = {"project": "name", "model": "name", "version": "label"}
_ONLY_ADDED = {"service": take_shared_service, "submission": take_shared_submission}
_FIXED = ("document", "parents", "message", "author", "recorded", "base_iri")


class Receiver:
    def __init__(self, store: Store, remote: Remote, last: State) -> None:
        self._store, self._database, self._remote, self._last = store, store.database, remote, last
        self._local, self._earlier = state_of(store), Revisions()
        self.added = 0
        self.notes: list[str] = []
        self._imports: dict[str, list[tuple[str, Row]]] = defaultdict(list)
        for key, row in remote.state["version_import"].items():
            uuid, id_, iri = json.loads(key)
            self._imports[row_id(uuid, id_)].append((iri, row))

    def key_of(self, table: str, uuid: str) -> int:
        key: int | None = self._database.value(f"SELECT key FROM {table} WHERE uuid = ?", uuid)
        if key is None:
            raise KeyError(uuid)
        return key

    def receive(self, progress: Progress) -> None:
        """All but the branches."""
        for table in (table for table in TABLES if table not in ("branch", "version_import")):
            for key, row in tracked(list(self._remote.state[table].items()), progress, "Taking in", 1):
                local = self._local[table].get(key)
                values = row if local is None else incoming(self._last[table].get(key), local, row)
                if values:
                    self._write(table, key, values, is_new=local is None)
        for table, column in _NAMES.items():
            self._settle_names(table, column)

    def _stored(self, values: Row) -> Row:
        for column in values.keys() & {"at", "recorded", "valid_from"}:
            datetime.fromisoformat(values[column]).astimezone()
        return {c: self.key_of(c, value) if c in ("project", "model") else value for c, value in values.items()}

    def _write(self, table: str, key: str, values: Row, *, is_new: bool) -> None:
        identity = self._stored(dict(zip(TABLES[table].identity, json.loads(key), strict=True)))
        values = self._stored(values)
        if table in _ONLY_ADDED:
            if is_new:
                _ONLY_ADDED[table](self._store, identity | values)
        elif table == "version" and is_new:
            self._add_version(key, identity["model"], identity["id"], values)
        elif is_new:
            self._database.insert(table, **identity, **values)
        elif table == "version" and not values.keys().isdisjoint(_FIXED):
            raise GitError(f"{self._remote.url}: its record of version {identity['id'][:8]} does not match its id")
        else:
            if table == "version" and "valid_from" in values:
                # Through the log, which is what remembers the dates as they were known before.
                key_here = version_key(self._store, identity["model"], identity["id"]) or 0
                edit = Edit(table, key_here, "valid_from", values["valid_from"])
                self._store.operations.log(f"Take the date of {identity['id'][:8]} from the remote", edit)
            columns, conditions = (", ".join(f"{c} = ?" for c in values), " AND ".join(f"{c} = ?" for c in identity))
            self._database.run(f"UPDATE {table} SET {columns} WHERE {conditions}", *values.values(), *identity.values())

    def _add_version(self, key: str, model: int, id_: str, row: Row) -> None:
        store, remote = self._store, self._remote
        record = Record(*(row[column] for column in Record._fields))
        if record.id(row["document"]) != id_ or not all(version_key(store, model, p) for p in record.parents.split()):
            raise GitError(f"{remote.url}: its record of version {id_[:8]} does not match its id or lacks a parent")
        imports = [
            Import(
                ImportRecord(iri, Source(each["source"]), "", each["imported_version"]),
                self._document(each["document"]),
            )
            for iri, each in self._imports[key]
        ]
        data = remote.document(row["document"])
        reading = read_leniently(data, record.file_name, record.base_iri, self._earlier)
        record_version(store, model, record, data, reading, imports)
        self.added += 1

    def _document(self, checksum: str | None) -> bytes | None:
        known = checksum and self._store.documents.key_of(checksum)
        return self._store.documents.get(known) if known else self._remote.document(checksum) if checksum else None

    def _settle_names(self, table: str, column: str) -> None:
        """Where both gave one name to different things, the remote's keeps it."""
        group = {"project": "0", "model": "project", "version": "model"}[table]
        identity = "id" if table == "version" else "uuid"
        theirs = {(json.loads(key)[-1], row[column]) for key, row in self._remote.state[table].items()}
        rows = self._database.rows(f"SELECT key, {identity}, {group}, {column} FROM {table} WHERE NOT removed")
        taken = {(within, name) for _, id_, within, name in rows if (id_, name) in theirs}
        if table == "version":
            branches = map(json.loads, self._remote.state["branch"])
            taken |= {(self.key_of("model", uuid), name) for uuid, name in branches}
            self._settle_branch_names(taken)
        used = {name for *_, name in rows}
        for key, id_, within, name in rows:
            if name and (id_, name) not in theirs and (within, name) in taken:
                free = next(new for n in count(1) if (new := f"{name} (local{f' {n}' * (n > 1)})") not in used)
                self._database.run(f"UPDATE {table} SET {column} = ? WHERE key = ?", free, key)
                self.notes.append(f"The remote has another {table} called {name}, so this one is now {free}.")

    def _settle_branch_names(self, taken: set[tuple[int, str]]) -> None:
        sql = """SELECT branch.model, name FROM branch JOIN version ON version.model = branch.model AND label = name
                 WHERE NOT (branch.removed OR version.removed)"""
        for model, name in self._database.rows(sql):
            if (model, name) in taken and not any(json.loads(key)[1] == name for key in self._remote.state["branch"]):
                raise GitError(f"{self._remote.url}: it has a version labelled {name}; rename your branch of that name")
