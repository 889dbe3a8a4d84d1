"""The primitives on the axioms, keys and expressions of an entity."""

from __future__ import annotations

from functools import partial

from ...errors import EditError
from ..draft import Draft
from ..entity_types import EntityType
from ..notation import axiom_statements, expression_statements, key_statements
from .statements import Reader, add_statements, change_statements, drop_statements

_WITH_EXPRESSIONS = (EntityType.CLASS, EntityType.DATA_PROPERTY, EntityType.OBJECT_PROPERTY)


def add_entity_axiom(draft: Draft, entity_type: str, name: str, axiom: str) -> None:
    read = axiom_reader(draft, entity_type, name)
    add_statements(draft, read(axiom))


def drop_entity_axiom(draft: Draft, entity_type: str, name: str, axiom: str) -> None:
    drop_statements(draft, axiom_reader(draft, entity_type, name), axiom)


def change_entity_axiom(draft: Draft, entity_type: str, name: str, old: str, new: str) -> None:
    change_statements(draft, axiom_reader(draft, entity_type, name), old, new)


def add_key_axiom(draft: Draft, class_name: str, key: str) -> None:
    read = key_reader(draft, class_name)
    add_statements(draft, read(key))


def drop_key_axiom(draft: Draft, class_name: str, key: str) -> None:
    drop_statements(draft, key_reader(draft, class_name), key)


def change_key_axiom(draft: Draft, class_name: str, old: str, new: str) -> None:
    change_statements(draft, key_reader(draft, class_name), old, new)


def add_entity_expression(draft: Draft, entity_type: str, name: str, expression: str) -> None:
    read = _expression_reader(draft, entity_type, name)
    add_statements(draft, read(expression))


def drop_entity_expression(draft: Draft, entity_type: str, name: str, expression: str) -> None:
    drop_statements(draft, _expression_reader(draft, entity_type, name), expression)


def change_entity_expression(draft: Draft, entity_type: str, name: str, old: str, new: str) -> None:
    change_statements(draft, _expression_reader(draft, entity_type, name), old, new)


def axiom_reader(draft: Draft, type_word: str, name: str) -> Reader:
    """Returns the function that reads axioms on the named entity."""
    entity, entity_type = draft.typed_entity(type_word, name)
    return partial(axiom_statements, draft, entity, entity_type)


def key_reader(draft: Draft, class_name: str) -> Reader:
    """Returns the function that reads keys of the named class."""
    return partial(key_statements, draft, draft.entity(class_name, EntityType.CLASS))


def _expression_reader(draft: Draft, type_word: str, name: str) -> Reader:
    entity, entity_type = draft.typed_entity(type_word, name)
    if entity_type not in _WITH_EXPRESSIONS:
        raise EditError(f"an expression goes on a class or an object or data property, not on {entity_type.noun}")
    return partial(expression_statements, draft, entity, entity_type)
