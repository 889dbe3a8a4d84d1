"""The answers to a query, as a table of terms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..model.terms import literal
from ..model.types import Term
from ..phrases import counted, listed
from ..store.records import Version
from ..temporal.masks import first_bit, positions, runs

# None is unbound.
Row = tuple[Term | None, ...]
TRIPLE = ("subject", "predicate", "object")
# What the first column says when two versions are asked.
REMOVED = literal("removed")
ADDED = literal("added")
_MOST_STRETCHES = 5
_ID_LENGTH = 10


@dataclass(frozen=True)
class Answers:
    """Rows of terms under their variables, or for ASK a yes or no."""

    variables: tuple[str, ...] = ()
    rows: list[Row] = field(default_factory=list)
    # The answer of an ASK.
    boolean: bool | None = None
    is_graph: bool = False
    # For each row, the mask of the versions in which it holds.
    masks: list[int] | None = None
    versions: Sequence[Version] = ()
    # What to call the versions, where their own names will not do.
    titles: Sequence[str] = ()
    # Whether there were more rows than were asked for.
    is_cut: bool = False
    # Sentences that the user must see.
    notes: tuple[str, ...] = ()
    # Whether the request was an insert.
    has_written: bool = False

    @property
    def caption(self) -> str:
        if self.boolean is not None:
            return "Yes" if self.boolean else "No"
        count = counted(len(self.rows), "answer")
        if self.is_cut:
            return f"The first {count}"
        return count

    def as_rows(self) -> list[Row]:
        """Returns the rows, where a yes counts as one row without columns."""
        if self.boolean is None:
            return self.rows
        if self.boolean:
            return [()]
        return []

    def cut_to(self, most_rows: int | None) -> Answers:
        if most_rows is None or len(self.rows) <= most_rows:
            return self
        masks = self.masks and self.masks[:most_rows]
        return replace(self, rows=self.rows[:most_rows], masks=masks, is_cut=True)

    def unused_column_name(self, wanted: str) -> str:
        while wanted in self.variables:
            wanted = f"_{wanted}"
        return wanted

    def holding(self, row_number: int) -> list[Version]:
        """Returns the versions in which a row holds, if the answers range over versions."""
        if not self.masks:
            return []
        return [self.versions[position] for position in positions(self.masks[row_number])]

    def stretches(self, mask: int) -> str:
        """Puts a mask in words, naming the first and last version of each run."""
        parts = []
        for start, end in runs(mask):
            first = self._title(start)
            last = self._title(end - 1)
            parts.append(first if first == last else f"{first} – {last}")
        return listed(parts, _MOST_STRETCHES)

    def _title(self, position: int) -> str:
        if self.titles:
            return self.titles[position]
        return self.versions[position].name

    def with_versions(self) -> Answers:
        """Turns the masks into two more columns: the versions in words, and the starts of their ids."""
        if self.masks is None:
            return self
        ids = [version.id[:_ID_LENGTH] for version in self.versions]
        cells = {}
        for mask in set(self.masks):
            holding_ids = " ".join(ids[position] for position in positions(mask))
            cells[mask] = (literal(self.stretches(mask)), literal(holding_ids))
        variables = (*self.variables, self.unused_column_name("holds"), self.unused_column_name("versions"))
        rows = [row + cells[mask] for row, mask in zip(self.rows, self.masks, strict=True)]
        return replace(self, variables=variables, rows=rows, masks=None)


def answers_over_versions(
    variables: tuple[str, ...], masks: Mapping[Row, int], versions: Sequence[Version], titles: Sequence[str] = ()
) -> Answers:
    """Makes the table of rows that each hold in some versions, in the order in which they first hold."""

    def order(row: Row) -> tuple[int, list[str]]:
        return first_bit(masks[row]), [term or "" for term in row]

    rows = sorted(masks, key=order)
    return Answers(variables, rows, masks=[masks[row] for row in rows], versions=versions, titles=titles)


def changed_answers(before: Answers, after: Answers) -> Answers:
    """Makes the table of the rows that went and came, with a first column that says which."""
    old_rows = dict.fromkeys(before.as_rows())
    new_rows = dict.fromkeys(after.as_rows())
    rows: list[Row] = [(REMOVED, *row) for row in old_rows if row not in new_rows]
    rows += [(ADDED, *row) for row in new_rows if row not in old_rows]
    return Answers((after.unused_column_name("change"), *after.variables), rows)
