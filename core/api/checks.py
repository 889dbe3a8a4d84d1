"""What the reasoner gives a program."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..model import vocabulary as v
from ..model.terms import iri, iri_value
from ..reasoning.limits import Limits
from ..verbs import check as check_verbs
from ..verbs.states import OntologyState
from .arguments import explains_arguments
from .diffs import Source, require_text, state_of


@dataclass(frozen=True)
class Check:
    """`state` is consistent, incoherent, inconsistent or undecided. `gaps` says what had to be done without."""

    state: str
    unsatisfiable: tuple[str, ...]
    gaps: tuple[str, ...]
    _checked: OntologyState = field(repr=False, compare=False)
    _limits: Limits = field(repr=False, compare=False)

    @explains_arguments
    def why(self, entity: str | None = None) -> list[str]:
        """Returns the fewest axioms that make the class with this IRI unsatisfiable, or else the whole inconsistent."""
        fault = v.THING
        if entity:
            require_text(entity, "entity")
            fault = iri(entity)
        return check_verbs.why(self._checked, check_verbs.emptiness(fault), limits=self._limits).lines


@explains_arguments
def check(source: Source, *, base: str | None = None, seconds: float = Limits().seconds) -> Check:
    """Runs HermiT on a file with its imports, or on a graph."""
    return check_state(state_of(source, base), Limits(seconds))


def check_state(state: OntologyState, limits: Limits) -> Check:
    verdict = check_verbs.check(state, limits=limits).verdict
    return Check(
        state=verdict.state.value,
        unsatisfiable=tuple(map(iri_value, verdict.unsatisfiable)),
        gaps=verdict.gaps,
        _checked=state,
        _limits=limits,
    )
