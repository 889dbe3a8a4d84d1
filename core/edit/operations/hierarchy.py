"""Finds and makes the statements that put an entity under a parent."""

from __future__ import annotations

from ...errors import EditError
from ...model import vocabulary as v
from ...model.accessors import plain_triple_of
from ...model.entity_statements import stated
from ...model.facts import HIERARCHY_KINDS, NARROWER, Hierarchy, Kind
from ...model.parts import bare
from ...model.terms import is_iri
from ...model.triple_texts import join_triple
from ...model.types import Iri, StatementText
from ..draft import Draft
from ..entity_types import EntityType

PARENT_PREDICATES = {
    Hierarchy.CLASSES: v.SUBCLASS_OF,
    Hierarchy.PROPERTIES: v.SUBPROPERTY_OF,
    Hierarchy.CONCEPTS: v.skos("broader"),
    Hierarchy.INDIVIDUALS: v.TYPE,
}


def hierarchy_of(kind: Kind) -> Hierarchy:
    """Returns the hierarchy in which entities of a kind stand."""
    for hierarchy, kinds in HIERARCHY_KINDS.items():
        if kind in kinds:
            return hierarchy
    return Hierarchy.CLASSES


def type_to_match(kind: Kind) -> EntityType | None:
    """Returns the type that another entity needs to stand in for one of this kind, or None if the kind is vague."""
    if kind in (Kind.RESOURCE, Kind.PROPERTY):
        return None
    return EntityType.from_kind(kind)


def ensure(draft: Draft, statement: StatementText) -> None:
    """Adds a statement, unless the draft says the same already."""
    if not draft.variants(statement):
        draft.add(statement)


def parent_statements(draft: Draft, entity: Iri) -> dict[Iri, list[StatementText]]:
    """Returns, by parent, the statements that put an entity under it and say nothing else."""
    predicate = PARENT_PREDICATES[hierarchy_of(draft.kind(entity))]
    found = {}
    for parent in stated(draft, entity, predicate):
        is_declaration = parent == v.skos("Concept") or (parent in v.owl and parent != v.THING)
        if is_iri(parent) and not is_declaration:
            found[parent] = draft.variants(join_triple(entity, predicate, parent))
    for statement in draft.about(entity):
        triple = plain_triple_of(bare(statement))
        if triple and triple[1:] == (NARROWER, entity):
            found.setdefault(triple[0], []).append(statement)
    return found


def put_under(draft: Draft, entity: Iri, parent_name: str) -> None:
    kind = draft.kind(entity)
    hierarchy = hierarchy_of(kind)
    parent_type = type_to_match(kind)
    if hierarchy is Hierarchy.CONCEPTS:
        parent_type = None
    elif hierarchy is Hierarchy.INDIVIDUALS:
        parent_type = EntityType.CLASS
    parent = draft.entity(parent_name, parent_type)
    if entity == parent or entity in draft.ancestors(hierarchy, parent):
        raise EditError(f"{draft.name(parent)} lies under {draft.name(entity)}, so that would make a cycle")
    ensure(draft, join_triple(entity, PARENT_PREDICATES[hierarchy], parent))
