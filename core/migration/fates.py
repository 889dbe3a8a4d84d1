"""What became of a term."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from ..model.types import Iri


class Outcome(StrEnum):
    CURRENT = "current"
    REPLACED = "replaced"
    # A person must decide.
    LEFT = "left"
    # A person decided that it stays, although it is retired.
    KEPT = "kept"
    # It has the look of this ontology's ids, and no release has it.
    UNKNOWN = "unknown"
    FOREIGN = "foreign"


class Candidate(NamedTuple):
    """A term that might take another's place, and why."""

    term: Iri
    evidence: str


class Fate(NamedTuple):
    outcome: Outcome
    reason: str = ""
    # Each replacement in turn, of which the last is the one to use.
    chain: tuple[Iri, ...] = ()
    candidates: tuple[Candidate, ...] = ()
    # Whether a person's word is needed for any link of the chain.
    is_confirmed: bool = False

    @property
    def replacement(self) -> Iri | None:
        return self.chain[-1] if self.outcome is Outcome.REPLACED else None
