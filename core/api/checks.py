"""What the reasoner gives a program."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import OntotrailError
from ..model import vocabulary as v
from ..model.collector import statements_of
from ..model.terms import iri, iri_value
from ..reasoning.limits import Limits
from ..verbs import check as check_verbs
from ..verbs.states import OntologyState, state_of_file, state_of_statements
from .diffs import Source
from .graphs import quads_of


@dataclass(frozen=True)
class Check:
    """`state` is consistent, incoherent, inconsistent or undecided. `gaps` says what had to be done without."""

    state: str
    unsatisfiable: tuple[str, ...]
    gaps: tuple[str, ...]
    _checked: OntologyState = field(repr=False, compare=False)
    _limits: Limits = field(repr=False, compare=False)

    def why(self, entity: str | None = None) -> list[str]:
        """Returns the fewest axioms that make the class with this IRI unsatisfiable, or else the whole inconsistent."""
        require_optional_name(entity)
        fault = iri(entity) if entity else v.THING
        return check_verbs.why(self._checked, check_verbs.emptiness(fault), limits=self._limits).lines


def check(source: Source, *, base: str | None = None, seconds: float = Limits().seconds) -> Check:
    """Runs HermiT on a file with its imports, or on a graph."""
    return check_state(_state_of(source, base), Limits(seconds))


def check_state(state: OntologyState, limits: Limits) -> Check:
    verdict = check_verbs.check(state, limits=limits).verdict
    return Check(
        state=verdict.state.value,
        unsatisfiable=tuple(map(iri_value, verdict.unsatisfiable)),
        gaps=verdict.gaps,
        _checked=state,
        _limits=limits,
    )


def require_optional_name(entity: object) -> None:
    if entity is not None and not isinstance(entity, str):
        raise OntotrailError(f"a class is given as text, and not as {entity!r}")


def _state_of(source: Source, base: str | None) -> OntologyState:
    if isinstance(source, str | os.PathLike):
        return state_of_file(Path(source), base)
    prefixes = {prefix: str(namespace) for prefix, namespace in source.namespaces()}
    return state_of_statements(statements_of(quads_of(source)), prefixes, "the graph")
