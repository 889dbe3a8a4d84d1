"""The way to a model's services."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...store.records import Version
from .base import Methods

if TYPE_CHECKING:
    from ..services import Services


class ServicesMethods(Methods):
    """The method of `Repository` that leads to the service registry."""

    def services(self, at: Version | str | None = None, *, model: str | None = None) -> Services:
        """Returns the model's services and ratings, as of a version or `@DATE`."""
        # Imported here, so that a program that never asks for services never loads them.
        from ...verbs.services import AsOf, find_as_of
        from ..services import Services

        if at is None or isinstance(at, str):
            return Services(self._source, find_as_of(self._source, at, model))
        version = self._version(at, model)
        return Services(self._source, AsOf(self._source.model_of(version), version))
