"""All that follows from one theory in one language. A new language subclasses `Closure` and joins `LANGUAGES`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import ClassVar

from ..lazy import lazy
from ..model import facts as f
from ..model import vocabulary as v
from ..model.facts import Hierarchy
from ..model.parts import bare
from .minimal_subset import minimal
from .reasoner import Reasoner
from .theory import Theory
from .verdicts import Verdict


class Closure(ABC):
    title: ClassVar[str]

    def __init__(self, theory: Theory, reasoner: Reasoner) -> None:
        self.theory, self.reasoner = theory, reasoner

    @abstractmethod
    def derive(self) -> set[str]:
        """The statements that follow and are worth showing. Asserted ones may be among them."""

    @lazy
    def derived(self) -> set[str]:
        return self.derive()

    @lazy
    def asserted(self) -> set[str]:
        statements = self.theory.statements
        return statements.union(bare(text) for text in statements if " {| " in text)

    def holds(self, text: str) -> bool:
        """Answers for whatever `derive` could give for any theory."""
        return text in self.derived or text in self.asserted

    def has_meaning(self, text: str) -> bool:
        """Whether the language takes any notice of a statement."""
        return True

    @staticmethod
    def says_the_same(old: str, new: str) -> bool:
        return old == new

    def entails(self, texts: Mapping[str, Closure]) -> dict[str, bool | None]:
        """Takes statements, each with the closure that it is asserted in. None where it cannot be told."""
        return {text: self.holds(text) for text in texts}

    @property
    def gaps(self) -> list[str]:
        """What was left out, as sentences."""
        return self.theory.gaps

    @property
    def verdict(self) -> Verdict | None:
        return None

    def relevant(self, goal: str) -> list[str]:
        """Enough of the statements for the goal to follow, if it does."""
        return sorted(self.theory.statements)

    def explain(self, goal: str) -> list[str] | None:
        """A set of statements from which the goal follows, and none of which can be spared."""

        def is_enough(part: list[str]) -> bool:
            self.reasoner.progress("Looking for the cause", None)
            return type(self)(Theory(part), self.reasoner).holds(goal)

        return minimal(self.relevant(goal), is_enough) if self.holds(goal) else None

    def ancestors(self) -> dict[Hierarchy, dict[str, set[str]]]:
        """For each hierarchy that the language bears on, all that lies above each entity."""
        found: dict[Hierarchy, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for text in self.derived:
            subject, predicate, value = text.split(" ", 2)
            if predicate in f.PARENT_PREDICATES and value[0] == "<":
                found[f.PARENT_PREDICATES[predicate]][subject].add(value)
        return found


def direct_parents(ancestors: Mapping[str, Collection[str]]) -> dict[str, set[str]]:
    """Entities that lie above each other stand side by side."""
    strict = {
        entity: {each for each in above if entity not in ancestors.get(each, ()) and each not in (entity, v.THING)}
        for entity, above in ancestors.items()
    }
    return {entity: above.difference(*(strict.get(each, ()) for each in above)) for entity, above in strict.items()}
