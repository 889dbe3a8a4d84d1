"""All that follows from one theory in one language. A new language subclasses `Closure` and joins `LANGUAGES`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import ClassVar

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.facts import PARENT_PREDICATES, Hierarchy
from ..model.terms import is_iri
from ..model.triple_texts import bare_forms, split_triple
from ..model.types import Iri, StatementText
from .minimal_subset import minimal
from .reasoner import Reasoner
from .theory import Theory
from .verdicts import Verdict


class Closure(ABC):
    """A language has only to give `derive`. It overrides the other methods where it can do better."""

    title: ClassVar[str]

    def __init__(self, theory: Theory, reasoner: Reasoner) -> None:
        self.theory = theory
        self.reasoner = reasoner

    @abstractmethod
    def derive(self) -> set[StatementText]:
        """Returns the statements that follow and are worth showing. Asserted ones may be among them."""

    @lazy
    def derived(self) -> set[StatementText]:
        return self.derive()

    @lazy
    def asserted(self) -> set[StatementText]:
        """The theory's statements, with and without their annotations."""
        return self.theory.statements.union(bare_forms(self.theory.statements))

    def holds(self, statement: StatementText) -> bool:
        """Tells whether a statement follows. It must answer for whatever `derive` could give for any theory."""
        return statement in self.derived or statement in self.asserted

    def has_meaning(self, statement: StatementText) -> bool:
        """Tells whether the language takes any notice of a statement."""
        return True

    @staticmethod
    def says_the_same(old: StatementText, new: StatementText) -> bool:
        return old == new

    def entails(self, statements: Mapping[StatementText, Closure]) -> dict[StatementText, bool | None]:
        """Tells which statements follow, or None if unknown. Each comes with the closure that it is asserted in."""
        return {statement: self.holds(statement) for statement in statements}

    @property
    def gaps(self) -> list[str]:
        """What was left out, as sentences."""
        return self.theory.gaps

    @property
    def verdict(self) -> Verdict | None:
        """None for a language in which nothing can be inconsistent."""
        return None

    def relevant(self, goal: StatementText) -> list[StatementText]:
        """Returns enough of the statements for the goal to follow, if it does."""
        return sorted(self.theory.statements)

    def explain(self, goal: StatementText) -> list[StatementText] | None:
        """Finds statements that entail the goal, none of which can be spared. Returns None if it does not follow."""

        def is_enough(statements: list[StatementText]) -> bool:
            self.reasoner.progress("Looking for the cause", None)
            return type(self)(Theory(statements), self.reasoner).holds(goal)

        if not self.holds(goal):
            return None
        return minimal(self.relevant(goal), is_enough)

    def ancestors(self) -> dict[Hierarchy, dict[Iri, set[Iri]]]:
        """Returns all that lies above each entity, for each hierarchy that the language bears on."""
        found: dict[Hierarchy, dict[Iri, set[Iri]]] = defaultdict(lambda: defaultdict(set))
        for statement in self.derived:
            subject, predicate, value = split_triple(statement)
            if predicate in PARENT_PREDICATES and is_iri(value):
                found[PARENT_PREDICATES[predicate]][subject].add(value)
        return found


def direct_parents(ancestors: Mapping[Iri, Collection[Iri]]) -> dict[Iri, set[Iri]]:
    """Reduces each entity's ancestors to the nearest ones. Entities that lie above each other stand side by side."""
    strictly_above: dict[Iri, set[Iri]] = {}
    for entity, above in ancestors.items():
        strictly_above[entity] = {other for other in above if entity not in ancestors.get(other, ())}
        strictly_above[entity] -= {entity, v.THING}

    parents = {}
    for entity, above in strictly_above.items():
        nearest = set(above)
        for ancestor in above:
            nearest.difference_update(strictly_above.get(ancestor, ()))
        parents[entity] = nearest
    return parents
