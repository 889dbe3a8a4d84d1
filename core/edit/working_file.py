"""Makes a change in a working file, keeping whatever else the user has changed there."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from ..errors import EditError
from ..history.details import FileUpdate
from ..history.transaction import Transaction
from ..history.working_folder import survey_working
from ..merge.renumber import renamed
from ..model.ontology import StatementSet
from ..model.types import Iri
from ..phrases import listed
from ..store.folder import Content, Folder, checksum_of
from ..store.records import Model, Version
from ..syntax.archives import load
from ..syntax.read import read_quietly
from .working_folder import merge_into_folder

_ATTEMPTS = 3


class DocumentChange(NamedTuple):
    """A file or folder before and after a change, with the renames that the change is known to make."""

    before: Content
    after: Content
    base: str | None
    renames: Mapping[Iri, Iri]
    # The renames of terms that the document only uses, as instances use those of their schema.
    vocabulary_renames: Mapping[Iri, Iri] = MappingProxyType({})


class MergedFileUpdate(FileUpdate):
    """A working file took in a new version, and still has its unsaved edits."""

    def __str__(self) -> str:
        noun = "folder" if self.is_folder else "file"
        return f"The working {noun} {self.path} now holds the newest version, together with your unsaved edits."


def merge_into_file(current: Transaction, path: Path, change: DocumentChange) -> Content:
    """Makes a change in a file or folder, and returns what that then holds. A clash with other changes is an error."""
    before, after = change.before, change.after
    if isinstance(before, Folder) and isinstance(after, Folder):
        return merge_into_folder(current, path, before, after, change)
    if isinstance(before, Folder) or isinstance(after, Folder):
        raise EditError(f"{path} cannot take in a change between one file and several")
    for _ in range(_ATTEMPTS):
        held = load(path)
        merged = _merged(path, before, held, after, change)
        if merged == held:
            return merged
        # Merging takes a while, in which an editor may have written the file.
        if load(path) == held:
            current.write_file(path, merged)
            return merged
    raise EditError(f"{path} keeps changing, so it was left alone; try again")


def _merged(path: Path, base: bytes, held: bytes, after: bytes, change: DocumentChange) -> bytes:
    if held in (base, after):
        return after
    # Imported here, since the engine is large and most edits need no merge.
    from ..merge.documents import Texts, merged_document
    from ..merge.overview import conflict_entry
    from ..merge.three_way import Merge

    texts = Texts(base=base, ours=held, theirs=after)
    before, ours, theirs = (read_quietly(data, str(path), change.base).ontology() for data in texts)
    if change.vocabulary_renames:
        # A merge follows only the renames of entities that the document describes.
        before = _with_renames(before, change.vocabulary_renames)
        ours = _with_renames(ours, change.vocabulary_renames)
    merge = Merge(before, ours, theirs, dict.fromkeys(change.renames.items(), True))
    if merge.conflicts:
        clashes = listed([str(conflict_entry(merge, conflict)) for conflict in merge.conflicts], 3)
        raise EditError(f"{path} has other changes that clash with this one, so nothing was changed: {clashes}")
    return merged_document(merge, texts, merge.result({}), change.base).data


def _with_renames(ontology: StatementSet, renames: Mapping[Iri, Iri]) -> StatementSet:
    statements = {renamed(statement, renames) for statement in ontology.statements()}
    return StatementSet(statements, ontology.prefixes, ontology.imported)


class _Start(NamedTuple):
    model: Model
    version: Version
    renames: dict[Iri, Iri]
    vocabulary_renames: dict[Iri, Iri]


class WorkingFileMerges:
    """Merges new versions into working files, where the transaction alone would set unsaved edits aside in a copy.

    Each file is merged once, from its first version to its last, however many versions its model gets.
    """

    def __init__(self, current: Transaction) -> None:
        self._transaction = current
        self._starts: dict[str, _Start] = {}

    def add(
        self,
        model: Model,
        start: Version,
        *,
        renames: Mapping[Iri, Iri] | None = None,
        vocabulary_renames: Mapping[Iri, Iri] | None = None,
    ) -> None:
        """Notes that a model's branch moves on from `start`. An earlier start for the model stays."""
        known = self._starts.setdefault(model.iri, _Start(model, start, {}, {}))
        known.renames.update(renames or {})
        known.vocabulary_renames.update(vocabulary_renames or {})

    def merge_all(self) -> None:
        """Call this once, when all versions have been saved."""
        for start in self._starts.values():
            self._merge(start)

    def _merge(self, start: _Start) -> None:
        current = self._transaction
        store = current.store
        graph = store.graph(start.model)
        path = graph.model.working_file
        # A file that is missing has no edits, and the transaction writes it anew.
        if path is None or graph.head is None or graph.head == start.version:
            return
        after = store.content(graph.head)
        is_folder = isinstance(after, Folder)
        # Between one file and several there is no merge. The transaction then sets unsaved edits aside in a copy.
        if start.version.is_folder != is_folder or not (path.is_dir() if is_folder else path.is_file()):
            return
        # A file that holds another saved version has no edits, and merging would leave it without what that one lacks.
        start_checksum, head_checksum = store.checksum(start.version), store.checksum(graph.head)
        held = survey_working(store, graph.model, start_checksum).checksum
        if held is None or (held != start_checksum and store.holds_document(held)):
            return
        # Reading a large file is quicker than unpacking it.
        before: Content | None = load(path) if held == start_checksum and not is_folder else None
        if before is None or checksum_of(before) != start_checksum:
            before = store.content(start.version)
        change = DocumentChange(before, after, start.version.base, start.renames, start.vocabulary_renames)
        merged = merge_into_file(current, path, change)
        current.leave_working_file(start.model)
        if current.is_dry_run or start_checksum == head_checksum:
            return
        if merged is after or checksum_of(merged) == head_checksum:
            current.file_updates.append(FileUpdate(path, is_folder=is_folder))
        else:
            current.file_updates.append(MergedFileUpdate(path, is_folder=is_folder))
