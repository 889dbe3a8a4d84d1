"""What an overview is made of. The window, the reports and the command line all show these same values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from ..model.types import NO_IRI, Iri
from ..review.changes import Change
from ..review.filters import Criteria, Family


class Tone(StrEnum):
    """The sort of news that a line or a share of the map is, which gives it its colour."""

    BREAKING = "breaking"
    WARNING = "warning"
    SAME = "same"
    RETIRED = "retired"
    NEW = "new"
    MOVED = "moved"
    AXIOMS = "axioms"
    WORDING = "wording"


# On the map each changed entity has one of these, the first that any of its changes has.
MAP_TONES = {
    Tone.RETIRED: "deleted or obsolete",
    Tone.NEW: "new",
    Tone.MOVED: "moved or renamed",
    Tone.AXIOMS: "axioms",
    Tone.WORDING: "annotations",
}


class Part(NamedTuple):
    """A few words after a line's title, and the changes that they lead to."""

    text: str
    changes: Sequence[Change] = ()


@dataclass(frozen=True, kw_only=True)
class Line:
    """One thing that happened, such as "12 breaking changes", with its most telling parts."""

    # A name for programs, such as "breaking".
    topic: str
    tone: Tone
    # The title is the count and these words. A line that only states something has no count.
    count: int | None = None
    words: str
    parts: Sequence[Part] = ()
    # Whether there is more to it than its parts tell.
    has_more: bool = False
    changes: Sequence[Change] = ()

    @property
    def title(self) -> str:
        if self.count is None:
            return self.words
        return f"{self.count:,} {self.words}"

    @property
    def details(self) -> str:
        texts = [part.text for part in self.parts]
        if self.has_more:
            texts.append("…")
        return "; ".join(texts)


class Place(NamedTuple):
    """A branch of a hierarchy, a family of entities, or with neither everything."""

    entity: Iri = NO_IRI
    family: Family | None = None

    def applied_to(self, criteria: Criteria) -> Criteria:
        """Returns the filter that shows the changes in this place."""
        return replace(criteria, subtree=self.entity, family=self.family, pick=None)


EVERYWHERE = Place()


@dataclass(kw_only=True)
class Area:
    """A place on the map. An entity with several parents counts in each of its branches, but only once in any area."""

    place: Place
    name: str
    # How many changed entities lie in it.
    count: int
    # The same entities, by their tone.
    tones: dict[Tone, int]
    # The largest areas inside it, the largest first.
    children: list[Area] = field(default_factory=list)
    # Its entities that lie in none of its children, if it has both. No filter names them, so a rest has its `changes`.
    rest: Area | None = None
    changes: Sequence[Change] = ()

    @property
    def parts(self) -> list[Area]:
        return [*self.children, self.rest] if self.rest else self.children

    @property
    def has_overlap(self) -> bool:
        """Whether some entity lies in several of its children, so that their counts add up to more than its own."""
        return sum(part.count for part in self.parts) > self.count

    @property
    def main_tone(self) -> Tone:
        """The tone that most of its entities have."""
        return max(self.tones, key=self.tones.__getitem__)

    @property
    def breakdown(self) -> str:
        """Such as "3 new, 1 with changed axioms". The numbers count entities."""
        words = MAP_TONES | {Tone.AXIOMS: "with changed axioms", Tone.WORDING: "with changed annotations"}
        return ", ".join(f"{count:,} {words[tone]}" for tone, count in self.tones.items())
