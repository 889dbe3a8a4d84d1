"""Follows `owl:imports`, and theirs, to documents on this machine."""

from __future__ import annotations

import logging
from collections import OrderedDict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urljoin

from .. import limits
from ..errors import ReadError
from ..files import local_path
from ..model import vocabulary as v
from ..model.accessors import predicate_of, subject_of
from ..model.facts import facts, with_facts
from ..model.retirement import POINTERS
from ..model.shape_terms import uses_shacl
from ..model.types import StatementText
from ..store.documents import digest
from ..syntax.abbreviator import DEFAULT_FOLDER
from ..syntax.archives import load
from ..syntax.read import read_exactly
from ..syntax.reading import Problem, Reading
from .catalog import Catalog
from .neighbours import Neighbours
from .records import Import as Import
from .records import ImportRecord as ImportRecord
from .records import Source as Source

_log = logging.getLogger(__name__)

_REMEMBERED_OUTLINES = 32
NOT_ON_THIS_MACHINE = "it is given as an address that is not on this machine"


class Outline(NamedTuple):
    """What an importing ontology needs of a document."""

    names: list[str]
    version: str | None
    imports: list[str]
    statements: list[StatementText]
    # What it says to use in place of its retired terms.
    pointers: list[StatementText]
    # All that it says if it has SHACL shapes, and otherwise nothing.
    with_shapes: list[StatementText]


# A place to look besides the disk.
Finder = Callable[[str], Import | None]
# Saving a history meets the same imports again and again.
_outlines: OrderedDict[str, Outline] = OrderedDict()


def outline_of(data: bytes, name: str) -> Outline:
    """Reads the outline of a document, unless it was read lately. `name` is for error messages."""
    checksum = digest(data)
    outline = _outlines.get(checksum)
    if outline is None:
        outline = _read_outline(data, name)
        _outlines[checksum] = outline
        if len(_outlines) > _REMEMBERED_OUTLINES:
            _outlines.popitem(last=False)
    return outline


def _read_outline(data: bytes, name: str) -> Outline:
    reading = read_exactly(data, name)
    header = reading.header
    own_names = {f"<{iri}>" for iri in header.names}
    statements = []
    for statement in with_facts(reading.statements):
        if any(facts(statement)) and subject_of(statement) not in own_names:
            statements.append(statement)
    return Outline(
        names=header.names,
        version=header.first(v.VERSION_IRI, v.VERSION_INFO),
        imports=header.all(v.IMPORTS),
        statements=statements,
        pointers=[statement for statement in reading.statements if predicate_of(statement) in POINTERS],
        with_shapes=sorted(reading.statements) if any(map(uses_shacl, reading.statements)) else [],
    )


def borrowed_statements(imports: Sequence[Import]) -> set[StatementText]:
    """Returns the imports' labels, kinds and parents. They name and place things, and stay out of diffs."""
    found: set[StatementText] = set()
    for record, data in imports:
        if not data:
            continue
        try:
            found.update(outline_of(data, record.iri).statements)
        except ReadError as error:
            # It was readable when it was saved, and its labels are not worth failing for.
            _log.warning("An import can no longer be read: %s", error.cause)
    return found


def pointers_in(imports: Sequence[Import]) -> list[StatementText]:
    """Returns what the imports say to use in place of their retired terms."""
    found = []
    for record, data in imports:
        if data:
            with suppress(ReadError):
                found += outline_of(data, record.iri).pointers
    return found


def import_problems(imports: Sequence[Import]) -> list[Problem]:
    return [missing_problem(each.record) for each in imports if each.record.source is Source.MISSING]


def missing_problem(record: ImportRecord) -> Problem:
    cause = f" ({record.location})" if record.location else ""
    return Problem(None, f"the import <{record.iri}> is not at hand{cause}, so its labels and hierarchy are missing")


def resolve_imports(reading: Reading, file: Path | None, elsewhere: Finder | None = None) -> list[Import]:
    """Finds what a document imports, directly or not: beside `file` first, and then `elsewhere`."""
    wanted = reading.header.all(v.IMPORTS)
    if not wanted:
        return []
    disk = DiskFinder(file.absolute()) if file else None
    seen = set(reading.header.names)
    imports: list[Import] = []
    # Each document that is found adds its own imports to the list.
    for iri in wanted:
        if iri in seen:
            continue
        seen.add(iri)
        if len(imports) >= limits.IMPORTED_DOCUMENTS:
            cause = f"it imports more than the limit of {limits.IMPORTED_DOCUMENTS:,} documents"
            raise ReadError(cause, file=str(file or ""))
        found = disk.find(iri) if disk else Import(ImportRecord(iri, Source.MISSING))
        if found.data is None and elsewhere:
            found = elsewhere(iri) or found
        if found.data is not None:
            outline = outline_of(found.data, iri)
            if not found.record.version:
                found = Import(found.record._replace(version=outline.version), found.data)
            seen.update(outline.names)
            wanted += outline.imports
        imports.append(found)
    return imports


class _Candidate(NamedTuple):
    source: Source
    # None for an address that is not on this machine.
    path: Path | None
    # It is the import, whatever it calls itself.
    is_certain: bool


class DiskFinder:
    """Finds imports through the catalog and among the files beside the importing one."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._catalog = Catalog(file.parent)
        self._neighbours = Neighbours(file)

    def _candidates(self, iri: str) -> Iterator[_Candidate]:
        if location := self._catalog.location(iri):
            yield _Candidate(Source.CATALOG, local_path(location, self._file.as_uri()), is_certain=True)
        if iri.startswith((DEFAULT_FOLDER, "file:")):
            url = urljoin(self._file.as_uri(), iri.removeprefix(DEFAULT_FOLDER))
            yield _Candidate(Source.FILE, local_path(url, self._file.as_uri()), is_certain=True)
        for path in self._neighbours.candidates(iri):
            yield _Candidate(Source.FILE, path, is_certain=False)

    def find(self, iri: str) -> Import:
        faults = list(self._catalog.faults)
        for source, path, is_certain in self._candidates(iri):
            if path is None:
                faults.append(NOT_ON_THIS_MACHINE)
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
