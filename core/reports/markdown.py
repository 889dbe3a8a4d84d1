"""A review as release notes."""

import re
from collections.abc import Iterator

from ..model.names import one_line
from ..phrases import counted
from ..review.changes import Change, Grade
from .content import Report, rename_note

_ENTRIES_OF_A_KIND = 100
# What Markdown, HTML or a forge's mentions and emoji would otherwise act on.
_MARKUP = re.compile(r"[\\`*_\[\]<>|~$!#&]")
_LINKING = re.compile(r"@(?=\w)|:(?=//)|(?<=www)\.")


def _text(text: str) -> str:
    return _LINKING.sub(lambda match: f"{match[0]}&#8203;", _MARKUP.sub(r"\\\g<0>", one_line(text)))


def _code(text: str) -> str:
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    return f"{fence}{f' {text} ' if '`' in text else text}{fence}"


def _cut(entries: list[str], limit: int) -> Iterator[str]:
    yield from entries[: limit or None]
    if limit and len(entries) > limit:
        yield f"- … and {len(entries) - limit:,} more, which are left out of these notes."
    yield ""


def _entry(report: Report, change: Change, *, with_reason: bool) -> str:
    review, entity = report.review, change.entity
    name, prefixed = review.name(entity), "" if review.is_namespace(entity) else review.names.prefixed(entity)
    details = [rename_note(change)] if change.rename else []
    details += [change.impact.reason] * with_reason
    identifier = f" ({_code(prefixed)})" if prefixed not in ("", name) else ""
    return f"- **{_text(name)}**{identifier}: {_text('; '.join([change.summary, *details]))}"


def markdown_report(report: Report) -> Iterator[str]:
    limit = _ENTRIES_OF_A_KIND if report.limit is None else report.limit
    yield from (f"# Changes from {_text(report.titles[0])} to {_text(report.titles[1])}", "", report.headline(), "")
    if not report.changes and not report.warnings:
        return
    yield from ("| Kind | Changes |", "|---|---:|")
    yield from (f"| {kind.words.capitalize()} | {count:,} |" for kind, count in report.kinds().items())
    yield ""
    breaking = [change for change in report.changes if change.impact.grade is Grade.BREAKING]
    others = [change for change in report.changes if change.impact.grade is not Grade.BREAKING]
    sections = {
        "Warnings": [f"- **{_text(report.review.name(entity))}**: {_text(text)}" for entity, text in report.warnings],
        "Breaking changes": [
            _entry(report, c, with_reason=True) for kind in report.kinds() for c in breaking if c.kind is kind
        ],
        **{
            kind.words.capitalize(): [_entry(report, c, with_reason=False) for c in others if c.kind is kind]
            for kind in report.kinds()
        },
    }
    if limit and (cut := sum(max(len(entries) - limit, 0) for entries in sections.values())):
        yield from (f"Each list stops after {counted(limit, 'entry', 'entries')}, which leaves out {cut:,} in all.", "")
    if advice := report.advice:
        yield from (f"Next version, {_text(str(advice))}.", "")
        yield from [f"    {line}" for line in advice.turtle.split("\n")] + [""] if advice.turtle else ()
    for title, entries in sections.items():
        if entries:
            yield from (f"## {title}", "", *_cut(entries, limit))
