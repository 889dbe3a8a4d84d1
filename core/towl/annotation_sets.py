"""The versions of a schema's annotations."""

from __future__ import annotations

from datetime import UTC, datetime
from typing import NamedTuple
from uuid import uuid4

from ..errors import EditError
from ..model.lookup import Lookup
from ..store.operations import Edit
from ..store.records import Model, now_text, time_text
from ..store.store import Store
from .annotations import Annotations, read_annotations, write_annotations
from .locations import next_location
from .targets import annotation_faults

_MOST_FAULTS = 5


class AnnotationSet(NamedTuple):
    """One version of a schema's annotations, with its XML document as `source`."""

    row: int
    location: str
    valid_from: datetime
    source: bytes

    @property
    def annotations(self) -> Annotations:
        return read_annotations(self.source, self.location, is_checked=True)


def annotation_sets(store: Store, schema: Model) -> list[AnnotationSet]:
    """Returns the versions of a schema's annotations, oldest first."""
    sql = """SELECT key, location, valid_from, source FROM annotation_set
             WHERE model = ? AND NOT removed ORDER BY valid_from, recorded, key"""
    found = []
    for row, location, valid_from, source in store.database.rows(sql, schema):
        found.append(AnnotationSet(row, location, datetime.fromisoformat(valid_from), source.encode()))
    return found


def current_annotations(store: Store, schema: Model) -> Annotations:
    found = annotation_sets(store, schema)
    if not found:
        return Annotations()
    return found[-1].annotations


def add_annotation_set(
    store: Store, schema: Model, annotations: Annotations, location: str = "", valid_from: datetime | None = None
) -> str:
    """Saves annotations unchecked as the newest, and returns their location."""
    with store.database.writing():
        earlier = annotation_sets(store, schema)
        begin = valid_from or datetime.now(UTC)
        last_location = f"{schema.name}Annotations.xml"
        if earlier:
            begin = max(begin, earlier[-1].valid_from)
            last_location = earlier[-1].location
        location = location or next_location(last_location, {each.location for each in earlier})
        store.database.insert(
            "annotation_set",
            uuid=uuid4().hex,
            model=schema,
            location=location,
            source=write_annotations(annotations).decode(),
            valid_from=time_text(begin),
            recorded=now_text(),
        )
    return location


def require_fitting(store: Store, schema: Model, annotations: Annotations) -> None:
    """Raises an error if annotations disagree with each other or with the newest version of the schema."""
    head = store.graph(schema).head
    if head is None:
        return
    faults = list(annotation_faults(annotations, Lookup(store.snapshot(head))))
    if faults:
        raise EditError("; ".join(f"{fault.target}: {fault.reason}" for fault in faults[:_MOST_FAULTS]))


def annotate(store: Store, schema: Model, annotations: Annotations, valid_from: datetime | None = None) -> str | None:
    """Checks and saves the next version of the annotations. Returns its location, or None if they are the same."""
    with store.database.writing():
        require_fitting(store, schema, annotations)
        if annotations == current_annotations(store, schema):
            return None
        return add_annotation_set(store, schema, annotations, valid_from=valid_from)


def remove_annotation_set(store: Store, annotation_set: AnnotationSet) -> None:
    removal = Edit("annotation_set", annotation_set.row, "removed", 1)
    store.operations.apply(f"Remove the annotations {annotation_set.location}", removal)
