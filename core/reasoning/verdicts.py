"""Whether an ontology is consistent, and whether each of its classes can have members."""

from __future__ import annotations

from collections import defaultdict
from enum import StrEnum
from typing import NamedTuple

from ..errors import UndecidedError
from ..model import vocabulary as v
from ..model.names import Names
from ..model.ontology import StatementSet
from ..model.renderer import described
from ..phrases import counted
from .logic import Logic
from .reasoner import Reasoner, Taxonomy


def emptiness(entity: str) -> str:
    """The statement that a class has no members. Of `owl:Thing`, it says that the ontology is inconsistent."""
    return f"{entity} {v.SUBCLASS_OF} {v.NOTHING}"


class State(StrEnum):
    CONSISTENT = "consistent"
    INCOHERENT = "incoherent"
    INCONSISTENT = "inconsistent"
    UNDECIDED = "undecided"


class Verdict(NamedTuple):
    # The unsatisfiable classes, or `owl:Thing` alone if it is inconsistent. Gaps cannot make these wrong.
    faults: tuple[str, ...] = ()
    # What the reasoner had to do without, as sentences.
    gaps: tuple[str, ...] = ()
    # Whether it ran out of time or memory, so that nothing is known.
    is_unfinished: bool = False

    @property
    def state(self) -> State:
        if self.faults:
            return State.INCONSISTENT if v.THING in self.faults else State.INCOHERENT
        return State.UNDECIDED if self.gaps else State.CONSISTENT

    @property
    def unsatisfiable(self) -> tuple[str, ...]:
        return () if v.THING in self.faults else self.faults

    def has(self, fault: str) -> bool:
        return fault in self.faults or v.THING in self.faults

    def __str__(self) -> str:
        if self.state is State.INCOHERENT:
            start = "incoherent" if self.gaps else "consistent but incoherent"
            return f"{start}, with {counted(len(self.faults), 'unsatisfiable class', 'unsatisfiable classes')}"
        return f"undecided, since {self.gaps[0]}" if self.state is State.UNDECIDED else self.state


def _left_out(logic: Logic, taxonomy: Taxonomy) -> list[str]:
    by_reason = defaultdict(list)
    for text, reason in (logic.unsupported | taxonomy.refused).items():
        by_reason[reason].append(text)
    ontology = StatementSet(logic.theory.statements)
    return [
        f"{counted(len(texts), 'statement')} had to be left out: {reason} ({'as in ' * (len(texts) > 1)}{example})"
        for reason, texts in by_reason.items()
        for example in described(ontology, Names(ontology), texts[:1])
    ]


def verdict_from(logic: Logic, taxonomy: Taxonomy) -> Verdict:
    empty = {term for group in taxonomy.equivalents if v.NOTHING in group for term in group} - {v.NOTHING}
    faults = sorted(empty) if taxonomy.is_consistent else [v.THING]
    return Verdict(tuple(faults), (*logic.theory.gaps, *_left_out(logic, taxonomy)))


def check(logic: Logic, reasoner: Reasoner) -> Verdict:
    try:
        return verdict_from(logic, reasoner.classify(logic))
    except UndecidedError as error:
        return Verdict((), (str(error), *logic.theory.gaps), is_unfinished=True)
