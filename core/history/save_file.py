"""Saves a file as it is: finds or creates its model, and reads it with the right base IRI and its imports."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..errors import RepositoryError
from ..imports.resolver import resolve_imports
from ..imports.stored import RepositorySource
from ..model.names import one_line
from ..model.terms import split_iri
from ..progress import Progress, silent
from ..store.documents import digest
from ..store.records import Model
from ..store.store import Store
from ..syntax.archives import load
from ..syntax.read import read
from ..syntax.reading import Reading
from .details import Details, Saved
from .save import PreparedSave, base_for, parent_on, run_precommit_check, storable_text
from .transaction import transaction


def check_previewed(details: Details, data: bytes, path: Path) -> None:
    if details.previewed and details.previewed != digest(data):
        raise RepositoryError(f"{path} changed after it was previewed, so nothing was saved; look at it again")


def existing_model(store: Store, name: str | None, path: Path) -> Model | None:
    """Returns the model that a file is saved to, or None if that has yet to be created."""
    catalogue = store.catalogue
    if name is not None:
        if catalogue.matching(name):
            return catalogue.model(name)
        return None
    models = catalogue.models()
    if not models:
        return None
    tracking = [model for model in models if model.working_file == path.resolve()]
    if len(tracking) == 1:
        return tracking[0]
    return catalogue.model(None)


def model_for(store: Store, name: str | None, path: Path, reading: Reading) -> Model:
    """Returns the model that a file is saved to, creating it if need be."""
    if existing := existing_model(store, name, path):
        return existing
    if name is None:
        name = _proposed_name(path, reading)
    return store.catalogue.create_model(name)


def _proposed_name(path: Path, reading: Reading) -> str:
    stem = ""
    if reading.header.iri:
        local_name = split_iri(reading.header.iri)[1]
        stem = Path(local_name.strip("/#")).stem
    return one_line(stem or storable_text(path.stem)) or "ontology"


def prepare_file(store: Store, path: Path, model: Model | None, details: Details, progress: Progress) -> PreparedSave:
    """Reads a file and its imports, and runs the check that was asked for."""
    data = load(path)
    check_previewed(details, data, path)
    parent = None
    if model is not None:
        parent = parent_on(store.graph(model), details.branch)
    details = replace(details, base=base_for(parent, details))
    reading = read(data, str(path), details.base, progress)
    progress("Reading imports", 0.8)
    imports = resolve_imports(reading, path, RepositorySource(store))
    undecided = run_precommit_check(store, model, reading, imports, details, progress)
    return PreparedSave(
        data=data, file_name=path.name, reading=reading, imports=imports, details=details, undecided=undecided
    )


def save_file(store: Store, path: Path, model: str | None, details: Details, progress: Progress = silent) -> Saved:
    """Saves a file without making it the working file, as an import does."""
    prepared = prepare_file(store, path, existing_model(store, model, path), details, progress)
    progress("Saving", 0.85)
    with transaction(store):
        return prepared.save(store, model_for(store, model, path, prepared.reading))
