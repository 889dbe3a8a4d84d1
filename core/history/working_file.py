"""Reading a model's working file or folder, and telling whether it holds unsaved work."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ..blocks.revisions import beside_saved
from ..errors import Remedy, RepositoryError, UnsavedWorkError
from ..imports.resolver import Import, borrowed_statements
from ..imports.stored import RepositorySource
from ..model.ontology import StatementSet
from ..modules.disk import checksum_at, file_checksum, load_content
from ..modules.imports import imports_of
from ..modules.reading import FolderReading, read_content
from ..progress import Progress, silent
from ..store.folder import Content
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.reading import Reading
from ..syntax.registry import Syntax
from .reindex import known_modules, modules_or_file
from .saved_revisions import saved_revisions
from .working_folder import survey_working


class Found(NamedTuple):
    """A file or a folder as it was read from the disk."""

    content: Content
    reading: Reading
    imports: list[Import]


def read_on_top(
    store: Store,
    model: Model | None,
    parent: Version | None,
    path: Path,
    base: str | None,
    selection: str | None = None,
    progress: Progress = silent,
) -> Found:
    """Reads a file or a folder as the successor of a version, whose choice of files and stand-ins it takes on."""
    if selection is None:
        selection = selection_of(store, parent)
    content = store.working_content(path) or load_content(path, selection)
    earlier = beside_saved(saved_revisions(store, parent, base))
    reading = read_content(content, str(path), base, progress, known_modules(store, model), earlier)
    if isinstance(reading, FolderReading) and parent is not None:
        reading = reading.with_stand_ins(modules_or_file(store, parent))
    progress("Reading imports", 0.8)
    return Found(content, reading, imports_of(reading, path, RepositorySource(store, model)))


class WorkingFile(NamedTuple):
    """A model's working file or folder, read whole."""

    path: Path
    data: Content
    ontology: StatementSet
    imports: list[Import]
    base: str | None
    reading: Reading

    @property
    def syntax(self) -> Syntax:
        return self.reading.syntax

    @classmethod
    def read(cls, store: Store, model: Model, path: Path | None = None, progress: Progress = silent) -> WorkingFile:
        """Reads the model's working file, or another file as if it were that, with the newest version's base IRI."""
        path = path or working_path(model)
        head = store.graph(model).head
        base = head.base if head else None
        return cls.of(path, read_on_top(store, model, head, path, base, progress=progress), base)

    @classmethod
    def of(cls, path: Path, found: Found, base: str | None) -> WorkingFile:
        ontology = found.reading.ontology(borrowed_statements(found.imports))
        ontology.file_name = path.name
        return cls(path, found.content, ontology, found.imports, base, found.reading)


def working_path(model: Model) -> Path:
    if model.working_file is None:
        raise RepositoryError(
            f"{model.name} has no working file; load a version into one, as 'checkout --track' does",
            remedy=Remedy.CHOOSE_WORKING_FILE,
        )
    return model.working_file


def name_of(path: Path) -> str:
    """Returns the name of a file or a folder, also if the path is `.` or `..`."""
    return path.resolve().name if path.is_dir() else path.name


def selection_of(store: Store, version: Version | None) -> str:
    """Returns the choice of files that a version was saved with, if no settings file says it."""
    if version is None or not version.is_folder:
        return ""
    return store.folder(version).selection


def working_checksum(store: Store, model: Model, path: Path) -> str:
    """Returns the checksum that a version of the model would have if it were saved from this file or folder."""
    if folder := store.working_content(path):
        return folder.checksum
    if not path.is_dir():
        return file_checksum(path)
    return checksum_at(path, selection_of(store, store.graph(model).head))


def has_unsaved_work(store: Store, model: Model) -> bool:
    """Tells whether the working file or folder holds something that no version does."""
    path = model.working_file
    if path is None or not (path.is_file() or path.is_dir()):
        return False
    if store.is_checkout:
        return working_checksum(store, model, path) != store.head_checksum(model)
    held = survey_working(store, model, store.head_checksum(model)).checksum
    return held is not None and not store.holds_document(held)


def require_saved(store: Store, model: Model) -> None:
    """Refuses early, before slow work, what the transaction would refuse at its end."""
    if model.working_file and has_unsaved_work(store, model):
        raise UnsavedWorkError(model.working_file)
