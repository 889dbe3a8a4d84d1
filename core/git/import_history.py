"""Takes the history of a file or a folder from a git checkout into a model. The checkout is only read."""

from __future__ import annotations

import json
import os
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..blocks.revisions import Revisions
from ..errors import GitError, ReadError, RepositoryError
from ..history.refs import GIT_COMMIT
from ..history.reindex import known_modules, read_leniently
from ..history.version_record import Record, drop_branch, record_version, set_head
from ..imports.resolver import DiskFinder, Import, resolve_imports
from ..imports.stored import RepositorySource
from ..model.modules import Module
from ..modules.reading import FolderReading, read_folder
from ..modules.settings import SETTINGS_FILE, Selection, read_selection
from ..phrases import counted
from ..progress import Progress, silent
from ..store.folder import Content, checksum_of
from ..store.records import Model, Version, time_text
from ..store.store import Store
from ..syntax.archives import load
from ..syntax.reading import Reading
from ..syntax.registry import EXTENSIONS
from .blobs import Blobs
from .command import Git
from .commit_reader import CommitReader
from .commits import refs_of
from .deepening import forget_cut_off_commits
from .folder_history import FolderHistory, folder_history
from .lineage import Lineage, Revision, branch_names, first_parents, lineage, plain_name
from .selections import exact_pattern

# What was read is made visible this often, so that it can be browsed meanwhile and outlasts a cancel.
_BATCH_SECONDS = 1.5


class GitSource(NamedTuple):
    folder: Path
    # From the top of the checkout. A folder's ends in a slash.
    path: str

    @property
    def is_folder(self) -> bool:
        return self.path.endswith("/")


class Imported(NamedTuple):
    model: Model
    added: int
    unreadable: list[str]
    # A sentence for each revision of a module that cannot be read.
    broken: Sequence[str] = ()

    def __str__(self) -> str:
        taken = f"{counted(self.added, 'version')} taken from git"
        if self.unreadable:
            return f"{taken}, of which {len(self.unreadable):,} cannot be read."
        if self.broken:
            return f"{taken}; {counted(len(self.broken), 'revision')} of their files cannot be read."
        return f"{taken}."


def locate(folder: Path, path: str) -> GitSource:
    """Finds the place of a file or a folder in its checkout. `path` may be absolute, or relative to the folder."""
    git = Git(folder)
    git("rev-parse", "--git-dir")
    top = Path(git.answer("rev-parse", "--show-toplevel") or folder).resolve()
    is_folder = (folder / path).is_dir()
    file = (folder / path).resolve() if is_folder else (folder / path).parent.resolve() / Path(path).name
    if not file.is_relative_to(top):
        raise GitError(f"{path} is not inside {top}")
    return GitSource(top, file.relative_to(top).as_posix() + ("/" if is_folder else ""))


def ontology_files(folder: Path) -> list[str]:
    """Returns the tracked files that may be ontologies, the likeliest first."""
    paths = map(os.fsdecode, Git(folder)("ls-tree", "-r", "-z", "--name-only", "HEAD").split(b"\0"))
    return sorted((path for path in paths if path.lower().endswith(EXTENSIONS)), key=_unlikeliness)


def _unlikeliness(path: str) -> tuple[bool, bool, int, str]:
    has_general_extension = path.endswith((".xml", ".json", ".gz", ".zip"))
    is_editors_file = "-edit." in path
    return has_general_extension, not is_editors_file, path.count("/"), path


def git_source(store: Store, model: Model) -> GitSource | None:
    for folder, path in store.database.rows("SELECT folder, path FROM git_source WHERE model = ?", model):
        return GitSource(Path(os.fsdecode(folder)), os.fsdecode(path))
    return None


def follow(store: Store, source: GitSource, name: str | None = None) -> Model:
    """Returns the model that takes its history from a file in git, creating it if need be."""
    catalogue = store.catalogue
    following = [model for model in catalogue.models() if git_source(store, model) == source]
    if following and name is None:
        return following[0]
    name = name or plain_name((source.folder / source.path).stem).strip() or "ontology"
    model = catalogue.model(name) if catalogue.matching(name) else catalogue.create_model(name)
    if git_source(store, model) is None and store.graph(model).versions:
        raise RepositoryError(f"{model.name} has a history of its own; name a new model for the one from git")
    sql = """INSERT INTO git_source (model, folder, path) VALUES (?, ?, ?)
             ON CONFLICT (model) DO UPDATE SET folder = excluded.folder, path = excluded.path"""
    store.database.run(sql, model, os.fsencode(source.folder), os.fsencode(source.path))
    return model


class _ReadRevision(NamedTuple):
    revision: Revision
    content: Content
    reading: Reading | ReadError
    imports: list[Import]


class _Importer:
    def __init__(self, store: Store, model: Model, source: GitSource, history: FolderHistory, blobs: Blobs) -> None:
        found = history.lineage
        self._files = history.files
        self._store = store
        self._target = model
        self._source = source
        self._found = found
        self._git = Git(source.folder)
        self._reader = CommitReader(self._git, blobs)
        self._reader.expect([revision.commit.hash for revision in found.revisions])
        self._imports = RepositorySource(store, model)
        # The modules of the commits that were read and are not stored yet.
        self._fresh: dict[str, Module] = {}
        self._earlier = Revisions()
        self._revisions = {revision.commit.hash: revision for revision in found.revisions}
        # By commit, the id of the version that was made of it.
        rows = store.database.rows("SELECT hash, version FROM git_commit WHERE model = ?", model)
        self.ids: dict[str, str] = dict(rows)
        self.unreadable: list[str] = []
        # By checksum, where each revision of a module that cannot be read first appears.
        self.broken: dict[str, str] = {}
        self._branch_of = branch_names(found)

    def read(self, revision: Revision) -> _ReadRevision:
        if self._source.is_folder:
            return self._read_folder(revision)
        data = self._reader.data(revision.blob)
        reading = read_leniently(data, revision.path, None, self._earlier)
        imports = []
        if not isinstance(reading, ReadError):
            in_commit = self._reader.finder(revision.commit.hash)
            imports = resolve_imports(reading, None, partial(self._find_import, in_commit, revision))
        return _ReadRevision(revision, data, reading, imports)

    def _find_import(self, in_commit: Callable[[str, str], Import], revision: Revision, iri: str) -> Import:
        """Looks in the same commit first. What git does not hold, such as a download, is taken as it is today."""
        found = in_commit(iri, revision.path)
        if found.data is None:
            found = DiskFinder(self._source.folder / self._source.path).find(iri)
        if found.data is None:
            found = self._imports(iri) or found
        return found

    def _read_folder(self, revision: Revision) -> _ReadRevision:
        folder = self._reader.folder(self._files[revision.commit.hash])
        reading = read_folder(folder, known=self._known_module, earlier=self._earlier)
        self._fresh.update({module.reading_id: module for module in reading.modules})
        imports = self._reader.imports(revision.commit.hash, reading, self._imports)
        return _ReadRevision(revision, folder, reading, imports)

    def _known_module(self, id_: str, path: str) -> Module | None:
        if id_ in self._fresh:
            return self._fresh[id_].at(path)
        stored = known_modules(self._store, self._target)
        return stored(id_, path) if stored else None

    def add(self, read: _ReadRevision) -> None:
        revision, commit = read.revision, read.revision.commit
        self._fresh.clear()
        name = plain_name((self._source.folder / (revision.path or self._source.path)).name)
        record = Record(
            parents=" ".join(dict.fromkeys(self.ids[parent] for parent in revision.parents)),
            message=commit.message,
            author=commit.author,
            recorded=time_text(commit.committed),
            base_iri=None,
            file_name=name,
            branch=self._branch_of.get(commit.hash, ""),
            valid_from=time_text(commit.written),
            provenance=GIT_COMMIT + commit.hash,
        )
        id_ = self.ids[commit.hash] = record.id(checksum_of(read.content))
        if self._store.recorded_version(self._target, id_) is None:
            record_version(self._store, self._target, record, read.content, read.reading, read.imports)
            if isinstance(read.reading, ReadError):
                self.unreadable.append(f"commit {commit.hash[:8]}: {read.reading.in_file(name)}")
            elif isinstance(read.reading, FolderReading):
                self._note_broken_modules(commit.hash, read.reading)
        self._store.database.insert("git_commit", model=self._target, hash=commit.hash, version=id_)

    def _note_broken_modules(self, commit_hash: str, reading: FolderReading) -> None:
        for module in reading.modules:
            if module.fault:
                self.broken.setdefault(module.checksum, f"commit {commit_hash[:8]}: {module.fault}")

    def follow_refs(self) -> None:
        """Gives the model git's branches and tags, as far as their commits have been taken in."""
        store, model = self._store, self._target
        graph = store.graph(model)
        labels = {version.label for version in graph.versions.values()}
        heads = self._branch_heads(labels)
        known_before = json.loads(store.database.value("SELECT refs FROM git_source WHERE model = ?", model))
        from_git = set(self.ids.values())
        for name in dict.fromkeys([*heads, *known_before]):
            if name in graph.heads and graph.heads[name].id not in from_git:
                # It has versions on top that were saved here.
                continue
            if name in heads:
                set_head(store, model, name, heads[name])
            else:
                drop_branch(store, model, name)
        store.database.run("UPDATE git_source SET refs = ? WHERE model = ?", json.dumps(list(heads)), model)

        branches = store.graph(model).heads
        if heads and (graph.model.branch not in branches or not known_before):
            store.catalogue.set_current_branch(model, next(iter(heads)))
        self._label_tagged_versions(labels.union(branches))

    def _branch_heads(self, labels: set[str | None]) -> dict[str, Version]:
        heads = {}
        for name, tip in self._found.branches.items():
            taken_in = [commit_hash for commit_hash in first_parents(self._revisions, tip) if commit_hash in self.ids]
            if taken_in and plain_name(name) not in labels:
                version = self._store.recorded_version(self._target, self.ids[taken_in[0]])
                assert version is not None
                heads[plain_name(name)] = version
        return heads

    def _label_tagged_versions(self, taken_names: set[str | None]) -> None:
        sql = "UPDATE version SET label = ? WHERE model = ? AND id = ? AND label IS NULL"
        for tag, commit_hash in self._found.tags.items():
            label = plain_name(tag).lstrip("@")
            if commit_hash in self.ids and label and label not in taken_names:
                self._store.database.run(sql, label, self._target, self.ids[commit_hash])


def import_git(store: Store, source: GitSource, model_name: str | None = None, progress: Progress = silent) -> Imported:
    """Adds the revisions that the model lacks."""
    progress("Reading git's history", None)
    git = Git(source.folder)
    with closing(Blobs(git)) as blobs:
        history = _history_of(git, blobs, source)
        if not history.lineage.revisions:
            wanted = "an ontology file in" if source.is_folder else "a file"
            raise GitError(f"{source.folder}: no commit has {wanted} {source.path}")
        with store.database.writing():
            model = follow(store, source, model_name)
            forget_cut_off_commits(store, model, history.lineage)
        return _take_in(store, model, _Importer(store, model, source, history, blobs), history.lineage, progress)


def _history_of(git: Git, blobs: Blobs, source: GitSource) -> FolderHistory:
    if not source.is_folder:
        return FolderHistory(lineage(git, source.path), files={})
    if source.path != "./":
        inside = Selection(include=(f"{exact_pattern(source.path)}**",))
        return folder_history(git, blobs, refs_of(git), inside, uses_settings=False)
    settings = source.folder / SETTINGS_FILE
    selection = read_selection(load(settings), str(settings)) if settings.is_file() else Selection()
    return folder_history(git, blobs, refs_of(git), selection)


def _take_in(store: Store, model: Model, importer: _Importer, found: Lineage, progress: Progress) -> Imported:
    waiting = deque(revision for revision in found.revisions if revision.commit.hash not in importer.ids)
    total = len(waiting)
    while True:
        batch = []
        end = time.monotonic() + _BATCH_SECONDS
        while waiting and time.monotonic() < end:
            progress(f"Revision {total - len(waiting) + 1:,} of {total:,}", 1 - len(waiting) / total)
            batch.append(importer.read(waiting.popleft()))
        with store.database.writing():
            for read in batch:
                importer.add(read)
            importer.follow_refs()
        if not waiting:
            return Imported(store.graph(model).model, total, importer.unreadable, list(importer.broken.values()))
