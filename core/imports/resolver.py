"""Follows `owl:imports`, and theirs, to documents on this machine."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urljoin

from .. import limits
from ..errors import ReadError
from ..files import local_path
from ..model import facts as f
from ..model import vocabulary as v
from ..store.documents import digest
from ..syntax.archives import load
from ..syntax.read import read_exactly
from ..syntax.reading import Problem, Reading
from .catalog import Catalog
from .neighbours import Neighbours

_REMEMBERED = 32


class Source(StrEnum):
    CATALOG = "catalog"
    FILE = "file"
    MODEL = "model"
    DOWNLOAD = "download"
    EARLIER = "earlier version"
    MISSING = "missing"


class ImportRecord(NamedTuple):
    iri: str
    source: Source
    # The file or model that it was found in, or why it could not be used.
    location: str = ""
    # Its version in the repository, or else the version that it gives itself.
    version: str | None = None


class Import(NamedTuple):
    record: ImportRecord
    data: bytes | None = None


class Outline(NamedTuple):
    """What an importing ontology needs of a document."""

    names: list[str]
    version: str | None
    imports: list[str]
    statements: list[str]


# A place to look besides the disk.
Finder = Callable[[str], Import | None]
# Saving a history meets the same imports again and again.
_outlines: OrderedDict[str, Outline] = OrderedDict()


def outline_of(data: bytes, name: str) -> Outline:
    checksum = digest(data)
    if (outline := _outlines.get(checksum)) is None:
        reading = read_exactly(data, name)
        header = reading.header
        own = tuple(f"<{iri}> " for iri in header.names)
        statements = [
            text for text in f.with_facts(reading.statements) if any(f.facts(text)) and not text.startswith(own)
        ]
        outline = Outline(header.names, header.first(v.VERSION_IRI, v.VERSION_INFO), header.all(v.IMPORTS), statements)
        _outlines[checksum] = outline
        if len(_outlines) > _REMEMBERED:
            _outlines.popitem(last=False)
    return outline


def borrowed_statements(imports: Sequence[Import]) -> set[str]:
    """Those that give labels, kinds and parents. They name and place things, and stay out of diffs."""
    found: set[str] = set()
    for record, data in imports:
        try:
            found.update(outline_of(data, record.iri).statements if data else ())
        except ReadError:
            # It was readable when it was saved, and its labels are not worth failing for.
            continue
    return found


def import_problems(imports: Sequence[Import]) -> list[Problem]:
    return [missing_problem(each.record) for each in imports if each.record.source is Source.MISSING]


def missing_problem(record: ImportRecord) -> Problem:
    cause = f" ({record.location})" if record.location else ""
    return Problem(None, f"the import <{record.iri}> is not at hand{cause}, so its labels and hierarchy are missing")


def resolve_imports(reading: Reading, file: Path | None, elsewhere: Finder | None = None) -> list[Import]:
    wanted = reading.header.all(v.IMPORTS)
    if not wanted:
        return []
    disk = _Disk(file.absolute()) if file else None
    seen = set(reading.header.names)
    imports: list[Import] = []
    # Each document that is found adds its own imports to the list.
    for iri in wanted:
        if iri in seen:
            continue
        seen.add(iri)
        if len(imports) >= limits.IMPORTED_DOCUMENTS:
            raise ReadError(
                f"it imports more than the limit of {limits.IMPORTED_DOCUMENTS:,} documents", file=str(file or "")
            )
        found = disk.find(iri) if disk else Import(ImportRecord(iri, Source.MISSING))
        if found.data is None and elsewhere:
            found = elsewhere(iri) or found
        if found.data is not None:
            outline = outline_of(found.data, iri)
            found = found._replace(record=found.record._replace(version=found.record.version or outline.version))
            seen.update(outline.names)
            wanted += outline.imports
        imports.append(found)
    return imports


class _Disk:
    def __init__(self, file: Path) -> None:
        self._file, self._catalog, self._neighbours = file, Catalog(file.parent), Neighbours(file)

    def _candidates(self, iri: str) -> Iterator[tuple[Source, Path | None, bool]]:
        """Each with whether it is the import whatever it calls itself."""
        if location := self._catalog.location(iri):
            yield Source.CATALOG, local_path(location), True
        folder = v.DEFAULT_BASE.rpartition("/")[0] + "/"
        if iri.startswith((folder, "file:")):
            yield Source.FILE, local_path(urljoin(self._file.as_uri(), iri.removeprefix(folder))), True
        yield from ((Source.FILE, path, False) for path in self._neighbours.candidates(iri))

    def find(self, iri: str) -> Import:
        faults = list(self._catalog.faults)
        for source, path, is_certain in self._candidates(iri):
            if path is None:
                faults.append("it is given as an address that is not on this machine")
                continue
            try:
                data = load(path)
                names = [name.rstrip("/#") for name in outline_of(data, str(path)).names]
            except ReadError as error:
                faults.append(str(error))
                continue
            if is_certain or not names or iri.rstrip("/#") in names:
                folder = self._file.parent
                shown = path.relative_to(folder) if path.is_relative_to(folder) else path
                return Import(ImportRecord(iri, source, shown.as_posix()), data)
        return Import(ImportRecord(iri, Source.MISSING, faults[-1] if faults else ""))
