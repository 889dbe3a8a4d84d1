"""Takes a file's history from a git checkout into a model. The checkout is only read."""

from __future__ import annotations

import json
import os
import time
from collections import deque
from pathlib import Path
from typing import NamedTuple

from ..errors import GitError, ReadError, RepositoryError
from ..history.refs import GIT_COMMIT
from ..history.reindex import read_leniently
from ..history.version_record import Record, drop_branch, record_version, set_head
from ..imports.resolver import Import, resolve_imports
from ..imports.stored import RepositorySource
from ..model.names import one_line
from ..phrases import counted
from ..progress import Progress, silent
from ..store.documents import digest
from ..store.records import Model, Version, time_text
from ..store.store import Store
from ..syntax.obo.revisions import Revisions
from ..syntax.reading import Reading
from ..syntax.registry import EXTENSIONS
from .command import Git
from .lineage import Lineage, Revision, lineage

# What was read is made visible this often, so that it can be browsed meanwhile and outlasts a cancel.
_BATCH_SECONDS = 1.5


class GitSource(NamedTuple):
    folder: Path
    # From the top of the checkout.
    path: str


class Imported(NamedTuple):
    model: Model
    added: int
    unreadable: list[str]

    def __str__(self) -> str:
        taken = f"{counted(self.added, 'version')} taken from git"
        if self.unreadable:
            return f"{taken}, of which {len(self.unreadable):,} cannot be read."
        return f"{taken}."


def locate(folder: Path, path: str) -> GitSource:
    """Finds a file's place in its checkout. `path` may be absolute, or relative to the folder."""
    git = Git(folder)
    git("rev-parse", "--git-dir")
    top = Path(git.answer("rev-parse", "--show-toplevel") or folder).resolve()
    file = (folder / path).parent.resolve() / Path(path).name
    if not file.is_relative_to(top):
        raise GitError(f"{path} is not inside {top}")
    return GitSource(top, file.relative_to(top).as_posix())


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
    name = name or _plain(Path(source.path).stem).strip() or "ontology"
    model = catalogue.model(name) if catalogue.matching(name) else catalogue.create_model(name)
    if git_source(store, model) is None and store.graph(model).versions:
        raise RepositoryError(f"{model.name} has a history of its own; name a new model for the one from git")
    sql = """INSERT INTO git_source (model, folder, path) VALUES (?, ?, ?)
             ON CONFLICT (model) DO UPDATE SET folder = excluded.folder, path = excluded.path"""
    store.database.run(sql, model, os.fsencode(source.folder), os.fsencode(source.path))
    return model


def _plain(text: str) -> str:
    return one_line(text.encode(errors="replace").decode())


class _ReadRevision(NamedTuple):
    revision: Revision
    data: bytes
    reading: Reading | ReadError
    imports: list[Import]


class _Importer:
    def __init__(self, store: Store, model: Model, source: GitSource, found: Lineage) -> None:
        self._store = store
        self._target = model
        self._source = source
        self._found = found
        self._git = Git(source.folder)
        self._imports = RepositorySource(store)
        self._earlier = Revisions()
        self._revisions = {revision.commit.hash: revision for revision in found.revisions}
        # By commit, the id of the version that was made of it.
        rows = store.database.rows("SELECT hash, version FROM git_commit WHERE model = ?", model)
        self.ids: dict[str, str] = dict(rows)
        self.unreadable: list[str] = []
        self._branch_of: dict[str, str] = {}
        for name, tip in found.branches.items():
            branch = _plain(name)
            for commit_hash in self._first_parents(tip):
                self._branch_of.setdefault(commit_hash, branch)

    def _first_parents(self, tip: str) -> list[str]:
        line = [tip]
        while parents := self._revisions[line[-1]].parents:
            line.append(parents[0])
        return line

    def read(self, revision: Revision) -> _ReadRevision:
        data = self._git("cat-file", "blob", revision.blob)
        reading = read_leniently(data, revision.path, None, self._earlier)
        imports = []
        if not isinstance(reading, ReadError):
            imports = resolve_imports(reading, self._source.folder / self._source.path, self._imports)
        return _ReadRevision(revision, data, reading, imports)

    def add(self, read: _ReadRevision) -> None:
        revision, commit = read.revision, read.revision.commit
        name = _plain(revision.path.rpartition("/")[2])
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
        id_ = self.ids[commit.hash] = record.id(digest(read.data))
        if self._store.recorded_version(self._target, id_) is None:
            record_version(self._store, self._target, record, read.data, read.reading, read.imports)
            if isinstance(read.reading, ReadError):
                self.unreadable.append(f"commit {commit.hash[:8]}: {read.reading.in_file(name)}")
        self._store.database.insert("git_commit", model=self._target, hash=commit.hash, version=id_)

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
            taken_in = [commit_hash for commit_hash in self._first_parents(tip) if commit_hash in self.ids]
            if taken_in and _plain(name) not in labels:
                version = self._store.recorded_version(self._target, self.ids[taken_in[0]])
                assert version is not None
                heads[_plain(name)] = version
        return heads

    def _label_tagged_versions(self, taken_names: set[str | None]) -> None:
        sql = "UPDATE version SET label = ? WHERE model = ? AND id = ? AND label IS NULL"
        for tag, commit_hash in self._found.tags.items():
            label = _plain(tag).lstrip("@")
            if commit_hash in self.ids and label and label not in taken_names:
                self._store.database.run(sql, label, self._target, self.ids[commit_hash])


def import_git(store: Store, source: GitSource, model_name: str | None = None, progress: Progress = silent) -> Imported:
    """Adds the revisions that the model lacks."""
    progress("Reading git's history", None)
    found = lineage(Git(source.folder), source.path)
    if not found.revisions:
        raise GitError(f"{source.folder}: no commit has a file {source.path}")
    with store.database.writing():
        model = follow(store, source, model_name)
    importer = _Importer(store, model, source, found)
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
            return Imported(store.graph(model).model, total, importer.unreadable)
