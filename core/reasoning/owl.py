"""The OWL closure: subsumptions, equivalences and memberships between names, and the unsatisfiable classes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import plain_triple_of
from ..model.axioms import Construct
from ..model.facts import Hierarchy
from ..model.normal_forms import triple_text
from ..model.parts import bare
from ..model.terms import is_blank, is_iri
from ..model.triple_texts import join_triple
from ..model.types import Iri, StatementText
from ..syntax.owl.grammar import entities
from .closure import Closure
from .logic import Logic
from .rdfs_rules import transitive
from .reasoner import Taxonomy
from .verdicts import Verdict, emptiness, verdict_from


class OwlClosure(Closure):
    """Answers from one classification where it can, and asks HermiT for the rest."""

    title = "OWL"

    @lazy
    def logic(self) -> Logic:
        return Logic(self.theory)

    @lazy
    def verdict(self) -> Verdict:
        return verdict_from(self.logic, self._taxonomy)

    @property
    def gaps(self) -> list[str]:
        return list(self.verdict.gaps)

    def derive(self) -> set[StatementText]:
        found = set(map(emptiness, self.verdict.faults))
        for group in self._satisfiable_groups():
            for one, other in combinations(group, 2):
                found.add(triple_text(one, v.EQUIVALENT_CLASS, other))
        for child, parents in self._above.items():
            for parent in parents:
                if parent != v.THING and child not in self._above.get(parent, ()):
                    found.add(join_triple(child, v.SUBCLASS_OF, parent))
        for individual, classes in self._types.items():
            for class_ in classes - {v.THING}:
                found.add(join_triple(individual, v.TYPE, class_))
        return found

    def holds(self, statement: StatementText) -> bool:
        return self._is_inconsistent or bool(self._look_up(statement))

    def has_meaning(self, statement: StatementText) -> bool:
        return self.logic.is_candidate(statement) and bool(self.logic.translate(statement))

    @staticmethod
    def says_the_same(old: StatementText, new: StatementText) -> bool:
        return bare(old) == bare(new)

    def entails(self, statements: Mapping[StatementText, Closure]) -> dict[StatementText, bool | None]:
        if self._is_inconsistent:
            # Everything follows, which says nothing about the statement.
            return dict.fromkeys(statements)
        answers: dict[StatementText, bool | None] = {}
        questions: dict[StatementText, list[Construct]] = {}
        for statement, origin in statements.items():
            assert isinstance(origin, OwlClosure)
            answers[statement] = bare(statement) in self.asserted or self._look_up(bare(statement))
            if answers[statement] is None:
                axioms = origin.logic.translate(statement)
                if isinstance(axioms, list) and not _has_anonymous_individual(axioms):
                    questions[statement] = axioms
        replies = self.reasoner.entailed(self.logic, list(questions.values()))
        answers.update(zip(questions, replies, strict=True))
        return answers

    def explain(self, goal: StatementText) -> list[StatementText] | None:
        axioms = self.logic.translate(goal)
        if not axioms or isinstance(axioms, str):
            return None
        return self.reasoner.justify(self.logic, axioms)

    def ancestors(self) -> dict[Hierarchy, dict[Iri, set[Iri]]]:
        if self._is_inconsistent:
            return {}
        ancestors = dict(self._above)
        # As in Protégé, what is unsatisfiable stands under owl:Nothing.
        for entity in self.verdict.faults:
            ancestors[entity] = {v.NOTHING}
        return {Hierarchy.CLASSES: ancestors}

    @lazy
    def _taxonomy(self) -> Taxonomy:
        return self.reasoner.classify(self.logic, with_members=True)

    @lazy
    def _empty_classes(self) -> set[Iri]:
        return {*self.verdict.faults, v.NOTHING}

    @property
    def _is_inconsistent(self) -> bool:
        return v.THING in self._empty_classes

    def _satisfiable_groups(self) -> list[list[Iri]]:
        return [group for group in self._taxonomy.equivalents if v.NOTHING not in group]

    @lazy
    def _above(self) -> dict[Iri, set[Iri]]:
        """The superclasses of each satisfiable class, its equivalents among them."""
        above: dict[Iri, set[Iri]] = defaultdict(set)
        for child, parent in self._taxonomy.edges:
            above[child].add(parent)
        for group in self._satisfiable_groups():
            for term in group:
                above[term].update(group)
        transitive(above)
        return dict(above)

    @lazy
    def _types(self) -> dict[Iri, set[Iri]]:
        return {individual: set(classes) for individual, *classes in self._taxonomy.types or ()}

    def _is_below(self, child: Iri, parent: Iri) -> bool:
        if parent in (child, v.THING) or child in self._empty_classes:
            return True
        return parent in self._above.get(child, ()) or parent in self._above.get(v.THING, ())

    def _look_up(self, statement: StatementText) -> bool | None:
        """Tells whether a statement follows, or returns None if a classification does not answer that."""
        triple = plain_triple_of(statement)
        if triple is None:
            return None
        subject, predicate, value = triple
        if not is_iri(value):
            return None
        if predicate == v.SUBCLASS_OF:
            return self._is_below(subject, value)
        if predicate == v.EQUIVALENT_CLASS:
            return self._is_below(subject, value) and self._is_below(value, subject)
        if predicate == v.TYPE and value not in v.CHARACTERISTICS:
            return value in self._types.get(subject, ()) or self._is_below(v.THING, value)
        return None


def _has_anonymous_individual(axioms: list[Construct]) -> bool:
    for axiom in axioms:
        for term, _ in entities(axiom):
            if is_blank(term):
                return True
    return False
