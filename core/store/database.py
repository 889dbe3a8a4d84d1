"""The connection to a repository file, and its transactions."""

from __future__ import annotations

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePath
from typing import Any

from ..errors import Remedy, RepositoryError
from .schema import APPLICATION_ID, FORMAT, current_schema

Row = tuple[Any, ...]
_WAIT_SECONDS = 120
_CAUSES = {
    "SQLITE_BUSY": "another program has been writing to it for too long; try again",
    "SQLITE_FULL": "the disk is full; nothing was changed",
    "SQLITE_IOERR": "the disk failed or is full; nothing was changed",
    "SQLITE_READONLY": "the file or its folder is read-only; nothing was changed",
    "SQLITE_CANTOPEN": "the file cannot be opened, or its folder cannot be written to",
    "SQLITE_NOTADB": "this is not an Ontotrail repository",
    "SQLITE_CORRUPT": "the file is damaged; 'ontotrail-cli verify' says where",
}


def is_repository(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(15) == b"SQLite format 3"
    return False


def uri_of(path: PurePath) -> str:
    """SQLite takes the server of a Windows share only as part of the path."""
    uri = path.as_uri()
    if uri.startswith("file:///"):
        return uri
    return uri.replace("file://", "file:////", 1)


def _connect(uri: str) -> sqlite3.Connection:
    return sqlite3.connect(uri, timeout=_WAIT_SECONDS, isolation_level=None, check_same_thread=False, uri=True)


class _TrialOverError(Exception):
    pass


class Database:
    """One connection, which threads take in turn."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lock = threading.RLock()
        self.rollbacks = 0
        self._is_only_reading = False
        self._is_copy = False
        with self._explained():
            self._connection = self.connect()

    def connect(self) -> sqlite3.Connection:
        """Opens a connection of its own to the file."""
        return _connect(f"{uri_of(self.path.resolve())}?mode=rw")

    @classmethod
    def create(cls, path: Path) -> Database:
        try:
            path.open("xb").close()
        except FileExistsError:
            raise RepositoryError(f"{path}: a file of this name exists already") from None
        except OSError as error:
            raise RepositoryError(f"{path}: {error.strerror}") from error
        database = cls(path)
        try:
            with database._explained():
                marks = f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
                database._connection.executescript(f"BEGIN; {marks} {current_schema()} COMMIT;")
        except RepositoryError:
            database.close()
            path.unlink()
            raise
        database._configure()
        return database

    @classmethod
    def open(cls, path: Path) -> Database:
        if not path.is_file():
            raise RepositoryError(f"{path}: there is no repository here", remedy=Remedy.LOCATE_REPOSITORY)
        database = cls(path)
        try:
            database._configure()
            database._check_format()
        except RepositoryError:
            database.close()
            raise
        return database

    def _configure(self) -> None:
        # Without spilling, a long save locks readers out only while it commits. macOS needs a full sync to be sure.
        safety = "foreign_keys = ON", "synchronous = FULL", "fullfsync = ON", "trusted_schema = OFF"
        for setting in (*safety, "cache_spill = OFF"):
            self.rows(f"PRAGMA {setting}")

    def _check_format(self) -> None:
        found = self.value("PRAGMA user_version")
        if self.value("PRAGMA application_id") != APPLICATION_ID or found < 1:
            raise RepositoryError(f"{self.path}: this is not an Ontotrail repository")
        if found > FORMAT:
            raise RepositoryError(
                f"{self.path}: it has format {found}, written by a newer Ontotrail; this one reads up to format "
                f"{FORMAT}. Upgrade Ontotrail to open it"
            )
        if found < FORMAT:
            # Imported here, since a file needs it once.
            from .migration import migrate

            migrate(self, FORMAT)
            self._check_format()

    def go_on_with_copy(self, copy: Path | None) -> None:
        """Reads from a copy of the file, or for None from one of its own, and refuses to write what would be lost."""
        with self._explained():
            connection = _connect(f"{uri_of(copy.resolve())}?mode=rw" if copy else "")
            if copy is None:
                self._connection.backup(connection)
            self._connection.close()
        self._connection = connection
        self._is_copy = True
        self._configure()
        self.run("PRAGMA query_only = ON")

    def attach(self, path: Path, name: str) -> None:
        """Makes another file's tables part of this one, wherever this one has none of their name."""
        self.run(f"ATTACH DATABASE ? AS {name}", f"{uri_of(path.resolve())}?mode=rw")

    def close(self) -> None:
        with self.lock:
            self._connection.close()

    def copy_to(self, path: Path, known_as: Path) -> None:
        """One state of the file, whatever other programs write."""
        with self.reading(), self._explained(known_as), closing(sqlite3.connect(path)) as copy:
            self._connection.backup(copy)

    @contextmanager
    def _explained(self, path: Path | None = None) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            if getattr(error, "sqlite_errorname", "") == "SQLITE_CONSTRAINT_TRIGGER":
                # The cache of a checkout refuses so, and its path would mean nothing to the user.
                raise RepositoryError(str(error)) from error
            name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
            raise RepositoryError(f"{path or self.path}: {_CAUSES.get(name, error)}") from error
        except UnicodeDecodeError as error:
            raise RepositoryError(f"{self.path}: {_CAUSES['SQLITE_CORRUPT']}") from error

    def rows(self, sql: str, *values: object) -> list[Row]:
        with self.lock, self._explained():
            return self._connection.execute(sql, values).fetchall()

    def bound(self, sql: str, values: dict[str, Any]) -> list[Row]:
        """As `rows`, with named parameters."""
        with self.lock, self._explained():
            return self._connection.execute(sql, values).fetchall()

    def value(self, sql: str, *values: object) -> Any:
        rows = self.rows(sql, *values)
        if not rows:
            return None
        return rows[0][0]

    def run(self, sql: str, *values: object) -> int:
        """Returns the key of the row that it inserted, if any."""
        with self.lock, self._explained():
            return self._connection.execute(sql, values).lastrowid or 0

    def insert(self, table: str, **columns: object) -> int:
        marks = ", ".join("?" * len(columns))
        return self.run(f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks})", *columns.values())

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[None]:
        with self.lock:
            if self._connection.in_transaction:
                yield
                return
            self.run(begin)
            self._is_only_reading = begin == "BEGIN"
            changes = self._connection.total_changes
            try:
                yield
                self.run("COMMIT")
            except BaseException:
                if self._connection.total_changes != changes:
                    self.rollbacks += 1
                if self._connection.in_transaction:
                    self.run("ROLLBACK")
                raise

    @contextmanager
    def writing(self) -> Iterator[None]:
        """All or nothing. Inside another transaction it is part of that one."""
        with self._transaction("BEGIN IMMEDIATE"):
            yield

    @contextmanager
    def writing_derived(self) -> Iterator[None]:
        """A write of what can be worked out again, which the copy of a read-only file takes too."""
        with self.lock:
            self.run("PRAGMA query_only = OFF")
            try:
                with self.writing():
                    yield
            finally:
                self.run(f"PRAGMA query_only = {self._is_copy}")

    @contextmanager
    def writing_aside(self) -> Iterator[None]:
        """A write to a cache that a read finds it needs. The read's transaction ends for it, and then begins anew."""
        with self.lock:
            interrupts = self._connection.in_transaction and self._is_only_reading
            if interrupts:
                self.run("COMMIT")
            try:
                with self.writing():
                    yield
            finally:
                if interrupts:
                    self.run("BEGIN")
                    self._is_only_reading = True

    @contextmanager
    def trial(self, *, keeps: bool) -> Iterator[None]:
        """A write that is taken back at its end, unless it `keeps`. Only then may it lie inside another."""
        with suppress(_TrialOverError), self.writing():
            yield
            if not keeps:
                raise _TrialOverError

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Several reads that see one state, whatever other programs write."""
        with self._transaction("BEGIN"):
            yield
