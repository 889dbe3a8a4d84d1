"""Replaces working files so that `undo` can bring them back, as a discard and a revert do."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import OntotrailError
from ..files import replace_file, unsaved_name
from ..modules.journal import state_of
from ..modules.write import load_files
from ..store.documents import digest
from ..store.folder import Folder, Role
from ..store.records import Model
from ..store.store import Store
from ..syntax.archives import load
from .output import keep_copy, refuse_repository
from .undo_log import LogEntry, OvertakenError, add_entry

FILES = "files"
# By path, the new bytes, or None for a file that goes.
FileChanges = Mapping[str, bytes | None]


@contextmanager
def undoable(
    store: Store, model: Model, description: str, top: Path, changes: FileChanges, more: dict[str, Any] | None = None
) -> Iterator[LogEntry]:
    """Keeps the files under `top` that the block is about to change. If the block fails, they are forgotten again."""
    kept = {path: load(top / path) for path in changes if (top / path).is_file()}
    facts: dict[str, Any] = {
        "model": model.iri,
        "top": str(top),
        "before": {path: digest(kept[path]) if path in kept else None for path in changes},
        "after": {path: None if data is None else digest(data) for path, data in changes.items()},
        "saved": _saved_checksums(store, model, changes),
    }
    files = {f"{FILES}/{path}": data for path, data in kept.items()}
    entry = add_entry(store, description, FILES, facts | (more or {}), files)
    try:
        yield entry
    except Exception:
        if all(state_of(top / path) == checksum for path, checksum in facts["before"].items()):
            entry.forget()
        raise


def replace_undoably(
    store: Store, model: Model, description: str, top: Path, changes: FileChanges, more: dict[str, Any] | None = None
) -> LogEntry:
    """Writes all the changes or none. `more` is added to the facts of the entry."""
    with undoable(store, model, description, top, changes, more) as entry:
        _write(top, changes, entry.facts["before"])
    return entry


def kept_file(entry: LogEntry, path: str) -> Path:
    """Returns the copy of a file as it was before."""
    return entry.folder / FILES / path


def changes_between(before: Folder, after: Folder) -> dict[str, bytes | None]:
    changes: dict[str, bytes | None] = dict.fromkeys(before.entries.keys() - after.entries.keys())
    for path, entry in after.entries.items():
        if not before.holds(path, entry.checksum):
            changes[path] = after.data(path)
    return changes


def is_overtaken(store: Store, entry: LogEntry) -> bool:
    """Tells whether the files have been saved or have followed a branch since. The old ones would take that back."""
    for model in store.catalogue.models():
        if store.is_checkout or model.iri == entry.facts["model"]:
            saved: dict[str, str | None] = entry.facts["saved"]
            return _saved_checksums(store, model, saved) != saved
    return True


def bring_back(store: Store, entry: LogEntry) -> list[str]:
    """Undoes an entry, and returns a sentence for each copy that was made."""
    top = Path(entry.facts["top"])
    if not top.is_dir():
        raise OntotrailError(f"{top} is gone. The files as they were lie in {entry.folder / FILES}")
    earlier: dict[str, bytes | None] = {}
    for path, checksum in entry.facts["before"].items():
        earlier[path] = load(kept_file(entry, path)) if checksum else None
    if is_overtaken(store, entry):
        return _write_beside(top, earlier)
    copies = _write(top, earlier, entry.facts["after"])
    return [f"{file} had been changed again, and what it held is kept as {copy}" for file, copy in copies.items()]


def files_to_redo(store: Store, entry: LogEntry) -> FileChanges | None:
    """Returns the files as they are before an undo, or None if the undo will not replace them."""
    if entry.kind != FILES or is_overtaken(store, entry):
        return None
    top = Path(entry.facts["top"])
    return {path: load(top / path) if (top / path).is_file() else None for path in entry.facts["before"]}


def write_again(store: Store, entry: LogEntry, files: FileChanges) -> None:
    """Redoes an entry with what `files_to_redo` gave, unless the files have changed since the undo."""
    top = Path(entry.facts["top"])
    for path, checksum in entry.facts["before"].items():
        if state_of((top / path).resolve()) != checksum:
            raise OvertakenError(f"{path} has been changed since")
    if is_overtaken(store, entry):
        raise OvertakenError("the files have a newer version")
    model = next(each for each in store.catalogue.models() if store.is_checkout or each.iri == entry.facts["model"])
    staged = {key: value for key, value in entry.facts.items() if key.startswith("staged")}
    replace_undoably(store, model, entry.description, top, files, staged)


def _write_beside(top: Path, earlier: FileChanges) -> list[str]:
    notes = []
    for path, data in earlier.items():
        if data is not None:
            copy = unsaved_name(top / path)
            copy.parent.mkdir(parents=True, exist_ok=True)
            replace_file(copy, data)
            notes.append(f"{top / path} has a newer version, and was left alone. What it held before is in {copy}")
    return notes or ["The files have a newer version, and were left alone."]


def _write(top: Path, changes: FileChanges, safe: Mapping[str, str | None]) -> dict[Path, Path]:
    """Copies each file aside that does not have its `safe` checksum, and returns the copies."""
    written = {path: data for path, data in changes.items() if data is not None}
    if len(changes) == len(written) == 1 and not (top / next(iter(written))).is_symlink():
        # A working file may have a name that no file of a folder can.
        ((path, data),) = written.items()
        if (top / path).is_file():
            return _write_one(top / path, data, safe[path])
    folder = Folder.of({path: (Role.MODULE, data) for path, data in written.items()})
    made = load_files(top, folder, changes.keys() - written.keys(), lambda path, checksum: safe.get(path) == checksum)
    made.keep()
    return made.kept


def _write_one(file: Path, data: bytes, safe: str | None) -> dict[Path, Path]:
    refuse_repository(file)
    copies = {}
    if state_of(file) not in (safe, digest(data)):
        copies[file] = keep_copy(file)
    replace_file(file, data)
    return copies


def _saved_checksums(store: Store, model: Model, paths: Collection[str]) -> dict[str, str | None]:
    head = store.graph(model).head
    if head is None or not head.is_folder:
        return dict.fromkeys(paths, store.head_checksum(model))
    entries = store.folder(head).entries
    return {path: entries[path].checksum if path in entries else None for path in paths}
