"""Makes sure that every edit is in the result or is named in a conflict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator

from ..model.accessors import iris_in
from ..model.axioms import is_declaration
from ..model.facts import GROUP_NAMES, subjects
from ..model.statement import Pair
from ..model.types import Iri, StatementText
from ..syntax.obo.terms import is_bookkeeping
from .annotations import annotations_of
from .conflicts import ConflictKind, Finding
from .detection.context import entities_of
from .detection.removals import fate_of
from .identity import is_gone, is_retired, reused_iris, trading_labels
from .rename_propagation import Aligned
from .renumber import renamed
from .sides import Edits, Forms, Side
from .successors import Successors
from .surroundings import Surroundings


def edits_without_effect(edits: Edits, aligned: Aligned, surroundings: Surroundings) -> Iterator[Finding]:
    """Finds the edits that would seem to be made, although what they meant is not done."""
    for side, other in edits.pairs:
        yield from _edits_to_reused_iris(edits, side, other, aligned.new_iris)
        yield from _deprecations_of_deleted(edits, side, other)
        yield from _annotations_about_deleted(edits, side, other)
    removed_by_both = sorted(axiom for axiom in edits.ours.removed & edits.theirs.removed if not is_declaration(axiom))
    if not removed_by_both:
        return
    for side, remover in edits.pairs:
        yield from _removals_from_deleted(edits, removed_by_both, side, remover)
        yield from _removals_of_rewritten(edits, removed_by_both, side, remover, aligned)
    yield from _removals_of_imported(edits, removed_by_both, surroundings)


def _edits_to_reused_iris(edits: Edits, side: Side, other: Side, renamed: Collection[Iri]) -> Iterator[Finding]:
    """An entity that was `renamed` is known to be the same on both sides, however much it changed."""
    edited = entities_of(side.removed) & other.mentioning.keys()
    for entity in sorted(reused_iris(side, edited.difference(edits.disputed, renamed))):
        is_followed = side.ontology.label(entity) == other.ontology.label(entity)
        if not is_followed and any(other.forms[axiom] - side.forms[axiom] for axiom in other.mentioning[entity]):
            summary = (
                f"{edits.names.prefixed(entity)} stands for “{side.ontology.label(entity)}” in {side.name}, "
                f"while {other.name} still means “{edits.base.label(entity)}”"
            )
            yield Finding(ConflictKind.REMOVED_BUT_USED, entity, summary, edits.naming(*trading_labels(side, entity)))


def _deprecations_of_deleted(edits: Edits, side: Side, other: Side) -> Iterator[Finding]:
    """One side wants the IRI gone and the other wants it kept, and both edits together would leave half a term."""
    edited = entities_of(other.added)
    for entity in sorted(edited.difference(edits.disputed)):
        if is_gone(side, entity) and is_retired(other, entity) and not side.ontology.kinds(entity):
            summary = f"deleted in {side.name}, while {other.name} keeps it as obsolete"
            yield Finding(ConflictKind.REMOVED_BUT_USED, entity, summary, edits.naming(entity))


def _annotations_about_deleted(edits: Edits, side: Side, other: Side) -> Iterator[Finding]:
    """Keeping an axiom for the sake of its new annotation needs the entities that it names."""
    entities: set[Iri] = set()
    for axiom in (side.removed & other.touched) - other.removed:
        for term in iris_in(axiom):
            if is_gone(side, term) and fate_of(edits.base, side.ontology, term):
                entities.add(term)
    for entity in sorted(entities.difference(edits.disputed)):
        summary = f"deleted in {side.name}, while {other.name} annotates an axiom that names it"
        yield Finding(ConflictKind.REMOVED_BUT_USED, entity, summary, edits.naming(entity))


def _removals_from_deleted(edits: Edits, axioms: list[StatementText], side: Side, remover: Side) -> Iterator[Finding]:
    """An entity that is gone from this file may have moved to another, with what the other side removed from it."""
    entities: set[Iri] = set()
    for axiom in axioms:
        # Whoever retires an entity also takes out the references to it, which is no edit of those that made them.
        if not any(_is_given_up(remover, term) for term in iris_in(axiom)):
            entities.update(entity for entity in subjects(axiom) if is_gone(side, entity))
    for entity in sorted(entities.difference(edits.disputed, GROUP_NAMES)):
        summary = f"deleted or moved to another file in {side.name}, while {remover.name} removes only part of it"
        yield Finding(ConflictKind.REMOVED_BUT_USED, entity, summary, edits.naming(entity))


def _is_given_up(side: Side, entity: Iri) -> bool:
    """An entity that has only lost its last axiom is still wanted."""
    if not is_retired(side, entity):
        return False
    statements = side.ontology.about(entity)
    return not (statements and all(map(is_declaration, statements)))


def _removals_of_rewritten(
    edits: Edits, axioms: list[StatementText], side: Side, remover: Side, aligned: Aligned
) -> Iterator[Finding]:
    successors = Successors(side, side.added - remover.added)
    shared = Successors(side, side.added & remover.added)
    for axiom in axioms:
        if remover.replacements.get(axiom) in side.added:
            # Both made the same replacement.
            continue
        if side.after_renames(axiom) in side.added:
            # It lives on under a new IRI, and the conflict about that IRI has it.
            continue
        found = successors.rewritten(axiom)
        for image in _under_possible_renames(axiom, side, remover, aligned):
            found |= successors.rewritten(image)
        how = "rewritten"
        if not found and not is_retired(remover, subjects(axiom)[0]):
            if shared.rewritten(axiom):
                # That explains where it went, whatever else now says the same.
                continue
            found = {each for each in successors.moved(axiom) if not aligned.is_renamed_apart(subjects(each)[0])}
            how = "moved to another entity"
        if found:
            yield edits.both_changed(axiom, f"{how} in {side.name} and removed in {remover.name}", *found)


def _under_possible_renames(axiom: StatementText, side: Side, other: Side, aligned: Aligned) -> Iterator[StatementText]:
    """Yields the axiom as it reads if a side renamed an entity that it uses and that the other side keeps."""
    for term in sorted(set(iris_in(axiom))):
        if subjects(axiom) != [term] and not is_gone(other, term):
            for new in aligned.possible_iris(side.name, term):
                yield side.after_renames(renamed(axiom, {term: new}))


def _removals_of_imported(edits: Edits, axioms: list[StatementText], surroundings: Surroundings) -> Iterator[Finding]:
    by_entity: dict[Iri, list[StatementText]] = defaultdict(list)
    for axiom in surroundings.moved_into_imports(axioms):
        by_entity[subjects(axiom)[0]].append(axiom)
    for first, *others in by_entity.values():
        how = "removed on both sides, but an import has it; if one side only moved it there, remove it there too"
        yield edits.both_changed(first, how, *others)


def unaccounted_edits(edits: Edits, accounted: Collection[StatementText]) -> Iterator[Finding]:
    """The last check: finds each edit that is missing from the result, unless its axiom is accounted for."""
    for side in (edits.ours, edits.theirs):
        for axiom in sorted(side.touched):
            if edits.both[axiom] == side.forms[axiom] or axiom in accounted or is_bookkeeping(axiom):
                continue
            if not _is_made(edits.base_forms[axiom], side.forms[axiom], edits.both[axiom]):
                yield edits.both_changed(axiom, f"edited in {side.name} in a way that the result would lose")


def _is_made(before: Forms, after: Forms, result: Forms) -> bool:
    """Tells whether the result has all that an edit of one axiom added, and nothing that it removed."""
    if bool(after) != bool(result) or not result.isdisjoint(before - after):
        return False
    old = _all_annotations(before)
    new = _all_annotations(after)
    kept = _all_annotations(result)
    return new - old <= kept and kept.isdisjoint(old - new)


def _all_annotations(forms: Forms) -> set[Pair]:
    annotations: set[Pair] = set()
    for form in forms:
        annotations |= annotations_of(form)
    return annotations
