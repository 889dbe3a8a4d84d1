"""The working file, read in one process and shown in another as a version that is not saved yet."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from pyroaring import BitMap

from ..imports.resolver import ImportRecord, borrowed_statements, resolve_imports
from ..imports.stored import RepositorySource
from ..model.types import StatementText, Term
from ..progress import Progress, silent
from ..store.documents import digest
from ..store.index import StatementIndex
from ..store.records import Model
from ..store.snapshot import Snapshot
from ..store.store import Store
from ..syntax.archives import load
from ..syntax.read import read
from ..syntax.reading import Problem
from .working_file import file_checksum


class PartlyIndexed(NamedTuple):
    """A set of statements, as the numbers of those that the index has and the texts of the others."""

    known: BitMap
    new: list[StatementText]

    def numbers(self, index: StatementIndex) -> BitMap:
        """Returns a number for each statement. The new ones get numbers that are never stored."""
        return self.known | index.add_unsaved(self.new)


@dataclass(frozen=True)
class Unsaved:
    """A file as its difference from the index, which is small enough to pass between processes."""

    path: Path
    checksum: str
    statements: PartlyIndexed
    imported: PartlyIndexed
    imports: list[ImportRecord]
    identifiers: dict[StatementText, list[Term]]
    prefixes: dict[str, str]
    problems: list[Problem]

    def is_current(self) -> bool:
        """Tells whether the file still holds what was read."""
        return file_checksum(self.path) == self.checksum

    def snapshot(self, store: Store, model: Model) -> Snapshot:
        index = store.index(model)
        imported = self.imported.numbers(index)
        snapshot = Snapshot(index, self.statements.numbers(index), imported, self.prefixes)
        snapshot.identifiers = self.identifiers
        return snapshot


def read_unsaved(store: Store, model: Model, path: Path, progress: Progress = silent) -> Unsaved:
    """Reads a file as it would be saved on the model's current branch, and changes nothing."""
    data = load(path)
    head = store.graph(model).head
    reading = read(data, str(path), head.base if head else None, progress)
    imports = resolve_imports(reading, path, RepositorySource(store))
    index = store.index(model)
    return Unsaved(
        path=path,
        checksum=digest(data),
        statements=PartlyIndexed(*index.known_numbers(reading.statements)),
        imported=PartlyIndexed(*index.known_numbers(borrowed_statements(imports))),
        imports=[each.record for each in imports],
        identifiers=reading.identifiers,
        prefixes=reading.prefixes,
        problems=reading.problems,
    )
