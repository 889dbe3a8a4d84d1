"""Undoing what was done to names, dates, branches and removals."""

from typing import NamedTuple

from ..history.transaction import FileUpdate, OnUnsaved, transaction
from ..store.operations import Operation
from .source import Source


class Undone(NamedTuple):
    description: str
    file_updates: list[FileUpdate]


def undo(source: Source) -> Undone:
    """Undoes the last operation. A working file that held the newest version goes on doing so."""
    with transaction(source.store, OnUnsaved.LEAVE) as current:
        before = {model.iri: model.branch for model in source.models()}
        description = source.store.operations.undo()
        for model in source.models():
            # Unsaved work may stay on its branch, but must not be carried to another.
            if before.get(model.iri, model.branch) != model.branch:
                current.on_unsaved = OnUnsaved.REFUSE
    return Undone(description, current.file_updates)


def operations(source: Source) -> list[Operation]:
    """Returns the log of operations, newest first."""
    return source.store.operations.listed()
