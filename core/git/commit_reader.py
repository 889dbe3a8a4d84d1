"""Reads the ontology of one commit, with the imports that the same commit holds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import PurePosixPath

from ..errors import ReadError
from ..imports.resolver import Finder, Import, ImportRecord, Source, outline_of
from ..lazy import lazy
from ..model.terms import bare_name
from ..modules.imports import imports_of
from ..modules.links import Links
from ..modules.reading import FolderReading
from ..modules.roles import is_catalog
from ..store.documents import digest
from ..store.folder import FileEntry, Folder, Role
from ..store.recent import RecentDocuments
from .blobs import Blobs
from .command import Git
from .folder_history import CommitFiles
from .trees import Tree, submodules_of, tree_of, trees_along

_TREES_AT_ONCE = 100


class CommitReader:
    """Makes folders of commits. git names a file by its own hash, so each is read once to learn its checksum."""

    def __init__(self, git: Git, blobs: Blobs, checksums: Mapping[str, str] | None = None) -> None:
        """`checksums` are those known already, by git's hash."""
        self._git = git
        self._blobs = blobs
        self.checksums = dict(checksums or {})
        self._recent = RecentDocuments()
        self._expected: Sequence[str] = ()
        self._trees: dict[str, Tree] = {}

    def expect(self, commits: Sequence[str]) -> None:
        """Says which commits will be read, and in what order, so that git is asked about many at once."""
        self._expected = commits

    def data(self, blob: str) -> bytes:
        data = self._recent.get(blob)
        if data is None:
            data = self._blobs.read(blob)
            self._recent.keep(blob, data)
        return data

    def _tree(self, commit: str) -> Tree:
        if commit not in self._trees:
            if commit not in self._expected:
                return tree_of(self._git.offline(), commit)
            place = self._expected.index(commit)
            self._trees = trees_along(self._git.offline(), self._expected[place : place + _TREES_AT_ONCE])
        return dict(self._trees[commit])

    def folder(self, found: CommitFiles) -> Folder:
        entries = []
        blob_of = {}
        for path, (role, blob) in found.files.items():
            if blob not in self.checksums:
                self.checksums[blob] = digest(self.data(blob))
            entries.append(FileEntry(path, role, self.checksums[blob]))
            blob_of[self.checksums[blob]] = blob
        return Folder(entries, lambda checksum: self.data(blob_of[checksum]), found.selection)

    def imports(self, commit: str, reading: FolderReading, elsewhere: Finder | None) -> list[Import]:
        return imports_of(reading, self.finder(commit), elsewhere)

    def finder(self, commit: str) -> Callable[[str, str], Import]:
        """Returns a function that takes an IRI and the importing file's path, and looks among the commit's files."""
        return _TreeFinder(self._git, commit, partial(self._tree, commit), self.data).find


class _TreeFinder:
    """Finds an import through the catalogs of a commit, or in a file of it that is named like the IRI and says so."""

    def __init__(self, git: Git, commit: str, own_tree: Callable[[], Tree], read_blob: Callable[[str], bytes]) -> None:
        self._git = git.offline()
        self._commit = commit
        self._own_tree = own_tree
        self._read_own_blob = read_blob
        # The files that lie in a submodule, by their hashes.
        self._submodule_of: dict[str, Git] = {}

    def _list_tree(self) -> Tree:
        """Lists the commit's files with those of its submodules, as far as these are at hand."""
        tree = self._own_tree()
        if not (self._git.folder / ".gitmodules").is_file():
            return tree
        for place, held in submodules_of(self._git, self._commit).items():
            submodule = Git(self._git.folder / place).offline()
            if (submodule.folder / ".git").exists() and submodule.answer("cat-file", "-t", held):
                for path, blob in tree_of(submodule, held).items():
                    tree[f"{place}/{path}"] = blob
                    self._submodule_of[blob] = submodule
        return tree

    def _read_blob(self, blob: str) -> bytes:
        if submodule := self._submodule_of.get(blob):
            return submodule("cat-file", "blob", blob)
        return self._read_own_blob(blob)

    @lazy
    def _files(self) -> Folder:
        # These entries never reach a manifest, so git's hashes can stand for the checksums.
        entries = []
        for path, blob in self._list_tree().items():
            entries.append(FileEntry(path, Role.SUPPORT if is_catalog(path) else Role.CONTEXT, blob))
        return Folder(entries, self._read_blob)

    @lazy
    def _links(self) -> Links:
        return Links(self._files, [])

    def find(self, iri: str, importer: str) -> Import:
        fault = ""
        certain = self._links.target(iri, importer)
        for path in [certain] if certain else self._named_like(iri, importer):
            data = self._files.data(path)
            try:
                names = [name.rstrip("/#") for name in outline_of(data, path).names]
            except ReadError as error:
                fault = str(error)
                continue
            if certain or iri.rstrip("/#") in names:
                return Import(ImportRecord(iri, Source.CATALOG if certain else Source.FILE, path), data)
        return Import(ImportRecord(iri, Source.MISSING, fault))

    def _named_like(self, iri: str, importer: str) -> Iterable[str]:
        """Those beside or below the importing file come first."""
        home = PurePosixPath(importer).parent
        paths = [path for path in self._files.paths(Role.CONTEXT) if bare_name(path) == bare_name(iri)]
        return sorted(paths, key=lambda path: not PurePosixPath(path).is_relative_to(home))
