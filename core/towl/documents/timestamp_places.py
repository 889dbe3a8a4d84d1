"""Where the timestamps of a squashed document go, and what their elements are called."""

from __future__ import annotations

import re
from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from ...edit.domains import with_superclasses
from ...model.lookup import Lookup
from ...model.ontology import Ontology, StatementSet
from ...model.terms import local_name
from ...model.types import Iri, StatementText
from ..annotations import DEFAULT_STAMP, Component, Dimension, Stamp
from ..targets import Target, by_target, is_property
from .slices import Slice, TemporalSchema

# The names of the wrappers around everything, and around a statement that belongs to no description.
ROOT = "root"
LOOSE = "statement"
_PLAIN_STAMP = Stamp("")
_UNFIT_FOR_XML_NAME = re.compile(r"^(?![A-Za-z_])|[^A-Za-z0-9_.-]")


class Wrapper(NamedTuple):
    """A kind of `_RepItem` element: the entity whose versions it holds, and how they are stamped."""

    entity: Iri | None
    stamp: Stamp


class TimestampPlaces:
    """The physical annotations of all slices of a temporal schema. Where they differ, the newest decides."""

    def __init__(self, schema: TemporalSchema) -> None:
        self.schema: Ontology = schema.schemas[-1].ontology if schema.schemas else StatementSet(set())
        self.stamps: dict[Target, Stamp] = {}
        # What the logical annotations let vary may need a wrapper too.
        self._varying: dict[Target, Stamp] = {}
        if schema.schemas:
            ends = [later.begin for later in schema.annotations[1:]]
            for slice_, end in zip(schema.annotations, [*ends, None], strict=False):
                self._take_in(slice_, Lookup(_last_before(schema.schemas, end).ontology))
        if not self.stamps:
            self.stamps = {Target(): DEFAULT_STAMP}

        self.wrappers = {
            ROOT: Wrapper(None, self.stamps.get(Target(), _PLAIN_STAMP)),
            LOOSE: Wrapper(None, _PLAIN_STAMP),
        }
        for target, stamp in [*self.stamps.items(), *self._varying.items()]:
            if target.entity and target.component is Component.ENTITY:
                self.wrappers.setdefault(self.wrapper_name(target.entity), Wrapper(target.entity, stamp))

    def _take_in(self, slice_: Slice, lookup: Lookup) -> None:
        # Only what has left the schema keeps the place that it had.
        kept = {}
        for target, stamp in self.stamps.items():
            if target.entity and not lookup.holds(target.entity):
                kept[target] = stamp
        self.stamps = kept | by_target(slice_.annotations.stamps, lookup)
        for target, item in by_target(slice_.annotations.items, lookup).items():
            if item.dimension.times:
                self._varying[target] = Stamp(item.target, dimension=item.dimension)

    def wrapper_name(self, entity: Iri) -> str:
        """Returns a name for the entity's wrapper that is fit for XML, and that no other wrapper has."""
        name = _UNFIT_FOR_XML_NAME.sub("_", local_name(entity))
        while name in self.wrappers and self.wrappers[name].entity != entity:
            name += "_"
        return name

    def stamp_of_wrapper(self, name: str, fallback: Stamp | None = None) -> Stamp:
        if name in self.wrappers:
            return self.wrappers[name].stamp
        return fallback or _PLAIN_STAMP

    def stamped_as(self, entity: Iri, types: Collection[Iri]) -> Iri | None:
        """Returns the entity itself or the class whose stamp goes around its description, if any does."""
        if Target(entity) in self.stamps:
            return entity
        for class_ in (*sorted(types), *sorted(with_superclasses(self.schema, types))):
            if Target(class_) in self.stamps and not is_property(class_, self.schema):
                return class_
        return None

    def stamp_on_property(
        self, entity: Iri, types: Collection[Iri], predicate: Iri, statements: Collection[StatementText]
    ) -> Stamp | None:
        """Returns the stamp that goes around the statements of an entity with one predicate."""
        for owner in (*sorted(with_superclasses(self.schema, types)), None):
            if stamp := self.stamps.get(Target(predicate, owner)):
                return stamp
        for target, stamp in self.stamps.items():
            is_on_its_axioms = target.entity == entity and target.component is not Component.ENTITY
            if is_on_its_axioms and any(target.covers(statement, self.schema) for statement in statements):
                return stamp
        return None


def timestamp_name(dimension: Dimension, stamp: Stamp) -> str:
    """Returns the name of the element for one time of a stamp, such as timestamp_ValidExtent."""
    time = "Valid" if dimension is Dimension.VALID else "Trans"
    bounds = "Step" if stamp.is_step else "Extent"
    return f"timestamp_{time}{bounds}"


def _last_before(slices: list[Slice], end: datetime | None) -> Slice:
    for slice_ in reversed(slices):
        if end is None or slice_.begin < end:
            return slice_
    return slices[0]
