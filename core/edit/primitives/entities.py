"""Declares, renames and drops entities of any type, and the primitives that do so for classes."""

from __future__ import annotations

from ...errors import EditError
from ...model import vocabulary as v
from ...model.accessors import mentions
from ...model.collector import statements_of
from ...model.expansion import Expander
from ...model.statement import Anonymous, Collection, Pair, parse
from ...model.types import Iri, StatementText
from ...phrases import counted, listed
from ..draft import Draft
from ..entity_types import EntityType
from .statements import UNCHANGED


def add_class(draft: Draft, class_name: str) -> None:
    declare(draft, EntityType.CLASS, class_name)


def rename_class(draft: Draft, old_name: str, new_name: str) -> None:
    rename(draft, EntityType.CLASS, old_name, new_name)


def drop_class(draft: Draft, class_name: str) -> None:
    drop(draft, EntityType.CLASS, class_name)


def declare(draft: Draft, entity_type: EntityType, name: str) -> Iri:
    """Declares a new entity, and returns its IRI."""
    entity = draft.new_iri(name)
    draft.declare(entity, entity_type.declared_as)
    return entity


def rename(draft: Draft, entity_type: EntityType | None, old_name: str, new_name: str) -> Iri:
    """Gives an entity an IRI that is not in use, and returns that."""
    entity = draft.own_entity(old_name, entity_type)
    if new_name == UNCHANGED:
        return entity
    successor = draft.new_iri(new_name, entity)
    if draft.lookup.holds(successor):
        raise EditError(f"{new_name!r} is used already; merge the two if they are the same")
    draft.rename(entity, successor)
    return successor


def drop(draft: Draft, entity_type: EntityType | None, name: str) -> None:
    """Drops all that is said about an entity, which nothing else may use."""
    entity = draft.own_entity(name, entity_type)
    if usages := draft.usages_elsewhere(entity):
        examples = listed([draft.quoted(statement) for statement in usages[:3]])
        raise EditError(
            f"{draft.name(entity)} is still used by {counted(len(usages), 'statement')}, such as {examples}; "
            "drop those first, or use DeleteEntity"
        )
    for statement in list(draft.about(entity)):
        draft.remove(statement)
        for remainder in without_member(statement, entity):
            draft.add(remainder)


def without_member(statement: StatementText, entity: Iri) -> set[StatementText]:
    """Returns what remains of an axiom over many members, such as AllDisjointClasses, when one of them goes."""
    tree = parse(statement)
    node = tree.subject
    if not isinstance(node, Anonymous):
        return set()
    members = node.value(v.MEMBERS)
    if not isinstance(members, Collection) or entity not in members.items or len(members.items) < 3:
        return set()
    others = Collection(tuple(member for member in members.items if member != entity))
    pairs = [pair for pair in node.pairs if pair.predicate != v.MEMBERS]
    smaller = tree._replace(subject=Anonymous((*pairs, Pair(v.MEMBERS, others))))
    # Going through triples gives the normal form, in which two members make a pairwise axiom.
    remainders = statements_of(Expander().quads(smaller))
    return {remainder for remainder in remainders if not mentions(remainder, entity)}
