"""A review as plain text."""

from collections.abc import Iterator

from ..model.renderer import Line
from ..model.types import Iri
from ..review.changes import Change, Grade
from ..review.review import Review
from .content import Report, rename_note


def text_report(report: Report) -> Iterator[str]:
    """Yields the summary line by line, and then the text for one entity at a time."""
    review = report.review
    yield report.headline()
    if report.changes:
        yield ", ".join(f"{count:,} {kind.words}" for kind, count in report.kinds().items())
    if report.advice:
        yield f"Next version, {report.advice}"
    for entity, text in report.warnings:
        yield f"warning: {review.name(entity)}: {text}"
    for entity, changes in report.entities.items():
        lines = ["", _heading(review, entity)]
        for change in changes:
            lines += _change_lines(report, change)
        yield "\n".join(lines)


def _heading(review: Review, entity: Iri) -> str:
    name = review.name(entity)
    prefixed = review.prefixed(entity)
    if prefixed in ("", name):
        return f"{name}  ({review.noun(entity)})"
    return f"{name}  {prefixed}  ({review.noun(entity)})"


def _change_lines(report: Report, change: Change) -> list[str]:
    grade, reason = change.impact
    verdict = f"{grade}: {reason}" if grade is Grade.BREAKING else grade
    lines = [f"  {change.summary}  [{verdict}]  #{change.id}"]
    if change.rename:
        return [*lines, f"    {rename_note(change)}"]
    for edit in change.edits:
        old, new = report.lines(change, edit)
        if old:
            lines.append(_statement_line("-", old, report.review.mark(change, edit.old)))
        if new:
            lines.append(_statement_line("+", new, report.review.mark(change, edit.new)))
    return lines


def _statement_line(sign: str, line: Line, mark: str) -> str:
    text = f"    {sign} {line}"
    if mark:
        text += f"  ({mark})"
    return text.replace("\n", "\n        ")
