"""The way to a model's services."""

from __future__ import annotations

from ...history.refs import moment_in
from ...store.records import Version
from ..services import Services
from .base import Methods


class ServicesMethods(Methods):
    def services(self, at: Version | str | None = None, *, model: str | None = None) -> Services:
        """The model's services and ratings, as of a version or `@DATE`."""
        version = self._version(at, model) if at else None
        target = self._store.model_of(version) if version else self._store.catalogue.model(model)
        return Services(self._store, target, version, moment_in(at) if isinstance(at, str) else None)
