"""Finds what the modules of a folder import from outside themselves."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

from .. import limits
from ..errors import ReadError
from ..imports.resolver import DiskFinder, Finder, Import, ImportRecord, Source, outline_of, resolve_imports
from ..lazy import lazy
from ..model.terms import bare_name
from ..store.documents import digest
from ..store.folder import Role
from ..syntax.reading import Reading
from .reading import FolderReading

# Takes an import's IRI, and the path of the file that imports it.
Beside = Callable[[str, str], Import]


def imports_of(reading: Reading, place: Path | Beside | None, elsewhere: Finder | None = None) -> list[Import]:
    """Finds the imports of a file or a folder. `place` is where it lies on the disk, if it does.

    For a folder it may be a function that looks among the files around it.
    """
    if isinstance(reading, FolderReading):
        return _FolderImports(reading, place, elsewhere).resolve()
    assert not callable(place)
    return resolve_imports(reading, place, elsewhere)


class _FolderImports:
    """Looks among the context files first, then on the disk beside the importing file, and then elsewhere."""

    def __init__(self, reading: FolderReading, top: Path | Beside | None, elsewhere: Finder | None) -> None:
        self._reading = reading
        self._folder = reading.folder
        self._top = top
        self._elsewhere = elsewhere
        self._module_checksums = {module.checksum for module in reading.modules}

    def resolve(self) -> list[Import]:
        wanted = [(iri, module.path) for module in self._reading.modules for iri in module.imports]
        found: dict[str, Import] = {}
        # Each document that is found adds its own imports to the list.
        for iri, importer in wanted:
            if iri in found and found[iri].data is not None:
                continue
            if len(found) >= limits.IMPORTED_DOCUMENTS:
                raise ReadError(f"it imports more than the limit of {limits.IMPORTED_DOCUMENTS:,} documents")
            one = self._find(iri, importer)
            if one is None:
                continue
            if one.data is not None:
                outline = outline_of(one.data, iri)
                one = Import(one.record._replace(version=one.record.version or outline.version), one.data)
                wanted += [(further, importer) for further in outline.imports]
            found[iri] = one
        return [*found.values(), *self._unimported_context(found)]

    def _find(self, iri: str, importer: str) -> Import | None:
        """Returns None for an import that is one of the modules."""
        path = self._reading.links.target(iri, importer) or self._context_by_name.get(iri.rstrip("/#"))
        if path is not None:
            if self._folder.entries[path].role is Role.MODULE:
                return None
            return self._context_file(iri, path, Source.FILE)
        found = Import(ImportRecord(iri, Source.MISSING))
        if callable(self._top):
            found = self._top(iri, importer)
        elif self._top is not None:
            found = DiskFinder((self._top / importer).absolute()).find(iri)
        if found.data is None and self._is_like_broken_module(iri):
            return None
        if found.data is None and self._elsewhere:
            found = self._elsewhere(iri) or found
        if found.data is not None and digest(found.data) in self._module_checksums:
            return None
        return found

    def _is_like_broken_module(self, iri: str) -> bool:
        """A broken module cannot say its name. An older copy of it from elsewhere must not take its place."""
        broken = [module for module in self._reading.modules if module.fault and not module.names]
        return any(bare_name(module.file_name) == bare_name(iri) for module in broken)

    @lazy
    def _context_by_name(self) -> dict[str, str]:
        paths: dict[str, str] = {}
        for path in self._folder.paths(Role.CONTEXT):
            try:
                names = outline_of(self._folder.data(path), path).names
            except ReadError:
                # `_context_file` reports it.
                continue
            for name in names:
                paths.setdefault(name.rstrip("/#"), path)
        return paths

    def _context_file(self, iri: str, path: str, source: Source) -> Import:
        data = self._folder.data(path)
        try:
            outline_of(data, path)
        except ReadError as error:
            return Import(ImportRecord(iri, Source.MISSING, str(error)))
        return Import(ImportRecord(iri, source, path), data)

    def _unimported_context(self, found: dict[str, Import]) -> Iterator[Import]:
        """Context that nothing imports still supplies names, and stays out of reasoning."""
        used = {each.record.location for each in found.values()}
        for path in self._folder.paths(Role.CONTEXT):
            if path not in used:
                yield self._context_file(path.encode(errors="replace").decode(), path, Source.CONTEXT)
