"""The table of the HTML page, as plain values for its template."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..diff.words import side_by_side
from ..model.names import printable
from ..model.styled import Span, Style
from ..model.terms import iri_value
from ..model.types import Iri
from ..phrases import listed
from ..review.changes import Change, Impact
from .content import Report, rename_note


class EditRow(NamedTuple):
    """The two sides of an edit. One is empty if the statement came or went."""

    slot: str
    old: list[Span]
    new: list[Span]


class ChangeRows(NamedTuple):
    summary: str
    impact: Impact
    edits: list[EditRow]


class EntityRows(NamedTuple):
    anchor: str
    name: str
    about: str
    changes: list[ChangeRows]
    # Each with its author first.
    comments: Sequence[tuple[str, str]]


def entity_rows(report: Report, entity: Iri, anchor: str) -> EntityRows:
    review = report.review
    files = printable(listed(review.files_beside(entity)))
    return EntityRows(
        anchor=anchor,
        name=review.name(entity),
        about=" · ".join(filter(None, [review.prefixed(entity), review.noun(entity), files, report.use_note(entity)])),
        changes=[_change_rows(report, change) for change in report.unfolded[entity]],
        comments=[(comment.author, printable(comment.text)) for comment in report.notes.comments.get(entity, ())],
    )


def _change_rows(report: Report, change: Change) -> ChangeRows:
    if rename := change.rename:
        old = [Span(printable(iri_value(rename.old)))]
        new = [Span(printable(iri_value(rename.new))), Span(f"\n{rename_note(change)}", Style.ASIDE)]
        return ChangeRows(change.summary, change.impact, [EditRow("IRI", old, new)])
    review = report.review
    rows = []
    for edit in change.edits:
        slot, old, new = side_by_side(review.comparison, review.names, change.entity, review.aligned(edit))
        rows.append(EditRow(slot, review.marked(change, edit.old, old), review.marked(change, edit.new, new)))
    return ChangeRows(change.summary, change.impact, rows)
