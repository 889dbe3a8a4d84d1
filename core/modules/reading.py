"""Reads the modules of a folder as one ontology."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ..errors import ReadError
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.header import Header
from ..model.modules import Module, with_stand_ins
from ..model.ontology import StatementSet
from ..model.types import StatementText, Term
from ..notices import notify
from ..progress import Progress, silent
from ..store.folder import Content, Folder, Role
from ..store.module_index import reading_id
from ..syntax.heads import header_in
from ..syntax.read import Earlier, read
from ..syntax.reading import Problem, Reading
from ..syntax.registry import Syntax
from .links import Links, roots

# Takes a reading id and a path, and gives the module if that document has been read before.
Known = Callable[[str, str], Module | None]

# By checksum. A broken file is tried in several ways to find its header, and may stay for hundreds of commits.
_shown_headers: dict[str, Header | None] = {}


class FolderReading(Reading):
    """The readings of all modules. Their statements are put together only if they are asked for."""

    def __init__(self, folder: Folder, modules: Sequence[Module]) -> None:
        self.folder = folder
        self.links = Links(folder, modules)
        self.modules = [replace(module, imported_paths=self.links.imported_by(module)) for module in modules]
        self.syntax = Syntax(self.root.syntax) if modules else Syntax.TURTLE
        self.prefixes = prefixes_of(self.modules)
        self.identifiers = identifiers_of(self.modules)
        self.problems = problems_in(self.modules)
        self.atom_orders = ChainMap(*(dict(module.ontology.atom_orders) for module in self.modules))

    @lazy
    def statements(self) -> set[StatementText]:
        statements: set[StatementText] = set()
        for module in self.modules:
            statements.update(module.ontology.statements())
        return statements

    @lazy
    def root(self) -> Module:
        """The module that imports most of the others."""
        return roots(self.modules)[0]

    @lazy
    def header(self) -> Header:
        return self.root.ontology.header if self.modules else Header([])

    def ontology(self, imported: Iterable[StatementText] = ()) -> StatementSet:
        ontology = super().ontology(imported)
        ontology.modules = self.modules
        return ontology

    def with_stand_ins(self, others: Sequence[Module]) -> FolderReading:
        """Lets each broken module show what its file says among `others`."""
        if not any(module.fault for module in self.modules):
            return self
        return FolderReading(self.folder, with_stand_ins(self.modules, others))


def read_content(
    content: Content,
    name: str,
    base: str | None = None,
    progress: Progress = silent,
    known: Known | None = None,
    earlier: Earlier | None = None,
) -> Reading:
    """Reads a file or a folder. A broken file raises ReadError, and a broken module is among the problems."""
    if isinstance(content, Folder):
        return read_folder(content, base, progress, known, earlier)
    return read(content, name, base, progress, earlier)


def read_folder(
    folder: Folder,
    base: str | None = None,
    progress: Progress = silent,
    known: Known | None = None,
    earlier: Earlier | None = None,
) -> FolderReading:
    """Reads each module that is not `known`. `earlier` speeds up a run of revisions of the folder."""
    paths = folder.paths(Role.MODULE)
    modules = []
    for position, path in enumerate(paths):
        checksum = folder.entries[path].checksum
        module = known(reading_id(checksum, base), path) if known else None
        if module is None:
            progress(f"Reading {path}", position / len(paths))
            own_progress = progress if len(paths) == 1 else silent
            module = read_module(folder.data(path), path, checksum, base, own_progress, earlier)
        if module.fault:
            module = with_what_shows(module, folder.data(path))
        modules.append(module)
    return FolderReading(folder, modules)


def with_what_shows(module: Module, data: bytes) -> Module:
    """A broken file's header is mostly whole, and keeps the file in its place among the imports."""
    if module.checksum not in _shown_headers:
        _shown_headers[module.checksum] = header_in(data)
    header = _shown_headers[module.checksum]
    if header is None:
        return replace(module, data=data)
    return replace(module, data=data, names=header.names, imports=header.all(v.IMPORTS))


def read_module(
    data: bytes, path: str, checksum: str, base: str | None, progress: Progress = silent, earlier: Earlier | None = None
) -> Module:
    id_ = reading_id(checksum, base)
    try:
        reading = read(data, path, base, progress, earlier)
    except ReadError as error:
        return Module(path, checksum, id_, StatementSet(set()), fault=error)
    return module_of(reading, path, checksum, id_)


def module_of(reading: Reading, path: str, checksum: str, id_: str) -> Module:
    ontology = reading.ontology()
    ontology.header = reading.header
    return Module(
        path=path,
        checksum=checksum,
        reading_id=id_,
        ontology=ontology,
        syntax=reading.syntax,
        names=reading.header.names,
        imports=reading.header.all(v.IMPORTS),
        problems=reading.problems,
        findings=reading.findings,
    )


def known_among(modules: Iterable[Module]) -> Known:
    """Lets one folder be read with the help of another, with which it shares most files."""
    by_id = {module.reading_id: module for module in modules if not module.fault}

    def find(id_: str, path: str) -> Module | None:
        return replace(by_id[id_], path=path) if id_ in by_id else None

    return find


def prefixes_of(modules: Sequence[Module]) -> dict[str, str]:
    """Returns all prefixes. One that means different things in two files keeps the meaning in the largest."""
    prefixes: dict[str, str] = {}
    for module in sorted(modules, key=lambda module: -module.ontology.size):
        for prefix, namespace in module.ontology.prefixes.items():
            prefixes.setdefault(prefix, namespace)
    return prefixes


def identifiers_of(modules: Sequence[Module]) -> dict[StatementText, list[Term]]:
    identifiers: dict[StatementText, list[Term]] = {}
    for module in modules:
        identifiers.update(module.ontology.identifiers)
    return identifiers


def problems_in(modules: Sequence[Module]) -> list[Problem]:
    """Returns the modules' problems, each led by its file and line. Broken modules come first."""
    problems = [Problem(None, broken_sentence(module)) for module in modules if module.fault]
    for module in modules:
        for line, message in module.problems:
            place = f"{module.path}, line {line}" if line else module.path
            problems.append(Problem(None, f"{place}: {message}"))
    return problems


def broken_sentence(module: Module) -> str:
    """Says where and why a module cannot be read, and what follows from that."""
    return f"{module.fault}. This file cannot be read, so its own changes are not shown"


def gaps_in(states: Iterable[tuple[str, Sequence[Module]]]) -> list[str]:
    """Takes the title and modules of each state that an answer rests on, and names each broken file once."""
    gaps: dict[str, str] = {}
    for title, modules in states:
        for module in modules:
            if module.fault:
                gaps.setdefault(module.path, f"In {title}, {module.gap}.")
    return list(gaps.values())


def notify_of_broken(*states: tuple[str, Sequence[Module]]) -> None:
    for gap in gaps_in(states):
        notify(gap)
