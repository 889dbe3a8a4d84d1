"""Takes some changes back in a working file or folder, for a revert or for saving the others alone."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import PurePosixPath

from ..diff.file_pairs import FileStatus, ModulePair, pair_modules
from ..errors import OntotrailError
from ..imports.resolver import borrowed_statements
from ..layout.rewrite import Rewritten, rewrite
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import predicate_of
from ..model.facts import subjects
from ..model.header import declared_ontologies
from ..model.modules import Module
from ..model.scans import all_iris_in
from ..model.types import Iri, StatementText
from ..modules.placement import Guide, with_renames
from ..modules.reading import FolderReading, known_among, read_folder
from ..modules.rewrite import rewrite_folder
from ..modules.rewritten import RewrittenFolder
from ..modules.roles import roles_of
from ..modules.settings import SETTINGS_FILE, read_selection
from ..progress import Progress, silent
from ..review.changes import Change, Relocation
from ..review.review import Review
from ..store.folder import Content, Folder, Role
from ..syntax.registry import Syntax
from .working_file import WorkingFile

_REARRANGING = (FileStatus.ADDED, FileStatus.REMOVED, FileStatus.RENAMED)


def without_changes(
    working: WorkingFile, old: Content, review: Review, changes: Sequence[Change], progress: Progress = silent
) -> Rewritten | RewrittenFolder:
    """Returns the working file or folder with changes taken back. `old` is the content of the review's old side."""
    if isinstance(working.data, Folder):
        return _TakeBack(working, old, review, changes, progress).in_working_folder()
    wanted = review.without(changes, working.ontology.statements())
    return rewrite(working.data, wanted, working.base, borrowed_statements(working.imports), progress)


def with_only(
    working: WorkingFile, old: Content, review: Review, chosen: Collection[Change], progress: Progress = silent
) -> Rewritten | RewrittenFolder:
    """Returns what the old side becomes with some of the working file's or folder's changes.

    A file in which none of them lies stays as it was.
    """
    left_out = [change for change in review.all_changes() if change not in chosen]
    if isinstance(working.data, Folder):
        return _TakeBack(working, old, review, left_out, progress).with_only(chosen)
    return without_changes(working, old, review, left_out, progress)


class _TakeBack:
    """All paths here are those of the working folder, or for a file that it lacks, of the old side."""

    def __init__(
        self, working: WorkingFile, old: Content, review: Review, changes: Sequence[Change], progress: Progress
    ) -> None:
        assert isinstance(working.data, Folder)
        self._working = working
        self._folder = working.data
        self._old = old
        self._review = review
        self._changes = dict.fromkeys(changes)
        self._progress = progress
        self._modules = working.ontology.modules
        self._wanted = review.without(changes, set(working.ontology.statements()))
        self._pairs = self._paired(review.files.old_modules if review.files else ())
        self._from_old = {pair.old.path: pair.path for pair in self._pairs if pair.old}
        new_pairs = self._paired(review.files.new_modules if review.files else ())
        self._from_new = {pair.old.path: pair.path for pair in new_pairs if pair.old}

    def _paired(self, modules: Sequence[Module]) -> list[ModulePair]:
        return pair_modules(modules, self._modules) if modules else []

    def in_working_folder(self) -> RewrittenFolder:
        rewritten = self._rewrite(self._folder.with_files(self._returning))
        # A file that came with these changes, and holds nothing else, goes with them.
        emptied = []
        for pair in self._pairs:
            if pair.old is None and pair.new and self._is_emptied(pair.new, rewritten.data):
                emptied.append(pair.path)
        if len(emptied) == len(rewritten.data.paths(Role.MODULE)):
            return rewritten
        afresh = tuple(path for path in rewritten.afresh if path not in emptied)
        return rewritten._replace(data=rewritten.data.with_files(dict.fromkeys(emptied)), afresh=afresh)

    def _is_emptied(self, module: Module, result: Folder) -> bool:
        """Declarations that it only repeated do not keep a file."""
        if result.holds(module.path, module.checksum):
            return False
        left = self._read(result).modules
        own = next(set(each.ontology.statements()) for each in left if each.path == module.path)
        for other in left:
            if other.path != module.path:
                own.difference_update(other.ontology.statements())
        return all(map(Syntax(module.syntax).is_implied, own))

    def with_only(self, chosen: Collection[Change]) -> RewrittenFolder:
        touched: set[str] = set()
        for change in chosen:
            touched.update(map(self._from_old.__getitem__, change.old_files), change.new_files)
        is_rearranged = any(pair.status in _REARRANGING for pair in self._pairs if pair.path in touched)
        needs_new_setting = is_rearranged or _change_imports(chosen)

        files = dict[str, bytes | None](self._returning)
        for pair in self._pairs:
            old, new, path = pair.old, pair.new, pair.path
            is_converted = old and new and PurePosixPath(old.path).suffix != PurePosixPath(new.path).suffix
            if path not in touched and not (is_converted and needs_new_setting):
                files[path] = self._old_data(old) if old else None
        result = self._rewrite(self._folder.with_files(files))
        result = result._replace(data=result.data.with_files(self._files_as_before(result.data)))
        if needs_new_setting or not isinstance(self._old, Folder):
            return result
        # No chosen change needs the new settings, catalogs, context or file names.
        at_old_paths = {old_path: result.data.data(path) for old_path, path in self._from_old.items()}
        return result._replace(data=self._old.with_files(at_old_paths))

    def _files_as_before(self, result: Folder) -> dict[str, bytes]:
        """Returns the old bytes of each file that has come to say just what it did."""
        old_modules = {pair.old.path: pair.old for pair in self._pairs if pair.old and not pair.old.fault}
        files = {}
        for module in self._read(result).modules:
            old = old_modules.get(module.path)
            if old is None or old.checksum == module.checksum or module.fault:
                continue
            if set(old.ontology.statements()) == set(module.ontology.statements()):
                files[module.path] = self._old_data(old)
        return files

    def _read(self, folder: Folder) -> FolderReading:
        known = [*self._modules, *(pair.old for pair in self._pairs if pair.old)]
        return read_folder(folder, self._working.base, known=known_among(known)).with_stand_ins(known)

    def _rewrite(self, start: Folder) -> RewrittenFolder:
        self._require_let_in(start)
        modules = self._read(start).modules
        paths = {module.path for module in modules}
        places = {}
        for statement, wished in self._places().items():
            if present := paths.intersection(wished):
                places[statement] = present
        guide = Guide(self._names_restored, places)
        imported = borrowed_statements(self._working.imports)
        return rewrite_folder(start, modules, self._wanted, self._working.base, imported, self._progress, guide)

    def _require_let_in(self, start: Folder) -> None:
        settings = start.data(SETTINGS_FILE) if SETTINGS_FILE in start.entries else start.selection.encode()
        back = start.entries.keys() - self._folder.entries.keys()
        roles = roles_of(back, read_selection(settings), start.data)
        for path in sorted(back):
            if roles.get(path) is not Role.MODULE:
                raise OntotrailError(f"{path} would have to come back, but the choice of files no longer lets it in")

    def _old_data(self, module: Module) -> bytes:
        return self._old.data(module.path) if isinstance(self._old, Folder) else self._old

    @lazy
    def _returning(self) -> dict[str, bytes]:
        """The removed files that come back: for their header or a relocation, or for any statement if they had none."""
        relocated_from: set[str] = set()
        left: set[str] = set()
        for change in self._changes:
            left.update(change.old_files)
            if change.relocation:
                relocated_from.update(change.old_files)
        files = {}
        for old, new in self._pairs:
            if new is None and old and old.path in left:
                header = declared_ontologies(old.ontology.statements())
                is_header_back = not header or not self._ontologies.isdisjoint(header)
                if is_header_back or old.path in relocated_from:
                    files[old.path] = self._old_data(old)
        return files

    @lazy
    def _ontologies(self) -> set[Iri]:
        return set(declared_ontologies(self._wanted))

    @lazy
    def _names_restored(self) -> dict[Iri, Iri]:
        undone = {change.rename for change in self._changes if change.rename}
        renaming = self._review.renaming
        names = {rename.new: rename.old for rename in undone if not rename.is_namespace}
        if len(names) < len(undone):
            for term in all_iris_in(self._working.ontology.statements()):
                former = renaming.backward(term)
                if former != term and renaming.cause(former) in undone:
                    names[term] = former
        return names

    def _places(self) -> dict[StatementText, set[str]]:
        """Returns the files for each statement that comes back, or goes back to where it was."""
        places: dict[StatementText, set[str]] = {}
        if self._returning:
            # A file that comes back must not bring copies of what has moved out of it for good.
            for change in self._review.all_changes():
                for move in change.relocation.moves if change.relocation else ():
                    places[move.new] = self._holders(move.new)
        for change in self._changes if self._review.files else ():
            if change.relocation:
                places.update(self._places_before(change, change.relocation))
            elif not change.rename:
                places.update(self._places_of_removed(change))
        return {self._respelt(statement): paths for statement, paths in places.items()}

    def _places_of_removed(self, change: Change) -> Iterator[tuple[StatementText, set[str]]]:
        """A statement returns to the files that it left, unless its entity has left them too and stays away."""
        review = self._review
        assert review.files
        staying = [each for each in review.changes(change.entity) if each not in self._changes]
        relocation = next((each.relocation for each in staying if each.relocation), None)
        for edit in change.edits:
            if edit.old and (aligned := review.aligned(edit).old):
                left = set(review.files.left_by(edit.old))
                paths = self._now(left)
                if relocation and relocation.is_whole and not left.isdisjoint(relocation.sources):
                    paths = self._now(left.difference(relocation.sources)) | {self._from_new[relocation.targets[0]]}
                yield aligned, paths | self._holders(aligned)

    def _places_before(self, change: Change, relocation: Relocation) -> Iterator[tuple[StatementText, set[str]]]:
        """What was added to a relocated entity in its new file goes back with it."""
        review = self._review
        targets = {self._from_new[path] for path in relocation.targets}
        for other in review.changes(change.entity) if relocation.is_whole else ():
            for _, new in other.edits if not other.rename else ():
                if new and not targets.isdisjoint(self._holders(new)):
                    yield new, (self._holders(new) - targets) | self._now(relocation.sources[:1])
        for move in relocation.moves:
            holders = self._holders(move.new)
            if not holders and move.new not in self._wanted:
                what = f"{review.name(change.entity)}: {change.summary}"
                raise OntotrailError(f"{what} cannot be taken back, since a statement of it changed again")
            entered = {self._from_new[path] for path in move.entered}
            yield move.new, (holders - entered) | self._now(move.left)

    def _respelt(self, statement: StatementText) -> StatementText:
        return with_renames([statement], self._names_restored).pop()

    def _now(self, old_paths: Iterable[str]) -> set[str]:
        return {self._from_old[path] for path in old_paths}

    def _holders(self, statement: StatementText) -> set[str]:
        entity = subjects(statement)[0]
        return {module.path for module in self._modules if statement in module.ontology.about(entity)}


def _change_imports(changes: Iterable[Change]) -> bool:
    for change in changes:
        for edit in change.edits:
            if any(predicate_of(statement) == v.IMPORTS for statement in edit if statement):
                return True
    return False
