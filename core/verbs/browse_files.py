"""What the window shows of an ontology's several files: their imports, their problems and their terms."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..diff.file_pairs import FileStatus, ModulePair
from ..diff.files import FileComparison, homes_of
from ..errors import ReadError
from ..model.types import Iri
from ..modules.disk import folder_signature
from ..modules.import_order import drawn_imports
from .browse_views import View

__all__ = [
    "FileStatus",
    "ModuleRow",
    "PlacedProblem",
    "faults_at",
    "folder_signature",
    "module_rows",
    "placed_problems",
    "terms_in_files",
]


@dataclass(frozen=True)
class ModuleRow:
    """One file in the picture of the modules."""

    path: str
    status: FileStatus
    # Where a renamed file was.
    old_path: str
    # Whether a file that both stops have differs in its bytes.
    is_edited: bool
    fault: ReadError | None
    # The files that it imports, and those that import it.
    imports: list[str]
    importers: list[str]
    # The rows that a line leads down to. What follows from other lines is left out.
    lines: tuple[str, ...]


class PlacedProblem(NamedTuple):
    # Empty in an ontology of one file.
    path: str
    line: int | None
    message: str


def module_rows(view: View, *, only_changed: bool = False, among: Collection[str] | None = None) -> list[ModuleRow]:
    """Returns the files of both stops, each above those that it imports. One file alone gives no rows."""
    files = view.review.files
    if files is None or len(files.pairs) < 2:
        return []
    pairs = {pair.path: pair for pair in files.pairs}
    imports = {path: _imports_of(pair, files) for path, pair in pairs.items()}
    importers: dict[str, list[str]] = {path: [] for path in pairs}
    for path, imported in imports.items():
        for other in imported:
            importers[other].append(path)

    statuses = {path: _status_of(pair, view) for path, pair in pairs.items()}
    faults = {path: pair.new.fault for path, pair in pairs.items() if pair.new and pair.new.fault}
    shown = set(pairs)
    if only_changed:
        shown = {path for path in pairs if statuses[path] is not FileStatus.UNCHANGED or path in faults}
    if among is not None:
        shown.intersection_update(among)
    rows = []
    for path, lines in drawn_imports(imports, shown).items():
        old = pairs[path].old
        row = ModuleRow(
            path=path,
            status=statuses[path],
            old_path=old.path if old else "",
            is_edited=bool(old and pairs[path].new) and not pairs[path].has_same_bytes,
            fault=faults.get(path),
            imports=imports[path],
            importers=importers[path],
            lines=lines,
        )
        rows.append(row)
    return rows


def _status_of(pair: ModulePair, view: View) -> FileStatus:
    if view.old is None:
        # In a first version all would be marked, and so nothing would stand out.
        return FileStatus.UNCHANGED
    sides = view.review.raw
    if pair.old and pair.new and pair.status is FileStatus.MODIFIED and not (sides.old.modules and sides.new.modules):
        # The comparison does not know the bytes of an ontology of one file.
        before, after = pair.old.ontology, pair.new.ontology
        if before.size == after.size and not before.difference(after):
            return FileStatus.UNCHANGED
    return pair.status


def _imports_of(pair: ModulePair, files: FileComparison) -> list[str]:
    if pair.new:
        return list(pair.new.imported_paths)
    assert pair.old
    return sorted(files.newest_paths(pair.old.imported_paths))


def faults_at(view: View) -> Mapping[str, ReadError]:
    """Returns why each broken module of the newer stop cannot be read. Those that were edited come first."""
    before = {module.checksum for module in view.review.raw.old.modules}
    modules = sorted(view.review.raw.new.modules, key=lambda module: module.checksum in before)
    return {module.path: module.fault for module in modules if module.fault}


def placed_problems(view: View) -> list[PlacedProblem]:
    """Returns the newer stop's warnings, each with its file and line. Broken modules come first."""
    modules = view.review.raw.new.modules
    if not modules:
        return [PlacedProblem("", line, message) for line, message in view.problems]
    problems = []
    for path, fault in faults_at(view).items():
        problems.append(PlacedProblem(path, fault.line, f"This file cannot be read: {fault.cause}"))
    for module in modules:
        problems += [PlacedProblem(module.path, line, message) for line, message in module.problems]
    return problems


def terms_in_files(view: View, paths: Collection[str], among: Iterable[Iri]) -> set[Iri]:
    """Returns those of some entities that are at home in one of these files, at the newer stop."""
    modules = view.review.raw.new.modules
    chosen = [module for module in modules if module.path in paths]
    found = set()
    for entity in among:
        if not any(module.ontology.describes(entity) for module in chosen):
            continue
        if any(path in paths for path in homes_of(entity, modules)):
            found.add(entity)
    return found
