"""A checked copy of a repository, which may be in use meanwhile."""

from datetime import datetime
from pathlib import Path
from uuid import uuid4

from ..errors import RepositoryError
from ..files import free_name
from ..progress import Progress, silent
from ..store.store import Store
from .verify import verify


def backup_name(repository: Path) -> str:
    return f"{repository.stem}-{datetime.now().astimezone():%Y%m%d-%H%M%S}.ontotrail"


def back_up(store: Store, target: Path, progress: Progress = silent) -> Path:
    """In a folder, the copy gets a name with the time. No file is ever overwritten."""
    target = free_name(target / backup_name(store.path)) if target.is_dir() else target
    if target.exists():
        raise RepositoryError(f"{target}: a file of this name exists already")
    partial = target.with_name(f".ontotrail-{uuid4().hex[:12]}.tmp")
    try:
        progress("Copying", None)
        store.database.copy_to(partial, target)
        with Store.open(partial) as copy:
            faults = verify(copy, progress, with_index=False)
        if faults:
            raise RepositoryError(f"{store.path} is damaged, so no backup was made: {faults[0]}")
        partial.rename(target)
    finally:
        partial.unlink(missing_ok=True)
    return target
