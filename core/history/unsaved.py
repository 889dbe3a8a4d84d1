"""The working file: read in one process, and shown as a version that is not saved yet in another."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from pyroaring import BitMap

from ..imports.resolver import ImportRecord, borrowed_statements, resolve_imports
from ..imports.stored import RepositorySource
from ..progress import Progress, silent
from ..store.documents import digest
from ..store.records import Model
from ..store.snapshot import Snapshot
from ..store.store import Store
from ..store.versions import VersionGraph
from ..syntax.archives import load
from ..syntax.read import read
from ..syntax.reading import Problem
from .working_file import file_checksum


@dataclass(frozen=True)
class Unsaved:
    """A file as its difference from the index, which is small enough to pass between processes."""

    path: Path
    checksum: str
    known: BitMap
    new: list[str]
    imported: tuple[BitMap, list[str]]
    imports: list[ImportRecord]
    identifiers: dict[str, list[str]]
    prefixes: dict[str, str]
    problems: list[Problem]

    def is_current(self) -> bool:
        return file_checksum(self.path) == self.checksum

    def snapshot(self, store: Store, model: Model) -> Snapshot:
        index = store.index(model._key)
        imported = self.imported[0] | index.add_unsaved(self.imported[1])
        snapshot = Snapshot(index, self.known | index.add_unsaved(self.new), imported, self.prefixes)
        snapshot.identifiers = self.identifiers
        return snapshot


def is_newest(store: Store, graph: VersionGraph, path: Path) -> bool:
    """Whether a file is exactly the newest version, which is known without parsing it."""
    return graph.head is not None and store.documents.key_of(file_checksum(path)) == graph.head._document


def inspect(store: Store, model: Model, path: Path, progress: Progress = silent) -> Unsaved:
    data, head = load(path), store.graph(model).head
    reading = read(data, str(path), head.base if head else None, progress)
    index = store.index(model._key)
    known, new = index.known_numbers(reading.statements)
    imports = resolve_imports(reading, path, RepositorySource(store))
    imported, records = index.known_numbers(borrowed_statements(imports)), [each.record for each in imports]
    details = reading.identifiers, reading.prefixes, reading.problems
    return Unsaved(path, digest(data), known, new, imported, records, *details)
