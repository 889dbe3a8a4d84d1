"""What one side of a merge did to the base, axiom by axiom.

An *axiom* here is a statement without its annotations, and its *forms* are the statements that an ontology has for it.
"""

from __future__ import annotations

from collections import defaultdict

from ..diff.pairs import pair_up
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model.facts import subjects
from ..model.ontology import Ontology, StatementSet, by_subject
from ..model.parts import bare
from ..model.statement import mentioned
from ..syntax.obo.terms import is_bookkeeping

Forms = frozenset[str]


class FormIndex:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._entities: dict[str, dict[str, set[str]]] = {}

    def __getitem__(self, axiom: str) -> Forms:
        entity = subjects(axiom)[0]
        if entity not in self._entities:
            found = self._entities[entity] = defaultdict(set)
            for text in self._ontology.about(entity):
                found[bare(text)].add(text)
        return frozenset(self._entities[entity].get(axiom, ()))


class Side:
    def __init__(self, base: StatementSet, base_forms: FormIndex, ontology: StatementSet) -> None:
        self.ontology, self.forms = ontology, FormIndex(ontology)
        self.comparison = Comparison(ontology, base)
        self.touched = {bare(text) for text in (*self.comparison.removed, *self.comparison.added)}
        meant = {axiom for axiom in self.touched if not is_bookkeeping(axiom)}
        self.added = {axiom for axiom in meant if not base_forms[axiom]}
        self.removed = {axiom for axiom in meant if not self.forms[axiom]}

    @lazy
    def replacements(self) -> dict[str, str]:
        """For a removed axiom, the added one that took its place."""
        added = by_subject(self.added)
        replacements = {}
        for entity, removed in sorted(by_subject(self.removed).items()):
            for old, new in pair_up(sorted(removed), sorted(added.get(entity, ()))):
                if old and new:
                    replacements[old] = new
        return replacements

    @lazy
    def partners(self) -> dict[str, str]:
        return self.replacements | {new: old for old, new in self.replacements.items()}

    @lazy
    def mentioning(self) -> dict[str, set[str]]:
        """For a term, the touched axioms that name it, in themselves or in their annotations on this side."""
        found = defaultdict(set)
        for axiom in self.touched:
            for term in mentioned(axiom).union(*map(mentioned, self.forms[axiom])):
                found[term].add(axiom)
        return dict(found)
