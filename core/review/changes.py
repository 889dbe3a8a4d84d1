"""A change: the statements that tell one story, with what kind of story it is and how much it matters."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from ..diff.pairs import Edit
from ..model.facts import declared_entity
from ..model.statement import statement_id
from ..model.types import Iri, StatementText

# For an old and a new IRI, whether the user confirmed or rejected the rename. A namespace is given as an IRI too.
Answers: TypeAlias = Mapping[tuple[Iri, Iri], bool]


class ChangeKind(StrEnum):
    """What a change does. The members are in the order in which reports list them."""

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
    RELOCATED = "relocated"
    RESTRICTION = "restriction"
    SHAPE = "shape"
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
    """How much a change matters to those who built on the old version. The gravest comes first."""

    BREAKING = "breaking"
    COMPATIBLE = "compatible"
    EDITORIAL = "editorial"


class Direction(StrEnum):
    """Which way an entity moved in its hierarchy, or a constraint changed."""

    DEEPER = "deeper"
    SHALLOWER = "shallower"
    ACROSS = "across"
    TIGHTENED = "tightened"
    LOOSENED = "loosened"


class Effect(StrEnum):
    """What an asserted change does to the meaning. The weightiest comes first."""

    EFFECT = "has-effect"
    UNKNOWN = "effect-unknown"
    ENTAILED_ALREADY = "entailed-already"
    STILL_ENTAILED = "still-entailed"

    @property
    def is_none(self) -> bool:
        return self in (Effect.ENTAILED_ALREADY, Effect.STILL_ENTAILED)

    @property
    def words(self) -> str:
        if self is Effect.EFFECT:
            return "has an effect"
        return self.replace("-", " ")


class Impact(NamedTuple):
    """A grade, and the reason for it."""

    grade: Grade
    reason: str


class Confidence(StrEnum):
    """How sure a rename is. The surest comes first, and all others are guesses."""

    CONFIRMED = "confirmed"
    NEAR_CERTAIN = "near-certain"
    LIKELY = "likely"
    DOUBTFUL = "doubtful"

    @property
    def caveat(self) -> str:
        """What a summary adds, so that a weaker guess does not read as a fact."""
        if self in (Confidence.CONFIRMED, Confidence.NEAR_CERTAIN):
            return ""
        return f" ({self})"


class Rename(NamedTuple):
    """A new IRI for one entity, or for every entity in a namespace."""

    old: Iri
    new: Iri
    evidence: str
    confidence: Confidence
    is_namespace: bool = False

    @property
    def is_confirmed(self) -> bool:
        return self.confidence is Confidence.CONFIRMED

    @property
    def verdict(self) -> str:
        """Says how sure it is, and why."""
        if self.is_confirmed:
            return self.confidence
        return f"{self.confidence}, on this evidence: {self.evidence}"


class Move(NamedTuple):
    """A statement that changed its file. Its two spellings differ only if a term in it was renamed."""

    old: StatementText
    new: StatementText
    # The files that no longer hold it, by their old paths.
    left: tuple[str, ...]
    # The files that newly hold it. There are none if it only left one of several files that repeated it.
    entered: tuple[str, ...]


def telling_moves(moves: Sequence[Move]) -> Sequence[Move]:
    """Leaves out declarations, unless nothing else moved. Other files repeat them, so they say least of the way."""
    return [move for move in moves if not declared_entity(move.new)] or moves


class Relocation(NamedTuple):
    """The statements of one entity that changed their file."""

    moves: tuple[Move, ...]
    # By their old paths.
    sources: tuple[str, ...]
    targets: tuple[str, ...]
    # False if the sources still say more of the entity than that it exists.
    is_whole: bool
    # Who no longer reaches what through imports.
    warnings: tuple[str, ...] = ()


@dataclass(slots=True, eq=False)
class Change:
    """One thing that happened to an entity, with the edits that it consists of."""

    kind: ChangeKind
    entity: Iri
    edits: Sequence[Edit]
    summary: str
    impact: Impact
    direction: Direction | None = None
    # The replacements of what is gone, or the new parents of what moved.
    targets: tuple[Iri, ...] = ()
    rename: Rename | None = None
    # A relocation has no edits, since it neither adds nor removes a statement.
    relocation: Relocation | None = None
    # Where a folder is compared, the files that the change lies in on each side.
    old_files: tuple[str, ...] = ()
    new_files: tuple[str, ...] = ()
    # These three are set in a semantic diff, which may show only some of an asserted change's statements.
    is_inferred: bool = False
    effect: Effect | None = None
    original_id: str = ""
    # The impact that it would have, if the project's settings gave it another.
    overridden: Impact | None = None

    @property
    def is_guessed_rename(self) -> bool:
        """Whether it may be a deletion after all. An ontology's own IRI is no guess, since a file has only one."""
        return self.rename is not None and not self.rename.is_confirmed and self.kind is not ChangeKind.HEADER

    @property
    def files(self) -> list[str]:
        """The files that the change lies in on either side."""
        return sorted({*self.old_files, *self.new_files})

    @property
    def id(self) -> str:
        """A name that is the same wherever the same statements change, so it can be given on a command line."""
        if self.original_id:
            return self.original_id
        texts: list[str]
        if self.rename:
            texts = [self.rename.old, self.rename.new]
        elif self.relocation:
            texts = ["\n".join([move.new, *move.left, "", *move.entered]) for move in self.relocation.moves]
        else:
            texts = [f"{old}\n{new}" for old, new in self.edits]
        return statement_id("\n".join(sorted(texts)))[:10]
