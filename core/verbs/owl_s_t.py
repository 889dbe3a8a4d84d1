"""The verb of OWL-S(T). Its rules and its documents go through the general verbs, by way of hooks."""

from ..model.names import Names
from ..model.terms import literal
from ..owl_s_t.constraints import violations
from ..query.answers import Answers, Row
from ..store.records import Model, Version
from .intervals import lifeline_of
from .source import Source


def broken_constraints(source: Source, model: Model, last: Version | None = None) -> Answers:
    """Checks the constraints of OWL-S in every state up to `last`, and lists those that fail with their intervals."""
    lifeline = lifeline_of(source, model, last)
    versions = lifeline.presence.versions
    names = Names(source.store.snapshot(versions[-1]), source.store.snapshot(versions[0]))
    rows: list[Row] = []
    masks = []
    for violation in violations(lifeline, names):
        intervals = "; ".join(map(str, lifeline.intervals(violation.states)))
        rows.append((violation.entity, literal(violation.description), literal(intervals)))
        masks.append(violation.states)
    titles = [state.name for state in lifeline.states]
    return Answers(("entity", "constraint", "intervals"), rows, masks=masks, versions=versions, titles=titles)
