"""Finds two different things that the sides created under one IRI."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator

from ...model import vocabulary as v
from ...model.accessors import mentions
from ...model.axioms import is_reserved
from ...model.facts import GROUP_NAMES, LABEL_PREDICATES, PARENT_PREDICATES, Kind
from ...model.label_literals import label_literals
from ...model.ontology import Ontology
from ...model.parts import bare
from ...model.statement import Node, Pair
from ...model.terms import iri_value, is_literal, literal, literal_parts
from ...model.types import Iri
from ...review.lifecycle import values_of
from ...review.predicates import DEFINITIONS, MAPPINGS, SYNONYMS
from ...syntax.obo import terms as obo
from ..conflicts import ConflictKind, Finding
from ..inside.counterparts import key_of
from ..rules.pairs import language_of
from .context import Context, entities_of, pairs_about

_OPAQUE = re.compile(r"\d{3}\Z")
# One thing may well be given different values of these by two people, so they do not tell two things apart.
_INCIDENTAL = frozenset(
    {
        *LABEL_PREDICATES,
        *SYNONYMS,
        *MAPPINGS,
        *v.rdfs.terms("seeAlso isDefinedBy"),
        *v.skos.terms("example note editorialNote changeNote historyNote related narrower inScheme"),
        *v.dc.terms("creator contributor date source"),
        *v.dcterms.terms("creator contributor date created modified issued source"),
        *obo.oio.terms("created_by creation_date inSubset"),
        # An example of usage, an editor's note, the editor, and the source of the definition.
        *v.obo.terms("IAO_0000112 IAO_0000116 IAO_0000117 IAO_0000119"),
        v.DISJOINT_WITH,
        v.owl("differentFrom"),
    }
)


def id_clashes(context: Context) -> Iterator[Finding]:
    described_by_both = entities_of(context.ours.added) & entities_of(context.theirs.added)
    for entity in sorted(described_by_both.difference(GROUP_NAMES)):
        if context.base.describes(entity) or not _are_different_things(context, entity):
            continue
        mine = context.ours.ontology.label(entity)
        yours = context.theirs.ontology.label(entity)
        what = "two different things"
        if mine and yours and mine != yours:
            what = f"“{mine}” and “{yours}”"
        summary = f"{context.names.prefixed(entity)} was given to {what}"
        yield Finding(ConflictKind.ID_CLASH, entity, summary, context.edits.naming(entity))


def _are_different_things(context: Context, entity: Iri) -> bool:
    ours = context.ours.ontology
    theirs = context.theirs.ontology
    our_kinds = set(ours.kinds(entity))
    their_kinds = set(theirs.kinds(entity))
    if Kind.ONTOLOGY in our_kinds | their_kinds:
        return False
    are_declared = bool(our_kinds and their_kinds)
    if are_declared and our_kinds.isdisjoint(their_kinds) and Kind.PROPERTY not in our_kinds | their_kinds:
        return True
    if set(values_of(ours, entity, DEFINITIONS)) & set(values_of(theirs, entity, DEFINITIONS)):
        return False
    our_labels = _labels(ours, entity)
    their_labels = _labels(theirs, entity)
    shares_label = bool(our_labels & their_labels)
    if not shares_label and dict(our_labels).keys() & dict(their_labels).keys():
        return True
    are_defined = Kind.RESOURCE not in (ours.kind(entity), theirs.kind(entity))
    if are_defined and _are_described_differently(ours, theirs, entity) and not _was_known(context.base, entity):
        return True
    # A number says nothing of what is meant, so one side must say all that the other does.
    if shares_label or not are_declared or not _OPAQUE.search(iri_value(entity)):
        return False
    mine = set(map(bare, ours.about(entity)))
    yours = set(map(bare, theirs.about(entity)))
    return bool(mine - yours and yours - mine)


def _labels(ontology: Ontology, entity: Iri) -> set[tuple[str, str]]:
    labels = set()
    for label in label_literals(ontology, entity):
        labels.add((_main_language(label.language), label.text.casefold().strip()))
    return labels


def _main_language(tag: str) -> str:
    return tag.partition("-")[0] or "en"


def _was_known(base: Ontology, entity: Iri) -> bool:
    """Tells whether the base imports or uses the entity, so that both sides speak of the same thing."""
    return bool(base.kinds(entity)) or any(mentions(text, entity) for text in base.statements_naming([entity]))


def _are_described_differently(ours: Ontology, theirs: Ontology, entity: Iri) -> bool:
    """Tells whether both sides answer some question about the entity, and have no answer in common."""
    mine = _answers(ours, entity)
    yours = _answers(theirs, entity)
    for question in mine.keys() & yours.keys():
        if mine[question].isdisjoint(yours[question]) and not _one_lies_under_other(ours, theirs, entity, question):
            return True
    return False


def _one_lies_under_other(ours: Ontology, theirs: Ontology, entity: Iri, question: Hashable) -> bool:
    """One side may merely have placed the entity more exactly."""
    for predicate, hierarchy in PARENT_PREDICATES.items():
        if question != _question_of(Pair(predicate, entity)):
            continue
        for side, other in ((ours, theirs), (theirs, ours)):
            if other.parents(hierarchy, entity) <= side.ancestors(hierarchy, entity):
                return True
    return False


def _answers(ontology: Ontology, entity: Iri) -> dict[Hashable, set[Node]]:
    answers: dict[Hashable, set[Node]] = defaultdict(set)
    for pair in pairs_about(ontology, entity):
        value = pair.value
        is_declaration = pair.predicate == v.TYPE and isinstance(value, str) and is_reserved(value)
        if is_declaration or pair.predicate in _INCIDENTAL:
            continue
        if is_literal(value):
            value = literal(literal_parts(value).text.casefold().strip(" ."))
        answers[_question_of(pair)].add(value)
    return answers


def _question_of(pair: Pair) -> Hashable:
    language = _main_language(language_of(pair.value))
    if pair.predicate in DEFINITIONS:
        return "definition", language
    return pair.predicate, language, key_of(pair.value)
