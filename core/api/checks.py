"""What the reasoner gives a program."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from ..model import vocabulary as v
from ..model.names import Names
from ..model.ontology import StatementSet
from ..model.terms import iri, iri_value
from ..reasoning import verdicts
from ..reasoning.explanations import explain, statement_line
from ..reasoning.logic import Logic
from ..reasoning.owl import OwlClosure
from ..reasoning.reasoner import Limits, Reasoner
from ..reasoning.theory import Theory
from .diffs import Source, theory_in


@dataclass(frozen=True)
class Check:
    """`state` is consistent, incoherent, inconsistent or undecided. `gaps` says what had to be done without."""

    state: str
    unsatisfiable: tuple[str, ...]
    gaps: tuple[str, ...]
    _theory: Callable[[], Theory] = field(repr=False, compare=False)
    _limits: Limits = field(repr=False, compare=False)

    def why(self, entity: str | None = None) -> list[str]:
        """The fewest axioms that make the class with this IRI unsatisfiable, or without one the whole inconsistent."""
        theory = self._theory()
        with Reasoner(self._limits) as reasoner:
            causes = explain(OwlClosure(theory, reasoner), verdicts.emptiness(iri(entity) if entity else v.THING))
        ontology = StatementSet(theory.statements)
        names = Names(ontology)
        return [statement_line(cause.text, ontology, names) for cause in causes]


def check_of(verdict: verdicts.Verdict, theory: Callable[[], Theory], limits: Limits) -> Check:
    return Check(verdict.state.value, tuple(map(iri_value, verdict.unsatisfiable)), verdict.gaps, theory, limits)


def check(source: Source, *, base: str | None = None, seconds: float = Limits().seconds) -> Check:
    """Runs HermiT on a file with its imports, or on a graph."""
    theory, limits = theory_in(source, base)[1], Limits(seconds)
    with Reasoner(limits) as reasoner:
        return check_of(verdicts.check(Logic(theory), reasoner), lambda: theory, limits)
