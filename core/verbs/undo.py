"""Undoing and redoing what was done to a repository, to working files, and in a checkout through git."""

from collections.abc import Sequence
from typing import NamedTuple

from ..files import unsaved_copies
from ..history.file_undo import FILES, FileChanges, bring_back, files_to_redo, write_again
from ..history.transaction import FileUpdate, OnUnsaved, transaction
from ..history.undo_log import LogEntry, OvertakenError, log_entries
from ..store.operations import Operation
from .source import Source

__all__ = ["OvertakenError", "Redoable", "Undone", "next_to_undo", "operations", "redo", "undo"]


class Redoable(NamedTuple):
    """What `redo` needs to do an undone step again."""

    step: Operation | LogEntry
    files: FileChanges | None = None


class Undone(NamedTuple):
    description: str
    file_updates: list[FileUpdate]
    # Sentences that the user must see, such as where a copy was kept.
    notes: Sequence[str] = ()
    redoable: Redoable | None = None


def undo(source: Source) -> Undone:
    """Undoes the last operation. A working file that held the newest version goes on doing so."""
    entry = _entry_to_undo(source)
    if entry is not None:
        return _undo_entry(source, entry)
    with transaction(source.store, OnUnsaved.LEAVE) as current:
        before = {model.iri: model.branch for model in source.models()}
        operation = source.store.operations.last_undoable()
        description = source.store.operations.undo()
        for model in source.models():
            # Unsaved work may stay on its branch, but must not be carried to another.
            if before.get(model.iri, model.branch) != model.branch:
                current.on_unsaved = OnUnsaved.REFUSE
    if operation is None:
        return Undone(description, current.file_updates)
    return Undone(
        description, current.file_updates, _work_set_aside(operation, current.file_updates), Redoable(operation)
    )


def _work_set_aside(operation: Operation, file_updates: list[FileUpdate]) -> list[str]:
    """An undo brings back a version, so the user must hear where the work is that the file held besides."""
    notes = []
    for update in file_updates:
        for copy in unsaved_copies(update.path, operation.at):
            if copy != update.kept and copy not in update.more_kept:
                notes.append(f"The unsaved work that was set aside has not been put back. It is in {copy}")
    return notes


def redo(source: Source, redoable: Redoable) -> list[FileUpdate]:
    """Does again what `undo` took back, unless something has been done there since. It can then be undone again."""
    step, files = redoable
    try:
        if isinstance(step, LogEntry):
            _redo_entry(source, step, files)
            return []
        with transaction(source.store, OnUnsaved.REFUSE) as current:
            if source.store.operations.only_removes(step):
                # A removal leaves the working files as they are.
                for model in source.models():
                    current.leave_working_file(model)
            if not source.store.operations.redo(step):
                raise OvertakenError("something else has been done there since")
    except OvertakenError as error:
        raise OvertakenError(f"{step.description} cannot be redone: {error}") from error
    return current.file_updates


def _redo_entry(source: Source, entry: LogEntry, files: FileChanges | None) -> None:
    if files is not None:
        write_again(source.store, entry, files)
    if source.is_checkout:
        from ..checkout.redo import redo_entry, stage_again

        if files is None:
            redo_entry(source.store, entry)
        else:
            stage_again(source.store, entry.facts)


def operations(source: Source) -> list[Operation]:
    """Returns the log of operations, newest first."""
    found = [*source.store.operations.listed(), *map(_operation_of, log_entries(source.store))]
    return sorted(found, key=lambda operation: operation.at, reverse=True)


def next_to_undo(source: Source) -> Operation | None:
    """Returns what `undo` would take back."""
    entry = _entry_to_undo(source)
    return _operation_of(entry) if entry else source.store.operations.last_undoable()


def _operation_of(entry: LogEntry) -> Operation:
    return Operation(0, entry.at, entry.description, entry.is_open)


def _entry_to_undo(source: Source) -> LogEntry | None:
    """Returns the newest open entry of the log, unless the repository itself holds a newer operation."""
    entry = next((each for each in log_entries(source.store) if each.is_open), None)
    operation = source.store.operations.last_undoable()
    if entry and operation and operation.at > entry.at:
        return None
    return entry


def _undo_entry(source: Source, entry: LogEntry) -> Undone:
    files = files_to_redo(source.store, entry)
    try:
        if source.is_checkout:
            from ..checkout.undo import undo_entry

            notes = undo_entry(source.store, entry)
        else:
            notes = bring_back(source.store, entry)
    except OvertakenError as error:
        # To go on to the one before at once would undo something that the user did not mean.
        entry.close()
        said = f"{entry.description} cannot be undone, since {error}"
        if following := next_to_undo(source):
            said += f". The next undo takes back: {following.description}"
        raise OvertakenError(said) from error
    entry.close()
    can_be_redone = entry.kind != FILES or files is not None
    return Undone(entry.description, [], notes, Redoable(entry, files) if can_be_redone else None)
