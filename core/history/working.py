"""The working file: read in one process, and shown as a version that is not saved yet in another."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from pyroaring import BitMap

from ..progress import Progress, silent
from ..store.documents import digest
from ..store.records import Model
from ..store.snapshot import Snapshot
from ..store.store import Store
from ..syntax.read import read
from ..syntax.reading import Problem
from ..syntax.unpacking import load


@dataclass(frozen=True)
class Unsaved:
    """A file as its difference from the index, which is small enough to pass between processes."""

    path: Path
    checksum: str
    known: BitMap
    new: list[str]
    prefixes: dict[str, str]
    problems: list[Problem]

    def snapshot(self, store: Store, model: Model) -> Snapshot:
        index = store.index(model._key)
        return Snapshot(index, self.known | index.add_unsaved(self.new), BitMap(), self.prefixes)


def inspect(store: Store, model: Model, path: Path, progress: Progress = silent) -> Unsaved | None:
    """None if the file is exactly the newest version."""
    data = load(path)
    checksum, head = digest(data), store.graph(model).head
    if head and store.documents.key_of(checksum) == head._document:
        return None
    reading = read(data, str(path), head.base if head else None, progress)
    known, new = store.index(model._key).known_numbers(reading.statements)
    return Unsaved(path, checksum, known, new, reading.prefixes, reading.problems)
