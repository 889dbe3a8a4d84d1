"""Writes a version's record, document and index entry, whether it was made here or elsewhere."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from ..errors import ReadError
from ..imports.resolver import Import
from ..imports.stored import record_imports
from ..store.documents import digest
from ..store.index import StatementIndex
from ..store.records import Version, version_id
from ..store.store import Store
from ..syntax.read import READER_VERSION
from ..syntax.reading import Reading
from .reindex import index_version


class Record(NamedTuple):
    """The columns of a version, as they are stored."""

    parents: str
    message: str
    author: str
    recorded: str
    base_iri: str | None
    file_name: str
    branch: str
    valid_from: str
    label: str | None = None
    provenance: str | None = None
    metadata: str = ""
    removed: int = 0

    def id(self, checksum: str) -> str:
        return version_id(checksum, self.parents, self.author, self.message, self.recorded, self.base_iri)


def version_key(store: Store, model: int, id_: str) -> int | None:
    key: int | None = store.database.value("SELECT key FROM version WHERE model = ? AND id = ?", model, id_)
    return key


def record_version(
    store: Store, model: int, record: Record, data: bytes, reading: Reading | ReadError, imports: Sequence[Import]
) -> int:
    """Returns the version's key. No branch moves."""
    database = store.database
    if store.reader_version(model) is None:
        StatementIndex.reset(database, model, READER_VERSION)
    similar = database.value("SELECT document FROM version WHERE model = ? AND id = ?", model, record.parents[:40])
    document = store.documents.add(data, similar)
    key = database.insert("version", model=model, id=record.id(digest(data)), document=document, **record._asdict())
    record_imports(store, key, imports)
    index_version(store, model, key, reading, imports)
    return key


def as_recorded(store: Store, key: int, record: Record) -> Version:
    """A version that was just recorded, without reading the whole graph again."""
    ((id_, model, document),) = store.database.rows("SELECT id, model, document FROM version WHERE key = ?", key)
    texts = record.branch, record.label, record.message, record.author, record.provenance
    times = datetime.fromisoformat(record.recorded), datetime.fromisoformat(record.valid_from)
    parents = tuple(dict.fromkeys(record.parents.split()))
    return Version(id_, parents, *texts, *times, record.file_name, record.base_iri, key, model, document)


def set_head(store: Store, model: int, branch: str, head: int) -> None:
    """Creates the branch if it is not there."""
    database = store.database
    key = database.value("SELECT key FROM branch WHERE model = ? AND name = ? AND NOT removed", model, branch)
    if key is None:
        database.insert("branch", model=model, name=branch, head=head)
    else:
        database.run("UPDATE branch SET head = ? WHERE key = ?", head, key)


def drop_branch(store: Store, model: int, branch: str) -> None:
    """Follows a deletion that was made elsewhere, so it is not logged for undo."""
    store.database.run("UPDATE branch SET removed = 1 WHERE model = ? AND name = ?", model, branch)
