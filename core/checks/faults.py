"""What a fault is, and the checks that are built in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ..lazy import lazy
from ..model.types import Iri
from ..phrases import counted


class Level(StrEnum):
    """The levels of ROBOT's report, the gravest first."""

    ERROR = "error"
    WARN = "warn"
    INFO = "info"

    @property
    def rank(self) -> int:
        return list(Level).index(self)

    @property
    def noun(self) -> str:
        return {Level.ERROR: "error", Level.WARN: "warning", Level.INFO: "note"}[self]


class Check(NamedTuple):
    level: Level
    # What to call several of its faults, after their number.
    plural: str


# All but the last two have the name and the level that they have in ROBOT's report.
CHECKS = {
    "duplicate_label": Check(Level.ERROR, "duplicate labels"),
    "duplicate_definition": Check(Level.ERROR, "duplicate definitions"),
    "multiple_labels": Check(Level.ERROR, "terms with several labels"),
    "multiple_definitions": Check(Level.ERROR, "terms with several definitions"),
    "missing_label": Check(Level.ERROR, "missing labels"),
    "missing_definition": Check(Level.WARN, "missing definitions"),
    "label_whitespace": Check(Level.ERROR, "labels with stray white space"),
    "label_formatting": Check(Level.ERROR, "labels with a tab or a line break"),
    "annotation_whitespace": Check(Level.WARN, "annotations with stray white space"),
    "deprecated_class_reference": Check(Level.ERROR, "references to deprecated terms"),
    "deprecated_property_reference": Check(Level.ERROR, "references to deprecated properties"),
    "undeclared_reference": Check(Level.ERROR, "references to undeclared terms"),
    "id_outside_range": Check(Level.WARN, "ids outside their range"),
}
REFERENCE_CHECKS = ("deprecated_class_reference", "deprecated_property_reference", "undeclared_reference")


class Finding(NamedTuple):
    """What a check found, before the project's settings give it a level."""

    check: str
    entity: Iri
    # It follows the entity's name, as in "has no label".
    message: str


class Fault(NamedTuple):
    level: Level
    check: str
    entity: Iri
    message: str

    @property
    def text(self) -> str:
        return f"{self.message} ({self.level.noun}, {self.check})"


class Gap(NamedTuple):
    """Something that could not be checked, or that a reader should know of the settings."""

    text: str
    # Whether a check that the new side asks for did not run, so that no gate may pass.
    is_failure: bool = False
    # The level of that check. A gate for graver faults does not depend on it.
    level: Level = Level.ERROR


@dataclass(frozen=True)
class Faults:
    """The new faults, the gravest first."""

    found: Sequence[Fault] = ()
    gaps: Sequence[Gap] = ()
    # How many more there are, of entities that a filter leaves out.
    hidden: int = 0

    def __bool__(self) -> bool:
        return bool(self.found or self.gaps or self.hidden)

    @lazy
    def by_entity(self) -> dict[Iri, list[Fault]]:
        grouped: dict[Iri, list[Fault]] = {}
        for fault in self.found:
            grouped.setdefault(fault.entity, []).append(fault)
        return grouped

    @property
    def failures(self) -> list[str]:
        return [gap.text for gap in self.gaps if gap.is_failure]

    def failures_for(self, level: Level) -> list[str]:
        """Returns the failures that may hide a fault as grave as `level`."""
        return [gap.text for gap in self.gaps if gap.is_failure and gap.level.rank <= level.rank]

    def as_grave_as(self, level: Level) -> list[Fault]:
        return [fault for fault in self.found if fault.level.rank <= level.rank]

    def of(self, entities: Iterable[Iri]) -> Faults:
        wanted = set(entities)
        shown = [fault for fault in self.found if fault.entity in wanted]
        return Faults(shown, self.gaps, self.hidden + len(self.found) - len(shown))

    @property
    def title(self) -> str:
        if not self.found and self.hidden:
            return "No new fault passes the filter"
        if not self.found:
            return "No new fault was found"
        return counted(len(self.found), "new fault")

    @property
    def levels(self) -> str:
        """Such as "2 errors, 1 warning"."""
        counts = Counter(fault.level for fault in self.found)
        return ", ".join(counted(counts[level], level.noun) for level in Level if counts[level])

    @property
    def summary(self) -> str:
        return f"{self.title} ({self.levels})" if self.found else self.title

    @property
    def notes(self) -> list[str]:
        """Says what the list of faults does not show."""
        notes = [gap.text for gap in self.gaps]
        if self.hidden:
            notes.append(f"the filter hides {counted(self.hidden, 'new fault')}")
        return notes
