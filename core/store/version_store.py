"""The part of a store that knows which models and versions there are."""

from __future__ import annotations

from datetime import datetime
from pathlib import Path
from typing import Self

from ..errors import NotFoundError
from .catalogue import Catalogue
from .database import Database
from .operations import Operations
from .records import Item, Model, Version, kind_of
from .versions import VERSION_COLUMNS, VersionGraph, version_from_row


class VersionStore:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.operations = Operations(database)
        self.catalogue = Catalogue(database, self.operations)

    @property
    def path(self) -> Path:
        return self.database.path

    def close(self) -> None:
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def has_rows(self, table: str) -> bool:
        return self.database.value(f"SELECT 1 FROM {table} LIMIT 1") is not None

    def graph(self, model: Model, known_at: datetime | None = None) -> VersionGraph:
        return VersionGraph.load(self.database, self.catalogue.model_with_key(model._key), known_at)

    def recorded_version(self, model: Model, id_: str) -> Version | None:
        """Returns one version with the parents that it was saved with, even if it or they have been removed."""
        return next(iter(self._recorded("model = ? AND id = ?", model, id_)), None)

    def recorded_versions(self, model: Model) -> list[Version]:
        """Returns all of a model's versions in the order saved, the removed ones too."""
        return self._recorded("model = ?", model)

    def recorded_parents(self, version: Version) -> list[Version]:
        """Returns the versions that one was saved on, even if they have been removed."""
        ids = self.database.value("SELECT parents FROM version WHERE key = ?", version).split()
        parents = []
        for id_ in ids:
            parents += self._recorded("model = ? AND id = ?", version._model, id_)
        return parents

    def _recorded(self, condition: str, *values: object) -> list[Version]:
        sql = f"SELECT parents, {VERSION_COLUMNS} FROM version WHERE {condition} ORDER BY key"
        versions = []
        for row in self.database.rows(sql, *values):
            parents = tuple(dict.fromkeys(row[0].split()))
            versions.append(version_from_row(row[1:], parents))
        return versions

    def model_of(self, version: Version) -> Model:
        return self.catalogue.model_with_key(version._model)

    def own_item(self, item: Item) -> Item:
        """Finds an item by its IRI, since the key in a record means nothing in another repository."""
        found: list[Item] = []
        if isinstance(item, Version):
            for model in self.catalogue.all_models():
                if version := self.recorded_version(model, item.id):
                    found.append(version)
        elif isinstance(item, Model):
            found += self.catalogue.all_models()
        else:
            found += self.catalogue.all_projects()
        found = [each for each in found if each.iri == item.iri]
        if not found:
            raise NotFoundError(f"{self.path}: there is no {kind_of(item)} {item.name!r} in this repository")
        # Two models may hold a version with the same id.
        return next((each for each in found if each._key == item._key), found[0])

    def belongs_to(self, version: Version, model: Model) -> bool:
        return version._model == model._key
