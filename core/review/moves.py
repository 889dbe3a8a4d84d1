"""Tells the edits that change an entity's parents as one move."""

from ..diff.pairs import Edit
from ..diff.structural import Comparison
from ..model import vocabulary as v
from ..model.exact import told_apart
from ..model.facts import Hierarchy, facts
from ..model.names import Names
from ..model.types import Iri
from ..phrases import listed
from . import impacts
from .changes import Change, ChangeKind, Direction
from .vacuous import EVERYTHING, TOP_PROPERTIES

_ABOVE_ALL = EVERYTHING | TOP_PROPERTIES
_BELOW_ALL = v.owl.terms("Nothing bottomObjectProperty bottomDataProperty")


def move_of(entity: Iri, edits: list[Edit], comparison: Comparison, names: Names) -> Change:
    """Says where an entity went. The move is breaking if a former parent is no longer among its ancestors."""
    hierarchy = _hierarchy_of(edits)
    before = comparison.old.parents(hierarchy, entity) - _ABOVE_ALL
    after = comparison.new.parents(hierarchy, entity) - _ABOVE_ALL
    lost = sorted(before - after)
    gained = sorted(after - before)
    if not lost and not gained:
        return Change(ChangeKind.AXIOM, entity, edits, "its place is stated differently", impacts.REWRITTEN)

    called = {parent: names(parent) for parent in lost + gained} | told_apart(lost + gained, names)
    lost_names = listed([called[parent] for parent in lost])
    gained_names = listed([called[parent] for parent in gained])
    keeps_ancestors = not lost or comparison.new.ancestors(hierarchy, entity).issuperset(lost)
    direction = None
    if lost and gained:
        if keeps_ancestors:
            direction = Direction.DEEPER
        elif comparison.old.ancestors(hierarchy, entity).issuperset(gained):
            direction = Direction.SHALLOWER
        else:
            direction = Direction.ACROSS
        summary = f"moved under {gained_names} ({direction}, from {lost_names})"
    elif gained and before:
        summary = f"also placed under {gained_names}"
    elif gained:
        summary = f"placed under {gained_names}"
    elif keeps_ancestors:
        summary = f"no longer directly under {lost_names}"
    else:
        summary = f"no longer under {lost_names}"
    impact = impacts.ANCESTORS_KEPT if keeps_ancestors else impacts.PLACE_LOST
    if keeps_ancestors and (entity in _ABOVE_ALL or not _BELOW_ALL.isdisjoint(gained)):
        impact = impacts.CONSTRAINED
    return Change(ChangeKind.MOVED, entity, edits, summary, impact, direction=direction, targets=tuple(gained))


def _hierarchy_of(edits: list[Edit]) -> Hierarchy:
    for edit in edits:
        for role, _, _ in facts(edit.text):
            return Hierarchy(role)
    return Hierarchy.CLASSES
