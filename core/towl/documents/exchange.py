"""Exports a schema and its instances as a folder of τOWL documents, and imports such documents."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...errors import OntotrailError, ReadError
from ...files import replace_file
from ...history.details import Details
from ...history.save import save
from ...hooks import SavePoint
from ...phrases import counted
from ...progress import Progress, silent, tracked
from ...store.documents import digest
from ...store.records import Model
from ...store.store import Store
from ...syntax.archives import load
from ...syntax.read import read
from ...syntax.xml_tree import XmlTree
from ..annotation_sets import add_annotation_set, annotate, annotation_sets
from ..annotations import read_annotations
from ..links import link_of, links_to, set_link
from ..locations import Reach
from ..schema_primitives import stem_of
from .slices import (
    Slice,
    TemporalDocument,
    TemporalSchema,
    document_xml,
    read_file,
    read_schema,
    schema_xml,
    stored_document,
    stored_schema,
)
from .unsquash import Squashed


def write_folder(folder: Path, files: dict[str, bytes]) -> list[Path]:
    """A file that is there with other content is never replaced, unless it is one of the two lists of slices."""
    for name, data in files.items():
        is_list = name.endswith(("TemporalSchema.xml", "TemporalDocument.xml"))
        if not is_list and (folder / name).exists() and load(folder / name) != data:
            raise OntotrailError(
                f"{folder / name} is there with other content, so nothing was written; choose another folder"
            )
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        replace_file(folder / name, data)
    return [folder / name for name in files]


def document_files(document: TemporalDocument) -> dict[str, bytes]:
    return {each.location: each.data() for each in document.slices} | {document.location: document_xml(document)}


def export_folder(store: Store, model: Model, folder: Path) -> list[Path]:
    """The model's temporal schema, with the temporal document of each model of instances."""
    schema, link = stored_schema(store, model), link_of(store, model)
    files = {each.location: each.data() for each in schema.schemas + schema.annotations} | {
        schema.location: schema_xml(schema)
    }
    for instances in [link] if link else links_to(store, model):
        if store.graph(instances.instances).head:
            files |= document_files(stored_document(store, instances.instances, set(files)))
    return write_folder(folder, files)


def unsquash_into(squashed: Squashed, folder: Path) -> list[Path]:
    name = f"{_model_name(squashed.slices, squashed.file)}TemporalDocument.xml"
    schema = TemporalSchema(squashed.schema_location or "TemporalSchema.xml")
    return write_folder(folder, document_files(TemporalDocument(name, schema, squashed.slices)))


def root_name(path: Path) -> str:
    return XmlTree(load(path), str(path)).root.tag


def is_squashed(path: Path) -> bool:
    return root_name(path) not in ("temporalOntologySchema", "temporalRoot", "ontologyAnnotationSet")


def schema_of_squashed(squashed: Squashed, reach: Reach) -> TemporalSchema:
    if squashed.schema_location is None:
        raise ReadError("it names no temporal schema", file=squashed.file)
    return read_schema(squashed.schema_location, reach)


def _model_name(slices: Sequence[Slice], fallback: str) -> str:
    return re.sub(r"_V\d+$", "", stem_of(slices[0].location if slices else Path(fallback).name)) or "ontology"


def _take_slices(store: Store, name: str, slices: Sequence[Slice], progress: Progress) -> tuple[Model, int]:
    """A slice that the model has, by its date and content, is passed over."""
    model = store.catalogue.model(name) if store.catalogue.matching(name) else store.catalogue.create_model(name)
    graph, added = store.graph(model), 0
    present = [(version.valid_from, version._document) for version in graph.versions.values()]
    for each in tracked(slices, progress, "Saving the slices", 1):
        if (key := (each.begin, store.documents.key_of(digest(each.data())))) in present:
            present.remove(key)
            continue
        graph, label = store.graph(model), stem_of(each.location).lstrip("@")
        is_taken = label in graph.heads or any(version.label == label for version in graph.versions.values())
        details = Details(
            f"Slice {each.location}", None if is_taken else label, valid_from=each.begin, recorded=each.recorded
        )
        # What happened is taken as it is. The validator says where it breaks a rule.
        save(
            store,
            model,
            each.data(),
            each.location,
            read(each.data(), each.location),
            replace(details, skipped_hooks=tuple(SavePoint)),
        )
        added += 1
    return model, added


def import_file(
    store: Store, path: Path, name: str | None, reach: Reach, progress: Progress = silent
) -> tuple[Model, str]:
    """A temporal schema, a temporal document with its schema, a squashed document, or annotations."""
    with store.database.writing():
        if root_name(path) == "ontologyAnnotationSet":
            model = store.catalogue.model(name)
            location = annotate(store, model, read_annotations(load(path), str(path)))
            return model, f"Saved {location}." if location else "The annotations are the same as before."
        if is_squashed(path):
            squashed = Squashed(load(path), str(path))
            has_schema = squashed.schema_location and reach.has(squashed.schema_location)
            schema = schema_of_squashed(squashed, reach) if has_schema else TemporalSchema("")
            found: TemporalSchema | TemporalDocument = TemporalDocument(path.name, schema, squashed.slices)
        else:
            found = read_file(path, reach)
        schema, added, above = found.schema if isinstance(found, TemporalDocument) else found, 0, None
        if schema.location:
            own_name = name if found is schema else None
            model, added = _take_slices(
                store, own_name or _model_name(schema.schemas, schema.location), schema.schemas, progress
            )
            above, present = model, {(each.location, each.valid_from) for each in annotation_sets(store, model)}
            for each in (each for each in schema.annotations if (each.location, each.begin) not in present):
                add_annotation_set(store, model, each.annotations, each.location, each.begin)
                added += 1
        if isinstance(found, TemporalDocument):
            name = name or _model_name(found.slices, found.location)
            is_own = [each.data() for each in found.slices] == [each.data() for each in schema.schemas]
            if not (above and is_own):
                model, more = _take_slices(
                    store, name + " instances" * bool(above and above.name == name), found.slices, progress
                )
                added += more
                if above:
                    set_link(store, model, above, every_version=True)
    return model, f"Saved {counted(added, 'slice')}."
