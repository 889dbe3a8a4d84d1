"""Finds the saved revision of a file that is about to be read, so that only what differs from it need be."""

from __future__ import annotations

from functools import partial

from ..blocks.saved import SavedFile, SavedRevisions
from ..model.modules import Module
from ..store.module_index import reading_id
from ..store.records import Version
from ..store.store import Store
from ..syntax.read import READER_VERSION


def saved_revisions(store: Store, parent: Version | None, base: str | None) -> SavedRevisions | None:
    """Returns the `earlier` for reading the successor of a version with this base IRI."""
    if parent is None or parent.base != base or store.reader_version(store.model_of(parent)) != READER_VERSION:
        return None
    key = store, parent.iri
    if parent.is_folder:
        return SavedRevisions(partial(_saved_module, store, parent), base, key, is_one_file=False)
    return SavedRevisions(lambda _name: _saved_file(store, parent), base, key, is_one_file=True)


def _saved_module(store: Store, version: Version, path: str) -> SavedFile | None:
    folder = store.folder(version)
    if path not in folder.entries:
        return None
    id_ = reading_id(folder.entries[path].checksum, version.base)
    module = store.module_index_of(version).find(id_, path)
    if module is None or module.fault:
        return None
    return SavedFile(module, folder.data(path))


def _saved_file(store: Store, version: Version) -> SavedFile | None:
    if store.is_unreadable(version):
        return None
    checksum = store.checksum(version)
    details = store.details(version)
    module = Module(
        path=version.file_name,
        checksum=checksum,
        reading_id=reading_id(checksum, version.base),
        ontology=store.snapshot(version),
        syntax=details["syntax"],
        problems=details["problems"],
        findings=details.get("findings"),
    )
    return SavedFile(module, store.document(version))
