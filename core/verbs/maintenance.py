"""Checking, copying and repairing a repository. Open it with `Source.open_as_is`, since it may be damaged."""

from datetime import datetime
from pathlib import Path
from uuid import uuid4

from ..errors import Remedy, RepositoryError
from ..files import free_name
from ..folders import data_folder
from ..history.reindex import rebuild
from ..history.verify import find_faults
from ..progress import Progress, silent
from ..store.store import Store
from .source import Source


def verify(source: Source, progress: Progress = silent) -> list[str]:
    """Returns what is wrong with the documents, the ids and the index, as sentences. It is empty if all is well."""
    return find_faults(source.store, progress)


def reindex(source: Source, progress: Progress = silent, *, only_outdated: bool = False) -> None:
    """Rebuilds the statement index from the documents."""
    rebuild(source.store, progress, only_outdated=only_outdated)


def backup_name(repository: Path) -> str:
    return f"{repository.stem}-{datetime.now().astimezone():%Y%m%d-%H%M%S}.ontotrail"


def back_up(source: Source, target: Path, progress: Progress = silent) -> Path:
    """Writes a checked copy, also while the repository is in use, and returns its path.

    In a folder, the copy gets a name with the time. No file is ever overwritten.
    """
    if source.is_checkout:
        raise RepositoryError(
            f"{source.path}: git keeps this history, so push it or copy the folder. "
            f"Your ticks and comments are under {data_folder() / 'checkouts'}"
        )
    if target.is_dir():
        target = free_name(target / backup_name(source.path))
    if target.exists():
        raise RepositoryError(f"{target}: a file of this name exists already")
    partial = target.with_name(f".ontotrail-{uuid4().hex[:12]}.tmp")
    try:
        progress("Copying", None)
        source.store.database.copy_to(partial, target)
        with Store.open(partial) as copy:
            faults = find_faults(copy, progress, with_index=False)
        if faults:
            raise RepositoryError(f"{source.path} is damaged, so no backup was made: {faults[0]}", remedy=Remedy.VERIFY)
        partial.rename(target)
    finally:
        partial.unlink(missing_ok=True)
    return target
