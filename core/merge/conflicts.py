"""A conflict, and the ways to settle one."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class ConflictKind(StrEnum):
    """One that covers all the axioms of a later one replaces it."""

    LOCKED = "locked"
    ID_CLASH = "id-clash"
    REMOVED_BUT_USED = "removed-but-used"
    CYCLE = "cycle"
    BOTH_CHANGED = "both-changed"
    INCOHERENT = "incoherent"
    # A side's document cannot be read, so there are no statements to compare.
    UNREADABLE = "unreadable"


class Take(StrEnum):
    OURS = "ours"
    THEIRS = "theirs"
    BOTH = "both"
    BASE = "base"
    RENUMBER_OURS = "renumber-ours"
    RENUMBER_THEIRS = "renumber-theirs"
    EDIT = "edit"

    @property
    def renumbers(self) -> bool:
        return self in (Take.RENUMBER_OURS, Take.RENUMBER_THEIRS)


class Choice(NamedTuple):
    take: Take
    # The Turtle of an edit, or the new IRI. Without one, a renumbering takes the next that is free.
    text: str = ""


class Finding(NamedTuple):
    kind: ConflictKind
    entity: str
    summary: str
    axioms: set[str]
    # All the statements that together make a contradiction.
    causes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Conflict:
    # The same for as long as the same statements are at stake.
    id: str
    kind: ConflictKind
    entity: str
    summary: str
    axioms: frozenset[str]
    causes: tuple[str, ...] = ()
