"""The log of changes to names, dates, metadata and removals. Undoing one is one more entry."""

import json
from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from ..errors import RepositoryError
from .database import Database
from .records import Item, Model, Version, now_text, row_key, time_text

# The log names columns, and a file from elsewhere must not be able to name others.
_EDITABLE = {
    "project": {"name", "metadata", "removed"},
    "model": {"name", "project", "branch", "metadata", "removed"},
    "version": {"label", "provenance", "valid_from", "metadata", "removed"},
    "branch": {"name", "head", "removed"},
    "comment": {"removed"},
    "annotation_set": {"removed"},
    "merge": {"removed"},
    "withdrawal": {"withdrawn"},
}
# Each finds a name that two live things share.
_CLASHES = {
    "a project named": "SELECT name FROM project WHERE NOT removed GROUP BY name HAVING count(*) > 1",
    "a model named": "SELECT name FROM model WHERE NOT removed GROUP BY project, name HAVING count(*) > 1",
    "a version or branch named": """
        SELECT name FROM (SELECT model, label AS name FROM version WHERE NOT removed AND label IS NOT NULL
                          UNION ALL SELECT model, name FROM branch WHERE NOT removed)
        GROUP BY model, name HAVING count(*) > 1""",
}

Value = Version | str | int | None


class Edit(NamedTuple):
    table: str
    row: Item | int
    column: str
    value: Value


class Change(NamedTuple):
    """An edit that has been made."""

    table: str
    row: Item | int
    column: str
    before: Value
    after: Value


class Operation(NamedTuple):
    key: int
    at: datetime
    description: str
    can_be_undone: bool


def _stored(value: Value) -> str | int | None:
    return row_key(value) if isinstance(value, Version) else value


class Operations:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._tables: Collection[str] = _EDITABLE

    def allow_only(self, *tables: str) -> None:
        """Refuses edits of other tables, as the cache of a git checkout must, since git would never see them."""
        self._tables = tables

    def check_names(self) -> None:
        for what, sql in _CLASHES.items():
            if (name := self._database.value(sql)) is not None:
                raise RepositoryError(f"there is already {what} {name!r}")

    def apply(self, description: str, *edits: Edit, undoes: int | None = None) -> None:
        """Makes edits as one step to undo, unless they would give two things one name."""
        with self._database.writing():
            self.log(description, *edits, undoes=undoes)
            self.check_names()

    def log(self, description: str, *edits: Edit, undoes: int | None = None) -> None:
        """Makes and logs edits as `apply` does, but leaves it to the caller to check the names."""
        with self._database.writing():
            logged = []
            for table, row, column, value in edits:
                key = row_key(row)
                value = _stored(value)
                if column not in _EDITABLE.get(table, ()):
                    raise RepositoryError(f"{self._database.path}: its log of operations is damaged")
                if table not in self._tables:
                    raise RepositoryError(
                        f"“{description}” cannot be done in a git checkout, where git keeps the history"
                    )
                before = self._database.value(f"SELECT {column} FROM {table} WHERE key = ?", key)
                if before != value:
                    self._database.run(f"UPDATE {table} SET {column} = ? WHERE key = ?", value, key)
                    logged.append([table, key, column, before, value])
            if logged or undoes:
                now = now_text()
                self._database.insert(
                    "operation", at=now, description=description, edits=json.dumps(logged), undoes=undoes
                )

    def note(self, description: str, *changes: Change) -> None:
        """Logs changes that were made by other means, as one step to undo."""
        logged = []
        for table, row, column, before, after in changes:
            logged.append([table, row_key(row), column, _stored(before), _stored(after)])
        self._database.insert("operation", at=now_text(), description=description, edits=json.dumps(logged))

    def as_it_stood(self, moment: datetime) -> dict[tuple[str, int, str], object]:
        """Returns, by table, key and column, what each value was at some time if it has been changed since."""
        values = {}
        sql = "SELECT edits FROM operation WHERE at > ? ORDER BY key DESC"
        for (edits,) in self._database.rows(sql, time_text(moment)):
            for table, key, column, before, _ in reversed(json.loads(edits)):
                values[table, key, column] = before
        return values

    def last_switch(self, model: Model) -> datetime | None:
        """Returns when another branch of the model last became the current one."""
        for at, edits in self._database.rows("SELECT at, edits FROM operation ORDER BY key DESC"):
            changed = [(table, key, column) for table, key, column, _, _ in json.loads(edits)]
            is_rename = any(table == "branch" and column == "name" for table, _, column in changed)
            if ("model", row_key(model), "branch") in changed and not is_rename:
                return datetime.fromisoformat(at)
        return None

    def listed(self) -> list[Operation]:
        """Returns the operations, newest first."""
        rows = self._database.rows("SELECT key, at, description, undoes, edits FROM operation ORDER BY key DESC")
        undone = {undoes for _, _, _, undoes, _ in rows}
        operations = []
        for key, at, description, undoes, edits in rows:
            can_be_undone = undoes is None and key not in undone and not self._is_overtaken(edits)
            operations.append(Operation(key, datetime.fromisoformat(at), description, can_be_undone))
        return operations

    def _is_overtaken(self, edits: str) -> bool:
        """Tells whether a branch has moved on since. Moving it back would drop the versions saved there meanwhile."""
        for _, key, column, _, after in json.loads(edits):
            if column == "head" and self._database.value("SELECT head FROM branch WHERE key = ?", key) != after:
                return True
        return False

    def last_undoable(self) -> Operation | None:
        return next((operation for operation in self.listed() if operation.can_be_undone), None)

    def undo(self) -> str:
        with self._database.writing():
            operation = self.last_undoable()
            if operation is None:
                raise RepositoryError("there is nothing to undo")
            logged = json.loads(self._database.value("SELECT edits FROM operation WHERE key = ?", operation.key))
            edits = [Edit(table, key, column, before) for table, key, column, before, _ in reversed(logged)]
            self.apply(f"Undo: {operation.description}", *edits, undoes=operation.key)
            return operation.description

    def redo(self, operation: Operation) -> bool:
        """Makes an undone operation's edits again, as a new one. Returns False if what they change is not as it was."""
        with self._database.writing():
            changes = self._changes_of(operation)
            if not all(map(self._is_as_before, changes)):
                return False
            for table, key, column, _, after in changes:
                self._database.run(f"UPDATE {table} SET {column} = ? WHERE key = ?", after, key)
            self.note(operation.description, *changes)
            self.check_names()
            return True

    def only_removes(self, operation: Operation) -> bool:
        return all(change.column == "removed" and change.after for change in self._changes_of(operation))

    def _changes_of(self, operation: Operation) -> list[Change]:
        logged = json.loads(self._database.value("SELECT edits FROM operation WHERE key = ?", operation.key))
        return [Change(*each) for each in logged]

    def _is_as_before(self, change: Change) -> bool:
        table, key, column, before, _ = change
        if table not in self._tables or column not in _EDITABLE[table]:
            raise RepositoryError(f"{self._database.path}: its log of operations is damaged")
        return bool(self._database.value(f"SELECT {column} FROM {table} WHERE key = ?", key) == before)
