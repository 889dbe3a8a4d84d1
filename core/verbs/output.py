"""Writes a file that the user named. No front writes such a file in any other way."""

from collections.abc import Collection, Iterable
from pathlib import Path

from ..history import output
from ..history.folder_output import WrittenFolder, write_folder_output
from ..history.output import Written, refuse_repository
from .source import Source

__all__ = ["Written", "WrittenFolder", "refuse_repository", "write_folder_output", "write_output"]


def write_output(
    path: Path,
    data: bytes | Iterable[bytes],
    *,
    source: Source | None = None,
    kind: str = "",
    edited_files: Collection[Path] = (),
    force: bool = False,
) -> Written:
    """Writes a file by the rules of `history/output.py`. The caller must show the result's `note`."""
    store = source.store if source else None
    return output.write_output(path, data, store=store, kind=kind, edited_files=edited_files, force=force)
