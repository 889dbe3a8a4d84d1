"""A change: the statements that tell one story, with what kind of story it is and how much it matters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ..diff.pairs import Edit
from ..model.statement import statement_id


class ChangeKind(StrEnum):
    """In the order that reports list them."""

    INCONSISTENT = "inconsistent"
    UNSATISFIABLE = "unsatisfiable"
    NAMESPACE = "namespace-moved"
    RENAMED = "renamed"
    DELETED = "deleted"
    MERGED = "merged"
    SPLIT = "split"
    DEPRECATED = "deprecated"
    REVIVED = "revived"
    CREATED = "created"
    MOVED = "moved"
    RESTRICTION = "restriction"
    DOMAIN = "domain"
    RANGE = "range"
    CHARACTERISTICS = "characteristics"
    DISJOINTNESS = "disjointness"
    AXIOM = "axiom"
    INDIVIDUAL = "individual"
    INFERRED = "inferred"
    REWRITTEN = "rewritten"
    IMPORT = "import"
    RELABELLED = "relabelled"
    DEFINITION = "definition"
    SYNONYM = "synonym"
    MAPPING = "mapping"
    ANNOTATION = "annotation"
    HEADER = "header"
    AXIOM_ANNOTATION = "axiom-annotation-only"
    WHITESPACE = "whitespace-only"
    DECLARATION = "declaration-only"

    @property
    def words(self) -> str:
        return self.replace("-", " ")


class Grade(StrEnum):
    """The gravest first."""

    BREAKING = "breaking"
    COMPATIBLE = "compatible"
    EDITORIAL = "editorial"


class Direction(StrEnum):
    DEEPER = "deeper"
    SHALLOWER = "shallower"
    ACROSS = "across"
    TIGHTENED = "tightened"
    LOOSENED = "loosened"


class Effect(StrEnum):
    """What an asserted change does to the meaning. The weightiest first."""

    EFFECT = "has-effect"
    UNKNOWN = "effect-unknown"
    ENTAILED_ALREADY = "entailed-already"
    STILL_ENTAILED = "still-entailed"

    @property
    def is_none(self) -> bool:
        return self in (Effect.ENTAILED_ALREADY, Effect.STILL_ENTAILED)

    @property
    def words(self) -> str:
        return "has an effect" if self is Effect.EFFECT else self.replace("-", " ")


class Impact(NamedTuple):
    grade: Grade
    reason: str


class Rename(NamedTuple):
    """Of one entity, or of every entity in a namespace. Both ends are terms."""

    old: str
    new: str
    evidence: str
    is_namespace: bool = False
    is_confirmed: bool = False


@dataclass(slots=True, eq=False)
class Change:
    kind: ChangeKind
    entity: str
    edits: Sequence[Edit]
    summary: str
    impact: Impact
    direction: Direction | None = None
    # The replacements of what is gone, or the new parents of what moved.
    targets: tuple[str, ...] = ()
    rename: Rename | None = None
    # These three are set in a semantic diff, which may show only some of an asserted change's statements.
    is_inferred: bool = False
    effect: Effect | None = None
    original_id: str = ""

    @property
    def id(self) -> str:
        """The same wherever the same statements change, so it can be named on a command line."""
        texts = [f"{old}\n{new}" for old, new in self.edits] if self.rename is None else list(self.rename[:2])
        return self.original_id or statement_id("\n".join(sorted(texts)))[:10]
