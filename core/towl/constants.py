"""Refuses a save that changes what is declared constant."""

from ..errors import ConstantError
from ..model.names import Names
from ..model.ontology import Ontology
from ..store.records import Model
from ..store.store import Store
from .annotation_rules import Rules
from .annotation_sets import current_annotations
from .links import link_of, schema_line

_MOST_REASONS = 3


def refuse_changed_constants(store: Store, model: Model, old: Ontology, new: Ontology) -> None:
    """Raises a ConstantError if the step from `old` to `new` breaks an annotation of the model or of its schema."""
    rules = _rules_for(store, model, old)
    if rules is None:
        return
    reasons = []
    for change in rules.changes(old, new):
        if change.broken_rule:
            place = change.place.name(Names(new, old))
            reasons.append(f"{place} may not change: {change.broken_rule}, and this would {change.in_words(old, new)}")
        if len(reasons) == _MOST_REASONS:
            break
    if reasons:
        raise ConstantError("; ".join(reasons))


def _rules_for(store: Store, model: Model, old: Ontology) -> Rules | None:
    link = link_of(store, model)
    annotations = current_annotations(store, link.schema if link else model)
    if not annotations.items:
        return None
    if link is None:
        return Rules(annotations, old, is_for_instances=False)
    line = schema_line(store, link)
    if not line:
        return None
    return Rules(annotations, store.snapshot(line[-1]), is_for_instances=True)
