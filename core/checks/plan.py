"""What the checks need to know besides the two sides. Each part is fetched only when a check calls for it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import QueryError
from ..model.types import Iri, Term
from ..modules.id_ranges import IdRange
from .faults import Gap, Level
from .settings import CheckRules, OwnCheck


class Imports(NamedTuple):
    """The IRIs of the new side's imports."""

    at_hand: Sequence[str] = ()
    missing: Sequence[str] = ()


class Ranges(NamedTuple):
    """One side's id ranges."""

    found: Sequence[IdRange] = ()
    # Why some of their files cannot be read.
    errors: Sequence[str] = ()


class BothAnswers(NamedTuple):
    """The rows that a query gives on each side."""

    variables: Sequence[str]
    old: Sequence[Sequence[Term | None]]
    new: Sequence[Sequence[Term | None]]


class Asked(NamedTuple):
    """What came of one query of one side's settings."""

    check: OwnCheck
    is_of_new_side: bool
    answers: BothAnswers | QueryError


@dataclass(frozen=True)
class Plan:
    """The rules of both sides count, so that a branch cannot lower the bar that it is judged by."""

    old: CheckRules = field(default_factory=CheckRules)
    new: CheckRules = field(default_factory=CheckRules)
    # Why some settings could not be used.
    gaps: Sequence[Gap] = ()
    imports: Callable[[], Imports] = Imports
    # The terms of which the imports of the two sides say different things.
    changed_in_imports: Callable[[], Collection[Iri]] = tuple
    # Says of each import that the change broke or lost why it cannot be used.
    broken_imports: Callable[[], Sequence[str]] = tuple
    # Those of the old side and of the new.
    id_ranges: Callable[[], tuple[Ranges, Ranges]] = lambda: (Ranges(), Ranges())
    # Who made the change. It is empty if that is not known.
    editors: Callable[[], Sequence[str]] = tuple
    # Which of them brought in a term, if that is known.
    creators: Callable[[Iri], Sequence[str]] = lambda term: ()
    # Asks both sides every query. It is told to where each namespace moved.
    ask: Callable[[Mapping[str, str]], Sequence[Asked]] = lambda moves: ()

    def level(self, check: str) -> Level | None:
        levels = [level for level in (self.old.level(check), self.new.level(check)) if level]
        return min(levels, key=lambda level: level.rank, default=None)

    def insists_on(self, check: str) -> bool:
        """Tells whether the project has itself asked for a check."""
        return bool(self.old.levels.get(check) or self.new.levels.get(check))
