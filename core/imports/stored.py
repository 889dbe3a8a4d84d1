"""Imports in a repository: which ones each version was saved with, and those that it can supply."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..lazy import lazy
from ..store.records import Model, Version
from ..store.store import Store
from .records import Import, ImportRecord, Source
from .shapes import ImportedShapes, may_hold_shapes, shapes_in

# The checksums of imported documents.
_without_shapes: set[str] = set()


class _Named(NamedTuple):
    model: Model
    version: Version
    # Of the module that has the name, in a folder.
    checksum: str | None


class RepositorySource:
    """Finds an import among the models, the downloads, or the imports of earlier versions."""

    def __init__(self, store: Store, importer: Model | None = None) -> None:
        """The modules of `importer` are not offered, or one that was deleted would go on being found."""
        self._store = store
        self._importer = importer

    @lazy
    def _by_name(self) -> dict[str, _Named]:
        """A version IRI leads to that version, and an ontology's IRI to its newest."""
        store = self._store
        found: dict[str, _Named] = {}
        for model in store.catalogue.models():
            graph = store.graph(model)
            for version in [*graph.versions.values(), *graph.line(graph.head)[-1:]]:
                for name, checksum in self._names_in(version):
                    found[name.rstrip("/#")] = _Named(model, version, checksum)
        return found

    def _names_in(self, version: Version) -> list[tuple[str, str | None]]:
        if not version.is_folder:
            return [(name, None) for name in self._store.details(version)["names"]]
        if self._importer and self._store.belongs_to(version, self._importer):
            return []
        modules = [module for module in self._store.modules(version) if not module.fault]
        return [(name, module.checksum) for module in modules for name in module.names]

    def __call__(self, iri: str) -> Import | None:
        if self._store.is_checkout:
            # What a commit imports must not depend on which other commits have been read.
            return self._among_downloads(iri)
        return self._among_models(iri) or self._among_downloads(iri) or self._among_earlier_imports(iri)

    def _among_models(self, iri: str) -> Import | None:
        match = self._by_name.get(iri.rstrip("/#"))
        if match is None:
            return None
        model, version, checksum = match
        data = self._store.documents.fetch(checksum) if checksum else self._store.document(version)
        return Import(ImportRecord(iri, Source.MODEL, model.full_name, version.id), data)

    def _among_downloads(self, iri: str) -> Import | None:
        for time, document in self._store.database.rows("SELECT at, document FROM download WHERE iri = ?", iri):
            day = time[: len("YYYY-MM-DD")]
            return Import(ImportRecord(iri, Source.DOWNLOAD, day), self._store.documents.get(document))
        return None

    def _among_earlier_imports(self, iri: str) -> Import | None:
        sql = """SELECT location, document FROM version_import
            WHERE iri = ? AND source IN (?, ?, ?) ORDER BY version DESC LIMIT 1"""
        for location, document in self._store.database.rows(sql, iri, Source.CATALOG, Source.FILE, Source.EARLIER):
            return Import(ImportRecord(iri, Source.EARLIER, location), self._store.documents.get(document))
        return None


def record_imports(store: Store, version: Version, imports: Sequence[Import]) -> None:
    """Stores a version's imports with their documents, so that it always shows the labels that it had."""
    database = store.database
    for record, data in imports:
        document = None
        if data is not None:
            similar = database.value("SELECT max(document) FROM version_import WHERE iri = ?", record.iri)
            document = store.documents.add(data, similar)
        database.run("DELETE FROM version_import WHERE version = ? AND iri = ?", version, record.iri)
        database.insert(
            "version_import",
            version=version,
            document=document,
            iri=record.iri,
            source=record.source,
            # A file's name may hold bytes that are no text.
            location=record.location.encode(errors="replace").decode(),
            imported_version=record.version,
        )


def import_records(store: Store, version: Version) -> list[ImportRecord]:
    """Returns what a version imports, without loading the documents."""
    return [record for record, _ in _records_and_documents(store, version)]


def stored_imports(store: Store, version: Version) -> list[Import]:
    """Returns what a version imports, with the documents that it was saved with."""
    imports = []
    for record, document in _records_and_documents(store, version):
        data = None if document is None else store.documents.get(document)
        imports.append(Import(record, data))
    return imports


def stored_shapes(store: Store, version: Version) -> ImportedShapes:
    """Returns the shapes that a version imports. Every review asks, so a document without any is unpacked only once."""
    imports = []
    for record, document in _records_and_documents(store, version):
        checksum = store.database.value("SELECT sha256 FROM document WHERE key = ?", document)
        if document is None or checksum in _without_shapes:
            continue
        data = store.documents.get(document)
        if may_hold_shapes(data):
            imports.append(Import(record, data))
        else:
            _without_shapes.add(checksum)
    return shapes_in(imports)


def _records_and_documents(store: Store, version: Version) -> list[tuple[ImportRecord, int | None]]:
    if store.is_checkout and not store.database.value("SELECT 1 FROM version_import WHERE version = ?", version):
        store.require_read([version])
    sql = "SELECT iri, source, location, imported_version, document FROM version_import WHERE version = ? ORDER BY iri"
    found = []
    for iri, source, location, imported_version, document in store.database.rows(sql, version):
        found.append((ImportRecord(iri, Source(source), location, imported_version), document))
    return found
