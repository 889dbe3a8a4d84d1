"""Works out the statements that a merge comes to once each conflict has a choice."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.accessors import predicate_of, subject_of
from ..model.axioms import is_declaration
from ..model.ontology import Ontology
from ..model.parts import bare
from ..model.scans import all_iris_in
from ..model.types import Iri, StatementText
from .combination import Combination
from .conflicts import Conflict, ConflictKind, Take
from .detection.kinds import kinds_of
from .detection.uses import required_kinds
from .identity import is_gone, is_well_known
from .renumber import renamed
from .sides import Edits, Forms
from .spared_lists import SparedList, shorten_lists, spared_lists, unshortened_forms


class Settlement(NamedTuple):
    """A choice for one conflict, with its text read."""

    conflict: Conflict
    take: Take
    # What the user picked or typed.
    by_hand: set[StatementText]
    # For a renumbering, or a rename that was made in two ways.
    new_iri: Iri | None


def merged_statements(
    combination: Combination, settlements: Sequence[Settlement], left_open: Collection[str]
) -> set[StatementText]:
    """`left_open` has the ids of the conflicts where a side is only kept for now, so that no list is shortened."""
    statements = combination.edits.ours_with(combination.both | settled_forms(combination, settlements, left_open))
    _renumber(statements, combination, settlements)
    for settlement in settlements:
        if settlement.take.is_edit:
            statements |= settlement.by_hand
    return combination.aligned.doubles.with_chosen_iris(statements, chosen_iris(settlements))


def chosen_iris(settlements: Sequence[Settlement]) -> dict[Iri, Iri]:
    """What was renamed in two ways goes by our IRI until the end. Returns the other IRIs that were chosen for it."""
    renames = {}
    for conflict, _, _, new_iri in settlements:
        if new_iri and conflict.asks_for_iri and new_iri != conflict.renames[0].new:
            renames[conflict.renames[0].new] = new_iri
    return renames


def settled_forms(
    combination: Combination, settlements: Sequence[Settlement], left_open: Collection[str]
) -> dict[StatementText, Forms]:
    """Returns the forms that the choices give to the axioms of their conflicts."""
    spared = []
    narrowed = []
    for settlement in settlements:
        lists = []
        if settlement.conflict.id not in left_open:
            lists = spared_lists(combination, settlement.conflict, settlement.take)
        spared += lists
        narrowed.append(_apart_from(settlement, lists))
    forms = unshortened_forms(combination, spared) | _chosen_forms(combination, narrowed)
    dangling = _dangling(combination, forms)
    for settlement in settlements:
        if settlement.take.is_by_hand or settlement.conflict.kind is ConflictKind.LOCKED:
            dangling -= settlement.conflict.axioms
        elif settlement.conflict.kind is not ConflictKind.BOTH_CHANGED:
            # A replacement that is itself the fault stays as it was chosen.
            disputed = settlement.conflict.axioms - settlement.conflict.partners
            dangling -= disputed.difference(combination.edits.base_forms.present(disputed))
    for axiom in dangling:
        forms.pop(axiom, None)
    shorten_lists(combination, forms, spared)
    return forms


def _apart_from(settlement: Settlement, spared: Sequence[SparedList]) -> Settlement:
    """A choice has no vote on the edits that it spares."""
    axioms = settlement.conflict.axioms.difference(*(each.axioms for each in spared))
    return settlement._replace(conflict=replace(settlement.conflict, axioms=axioms))


def _chosen_forms(combination: Combination, settlements: Sequence[Settlement]) -> dict[StatementText, Forms]:
    """An edit that lies in several conflicts is made only if all their choices keep it."""
    forms = {}
    votes: dict[StatementText, set[Forms]] = defaultdict(set)
    for settlement in settlements:
        take = settlement.take
        # Such a choice keeps every edit, so any other choice about the same axiom prevails.
        keeps_all = take is Take.BOTH or take.renumbers
        for axiom, kept in _forms_under(combination, settlement).items():
            if not keeps_all:
                votes[axiom].add(kept)
            elif axiom not in forms or take.renumbers:
                forms[axiom] = kept
    disputed = []
    for axiom, cast in votes.items():
        if len(cast) == 1:
            forms[axiom] = cast.pop()
        else:
            disputed.append(axiom)
    for axiom in combination.with_partners(disputed):
        forms[axiom] = combination.forms(axiom, Take.BASE)
    for settlement in settlements:
        if settlement.conflict.overrules and settlement.take is not Take.BOTH:
            forms.update(_forms_under(combination, settlement))
    return forms


def _forms_under(combination: Combination, settlement: Settlement) -> dict[StatementText, Forms]:
    axioms = settlement.conflict.axioms
    if not settlement.take.is_by_hand:
        return {axiom: combination.forms(axiom, settlement.take) for axiom in axioms}
    forms: dict[StatementText, Forms] = dict.fromkeys(axioms, frozenset())
    for statement in settlement.by_hand:
        if bare(statement) in forms:
            forms[bare(statement)] |= {statement}
    return forms


def _dangling(combination: Combination, chosen: Mapping[StatementText, Forms]) -> set[StatementText]:
    """Returns the removed axioms that choices would bring back although an entity in them is gone or of another kind.

    With them come the axioms that replaced them, so that the removal can be left as its side made it.
    """
    edits = combination.edits
    is_deleted = cache(partial(_stays_deleted, edits=edits, chosen=chosen))

    def is_stale(axiom: StatementText, forms: Forms) -> bool:
        return any(is_deleted(term) or _no_longer_fits(axiom, term, edits, chosen) for term in all_iris_in(forms))

    found: set[StatementText] = set()
    for axiom, forms in chosen.items():
        if forms and not edits.both[axiom] and edits.base_forms[axiom] and is_stale(axiom, forms):
            found.add(axiom)
    for partner in combination.with_partners(found):
        # A replacement that a choice has turned down may itself name an entity that stays deleted.
        if edits.base_forms[partner] or not is_stale(partner, edits.both[partner]):
            found.add(partner)
    return found


def _no_longer_fits(axiom: StatementText, entity: Iri, edits: Edits, chosen: Mapping[StatementText, Forms]) -> bool:
    """Tells whether an axiom needs an entity to be of a kind that a side, unopposed, made it stop being."""
    declarations = [bare(text) for text in edits.base.with_subject(entity) if is_declaration(text)]
    if not declarations or _is_any_kept(declarations, edits, chosen):
        return False
    for side in (edits.ours, edits.theirs):
        kinds = kinds_of(side.ontology, entity)
        if kinds and any(needed.isdisjoint(kinds) for needed in required_kinds(axiom, entity, edits.base)):
            return True
    return False


def _stays_deleted(entity: Iri, edits: Edits, chosen: Mapping[StatementText, Forms]) -> bool:
    # A file declares such a term only for as long as it uses it.
    if is_well_known(entity):
        return False
    # A choice may turn down a new entity. One that the base already uses comes from elsewhere.
    if not edits.base.describes(entity) and not any(edits.base_forms.present(edits.naming(entity))):
        declarations = _edited_declarations(entity, edits)
        return bool(declarations) and not _is_any_kept(declarations, edits, chosen)
    # An entity that still has a kind has only gone into an import.
    if not any(is_gone(side, entity) and not side.ontology.kinds(entity) for side in (edits.ours, edits.theirs)):
        return False
    essential = _essential_axioms(edits.base, entity)
    if not essential:
        return False
    # A side may have declared it as another kind.
    return not _is_any_kept(essential + _edited_declarations(entity, edits), edits, chosen)


def _edited_declarations(entity: Iri, edits: Edits) -> list[StatementText]:
    return [axiom for axiom in edits.naming(entity) if is_declaration(axiom) and subject_of(axiom) == entity]


def _essential_axioms(base: Ontology, entity: Iri) -> list[StatementText]:
    """Returns the axioms by which an entity exists: its declarations, or else its types, or else all its own."""
    own = [bare(text) for text in base.about(entity) if subject_of(text) == entity]
    if declarations := list(filter(is_declaration, own)):
        return declarations
    types = [axiom for axiom in own if predicate_of(axiom) == v.TYPE]
    return types or own


def _is_any_kept(axioms: Iterable[StatementText], edits: Edits, chosen: Mapping[StatementText, Forms]) -> bool:
    for axiom in axioms:
        is_untouched = axiom not in edits.both
        if is_untouched or chosen.get(axiom, edits.both[axiom]):
            return True
    return False


def _renumber(statements: set[StatementText], combination: Combination, settlements: Sequence[Settlement]) -> None:
    """Gives each side's new statements the IRIs that were chosen for that side's entities."""
    axioms: set[StatementText] = set()
    renames: dict[Take, dict[Iri, Iri]] = {Take.OURS: {}, Take.THEIRS: {}}
    for conflict, take, _, new_iri in settlements:
        if take.renumbers and new_iri:
            side = Take.OURS if take is Take.RENUMBER_OURS else Take.THEIRS
            renames[side][conflict.entity] = new_iri
            axioms |= conflict.axioms
    before: set[StatementText] = set()
    after: set[StatementText] = set()
    for side, own_renames in renames.items():
        own = (combination.statements_of(axioms, side) & statements) - combination.edits.base.statements()
        before |= own
        after.update(renamed(statement, own_renames) for statement in own)
    statements -= before
    statements |= after
