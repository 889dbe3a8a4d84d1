"""The verbs that save a new version: of a file, of some of its changes, of a document, a patch or an old version."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from ..diff.patches import apply_patch, read_patch
from ..errors import RepositoryError
from ..history.author import default_author
from ..history.details import Details, Saved
from ..history.reindex import read_version
from ..history.save import base_for, parent_on, prepare_rewritten, save, save_rewritten
from ..history.save_file import check_previewed, existing_model, model_for, prepare_file
from ..history.stale_files import refuse_file_of_other_branch, warning_if_taken_back
from ..history.take_back import with_only
from ..history.transaction import Transaction, transaction
from ..history.working_file import WorkingFile, name_of, read_on_top
from ..history.working_folder import refuse_part_of_working_folder
from ..hooks import Consent
from ..imports.resolver import borrowed_statements
from ..imports.stored import stored_imports
from ..model.types import StatementText
from ..modules.rewrite import rewrite_content
from ..progress import Progress, silent
from ..store.records import Model, Version
from ..syntax.archives import load
from ..syntax.read import read
from ..syntax.reading import Reading
from .compare import compare
from .faults import faults_of_save
from .source import Source
from .states import OntologyState, state_of_version

__all__ = [
    "commit",
    "commit_changes",
    "commit_document",
    "commit_patch",
    "commit_patch_file",
    "default_author",
    "restore",
]


def commit(source: Source, file: Path, model: str | None, details: Details, progress: Progress = silent) -> Saved:
    """Saves a file or a folder, which becomes the working one. A model or a branch that is not there is created.

    In a checkout it makes a git commit of the changed ontology files, or of those in the file or subfolder.
    """
    store = source.store
    if source.is_checkout:
        from ..checkout.save import prepare_working_tree, save_in_checkout

        source.model(model)
        prepared = prepare_working_tree(store, file, details, progress)
        progress("Saving", 0.85)
        saved = save_in_checkout(store, prepared, is_from_working_tree=True)
        return _with_faults(source, saved, details, prepared.reading)
    existing = existing_model(store, model, file)
    refuse_part_of_working_folder(store, existing, file)
    prepared = prepare_file(store, file, existing, _with_consent(details), progress)
    progress("Saving", 0.85)
    with transaction(store) as current:
        target = model_for(store, model, file, prepared.reading)
        saved = prepared.save(store, target)
        _finish_saving_file(current, target, file, details, saved)
    return _with_faults(source, saved, details, prepared.reading)


def commit_changes(
    source: Source,
    file: Path,
    model: str | None,
    change_ids: Collection[str],
    details: Details,
    progress: Progress = silent,
) -> Saved:
    """Saves a file as it would be with only some of its changes. The file itself keeps them all."""
    store = source.store
    _require_can_save(source, details)
    if source.is_checkout and file.resolve().is_relative_to(source.path):
        file = source.path
    elif source.is_checkout:
        raise RepositoryError(f"{file} is not in the checkout {source.path}; copy it there, and then save")
    target = existing_model(store, model, file) or source.model(model)
    refuse_part_of_working_folder(store, target, file)
    parent = parent_on(store.graph(target), details.branch)
    if parent is None:
        raise RepositoryError("the first version is saved whole, since it has no changes to choose from")
    base = base_for(parent, details)
    working = WorkingFile.of(file, read_on_top(store, target, parent, file, base, details.selection, progress), base)
    check_previewed(details, working.data, file)

    name = name_of(file)
    review = compare(state_of_version(source, parent), OntologyState(name, working.ontology)).review
    chosen = set(review.with_ids([change_id.lstrip("#") for change_id in change_ids]))
    rewritten = with_only(working, store.content(parent), review, chosen, progress)
    prepared = prepare_rewritten(store, target, [parent], rewritten, name, working.imports, _with_consent(details))
    if source.is_checkout:
        from ..checkout.save import save_in_checkout

        saved = save_in_checkout(store, prepared, is_from_working_tree=True)
        return _with_faults(source, saved, details, prepared.reading)
    with transaction(store) as current:
        saved = prepared.save(store, target)
        _track(current, target, file, saved)
    return _with_faults(source, saved, details, prepared.reading)


def commit_document(source: Source, data: bytes, file_name: str, model: str | None, details: Details) -> Saved:
    """Saves a document that lies in no file, such as a program's graph.

    The working file is left as it is, since the document was not made from it and need not have its syntax. In a
    checkout the ontology's own files are changed to say what the document does, and are committed.
    """
    store = source.store
    reading = read(data, file_name, details.base or None)
    if source.is_checkout:
        _require_can_save(source, details)
        parent = source.graph(source.model(model)).head
        if parent is None:
            raise RepositoryError(f"{source.path} has no ontology file to put the graph into; write one, and save that")
        return _with_faults(source, _save_statements(source, parent, reading.statements, details, silent), details)
    with transaction(store) as current:
        target = model_for(store, model, Path(file_name), reading)
        current.leave_working_file(target)
        # The base IRI is handed on, or the file's next save would lose it.
        details = replace(details, base=base_for(parent_on(store.graph(target), details.branch), details))
        saved = save(store, target, data, file_name, reading, _with_consent(details))
    return _with_faults(source, saved, details)


def commit_patch(
    source: Source, model: Model, patch: bytes, patch_name: str, details: Details, progress: Progress = silent
) -> Saved:
    """Saves the newest version of a branch with an RDF Patch made to it. The working file follows."""
    store = source.store
    _require_can_save(source, details)
    changes = read_patch(patch, patch_name)
    parent = parent_on(store.graph(model), details.branch)
    if parent is None:
        raise RepositoryError(f"{model.name} has no version to apply a patch to")
    return _save_statements(source, parent, apply_patch(changes, store.snapshot(parent)), details, progress)


def _save_statements(
    source: Source, parent: Version, wanted: set[StatementText], details: Details, progress: Progress
) -> Saved:
    """Saves a version's files, changed as little as they can be to hold these statements."""
    store = source.store
    imports = stored_imports(store, parent)
    modules, imported = store.snapshot(parent).modules, borrowed_statements(imports)
    rewritten = rewrite_content(store.content(parent), modules, wanted, parent.base, imported, progress)
    model = source.model_of(parent)
    return save_rewritten(store, model, [parent], rewritten, parent.file_name, imports, _with_consent(details))


def commit_patch_file(
    source: Source, model: Model, patch: Path, details: Details, progress: Progress = silent
) -> Saved:
    return commit_patch(source, model, load(patch), str(patch), details, progress)


def restore(source: Source, version: Version, details: Details, progress: Progress = silent) -> Saved:
    """Saves an old version's document again as the newest, so history only grows. The working file follows."""
    store = source.store
    _require_can_save(source, details)
    data = store.content(version)
    reading = read_version(store, version, progress)
    details = replace(
        _with_consent(details),
        message=details.message or f"Restore {version.name}",
        provenance=None if source.is_checkout else version.iri,
        undo_title=f"Restore {version.name}",
        base=version.base,
    )
    imports = stored_imports(store, version)
    return save(store, store.model_of(version), data, version.file_name, reading, details, imports)


def _require_can_save(source: Source, details: Details) -> None:
    """Follows git, and refuses before any slow work what it would not commit."""
    if source.is_checkout:
        from ..checkout.save import require_can_save

        require_can_save(source.store, details)


def _with_faults(source: Source, saved: Saved, details: Details, reading: Reading | None = None) -> Saved:
    if details.tells_faults:
        saved.warnings.extend(faults_of_save(source, saved, reading))
    return saved


def _with_consent(details: Details) -> Details:
    """A user is there to be asked, so dependent data follows renames by default, and anything more needs a yes."""
    return replace(details, consent=details.consent or Consent.RENAMES)


def _finish_saving_file(current: Transaction, model: Model, file: Path, details: Details, saved: Saved) -> None:
    store = current.store
    graph = store.graph(model)
    if not details.branch:
        refuse_file_of_other_branch(store, graph, saved.version, file)
    if warning := warning_if_taken_back(store, graph, saved.version, file):
        saved.warnings.append(warning)
    _track(current, model, file, saved)


def _track(current: Transaction, model: Model, file: Path, saved: Saved) -> None:
    """Makes a file that was saved the working file, which need not follow a version that was made from it."""
    current.leave_working_file(model)
    # The working file belongs to the current branch, so a file that went to another branch does not replace it.
    if model.working_file is None or saved.version.branch == model.branch:
        current.store.catalogue.set_working_file(model, file)
