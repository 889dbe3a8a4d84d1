"""Adds an entity with its parent and label, in the manner of its neighbours."""

from __future__ import annotations

import re
from collections import defaultdict

from ...merge.renumber import id_text, next_free
from ...model import vocabulary as v
from ...model.entity_statements import stated
from ...model.facts import KIND, Kind
from ...model.names import Prefixes
from ...model.ontology import Ontology
from ...model.terms import iri_value, is_literal, literal, literal_parts
from ...model.triple_texts import join_triple
from ...model.types import Iri
from ...syntax.obo import terms as obo
from ...syntax.registry import Syntax
from ..draft import Draft
from ..entity_types import EntityType
from ..primitives import entities
from .hierarchy import ensure, put_under

_NUMBERED = re.compile(r"(.*\D)\d{4,18}")
_OBO_NAMESPACE = obo.oio("hasOBONamespace")


def add_entity(draft: Draft, entity_type: str, name: str, parent: str = "", label: str = "") -> Iri:
    """Adds an entity. Under a SKOS concept it is a concept, and its label is in the language of the parent's."""
    above = draft.entity(parent) if parent else None
    if above is not None and draft.kind(above) is Kind.CONCEPT:
        entity = draft.new_iri(name, above)
        draft.declare(entity, v.skos("Concept"))
        label_property = v.skos("prefLabel")
    else:
        entity = entities.declare(draft, EntityType.from_word(entity_type) or EntityType.CLASS, name)
        label_property = v.LABEL
    if parent:
        put_under(draft, entity, parent)

    example = above or entity
    if label:
        language = _language_of(draft, example, label_property)
        ensure(draft, join_triple(entity, label_property, literal(label, language)))
    if draft.syntax is Syntax.OBO:
        ensure(draft, join_triple(entity, obo.ID, id_text(entity)))
        for namespace in stated(draft, example, _OBO_NAMESPACE):
            ensure(draft, join_triple(entity, _OBO_NAMESPACE, namespace))
    return entity


def suggested_name(ontology: Ontology) -> str:
    """Returns the next number in an ontology that numbers most of its classes, and otherwise nothing."""
    classes = list(filter(ontology.describes, ontology.holders(KIND, Kind.CLASS)))
    by_stem: dict[str, list[Iri]] = defaultdict(list)
    for entity in classes:
        if match := _NUMBERED.fullmatch(iri_value(entity)):
            by_stem[match[1]].append(entity)
    if sum(map(len, by_stem.values())) * 2 <= len(classes):
        return ""
    usual = max(by_stem.values(), key=len)
    highest = max(usual, key=lambda entity: (len(entity), entity))
    return Prefixes(ontology.prefixes).shorten(next_free(highest, ontology.describes))


def _language_of(draft: Draft, entity: Iri, label_property: Iri) -> str:
    labels = filter(is_literal, stated(draft, entity, label_property))
    languages = {literal_parts(label).language for label in labels}
    if "en" in languages:
        return "en"
    return min(languages, default="")
