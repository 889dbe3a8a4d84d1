"""Aligns the statements of base, ours and theirs row by row, and marks the words in which they differ."""

from __future__ import annotations

from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

from ..diff.pairs import pair_up
from ..diff.words import mark_changes
from ..model.facts import subjects
from ..model.sort_order import reading_order
from ..model.styled import Span
from ..model.types import Iri, StatementText

Statements = frozenset[StatementText]


class Sides(NamedTuple):
    """The statements that each of the three states has on some matter."""

    base: Statements = frozenset()
    ours: Statements = frozenset()
    theirs: Statements = frozenset()


class Row(NamedTuple):
    """A statement of the base beside what each side made of it, or one that is new."""

    entity: Iri
    base: StatementText | None
    ours: StatementText | None
    theirs: StatementText | None

    @property
    def statements(self) -> tuple[StatementText | None, ...]:
        return self.base, self.ours, self.theirs

    @property
    def is_disputed(self) -> bool:
        """Whether both sides changed it, and not in the same way."""
        return self.ours != self.theirs and self.base not in (self.ours, self.theirs)


def aligned(sides: Sides, first: Iri) -> dict[Iri, list[Row]]:
    """Returns the rows by entity. A statement that is about several entities is listed under `first` if it can be."""
    base = _by_entity(sides.base, first)
    ours = _by_entity(sides.ours, first)
    theirs = _by_entity(sides.theirs, first)
    rows = {}
    for entity in base.keys() | ours.keys() | theirs.keys():
        rows[entity] = _rows_of(entity, base[entity], ours[entity], theirs[entity])
    return rows


def _by_entity(statements: Statements, first: Iri) -> defaultdict[Iri, set[StatementText]]:
    grouped = defaultdict(set)
    for statement in statements:
        entities = subjects(statement)
        grouped[first if first in entities else entities[0]].add(statement)
    return grouped


def _rows_of(entity: Iri, base: set[StatementText], ours: set[StatementText], theirs: set[StatementText]) -> list[Row]:
    our_successors = _successors(base, ours)
    their_successors = _successors(base, theirs)
    rows = []
    for statement in base:
        rows.append(Row(entity, statement, our_successors.get(statement), their_successors.get(statement)))

    our_new = ours.difference(our_successors.values())
    their_new = theirs.difference(their_successors.values())
    for statement in our_new & their_new:
        rows.append(Row(entity, None, statement, statement))
    for edit in pair_up(sorted(our_new - their_new), sorted(their_new - our_new)):
        rows.append(Row(entity, None, edit.old, edit.new))
    return sorted(rows, key=_row_order)


def _row_order(row: Row) -> tuple[int, StatementText]:
    return reading_order(next(filter(None, row.statements)))


def _successors(base: set[StatementText], side: set[StatementText]) -> dict[StatementText, StatementText]:
    """Maps each statement of the base to itself if the side kept it, or to the one that took its place."""
    successors = {statement: statement for statement in base & side}
    for edit in pair_up(sorted(base - side), sorted(side - base)):
        if edit.old and edit.new:
            successors[edit.old] = edit.new
    return successors


def mark_three(base: list[Span], ours: list[Span], theirs: list[Span]) -> list[list[Span]]:
    """Marks the words that each side brought, and in the base those that either dropped.

    Without a base, the sides are compared with each other.
    """
    if not base:
        if ours and theirs:
            ours, theirs = mark_changes(ours, theirs)
        return [base, ours, theirs]
    dropped: set[int] = set()
    marked_sides = []
    for side in (ours, theirs):
        if side:
            marked_base, side = mark_changes(base, side)
            dropped |= _marked_positions(marked_base)
        marked_sides.append(side)
    return [_with_marks(base, dropped), *marked_sides]


def _marked_positions(spans: list[Span]) -> set[int]:
    positions: set[int] = set()
    start = 0
    for span in spans:
        if span.changed:
            positions.update(range(start, start + len(span.text)))
        start += len(span.text)
    return positions


def _with_marks(spans: list[Span], positions: set[int]) -> list[Span]:
    marked = []
    start = 0
    for span in spans:
        for is_marked, run in groupby(enumerate(span.text, start), lambda item: item[0] in positions):
            text = "".join(character for _, character in run)
            marked.append(span._replace(text=text, changed=is_marked))
        start += len(span.text)
    return marked
