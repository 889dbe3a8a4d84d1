"""Two terms with one label or definition, and one term with two."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

from ..model import vocabulary as v
from ..model.accessors import subject_of
from ..model.facts import LABEL, Kind
from ..model.ontology import Ontology
from ..model.scans import triples_with
from ..model.terms import is_literal, lexical, literal_parts
from ..model.text_searches import holders_of_texts
from ..model.types import Iri, Term
from ..phrases import listed
from .faults import Finding
from .scope import TERM_KINDS, Scope, texts_of
from .wording import DEFINITIONS, LABELS, is_definition, is_label

_WORDINGS: dict[str, Callable[[Iri], bool]] = {"label": is_label, "definition": is_definition}
_SCHEME_LINKS = v.skos.terms("inScheme topConceptOf")


def duplicates(scope: Scope) -> Iterator[Finding]:
    """Looks up only the texts that the change gave to some term, or brought among other terms."""
    arrived = [*scope.revived, *_resorted(scope)]
    given = {noun: _texts_given(scope, noun, arrived) for noun in _WORDINGS if scope.plan.level(f"duplicate_{noun}")}
    wanted = {text for by_text in given.values() for text in by_text}
    if not wanted:
        return
    predicates = set(LABELS)
    if given.get("definition"):
        predicates.update(DEFINITIONS, _predicates(scope, "definition"))
    holders = holders_of_texts(scope.new.statements_with_texts(wanted, predicates), predicates, wanted)
    for noun, by_text in given.items():
        for text, entities in by_text.items():
            if len(holders[text]) > 1:
                sharing = {entity for entity, predicate in holders[text] if _WORDINGS[noun](predicate)}
                yield from _newly_shared(scope, noun, entities, sharing)


def _predicates(scope: Scope, noun: str) -> list[Iri]:
    return [predicate for predicate in scope.added if predicate and _WORDINGS[noun](predicate)]


def _resorted(scope: Scope) -> Iterator[Iri]:
    """Yields the entities that came into another class or scheme, or became another kind of thing."""
    for entity in scope.entities_changing(v.TYPE, *_SCHEME_LINKS).difference(scope.created):
        if scope.new.values(LABEL, entity) and _sorts(scope.new, entity) - _sorts(scope.old, entity):
            yield entity


def _texts_given(scope: Scope, noun: str, arrived: list[Iri]) -> dict[Term, set[Iri]]:
    given = defaultdict(set)
    for predicate in _predicates(scope, noun):
        for entity, _, text in triples_with(scope.added[predicate], [predicate]):
            if is_literal(text) and lexical(text).strip():
                given[text].add(entity)
    for entity in arrived:
        for text in _wordings(scope.new, entity, noun):
            given[text].add(entity)
    return given


def _wordings(ontology: Ontology, entity: Iri, noun: str) -> set[Term]:
    """A deprecated term has none that count."""
    if ontology.is_deprecated(entity):
        return set()
    return {text for predicate, text in texts_of(ontology, entity) if _WORDINGS[noun](predicate)}


def _newly_shared(scope: Scope, noun: str, changed: set[Iri], sharing: set[Iri]) -> Iterator[Finding]:
    sorts = {entity: _sorts(scope.new, entity) for entity in sharing if not scope.new.is_deprecated(entity)}
    before = {entity: _wordings(scope.old, entity, noun) for entity in sorts}

    def is_old_fault(one: Iri, other: Iri) -> bool:
        """Two that were reworded alike are no new fault, unless they now share more texts."""
        shared = before[one] & before[other]
        if not shared or not _sorts(scope.old, one) & _sorts(scope.old, other):
            return False
        return len(shared) >= len(_wordings(scope.new, one, noun) & _wordings(scope.new, other, noun))

    unreported = set(sorts)
    # The newest come first, so that the fault is told of the term that brought it.
    for entity in sorted(changed & unreported, key=lambda entity: (not before[entity], entity), reverse=True):
        unreported.remove(entity)
        others = [other for other in unreported if sorts[other] & sorts[entity] and not is_old_fault(entity, other)]
        if others:
            names = listed(sorted(map(scope.names.prefixed if noun == "label" else scope.with_id, others)))
            yield Finding(f"duplicate_{noun}", entity, f"has the same {noun} as {names}")


def _sorts(ontology: Ontology, entity: Iri) -> set[Term | None]:
    """Two entities can be mistaken for each other only if they share one of these. None stands for any term."""
    kind = ontology.kind(entity)
    if kind is Kind.CONCEPT:
        schemes = triples_with(ontology.with_subject(entity), _SCHEME_LINKS)
        return {scheme for _, _, scheme in schemes} or {None}
    if kind in TERM_KINDS:
        return {None}
    if kind is Kind.INDIVIDUAL:
        types: set[Term | None] = {each for _, _, each in triples_with(ontology.with_subject(entity), [v.TYPE])}
        return {each for each in types if each and each not in v.sh and each not in v.owl}
    return set()


def multiples(scope: Scope) -> Iterator[Finding]:
    """One text in each language is no fault."""
    for noun in _WORDINGS:
        for predicate in _predicates(scope, noun):
            for entity in filter(None, set(map(subject_of, scope.added[predicate]))):
                # The labels are at hand, while the statements may have to be fetched.
                if noun == "label" and len(scope.new.values(LABEL, entity)) < 2:
                    continue
                if count := _most_newly_in_one_language(scope, entity, predicate):
                    yield Finding(f"multiple_{noun}s", entity, f"has {count} {noun}s in one language")


def _most_newly_in_one_language(scope: Scope, entity: Iri, predicate: Iri) -> int:
    """Texts that were only reworded, or given another language together, do not count."""
    after = _multiples_by_language(scope.new, entity, predicate)
    before = _multiples_by_language(scope.old, entity, predicate) if after else {}
    retagged = [set(texts) for language, texts in before.items() if language not in after]
    most = 0
    for language, texts in after.items():
        if len(texts) > len(before.get(language, ())) and not any(set(texts) <= each for each in retagged):
            most = max(most, len(texts))
    return most


def _multiples_by_language(ontology: Ontology, entity: Iri, predicate: Iri) -> dict[str, list[str]]:
    statements = [statement for statement in ontology.with_subject(entity) if predicate in statement]
    if len(statements) < 2 or ontology.is_deprecated(entity):
        return {}
    by_language = defaultdict(list)
    for text in {text for _, _, text in triples_with(statements, [predicate]) if is_literal(text)}:
        by_language[literal_parts(text).language].append(lexical(text))
    return {language: texts for language, texts in by_language.items() if len(texts) > 1}
