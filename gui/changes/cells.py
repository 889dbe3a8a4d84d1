"""The text of a row of the Changes table."""

from typing import NamedTuple

from ontotrail.core.diff.words import mark_changes, side_by_side
from ontotrail.core.model.names import printable
from ontotrail.core.model.renderer import Renderer
from ontotrail.core.model.styled import Span, Style, plain_text
from ontotrail.core.model.terms import iri_value
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.reports.content import rename_note
from ontotrail.core.review.changes import Change
from ontotrail.core.spreadsheets import table_text

from ..workspace.history import View
from .rows import Row, Wanted

_SUMMARIES = 4


class Cells(NamedTuple):
    slot: list[Span]
    old: list[Span]
    new: list[Span]


def cells_of(view: View, wanted: Wanted, row: Row) -> Cells:
    review, change = view.review, row.changes[0]
    if row.is_heading:
        prefixed = "" if review.is_namespace(row.entity) else view.names.prefixed(row.entity)
        summaries = list(dict.fromkeys(each.summary for each in row.changes))
        more = f"; and {len(summaries) - _SUMMARIES} more" * (len(summaries) > _SUMMARIES)
        return Cells(
            [Span(review.name(row.entity))], [Span(prefixed)], [Span("; ".join(summaries[:_SUMMARIES]) + more)]
        )
    if row.edit is None:
        assert change.rename
        old, new = mark_changes(*([Span(printable(iri_value(term)))] for term in change.rename[:2]))
        return Cells([Span("IRI")], old, [*new, Span(f"\n{rename_note(change)}", Style.ASIDE)])
    if wanted.as_triples:
        renderer = Renderer(view.names, view.comparison.new.kinds)
        old, new = ([Span("\n".join(renderer.triples(text)))] if text else [] for text in row.edit)
        return Cells([], *(mark_changes(old, new) if old and new else (old, new)))
    slot, old, new = side_by_side(view.comparison, view.names, row.entity, review.aligned(row.edit))
    return Cells([Span(slot)], *review.marked(change, row.edit, old, new))


def explanation(change: Change) -> str:
    return f"{change.summary}\n{change.impact.grade.capitalize()}: {change.impact.reason}"


def as_text(view: View, wanted: Wanted, rows: list[Row], progress: Progress) -> str:
    """Tab-separated, for the clipboard."""
    table = (
        [view.review.name(row.entity)] * (not row.is_heading) + list(map(plain_text, cells_of(view, wanted, row)))
        for row in tracked(rows, progress, "Copying", 100)
    )
    return table_text(table, "\t", "\n").removesuffix("\n")
