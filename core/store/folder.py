"""The files of a version that has several, and the manifest that stands for them.

The manifest is stored as the version's document. So one checksum covers a folder as it covers a file.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ..errors import RepositoryError
from ..lazy import lazy
from .documents import digest

_FIRST_LINE = b"ontotrail folder 1"
_REMEMBERED_LINES = 4096


class Role(StrEnum):
    """What a file is to the ontology. Manifests store these values."""

    MODULE = "module"
    # Supplies names and hierarchy, and stays out of diffs.
    CONTEXT = "context"
    # A catalog, or the settings.
    SUPPORT = "support"


class FileEntry(NamedTuple):
    path: str
    role: Role
    checksum: str


# One version's manifest has nearly all the lines of the one before.
@lru_cache(maxsize=_REMEMBERED_LINES)
def _entry_in(line: bytes) -> FileEntry:
    path, role, checksum = json.loads(line)
    return FileEntry(checked_path(path), Role(role), str(checksum))


@lru_cache(maxsize=_REMEMBERED_LINES)
def _line_of(entry: FileEntry) -> bytes:
    return json.dumps(entry).encode()


class Folder:
    """Files by their path from the top, with forward slashes. Their bytes are fetched when they are asked for."""

    def __init__(self, entries: Iterable[FileEntry], fetch: Callable[[str], bytes], selection: str = "") -> None:
        """`fetch` gives the bytes for a checksum. `selection` is what `ontotrail.toml` would say, if there is none."""
        self.entries = {entry.path: entry for entry in sorted(entries)}
        self.selection = selection
        self._fetch = fetch

    @classmethod
    def of(cls, files: Mapping[str, tuple[Role, bytes]], selection: str = "") -> Folder:
        """Makes a folder from files that are in memory."""
        entries = []
        by_checksum = {}
        for path, (role, data) in files.items():
            entries.append(FileEntry(path, role, digest(data)))
            by_checksum[entries[-1].checksum] = data
        return cls(entries, by_checksum.__getitem__, selection)

    @classmethod
    def from_manifest(cls, manifest: bytes, fetch: Callable[[str], bytes]) -> Folder:
        """Reads a manifest. It may come from a remote, so every path is checked to stay inside the folder."""
        try:
            first_line, selection, *lines = manifest.splitlines()
            folder = cls(map(_entry_in, lines), fetch, str(json.loads(selection)))
        except (ValueError, TypeError, AttributeError) as error:
            raise RepositoryError(f"the list of a version's files is damaged ({error})") from error
        if first_line != _FIRST_LINE or folder.manifest != manifest:
            raise RepositoryError("the list of a version's files is damaged")
        return folder

    @lazy
    def manifest(self) -> bytes:
        lines = [_FIRST_LINE, json.dumps(self.selection).encode()]
        lines += map(_line_of, self.entries.values())
        return b"\n".join(lines) + b"\n"

    @lazy
    def checksum(self) -> str:
        return digest(self.manifest)

    def data(self, path: str) -> bytes:
        return self._fetch(self.entries[path].checksum)

    def paths(self, role: Role) -> list[str]:
        return [entry.path for entry in self.entries.values() if entry.role is role]

    def holds(self, path: str, checksum: str) -> bool:
        return path in self.entries and self.entries[path].checksum == checksum

    def under(self, name: str) -> Folder:
        """Returns the same files, as they are seen from the folder above one of this name."""
        entries = [entry._replace(path=f"{name}/{entry.path}") for entry in self.entries.values()]
        return Folder(entries, self._fetch, self.selection)

    def with_files(self, changes: Mapping[str, bytes | None], role: Role = Role.MODULE) -> Folder:
        """Returns the folder with some files replaced, added in this role, or for None removed."""
        entries = dict(self.entries)
        changed = {}
        for path, data in changes.items():
            if data is None:
                entries.pop(path, None)
                continue
            kept_role = entries[path].role if path in entries else role
            entries[path] = FileEntry(checked_path(path), kept_role, digest(data))
            changed[entries[path].checksum] = data

        def fetch(checksum: str) -> bytes:
            return changed[checksum] if checksum in changed else self._fetch(checksum)

        return Folder(entries.values(), fetch, self.selection)

    def __reduce__(self) -> tuple[Callable[..., Folder], tuple[dict[str, tuple[Role, bytes]], str]]:
        # Another process has no way to this one's repository, so it gets the bytes.
        files = {path: (entry.role, self.data(path)) for path, entry in self.entries.items()}
        return Folder.of, (files, self.selection)


# What a version holds: the bytes of its one file, or its files.
Content: TypeAlias = bytes | Folder


def checksum_of(content: Content) -> str:
    return content.checksum if isinstance(content, Folder) else digest(content)


def is_manifest(data: bytes) -> bool:
    return data.startswith(_FIRST_LINE + b"\n")


def checked_path(path: str) -> str:
    """Refuses a path that could lead out of a folder, or into a hidden one such as git's, on any system."""
    parts = path.split("/")
    is_hidden_or_empty = any(not part or part.startswith(".") for part in parts)
    if is_hidden_or_empty or "\\" in path or "\0" in path or path[1:2] == ":":
        raise RepositoryError(f"{path!r} cannot be the path of a file in a version")
    return path
