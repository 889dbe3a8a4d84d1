"""The text of a row of the Changes table."""

from typing import NamedTuple

from ontotrail.core.diff.words import mark_changes
from ontotrail.core.model.styled import Span, StyledRenderer, plain_text
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.spreadsheets import table_text

from ..workspace.history import View
from .rows import Row, Wanted


class Cells(NamedTuple):
    slot: list[Span]
    old: list[Span]
    new: list[Span]


def cells_of(view: View, wanted: Wanted, row: Row) -> Cells:
    names, comparison = view.names, view.comparison
    if row.edit is None:
        about = f"{row.mark} {comparison.kind(row.entity)}"
        return Cells([Span(names(row.entity))], [Span(names.prefixed(row.entity))], [Span(about)])
    slots, sides = [], []
    for ontology, text in zip((comparison.old, comparison.new), row.edit, strict=True):
        renderer = StyledRenderer(names, ontology.kinds)
        if text and wanted.as_triples:
            slot, spans = "", [Span("\n".join(renderer.triples(text)))]
        else:
            slot, spans = renderer.spans(text, row.entity) if text else ("", [])
        slots.append(slot)
        sides.append(spans)
    old, new = mark_changes(*sides) if all(sides) else sides
    return Cells([Span(" → ".join(dict.fromkeys(filter(None, slots))))], old, new)


def as_text(view: View, wanted: Wanted, rows: list[Row], progress: Progress) -> str:
    """Tab-separated, for the clipboard."""
    table = (
        [view.names(row.entity), *(map(plain_text, cells_of(view, wanted, row)) if row.edit else [row.entity[1:-1]])]
        for row in tracked(rows, progress, "Copying", 100)
    )
    return table_text(table, "\t", "\n").removesuffix("\n")
