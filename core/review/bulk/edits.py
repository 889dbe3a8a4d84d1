"""What a bulk edit is, and what an exception to it is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from ...lazy import lazy
from ...model.statement import statement_id
from ...model.types import NO_IRI, Iri, StatementText
from ...phrases import counted
from ..changes import Change, ChangeKind, Grade

# What this share of the members have is expected of the rest.
USUAL_SHARE = 0.8


class Pattern(StrEnum):
    """What the members of a bulk edit have in common."""

    CREATED = "created"
    DELETED = "deleted"
    DEPRECATED = "deprecated"
    MERGED = "merged"
    REVIVED = "revived"
    RENAMED = "renamed"
    MOVED = "moved"
    RELOCATED = "relocated"
    PROPERTY = "property-replaced"
    VALUE = "value-changed"
    TAG = "language-or-datatype"
    SPACING = "spacing"
    CASE = "capitals"
    SPELLING = "spelling"
    WORDS = "text-replaced"
    AXIOM_ANNOTATIONS = "axiom-annotations"
    SAME_ADDED = "same-added"
    SAME_REMOVED = "same-removed"
    IDS_ADDED = "identifiers-added"
    IDS_REMOVED = "identifiers-removed"
    # Each member of these two has a value of its own.
    ADDED = "property-added"
    REMOVED = "property-removed"


class Rule(NamedTuple):
    """The edit that was repeated. Two changes belong together if they have the same rule and grade."""

    pattern: Pattern
    predicate: Iri = NO_IRI
    # What went and what came: values, properties, words, parents or files, as the pattern has it.
    old: tuple[str, ...] = ()
    new: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class BulkEdit:
    """Changes that make one edit to many terms. They all have the same grade."""

    rule: Rule
    changes: Sequence[Change]
    # Such as "is curated in changed from A to B", or "under X".
    what: str
    # What the members are called, in the singular and the plural.
    nouns: tuple[str, str] = ("term", "terms")
    # The bulk edit of which a filter left this part.
    whole: BulkEdit | None = None

    @property
    def pattern(self) -> Pattern:
        return self.rule.pattern

    @property
    def grade(self) -> Grade:
        return self.changes[0].impact.grade

    @property
    def kind(self) -> ChangeKind:
        """The kind of its first change, which nearly always is that of all."""
        return self.changes[0].kind

    @lazy
    def entities(self) -> list[Iri]:
        """Its terms, each once."""
        return list(dict.fromkeys(change.entity for change in self.changes))

    @property
    def title(self) -> str:
        """Such as "87 terms" or "40 new classes", and "3 of 87 terms" for a part."""
        if self.whole and len(self.whole.entities) > len(self.entities):
            return f"{len(self.entities):,} of {self.whole.title}"
        return counted(len(self.entities), *self.nouns)

    @property
    def summary(self) -> str:
        if self.pattern in (Pattern.CREATED, Pattern.RELOCATED):
            return f"{self.title} {self.what}".rstrip()
        return f"{self.title}: {self.what}"

    @lazy
    def id(self) -> str:
        """A name for these very changes, which can be given on a command line wherever the id of a change can."""
        return "b" + statement_id(" ".join(sorted(change.id for change in self.changes)))[:10]

    def part(self, changes: Sequence[Change]) -> BulkEdit:
        """Returns the bulk edit with only some of its changes."""
        if len(changes) == len(self.changes):
            return self
        return replace(self, changes=changes, whole=self.whole or self)


class Fate(StrEnum):
    """How a term differs from the members of a bulk edit. The likeliest mistake comes first."""

    OTHER = "other-value"
    LOST = "lost"
    NEWLY = "newly-has"
    KEPT = "kept"
    LACKING = "lacking"


class Outlier(NamedTuple):
    """An exception: a term that a bulk edit might have been expected to treat like the others, and did not."""

    entity: Iri
    fate: Fate
    # Such as "still has “A”".
    text: str
    # What the term had and has in this respect.
    old: StatementText | None = None
    new: StatementText | None = None


class Exceptions(NamedTuple):
    """The exceptions to a bulk edit."""

    outliers: Sequence[Outlier] = ()
    # Where as many terms went another way as the edit has members, they are no exceptions, and are only counted here.
    remarks: Sequence[str] = ()
    # How many terms the edit left as they were, if they are too many to be exceptions.
    passed_over: int = 0

    @property
    def title(self) -> str:
        """Such as "3 exceptions". It is empty if there are none."""
        if not self.outliers:
            return ""
        return counted(len({outlier.entity for outlier in self.outliers}), "exception")

    @property
    def shortfall(self) -> str:
        """Such as "6 others unchanged". It is empty unless the edit missed most of what it could have applied to."""
        return f"{self.passed_over:,} others unchanged" if self.passed_over else ""

    @property
    def brief(self) -> str:
        return ", ".join(filter(None, [self.title, self.shortfall]))
