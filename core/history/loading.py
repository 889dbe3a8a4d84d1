"""Writing a version to a file, without losing what the file held."""

from datetime import datetime
from pathlib import Path

from ..errors import OntotrailError
from ..files import free_name, replace_file
from ..store.documents import digest, digest_of_stream
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.unpacking import load, opened

_SAVED = """
    SELECT 1 FROM version JOIN document ON document.key = version.document JOIN model ON model.key = version.model
    JOIN project ON project.key = model.project
    WHERE sha256 = ? AND NOT (version.removed OR model.removed OR project.removed) LIMIT 1"""


def file_checksum(path: Path) -> str:
    """In pieces, since freeing a whole large file would stall the window."""
    with opened(path) as stream:
        return digest_of_stream(stream)


def is_saved(store: Store, checksum: str) -> bool:
    return store.database.value(_SAVED, checksum) is not None


def refuse_repository(store: Store, path: Path) -> None:
    if path.exists() and path.samefile(store.path):
        raise OntotrailError(f"{path}: this is the repository itself; choose another file")


def write_keeping(store: Store, data: bytes, path: Path, *, keep: bool = True) -> Path | None:
    """If the file holds something that no version does, that is first copied aside. Returns the copy."""
    refuse_repository(store, path)
    kept = None
    if keep and path.is_file():
        current = load(path)
        if current and current != data and not is_saved(store, digest(current)):
            kept = free_name(path.with_stem(f"{path.stem}.unsaved-{datetime.now().astimezone():%Y%m%d-%H%M%S}"))
            replace_file(kept, current)
    replace_file(path, data)
    return kept


def follow_if_saved(store: Store, model: Model, version: Version) -> bool:
    """Loads a version into the working file, if that holds nothing unsaved."""
    path = model.working_file
    if path is None or not path.is_file() or not is_saved(store, file_checksum(path)):
        return False
    replace_file(path, store.document(version))
    return True
