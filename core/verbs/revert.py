"""The verb that takes chosen changes back in the working file. `undo` brings them back."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from ..blocks.revisions import rereading_by_blocks
from ..errors import OntotrailError, Remedy
from ..history.file_undo import FileChanges, changes_between, kept_file, undoable
from ..history.folder_output import write_folder_changes
from ..history.take_back import without_changes
from ..history.undo_log import LogEntry
from ..history.working_file import WorkingFile
from ..modules.disk import file_checksum
from ..modules.rewritten import notes_on
from ..notices import notify
from ..phrases import listed
from ..progress import Progress, silent
from ..review.overrides import Overrides
from ..store.folder import Content, Folder, checksum_of
from ..store.records import Version
from .compare import compare
from .output import write_output
from .source import Source
from .states import OntologyState, state_of_version


class Reverted(NamedTuple):
    """What a revert did to the working file or folder."""

    file: Path
    # The copy of each file as it was, if it held unsaved work.
    copies: tuple[Path, ...]
    keeps_layout: bool
    # What the user must be told about layout, or about files that were left alone.
    layout_note: str = ""

    @property
    def kept(self) -> Path | None:
        return next(iter(self.copies), None)


@rereading_by_blocks()
def revert(
    source: Source, old: Version, new: Version | None, change_ids: Collection[str], progress: Progress = silent
) -> Reverted:
    """Takes changes back in the working file. They lie between two versions, or with no `new` are not saved yet."""
    file = WorkingFile.read(source.store, source.model_of(old), None, progress)
    if new is None:
        new_state = OntologyState(file.path.name, file.ontology)
    else:
        new_state = state_of_version(source, new)
    review = compare(state_of_version(source, old), new_state, overrides=Overrides()).review

    changes = review.with_ids(change_ids)
    if not file.ontology.modules and any(change.relocation for change in changes):
        raise OntotrailError(f"{file.path} is one file, so a relocation cannot be taken back in it")
    rewritten = without_changes(file, source.store.content(old), review, changes, progress)
    if _are_same(rewritten.data, file.data):
        raise OntotrailError(f"{file.path} does not hold that change any more")

    store = source.store
    description = f"Revert {listed(list(dict.fromkeys(review.name(change.entity) for change in changes)), 3)}"
    # A revert drops work on purpose, so unlike other edits in place it keeps a copy of what no version holds.
    if isinstance(rewritten.data, Folder):
        assert isinstance(file.data, Folder)
        before, after = store.change_on_disk(file.path, file.data, rewritten.data)
        files = changes_between(before, after)
        with _undoable(source, old, description, file.path, files) as entry:
            written = write_folder_changes(file.path, before, after, None if source.is_checkout else store)
        copies = tuple(written.kept.values())
        if source.is_checkout and entry:
            # Copies beside the files would show in git, so those that undo keeps stand for them.
            copies += tuple(kept_file(entry, path) for path in sorted(files) if path in before.entries)
    else:
        if file_checksum(file.path) != checksum_of(file.data):
            raise OntotrailError(
                f"{file.path} was changed meanwhile, so it was left alone; try again", remedy=Remedy.TRY_AGAIN
            )
        with _undoable(source, old, description, file.path.parent, {file.path.name: rewritten.data}):
            kept = write_output(file.path, rewritten.data, source=source).kept
        copies = (kept,) if kept else ()
    return Reverted(file.path, copies, rewritten.keeps_layout, notes_on(rewritten))


def _are_same(first: Content, second: Content) -> bool:
    if isinstance(first, bytes) and isinstance(second, bytes):
        return first == second
    return checksum_of(first) == checksum_of(second)


@contextmanager
def _undoable(
    source: Source, old: Version, description: str, top: Path, files: FileChanges
) -> Iterator[LogEntry | None]:
    """Beside a repository file the copies keep the work, so there a revert goes on if undo's log cannot be written."""
    with ExitStack() as stack:
        try:
            entry = stack.enter_context(undoable(source.store, source.model_of(old), description, top, files))
        except OntotrailError as error:
            if source.is_checkout:
                raise
            notify(f"Undo will not bring this back. {error}")
            entry = None
        yield entry
