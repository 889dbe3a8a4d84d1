"""Follows each file from the base to both sides, through changes of its name and syntax."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Hashable, Sequence, Set
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from ...errors import ReadError
from ...lazy import lazy
from ...model.facts import UNNAMED_ONTOLOGY, subjects
from ...model.modules import Module
from ...model.ontology import StatementSet
from ...model.scans import all_iris_in
from ...model.terms import bare_name, iri, local_name
from ...model.types import StatementText
from ...modules.reading import read_module
from ...store.folder import Folder, Role
from ...store.module_index import reading_id
from ...syntax.registry import Syntax
from ..conflicts import Take
from ..identity import is_well_known
from ..renumber import renamed
from ..text.encodings import plain_text
from .inputs import SIDES, STATES, LoneFile, MergeContext
from .stubs import only_declares

# As in git, a file that keeps half of what it held is the same file.
_LEAST_LIKENESS = 0.5
# Lines that any two files may share: prefixes, and those without a name or a value.
_BOILERPLATE = re.compile(rb"(?i)@?(prefix|base)\b|xmlns|<\?xml|<rdf:RDF|</?[\w:]+/?>$|\[\w+\]$|\W*$")


class Library:
    """Reads each document once, however many states hold it."""

    def __init__(self, context: MergeContext) -> None:
        self._context = context
        self._modules: dict[str, Module] = {}

    def module(self, path: str, checksum: str, fetch: Callable[[], bytes]) -> Module:
        context = self._context
        if checksum not in self._modules:
            module = context.known(reading_id(checksum, context.base_iri), path) if context.known else None
            if module is None:
                context.progress(f"Reading {path}", None)
                module = read_module(fetch(), path, checksum, context.base_iri)
            own = module.ontology
            if not isinstance(own, StatementSet):
                module = replace(module, ontology=StatementSet(set(own.statements()), own.prefixes))
            self._modules[checksum] = module
        module = self._modules[checksum]
        return replace(module, path=path, fault=module.fault.in_file(path) if module.fault else None)

    def module_in(self, folder: Folder, path: str) -> Module:
        return self.module(path, folder.entries[path].checksum, lambda: folder.data(path))


class File:
    """A file as it is in one state."""

    def __init__(self, folder: Folder, path: str, library: Library) -> None:
        self.path = path
        self.role = folder.entries[path].role
        self.checksum = folder.entries[path].checksum
        self.is_alone = isinstance(folder, LoneFile)
        self._folder = folder
        self._library = library

    @lazy
    def data(self) -> bytes:
        return self._folder.data(self.path)

    @lazy
    def module(self) -> Module:
        return self._library.module_in(self._folder, self.path)

    @property
    def ontology(self) -> StatementSet:
        assert isinstance(self.module.ontology, StatementSet)
        return self.module.ontology

    @property
    def has_statements(self) -> bool:
        return self.role is not Role.SUPPORT and not self.module.fault

    @lazy
    def lines(self) -> set[bytes]:
        """Those that tell it from other files."""
        try:
            lines = {line.strip() for line in plain_text(self.data).lines()}
        except ReadError:
            return set()
        return {line for line in lines if not _BOILERPLATE.match(line)}

    @lazy
    def substance(self) -> set[StatementText]:
        """Its statements apart from declarations, which files that have nothing else in common may share."""
        syntax = Syntax(self.module.syntax)
        return {each for each in self.ontology.statements() if not only_declares(each) and not syntax.is_implied(each)}

    @lazy
    def body(self) -> set[StatementText]:
        """Its substance without the header."""
        headers = {UNNAMED_ONTOLOGY, *map(iri, self.module.names)}
        return {statement for statement in self.substance if subjects(statement)[0] not in headers}

    @lazy
    def likeness_marks(self) -> set[StatementText]:
        """What it says, without namespaces, since a file whose namespace changed has no statement left."""
        statements = self.body or self.substance
        short = {term: iri(local_name(term)) for term in all_iris_in(statements) if not is_well_known(term)}
        return {renamed(statement, short) for statement in statements}


@dataclass(eq=False)
class Track:
    """One file in the three states. A state that lacks it has None."""

    base: File | None = None
    ours: File | None = None
    theirs: File | None = None

    def of(self, state: Take) -> File | None:
        return (self.base, self.ours, self.theirs)[STATES.index(state)]

    @property
    def files(self) -> list[File]:
        """Those that exist, ours first and the base last."""
        return [file for file in (self.ours, self.theirs, self.base) if file]

    @property
    def deleters(self) -> list[Take]:
        return [side for side in SIDES if self.base and not self.of(side)]

    def is_changed_in(self, side: Take) -> bool:
        """Tells whether a side added the file, deleted it or changed its bytes."""
        return _checksum(self.of(side)) != _checksum(self.base)

    @property
    def plain_side(self) -> Take | None:
        """The side whose bytes have all changes, if there is one."""
        if not self.is_changed_in(Take.THEIRS) or _checksum(self.ours) == _checksum(self.theirs):
            return Take.OURS
        if not self.is_changed_in(Take.OURS):
            return Take.THEIRS
        return None


def _checksum(file: File | None) -> str | None:
    return file.checksum if file else None


def tracks_of(base: Sequence[File], ours: Sequence[File], theirs: Sequence[File]) -> list[Track]:
    """Returns every file once. A file that both sides add is one if it has one path or one ontology IRI."""
    in_ours = _followed(base, ours)
    in_theirs = _followed(base, theirs)
    tracks = [Track(file, in_ours.get(file), in_theirs.get(file)) for file in base]
    our_new = _without(ours, in_ours.values())
    their_new = _without(theirs, in_theirs.values())
    if base:
        twins = _matched(our_new, their_new, (_path, _ontology_iri))
    else:
        twins = _followed(our_new, their_new)
    tracks += [Track(None, file, twins.get(file)) for file in our_new]
    tracks += [Track(None, None, file) for file in _without(their_new, twins.values())]
    return sorted(tracks, key=lambda track: track.files[0].path)


def _without(files: Sequence[File], others: Collection[File]) -> list[File]:
    taken = set(others)
    return [file for file in files if file not in taken]


def _followed(old: Sequence[File], new: Sequence[File]) -> dict[File, File]:
    """Finds what became of each file, by the strongest evidence first."""
    if len(old) == len(new) == 1 and old[0].is_alone and new[0].is_alone:
        return {old[0]: new[0]}
    found = _matched(old, new, (_path,))
    found = {before: after for before, after in found.items() if not _is_displaced(before, after, new)}
    found |= _matched(_without(old, found), _without(new, found.values()), (_checksum, _ontology_iri, _name_of_text))
    gone = _without(old, found)
    come = _without(new, found.values())
    ranked = []
    for before in gone:
        for after in come:
            likeness = _likeness(before, after)
            # A file that keeps its name, in another folder or syntax, may have changed more.
            if likeness >= _LEAST_LIKENESS or (likeness > 0 and bare_name(before.path) == bare_name(after.path)):
                ranked.append((-likeness, before.path, after.path, before, after))
    for *_, before, after in sorted(ranked):
        if before not in found and after not in found.values():
            found[before] = after
    return found


def _is_displaced(before: File, after: File, new: Sequence[File]) -> bool:
    """Tells whether another ontology has taken a file's path, while the file lives on elsewhere."""
    if before.checksum == after.checksum or before.role is not Role.MODULE:
        return False
    name = _ontology_iri(before)
    if name is None or _ontology_iri(after) in (None, name):
        return False
    namesakes = [file for file in new if file.role is Role.MODULE and _ontology_iri(file) == name]
    return len(namesakes) == 1 and _likeness(before, after) == 0


def _matched(old: Sequence[File], new: Sequence[File], keys: Sequence[Callable[[File], Hashable]]) -> dict[File, File]:
    """Pairs the files that alone have some key on each side. A key of None pairs nothing."""
    found: dict[File, File] = {}
    for key in keys:
        gone = _without(old, found)
        come = _without(new, found.values())
        if not gone or not come:
            break
        candidates = _by_key(come, key)
        for value, files in _by_key(gone, key).items():
            if value is not None and len(files) == len(candidates.get(value, ())) == 1:
                found[files[0]] = candidates[value][0]
    return found


def _by_key(files: Sequence[File], key: Callable[[File], Hashable]) -> dict[Hashable, list[File]]:
    grouped: dict[Hashable, list[File]] = {}
    for file in files:
        grouped.setdefault(key(file), []).append(file)
    return grouped


def _path(file: File) -> str:
    return file.path


def _ontology_iri(file: File) -> str | None:
    if file.has_statements and file.module.names:
        return file.module.names[0]
    return None


def _name_of_text(file: File) -> str | None:
    """A catalog that moves with its folder may have every line changed."""
    return None if file.role is Role.MODULE else PurePosixPath(file.path).name


def _likeness(old: File, new: File) -> float:
    if (old.role is Role.SUPPORT) != (new.role is Role.SUPPORT):
        return 0
    if old.has_statements and new.has_statements:
        return _share(old.likeness_marks, new.likeness_marks)
    return _share(old.lines, new.lines)


def _share(first: Set[object], second: Set[object]) -> float:
    return len(first & second) / max(len(first), len(second), 1)
