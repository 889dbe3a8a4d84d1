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
from ..history.version_record import Record, drop_branch, record_version, set_head, version_key
from ..imports.resolver import Import, resolve_imports
from ..imports.stored import RepositorySource
from ..model.names import one_line
from ..phrases import counted
from ..progress import Progress, silent
from ..store.documents import digest
from ..store.records import Model, time_text
from ..store.store import Store
from ..syntax.obo.revisions import Revisions
from ..syntax.reading import EXTENSIONS, Reading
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
        marked = f", of which {len(self.unreadable):,} cannot be read" * bool(self.unreadable)
        return f"{counted(self.added, 'version')} taken from git{marked}."


def locate(folder: Path, path: str) -> GitSource:
    """`path` may be absolute, or relative to the folder."""
    git = Git(folder)
    git("rev-parse", "--git-dir")
    top = Path(git.answer("rev-parse", "--show-toplevel") or folder).resolve()
    file = (folder / path).parent.resolve() / Path(path).name
    if not file.is_relative_to(top):
        raise GitError(f"{path} is not inside {top}")
    return GitSource(top, file.relative_to(top).as_posix())


def ontology_files(folder: Path) -> list[str]:
    """The tracked files that may be ontologies, the likeliest first."""
    paths = map(os.fsdecode, Git(folder)("ls-tree", "-r", "-z", "--name-only", "HEAD").split(b"\0"))
    found = [path for path in paths if path.lower().endswith(EXTENSIONS)]
    return sorted(
        found, key=lambda p: (p.endswith((".xml", ".json", ".gz", ".zip")), "-edit." not in p, p.count("/"), p)
    )


def git_source(store: Store, model: Model) -> GitSource | None:
    rows = store.database.rows("SELECT folder, path FROM git_source WHERE model = ?", model._key)
    return GitSource(Path(os.fsdecode(rows[0][0])), os.fsdecode(rows[0][1])) if rows else None


def follow(store: Store, source: GitSource, name: str | None = None) -> Model:
    """The model that takes its history from a file in git. It is created if need be."""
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
    store.database.run(sql, model._key, os.fsencode(source.folder), os.fsencode(source.path))
    return model


def _plain(text: str) -> str:
    return one_line(text.encode(errors="replace").decode())


class _Read(NamedTuple):
    revision: Revision
    data: bytes
    reading: Reading | ReadError
    imports: list[Import]


class _Importer:
    def __init__(self, store: Store, model: Model, source: GitSource, found: Lineage) -> None:
        self._store, self._model, self._source, self._found = store, model, source, found
        self._git, self._imports, self._earlier = Git(source.folder), RepositorySource(store), Revisions()
        rows = store.database.rows("SELECT hash, version FROM git_commit WHERE model = ?", model._key)
        self.ids: dict[str, str] = dict(rows)
        self.unreadable: list[str] = []
        self._revisions = {revision.commit.hash: revision for revision in found.revisions}
        self._branches: dict[str, str] = {}
        for name, tip in found.branches.items():
            self._branches = dict.fromkeys(self._line(tip), _plain(name)) | self._branches

    def _line(self, tip: str) -> list[str]:
        line = [tip]
        while parents := self._revisions[line[-1]].parents:
            line.append(parents[0])
        return line

    def read(self, revision: Revision) -> _Read:
        data = self._git("cat-file", "blob", revision.blob)
        reading, file = (
            read_leniently(data, revision.path, None, self._earlier),
            self._source.folder / self._source.path,
        )
        imports = [] if isinstance(reading, ReadError) else resolve_imports(reading, file, self._imports)
        return _Read(revision, data, reading, imports)

    def add(self, revision: Revision, data: bytes, reading: Reading | ReadError, imports: list[Import]) -> None:
        store, model, commit = self._store, self._model._key, revision.commit
        name = _plain(revision.path.rpartition("/")[2])
        record = Record(
            parents=" ".join(dict.fromkeys(self.ids[parent] for parent in revision.parents)),
            message=commit.message,
            author=commit.author,
            recorded=time_text(commit.committed),
            base_iri=None,
            file_name=name,
            branch=self._branches.get(commit.hash, ""),
            valid_from=time_text(commit.written),
            provenance=GIT_COMMIT + commit.hash,
        )
        id_ = self.ids[commit.hash] = record.id(digest(data))
        if version_key(store, model, id_) is None:
            record_version(store, model, record, data, reading, imports)
            if isinstance(reading, ReadError):
                self.unreadable.append(f"commit {commit.hash[:8]}: {reading.in_file(name)}")
        store.database.insert("git_commit", model=model, hash=commit.hash, version=id_)

    def follow_refs(self) -> None:
        """A branch that has versions saved here on top is left where it is."""
        store, model, database = self._store, self._model._key, self._store.database
        graph, from_git = store.graph(self._model), set(self.ids.values())
        known = json.loads(database.value("SELECT refs FROM git_source WHERE model = ?", model))
        labels = {version.label for version in graph.versions.values()}
        heads = {}
        for name, tip in self._found.branches.items():
            if (newest := next((h for h in self._line(tip) if h in self.ids), None)) and _plain(name) not in labels:
                heads[_plain(name)] = self.ids[newest]
        for name in dict.fromkeys([*heads, *known]):
            if name in graph.heads and graph.heads[name].id not in from_git:
                continue
            if name in heads:
                set_head(store, model, name, version_key(store, model, heads[name]) or 0)
            else:
                drop_branch(store, model, name)
        present = store.graph(self._model).heads
        if heads and (graph.model.branch not in present or not known):
            database.run("UPDATE model SET branch = ? WHERE key = ?", next(iter(heads)), model)
        database.run("UPDATE git_source SET refs = ? WHERE model = ?", json.dumps(list(heads)), model)
        for tag, hash_ in self._found.tags.items():
            if (
                hash_ in self.ids
                and (label := _plain(tag).lstrip("@"))
                and label not in labels
                and label not in present
            ):
                sql = "UPDATE version SET label = ? WHERE model = ? AND id = ? AND label IS NULL"
                database.run(sql, label, model, self.ids[hash_])


def import_git(store: Store, source: GitSource, model_name: str | None = None, progress: Progress = silent) -> Imported:
    """Adds only the revisions that the model lacks."""
    progress("Reading git's history", None)
    found = lineage(Git(source.folder), source.path)
    if not found.revisions:
        raise GitError(f"{source.folder}: no commit has a file {source.path}")
    with store.database.writing():
        model = follow(store, source, model_name)
    importer = _Importer(store, model, source, found)
    waiting = deque(revision for revision in found.revisions if revision.commit.hash not in importer.ids)
    total, is_done = len(waiting), False
    while not is_done:
        end, batch = time.monotonic() + _BATCH_SECONDS, []
        while waiting and time.monotonic() < end:
            progress(f"Revision {total - len(waiting) + 1:,} of {total:,}", 1 - len(waiting) / total)
            batch.append(importer.read(waiting.popleft()))
        with store.database.writing():
            for each in batch:
                importer.add(*each)
            importer.follow_refs()
        is_done = not waiting
    return Imported(store.catalogue.model_with_key(model._key), total, importer.unreadable)
