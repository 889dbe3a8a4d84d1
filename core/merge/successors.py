"""Finds where an axiom that a side removed lives on among those that it added."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from ..diff.structural import PLACED
from ..lazy import lazy
from ..model.accessors import plain_triple_of, predicate_of, subject_of, triple_of
from ..model.axioms import is_declaration, is_reserved
from ..model.facts import subjects
from ..model.statement import Pair, parse
from ..model.statement_parts import tokens_in
from ..model.terms import is_iri, is_literal, lexical, literal
from ..model.types import StatementText, Term
from ..review.predicates import REPLACEMENTS, SUGGESTIONS
from .identity import is_gone
from .sides import Side

# An obsolete term often points to its former parent, which does not make that its parent again.
_POINTERS = REPLACEMENTS | SUGGESTIONS


class Successors:
    """An index of some axioms that one side added."""

    def __init__(self, side: Side, added: Collection[StatementText]) -> None:
        self._side = side
        self._added = [axiom for axiom in added if not is_declaration(axiom) and predicate_of(axiom) not in _POINTERS]

    @lazy
    def _terms(self) -> dict[StatementText, set[Term]]:
        return {axiom: _related_terms(axiom) for axiom in self._added}

    @lazy
    def _by_term(self) -> dict[Term, set[StatementText]]:
        found = defaultdict(set)
        for axiom, terms in self._terms.items():
            for term in terms:
                found[term].add(axiom)
        return found

    @lazy
    def _by_pair(self) -> dict[Pair | None, list[StatementText]]:
        found = defaultdict(list)
        for axiom in self._added:
            found[parse(axiom).pair].append(axiom)
        return found

    @lazy
    def _lost_with_entity(self) -> dict[Pair | None, set[Term]]:
        """For what was said of entities that are gone, those entities."""
        found: dict[Pair | None, set[Term]] = defaultdict(set)
        for axiom in self._side.removed:
            entity = subjects(axiom)[0]
            if is_gone(self._side, entity):
                found[parse(axiom).pair].add(entity)
        return found

    def rewritten(self, axiom: StatementText) -> set[StatementText]:
        """Returns those that relate the same things again: all of them as in a fold, or some as in a split."""
        terms = _related_terms(axiom)
        entities = set(subjects(axiom))
        # Each has at least two of the terms, so the commonest term need not be looked through.
        holders = sorted((self._by_term.get(term, set()) for term in terms), key=len)
        found = set()
        for candidates in holders[:-1]:
            for candidate in candidates:
                others = self._terms[candidate]
                # What is said of a group splits only into what is said of smaller groups.
                can_be_part = len(entities) == 1 or len(subjects(candidate)) > 1
                is_fold_or_split = terms < others or (can_be_part and len(others) > 1 and others < terms)
                if terms == others or (is_fold_or_split and not entities.isdisjoint(subjects(candidate))):
                    found.add(candidate)
        return found

    def moved(self, axiom: StatementText) -> set[StatementText]:
        """Returns those that say the same of another entity."""
        triple = triple_of(axiom)
        if triple is None or axiom in self._side.replacements:
            return set()
        subject, _, value = triple
        pair = parse(axiom).pair
        found = self._by_pair.get(pair, [])
        if found and self._lost_with_entity.get(pair, set()) - {subject}:
            # A new entity may as well have it from another that it stands in for.
            found = [each for each in found if self._side.base.describes(subjects(each)[0])]
        if not found or not is_iri(value):
            return set(found)
        # Many entities have the same parent or type, so that counts only where this one inherits it.
        ancestors = set()
        for hierarchy in PLACED:
            ancestors |= self._side.ontology.ancestors(hierarchy, subject)
        return {each for each in found if subject_of(each) in ancestors}


def _related_terms(axiom: StatementText) -> set[Term]:
    """Returns the entities and texts that an axiom relates, without the vocabulary that says how."""
    if triple := plain_triple_of(axiom):
        subject, _, value = triple
        return {subject, _plain(value)}
    terms: set[Term] = set()
    for token in tokens_in(axiom):
        if is_literal(token) or (is_iri(token) and not is_reserved(token)):
            terms.add(_plain(token))
    return terms


def _plain(term: Term) -> Term:
    """Takes the language or datatype off a literal."""
    if is_literal(term):
        return literal(lexical(term))
    return term
