"""Shows and saves the temporal annotations of a schema. Given a model of instances, each verb means its schema."""

from __future__ import annotations

from datetime import datetime
from pathlib import Path

from ..errors import NotFoundError
from ..store.records import Model
from ..syntax.archives import load
from ..towl.annotation_sets import AnnotationSet, annotate, annotation_sets
from ..towl.annotations import (
    Annotations,
    Component,
    Dimension,
    Existence,
    Item,
    Stamp,
    read_annotations,
    snapshot_item,
    write_annotations,
)
from ..towl.links import schema_of
from .source import Source

__all__ = [
    "AnnotationSet",
    "Annotations",
    "Component",
    "Dimension",
    "Existence",
    "Item",
    "Stamp",
    "annotation_document",
    "annotation_versions",
    "save_annotation_file",
    "save_annotations",
    "snapshot_item",
]


def annotation_versions(source: Source, model: Model) -> list[AnnotationSet]:
    """Returns the versions of the annotations, oldest first."""
    return annotation_sets(source.store, schema_of(source.store, model))


def annotation_document(source: Source, model: Model, location: str | None = None) -> bytes:
    """Returns the XML of the newest annotations, or of those at a location. If there are none, it is an empty set."""
    for version in reversed(annotation_versions(source, model)):
        if location in (None, version.location):
            return version.source
    if location:
        schema = schema_of(source.store, model)
        raise NotFoundError(f"{schema.name} has no annotations called {location!r}; --list names them")
    return write_annotations(Annotations())


def save_annotations(
    source: Source, model: Model, annotations: Annotations, valid_from: datetime | None = None
) -> str | None:
    """Saves the next version of the annotations. Returns its location, or None if they are the same as before."""
    return annotate(source.store, schema_of(source.store, model), annotations, valid_from)


def save_annotation_file(source: Source, model: Model, path: Path, valid_from: datetime | None = None) -> str | None:
    """Does as `save_annotations` with an annotation document."""
    return save_annotations(source, model, read_annotations(load(path), str(path)), valid_from)
