"""The one function that writes a file that a user names.

It never replaces a repository, and never replaces work that no version holds without keeping a copy.
"""

import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from ..errors import OntotrailError
from ..files import replacing, same_file, unsaved_name
from ..folders import cache_folder
from ..store.database import is_repository
from ..store.documents import digest, digest_of_stream
from ..store.store import Store


class Written(NamedTuple):
    path: Path
    # The copy of what the file held before, if that was work that no version holds.
    kept: Path | None = None

    @property
    def note(self) -> str:
        """What the user must be told, or nothing."""
        if self.kept is None:
            return ""
        return f"{self.path} held something that no version does, which is kept as {self.kept}"


def write_output(
    path: Path,
    data: bytes | Iterable[bytes],
    *,
    store: Store | None = None,
    kind: str = "",
    edited_files: Collection[Path] = (),
    force: bool = False,
) -> Written:
    """Writes a file, first copying aside whatever would be lost.

    Nothing is lost if a version in `store` holds it, if the file is one of the `edited_files` that `data` was made
    from, or if it is an untouched earlier output of the same `kind`, such as "report". `force` keeps no copy.
    `data` may come in pieces, and then neither it nor the old file is ever in memory as a whole.
    """
    refuse_repository(path)
    is_in_place = any(same_file(path, edited) for edited in edited_files)
    kept = None
    checksum = sha256()
    with replacing(path) as file:
        for piece in [data] if isinstance(data, bytes) else data:
            file.write(piece)
            checksum.update(piece)
        if not force and not is_in_place and _holds_work(path, checksum.hexdigest(), store, kind):
            kept = keep_copy(path)
    if kind and not is_in_place and path.is_file():
        remember_output(path, _receipt(kind, checksum.hexdigest()))
    return Written(path, kept)


def refuse_repository(path: Path) -> None:
    """Raises an error if writing to `path` would destroy a repository. Call it before slow work, to fail early."""
    if path.is_file() and is_repository(path):
        raise OntotrailError(f"{path}: this is a repository, and is never overwritten; choose another file")
    owner = Path(str(path).removesuffix("-journal"))
    if owner != path and owner.is_file() and is_repository(owner):
        raise OntotrailError(f"{path}: the repository {owner} needs this name for its journal; choose another file")


def keep_copy(path: Path) -> Path:
    """Copies a file to `NAME.unsaved-DATE-TIME.EXT` beside it, and returns the copy."""
    copy = unsaved_name(path)
    with path.open("rb") as original, replacing(copy) as file:
        shutil.copyfileobj(original, file)
    return copy


def _holds_work(path: Path, new_checksum: str, store: Store | None, kind: str) -> bool:
    if not path.is_file() or not path.stat().st_size:
        return False
    with path.open("rb") as file:
        current = digest_of_stream(file)
    if current == new_checksum:
        return False
    if kind and remembered_output(path) == _receipt(kind, current):
        return False
    return store is None or not store.holds_document(current)


def _receipt(kind: str, checksum: str) -> bytes:
    return f"{kind} {checksum}".encode()


def _receipt_file(path: Path) -> Path:
    return cache_folder() / "outputs" / digest(bytes(path.resolve()))


def remembered_output(path: Path) -> bytes | None:
    try:
        return _receipt_file(path).read_bytes()
    except (OSError, RuntimeError):
        return None


def remember_output(path: Path, receipt: bytes) -> None:
    """Notes what was written, as the evidence that lets the next run replace it. Without it, that run keeps a copy."""
    with suppress(OSError, RuntimeError):
        file = _receipt_file(path)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(receipt)
