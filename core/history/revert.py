"""Verbs that change a document by its statements: revert a change, save only some changes, and apply a patch."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from ..diff.structural import Comparison
from ..errors import OntotrailError
from ..imports.resolver import Import, borrowed_statements
from ..layout.rewrite import Rewritten, rewrite
from ..model.names import Names
from ..model.ontology import Ontology
from ..progress import Progress, silent
from ..review.notes import rename_answers
from ..review.review import Review
from ..store.documents import digest
from ..store.records import Version
from ..store.store import Store
from .checkout import write_keeping
from .working_file import WorkingFile, file_checksum


class Reverted(NamedTuple):
    file: Path
    # The copy of the file as it was, if it held unsaved work.
    kept: Path | None
    keeps_layout: bool


def review_of(store: Store, model: int, old: Ontology, new: Ontology) -> Review:
    return Review(Comparison(old, new), Names(new, old), rename_answers(store, model))


def _rewritten(
    data: bytes, wanted: set[str], base: str | None, imports: Sequence[Import], progress: Progress
) -> Rewritten:
    return rewrite(data, wanted, base, borrowed_statements(imports), progress)


def revert(
    store: Store, old: Version, new: Version | None, ids: Collection[str], progress: Progress = silent
) -> Reverted:
    """Takes changes back in the working file. They lie between two versions, or with no `new` are not saved yet."""
    file = WorkingFile.read(store, store.model_of(old), None, progress)
    review = review_of(store, old._model, store.snapshot(old), store.snapshot(new) if new else file.ontology)
    wanted = review.without(review.with_ids(ids), set(file.ontology.statements()))
    if wanted == file.ontology.statements():
        raise OntotrailError(f"{file.path} does not hold that change any more")
    data, keeps_layout = _rewritten(file.data, wanted, file.base, file.imports, progress)
    if file_checksum(file.path) != digest(file.data):
        raise OntotrailError(f"{file.path} was changed meanwhile, so it was left alone; try again")
    return Reverted(file.path, write_keeping(store, data, file.path), keeps_layout)
