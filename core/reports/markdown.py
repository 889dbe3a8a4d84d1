"""A review as release notes."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator
from itertools import chain

from ..model.names import one_line
from ..overview.values import Line
from ..phrases import counted, listed
from ..review.advice import Advice
from ..review.changes import Change, ChangeKind, Grade
from ..review.folds import Fold
from .content import Report, rename_note
from .overview_text import MOST_BULK_EDITS, bulk_sentence, busiest_places

_DEFAULT_LIMIT = 100
_MOST_NAMED = 13
_HEADINGS = {"breaking": "Breaking changes", "faults": "New faults", "warnings": "Warnings", "files": "Files"}
# What Markdown, HTML or a forge's mentions and emoji would otherwise act on.
_MARKUP = re.compile(r"[\\`*_\[\]<>|~$!#&]")
# A forge finds these after the escapes are gone: @name, #1, GH-1, GitLab's !1, &1, $1, %x and ~x, :emoji: and URLs.
_LINKING = re.compile(r"@(?=[\w\\])|[#!&$](?=\d)|(?<=\bGH)-(?=\d)|[%~](?=[\w\"])|:(?=//|[\w\\+-]+:)|(?<=www)\.", re.I)
# At the start of an entry these would begin a list or a rule.
_OPENING = re.compile(r"\A(\s*\d*)([-+.)])(?=[\s-]|\Z)")


def markdown_report(report: Report) -> Iterator[str]:
    """Yields the lines of the notes: a table of counts, and then a list for each kind of change."""
    old_title, new_title = report.titles
    yield from _paragraph(f"# Changes from {escaped(old_title)} to {escaped(new_title)}")
    yield from _paragraph(report.headline())
    for line in report.unreadable_lines():
        yield from _paragraph(f"> **Unreadable:** {escaped(line)}.")
    if import_lines := [f"- {escaped(line)}" for line in report.import_lines()]:
        yield from _paragraph("**Through its imports:**")
        yield from _paragraph(*_cut(import_lines, _DEFAULT_LIMIT if report.limit is None else report.limit))
    if not report.changes and not report.warnings and not report.faults and not report.rearranged:
        yield from overview_markdown(report)
        return
    sections = {} if report.is_overview_only else _sections(report)
    yield from overview_markdown(report, sections)
    if report.is_overview_only:
        return
    counts = [f"| {kind.words.capitalize()} | {count:,} |" for kind, count in report.kinds().items()]
    if counts or not report.rearranged:
        yield from _paragraph("| Kind | Changes |", "|---|---:|", *counts)

    limit = _DEFAULT_LIMIT if report.limit is None else report.limit
    if limit and (left_out := sum(len(entries[limit:]) for entries in sections.values())):
        amount = counted(limit, "entry", "entries")
        yield from _paragraph(f"Each list stops after {amount}, which leaves out {left_out:,} in all.")
    if report.advice:
        yield from _advice(report.advice)
    for title, entries in sections.items():
        yield from _paragraph(f"## {title}")
        yield from _paragraph(*_cut(entries, limit))


def overview_markdown(
    report: Report, headings: Container[str] = (), escape: Callable[[str], str] | None = None
) -> Iterator[str]:
    """Yields the overview's lines. Each links to the list of its changes, if that is among the `headings`."""
    escape = escape or escaped
    overview = report.overview
    if overview.lines:
        yield from _paragraph(*(_overview_entry(line, headings, escape) for line in overview.lines))
    if places := busiest_places(overview):
        yield from _paragraph(f"**Where:** {escape(places)}")
    if overview.bulk_edits:
        entries = [f"- {escape(bulk_sentence(report.review, bulk))}" for bulk in overview.bulk_edits[:MOST_BULK_EDITS]]
        if smaller := len(overview.bulk_edits) - len(entries):
            entries.append(f"- … and {smaller:,} more")
        yield from _paragraph("**Bulk edits:**")
        yield from _paragraph(*entries)


def _overview_entry(line: Line, headings: Container[str], escape: Callable[[str], str]) -> str:
    title = f"**{escape(line.title)}**"
    heading = _heading_of(line)
    if heading in headings:
        title = f"[{title}](#{heading.lower().replace(' ', '-')})"
    if not line.parts:
        return f"- {title}"
    return f"- {title}: {escape(line.details)}"


def _heading_of(line: Line) -> str:
    """Returns the heading of the list that holds most of a line's changes."""
    if line.topic in _HEADINGS:
        return _HEADINGS[line.topic]
    headings: Counter[str] = Counter()
    for change in line.changes:
        is_breaking = change.impact.grade is Grade.BREAKING
        headings[_HEADINGS["breaking"] if is_breaking else change.kind.words.capitalize()] += 1
    return max(headings, key=headings.__getitem__, default="")


def _sections(report: Report) -> dict[str, list[str]]:
    """Returns the entries of each list that has any, by its title."""
    warnings = []
    for name, text in report.named_warnings():
        warnings.append(f"- **{escaped(name)}**: {escaped(text)}")
    breaking_by_kind: dict[ChangeKind, list[str]] = defaultdict(list)
    others_by_kind: dict[ChangeKind, list[str]] = defaultdict(list)
    for fold in report.folds:
        by_kind = breaking_by_kind if fold.impact.grade is Grade.BREAKING else others_by_kind
        by_kind[ChangeKind.RELOCATED].append(_fold_entry(report, fold))
    for change in chain.from_iterable(report.unfolded.values()):
        by_kind = breaking_by_kind if change.impact.grade is Grade.BREAKING else others_by_kind
        by_kind[change.kind].append(_entry(report, change))

    files = [f"- {escaped(line)}" for line in report.file_lines()]
    faults = [f"- {escaped(line)}" for line in report.fault_lines()]
    sections = {"New faults": faults, "Warnings": warnings, "Breaking changes": [], "Files": files}
    for kind in report.kinds():
        sections["Breaking changes"] += breaking_by_kind[kind]
        sections[kind.words.capitalize()] = others_by_kind[kind]
    return {title: entries for title, entries in sections.items() if entries}


def _entry(report: Report, change: Change) -> str:
    name = report.review.name(change.entity)
    prefixed = report.review.prefixed(change.entity)
    subject = f"**{escaped(name)}**"
    if prefixed not in ("", name):
        subject += f" ({_code(prefixed)})"
    details = [change.summary]
    if change.rename:
        details.append(rename_note(change))
    if change.impact.grade is Grade.BREAKING:
        details.append(change.impact.reason)
    if note := report.use_note(change.entity):
        details.append(note)
    return f"- {subject}: {escaped('; '.join(details))}"


def _fold_entry(report: Report, fold: Fold) -> str:
    details = [listed(report.names_in(fold), _MOST_NAMED)]
    if fold.impact.grade is Grade.BREAKING:
        details.append(fold.impact.reason)
    return f"- **{escaped(fold.summary)}**: {escaped('; '.join(details))}"


def _advice(advice: Advice) -> list[str]:
    lines = _paragraph(f"Next version, {escaped(str(advice))}.")
    if advice.turtle:
        code_block = [f"    {line}" for line in advice.turtle.split("\n")]
        lines += _paragraph(*code_block)
    return lines


def _cut(entries: list[str], limit: int) -> list[str]:
    if not limit or len(entries) <= limit:
        return entries
    return [*entries[:limit], f"- … and {len(entries) - limit:,} more, which are left out of these notes."]


def _paragraph(*lines: str) -> list[str]:
    return [*lines, ""]


def escaped(text: str) -> str:
    """Makes a user's text inert. A zero-width space keeps a forge from making a link or a mention of it."""
    without_markup = _MARKUP.sub(r"\\\g<0>", one_line(text))
    without_markup = _OPENING.sub(r"\1\\\2", without_markup)
    return _LINKING.sub(r"\g<0>&#8203;", without_markup)


def _code(text: str) -> str:
    if "`" not in text:
        return f"`{text}`"
    longest_run = max(re.findall("`+", text), key=len)
    return f"`{longest_run} {text} {longest_run}`"
