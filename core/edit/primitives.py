"""τOWL's primitives on the content of a schema. Each checks its preconditions before it changes the draft.

An empty argument is unspecified, or for a change nil. The primitives on whole schemas are in `schemas.py`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from ..errors import EditError
from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.collector import statements_of
from ..model.expansion import Expander
from ..model.statement import Anonymous, Collection, Pair, parse, text_of
from ..phrases import counted, listed
from ..towl.targets import fits_domain, stated
from .draft import Draft, EntityType
from .notation import Held, annotation_of, annotation_pair, axiom_statements, expression_statements, key_statements

UNCHANGED = "unchanged"
CLASS, DATA, OBJECT = EntityType.CLASS, EntityType.DATA_PROPERTY, EntityType.OBJECT_PROPERTY
DECLARED_AS = {each: v.owl(each) for each in EntityType} | {
    DATA: v.owl("DatatypeProperty"),
    EntityType.DATATYPE: v.DATATYPE,
}
_ON_AXIOMS = ("entityaxiom", "keyaxiom")
Reader = Callable[[str], list[str]]


def _add(draft: Draft, texts: Sequence[str]) -> None:
    for text in texts:
        if text in draft.statements() if " {| " in text else draft.forms(text):
            raise EditError(f"“{draft.line(text)}” is there already")
        draft.add(text)


def _held(draft: Draft, texts: Sequence[str], given: str) -> list[str]:
    """Words stand for a statement with whatever annotations it has."""
    found = [[text] * (text in draft.statements()) if isinstance(given, Held) else draft.forms(text) for text in texts]
    for text, forms in zip(texts, found, strict=True):
        if not forms:
            raise EditError(f"“{draft.line(text)}” is not there")
    return [form for forms in found for form in forms]


def _drop(draft: Draft, read: Reader, old: str) -> list[str]:
    for text in (found := _held(draft, read(old), old)):
        draft.remove(text)
    return found


def _with_notes(text: str, notes: tuple[Pair, ...]) -> str:
    statement = parse(text)
    return text_of(statement._replace(pair=statement.pair._replace(annotations=notes))) if statement.pair else text


def _notes(text: str) -> tuple[Pair, ...]:
    return pair.annotations if (pair := parse(text).pair) else ()


def _change(draft: Draft, read: Reader, old: str, new: str) -> None:
    """What replaces a statement keeps its annotations."""
    _held(draft, read(old), old)
    if new != UNCHANGED:
        wanted = read(new) if new else []
        notes = tuple(dict.fromkeys(note for text in _drop(draft, read, old) for note in _notes(text)))
        _add(draft, [text if _notes(text) else _with_notes(text, notes) for text in wanted])


def _typed(draft: Draft, entity_type: str, name: str) -> tuple[str, EntityType]:
    type_ = EntityType.called(entity_type)
    entity = draft.entity(name, type_)
    return entity, type_ or EntityType.of(draft.kind(entity))


def add_entity(draft: Draft, type_: EntityType, name: str) -> str:
    entity = draft.free_entity(name)
    draft.declare(entity, DECLARED_AS[type_])
    return entity


def rename_entity(draft: Draft, type_: EntityType | None, old: str, new: str) -> str:
    entity = draft.own_entity(old, type_)
    if new == UNCHANGED:
        return entity
    successor = draft.free_entity(new, entity)
    if draft.lookup.holds(successor):
        raise EditError(f"{new!r} is used already; merge the two if they are the same")
    draft.rename(entity, successor)
    return successor


def without_member(text: str, entity: str) -> set[str]:
    """What remains of an axiom over many members, such as AllDisjointClasses."""
    statement = parse(text)
    node, members = (
        statement.subject,
        statement.subject.value(v.MEMBERS) if isinstance(statement.subject, Anonymous) else None,
    )
    if not (
        isinstance(node, Anonymous)
        and isinstance(members, Collection)
        and entity in members.items[:]
        and members.items[2:]
    ):
        return set()
    rest = Pair(v.MEMBERS, Collection(tuple(each for each in members.items if each != entity)))
    pairs = tuple(rest if pair.predicate == v.MEMBERS else pair for pair in node.pairs)
    return {
        each
        for each in statements_of(Expander().quads(statement._replace(subject=Anonymous(pairs))))
        if entity not in each
    }


def drop_entity(draft: Draft, type_: EntityType | None, name: str) -> None:
    entity = draft.own_entity(name, type_)
    own = list(draft.about(entity))
    if uses := [text for text in draft.naming(entity) if text not in own]:
        lines = listed([f"“{draft.line(text)}”" for text in uses[:3]])
        raise EditError(
            f"{draft.name(entity)} is still used by {counted(len(uses), 'statement')}, such as {lines}; "
            "drop those first, or use DeleteEntity"
        )
    for text in own:
        draft.remove(text)
        for rest in without_member(text, entity):
            draft.add(rest)


def add_class(draft: Draft, class_name: str) -> None:
    add_entity(draft, CLASS, class_name)


def rename_class(draft: Draft, old_name: str, new_name: str) -> None:
    rename_entity(draft, CLASS, old_name, new_name)


def drop_class(draft: Draft, class_name: str) -> None:
    drop_entity(draft, CLASS, class_name)


def _sides(draft: Draft, entity: str, type_: EntityType, predicate: str) -> Reader:
    """Reads a domain or range: a name, or else an expression."""
    wanted, section = (
        EntityType.DATATYPE if (type_, predicate) == (DATA, v.RANGE) else CLASS,
        predicate.rpartition("#")[2],
    )

    def read(text: str) -> list[str]:
        # An IRI that was copied from print may be broken over two lines.
        name = "".join(text.split()) if re.match(r"https?://[^<>]*\n", text) else text
        if draft.lookup.find(name) is None and re.search(r"[\s(\[{]", name):
            return axiom_statements(draft, entity, type_, f"{section[:-1]}: {text}")
        return [f"{entity} {predicate} {draft.entity(name, wanted)}"]

    return read


def _add_property(draft: Draft, type_: EntityType, name: str, domain: str, range_: str) -> None:
    entity = add_entity(draft, type_, name)
    for predicate, text in ((v.DOMAIN, domain), (v.RANGE, range_)):
        _add(draft, _sides(draft, entity, type_, predicate)(text) if text else [])


def _change_side(draft: Draft, entity: str, type_: EntityType, predicate: str, old: str, new: str) -> None:
    read = _sides(draft, entity, type_, predicate)
    if old:
        _change(draft, read, old, new)
    elif stated(draft, entity, predicate):
        raise EditError(f"{draft.name(entity)} has a {predicate.rpartition('#')[2][:-1]}; say which one is replaced")
    elif new not in ("", UNCHANGED):
        _add(draft, read(new))


def _data_property(draft: Draft, class_name: str, name: str) -> str:
    entity = draft.entity(name, DATA)
    if class_name and not fits_domain(draft, entity, [owner := draft.entity(class_name, CLASS)]):
        raise EditError(f"{draft.name(entity)} is not a property of {draft.name(owner)}")
    return entity


def add_data_property(draft: Draft, class_name: str, property_name: str, property_type: str = "") -> None:
    _add_property(draft, DATA, property_name, class_name, property_type)


def drop_data_property(draft: Draft, class_name: str, property_name: str) -> None:
    _data_property(draft, class_name, property_name)
    drop_entity(draft, DATA, property_name)


def rename_data_property(draft: Draft, class_name: str, old_name: str, new_name: str) -> None:
    _data_property(draft, class_name, old_name)
    rename_entity(draft, DATA, old_name, new_name)


def change_data_property_domain(draft: Draft, class_name: str, property_name: str, new_domain: str) -> None:
    _change_side(draft, draft.entity(property_name, DATA), DATA, v.DOMAIN, class_name, new_domain)


def change_data_property_range(
    draft: Draft, class_name: str, property_name: str, old_range: str, new_range: str
) -> None:
    _change_side(draft, _data_property(draft, class_name, property_name), DATA, v.RANGE, old_range, new_range)


def add_object_property(draft: Draft, property_name: str, domain: str = "", range_: str = "") -> None:
    _add_property(draft, OBJECT, property_name, domain, range_)


def drop_object_property(draft: Draft, property_name: str) -> None:
    drop_entity(draft, OBJECT, property_name)


def rename_object_property(draft: Draft, old_name: str, new_name: str) -> None:
    rename_entity(draft, OBJECT, old_name, new_name)


def change_object_property_domain(draft: Draft, property_name: str, old_domain: str, new_domain: str) -> None:
    _change_side(draft, draft.entity(property_name, OBJECT), OBJECT, v.DOMAIN, old_domain, new_domain)


def change_object_property_range(draft: Draft, property_name: str, old_range: str, new_range: str) -> None:
    _change_side(draft, draft.entity(property_name, OBJECT), OBJECT, v.RANGE, old_range, new_range)


def _declare_annotation(draft: Draft, property_: str) -> None:
    if not (is_reserved(property_) or draft.lookup.holds(property_)):
        draft.declare(property_, DECLARED_AS[EntityType.ANNOTATION_PROPERTY])


def _annotations(draft: Draft, entity: str, *, is_new: bool) -> Reader:
    """A property without a value stands for the entity's one annotation with it, or else is defined for the entity."""

    def read(text: str) -> list[str]:
        if isinstance(text, Held):
            return [str(text)]
        property_, value = annotation_of(draft, text)
        values = [value] if value else [] if is_new else sorted(set(stated(draft, entity, property_)))
        if len(values) > 1:
            raise EditError(f"{draft.name(entity)} has {len(values)} of {draft.name(property_)}; give the value")
        if value or is_new:
            _declare_annotation(draft, property_)
        return [f"{entity} {property_} {values[0]}" if values else f"{property_} {v.DOMAIN} {entity}"]

    return read


def _annotate_axiom(draft: Draft, type_: str, axiom: str, old: str, new: str) -> None:
    """The axiom starts with its entity, as in 'Man SubClassOf Person'."""
    match = re.fullmatch(r"\s*('[^']+'|\S+?):?\s+(.+)", axiom, re.S)
    if match is None:
        raise EditError(f"{axiom!r} names no axiom; give its entity and the axiom, as in 'Man SubClassOf Person'")
    entity, kind = _typed(draft, "", match[1])
    texts = (
        key_statements(draft, entity, match[2])
        if type_ == "keyaxiom"
        else axiom_statements(draft, entity, kind, match[2])
    )
    for text in _held(draft, texts, axiom)[:1]:
        notes = list(_notes(text))
        property_, value = annotation_of(draft, old) if old else ("", None)
        gone = [note for note in notes if note.predicate == property_ and value in (None, note.value)]
        if old and len(gone) != 1:
            raise EditError(f"“{draft.line(text)}” has {'several such annotations' if gone else 'no such annotation'}")
        added = gone if new == UNCHANGED else [annotation_pair(draft, new)] if new else []
        notes = [note for note in notes if note not in gone]
        for note in added:
            if note in notes or not parse(text).pair:
                raise EditError(f"“{draft.line(text)}” has that annotation already, or can have none")
            _declare_annotation(draft, note.predicate)
        draft.remove(text)
        draft.add(_with_notes(text, (*notes, *added)))


def _required(text: str) -> str:
    if not text:
        raise EditError("the annotation is missing")
    return text


def add_annotation_property(draft: Draft, property_type: str, name: str, annotation: str) -> None:
    if property_type.lower() in _ON_AXIOMS:
        _annotate_axiom(draft, property_type.lower(), name, "", _required(annotation))
    else:
        _add(draft, _annotations(draft, _typed(draft, property_type, name)[0], is_new=True)(annotation))


def drop_annotation_property(draft: Draft, property_type: str, name: str, annotation: str) -> None:
    change_annotation_property(draft, property_type, name, annotation, "")


def change_annotation_property(draft: Draft, property_type: str, name: str, old: str, new: str) -> None:
    if property_type.lower() in _ON_AXIOMS:
        _annotate_axiom(draft, property_type.lower(), name, _required(old), new)
        return
    entity = _typed(draft, property_type, name)[0]
    _change(draft, lambda text: _annotations(draft, entity, is_new=text is not old)(text), old, new)


def _axioms(draft: Draft, entity_type: str, name: str) -> Reader:
    entity, type_ = _typed(draft, entity_type, name)
    return lambda text: axiom_statements(draft, entity, type_, text)


def add_entity_axiom(draft: Draft, entity_type: str, name: str, axiom: str) -> None:
    _add(draft, _axioms(draft, entity_type, name)(axiom))


def drop_entity_axiom(draft: Draft, entity_type: str, name: str, axiom: str) -> None:
    _drop(draft, _axioms(draft, entity_type, name), axiom)


def change_entity_axiom(draft: Draft, entity_type: str, name: str, old: str, new: str) -> None:
    _change(draft, _axioms(draft, entity_type, name), old, new)


def _keys(draft: Draft, class_name: str) -> Reader:
    entity = draft.entity(class_name, CLASS)
    return lambda text: key_statements(draft, entity, text)


def add_key_axiom(draft: Draft, class_name: str, key: str) -> None:
    _add(draft, _keys(draft, class_name)(key))


def drop_key_axiom(draft: Draft, class_name: str, key: str) -> None:
    _drop(draft, _keys(draft, class_name), key)


def change_key_axiom(draft: Draft, class_name: str, old: str, new: str) -> None:
    _change(draft, _keys(draft, class_name), old, new)


def _expressions(draft: Draft, entity_type: str, name: str) -> Reader:
    entity, type_ = _typed(draft, entity_type, name)
    if type_ not in (CLASS, DATA, OBJECT):
        raise EditError(f"an expression goes on a class or an object or data property, not on {type_.noun}")
    return lambda text: expression_statements(draft, entity, type_, text)


def add_entity_expression(draft: Draft, entity_type: str, name: str, expression: str) -> None:
    _add(draft, _expressions(draft, entity_type, name)(expression))


def drop_entity_expression(draft: Draft, entity_type: str, name: str, expression: str) -> None:
    _drop(draft, _expressions(draft, entity_type, name), expression)


def change_entity_expression(draft: Draft, entity_type: str, name: str, old: str, new: str) -> None:
    _change(draft, _expressions(draft, entity_type, name), old, new)


PRIMITIVES: tuple[Callable[..., object], ...] = (
    *(add_class, rename_class, drop_class),
    *(
        add_data_property,
        drop_data_property,
        rename_data_property,
        change_data_property_domain,
        change_data_property_range,
    ),
    *(add_object_property, drop_object_property, rename_object_property),
    *(change_object_property_domain, change_object_property_range),
    *(add_annotation_property, drop_annotation_property, change_annotation_property),
    *(add_entity_axiom, drop_entity_axiom, change_entity_axiom),
    *(add_key_axiom, drop_key_axiom, change_key_axiom),
    *(add_entity_expression, drop_entity_expression, change_entity_expression),
)
