"""Imports in a repository: which ones each version was saved with, and those that it can supply."""

from __future__ import annotations

from collections.abc import Sequence

from ..lazy import lazy
from ..store.records import Model, Version
from ..store.store import Store
from .records import Import, ImportRecord, Source


class RepositorySource:
    """Finds an import among the models, the downloads, or the imports of earlier versions."""

    def __init__(self, store: Store) -> None:
        self._store = store

    @lazy
    def _by_name(self) -> dict[str, tuple[Model, Version]]:
        """A version IRI leads to that version, and an ontology's IRI to its newest."""
        store = self._store
        found: dict[str, tuple[Model, Version]] = {}
        for model in store.catalogue.models():
            graph = store.graph(model)
            for version in [*graph.versions.values(), *graph.line(graph.head)[-1:]]:
                for name in store.details(version)["names"]:
                    found[name.rstrip("/#")] = model, version
        return found

    def __call__(self, iri: str) -> Import | None:
        return self._among_models(iri) or self._among_downloads(iri) or self._among_earlier_imports(iri)

    def _among_models(self, iri: str) -> Import | None:
        match = self._by_name.get(iri.rstrip("/#"))
        if match is None:
            return None
        model, version = match
        return Import(ImportRecord(iri, Source.MODEL, model.full_name, version.id), self._store.document(version))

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


def _records_and_documents(store: Store, version: Version) -> list[tuple[ImportRecord, int | None]]:
    sql = "SELECT iri, source, location, imported_version, document FROM version_import WHERE version = ? ORDER BY iri"
    found = []
    for iri, source, location, imported_version, document in store.database.rows(sql, version):
        found.append((ImportRecord(iri, Source(source), location, imported_version), document))
    return found
