"""The higher operations, each a sequence of primitives. They return the entity to show afterwards."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable

from ..errors import EditError
from ..merge.renumber import id_text, next_free, renamed
from ..model import vocabulary as v
from ..model.axioms import NON_LOGICAL, axiom_of, is_declaration
from ..model.facts import HIERARCHY_KINDS, KIND, NARROWER, Hierarchy, Kind, subjects
from ..model.lookup import Lookup
from ..model.names import Prefixes, obo_namespace
from ..model.parts import bare
from ..model.statement import parse
from ..model.terms import iri_value, literal, literal_parts
from ..review.predicates import ALTERNATIVE_ID
from ..syntax.obo import terms as obo
from ..syntax.reading import Syntax
from ..towl.targets import stated
from . import primitives
from .draft import Draft, EntityType
from .notation import Held

_PLACING = {
    Hierarchy.CLASSES: v.SUBCLASS_OF,
    Hierarchy.PROPERTIES: v.SUBPROPERTY_OF,
    Hierarchy.CONCEPTS: v.skos("broader"),
    Hierarchy.INDIVIDUALS: v.TYPE,
}
_NUMBERED = re.compile(r"(.*\D)\d{4,18}>")
# An OBO term has one of each at most.
_SINGLE = {obo.DEFINITION, v.COMMENT, *obo.oio.terms("hasOBONamespace created_by creation_date")}


def named(entity: str) -> str:
    return f"<{iri_value(entity)}>"


def _state(draft: Draft, text: str) -> None:
    if not draft.forms(text):
        primitives.add_entity_axiom(draft, "", "Thing", Held(text))


def _retract(draft: Draft, text: str) -> None:
    primitives.drop_entity_axiom(draft, "", named(subjects(text)[0]), Held(text))


def hierarchy_of(kind: Kind) -> Hierarchy:
    return next((each for each, kinds in HIERARCHY_KINDS.items() if kind in kinds), Hierarchy.CLASSES)


def _placings(draft: Draft, entity: str) -> dict[str, list[str]]:
    """By parent, the statements that put an entity under it and say nothing else."""
    predicate = _PLACING[hierarchy_of(draft.kind(entity))]
    parents = [
        each for each in stated(draft, entity, predicate) if (each[0] == "<" and each not in v.owl) or each == v.THING
    ]
    found = {parent: draft.forms(f"{entity} {predicate} {parent}") for parent in parents if parent != v.skos("Concept")}
    for text in (text for text in draft.about(entity) if bare(text).endswith(f" {NARROWER} {entity}")):
        found.setdefault(text.split(" ", 1)[0], []).append(text)
    return found


def _place(draft: Draft, entity: str, parent_name: str) -> None:
    kind = draft.kind(entity)
    hierarchy = hierarchy_of(kind)
    wanted = {Hierarchy.CONCEPTS: None, Hierarchy.INDIVIDUALS: EntityType.CLASS}.get(hierarchy, EntityType.of(kind))
    parent = draft.entity(parent_name, None if kind in (Kind.RESOURCE, Kind.PROPERTY) else wanted)
    if entity == parent or entity in draft.ancestors(hierarchy, parent):
        raise EditError(f"{draft.name(parent)} lies under {draft.name(entity)}, so that would make a cycle")
    _state(draft, f"{entity} {_PLACING[hierarchy]} {parent}")


def suggested_name(lookup: Lookup) -> str:
    """The next number, in an ontology that numbers its entities."""
    ontology = lookup.ontology
    own = [entity for entity in ontology.holders(KIND, Kind.CLASS) if ontology.describes(entity)]
    numbered = [(match[1], entity) for entity in own if (match := _NUMBERED.fullmatch(entity))]
    if len(numbered) * 2 <= len(own):
        return ""
    usual = Counter(stem for stem, _ in numbered).most_common(1)[0][0]
    last = max((entity for stem, entity in numbered if stem == usual), key=lambda entity: (len(entity), entity))
    return Prefixes(ontology.prefixes).shorten(next_free(last, ontology.describes))


def add_entity(draft: Draft, entity_type: str, name: str, parent: str = "", label: str = "") -> str:
    """Under a SKOS concept it is a concept. The label is in the language of the parent's."""
    above = draft.entity(parent) if parent else None
    is_concept = above is not None and draft.kind(above) is Kind.CONCEPT
    if is_concept:
        draft.declare(entity := draft.free_entity(name, above), v.skos("Concept"))
    else:
        entity = primitives.add_entity(draft, EntityType.called(entity_type) or EntityType.CLASS, name)
    if parent:
        _place(draft, entity, parent)
    labelling = v.skos("prefLabel") if is_concept else v.LABEL
    if label:
        tags = {literal_parts(each).language for each in stated(draft, above or entity, labelling) if each[0] == '"'}
        _state(draft, f"{entity} {labelling} {literal(label, 'en' if 'en' in tags else min(tags, default=''))}")
    if draft.syntax is Syntax.OBO:
        _state(draft, f"{entity} {obo.ID} {id_text(entity)}")
        for namespace in stated(draft, above or entity, obo.oio("hasOBONamespace")):
            _state(draft, f"{entity} {obo.oio('hasOBONamespace')} {namespace}")
    return entity


def rename_entity(draft: Draft, old_name: str, new_name: str) -> str:
    return primitives.rename_entity(draft, None, old_name, new_name)


def move_entity(draft: Draft, name: str, old_parent: str, new_parent: str) -> str:
    """With no old parent it leaves them all, and with no new one it goes to the top."""
    entity = draft.entity(name)
    placings = _placings(draft, entity)
    if old_parent and (old := draft.entity(old_parent)) not in placings:
        raise EditError(f"no plain axiom puts {draft.name(entity)} under {draft.name(old)}; change its definition")
    for parent in [old] if old_parent else placings:
        for text in placings[parent] if not new_parent or parent != draft.entity(new_parent) else ():
            _retract(draft, text)
    if new_parent:
        _place(draft, entity, new_parent)
    return entity


def _is_logical(draft: Draft, text: str) -> bool:
    axiom = axiom_of(parse(text), draft.kinds)
    return axiom is not None and axiom.name not in NON_LOGICAL


def _redirect(draft: Draft, text: str, old: str, new: str) -> None:
    """What would relate the successor to itself goes."""
    _retract(draft, text)
    if new not in bare(text) or not (_is_logical(draft, text) and subjects(text)[0] in (old, new)):
        _state(draft, renamed(text, {old: new}))
    else:
        for rest in primitives.without_member(text, old):
            _state(draft, rest)


def _successor(draft: Draft, entity: str, name: str) -> str:
    kind = draft.kind(entity)
    successor = draft.entity(name, None if kind in (Kind.RESOURCE, Kind.PROPERTY) else EntityType.of(kind))
    if successor == entity or draft.is_deprecated(successor):
        raise EditError(f"{draft.name(successor)} is {'the same entity' if successor == entity else 'deprecated'}")
    return successor


def deprecate_entity(draft: Draft, name: str, replacement: str = "") -> str:
    """The axioms of other entities use the replacement. An OBO term is made obsolete as the OBO Foundry does it."""
    entity = draft.own_entity(name)
    if draft.is_deprecated(entity):
        raise EditError(f"{draft.name(entity)} is deprecated already")
    is_obo, own = bool(obo_namespace(iri_value(entity))), list(draft.about(entity))
    primitives.add_annotation_property(draft, "", named(entity), "owl:deprecated true")
    if replacement:
        successor = _successor(draft, entity, replacement)
        for text in [text for text in draft.naming(entity) if text not in own and _is_logical(draft, text)]:
            _redirect(draft, text, entity, successor)
        value = id_text(successor) if draft.syntax is Syntax.OBO else named(successor)
        by = obo.REPLACED_BY if is_obo or draft.syntax is Syntax.OBO else v.dcterms("isReplacedBy")
        primitives.add_annotation_property(draft, "", named(entity), f"{named(by)} {value}")
    for text in own if is_obo else ():
        if text.startswith(start := f'{entity} {v.LABEL} "'):
            primitives.change_annotation_property(
                draft, "", named(entity), Held(text), Held(f"{start}obsolete {text[len(start) :]}")
            )
        elif _is_logical(draft, text):
            _retract(draft, text)
    return entity


def merge_entities(draft: Draft, name: str, into: str) -> str:
    """All that names the first comes to name the second. Its labels become synonyms."""
    entity = draft.own_entity(name)
    kept = _successor(draft, entity, into)
    is_obo = draft.syntax is Syntax.OBO or bool(obo_namespace(iri_value(kept)))
    synonym = obo.oio("hasExactSynonym") if is_obo else v.skos("altLabel")
    for text in [text for text in draft.naming(entity) if not is_declaration(text)]:
        subject, predicate, rest = text.split(" ", 2)
        is_doubled = subject == entity and bool(stated(draft, kept, predicate))
        if is_doubled and predicate in (v.LABEL, v.skos("prefLabel"), obo.ID):
            _retract(draft, text)
            if not draft.forms(f"{kept} {predicate} {rest}"):
                _state(draft, f"{kept} {ALTERNATIVE_ID if predicate == obo.ID else synonym} {rest}")
        elif is_doubled and is_obo and predicate in _SINGLE:
            _retract(draft, text)
        elif predicate != ALTERNATIVE_ID or subject == entity:
            _redirect(draft, text, entity, kept)
    if is_obo:
        # OBO keeps a merged term as a pointer, which is what its alt_id stands for.
        for mark in (
            f"{v.DEPRECATED} {v.TRUE}",
            f"{obo.REPLACED_BY} {kept}",
            f"{obo.OBSOLESCENCE_REASON} {obo.TERMS_MERGED}",
        ):
            _state(draft, f"{entity} {mark}")
    elif draft.describes(entity):
        primitives.drop_entity(draft, None, named(entity))
    draft.note_successor(entity, kept, draft.merges)
    return kept


def delete_entity(draft: Draft, name: str) -> None:
    """With every statement that uses it. Its children move up to its parents."""
    entity = draft.own_entity(name)
    hierarchy, parents = hierarchy_of(draft.kind(entity)), list(_placings(draft, entity))
    for child in sorted(draft.children(hierarchy, entity)):
        for parent in parents if entity in _placings(draft, child) else ():
            if parent != child:
                _state(draft, f"{child} {_PLACING[hierarchy]} {parent}")
    own = list(draft.about(entity))
    for text in [text for text in draft.naming(entity) if text not in own]:
        _retract(draft, text)
    if own:
        primitives.drop_entity(draft, None, named(entity))


OPERATIONS: tuple[Callable[..., object], ...] = (
    add_entity,
    rename_entity,
    move_entity,
    deprecate_entity,
    merge_entities,
    delete_entity,
)
