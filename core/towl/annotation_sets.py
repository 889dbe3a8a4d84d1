"""The versions of a schema's annotations."""

from __future__ import annotations

import re
from collections.abc import Container
from datetime import UTC, datetime
from itertools import count
from pathlib import PurePosixPath
from typing import NamedTuple
from uuid import uuid4

from ..errors import EditError
from ..model.lookup import Lookup
from ..store.operations import Edit
from ..store.records import Model, now_text, time_text
from ..store.store import Store
from .annotations import Annotations, read_annotations, write_annotations
from .targets import annotation_faults


class AnnotationSet(NamedTuple):
    key: int
    location: str
    valid_from: datetime
    source: bytes

    @property
    def annotations(self) -> Annotations:
        return read_annotations(self.source, self.location, is_checked=True)


def annotation_sets(store: Store, schema: Model) -> list[AnnotationSet]:
    """Oldest first."""
    sql = """SELECT key, location, valid_from, source FROM annotation_set
             WHERE model = ? AND NOT removed ORDER BY valid_from, recorded, key"""
    rows = store.database.rows(sql, schema._key)
    return [AnnotationSet(key, name, datetime.fromisoformat(begin), text.encode()) for key, name, begin, text in rows]


def current_annotations(store: Store, schema: Model) -> Annotations:
    found = annotation_sets(store, schema)
    return found[-1].annotations if found else Annotations()


def next_location(last: str, taken: Container[str]) -> str:
    """After Persons_V2.rdf comes Persons_V3.rdf."""
    path = PurePosixPath(last)
    stem = re.sub(r"_V\d+$", "", path.stem)
    return next(name for number in count(1) if (name := f"{stem}_V{number}{path.suffix}") not in taken)


def add_annotation_set(
    store: Store, schema: Model, annotations: Annotations, location: str = "", valid_from: datetime | None = None
) -> str:
    """Returns its location."""
    with store.database.writing():
        before = annotation_sets(store, schema)
        taken = [each.location for each in before]
        location = location or next_location(taken[-1] if taken else f"{schema.name}Annotations.xml", taken)
        begin = max([valid_from or datetime.now(UTC), *(each.valid_from for each in before)])
        source = write_annotations(annotations).decode()
        times = {"valid_from": time_text(begin), "recorded": now_text()}
        store.database.insert(
            "annotation_set", uuid=uuid4().hex, model=schema._key, location=location, source=source, **times
        )
    return location


def require_fitting(store: Store, schema: Model, annotations: Annotations) -> None:
    head = store.graph(schema).head
    if head and (faults := list(annotation_faults(annotations, Lookup(store.snapshot(head))))):
        raise EditError("; ".join(f"{target}: {fault}" for target, fault in faults[:5]))


def annotate(store: Store, schema: Model, annotations: Annotations, valid_from: datetime | None = None) -> str | None:
    """Saves the next version of the annotations, unless they are the same."""
    with store.database.writing():
        require_fitting(store, schema, annotations)
        if annotations == current_annotations(store, schema):
            return None
        return add_annotation_set(store, schema, annotations, valid_from=valid_from)


def remove_annotation_set(store: Store, found: AnnotationSet) -> None:
    store.operations.apply(f"Remove the annotations {found.location}", Edit("annotation_set", found.key, "removed", 1))
