"""Paths, and writing a file so that a crash leaves the old content or the new."""

import os
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit
from uuid import uuid4

from .errors import OntotrailError


def replace_file(path: Path, data: bytes) -> None:
    try:
        if path.exists() and not path.is_file():
            # A pipe or a terminal cannot be replaced, only written to.
            path.write_bytes(data)
            return
        target = path.resolve()
        temporary = target.with_name(f".ontotrail-{uuid4().hex[:12]}.tmp")
        try:
            with temporary.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise OntotrailError(f"{path}: it cannot be written: {error.strerror or error}") from error


def free_name(path: Path) -> Path:
    """`path`, or the first of `name-2`, `name-3`… that is not taken."""
    candidate, number = path, 1
    while candidate.exists():
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate


def local_path(url: str) -> Path | None:
    """None unless the URL names a file on this machine. A network share counts as the network."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return None
    path = unquote(parts.path)
    path = path[1:] if os.name == "nt" and path[2:3] == ":" else path
    is_local = parts.scheme == "file" and parts.netloc in ("", "localhost") and path[:2].strip("/\\") != ""
    return Path(path) if is_local and "\0" not in path else None
