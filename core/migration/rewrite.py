"""Carries a plan out in a table. `references.document` does so in a document."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from ..model.types import Iri
from ..progress import Progress
from ..references.table import Row, Table, identifiers_in, may_hold_identifier
from ..references.usage import REMEMBERED_CELLS
from .plan import Plan

_ONE_WORD = re.compile(r"[\w.:/#-]+")


def new_spellings(plan: Plan) -> dict[str, str]:
    """Maps each identifier that is replaced to the one that takes its place."""
    replacements = plan.replacements
    spellings = {}
    for name, term in plan.terms_by_name.items():
        if term in replacements:
            spellings[name] = plan.identifiers.respell(name, term, replacements[term])
    return spellings


def unfit_terms(plan: Plan, table: Table) -> set[Iri]:
    """Returns the terms whose new identifiers would split a cell, or not be read as one identifier again."""
    unfit = set()
    for name, spelling in new_spellings(plan).items():
        if identifiers_in(spelling) != [(0, len(spelling))] or (table.delimiter and table.delimiter in spelling):
            unfit.add(plan.terms_by_name[name])
    return unfit


def migrated_rows(plan: Plan, table: Table, progress: Progress) -> Iterator[Row]:
    spellings = new_spellings(plan)

    @lru_cache(REMEMBERED_CELLS)
    def migrated(cell: str) -> str:
        if _ONE_WORD.fullmatch(cell):
            return spellings.get(cell, cell)
        for start, end in reversed(identifiers_in(cell)):
            if spelling := spellings.get(cell[start:end]):
                cell = cell[:start] + spelling + cell[end:]
        return cell

    for row in table.rows(progress):
        for column, cell in enumerate(row.cells):
            if may_hold_identifier(cell) and (plan.columns is None or column in plan.columns):
                row.cells[column] = migrated(cell)
        yield row
