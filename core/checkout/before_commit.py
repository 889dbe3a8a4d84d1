"""What a save changes before it commits, and takes back if no commit comes of it: the branch, and the files."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..errors import ReadError, RepositoryError
from ..history.details import Details
from ..history.file_undo import FileChanges
from ..modules.write import load_files
from ..notices import notify
from ..store.folder import Folder, Role
from .branches import checked_branch_name
from .filters import for_the_disk, read_as_stored
from .in_the_way import work_in_the_way
from .index import committed_entries
from .state import HEADS, current_branch, target_of
from .store import CheckoutStore
from .working_tree import changed_paths


def new_branch_for(store: CheckoutStore, details: Details) -> str | None:
    name = (details.branch or "").strip()
    if not name or name == current_branch(store.git):
        return None
    if target_of(store.git, HEADS + checked_branch_name(store.git, name)):
        raise RepositoryError(f"git commits on the current branch alone; switch to {name}, and then save")
    return name


@contextmanager
def on_new_branch(store: CheckoutStore, details: Details, head: str | None) -> Iterator[None]:
    """Starts the branch that was asked for, if any, and goes back if the commit fails. No file changes for that."""
    git, name = store.git, new_branch_for(store, details)
    if name is None:
        yield
        return
    earlier = current_branch(git)
    if head:
        git("update-ref", "-m", "branch: Created from HEAD", HEADS + name, head, "")
    git("symbolic-ref", "-m", f"checkout: moving from {earlier or head} to {name}", "HEAD", HEADS + name)
    try:
        yield
    except BaseException:
        if target_of(git, "HEAD") == head:
            point_head(store, earlier, head)
            if head:
                git("update-ref", "-d", HEADS + name, head)
        raise


def point_head(store: CheckoutStore, branch: str | None, commit: str | None) -> None:
    """Makes HEAD name a branch, or else a commit, and touches no file."""
    if branch:
        store.git("symbolic-ref", "HEAD", HEADS + branch)
    elif commit:
        store.git("update-ref", "--no-deref", "HEAD", commit)


@contextmanager
def written(store: CheckoutStore, files: FileChanges) -> Iterator[None]:
    """Writes files into the working tree, and takes them back if no commit comes of it."""
    if not files:
        yield
        return
    git, top = store.git, store.path
    changed = changed_paths(git)
    committed = committed_entries(git, "HEAD", files)
    in_the_way = [path for path in files if path in changed or (committed[path] is None and (top / path).exists())]
    if in_the_way:
        raise work_in_the_way(store, in_the_way)
    stored = {path: data for path, data in files.items() if data is not None}
    folder = Folder.of({path: (Role.MODULE, data) for path, data in for_the_disk(git, stored).items()})

    def is_committed(path: str, _checksum: str) -> bool:
        # git does not look at a file that it was told to take for unchanged.
        with suppress(ReadError):
            entry = committed[path]
            return entry is not None and read_as_stored(git, [path])[path] == git("cat-file", "blob", entry.blob)
        return False

    head = target_of(git, "HEAD")
    load = load_files(top, folder, files.keys() - stored.keys(), is_committed)
    try:
        yield
    finally:
        if target_of(git, "HEAD") == head:
            load.take_back()
        load.keep()
    for file, copy in load.kept.items():
        notify(f"{file} held something that no commit does, which is kept as {copy}")
