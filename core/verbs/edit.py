"""Edits of the working file. They show as unsaved changes, and can be undone."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..blocks.revisions import rereading_by_blocks
from ..diff.files import homes_of
from ..edit.documents import rewrite_to_draft
from ..edit.draft import draft_of, name_of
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
from ..model.types import Iri, as_iri
from ..modules.rewritten import changed_files, notes_on
from ..phrases import listed
from ..progress import Progress, silent
from ..review.notes import answer_renames
from ..store.compression import pack, unpack
from ..store.folder import Content, Folder, Role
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
    "homes_of",
    "name_of",
    "redo_edit",
    "suggested_name",
    "text_annotation_wording",
    "undo_edit",
]

_log = logging.getLogger(__name__)
_MOST_LOCKS_NAMED = 5


class _PackedFolder(NamedTuple):
    files: dict[str, tuple[Role, bytes]]
    selection: str


class Edit(NamedTuple):
    """A change that was made to a working file or folder, with all that is needed to undo it."""

    path: Path
    # The documents are compressed, since many edits of a large file are kept.
    packed_before: bytes | _PackedFolder
    packed_after: bytes | _PackedFolder
    base: str | None
    # What the entities that were renamed or merged have become.
    successors: dict[Iri, Iri]
    # The entity to show next.
    entity: Iri | None
    layout_lost: bool
    # The names of the files that changed, and what else the user must be told.
    files: tuple[str, ...] = ()
    note: str = ""

    @property
    def outcome(self) -> str:
        """Says what happened, as a sentence without its full stop."""
        if self.note:
            return f"Changed {listed(self.files)}; {self.note}"
        return f"Changed {listed(self.files)}"


@rereading_by_blocks()
def edit_working_file(source: Source, model: Model, steps: Sequence[Step], progress: Progress = silent) -> Edit:
    """Runs steps on the model's working file. Their arguments do not name the model."""
    file = WorkingFile.read(source.store, model, None, progress)
    original = file.ontology
    draft = draft_of(original.statements(), original.prefixes, original.imported, file.syntax, original.modules)
    entity = None
    for step in steps:
        result = run_step(draft, step)
        if isinstance(result, str):
            entity = as_iri(result)
    if draft.statements() == original.statements() and not draft.places:
        raise EditError("that would change nothing")
    if broken := list(broken_locks(source.store, model, original, draft)):
        raise LockedError("; ".join(broken[:_MOST_LOCKS_NAMED]))

    rewritten = rewrite_to_draft(file.data, draft, file.base, progress)
    edit = Edit(
        path=file.path,
        packed_before=_packed(file.data),
        packed_after=_packed(rewritten.data),
        base=file.base,
        successors=draft.successors,
        entity=entity,
        layout_lost=not rewritten.keeps_layout,
        files=tuple(changed_files(file.data, rewritten.data) or [file.path.name]),
        note=notes_on(rewritten),
    )
    redo_edit(source, model, edit, progress)
    _log.info("edited %s in %d steps", file.path, len(steps))
    return edit


def redo_edit(source: Source, model: Model, edit: Edit, progress: Progress = silent) -> None:
    """Makes an edit in the file. Whatever else has changed there stays."""
    progress("Editing the file", None)
    change = DocumentChange(_unpacked(edit.packed_before), _unpacked(edit.packed_after), edit.base, edit.successors)
    with transaction(source.store) as current:
        merge_into_file(current, edit.path, change)
        # The user made these renames, so no later review or save need ask about them.
        answer_renames(source.store, model, dict.fromkeys(edit.successors.items(), True))


def undo_edit(source: Source, model: Model, edit: Edit, progress: Progress = silent) -> None:
    """Takes an edit out of the file. Whatever else has changed there stays."""
    progress("Editing the file", None)
    predecessors = {new: old for old, new in edit.successors.items()}
    change = DocumentChange(_unpacked(edit.packed_after), _unpacked(edit.packed_before), edit.base, predecessors)
    with transaction(source.store) as current:
        merge_into_file(current, edit.path, change)
        answer_renames(source.store, model, dict.fromkeys(edit.successors.items(), None))


def _packed(content: Content) -> bytes | _PackedFolder:
    if isinstance(content, bytes):
        return pack(content)
    files = {path: (entry.role, pack(content.data(path))) for path, entry in content.entries.items()}
    return _PackedFolder(files, content.selection)


def _unpacked(packed: bytes | _PackedFolder) -> Content:
    if isinstance(packed, bytes):
        return unpack(packed)
    return Folder.of({path: (role, unpack(data)) for path, (role, data) in packed.files.items()}, packed.selection)
