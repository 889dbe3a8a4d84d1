"""A history as one document, or in a graph store."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from ...store.records import Model, Version
from ...temporal.documents.chronicle import chronicle_of
from ...temporal.documents.formats import exported, form_named, read_chronicle
from ...temporal.documents.graph_store import GraphStore
from ...temporal.documents.import_chronicle import import_chronicle
from .base import Methods


class HistoryDocumentMethods(Methods):
    def export_history(self, form: str = "trig", *, model: str | None = None) -> bytes:
        """As trig, tags or owl-s-t."""
        return exported(self._store, self._store.catalogue.model(model)._key, form_named(form))

    def import_history(self, path: str | os.PathLike[str], *, model: str | None = None) -> Model:
        return import_chronicle(self._store, read_chronicle(Path(path)), model).model

    def publish(self, url: str, refs: Iterable[Version | str], *, model: str | None = None) -> int:
        """Sends versions to a SPARQL 1.1 Graph Store, and returns how many it lacked."""
        versions = sorted({self._version(ref, model) for ref in refs}, key=lambda version: version._key)
        return GraphStore(url).publish(chronicle_of(self._store, versions)).sent if versions else 0

    def fetch(self, url: str, *, model: str | None = None) -> Model:
        return import_chronicle(self._store, GraphStore(url).chronicle(model), model).model
