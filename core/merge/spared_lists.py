"""Spares one side's edits that only list an entity, when the choice falls on the other side's removal of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..model.accessors import mentions
from ..model.types import Iri, StatementText
from .combination import Combination
from .conflicts import Conflict, ConflictKind, Take
from .detection.removals import fate_of
from .inside.members import is_group, without_members
from .sides import Forms


class SparedList(NamedTuple):
    """An edit that is made although its conflict went the other way."""

    # The new axiom, with those that it replaces or competes with.
    axioms: frozenset[StatementText]
    # The side that made the edit, or both if it merged with one of the remover's.
    source: Take
    remover: Take
    # Empty if the remover still lists the entity there, as it may one that it deprecates.
    left_out: frozenset[Iri]


def spared_lists(combination: Combination, conflict: Conflict, take: Take) -> list[SparedList]:
    """Returns the other side's edits that can stay if a conflict is settled this way."""
    edits = combination.edits
    entity = conflict.entity
    if conflict.kind is not ConflictKind.REMOVED_BUT_USED or entity in edits.disputed:
        return []
    spared = []
    for remover, user in edits.pairs:
        if remover.name is not take or not fate_of(edits.base, remover.ontology, entity):
            continue
        for axiom in sorted(conflict.axioms & user.added):
            place = combination.with_partners([axiom])
            if not mentions(axiom, entity) or without_members(user.forms.of_all(place), {entity}) is None:
                continue
            source = _source(combination, place, remover=take, user=user.name)
            if source is None or _may_be_renumbered(combination, place):
                continue
            if is_group(axiom) and not _only_left_group(combination, place, entity, remover=take):
                continue
            left_out = frozenset({entity})
            if any(mentions(statement, entity) for statement in remover.forms.of_all(place)):
                left_out = frozenset()
            spared.append(SparedList(place, source, take, left_out))
    return spared


def _source(combination: Combination, place: frozenset[StatementText], remover: Take, user: Take) -> Take | None:
    """Returns whose statements can stand at a place without undoing an edit of the remover, if anyone's can."""
    if place in combination.merged_inside:
        return Take.BOTH
    before = combination.statements_of(place, Take.BASE)
    after = combination.statements_of(place, remover)
    if before == after or _only_shortened(combination, place, remover):
        return user
    return None


def _only_left_group(combination: Combination, place: frozenset[StatementText], entity: Iri, remover: Take) -> bool:
    """A group speaks of every two members, so it is shortened only where the remover did just that to it."""
    was_member = any(mentions(statement, entity) for statement in combination.statements_of(place, Take.BASE))
    return was_member and _only_shortened(combination, place, remover)


def _only_shortened(combination: Combination, place: frozenset[StatementText], remover: Take) -> bool:
    """Tells whether the remover did no more at a place than take removed entities out of its lists."""
    removed = set()
    for conflict in combination.conflicts:
        if conflict.kind is ConflictKind.REMOVED_BUT_USED and place <= conflict.axioms:
            removed.add(conflict.entity)
    before = without_members(combination.statements_of(place, Take.BASE), removed)
    return before is not None and before == without_members(combination.statements_of(place, remover), removed)


def _may_be_renumbered(combination: Combination, place: frozenset[StatementText]) -> bool:
    """A renumbering knows a side's statements only as that side wrote them."""
    clashes = [conflict for conflict in combination.conflicts if conflict.kind is ConflictKind.ID_CLASH]
    return any(not place.isdisjoint(clash.axioms) for clash in clashes)


def unshortened_forms(combination: Combination, spared: Iterable[SparedList]) -> dict[StatementText, Forms]:
    forms = {}
    for each in spared:
        for axiom in each.axioms:
            forms[axiom] = combination.forms(axiom, each.source)
    return forms


def shorten_lists(combination: Combination, forms: dict[StatementText, Forms], spared: Iterable[SparedList]) -> None:
    """Takes the removed entities out of the forms. Where too little would be left, the remover's forms stand."""
    by_place = defaultdict(list)
    for each in spared:
        by_place[each.axioms].append(each)
    for place, lists in by_place.items():
        left_out = frozenset[Iri]().union(*(each.left_out for each in lists))
        shortened = {}
        for axiom in place:
            kept = without_members(forms.get(axiom, combination.both[axiom]), left_out)
            if kept is None:
                shortened = {each: combination.forms(each, lists[0].remover) for each in place}
                break
            shortened[axiom] = kept
        forms.update(shortened)


def outcome(combination: Combination, conflict: Conflict, take: Take) -> set[StatementText]:
    """Returns the statements that taking a side, the base or both leaves of one conflict."""
    spared = spared_lists(combination, conflict, take)
    forms = {axiom: combination.forms(axiom, take) for axiom in conflict.axioms}
    forms.update(unshortened_forms(combination, spared))
    shorten_lists(combination, forms, spared)
    return set[StatementText]().union(*forms.values())
