"""Terms without a label or a definition, in an ontology that gives its terms one."""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import filterfalse, islice

from ..model import vocabulary as v
from ..model.accessors import object_of, predicate_of
from ..model.axioms import is_reserved
from ..model.facts import LABEL, LABEL_PREDICATES, Hierarchy, Kind
from ..model.ontology import Ontology
from ..model.terms import lexical
from ..model.types import Iri
from .faults import Finding
from .scope import TERM_KINDS, Scope, is_only_named, series_of, texts_of
from .wording import DEFINITIONS, DESCRIPTIONS, LABELS, is_definition

_HIERARCHIES = (Hierarchy.CLASSES, Hierarchy.PROPERTIES, Hierarchy.CONCEPTS)
_FEWEST_KIN = 3
_MOST_KIN = 12
_SKOS_XL_LABEL = v.Namespace("http://www.w3.org/2008/05/skos-xl#")("prefLabel")


def missing_wordings(scope: Scope, undeclared: Container[Iri]) -> Iterator[Finding]:
    """A term that is `undeclared` has that fault alone."""
    habits = _Habits(scope)
    definitions = [each for each in {*scope.removed, *scope.added} if each and is_definition(each)]
    for noun, predicates in (("label", LABEL_PREDICATES), ("definition", (*definitions, *DESCRIPTIONS))):
        check = f"missing_{noun}"
        if not scope.plan.level(check):
            continue
        newcomers = {*scope.created, *scope.revived}
        for entity in sorted(scope.entities_changing(*predicates) | newcomers):
            if _has(scope.new, entity, noun) or entity in undeclared or not _needs(scope.new, entity, noun):
                continue
            if entity in newcomers:
                is_new = habits.call_for(entity, noun)
                message = f"has no {noun}"
            else:
                is_new = _has_lost(scope, entity, noun)
                message = f"no longer has a {noun}"
            if is_new and (texts_of(scope.new, entity) or not scope.may_lie_elsewhere(entity)):
                yield Finding(check, entity, message)


def _has_lost(scope: Scope, entity: Iri, noun: str) -> bool:
    if not _has(scope.old, entity, noun) or scope.is_copied(entity):
        return False
    # All that is left may be the declaration of a term that another ontology describes.
    return not is_only_named(scope.new, entity) or scope.is_own(entity) or scope.is_nameless


def _has(ontology: Ontology, entity: Iri, noun: str) -> bool:
    if noun == "label":
        if (ontology.label(entity) or "").strip():
            return True
        return any(predicate_of(statement) == _SKOS_XL_LABEL for statement in ontology.with_subject(entity))
    for statement in ontology.with_subject(entity):
        predicate = predicate_of(statement)
        if predicate and (is_definition(predicate) or predicate in DESCRIPTIONS):
            value = object_of(statement)
            if value is None or lexical(value).strip():
                return True
    return False


def _needs(ontology: Ontology, entity: Iri, noun: str) -> bool:
    if is_reserved(entity) or ontology.is_deprecated(entity) or not ontology.describes(entity):
        return False
    kind = ontology.kind(entity)
    if noun == "label":
        return kind in TERM_KINDS or kind is Kind.INDIVIDUAL
    # What an import labels is the import's to define, and its definitions are not at hand.
    is_labelled_here = any(predicate in LABEL_PREDICATES for predicate, _ in texts_of(ontology, entity))
    return kind in TERM_KINDS and (is_labelled_here or not ontology.values(LABEL, entity))


class _Habits:
    """Judges by the old side's terms near a new one whether it should have a label or a definition."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._is_used: dict[str, bool] = {}

    def call_for(self, entity: Iri, noun: str) -> bool:
        scope = self._scope
        kind = scope.new.kind(entity)
        if kind not in TERM_KINDS or scope.is_copied(entity):
            return False
        kin = self._kin_of(entity)
        is_ours = scope.is_own(entity) or (scope.is_near(entity) and bool(texts_of(scope.new, entity)))
        if scope.plan.insists_on(f"missing_{noun}"):
            return bool(kin) or is_ours
        if kin:
            return 2 * sum(_has(scope.old, each, noun) for each in kin) >= len(kin)
        if kind is Kind.ANNOTATION_PROPERTY or not is_ours:
            return False
        if noun not in self._is_used:
            self._is_used[noun] = any(map(scope.old.uses_property, LABELS if noun == "label" else DEFINITIONS))
        return self._is_used[noun]

    def _kin_of(self, entity: Iri) -> list[Iri]:
        """Returns its ancestors. Siblings take a pass over the whole to find, so they count only near the top."""
        scope = self._scope
        series = series_of(entity)
        ancestors: set[Iri] = set()
        for hierarchy in _HIERARCHIES:
            ancestors |= scope.new.ancestors(hierarchy, entity)
        kin = self._first_of(ancestors - {entity}, series)
        if len(kin) >= _FEWEST_KIN:
            return kin
        siblings: set[Iri] = set()
        for hierarchy in _HIERARCHIES:
            for parent in filterfalse(is_reserved, scope.new.parents(hierarchy, entity)):
                siblings |= scope.old.children(hierarchy, parent)
        return kin + self._first_of(siblings - ancestors - {entity}, series)

    def _first_of(self, terms: set[Iri], series: str) -> list[Iri]:
        old = self._scope.old
        in_series = (term for term in sorted(terms) if series_of(term) == series)
        return list(
            islice((term for term in in_series if old.describes(term) and not old.is_deprecated(term)), _MOST_KIN)
        )
