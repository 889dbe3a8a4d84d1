"""A history as one document, or in a graph store."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable
from pathlib import Path

from ...store.records import Model, Version
from ...verbs.history_documents import Imported, export_history, fetch, import_history, publish
from .base import Methods

_log = logging.getLogger(__name__)


class HistoryDocumentMethods(Methods):
    """The methods of `Repository` that take a whole history out or in."""

    def export_history(self, form: str = "trig", *, model: str | None = None) -> bytes:
        """Returns the history as one document, in the form "trig", "tags" or "owl-s-t"."""
        return export_history(self._source, self._source.model(model), form)

    def import_history(self, path: str | os.PathLike[str], *, model: str | None = None) -> Model:
        """Saves each version of a history document that the model lacks. The working file follows."""
        return self._model_after(import_history(self._source, Path(path), model))

    def publish(self, url: str, refs: Iterable[Version | str], *, model: str | None = None) -> int:
        """Sends versions to a SPARQL 1.1 Graph Store, and returns how many it lacked."""
        versions = [self._version(ref, model) for ref in refs]
        return publish(self._source, versions, url).sent

    def fetch(self, url: str, *, model: str | None = None) -> Model:
        """Saves the versions that were published to a graph store. The working file follows."""
        return self._model_after(fetch(self._source, url, model=model))

    def _model_after(self, imported: Imported) -> Model:
        """Logs what the user should know of an import, and returns the model as it has become."""
        for warning in imported.warnings:
            _log.warning("%s", warning)
        for update in imported.file_updates:
            if update.needs_attention:
                _log.warning("%s", update)
        return self._source.model(imported.model.full_name)
