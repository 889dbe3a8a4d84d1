"""An open repository file: the one object that the capabilities read and write through."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pyroaring import BitMap

from ..model.modules import Module
from ..model.types import StatementText
from ..progress import Progress, silent
from .compression import DamageError, pack, pack_json, unpack, unpack_json
from .content_store import ContentStore
from .database import Database
from .folder import Folder, Role
from .index import StatementIndex
from .module_index import ModuleIndex, reading_id
from .records import Model, Version
from .snapshot import Snapshot
from .versions import VersionGraph


class Store(ContentStore):
    """An open repository file. To its versions and their bytes, this class adds the statements that each holds."""

    # A git checkout answers the same questions from a cache, and is changed only through git.
    is_checkout = False

    def __init__(self, database: Database) -> None:
        super().__init__(database)
        self._indexes: dict[int, StatementIndex] = {}

    @classmethod
    def create(cls, path: Path) -> Store:
        return cls(Database.create(path))

    @classmethod
    def open(cls, path: Path) -> Store:
        return cls(Database.open(path))

    def forget(self) -> None:
        """Makes the next reads go to the file."""
        self.documents.forget()
        self._indexes.clear()

    def refresh(self, progress: Progress = silent) -> bool:
        """Follows the checkout that this is a cache of, and tells whether anything had changed."""
        return False

    def gaps(self) -> list[str]:
        """Returns a sentence for each part of the history that is missing, as in a shallow clone."""
        return []

    def tags(self, graph: VersionGraph) -> dict[str, list[str]]:
        """Returns, by id, all the names of each version that has any. In git it may have more than its label."""
        return {id_: [version.label] for id_, version in graph.versions.items() if version.label}

    def working_content(self, path: Path) -> Folder | None:
        """Returns the files at a path, where the store knows better than the disk which they are."""
        return None

    def change_on_disk(self, top: Path, before: Folder, after: Folder) -> tuple[Folder, Folder]:
        """Returns both sides of a change to `working_content` as they are on the disk."""
        return before, after

    def version_named(self, ref: str) -> Version | None:
        """Finds a version by a name that only this kind of store knows."""
        return None

    def unread(self, model: Model) -> set[str]:
        """Returns the ids of the versions whose statements are not known yet. A repository file has none."""
        return set()

    def require_read(self, versions: Sequence[Version], progress: Progress = silent) -> None:
        """Reads those that are unread. Any question about one does so too, but shows no progress."""

    def module_index(self, model: Model) -> ModuleIndex:
        return ModuleIndex(self.database, model._key, self.index(model))

    def module_index_of(self, version: Version) -> ModuleIndex:
        return ModuleIndex(self.database, version._model, self.index_of(version))

    def modules(self, version: Version) -> list[Module]:
        """Returns the modules of a version, each broken one with its stand-in. A version of one file has none."""
        if not version.is_folder:
            return []
        with self.database.reading():
            details = self.details(version)
            known = self.module_index_of(version)
            folder = self.folder(version)
            paths = folder.paths(Role.MODULE)
            modules = []
            for path, imported in zip(paths, details["links"], strict=True):
                module = known.find(reading_id(folder.entries[path].checksum, version.base), path)
                if module is None:
                    raise self._not_indexed(version)
                if module.fault:
                    module = replace(module, data=folder.data(path))
                if path in details["stand_ins"] and (stand_in := known.find(details["stand_ins"][path], path)):
                    module = module.showing(stand_in)
                modules.append(replace(module, imported_paths=[paths[position] for position in imported]))
        return modules

    def reader_version(self, model: Model) -> int | None:
        """Returns the version of the reader that built a model's index."""
        found: int | None = self.database.value("SELECT reader FROM statement_index WHERE model = ?", model)
        return found

    def index(self, model: Model) -> StatementIndex:
        return self._index(model._key)

    def _index(self, key: int) -> StatementIndex:
        with self.database.lock:
            index = self._indexes.get(key)
            if index is None or not index.catch_up():
                index = self._indexes[key] = StatementIndex(self.database, key)
                index.catch_up()
            return index

    def whole_index(self, graph: VersionGraph, progress: Progress = silent) -> StatementIndex:
        """Returns the index for a question about all of history. A checkout's holds only the commits that were read."""
        self.require_read(list(reversed(graph.versions.values())), progress)
        return self.index(graph.model)

    def index_of(self, version: Version) -> StatementIndex:
        """Returns the index of the version's model."""
        return self._index(version._model)

    def is_unreadable(self, version: Version) -> bool:
        return bool(self.database.value("SELECT unreadable FROM snapshot WHERE version = ?", version))

    def uncached_index(self, model: Model) -> StatementIndex:
        """Returns a new view of the index, all of which comes from the file."""
        index = StatementIndex(self.database, model._key)
        index.catch_up()
        return index

    def reset_index(self, model: Model, reader_version: int) -> None:
        """Empties a model's index, to be filled again from its documents."""
        StatementIndex.reset(self.database, model._key, reader_version)

    def add_snapshot(
        self,
        version: Version,
        statements: Collection[StatementText],
        imported: Collection[StatementText],
        details: Mapping[str, Any],
    ) -> None:
        """Stores which statements a version has and which it takes from its imports. Call it inside a write."""
        self._put_snapshot(version, self.index_of(version).add(statements), imported, details)

    def add_folder_snapshot(
        self,
        version: Version,
        modules: Sequence[Module],
        imported: Collection[StatementText],
        details: Mapping[str, Any],
    ) -> None:
        """Does as `add_snapshot` for a folder, whose modules are in the order of their paths.

        The stand-ins of broken modules must be in the module index already.
        """
        known = self.module_index_of(version)
        positions = {module.path: position for position, module in enumerate(modules)}
        numbers = BitMap()
        stand_ins = {}
        links = []
        for module in modules:
            own_id = reading_id(module.checksum, version.base)
            known.add(own_id, module)
            if module.reading_id != own_id:
                stand_ins[module.path] = module.reading_id
            stored = known.find(module.reading_id, module.path)
            assert stored is not None
            assert isinstance(stored.ontology, Snapshot)
            numbers |= stored.ontology.numbers
            links.append([positions[path] for path in module.imported_paths])
        numbers.run_optimize()
        self._put_snapshot(version, numbers, imported, {**details, "stand_ins": stand_ins, "links": links})

    def _put_snapshot(
        self, version: Version, own_numbers: BitMap, imported: Collection[StatementText], details: Mapping[str, Any]
    ) -> None:
        imported_numbers = BitMap()
        if imported:
            imported_numbers = self.index_of(version).add(imported)
        for table in ("snapshot", "version_content"):
            self.database.run(f"DELETE FROM {table} WHERE version = ?", version)
        self.database.insert(
            "snapshot",
            version=version,
            statements=pack(own_numbers.serialize()),
            imported=pack(imported_numbers.serialize()),
            details=pack_json(details),
        )

    def mark_unreadable(self, version: Version) -> None:
        """Gives a version its first parent's statements, so that comparisons step over it."""
        self.database.run("UPDATE snapshot SET unreadable = 1 WHERE version = ?", version)
        sql = """SELECT statements, imported FROM snapshot JOIN version AS parent ON parent.key = snapshot.version
                 WHERE model = ? AND id = (SELECT substr(parents, 1, 40) FROM version WHERE key = ?)"""
        for blobs in self.database.rows(sql, version._model, version):
            self.database.run("UPDATE snapshot SET statements = ?, imported = ? WHERE version = ?", *blobs, version)

    def unreadable(self, model: Model) -> set[str]:
        sql = "SELECT id FROM version JOIN snapshot ON version = key WHERE model = ? AND unreadable"
        return {id_ for (id_,) in self.database.rows(sql, model)}

    def _snapshot_part(self, column: str, version: Version) -> bytes:
        sql = f"SELECT {column} FROM snapshot WHERE version = ?"
        packed: bytes | None = self.database.value(sql, version)
        if packed is None:
            self.require_read([version])
            packed = self.database.value(sql, version)
        if packed is None:
            raise self._not_indexed(version)
        return packed

    def _not_indexed(self, version: Version) -> DamageError:
        return DamageError(f"{self.path}: version {version.name} is not in the index; run 'ontotrail-cli reindex'")

    def numbers(self, version: Version) -> BitMap:
        """Returns the numbers of a version's statements. Do not change the result, which is shared."""
        with self.database.lock:
            index = self._indexes.get(version._model) or self._index(version._model)
            if version._key not in index.versions:
                index.versions[version._key] = BitMap.deserialize(unpack(self._snapshot_part("statements", version)))
            return index.versions[version._key]

    def numbers_of_many(self, versions: Sequence[Version]) -> list[BitMap]:
        """Returns the numbers of versions of one model, read in one query."""
        if not versions:
            return []
        self.require_read(versions)
        with self.database.reading():
            known = self.index_of(versions[0]).versions
            wanted = json.dumps([version._key for version in versions if version._key not in known])
            sql = "SELECT version, statements FROM snapshot WHERE version IN (SELECT value FROM json_each(?))"
            for key, data in self.database.rows(sql, wanted):
                known[key] = BitMap.deserialize(unpack(data))
            return [self.numbers(version) for version in versions]

    def details(self, version: Version) -> dict[str, Any]:
        """Returns what reading the version's document found besides statements."""
        details: dict[str, Any] = unpack_json(self._snapshot_part("details", version))
        return details

    def snapshot(self, version: Version) -> Snapshot:
        with self.database.reading():
            imported = BitMap.deserialize(unpack(self._snapshot_part("imported", version)))
            details = self.details(version)
            snapshot = Snapshot(self._index(version._model), self.numbers(version), imported, details["prefixes"])
        snapshot.identifiers = details["identifiers"]
        snapshot.file_name = version.file_name
        snapshot.find_modules = partial(self.modules, version)
        return snapshot

    def size_of_change(self, old: Version | None, new: Version) -> tuple[int, int]:
        """Returns how many statements `new` added to `old`, and how many it removed."""
        after = self.numbers(new)
        if old is None:
            return len(after), 0
        before = self.numbers(old)
        return after.difference_cardinality(before), before.difference_cardinality(after)

    def sizes(self, graph: VersionGraph) -> dict[str, tuple[int, int]]:
        """Returns how many statements each version added and removed, against its first parent."""
        numbers = dict(zip(graph.versions, self.numbers_of_many(list(graph.versions.values())), strict=True))
        sizes = {}
        for id_, version in graph.versions.items():
            new = numbers[id_]
            old = numbers[version.parents[0]] if version.parents else BitMap()
            sizes[id_] = new.difference_cardinality(old), old.difference_cardinality(new)
        return sizes
