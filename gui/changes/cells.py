"""The text of a row of the Changes table."""

from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from ontotrail.core.diff.pairs import Edit
from ontotrail.core.diff.words import mark_changes, side_by_side
from ontotrail.core.model.names import printable
from ontotrail.core.model.renderer import Renderer
from ontotrail.core.model.styled import Span, Style, plain_text
from ontotrail.core.model.terms import iri_value
from ontotrail.core.model.types import StatementText
from ontotrail.core.phrases import listed
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.reports.content import rename_note
from ontotrail.core.review.changes import Change, Relocation
from ontotrail.core.spreadsheets import table_text
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.review import Comment

from .rows import Row, TableOptions

_MOST_SUMMARIES = 4
_MOST_EXPLAINED = 6


class Cells(NamedTuple):
    """The three cells of a row. A heading uses them for its name, its identifier and its summary."""

    slot: list[Span]
    old: list[Span]
    new: list[Span]


def cells_of(view: View, options: TableOptions, row: Row) -> Cells:
    if row.bulk:
        return Cells([Span(row.bulk.title)], [], [Span(row.bulk.what)])
    if row.outlier:
        name, prefixed = view.review.name(row.entity), view.review.prefixed(row.entity)
        return Cells([Span(name)], [Span(prefixed)], [Span(row.outlier.text)])
    if not row.changes:
        title, place, size = row.texts
        return Cells([Span(title)], [Span(place)], [Span(size)])
    if row.is_heading:
        return _heading_cells(view, row)
    if row.change.relocation:
        return _relocation_cells(row.change.relocation)
    if row.edit is None:
        return _rename_cells(row.change)
    if options.as_triples:
        return _triple_cells(view, row.edit)
    review = view.review
    slot, old, new = side_by_side(view.comparison, view.names, row.entity, review.aligned(row.edit))
    old = review.marked(row.change, row.edit.old, old)
    new = review.marked(row.change, row.edit.new, new)
    return Cells([Span(slot)], old, new)


def _heading_cells(view: View, row: Row) -> Cells:
    summaries = list(dict.fromkeys(change.summary for change in row.changes))
    summary = "; ".join(summaries[:_MOST_SUMMARIES])
    if len(summaries) > _MOST_SUMMARIES:
        summary += f"; and {len(summaries) - _MOST_SUMMARIES} more"
    return Cells([Span(view.review.name(row.entity))], [Span(view.review.prefixed(row.entity))], [Span(summary)])


def file_names(paths: Sequence[str]) -> str:
    """Names files without their folders, where there is little room."""
    return printable(listed([PurePosixPath(path).name for path in paths], most=2))


def _rename_cells(change: Change) -> Cells:
    assert change.rename
    old_iri = Span(printable(iri_value(change.rename.old)))
    new_iri = Span(printable(iri_value(change.rename.new)))
    old, new = mark_changes([old_iri], [new_iri])
    return Cells([Span("IRI")], old, [*new, Span(f"\n{rename_note(change)}", Style.ASIDE)])


def _relocation_cells(relocation: Relocation) -> Cells:
    sources = Span("\n".join(map(printable, relocation.sources)))
    targets = Span("\n".join(map(printable, relocation.targets)))
    warnings = [Span(f"\n{warning}", Style.ASIDE) for warning in relocation.warnings]
    return Cells([Span("file")], [sources], [targets, *warnings])


def _triple_cells(view: View, edit: Edit) -> Cells:
    renderer = Renderer(view.names, view.comparison.new.kinds)
    old = _triples(renderer, edit.old)
    new = _triples(renderer, edit.new)
    if old and new:
        old, new = mark_changes(old, new)
    return Cells([], old, new)


def _triples(renderer: Renderer, statement: StatementText | None) -> list[Span]:
    if statement is None:
        return []
    return [Span("\n".join(renderer.triples(statement)))]


def explanation(row: Row, comments: Sequence[Comment]) -> str:
    """Says what a row's changes are and why they have their grades, where its entity lies, and what was said of it."""
    if row.outlier:
        return f"An exception to the bulk edit: it {row.outlier.text}"
    told = [(row.bulk.summary, row.change.impact)] if row.bulk else []
    told = told or [(change.summary, change.impact) for change in row.changes[:_MOST_EXPLAINED]]
    parts = [f"{summary}\n{impact.grade.capitalize()}: {impact.reason}" for summary, impact in told]
    parts += filter(None, row.texts)
    parts += [printable(f"{comment.author}: {comment.text}") for comment in comments[-_MOST_EXPLAINED:]]
    if row.files:
        parts.append(printable(f"In {listed(row.files)}"))
    return "\n\n".join(parts)


def as_text(view: View, options: TableOptions, rows: list[Row], progress: Progress) -> str:
    """Returns rows as tab-separated text, for the clipboard."""
    table = []
    for row in tracked(rows, progress, "Copying", 100):
        texts = list(map(plain_text, cells_of(view, options, row)))
        if not row.is_heading:
            texts.insert(0, view.review.name(row.entity))
        table.append(texts)
    return table_text(table, "\t", "\n").removesuffix("\n")
