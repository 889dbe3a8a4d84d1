"""Where the timestamps of a squashed document go, and what their elements are called."""

from __future__ import annotations

import re
from collections.abc import Collection

from ...model.lookup import Lookup
from ...model.ontology import Ontology, StatementSet
from ...model.terms import local_name
from ..annotations import DEFAULT_STAMP, Component, Stamp
from ..targets import Target, is_property, lineage, resolved
from .slices import TemporalSchema

ROOT, LOOSE = "root", "statement"
_PLAIN = Stamp("")


class Placing:
    """It takes in every slice of the temporal schema. Where they differ, the newest decides."""

    def __init__(self, schema: TemporalSchema) -> None:
        self.schema: Ontology = schema.schemas[-1].ontology if schema.schemas else StatementSet(set())
        self.stamps: dict[Target, Stamp] = {}
        # For each name of a wrapper, its entity and its kind of timestamp.
        self.wrappers: dict[str, tuple[str | None, Stamp]] = {}
        varying: dict[Target, Stamp] = {}
        for position, each in enumerate(schema.annotations):
            until = schema.annotations[position + 1].begin if schema.annotations[position + 1 :] else None
            lookup = (
                Lookup(
                    next(
                        (s for s in reversed(schema.schemas) if until is None or s.begin < until), schema.schemas[0]
                    ).ontology
                )
                if schema.schemas
                else None
            )
            if lookup:
                present = resolved(each.annotations.stamps, lookup)
                # Only what has left the schema keeps the place that it had.
                gone = {t: s for t, s in self.stamps.items() if t.entity and not lookup.holds(t.entity)}
                self.stamps = gone | present
                items = resolved(each.annotations.items, lookup).items()
                varying |= {
                    target: Stamp(item.target, dimension=item.dimension)
                    for target, item in items
                    if item.dimension.times
                }
        self.stamps = self.stamps or {Target(): DEFAULT_STAMP}
        self.wrappers = {ROOT: (None, self.stamps.get(Target(), _PLAIN)), LOOSE: (None, _PLAIN)}
        for target, stamp in [*self.stamps.items(), *varying.items()]:
            if target.entity and target.component is Component.ENTITY:
                self.wrappers.setdefault(self.name(target.entity), (target.entity, stamp))

    def name(self, entity: str) -> str:
        name = re.sub(r"^(?![A-Za-z_])|[^A-Za-z0-9_.-]", "_", local_name(entity))
        while name in self.wrappers and self.wrappers[name][0] != entity:
            name += "_"
        return name

    def kind(self, name: str, stamp: Stamp | None = None) -> Stamp:
        return self.wrappers[name][1] if name in self.wrappers else stamp or _PLAIN

    def of_node(self, entity: str, types: Collection[str]) -> str | None:
        """The class, or the entity itself, whose stamp goes around its description."""
        candidates = (entity, *sorted(types), *sorted(lineage(self.schema, types)))
        return next(
            (
                each
                for each in candidates
                if Target(each) in self.stamps and (each == entity or not is_property(each, self.schema))
            ),
            None,
        )

    def of_property(self, entity: str, types: Collection[str], predicate: str, texts: Collection[str]) -> Stamp | None:
        owners = (*sorted(lineage(self.schema, types)), None)
        own = (self.stamps[target] for owner in owners if (target := Target(predicate, owner)) in self.stamps)
        of_axioms = (
            stamp
            for target, stamp in self.stamps.items()
            if target.entity == entity
            and target.component is not Component.ENTITY
            and any(target.covers(text, self.schema) for text in texts)
        )
        return next(own, None) or next(of_axioms, None)
