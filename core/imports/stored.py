"""Imports in a repository: which ones each version was saved with, and those that it can supply."""

from __future__ import annotations

from collections.abc import Sequence

from ..lazy import lazy
from ..store.records import Model, Version
from ..store.store import Store
from .resolver import Import, ImportRecord, Source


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
                found |= {name.rstrip("/#"): (model, version) for name in store.details(version)["names"]}
        return found

    def __call__(self, iri: str) -> Import | None:
        store = self._store
        if match := self._by_name.get(iri.rstrip("/#")):
            model, version = match
            return Import(
                ImportRecord(iri, Source.MODEL, f"{model.project}/{model.name}", version.id), store.document(version)
            )
        for at, key in store.database.rows("SELECT at, document FROM download WHERE iri = ?", iri):
            return Import(ImportRecord(iri, Source.DOWNLOAD, at[:10]), store.documents.get(key))
        sql = (
            "SELECT location, document FROM version_import WHERE iri = ? AND source IN (?, ?, ?) ORDER BY version DESC"
        )
        for location, key in store.database.rows(f"{sql} LIMIT 1", iri, Source.CATALOG, Source.FILE, Source.EARLIER):
            return Import(ImportRecord(iri, Source.EARLIER, location), store.documents.get(key))
        return None


def record_imports(store: Store, version: int, imports: Sequence[Import]) -> None:
    """The documents are kept, so that an old version still shows the labels that it had."""
    database = store.database
    for (iri, source, location, imported), data in imports:
        similar = database.value("SELECT max(document) FROM version_import WHERE iri = ?", iri)
        document = None if data is None else store.documents.add(data, similar)
        place = location.encode(errors="replace").decode()
        database.run("DELETE FROM version_import WHERE version = ? AND iri = ?", version, iri)
        columns = {"iri": iri, "source": source, "location": place, "imported_version": imported}
        database.insert("version_import", version=version, document=document, **columns)


def _rows(store: Store, version: Version | int) -> list[tuple[ImportRecord, int | None]]:
    sql = "SELECT iri, source, location, imported_version, document FROM version_import WHERE version = ? ORDER BY iri"
    return [
        (ImportRecord(iri, Source(source), place, at), key)
        for iri, source, place, at, key in store.database.rows(sql, version)
    ]


def import_records(store: Store, version: Version) -> list[ImportRecord]:
    return [record for record, _ in _rows(store, version._key)]


def stored_imports(store: Store, version: Version | int) -> list[Import]:
    return [Import(record, None if key is None else store.documents.get(key)) for record, key in _rows(store, version)]
