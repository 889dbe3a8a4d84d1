"""The hidden folder through which several files are changed as one, and the way back from any point.

It holds the new files, the old ones, and a journal of the steps. Each step is one rename, so taking it back needs no
room on the disk, and whether it was made can be told from what is left in the hidden folder. While the journal is
there the load is not complete. If its program has died, the next look at the folder takes the load back.
"""

from __future__ import annotations

import json
import os
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from uuid import uuid4

from ..errors import OntotrailError, Remedy, describe_os_error
from ..file_lock import try_lock
from ..files import remove_folder, rename
from ..notices import notify
from ..store.documents import digest_of_stream
from ..store.folder import checked_path

STAGE_PREFIX = ".ontotrail-load-"
_LINK = "link to "
_WAIT_SECONDS = 60

# Takes the `void_if` that a load was made with, and tells whether that is the case.
IsVoid = Callable[[str], bool]


class ChangedMeanwhileError(OntotrailError):
    remedy = Remedy.TRY_AGAIN

    def __str__(self) -> str:
        return f"{self.args[0]} was changed by another program meanwhile, so no file was written; try again"


class Step(NamedTuple):
    """`before` and `after` are what `state_of` gives."""

    path: str
    before: str | None
    after: str | None
    # Whether the file is a copy of unsaved work that another step replaces.
    is_copy: bool = False


def state_of(file: Path) -> str | None:
    """Returns a file's checksum or a link's target, and None if neither is there."""
    if file.is_symlink():
        return f"{_LINK}{file.readlink()}"
    if not file.is_file():
        return None
    with file.open("rb") as stream:
        return digest_of_stream(stream)


def folders_above(path: str) -> list[str]:
    """Returns the folders that lead to a path, the outermost first."""
    return [folder.as_posix() for folder in reversed(PurePosixPath(path).parents[:-1])]


class Stage:
    """The hidden folder of one load."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.top = folder.parent
        self._journal = folder / "journal"
        self._completed = folder / "completed"
        self._lock = (folder / "lock").open("ab", buffering=0)

    @classmethod
    def create(cls, top: Path) -> Stage:
        folder = top / f"{STAGE_PREFIX}{uuid4().hex[:12]}"
        folder.mkdir()
        stage = None
        try:
            stage = cls(folder)
            stage.try_lock()
            # This is also the sign that the lock has been taken.
            (folder / ".gitignore").write_bytes(b"*\n")
        except BaseException:
            if stage:
                stage.close()
            remove_folder(folder)
            raise
        return stage

    def try_lock(self) -> bool:
        return try_lock(self._lock)

    def close(self) -> None:
        self._lock.close()

    def remove(self) -> None:
        self.close()
        remove_folder(self.folder)

    @property
    def folds_case(self) -> bool:
        return (self.folder / "LOCK").exists()

    @property
    def is_under_way(self) -> bool:
        return self._journal.exists()

    def new_file(self, number: int) -> Path:
        return self.folder / f"new-{number}"

    def _old_file(self, number: int) -> Path:
        return self.folder / f"old-{number}"

    def carry_out(self, steps: Sequence[Step], void_if: str) -> None:
        """Makes the steps, whose new files must be in place. After an error, call `take_back`."""
        for number, step in enumerate(steps):
            if step.before and step.after:
                _link_or_copy(self.top / step.path, self._old_file(number))
        folders = {folder for step in steps if step.after for folder in folders_above(step.path)}
        new_folders = sorted(folder for folder in folders if not (self.top / folder).is_dir())
        draft = self.folder / "draft"
        write_synced(draft, json.dumps({"steps": steps, "new_folders": new_folders, "void_if": void_if}).encode())
        rename(draft, self._journal)
        _sync_folder(self.folder)
        for number, step in enumerate(steps):
            self._make(number, step)
        for folder in {(self.top / step.path).parent for step in steps}:
            _sync_folder(folder)
        rename(self._journal, self._completed)
        _sync_folder(self.folder)

    def _make(self, number: int, step: Step) -> None:
        file = self.top / step.path
        if state_of(file) != step.before:
            raise ChangedMeanwhileError(file)
        if step.after is None:
            rename(file, self._old_file(number))
            self._remove_empty(folders_above(step.path))
        else:
            self._make_room(step.path)
            rename(self.new_file(number), file)

    def was_made_in_vain(self, is_void: IsVoid) -> bool:
        """Tells whether the load is complete and untouched since, although its reason has come to nothing."""
        if not self._completed.exists():
            return False
        journal = json.loads(self._completed.read_bytes())
        steps = [Step(*values) for values in journal["steps"]]
        is_untouched = all(state_of(self.top / checked_path(step.path)) == step.after for step in steps if step.after)
        return is_untouched and is_void(journal["void_if"])

    def take_back(self) -> list[Path]:
        """Undoes the steps that were made. Returns the files that were left, since they have been changed again."""
        if self._completed.exists():
            rename(self._completed, self._journal)
        if not self.is_under_way:
            return []
        journal = json.loads(self._journal.read_bytes())
        left: list[Path] = []
        for number, values in reversed(list(enumerate(journal["steps"]))):
            step = Step(*values)
            if step.is_copy and left:
                continue
            if not self._undo(number, step):
                left.append(self.top / step.path)
            if step.before is None:
                self._remove_empty([each for each in folders_above(step.path) if each in journal["new_folders"]])
        self._journal.unlink()
        return left

    def _undo(self, number: int, step: Step) -> bool:
        file = self.top / checked_path(step.path)
        old, new = self._old_file(number), self.new_file(number)
        if os.path.lexists(new) or (step.before and not os.path.lexists(old)):
            return True
        if state_of(file) != step.after or any((self.top / each).is_symlink() for each in folders_above(step.path)):
            return False
        if step.before is None:
            rename(file, new)
            return True
        if file.is_dir() and not file.is_symlink():
            if any(file.iterdir()):
                return False
            file.rmdir()
        self._make_room(step.path)
        rename(old, file)
        return True

    def _make_room(self, path: str) -> None:
        for each in folders_above(path):
            folder = self.top / each
            if not folder.is_dir():
                folder.mkdir()
            elif self.folds_case:
                for sibling in folder.parent.iterdir():
                    if sibling.name != folder.name and sibling.name.casefold() == folder.name.casefold():
                        sibling.rename(folder)

    def _remove_empty(self, folders: Sequence[str]) -> None:
        for folder in reversed(folders):
            with suppress(OSError):
                (self.top / folder).rmdir()


def settle(top: Path, is_void: IsVoid | None = None) -> bool:
    """Waits for any load into this folder that is under way, and takes back any that was cut off.

    Returns whether there was one, since an earlier listing of the folder is then out of date.
    """
    try:
        names = [entry.name for entry in top.iterdir() if entry.name.startswith(STAGE_PREFIX)]
    except OSError:
        return False
    was_under_way = False
    for name in names:
        folder = top / name
        if folder.is_symlink():
            continue
        try:
            was_under_way |= (folder / "journal").exists()
            _settle_stage(folder, is_void)
        except (OSError, ValueError, TypeError, KeyError) as error:
            if (folder / "journal").exists():
                cause = describe_os_error(error) if isinstance(error, OSError) else f"{folder} is damaged"
                raise OntotrailError(
                    f"{top}: a load into this folder was cut off, and cannot be taken back: {cause}"
                ) from error
    return was_under_way


def _settle_stage(folder: Path, is_void: IsVoid | None) -> None:
    is_starting = not (folder / ".gitignore").exists() and time.time() - folder.stat().st_mtime < _WAIT_SECONDS
    if is_starting and not (folder / "journal").exists():
        return
    stage = Stage(folder)
    try:
        deadline = time.monotonic() + _WAIT_SECONDS
        while not stage.try_lock():
            if not stage.is_under_way:
                return
            if time.monotonic() > deadline:
                raise OntotrailError(
                    f"{stage.top}: another program is still writing to this folder; try again", remedy=Remedy.TRY_AGAIN
                )
            time.sleep(0.02)
        if stage.is_under_way or (is_void and stage.was_made_in_vain(is_void)):
            left = stage.take_back()
            said = f"A load into {stage.top} was cut off, and has been taken back."
            if left:
                said += f" These files were edited since, and are left as they are: {', '.join(map(str, left))}"
            notify(said)
        stage.remove()
    finally:
        stage.close()


def write_synced(file: Path, data: bytes) -> None:
    with file.open("xb") as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())


def copy_synced(file: Path, copy: Path) -> None:
    """Copies a file with its mode, or a link as a link."""
    if file.is_symlink():
        copy.symlink_to(file.readlink())
        return
    write_synced(copy, file.read_bytes())
    with suppress(OSError):
        shutil.copystat(file, copy)


def _link_or_copy(file: Path, copy: Path) -> None:
    # Windows would have to make a read-only file writable to remove its second name.
    if not file.is_symlink() and os.access(file, os.W_OK):
        with suppress(OSError):
            copy.hardlink_to(file)
            return
    copy_synced(file, copy)


def _sync_folder(folder: Path) -> None:
    """Makes renames outlast a power cut. Windows cannot open a folder, and some disks cannot sync one."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
