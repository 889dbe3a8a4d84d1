"""The part of a store that holds the bytes of each version."""

from __future__ import annotations

import os
from pathlib import PurePosixPath

from ..errors import SeveralFilesError
from .database import Database
from .documents import Documents
from .folder import Content, Folder
from .records import Model, Version
from .version_store import VersionStore


class ContentStore(VersionStore):
    def __init__(self, database: Database) -> None:
        super().__init__(database)
        self.documents = Documents(database)

    def checksum(self, version: Version) -> str:
        """Returns the SHA-256 of the version's document."""
        return self.documents.checksum_of(version._document)

    def head_checksum(self, model: Model) -> str | None:
        """Returns the checksum of the newest document on the model's current branch, mostly without its graph."""
        sql = """SELECT sha256, version.removed FROM model
                 JOIN branch ON branch.model = model.key AND branch.name = model.branch AND NOT branch.removed
                 JOIN version ON version.key = branch.head JOIN document ON document.key = version.document
                 WHERE model.key = ?"""
        for checksum, is_removed in self.database.rows(sql, model):
            if not is_removed:
                return str(checksum)
            if head := self.graph(model).head:
                return self.checksum(head)
        return None

    def holds_document(self, checksum: str) -> bool:
        """Tells whether any version that has not been removed has a file or a manifest with this checksum."""
        sql = """SELECT 1 FROM version
                 JOIN model ON model.key = version.model JOIN project ON project.key = model.project
                 WHERE (version.document = :key
                        OR version.key IN (SELECT version FROM folder_file WHERE document = :key))
                 AND NOT (version.removed OR model.removed OR project.removed) LIMIT 1"""
        key = self.documents.key_of(checksum)
        return key is not None and bool(self.database.bound(sql, {"key": key}))

    def holds_file(self, model: Model, path: str, checksum: str) -> bool:
        """Tells whether a version of the model that has not been removed has a file with this path and checksum."""
        sql = """SELECT 1 FROM version WHERE model = :model AND NOT removed
                 AND (key IN (SELECT version FROM folder_file WHERE document = :key AND path = :path)
                      OR (document = :key AND CAST(file_name AS BLOB) = :path)) LIMIT 1"""
        values = {"model": model, "key": self.documents.key_of(checksum), "path": os.fsencode(path)}
        return values["key"] is not None and bool(self.database.bound(sql, values))

    def document(self, version: Version) -> bytes:
        """Returns the bytes of a version of one file. Use `content` for whatever also works on a folder."""
        if version.is_folder:
            raise SeveralFilesError(f"this works on a single file, but version {version.name} is a folder of files")
        return self.documents.get(version._document)

    def folder(self, version: Version) -> Folder:
        """Returns the files of a version that was saved from a folder."""
        assert version.is_folder
        return Folder.from_manifest(self.documents.get(version._document), self.documents.fetch)

    def folder_with_checksum(self, checksum: str | None) -> Folder | None:
        """Returns the files of a version that has this checksum, unless it is a version of one file."""
        sql = "SELECT document FROM version JOIN document ON document.key = document WHERE sha256 = ? AND is_folder"
        key = self.database.value(f"{sql} LIMIT 1", checksum)
        return None if key is None else Folder.from_manifest(self.documents.get(key), self.documents.fetch)

    def content(self, version: Version) -> Content:
        return self.folder(version) if version.is_folder else self.document(version)

    def add_content(self, content: Content, parent: Version | None) -> tuple[int, list[tuple[str, int]]]:
        """Stores what a new version holds. Returns its document's key, and the path and key of each changed file."""
        similar = parent._document if parent else None
        if not isinstance(content, Folder):
            return self.documents.add(content, similar), []
        before = self.folder(parent).entries if parent and parent.is_folder else {}
        by_name = {PurePosixPath(path).name: entry for path, entry in before.items()}
        changed = []
        for path, entry in content.entries.items():
            earlier = before.get(path) or by_name.get(PurePosixPath(path).name)
            if earlier and earlier.path == path and earlier.checksum == entry.checksum:
                continue
            key = self.documents.key_of(entry.checksum)
            if key is None:
                key = self.documents.add(
                    content.data(path), self.documents.key_of(earlier.checksum) if earlier else None
                )
            changed.append((path, key))
        return self.documents.add(content.manifest, similar if before else None), changed
