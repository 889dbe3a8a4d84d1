"""The primitives on the annotations of an entity or of an axiom."""

from __future__ import annotations

import re
from functools import partial

from ...errors import EditError
from ...model import vocabulary as v
from ...model.axioms import is_reserved
from ...model.entity_statements import annotations_on, stated, with_annotations
from ...model.statement import Pair, parse
from ...model.triple_texts import join_triple
from ...model.types import Iri, StatementText
from ..draft import Draft
from ..entity_types import EntityType
from ..notation import ExactStatement, read_annotation, read_annotation_with_value
from .axioms import axiom_reader, key_reader
from .statements import UNCHANGED, add_statements, change_statements, find_statements

# In place of a type of entity, these say that the annotation is on an axiom.
_KEY_AXIOM = "keyaxiom"
_AXIOM_TYPES = ("entityaxiom", _KEY_AXIOM)
_ENTITY_AND_AXIOM = re.compile(r"\s*('[^']+'|\S+?):?\s+(.+)", re.DOTALL)


def add_annotation_property(draft: Draft, property_type: str, name: str, annotation: str) -> None:
    if property_type.lower() in _AXIOM_TYPES:
        _require_annotation(annotation)
        _annotate_axiom(draft, _find_axiom(draft, property_type, name), "", annotation)
        return
    entity, _ = draft.typed_entity(property_type, name)
    add_statements(draft, _read_new(draft, entity, annotation))


def drop_annotation_property(draft: Draft, property_type: str, name: str, annotation: str) -> None:
    change_annotation_property(draft, property_type, name, annotation, "")


def change_annotation_property(draft: Draft, property_type: str, name: str, old: str, new: str) -> None:
    if property_type.lower() in _AXIOM_TYPES:
        _require_annotation(old)
        _annotate_axiom(draft, _find_axiom(draft, property_type, name), old, new)
        return
    entity, _ = draft.typed_entity(property_type, name)
    read_existing = partial(_read_existing, draft, entity)
    change_statements(draft, read_existing, old, new, read_new=partial(_read_new, draft, entity))


def _require_annotation(text: str) -> None:
    if not text:
        raise EditError("the annotation is missing")


def _declare_if_unknown(draft: Draft, property_: Iri) -> None:
    if not is_reserved(property_) and not draft.lookup.holds(property_):
        draft.declare(property_, EntityType.ANNOTATION_PROPERTY.declared_as)


def _read_new(draft: Draft, entity: Iri, text: str) -> list[StatementText]:
    """Reads an annotation to add. A property without a value gets the entity as its domain."""
    if isinstance(text, ExactStatement):
        return [StatementText(str(text))]
    property_, value = read_annotation(draft, text)
    _declare_if_unknown(draft, property_)
    if value is None:
        return [join_triple(property_, v.DOMAIN, entity)]
    return [join_triple(entity, property_, value)]


def _read_existing(draft: Draft, entity: Iri, text: str) -> list[StatementText]:
    """Reads an annotation to change. A property without a value stands for its one use, or else for its domain."""
    if isinstance(text, ExactStatement):
        return [StatementText(str(text))]
    property_, value = read_annotation(draft, text)
    if value is not None:
        return [join_triple(entity, property_, value)]
    values = set(stated(draft, entity, property_))
    if len(values) > 1:
        raise EditError(f"{draft.name(entity)} has {len(values)} of {draft.name(property_)}; give the value")
    if values:
        return [join_triple(entity, property_, values.pop())]
    return [join_triple(property_, v.DOMAIN, entity)]


def _find_axiom(draft: Draft, axiom_type: str, words: str) -> StatementText:
    """Finds an axiom by words that start with its entity, as in 'Man SubClassOf Person'."""
    match = _ENTITY_AND_AXIOM.fullmatch(words)
    if match is None:
        raise EditError(f"{words!r} names no axiom; give its entity and the axiom, as in 'Man SubClassOf Person'")
    name, axiom = match.groups()
    if axiom_type.lower() == _KEY_AXIOM:
        return find_statements(draft, key_reader(draft, name), axiom)[0]
    return find_statements(draft, axiom_reader(draft, "", name), axiom)[0]


def _annotate_axiom(draft: Draft, axiom: StatementText, old: str, new: str) -> None:
    """Takes the annotation `old` off an axiom and puts `new` on it. Either may be empty."""
    annotations = list(annotations_on(axiom))
    if old:
        annotations.remove(_find_annotation(draft, axiom, old))
    if new == UNCHANGED:
        return
    if new:
        added = read_annotation_with_value(draft, new)
        if added in annotations or not parse(axiom).pair:
            raise EditError(f"{draft.quoted(axiom)} has that annotation already, or can have none")
        _declare_if_unknown(draft, added.predicate)
        annotations.append(added)
    draft.remove(axiom)
    draft.add(with_annotations(axiom, annotations))


def _find_annotation(draft: Draft, axiom: StatementText, words: str) -> Pair:
    property_, value = read_annotation(draft, words)
    matches = []
    for annotation in annotations_on(axiom):
        if annotation.predicate == property_ and value in (None, annotation.value):
            matches.append(annotation)
    if not matches:
        raise EditError(f"{draft.quoted(axiom)} has no such annotation")
    if len(matches) > 1:
        raise EditError(f"{draft.quoted(axiom)} has several such annotations")
    return matches[0]
