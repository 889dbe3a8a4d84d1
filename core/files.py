"""Paths, and writing a file so that a crash leaves the old content or the new."""

import os
import re
import shutil
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO
from urllib.parse import unquote, urlsplit
from uuid import uuid4

from .errors import OntotrailError

# Windows refuses to replace a file while an editor or a virus scanner is reading it.
_WAITS = (0.02, 0.05, 0.1, 0.3, 0.5)
_UNSAFE = re.compile(r'[\x00-\x1f"\\/:*?<>|~]|^[. ]|[. ]$')


def rename(source: Path, target: Path) -> None:
    for seconds in _WAITS:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(seconds)
    source.replace(target)


def replace_file(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Gives a file to write to, which takes the place of `path` only if the block ends well."""
    try:
        if path.exists() and not path.is_file():
            # A pipe or a terminal cannot be replaced, only written to.
            with path.open("wb") as file:
                yield file
            return
        target = path.resolve()
        temporary = target.with_name(f".ontotrail-{uuid4().hex[:12]}.tmp")
        try:
            with temporary.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            rename(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise OntotrailError(f"{path}: it cannot be written: {error.strerror or error}") from error


def remove_folder(folder: Path) -> None:
    """Removes as much of a folder as it can. Windows deletes no read-only file, and git makes many."""
    if os.name == "nt":
        for path in folder.rglob("*"):
            with suppress(OSError):
                path.chmod(stat.S_IWRITE)
    shutil.rmtree(folder, ignore_errors=True)


def free_name(path: Path) -> Path:
    """Returns `path`, or the first of `name-2`, `name-3`… that is not taken."""
    candidate, number = path, 1
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate


def safe_name(name: str) -> str:
    """Makes any text a name that a file can have on every system."""
    return _UNSAFE.sub("_", name) or "_"


def unsaved_name(path: Path) -> Path:
    """Returns a free `NAME.unsaved-DATE-TIME.EXT` beside a file. No file of such a name is taken for a module."""
    return free_name(path.with_stem(f"{path.stem}.unsaved-{_stamp(datetime.now().astimezone())}"))


def unsaved_copies(path: Path, since: datetime) -> list[Path]:
    """Returns the copies that `unsaved_name` has named since some time, beside a file or anywhere in a folder."""
    if path.is_dir():
        copies = list(path.rglob("*.unsaved-*"))
    else:
        copies = [each for each in path.parent.glob("*.unsaved-*") if each.name.startswith(f"{path.stem}.unsaved-")]
    found = []
    for copy in copies:
        stamp = re.search(r"\.unsaved-(\d{8}-\d{6})", copy.name)
        if stamp and stamp[1] >= _stamp(since):
            found.append(copy)
    return sorted(found)


def _stamp(moment: datetime) -> str:
    return f"{moment.astimezone():%Y%m%d-%H%M%S}"


def local_path(url: str, origin: str = "") -> Path | None:
    """Returns the file that a URL names, or None if reaching it would take the network.

    A network share counts as the network, unless it is on the same server as `origin`, the URL of a file that the
    user opened.
    """
    try:
        server, path = _server_and_path(url)
        own_server = _server_and_path(origin)[0] if origin else ""
    except ValueError:
        return None
    if "\0" in path:
        return None
    if server:
        return Path(f"//{server}{path}") if server == own_server else None
    if os.name == "nt" and path[2:3] == ":":
        path = path[1:]
    return Path(path)


def _server_and_path(url: str) -> tuple[str, str]:
    """Splits a file URL, or raises ValueError. The server is empty for this machine."""
    parts = urlsplit(url)
    path = unquote(parts.path)
    if parts.scheme != "file" or not path.strip("/\\"):
        raise ValueError(f"{url} names no file")
    if parts.netloc not in ("", "localhost"):
        return parts.netloc.lower(), path
    if path[:2].strip("/\\"):
        return "", path
    # Java puts the server in the path: file:////server/share.
    server, slash, rest = path.replace("\\", "/").lstrip("/").partition("/")
    return server.lower(), slash + rest


def same_file(one: Path, other: Path) -> bool:
    """Tells whether two paths lead to one existing file, however they are spelt."""
    try:
        return one.samefile(other)
    except OSError:
        return False
