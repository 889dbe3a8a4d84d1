"""Gives an entity another name or another parent."""

from __future__ import annotations

from ...errors import EditError
from ...model.types import Iri
from ..draft import Draft
from ..primitives import entities
from .hierarchy import parent_statements, put_under


def rename_entity(draft: Draft, old_name: str, new_name: str) -> Iri:
    return entities.rename(draft, None, old_name, new_name)


def move_entity(draft: Draft, name: str, old_parent: str, new_parent: str) -> Iri:
    """Moves an entity. With no old parent it leaves them all, and with no new one it goes to the top."""
    entity = draft.entity(name)
    to_leave = parent_statements(draft, entity)
    if old_parent:
        old = draft.entity(old_parent)
        if old not in to_leave:
            raise EditError(f"no plain axiom puts {draft.name(entity)} under {draft.name(old)}; change its definition")
        to_leave = {old: to_leave[old]}
    if new_parent:
        # An axiom that puts it there already keeps its annotations.
        to_leave.pop(draft.entity(new_parent), None)
    for statements in to_leave.values():
        for statement in statements:
            draft.remove(statement)
    if new_parent:
        put_under(draft, entity, new_parent)
    return entity
