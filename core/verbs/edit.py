"""Edits of the working file. They show as unsaved changes, and can be undone."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..edit.documents import rewrite_to_draft
from ..edit.draft import Draft, name_of
from ..edit.entity_types import EntityType
from ..edit.notation import ExactStatement
from ..edit.operations.add import suggested_name
from ..edit.operations.hierarchy import hierarchy_of
from ..edit.script import Step
from ..edit.steps import run_step
from ..edit.wording import annotation_wording, axiom_wording, text_annotation_wording
from ..edit.working_file import DocumentChange, merge_into_file
from ..errors import EditError, LockedError
from ..history.locks import broken_locks
from ..history.transaction import transaction
from ..history.working_file import WorkingFile
from ..layout.rewrite import AFRESH
from ..model.types import Iri, as_iri
from ..progress import Progress, silent
from ..review.notes import answer_renames
from ..store.compression import pack, unpack
from ..store.records import Model
from .source import Source

__all__ = [
    "Edit",
    "EntityType",
    "ExactStatement",
    "Step",
    "annotation_wording",
    "axiom_wording",
    "edit_working_file",
    "hierarchy_of",
    "name_of",
    "redo_edit",
    "suggested_name",
    "text_annotation_wording",
    "undo_edit",
]

_log = logging.getLogger(__name__)
_MOST_LOCKS_NAMED = 5


class Edit(NamedTuple):
    """A change that was made to a working file, with all that is needed to undo it."""

    path: Path
    # The documents are compressed, since many edits of a large file are kept.
    packed_before: bytes
    packed_after: bytes
    base: str | None
    # What the entities that were renamed or merged have become.
    successors: dict[Iri, Iri]
    # The entity to show next.
    entity: Iri | None
    layout_lost: bool

    @property
    def outcome(self) -> str:
        """Says what happened, as a sentence without its full stop."""
        if self.layout_lost:
            return f"Changed {self.path.name}; {AFRESH}"
        return f"Changed {self.path.name}"


def edit_working_file(source: Source, model: Model, steps: Sequence[Step], progress: Progress = silent) -> Edit:
    """Runs steps on the model's working file. Their arguments do not name the model."""
    file = WorkingFile.read(source.store, model, None, progress)
    original = file.ontology
    draft = Draft(original.statements(), original.prefixes, original.imported, file.syntax)
    entity = None
    for step in steps:
        result = run_step(draft, step)
        if isinstance(result, str):
            entity = as_iri(result)
    if draft.statements() == original.statements():
        raise EditError("that would change nothing")
    if broken := list(broken_locks(source.store, model, original, draft)):
        raise LockedError("; ".join(broken[:_MOST_LOCKS_NAMED]))

    rewritten = rewrite_to_draft(file.data, draft, file.base, progress)
    edit = Edit(
        path=file.path,
        packed_before=pack(file.data),
        packed_after=pack(rewritten.data),
        base=file.base,
        successors=draft.successors,
        entity=entity,
        layout_lost=not rewritten.keeps_layout,
    )
    redo_edit(source, model, edit, progress)
    _log.info("edited %s in %d steps", file.path, len(steps))
    return edit


def redo_edit(source: Source, model: Model, edit: Edit, progress: Progress = silent) -> None:
    """Makes an edit in the file. Whatever else has changed there stays."""
    progress("Editing the file", None)
    change = DocumentChange(unpack(edit.packed_before), unpack(edit.packed_after), edit.base, edit.successors)
    with transaction(source.store) as current:
        merge_into_file(current, edit.path, change)
        # The user made these renames, so no later review or save need ask about them.
        answer_renames(source.store, model, dict.fromkeys(edit.successors.items(), True))


def undo_edit(source: Source, model: Model, edit: Edit, progress: Progress = silent) -> None:
    """Takes an edit out of the file. Whatever else has changed there stays."""
    progress("Editing the file", None)
    predecessors = {new: old for old, new in edit.successors.items()}
    change = DocumentChange(unpack(edit.packed_after), unpack(edit.packed_before), edit.base, predecessors)
    with transaction(source.store) as current:
        merge_into_file(current, edit.path, change)
        answer_renames(source.store, model, dict.fromkeys(edit.successors.items(), None))
