"""Notes where a document or a table uses each name."""

from __future__ import annotations

from collections.abc import Container
from functools import lru_cache

from ..model.facts import subjects
from ..model.names import Names
from ..model.scans import uses_of
from ..model.types import Iri
from ..progress import Progress, silent
from .document import Document
from .table import Table, identifiers_in, may_hold_identifier
from .usage import REMEMBERED_CELLS, Usage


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
    for row in table.rows(progress):
        for column, cell in enumerate(row.cells):
            if may_hold_identifier(cell):
                for start, end in spans_in(cell):
                    usage.by_name[cell[start:end]].add(file, row.line, table.heading(column))
