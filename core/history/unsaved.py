"""The working file, read in one process and shown in another as a version that is not saved yet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from pyroaring import BitMap

from ..imports.resolver import ImportRecord, borrowed_statements, pointers_in
from ..imports.shapes import ImportedShapes, shapes_in
from ..model.modules import Module
from ..model.ontology import StatementSet
from ..model.types import StatementText, Term
from ..modules.disk import checksum_at
from ..modules.reading import FolderReading
from ..progress import Progress, silent
from ..store.folder import Folder, checksum_of
from ..store.index import StatementIndex
from ..store.records import Model
from ..store.snapshot import Snapshot
from ..store.store import Store
from ..syntax.reading import Problem
from .working_file import Found, read_on_top


class PartlyIndexed(NamedTuple):
    """A set of statements, as the numbers of those that the index has and the texts of the others."""

    known: BitMap
    new: list[StatementText]

    def numbers(self, index: StatementIndex, late: Mapping[StatementText, int]) -> BitMap:
        """Returns a number for each statement. A new one that `late` lacks gets one that is never stored."""
        numbered = BitMap([late[text] for text in self.new if text in late])
        return self.known | numbered | index.add_unsaved([text for text in self.new if text not in late])


class _UnsavedModule(NamedTuple):
    """A module whose statements travel as numbers, so `module.ontology` holds only its prefixes."""

    module: Module
    statements: PartlyIndexed

    def in_index(self, index: StatementIndex, late: Mapping[StatementText, int]) -> Module:
        ontology = Snapshot(index, self.statements.numbers(index, late), BitMap(), self.module.ontology.prefixes)
        return replace(self.module, ontology=ontology)


@dataclass(frozen=True)
class Unsaved:
    """A file or a folder as its difference from the index, which is small enough to pass between processes."""

    path: Path
    checksum: str
    statements: PartlyIndexed
    imported: PartlyIndexed
    imports: list[ImportRecord]
    identifiers: dict[StatementText, list[Term]]
    prefixes: dict[str, str]
    problems: list[Problem]
    modules: Sequence[_UnsavedModule] = ()
    # The choice of files that a folder was read with.
    selection: str = ""
    # How many statements the index had when this was read.
    index_size: int = 0
    # What its imports say to use in place of their retired terms.
    pointers: Sequence[StatementText] = ()
    imported_shapes: ImportedShapes | None = None

    def is_current(self, store: Store) -> bool:
        """Tells whether the file or folder still holds what was read."""
        if folder := store.working_content(self.path):
            return folder.checksum == self.checksum
        return checksum_at(self.path, self.selection) == self.checksum

    def numbered_since(self, version: Snapshot) -> dict[StatementText, int]:
        """Returns those of the statements that were new, and that a version has brought into the index since."""
        numbers = version.numbers.copy()
        numbers.remove_range(0, self.index_size)
        new = set(self.statements.new)
        if not new:
            return {}
        return {text: number for text, number in zip(version.index.texts(numbers), numbers, strict=True) if text in new}

    def snapshot(self, store: Store, model: Model, late: Mapping[StatementText, int] | None = None) -> Snapshot:
        """`late` is what `numbered_since` says of the version that this is to be compared with."""
        index, late = store.index(model), late or {}
        imported = self.imported.numbers(index, late)
        snapshot = Snapshot(index, self.statements.numbers(index, late), imported, self.prefixes)
        snapshot.identifiers = self.identifiers
        snapshot.file_name = self.path.name
        snapshot.find_modules = [module.in_index(index, late) for module in self.modules].copy
        return snapshot


def read_unsaved(
    store: Store, model: Model, path: Path, progress: Progress = silent, selection: str | None = None
) -> Unsaved:
    """Reads a file or a folder as it would be saved on the model's current branch, and changes nothing."""
    head = store.graph(model).head
    found = read_on_top(store, model, head, path, head.base if head else None, selection, progress)
    return unsaved_of(store, model, path, found)


def unsaved_of(store: Store, model: Model, path: Path, found: Found) -> Unsaved:
    content, reading, imports = found
    index = store.index(model)
    index_size = index.size
    modules = []
    if isinstance(reading, FolderReading):
        modules = [_unsaved_module(module, index) for module in reading.modules]
        statements = _union([module.statements for module in modules])
    else:
        statements = PartlyIndexed(*index.known_numbers(reading.for_index()))
    return Unsaved(
        path=path,
        checksum=checksum_of(content),
        statements=statements,
        imported=PartlyIndexed(*index.known_numbers(borrowed_statements(imports))),
        imports=[each.record for each in imports],
        identifiers=reading.identifiers,
        prefixes=reading.prefixes,
        problems=reading.problems,
        modules=modules,
        selection=content.selection if isinstance(content, Folder) else "",
        index_size=index_size,
        pointers=pointers_in(imports),
        imported_shapes=shapes_in(imports),
    )


def _unsaved_module(module: Module, index: StatementIndex) -> _UnsavedModule:
    ontology = module.ontology
    if isinstance(ontology, Snapshot) and ontology.index is index:
        statements = PartlyIndexed(ontology.numbers, [])
    else:
        statements = PartlyIndexed(*index.known_numbers(ontology.for_index()))
    return _UnsavedModule(replace(module, ontology=StatementSet(set(), ontology.prefixes)), statements)


def _union(parts: list[PartlyIndexed]) -> PartlyIndexed:
    known = BitMap()
    new: set[StatementText] = set()
    for part in parts:
        known |= part.known
        new.update(part.new)
    return PartlyIndexed(known, sorted(new))
