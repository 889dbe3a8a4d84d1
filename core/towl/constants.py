"""Refuses a save that changes what is declared constant."""

from itertools import islice

from ..errors import ConstantError
from ..model.names import Names
from ..model.ontology import Ontology
from ..store.records import Model
from ..store.store import Store
from .annotation_rules import Rules, place_name, shift_text
from .annotation_sets import current_annotations
from .links import link_of, schema_line


def refuse_broken(rules: Rules, old: Ontology, new: Ontology) -> None:
    broken = (shift for shift in rules.shifts(old, new) if shift.broken_rule)
    reasons = [
        f"{place_name(shift.place, Names(new, old))} may not change: {shift.broken_rule}, and this would "
        f"{shift_text(shift, old, new)}"
        for shift in islice(broken, 3)
    ]
    if reasons:
        raise ConstantError("; ".join(reasons))


def refuse_constant(store: Store, model: Model, old: Ontology, new: Ontology) -> None:
    link = link_of(store, model)
    annotations = current_annotations(store, link.schema if link else model)
    if annotations.items and (line := schema_line(store, link) if link else None) != []:
        refuse_broken(
            Rules(annotations, store.snapshot(line[-1]) if line else old, is_for_instances=bool(link)), old, new
        )
