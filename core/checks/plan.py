"""What the checks need to know besides the two sides. Each part is fetched only when a check calls for it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..model.types import Term
from ..modules.id_ranges import IdRange
from .faults import Gap, Level
from .settings import CheckRules


class Imports(NamedTuple):
    """The IRIs of the new side's imports."""

    at_hand: Sequence[str] = ()
    missing: Sequence[str] = ()


class BothAnswers(NamedTuple):
    """The rows that a query gives on each side."""

    variables: Sequence[str]
    old: Sequence[Sequence[Term | None]]
    new: Sequence[Sequence[Term | None]]


@dataclass(frozen=True)
class Plan:
    """The rules of both sides count, so that a branch cannot lower the bar that it is judged by."""

    old: CheckRules = field(default_factory=CheckRules)
    new: CheckRules = field(default_factory=CheckRules)
    # Why some settings could not be used.
    gaps: Sequence[Gap] = ()
    imports: Callable[[], Imports] = Imports
    id_ranges: Callable[[], Sequence[IdRange]] = tuple
    # Who made the change. It is empty if that is not known.
    editors: Callable[[], Sequence[str]] = tuple
    # Asks both sides a query, or raises QueryError.
    ask: Callable[[str], BothAnswers] | None = None

    def level(self, check: str) -> Level | None:
        levels = [level for level in (self.old.level(check), self.new.level(check)) if level]
        return min(levels, key=lambda level: level.rank, default=None)

    def insists_on(self, check: str) -> bool:
        """Tells whether the project has itself asked for a check."""
        return bool(self.old.levels.get(check) or self.new.levels.get(check))
