"""Tells whether an IRI still stands for the same entity on one side."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.accessors import object_of, predicate_of
from ..model.axioms import is_declaration
from ..model.facts import LABEL_PREDICATES, Kind, subjects
from ..model.label_literals import label_literals
from ..model.ontology import Ontology
from ..model.parts import bare
from ..model.patterns import patterns_of
from ..model.scans import triples_with, uses_of
from ..model.statement import node_text, parse
from ..model.statement_parts import words_in
from ..model.terms import is_literal, lexical
from ..model.types import Iri, StatementText
from ..syntax.obo import terms as obo
from .sides import Side

# Any other entity under the same IRI would have the same values for these.
IMPERSONAL = {obo.ID, obo.NAMESPACE, v.rdfs("isDefinedBy"), v.skos("inScheme")}
_FORWARDING = v.owl.terms("sameAs equivalentClass equivalentProperty")
_OBO_PROPERTIES = {*obo.TAG_PROPERTIES.values(), obo.OBSOLESCENCE_REASON}
_WELL_KNOWN = (v.rdf, v.rdfs, v.owl, v.xsd, v.swrl, v.skos, v.sh, v.obo_in_owl, v.dc, v.dcterms)


class Label(NamedTuple):
    """A label, without its case or its language's region."""

    text: str
    language: str


def labels_of(ontology: Ontology, entity: Iri) -> set[Label]:
    labels = set()
    for text, language, _ in label_literals(ontology, entity):
        labels.add(Label(text.casefold(), language.partition("-")[0] or "en"))
    return labels


def is_well_known(term: Iri) -> bool:
    """Tells whether a term belongs to a standard vocabulary, which no side can rename or delete."""
    return term in _OBO_PROPERTIES or any(term in namespace for namespace in _WELL_KNOWN)


def is_gone(side: Side, entity: Iri) -> bool:
    """Tells whether a side says nothing more of an entity that the base describes."""
    return entity in side.diminished and side.base.describes(entity) and not side.ontology.describes(entity)


def is_retired(side: Side, entity: Iri) -> bool:
    """Tells whether a side deleted an entity, deprecated it, or left only a pointer to another."""
    if side.leaves_alone(entity):
        return False
    if not side.base.describes(entity) or side.base.is_deprecated(entity):
        return is_gone(side, entity)
    if side.ontology.is_deprecated(entity):
        return True
    if entity not in side.diminished:
        return False
    return all(is_declaration(text) or predicate_of(text) in _FORWARDING for text in side.ontology.about(entity))


def lost_its_labels(side: Side, entity: Iri) -> bool:
    before = labels_of(side.base, entity)
    return bool(before) and before.isdisjoint(labels_of(side.ontology, entity))


def reused_iris(side: Side, entities: set[Iri]) -> set[Iri]:
    """Returns those of the entities whose IRI seems to stand for something else on this side.

    Such an entity has lost its labels, and either another has taken them or nothing else of it is left.
    """
    relabelled = {entity for entity in entities if _is_called_otherwise(side, entity)}
    if not relabelled:
        return set()
    given = set()
    for _, _, value in triples_with(side.added_statements, LABEL_PREDICATES):
        given.add(lexical(value).casefold())

    reused = set()
    emptied = set()
    for entity in relabelled:
        if any(label.text in given for label in labels_of(side.base, entity)):
            reused.add(entity)
        elif _has_lost_all(side, entity):
            emptied.add(entity)
    emptied |= _handed_to_new_entities(side, relabelled - reused)
    if emptied:
        for entity, uses in uses_of(emptied, side.base.statements_naming(emptied)).items():
            if not any(_is_telling(use) and _is_kept(side, use) for use in uses):
                reused.add(entity)
    return reused


def trading_labels(side: Side, entity: Iri) -> set[Iri]:
    """Returns an entity with all that took its label or gave it theirs, at any remove, as in a swap of two IRIs."""
    holders: dict[str, set[Iri]] = defaultdict(set)
    texts: dict[Iri, set[str]] = defaultdict(set)
    for holder, _, value in triples_with([*side.removed_statements, *side.added_statements], LABEL_PREDICATES):
        if is_literal(value) and (lost_its_labels(side, holder) or not side.base.describes(holder)):
            holders[lexical(value).casefold()].add(holder)
            texts[holder].add(lexical(value).casefold())

    found = {entity}
    unvisited = [entity]
    while unvisited:
        for text in texts[unvisited.pop()]:
            unvisited += holders[text] - found
            found |= holders[text]
    return found


def _is_called_otherwise(side: Side, entity: Iri) -> bool:
    """An old label that lives on as a synonym shows that the entity is the same."""
    ontology = side.ontology
    if not lost_its_labels(side, entity) or not labels_of(ontology, entity) or not ontology.describes(entity):
        return False
    if ontology.is_deprecated(entity) or side.base.is_deprecated(entity) or ontology.kind(entity) is Kind.ONTOLOGY:
        return False
    former = {label.text for label in labels_of(side.base, entity)}
    for statement in ontology.about(entity):
        value = object_of(statement)
        if value is not None and is_literal(value) and lexical(value).casefold() in former:
            return False
    return True


def _has_lost_all(side: Side, entity: Iri) -> bool:
    telling = list(filter(_is_telling, side.base.about(entity)))
    if not telling or any(_is_kept(side, statement) for statement in telling):
        return False
    # Every statement may have been reworded a little.
    before = _words_about(side.base, entity)
    return len(before & _words_about(side.ontology, entity)) * 2 < len(before)


def _handed_to_new_entities(side: Side, entities: set[Iri]) -> set[Iri]:
    """Returns those of which a new entity has taken over a statement, or the place in one."""
    lost = uses_of(entities, side.removed_statements)
    new_entities = {subjects(text)[0] for text in side.added_statements}
    new_entities = {entity for entity in new_entities if not side.base.describes(entity)}
    gained: set[str] = set()
    for entity, uses in uses_of(new_entities, side.added_statements).items():
        gained |= _patterns(entity, uses)
    return {entity for entity, uses in lost.items() if not gained.isdisjoint(_patterns(entity, uses))}


def _patterns(entity: Iri, uses: list[StatementText]) -> set[str]:
    return patterns_of(entity, map(bare, filter(_is_telling, uses)), ignored=(), replace=None)


def _words_about(ontology: Ontology, entity: Iri) -> set[str]:
    words: set[str] = set()
    for statement in ontology.about(entity):
        pair = parse(statement).pair
        if pair and pair.predicate not in IMPERSONAL and not is_declaration(statement):
            words |= words_in(node_text(pair.value))
    return words


def _is_telling(statement: StatementText) -> bool:
    predicate = predicate_of(statement)
    return not is_declaration(statement) and predicate not in IMPERSONAL and predicate not in LABEL_PREDICATES


def _is_kept(side: Side, statement: StatementText) -> bool:
    return bool(side.forms[bare(statement)])
