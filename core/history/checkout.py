"""Writing a version to a file, without losing what the file held."""

from datetime import datetime
from pathlib import Path

from ..errors import OntotrailError
from ..files import free_name, replace_file
from ..store.documents import digest
from ..store.store import Store
from ..syntax.archives import load


def refuse_repository(store: Store, path: Path) -> None:
    if path.exists() and path.samefile(store.path):
        raise OntotrailError(f"{path}: this is the repository itself; choose another file")


def write_keeping(store: Store, data: bytes, path: Path, *, keep: bool = True) -> Path | None:
    """If the file holds something that no version does, that is first copied aside. Returns the copy."""
    refuse_repository(store, path)
    kept = None
    if keep and path.is_file():
        current = load(path)
        if current and current != data and not store.holds_document(digest(current)):
            kept = free_name(path.with_stem(f"{path.stem}.unsaved-{datetime.now().astimezone():%Y%m%d-%H%M%S}"))
            replace_file(kept, current)
    replace_file(path, data)
    return kept
