"""A review as plain text."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from ..model.names import printable
from ..model.renderer import Line
from ..model.types import Iri
from ..phrases import listed
from ..review.arrangement import Arrangement
from ..review.changes import Change, Grade, Impact
from ..review.review import Review, tally
from ..two_cores import can_share, shared_map
from .content import Report, rename_note

_MOST_NAMED = 7
# For fewer entities, a second process costs more than it saves.
_FEWEST_SHARED = 2000
_BATCH = 100


def text_report(report: Report) -> Iterator[str]:
    """Yields the summary line by line, and then the text for one entity at a time."""
    entity_texts = _written_on_two_cores(report) if _is_worth_two_cores(report) else None
    yield report.headline()
    if report.kinds():
        yield ", ".join(f"{count:,} {kind.words}" for kind, count in report.kinds().items())
    if report.advice:
        yield f"Next version, {report.advice}"
    for line in report.unreadable_lines():
        yield f"unreadable: {line}"
    for name, text in report.named_warnings():
        yield f"warning: {name}: {text}"
    if report.faults:
        yield "\n  ".join([f"\n{report.faults.summary}", *report.fault_lines()])
    if import_lines := report.import_lines():
        yield "\n  ".join(["\nThrough its imports", *import_lines])
    if file_lines := report.file_lines():
        yield "\n".join(["", *file_lines])
    if report.arrangement.order or report.arrangement.gathers_bulk:
        yield from _arranged(report)
        return
    for fold in report.folds:
        yield f"\n{fold.summary}  [{_verdict(fold.impact)}]"
        yield f"  {listed(report.names_in(fold), _MOST_NAMED)}  (--kind relocated lists each)"
    if entity_texts is not None:
        yield from entity_texts
        return
    for entity, changes in report.unfolded.items():
        yield _entity_text(report, entity, changes)


def _is_worth_two_cores(report: Report) -> bool:
    """Only the plain report of two files tells each entity without regard to the others."""
    review = report.review
    if not report.may_fork or report.criteria or report.arrangement != Arrangement():
        return False
    return not (review.files or review.semantics) and len(review.unsorted_entities) >= _FEWEST_SHARED and can_share()


def _written_on_two_cores(report: Report) -> list[str]:
    """Returns the text of each entity, and leaves the report with its counts."""
    entities = report.review.unsorted_entities
    batches = [entities[start : start + _BATCH] for start in range(0, len(entities), _BATCH)]
    results = shared_map(partial(_write_batch, report), batches, first=lambda: (report.warnings, report.faults))
    texts: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for batch_texts, batch_counts in results:
        texts.update(batch_texts)
        counts.update(batch_counts)
    report.counts, report.entity_count = counts, len(texts)
    return [texts[key] for key in sorted(texts)]


def _write_batch(report: Report, entities: list[Iri]) -> tuple[dict[str, str], Counter[str]]:
    """Returns the texts by the keys that put them in order, and the counts."""
    texts = {}
    all_changes = []
    for entity in entities:
        if changes := report.review.changes(entity):
            texts[report.review.sort_key(entity)] = _entity_text(report, entity, changes)
            all_changes += changes
    return texts, tally(all_changes)


def _entity_text(report: Report, entity: Iri, changes: list[Change]) -> str:
    lines = ["", _heading(report.review, entity)]
    if note := report.use_note(entity):
        lines.append(f"  ({note})")
    for change in changes:
        lines += _change_lines(report, change)
    return "\n".join(lines)


def _arranged(report: Report) -> Iterator[str]:
    # A plain diff need not load these.
    from ..review.bulk.edits import BulkEdit
    from ..review.bulk.exceptions import exceptions_to

    review = report.review
    for group in report.groups:
        yield f"\n== {' › '.join(filter(None, [group.place, group.title]))}: {group.size} =="
        for item in group.items:
            if not isinstance(item, BulkEdit):
                yield _entity_text(report, item.entity, item.changes)
                continue
            # The id stands for the whole, so it is not offered for a part.
            named = "" if item.whole else f"  #{item.id}"
            yield f"\n{item.summary}  [{_verdict(item.changes[0].impact)}]{named}"
            yield f"  {listed(list(map(review.name, item.entities)), _MOST_NAMED)}"
            if item.whole:
                yield f"  (part of #{item.whole.id}; without --bulk each change is listed with an id of its own)"
            exceptions = exceptions_to(review, item)
            heading = "exception to the whole" if item.whole else "exception"
            for outlier in exceptions.outliers:
                yield f"  {heading}: {review.name(outlier.entity)} {outlier.text}"
            for remark in exceptions.remarks:
                yield f"  ({remark})"


def _heading(review: Review, entity: Iri) -> str:
    name = review.name(entity)
    prefixed = review.prefixed(entity)
    about = review.noun(entity)
    if files := review.files_beside(entity):
        about += f" in {printable(listed(files))}"
    if prefixed in ("", name):
        return f"{name}  ({about})"
    return f"{name}  {prefixed}  ({about})"


def _verdict(impact: Impact) -> str:
    grade, reason = impact
    return f"{grade}: {reason}" if grade is Grade.BREAKING else grade


def _change_lines(report: Report, change: Change) -> list[str]:
    lines = [f"  {change.summary}  [{_verdict(change.impact)}]  #{change.id}"]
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
