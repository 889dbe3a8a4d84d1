"""Whether an ontology is consistent, and whether each of its classes can have members."""

from __future__ import annotations

import logging
from collections import defaultdict
from enum import StrEnum
from typing import NamedTuple

from ..errors import UndecidedError
from ..model import vocabulary as v
from ..model.names import Names
from ..model.ontology import StatementSet
from ..model.renderer import described
from ..model.triple_texts import join_triple
from ..model.types import Iri, StatementText
from ..phrases import counted
from .logic import Logic
from .reasoner import Reasoner, Taxonomy

_log = logging.getLogger(__name__)


def emptiness(entity: Iri) -> StatementText:
    """Returns the statement that a class has no members. Of `owl:Thing`, it says that the ontology is inconsistent."""
    return join_triple(entity, v.SUBCLASS_OF, v.NOTHING)


class State(StrEnum):
    """A verdict in one word. An incoherent ontology has a class that can have no members."""

    CONSISTENT = "consistent"
    INCOHERENT = "incoherent"
    INCONSISTENT = "inconsistent"
    UNDECIDED = "undecided"


class Verdict(NamedTuple):
    """What the reasoner found about one ontology."""

    # The unsatisfiable classes, or `owl:Thing` alone if it is inconsistent. Gaps cannot make these wrong.
    faults: tuple[Iri, ...] = ()
    # What the reasoner had to do without, as sentences.
    gaps: tuple[str, ...] = ()
    # Whether it ran out of time or memory, so that nothing is known.
    is_unfinished: bool = False

    @property
    def state(self) -> State:
        if v.THING in self.faults:
            return State.INCONSISTENT
        if self.faults:
            return State.INCOHERENT
        if self.gaps:
            return State.UNDECIDED
        return State.CONSISTENT

    @property
    def unsatisfiable(self) -> tuple[Iri, ...]:
        if v.THING in self.faults:
            return ()
        return self.faults

    def has(self, fault: Iri) -> bool:
        """Tells whether a class is unsatisfiable, as every class of an inconsistent ontology is."""
        return fault in self.faults or v.THING in self.faults

    def __str__(self) -> str:
        if self.state is State.UNDECIDED:
            return f"undecided, since {self.gaps[0]}"
        if self.state is not State.INCOHERENT:
            return self.state
        classes = counted(len(self.faults), "unsatisfiable class", "unsatisfiable classes")
        if self.gaps:
            return f"incoherent, with {classes}"
        return f"consistent but incoherent, with {classes}"


def check(logic: Logic, reasoner: Reasoner) -> Verdict:
    """Classifies a theory. If the reasoner passes its limits, the verdict is an unfinished one."""
    try:
        return verdict_from(logic, reasoner.classify(logic))
    except UndecidedError as error:
        _log.info("a check is undecided: %s", error)
        return Verdict(gaps=(str(error), *logic.theory.gaps), is_unfinished=True)


def verdict_from(logic: Logic, taxonomy: Taxonomy) -> Verdict:
    gaps = (*logic.theory.gaps, *_describe_left_out(logic, taxonomy))
    if not taxonomy.is_consistent:
        return Verdict((v.THING,), gaps)
    empty: set[Iri] = set()
    for group in taxonomy.equivalents:
        if v.NOTHING in group:
            empty.update(group)
    empty.discard(v.NOTHING)
    return Verdict(tuple(sorted(empty)), gaps)


def _describe_left_out(logic: Logic, taxonomy: Taxonomy) -> list[str]:
    """Returns one sentence, with an example, for each reason why statements were not reasoned with."""
    by_reason = defaultdict(list)
    for statement, reason in (logic.unsupported | taxonomy.refused).items():
        by_reason[reason].append(statement)

    ontology = StatementSet(logic.theory.statements)
    sentences = []
    for reason, statements in by_reason.items():
        (example,) = described(ontology, Names(ontology), statements[:1])
        if len(statements) > 1:
            example = f"as in {example}"
        sentences.append(f"{counted(len(statements), 'statement')} had to be left out: {reason} ({example})")
    return sentences
