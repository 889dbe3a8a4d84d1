"""Branches."""

from __future__ import annotations

from ...history import branches as branching
from ...store.records import Version
from .base import Methods


class BranchMethods(Methods):
    def branches(self, *, model: str | None = None) -> dict[str, Version]:
        return dict(self._store.graph(self._store.catalogue.model(model)).heads)

    def create_branch(self, name: str, ref: Version | str, *, model: str | None = None) -> None:
        branching.create_branch(self._store, self._version(ref, model), name)

    def switch(self, branch: str, *, model: str | None = None) -> None:
        branching.switch_branch(self._store, self._store.catalogue.model(model), branch)

    def rename_branch(self, old: str, new: str, *, model: str | None = None) -> None:
        branching.rename_branch(self._store, self._store.catalogue.model(model), old, new)

    def delete_branch(self, name: str, *, model: str | None = None) -> None:
        branching.delete_branch(self._store, self._store.catalogue.model(model), name)
