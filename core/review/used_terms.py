"""Which changes touch the terms that a user's file uses, or their ancestry."""

from __future__ import annotations

from collections import defaultdict
from itertools import chain

from ..diff.structural import PLACED
from ..lazy import lazy
from ..model.accessors import iris_in
from ..model.facts import GROUP_NAMES, subjects
from ..model.ontology import Ontology
from ..model.types import Iri, StatementText
from ..phrases import counted, listed
from ..references.identifiers import Identifiers
from ..references.terms import has_term
from ..references.usage import Usage, Uses
from .changes import Change, ChangeKind
from .review import Review

# Such a change to an ancestor does nothing to the terms under it.
_ONLY_ITS_OWN = {
    *(ChangeKind.DEFINITION, ChangeKind.SYNONYM, ChangeKind.MAPPING, ChangeKind.ANNOTATION, ChangeKind.RELOCATED),
    *(ChangeKind.AXIOM_ANNOTATION, ChangeKind.WHITESPACE, ChangeKind.DECLARATION),
}


def used_terms(review: Review, usage: Usage) -> UsedTerms:
    return review.remembered(usage, lambda: UsedTerms(review, usage))


def ancestors_in(ontology: Ontology, term: Iri) -> set[Iri]:
    ancestors: set[Iri] = set()
    for hierarchy in PLACED:
        ancestors |= ontology.ancestors(hierarchy, term)
    return ancestors


class UsedTerms:
    """Every term goes by its new IRI here. It does not keep the review, which keeps it."""

    def __init__(self, review: Review, usage: Usage) -> None:
        self.title = usage.title
        self._names = review.names
        self._comparison = review.comparison
        self._old, self._new = review.raw.old, review.raw.new
        identifiers = Identifiers(usage.prefixes, self._new.prefixes, self._old.prefixes)
        self.uses: dict[Iri, Uses] = {}
        # The terms as the file has them, before any rename.
        self.as_written: set[Iri] = set()
        for name, uses in usage.by_name.items():
            term = identifiers.meaning(name, self._is_known)
            if self._is_known(term):
                self.as_written.add(term)
                term = review.renaming.forward(term)
                self.uses[term] = self.uses[term].joined(uses) if term in self.uses else uses

        # For each ancestor in either version, the used terms under it.
        self.descendants: dict[Iri, set[Iri]] = defaultdict(set)
        for term in self.uses:
            for ancestor in ancestors_in(self._comparison.old, term) | ancestors_in(self._comparison.new, term):
                self.descendants[ancestor].add(term)
        # For each namespace that moved, the used terms in it.
        self._moved_along: dict[Iri, set[Iri]] = defaultdict(set)
        for term in self.uses:
            rename = review.renaming.cause(review.renaming.backward(term))
            if rename and rename.is_namespace:
                self._moved_along[rename.new].add(term)

    def _is_known(self, term: Iri) -> bool:
        return has_term(self._old, term) or has_term(self._new, term)

    @lazy
    def _shared(self) -> dict[Iri, set[Iri]]:
        """For a changed entity, the used terms that its axioms are about too, as a disjointness is about two."""
        shared = {}
        for entity, sides in self._comparison.groups.items():
            if terms := self._used_in(entity, *sides.removed, *sides.added):
                shared[entity] = terms
        return shared

    def _used_in(self, entity: Iri, *statements: StatementText) -> set[Iri]:
        terms_of = iris_in if entity in GROUP_NAMES else subjects
        return {term for term in chain.from_iterable(map(terms_of, statements)) if term in self.uses} - {entity}

    def concerns(self, entity: Iri) -> bool:
        return any(entity in found for found in (self.uses, self.descendants, self._moved_along, self._shared))

    def is_touched_by(self, change: Change) -> bool:
        entity = change.entity
        if entity in self.uses or entity in self._moved_along:
            return True
        if entity in self.descendants and change.kind not in _ONLY_ITS_OWN:
            return True
        return bool(self._used_in(entity, *filter(None, chain.from_iterable(change.edits))))

    def reached_through(self, entity: Iri) -> tuple[str, list[Iri]]:
        """Returns how an entity bears on used terms other than itself, and which."""
        relations = {"ancestor of": self.descendants, "namespace of": self._moved_along, "bears on": self._shared}
        for relation, found in relations.items():
            if terms := found.get(entity, set()) - {entity}:
                return relation, sorted(terms, key=lambda term: (self._names(term), term))
        return "", []

    def note(self, entity: Iri) -> str:
        """Says why a changed entity matters to the file."""
        parts = []
        if entity in self.uses:
            parts.append(f"used in {self.uses[entity].where()}")
        relation, terms = self.reached_through(entity)
        if terms:
            parts.append(f"{relation} {listed(list(map(self._names, terms)))}")
        if terms and entity not in self.uses:
            which = "which" if len(terms) == 1 else "of which the first"
            parts[0] += f", {which} is used in {self.uses[terms[0]].where()}"
        return "; ".join(parts)

    def summary(self) -> str:
        if not self.uses:
            return f"No term of either version was recognised in {self.title}, so nothing can be said of what it uses."
        text = f"Only what touches the {counted(len(self.uses), 'term')} that {self.title} uses, or their ancestry."
        if stale := sum(self._old.is_deprecated(term) and self._new.is_deprecated(term) for term in self.as_written):
            text += f" Of those, {counted(stale, 'was', 'were')} deprecated already."
        return text
