"""A git checkout behind the interface of a repository. Commits are listed at once, and read when they are needed."""

from __future__ import annotations

import json
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..blocks.revisions import Revisions
from ..errors import NotFoundError, ReadError
from ..git.blobs import Blobs
from ..git.command import Git
from ..git.commit_reader import CommitReader
from ..git.commits import refs_of
from ..git.folder_history import CommitFiles, folder_history
from ..history.refs import GIT_COMMIT
from ..history.reindex import index_version, known_modules
from ..history.saved_revisions import saved_revisions
from ..imports.resolver import Import
from ..imports.stored import RepositorySource, record_imports
from ..modules.reading import FolderReading, read_folder
from ..modules.settings import SETTINGS_FILE, Selection, read_selection
from ..progress import Progress, on_terminal, silent
from ..store.compression import unpack_json
from ..store.documents import digest
from ..store.folder import Folder, Role
from ..store.records import Model, Version
from ..store.store import Store
from ..store.versions import VersionGraph
from ..syntax.archives import load
from ..syntax.read import READER_VERSION
from .cache import open_cache
from .filters import change_on_disk
from .follow import follow_history
from .gaps import fetched_packs, gaps_of
from .places import Places, places_of
from .working_tree import working_folder

# What was read is written this often, so that other programs can use it and it outlasts a cancel.
_BATCH_SECONDS = 0.5
_OPERATION_HEADS = ("MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD", "REBASE_HEAD")


class _Read(NamedTuple):
    version: Version
    reading: FolderReading
    imports: list[Import]


class CheckoutStore(Store):
    """Call `refresh` to follow what git has done. Nothing here changes the checkout."""

    is_checkout = True

    def __init__(self, places: Places) -> None:
        super().__init__(open_cache(places))
        self.operations.allow_only("comment", "merge")
        self.places = places
        self.git = Git(places.top)
        self._blobs = Blobs(self.git)
        self._reader = CommitReader(self.git, self._blobs, dict(self.database.rows("SELECT * FROM git_blob")))
        self._stored_checksums = len(self._reader.checksums)
        # Commits that were asked for by name, and that no branch or tag leads to.
        self._other_tips: list[str] = []
        self._last_read: Version | None = None
        if self.reader_version(self.model) != READER_VERSION:
            self.forget_readings()

    @classmethod
    def at(cls, folder: Path) -> CheckoutStore:
        """Opens the checkout that a folder lies in."""
        return cls(places_of(folder))

    @property
    def path(self) -> Path:
        return self.places.top

    @property
    def model(self) -> Model:
        return self.catalogue.model(None)

    def close(self) -> None:
        self._blobs.close()
        super().close()

    def forget_readings(self) -> None:
        with self.database.writing():
            self.reset_index(self.model, READER_VERSION)

    # Following git

    def refresh(self, progress: Progress = silent) -> bool:
        """Lists the commits again if git's refs or the choice of files have changed, and tells whether they had."""
        refs = refs_of(self.git)
        branch = (self.git.answer("symbolic-ref", "-q", "HEAD") or "HEAD").removeprefix("refs/heads/")
        tips = [*self._other_tips, *self._operation_heads()]
        default = self._default_selection()
        shallow = self.places.common_folder / "shallow"
        state = [refs, branch, tips, default.text(), fetched_packs(self.places)]
        if shallow.is_file():
            state.append(digest(load(shallow)))
        followed = digest(json.dumps(state).encode())
        if self.database.value("SELECT followed FROM checkout") == followed:
            return False
        progress("Reading git's history", None)
        history = folder_history(self.git, self._blobs, refs, default, other_tips=tips)
        with self.database.writing():
            follow_history(self, self.model, history, branch)
            self.database.run("UPDATE checkout SET followed = ?", followed)
        return True

    def gaps(self) -> list[str]:
        return gaps_of(self.git, self.places)

    def tags(self, graph: VersionGraph) -> dict[str, list[str]]:
        tags: dict[str, list[str]] = {}
        for name, id_ in self.database.rows("SELECT name, id FROM git_tag ORDER BY rowid"):
            tags.setdefault(id_, []).append(name)
        return tags

    def chosen_selection(self) -> str:
        """Returns the user's own choice of files, which counts where there is no `ontotrail.toml`."""
        file = self.places.chosen_files
        return load(file).decode(errors="replace") if file.is_file() else ""

    def _default_selection(self) -> Selection:
        settings = self.path / SETTINGS_FILE
        if settings.is_file():
            # Reading the working tree reports broken settings. The history can be shown meanwhile.
            with suppress(ReadError):
                return read_selection(load(settings))
        return read_selection(self.chosen_selection().encode(), str(self.places.chosen_files))

    def _operation_heads(self) -> list[str]:
        """Returns the commits that an unfinished merge, rebase, cherry-pick or revert is about."""
        heads = []
        for name in _OPERATION_HEADS:
            if (self.places.git_folder / name).is_file() and (commit := self.commit_named(name)):
                heads.append(commit)
        return heads

    def commit_named(self, ref: str) -> str | None:
        """Returns the hash of any git revision, or None if git does not know it."""
        if not ref or "\0" in ref:
            return None
        found = self.git.answer("rev-parse", "-q", "--verify", "--end-of-options", ref)
        if not found or found.startswith("^"):
            return None
        return self.git.answer("rev-parse", "-q", "--verify", f"{found}^{{commit}}")

    def version_at(self, commit: str) -> Version | None:
        """Returns the version that a commit holds, which is an earlier commit's if it left the ontology alone."""
        sql = "SELECT version FROM git_commit WHERE hash = ?"
        if self.database.value(sql, commit) is None:
            self.refresh()
        if self.database.value(sql, commit) is None and commit not in self._other_tips:
            self._other_tips.append(commit)
            self.refresh()
        id_ = self.database.value(sql, commit)
        return self.recorded_version(self.model, id_) if id_ else None

    def version_named(self, ref: str) -> Version | None:
        commit = self.commit_named(ref)
        if commit is None:
            return None
        if version := self.version_at(commit):
            return version
        raise NotFoundError(f"{self.path}: there is no ontology yet in {ref}")

    def commit_of(self, version: Version) -> str:
        """Returns the hash of the commit that made a version."""
        return (version.provenance or "").removeprefix(GIT_COMMIT)

    # The files

    def folder(self, version: Version) -> Folder:
        packed = self.database.value("SELECT data FROM git_files WHERE id = ?", version.id)
        if packed is None:
            raise NotFoundError(f"{self.path}: {version.name} is no longer a version of the ontology")
        files, selection = unpack_json(packed)
        return self.folder_of(
            CommitFiles({path: (Role(role), blob) for path, (role, blob) in files.items()}, selection)
        )

    def folder_of(self, files: CommitFiles) -> Folder:
        return self._reader.folder(files)

    def checksum(self, version: Version) -> str:
        return self.folder(version).checksum

    def head_checksum(self, model: Model) -> str | None:
        head = self.graph(model).head
        return self.checksum(head) if head else None

    def holds_document(self, checksum: str) -> bool:
        """Knows only the commits that have been looked at, so it may say no where git does hold the file."""
        return checksum == self.head_checksum(self.model) or checksum in self._reader.checksums.values()

    def working_content(self, path: Path) -> Folder | None:
        if path.resolve() != self.path:
            return None
        head = self.graph(self.model).head
        committed = self.folder(head) if head else None
        if committed is None or SETTINGS_FILE in committed.entries:
            return working_folder(self.git, self._reader, self.chosen_selection())
        return working_folder(self.git, self._reader, committed.selection)

    def change_on_disk(self, top: Path, before: Folder, after: Folder) -> tuple[Folder, Folder]:
        return change_on_disk(self.git, before, after)

    # Reading commits

    def unread(self, model: Model) -> set[str]:
        sql = "SELECT id FROM version WHERE NOT removed AND key NOT IN (SELECT version FROM snapshot)"
        return {id_ for (id_,) in self.database.rows(sql)}

    def require_read(self, versions: Sequence[Version], progress: Progress = silent) -> None:
        """Reads the versions in this order, and before each the ancestors that its broken modules need."""
        if progress is silent:
            # Any question may come upon commits that are not read yet.
            progress = on_terminal
        waiting = [version for version in reversed(versions) if not self._is_read(version)]
        total = len(waiting)
        earlier = Revisions()
        if waiting and self._last_read and self._last_read.id in self.graph(self.model).versions:
            # What is selected next mostly lies close to what was read last.
            earlier.saved = saved_revisions(self, self._last_read, None)
        self._last_read = versions[-1] if versions else self._last_read
        while waiting:
            end = time.monotonic() + _BATCH_SECONDS
            # Parsing comes first, so that other programs do not wait for it.
            first = self._read(waiting[-1], earlier)
            with self.database.writing_aside():
                self._index_with_ancestors(first)
                waiting.pop()
                while waiting and time.monotonic() < end:
                    self._index_with_ancestors(self._read(waiting.pop(), earlier))
                self._store_checksums()
            progress(f"Commit {total - len(waiting):,} of {total:,}", 1 - len(waiting) / total)

    def _is_read(self, version: Version) -> bool:
        return self.database.value("SELECT 1 FROM snapshot WHERE version = ?", version) is not None

    def _read(self, version: Version, earlier: Revisions | None = None) -> _Read:
        model = self.model
        reading = read_folder(self.folder(version), known=known_modules(self, model), earlier=earlier)
        downloads = RepositorySource(self, model)
        return _Read(version, reading, self._reader.imports(self.commit_of(version), reading, downloads))

    def _index_with_ancestors(self, read: _Read) -> None:
        """A broken module shows what it said in a parent, so those go first, as far back as any module is broken."""
        stack = [read]
        while stack:
            version, reading, imports = stack[-1]
            if self._is_read(version):
                stack.pop()
                continue
            parents = []
            if any(module.fault for module in reading.modules):
                parents = [parent for parent in self.recorded_parents(version) if not self._is_read(parent)]
            if not parents:
                record_imports(self, version, imports)
                index_version(self, version, reading, imports)
                continue
            for module in reading.modules:
                self.module_index_of(version).add(module.reading_id, module)
            stack += map(self._read, parents)

    def _store_checksums(self) -> None:
        learnt = list(self._reader.checksums.items())[self._stored_checksums :]
        for blob, checksum in learnt:
            self.database.run("INSERT OR IGNORE INTO git_blob VALUES (?, ?)", blob, checksum)
        self._stored_checksums += len(learnt)
