"""The rows of the Changes table, and how those that fold hold the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from ontotrail.core.diff.pairs import Edit
from ontotrail.core.model.types import NO_IRI, Iri
from ontotrail.core.review.arrangement import Arrangement, Order
from ontotrail.core.review.bulk.edits import BulkEdit, Exceptions, Outlier
from ontotrail.core.review.changes import Change
from ontotrail.core.review.filters import Criteria
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.compare import Advice


class Role(Enum):
    """What a row stands for."""

    GROUP = auto()
    BULK = auto()
    # A term that a bulk edit left out, or a remark on those.
    EXCEPTION = auto()
    ENTITY = auto()
    # One edit of one change. That of a rename or a relocation has no edit.
    EDIT = auto()


@dataclass(slots=True, eq=False)
class Row:
    """One row. A group and an exception have no changes, so nothing can be ticked or reverted through them."""

    role: Role
    entity: Iri = NO_IRI
    changes: Sequence[Change] = ()
    edit: Edit | None = None
    parent: Row | None = None
    # Its place among all rows, and how many of the following ones lie in it.
    index: int = 0
    size: int = 0
    is_open: bool = True
    # The files that an entity's heading names.
    files: Sequence[str] = ()
    # A group's key, and the three texts of its heading or of a remark.
    key: str = ""
    texts: tuple[str, str, str] = ("", "", "")
    bulk: BulkEdit | None = None
    # None until they have been looked for.
    exceptions: Exceptions | None = None
    exception_rows: Sequence[Row] = ()
    outlier: Outlier | None = None

    @property
    def is_heading(self) -> bool:
        return self.role is not Role.EDIT

    @property
    def change(self) -> Change:
        """The row's one change, or a heading's first."""
        return self.changes[0]

    @property
    def is_in_bulk(self) -> bool:
        return self.role is Role.EXCEPTION or (self.parent is not None and self.parent.role is Role.BULK)

    def set_exceptions(self, exceptions: Exceptions) -> None:
        self.exceptions = exceptions
        rows = [Row(Role.EXCEPTION, outlier.entity, outlier=outlier) for outlier in exceptions.outliers]
        self.exception_rows = rows + [Row(Role.EXCEPTION, texts=("", "", remark)) for remark in exceptions.remarks]


@dataclass
class Outline:
    """Every row, folded away or not, each before those that lie in it."""

    rows: list[Row] = field(default_factory=list)
    # The heading at which each entity is shown.
    headings: dict[Iri, Row] = field(default_factory=dict)
    # The rows of groups and of bulk edits.
    groups: list[Row] = field(default_factory=list)
    bulks: list[Row] = field(default_factory=list)

    def visible(self, inside: Row | None = None) -> list[Row]:
        """Returns the rows that are not folded away: all of them, or those in one row, which counts as open."""
        rows = self.rows
        found = list(inside.exception_rows) if inside else []
        index = inside.index + 1 if inside else 0
        end = index + inside.size if inside else len(rows)
        while index < end:
            row = rows[index]
            found.append(row)
            index += 1
            if not row.is_open:
                index += row.size
            elif row.exception_rows:
                found += row.exception_rows
        return found


@dataclass(frozen=True)
class TableOptions:
    """Which changes the table lists, and how. `reviewed` holds the fingerprints that are ticked."""

    criteria: Criteria = field(default_factory=Criteria)
    reviewed: Container[str] = ()
    as_triples: bool = False
    arrangement: Arrangement = field(default_factory=lambda: Arrangement(gathers_bulk=True))
    # The groups that the user opened or folded, by their keys.
    open_groups: Mapping[str, bool] = field(default_factory=dict)


@dataclass(frozen=True)
class Totals:
    """What is known of the whole comparison, whatever the filter hides."""

    counts: Counter[str]
    namespaces: Counter[str]
    advice: Advice | None
    # How many changes lie in each file that has any, by its newest path.
    files: Counter[str]
    # How many changes each annotation property has that can be muted.
    properties: Counter[Iri]


class Listing(NamedTuple):
    """The rows for one comparison."""

    outline: Outline
    visible: list[Row]
    order: Order
    # How many changes that pass the filter are muted, by property.
    hidden: Mapping[Iri, int]
    # True for a first screenful, which stands in until all changes are graded and in order.
    is_provisional: bool = False


class Batch(NamedTuple):
    """What comes from the reading thread: rows, which replace those that are shown, or at the end the totals."""

    view: View
    options: TableOptions
    listing: Listing | None = None
    totals: Totals | None = None


def old_label(view: View) -> str | None:
    """Returns the label of the From version, which the advice on the next number follows from."""
    if view.old and view.old.version:
        return view.old.version.label
    return None
