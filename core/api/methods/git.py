"""Histories that come from git, and sharing through a remote."""

from __future__ import annotations

import os
from pathlib import Path

from ...git import import_history as importing
from ...git import sync as sharing
from ...store.records import Model
from .base import Methods


class GitMethods(Methods):
    def import_git(self, folder: str | os.PathLike[str], path: str, *, model: str | None = None) -> Model:
        """Takes in the history of a file in a git checkout, or what is new in it."""
        return importing.import_git(self._store, importing.locate(Path(folder), path), model).model

    def pull(self, url: str | None = None) -> list[Model]:
        """Returns the models in which a merge has begun, for `resolve` to finish."""
        return sharing.pull(self._store, url).merging

    def push(self, url: str | None = None) -> None:
        sharing.push(self._store, url)
