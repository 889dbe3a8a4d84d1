"""Verbs that change a document by its statements: revert a change, save only some changes, and apply a patch."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..diff.patches import Patch, apply_patch
from ..diff.structural import Comparison
from ..errors import OntotrailError, RepositoryError
from ..imports.resolving import Import, borrowed_statements, resolve_imports
from ..imports.stored import RepositorySource, stored_imports
from ..layout.rewriting import Rewritten, rewrite
from ..model.names import Names
from ..model.ontology import Ontology, StatementSet
from ..progress import Progress, silent
from ..review.notes import rename_answers
from ..review.review import Review
from ..store.documents import digest
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.read import read
from ..syntax.reading import Syntax
from ..syntax.unpacking import load
from .loading import file_checksum, write_keeping
from .saving import Details, Saved, check_previewed, save


class WorkingFile(NamedTuple):
    path: Path
    data: bytes
    ontology: StatementSet
    imports: list[Import]
    base: str | None
    syntax: Syntax

    @classmethod
    def read(cls, store: Store, model: Model, path: Path | None = None, progress: Progress = silent) -> WorkingFile:
        path, head = path or model.working_file, store.graph(model).head
        if path is None:
            raise RepositoryError(f"{model.name} has no working file; load a version into one first")
        data, base = load(path), head.base if head else None
        reading = read(data, str(path), base, progress)
        imports = resolve_imports(reading, path, RepositorySource(store))
        return cls(path, data, reading.ontology(borrowed_statements(imports)), imports, base, reading.syntax)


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
    file = WorkingFile.read(store, store.catalogue.model_with_key(old._model), None, progress)
    review = review_of(store, old._model, store.snapshot(old), store.snapshot(new) if new else file.ontology)
    wanted = review.without(review.with_ids(ids), set(file.ontology.statements()))
    if wanted == file.ontology.statements():
        raise OntotrailError(f"{file.path} does not hold that change any more")
    data, keeps_layout = _rewritten(file.data, wanted, file.base, file.imports, progress)
    if file_checksum(file.path) != digest(file.data):
        raise OntotrailError(f"{file.path} was changed meanwhile, so it was left alone; try again")
    return Reverted(file.path, write_keeping(store, data, file.path), keeps_layout)


def save_chosen(
    store: Store, model: Model, path: Path, ids: Collection[str], details: Details, progress: Progress = silent
) -> Saved:
    """Saves a file as it would be with only some of its changes. The file itself keeps them all."""
    graph, file = store.graph(model), WorkingFile.read(store, model, path, progress)
    check_previewed(details, file.data, path)
    parent = graph.heads.get(details.branch or model.branch) or graph.head
    if parent is None:
        raise RepositoryError("the first version is saved whole, since it has no changes to choose from")
    review = review_of(store, model._key, store.snapshot(parent), file.ontology)
    chosen = set(review.with_ids(ids))
    wanted = review.without(
        [change for change in review.all_changes() if change not in chosen], set(file.ontology.statements())
    )
    return save_rewritten(
        store,
        model,
        [parent],
        _rewritten(file.data, wanted, file.base, file.imports, progress),
        path.name,
        file.imports,
        details,
    )


def commit_patch(store: Store, model: Model, patch: Patch, details: Details, progress: Progress = silent) -> Saved:
    """Saves the newest version of a branch with a patch made to it."""
    graph = store.graph(model)
    parent = graph.heads.get(details.branch or model.branch) or graph.head
    if parent is None:
        raise RepositoryError(f"{model.name} has no version to apply a patch to")
    imports = stored_imports(store, parent._key)
    rewritten = _rewritten(
        store.document(parent), apply_patch(patch, store.snapshot(parent)), parent.base, imports, progress
    )
    return save_rewritten(store, model, [parent], rewritten, parent.file_name, imports, details)


def save_rewritten(
    store: Store,
    model: Model,
    parents: Sequence[Version],
    rewritten: Rewritten,
    name: str,
    imports: Sequence[Import],
    details: Details,
) -> Saved:
    parent, ids = parents[0], tuple(each.id for each in parents)
    reading = read(rewritten.data, name, parent.base)
    at_hand = {each.record.iri: each for each in imports if each.data is not None}
    source = RepositorySource(store)
    resolved = resolve_imports(reading, None, lambda iri: at_hand.get(iri) or source(iri))
    saved = save(store, model, rewritten.data, name, reading, replace(details, base=parent.base, parents=ids), resolved)
    return saved._replace(is_afresh=not rewritten.keeps_layout)
