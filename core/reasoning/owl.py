"""The OWL closure: subsumptions, equivalences and memberships between names, and the unsatisfiable classes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.axioms import Construct
from ..model.facts import Hierarchy
from ..model.normal_forms import triple_text
from ..model.parts import bare
from ..syntax.owl.grammar import entities
from .closure import Closure
from .logic import Logic
from .rdfs_rules import transitive
from .reasoner import Taxonomy
from .verdicts import Verdict, emptiness, verdict_from


class OwlClosure(Closure):
    title = "OWL"

    @lazy
    def logic(self) -> Logic:
        return Logic(self.theory)

    @lazy
    def _taxonomy(self) -> Taxonomy:
        return self.reasoner.classify(self.logic, with_members=True)

    @lazy
    def verdict(self) -> Verdict:
        return verdict_from(self.logic, self._taxonomy)

    @property
    def gaps(self) -> list[str]:
        return list(self.verdict.gaps)

    @lazy
    def _empty(self) -> set[str]:
        return {*self.verdict.faults, v.NOTHING}

    @lazy
    def _above(self) -> dict[str, set[str]]:
        """The superclasses of each satisfiable class, its equivalents among them."""
        above: dict[str, set[str]] = defaultdict(set)
        for child, parent in self._taxonomy.edges:
            above[child].add(parent)
        for group in self._taxonomy.equivalents:
            for term in group if v.NOTHING not in group else ():
                above[term].update(group)
        transitive(above)
        return dict(above)

    @lazy
    def _types(self) -> dict[str, set[str]]:
        return {individual: set(classes) for individual, *classes in self._taxonomy.types or ()}

    def _is_below(self, child: str, parent: str) -> bool:
        if parent in (child, v.THING) or child in self._empty:
            return True
        return parent in self._above.get(child, ()) or parent in self._above.get(v.THING, ())

    def derive(self) -> set[str]:
        groups = (group for group in self._taxonomy.equivalents if v.NOTHING not in group)
        found = {triple_text(a, v.EQUIVALENT_CLASS, b) for group in groups for a, b in combinations(group, 2)}
        found.update(map(emptiness, self.verdict.faults))
        found.update(
            f"{child} {v.SUBCLASS_OF} {parent}"
            for child, parents in self._above.items()
            for parent in parents
            if parent != v.THING and child not in self._above.get(parent, ())
        )
        found.update(f"{one} {v.TYPE} {each}" for one, all_ in self._types.items() for each in all_ - {v.THING})
        return found

    def _look_up(self, text: str) -> bool | None:
        """None for what a classification does not answer."""
        subject, predicate, value = text.split(" ", 2)
        if subject[0] != "<" or value[0] != "<" or " " in value:
            return None
        if predicate == v.SUBCLASS_OF:
            return self._is_below(subject, value)
        if predicate == v.EQUIVALENT_CLASS:
            return self._is_below(subject, value) and self._is_below(value, subject)
        if predicate == v.TYPE and value not in v.CHARACTERISTICS:
            return value in self._types.get(subject, ()) or self._is_below(v.THING, value)
        return None

    def holds(self, text: str) -> bool:
        return v.THING in self._empty or bool(self._look_up(text))

    def has_meaning(self, text: str) -> bool:
        return self.logic.is_candidate(text) and bool(self.logic.translate(text))

    @staticmethod
    def says_the_same(old: str, new: str) -> bool:
        return bare(old) == bare(new)

    def entails(self, texts: Mapping[str, Closure]) -> dict[str, bool | None]:
        if v.THING in self._empty:
            # Everything follows, which says nothing about the statement.
            return dict.fromkeys(texts)
        answers: dict[str, bool | None] = {}
        questions: dict[str, list[Construct]] = {}
        for text, source in texts.items():
            assert isinstance(source, OwlClosure)
            answers[text] = bare(text) in self.asserted or self._look_up(bare(text))
            axioms = source.logic.translate(text) if answers[text] is None else ""
            if isinstance(axioms, list) and all(term[0] != "_" for axiom in axioms for term, _ in entities(axiom)):
                questions[text] = axioms
        return answers | dict(zip(questions, self.reasoner.entailed(self.logic, list(questions.values())), strict=True))

    def explain(self, goal: str) -> list[str] | None:
        axioms = self.logic.translate(goal)
        return self.reasoner.justify(self.logic, axioms) if axioms and isinstance(axioms, list) else None

    def ancestors(self) -> dict[Hierarchy, dict[str, set[str]]]:
        """As in Protégé, what is unsatisfiable stands under `owl:Nothing`."""
        if v.THING in self._empty:
            return {}
        return {Hierarchy.CLASSES: self._above | {entity: {v.NOTHING} for entity in self.verdict.faults}}
