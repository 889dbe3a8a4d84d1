"""Notes where a document or a table uses each name."""

from __future__ import annotations

from collections.abc import Container
from functools import lru_cache

from ..model.facts import subjects
from ..model.names import Names
from ..model.scans import uses_of
from ..model.types import Iri
from ..phrases import counted
from ..progress import Progress, silent
from .document import Document
from .identifiers import words_like_identifiers
from .table import Table, identifiers_in, may_hold_identifier
from .usage import REMEMBERED_CELLS, Place, Usage, Uses


def add_document(usage: Usage, document: Document, file: str, wanted: Container[Iri] | None = None) -> None:
    terms = {term for term in document.terms if wanted is None or term in wanted}
    for term, mention in document.mentions():
        if term in terms and not mention.is_repeat:
            usage.by_name[term].add(file, document.line_at(mention.start))
    names = Names(document.reading.ontology())
    for term, statements in uses_of(terms, document.reading.statements).items():
        uses = usage.by_name[term]
        uses.count = uses.count or len(statements)
        users: set[Iri] = set()
        for statement in statements:
            users.update(subjects(statement))
        uses.users += sorted(map(names, users - {term}))


def add_table(usage: Usage, table: Table, progress: Progress = silent) -> None:
    spans_in = lru_cache(REMEMBERED_CELLS)(identifiers_in)
    file = table.path.name
    swallowing = Uses()
    for row in table.rows(progress):
        for column, cell in enumerate(row.cells):
            if not may_hold_identifier(cell):
                continue
            spans = spans_in(cell)
            for start, end in spans:
                usage.by_name[cell[start:end]].add(file, row.line, table.heading(column))
            if not spans:
                _add_text(usage, cell, Place(file, row.line, table.heading(column)))
            if not spans and table.may_hide_rows(cell):
                swallowing.add(file, row.line, table.heading(column))
    if swallowing.count:
        usage.doubts.append(doubt_of_quotes(swallowing))


def _add_text(usage: Usage, cell: str, place: Place) -> None:
    for word in words_like_identifiers(cell):
        # Any number of words may look like ids, and the memory must not grow with them.
        if word[0] in usage.in_text or len(usage.in_text) < REMEMBERED_CELLS:
            usage.in_text[word[0]].add(*place)


def doubt_of_quotes(cells: Uses) -> str:
    amount = counted(cells.count, "quoted cell runs", "quoted cells run")
    advice = "If a quote there is a plain character, take it out and run again"
    return f"{amount} over lines that look like rows, whose ids were not read: {cells.where()}. {advice}."
