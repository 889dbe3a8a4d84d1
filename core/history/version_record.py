"""Writes a version's record, document and index entry, whether it was made here or elsewhere."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import ReadError
from ..imports.resolver import Import
from ..imports.stored import record_imports
from ..store.folder import Content, Folder
from ..store.records import Model, Version, version_id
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
        """Returns the id that this record has together with the document of that checksum."""
        return version_id(checksum, self.parents, self.author, self.message, self.recorded, self.base_iri)


def record_version(
    store: Store,
    model: Model,
    record: Record,
    content: Content,
    reading: Reading | ReadError,
    imports: Sequence[Import],
) -> Version:
    """Stores a version, without moving any branch. Call it inside a write."""
    database = store.database
    if store.reader_version(model) is None:
        store.reset_index(model, READER_VERSION)
    first_parent = store.recorded_version(model, record.parents[:40])
    document, changed_files = store.add_content(content, first_parent)
    id_ = record.id(store.documents.checksum_of(document))
    is_folder = isinstance(content, Folder)
    database.insert("version", model=model, id=id_, document=document, is_folder=is_folder, **record._asdict())
    version = store.recorded_version(model, id_)
    assert version is not None
    for path, file_document in changed_files:
        database.insert("folder_file", version=version, path=os.fsencode(path), document=file_document)
    record_imports(store, version, imports)
    index_version(store, version, reading, imports)
    return version


def set_head(store: Store, model: Model, branch: str, head: Version) -> None:
    """Moves a branch, or creates it. This is not logged for undo."""
    database = store.database
    key = database.value("SELECT key FROM branch WHERE model = ? AND name = ? AND NOT removed", model, branch)
    if key is None:
        database.insert("branch", model=model, name=branch, head=head)
    else:
        database.run("UPDATE branch SET head = ? WHERE key = ?", head, key)


def drop_branch(store: Store, model: Model, branch: str) -> None:
    """Follows a deletion that was made elsewhere, so it is not logged for undo."""
    store.database.run("UPDATE branch SET removed = 1 WHERE model = ? AND name = ?", model, branch)
