"""A review as plain text."""

from collections.abc import Iterator

from ..review.changes import Grade
from .content import Report, rename_note

_SIGNS = ("-", "+")


def text_report(report: Report) -> Iterator[str]:
    review = report.review
    yield report.headline()
    if report.changes:
        yield ", ".join(f"{count:,} {kind.words}" for kind, count in report.kinds().items())
    if report.advice:
        yield f"Next version, {report.advice}"
    yield from (f"warning: {review.name(entity)}: {text}" for entity, text in report.warnings)
    for entity, changes in report.entities.items():
        name, prefixed = review.name(entity), "" if review.is_namespace(entity) else review.names.prefixed(entity)
        lines = [
            f"\n{name}  {prefixed}  ({review.noun(entity)})"
            if prefixed not in ("", name)
            else f"\n{name}  ({review.noun(entity)})"
        ]
        for change in changes:
            grade, reason = change.impact
            lines.append(
                f"  {change.summary}  [{f'{grade}: {reason}' if grade is Grade.BREAKING else grade}]  #{change.id}"
            )
            if change.rename:
                lines.append(f"    {rename_note(change)}")
                continue
            for edit in change.edits:
                for sign, line, text in zip(_SIGNS, report.lines(change, edit), edit, strict=False):
                    if line:
                        mark = review.semantics and review.mark(change, text)
                        lines.append(f"    {sign} {line}{f'  ({mark})' if mark else ''}".replace("\n", "\n        "))
        yield "\n".join(lines)
