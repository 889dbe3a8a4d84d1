"""Edits of the working file, which show as unsaved changes and can be undone."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import EditError, LockedError
from ..history.locks import broken_locks
from ..history.transaction import transaction
from ..history.working_file import WorkingFile
from ..progress import Progress, silent
from ..review.notes import answer_renames
from ..store.compression import pack, unpack
from ..store.records import Model
from ..store.store import Store
from .documents import bring_into_file, holding
from .draft import Draft
from .script import Step
from .steps import run_on


class Edited(NamedTuple):
    """The documents are packed, since many edits of a large file are kept for undo."""

    path: Path
    before: bytes
    after: bytes
    base: str | None
    successors: dict[str, str]
    entity: str | None = None
    keeps_layout: bool = True
    is_undoing: bool = False

    def inverse(self) -> Edited:
        return self._replace(before=self.after, after=self.before, is_undoing=not self.is_undoing)


def put_in(store: Store, model: Model, edit: Edited) -> None:
    """What else has changed in the file since stays."""
    renames = {new: old for old, new in edit.successors.items()} if edit.is_undoing else edit.successors
    with transaction(store) as current:
        bring_into_file(current, edit.path, unpack(edit.before), unpack(edit.after), edit.base, renames)
        answer_renames(store, model._key, dict.fromkeys(edit.successors.items(), None if edit.is_undoing else True))


def edit_working_file(store: Store, model: Model, steps: Sequence[Step], progress: Progress = silent) -> Edited:
    file = WorkingFile.read(store, model, None, progress)
    old = file.ontology
    draft = Draft(old.statements(), old.prefixes, old.imported, file.syntax)
    results = [run_on(draft, step) for step in steps]
    if draft.statements() == old.statements():
        raise EditError("that would change nothing")
    if broken := list(broken_locks(store, model._key, old, draft)):
        raise LockedError("; ".join(broken[:5]))
    data, keeps_layout = holding(file.data, draft, file.base, progress)
    shown = next((each for each in reversed(results) if isinstance(each, str)), None)
    edit = Edited(file.path, pack(file.data), pack(data), file.base, draft.renames | draft.merges, shown, keeps_layout)
    put_in(store, model, edit)
    return edit
