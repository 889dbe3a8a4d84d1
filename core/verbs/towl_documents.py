"""Imports τOWL's documents, and writes them into a folder."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import NamedTuple

from ..errors import OntotrailError, describe_os_error
from ..history.details import FileUpdate
from ..history.transaction import transaction
from ..phrases import counted
from ..progress import Progress, silent
from ..store.records import Model
from ..syntax.archives import load
from ..towl.documents.import_slices import import_document, import_schema
from ..towl.documents.slice_lists import (
    ANNOTATIONS_ROOT,
    DOCUMENT_ENDING,
    SCHEMA_ENDING,
    document_xml,
    is_squashed,
    read_schema,
    read_slice_list,
    root_name,
    schema_xml,
)
from ..towl.documents.slices import TemporalDocument, TemporalSchema, name_of_series
from ..towl.documents.stored import stored_document, stored_schema
from ..towl.documents.unsquash import Squashed
from ..towl.hooks import left_behind_warnings
from ..towl.links import links_around, schema_of
from ..towl.locations import AllowedLocations
from .output import Written, refuse_repository, write_output
from .source import Source
from .towl_annotations import save_annotation_file

__all__ = ["AllowedLocations", "Imported", "export_temporal", "import_chosen_file", "import_temporal", "unsquash"]

_log = logging.getLogger(__name__)
_SLICE_LIST_OUTPUT = "list of slices"


class Imported(NamedTuple):
    """The model that an import went to, a sentence on what was saved, and what else the user should know."""

    model: Model
    summary: str
    warnings: list[str]
    file_updates: list[FileUpdate]


def import_temporal(
    source: Source, path: Path, model: str | None, reach: AllowedLocations, progress: Progress = silent
) -> Imported:
    """Saves a temporal schema, a temporal or squashed document with its schema, or an annotation document.

    Slices go to models that are named after them, unless `model` is given. Working files follow.
    """
    if root_name(path) == ANNOTATIONS_ROOT:
        target = source.model(model)
        location = save_annotation_file(source, target, path)
        summary = f"Saved {location}." if location else "The annotations are the same as before."
        return Imported(target, summary, [], [])

    store = source.store
    found = _read_slices(path, reach)
    warnings = []
    with transaction(store) as current:
        if isinstance(found, TemporalSchema):
            saved = import_schema(store, found, model, progress)
        else:
            saved = import_document(store, found, model, progress)
        if saved.added:
            warnings = left_behind_warnings(store, schema_of(store, saved.model))
    _log.info("imported %d slices from %s", saved.added, path)
    return Imported(saved.model, f"Saved {counted(saved.added, 'slice')}.", warnings, current.file_updates)


def import_chosen_file(
    source: Source, path: Path, shown_model: str | None, reach: AllowedLocations, progress: Progress = silent
) -> Imported:
    """Imports where the user names no model: annotations go to the one on show, and slices to those that they name."""
    model = shown_model if root_name(path) == ANNOTATIONS_ROOT else None
    return import_temporal(source, path, model, reach, progress)


def export_temporal(source: Source, model: Model, folder: Path, progress: Progress = silent) -> list[Written]:
    """Writes a model's temporal schema, the temporal documents of its instances, and all their slices."""
    store = source.store
    progress("Reading the slices", None)
    schema = stored_schema(store, model)
    files = {slice_.location: slice_.data() for slice_ in schema.schemas + schema.annotations}
    files[schema.location] = schema_xml(schema)
    for link in links_around(store, model):
        if store.graph(link.instances).head:
            files |= _files_of(stored_document(store, link.instances, frozenset(files)))
    return _write_folder(folder, files, source)


def unsquash(path: Path, folder: Path) -> list[Written]:
    """Writes the slices of a squashed document, and the temporal document that lists them."""
    squashed = Squashed(load(path), str(path))
    location = name_of_series(squashed.slices, squashed.file) + DOCUMENT_ENDING
    schema = TemporalSchema(squashed.schema_location or SCHEMA_ENDING)
    return _write_folder(folder, _files_of(TemporalDocument(location, schema, squashed.slices)), None)


def _read_slices(path: Path, reach: AllowedLocations) -> TemporalSchema | TemporalDocument:
    if not is_squashed(path):
        return read_slice_list(path, reach)
    squashed = Squashed(load(path), str(path))
    # A squashed document is often passed on without its schema.
    schema = TemporalSchema("")
    if squashed.schema_location and reach.has(squashed.schema_location):
        schema = read_schema(squashed.schema_location, reach)
    return TemporalDocument(path.name, schema, squashed.slices)


def _files_of(document: TemporalDocument) -> dict[str, bytes]:
    files = {slice_.location: slice_.data() for slice_ in document.slices}
    files[document.location] = document_xml(document)
    return files


def _is_slice_list(name: str) -> bool:
    return name.endswith((SCHEMA_ENDING, DOCUMENT_ENDING))


def _write_folder(folder: Path, files: dict[str, bytes], source: Source | None) -> list[Written]:
    """Writes files by name. A slice never changes, so only the lists of slices may replace what is there."""
    for name, data in files.items():
        path = folder / name
        refuse_repository(path)
        if not _is_slice_list(name) and path.exists() and load(path) != data:
            raise OntotrailError(f"{path} is there with other content, so nothing was written; choose another folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OntotrailError(describe_os_error(error)) from error
    written = []
    for name, data in files.items():
        kind = _SLICE_LIST_OUTPUT if _is_slice_list(name) else ""
        written.append(write_output(folder / name, data, source=source, kind=kind))
    return written
