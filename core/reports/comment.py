"""A review as the comment on a pull request: the overview, and then folded lists that share the room that is left."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain

from ..model.names import one_line
from ..phrases import listed, shortened
from ..review.changes import Change, ChangeKind, Grade
from ..review.folds import Fold
from .content import Report
from .gate import Verdict
from .markdown import escaped, overview_markdown

GITHUB_LIMIT = 65_536
# By these first lines a later run finds its comment again.
MARKER = "<!-- ontotrail review -->"
NOTHING_CHANGED = "<!-- no ontology change -->"
_LONGEST_TEXT = 500
_MOST_EDITS = 6
_MOST_UNREADABLE = 5
# What is graver gets this many entries for each one of the rest.
_SHARE_OF_THE_GRAVE = 5
# For the notes that say what was cut.
_ROOM_PER_LIST = 80
_ROOM_FOR_LAST_NOTE = 400


@dataclass
class _List:
    """Each entry is made only if there may be room for it. It is told whether to show its statements."""

    title: str
    entries: Sequence[Callable[[bool], str]]
    is_grave: bool = False
    shown: list[str] = field(default_factory=list)

    @property
    def left_out(self) -> int:
        return len(self.entries) - len(self.shown)

    def text(self) -> str:
        lines = list(self.shown)
        if self.left_out:
            lines.append(f"- … and {self.left_out:,} more, left out for lack of room")
        summary = f"<summary>{self.title} ({len(self.entries):,})</summary>"
        return "\n".join(["<details>", summary, "", *lines, "", "</details>", "", ""])


def pull_request_comment(report: Report, verdict: Verdict, base: str, limit: int = GITHUB_LIMIT) -> str:
    """Cuts only between whole entries, so no markup is left open. The report's titles are the two commits."""
    top = "".join(f"{line}\n" for line in _top(report, verdict, base))
    lists = _lists(report)
    room = limit - _length(top) - _ROOM_FOR_LAST_NOTE - sum(_length(each.text()) + _ROOM_PER_LIST for each in lists)
    note = ""
    if not _fill(lists, room, with_statements=True):
        _fill(lists, room, with_statements=False)
        note = _note_on_cut(report, sum(each.left_out for each in lists), limit)
    return f"{top}{''.join(each.text() for each in lists)}{note}".rstrip("\n") + "\n"


def _length(text: str) -> int:
    """Counts in UTF-16 units, which are never fewer than characters."""
    return len(text.encode("utf-16-le", "replace")) // 2


def _inert(text: str) -> str:
    """Escapes a text, having cut it so that with its escapes it is not too long."""
    text, most = one_line(text), _LONGEST_TEXT
    while _length(result := escaped(shortened(text, most))) > _LONGEST_TEXT:
        most = most * 3 // 4
    return result


def _bold(text: str) -> str:
    # Markdown takes no stars for bold that have white space on their inner side.
    return f"**{_inert(text.strip()) or '…'}**"


def _top(report: Report, verdict: Verdict, base: str) -> Iterator[str]:
    has_news = report.has_real_change() or report.imports.summary() or report.faults or report.warnings
    is_unchanged = not (has_news or verdict.doubts)
    yield MARKER
    if is_unchanged:
        yield NOTHING_CHANGED
    yield from ["", "## Ontology changes", ""]
    if is_unchanged:
        yield from ["This branch changes no statement of the ontology.", ""]
    else:
        yield from [_verdict_line(verdict, has_gaps=bool(report.faults.gaps)), "", _inert(report.headline()), ""]
    unreadable = report.unreadable_lines()
    for line in unreadable[:_MOST_UNREADABLE]:
        yield from [f"> **Unreadable:** {_inert(line)}.", ""]
    if more := len(unreadable[_MOST_UNREADABLE:]):
        yield from [f"> … and {more:,} more.", ""]
    if not is_unchanged:
        yield from overview_markdown(report, escape=_inert)
    old, new = report.titles
    yield from [f"<sub>Ontotrail compared {new} with {old}, where it left {_inert(base)}.</sub>", ""]


def _verdict_line(verdict: Verdict, *, has_gaps: bool) -> str:
    sentences = []
    if verdict.doubts:
        sentences.append(f"**Incomplete:** {_inert(listed(verdict.doubts))}.")
    if verdict.reasons:
        sentences.append(f"**Fails:** it brings {listed(verdict.reasons)}.")
    if has_gaps and not sentences:
        return "**Passes** as far as it was checked. See “Not checked” below."
    return " ".join(sentences) or "**Passes.**"


def _lists(report: Report) -> list[_List]:
    by_title: dict[str, list[Callable[[bool], str]]] = defaultdict(list)
    breaking = "Breaking changes"
    for fold in report.folds:
        title = breaking if fold.impact.grade is Grade.BREAKING else ChangeKind.RELOCATED.words.capitalize()
        by_title[title].append(partial(_fold_entry, report, fold))
    for change in chain.from_iterable(report.unfolded.values()):
        title = breaking if change.impact.grade is Grade.BREAKING else change.kind.words.capitalize()
        by_title[title].append(partial(_change_entry, report, change))

    faults = [partial(_named_entry, report.review.name(fault.entity), fault.text) for fault in report.faults.found]
    lists = [
        _List("New faults", faults, is_grave=True),
        _List("Not checked", _plain_entries([gap.text for gap in report.faults.gaps]), is_grave=True),
        _List(breaking, by_title[breaking], is_grave=True),
        _List("Through its imports", _plain_entries(report.import_lines()), is_grave=True),
        _List("Warnings", [partial(_named_entry, name, text) for name, text in report.named_warnings()]),
        _List("Files", _plain_entries(report.file_lines())),
    ]
    for kind in report.kinds():
        lists.append(_List(kind.words.capitalize(), by_title[kind.words.capitalize()]))
    return [each for each in lists if each.entries]


def _plain_entries(texts: Sequence[str]) -> list[Callable[[bool], str]]:
    return [partial(_plain_entry, text) for text in texts]


def _plain_entry(text: str, _with_statements: bool) -> str:
    return f"- {_inert(text)}"


def _named_entry(name: str, text: str, _with_statements: bool) -> str:
    return f"- {_bold(name)}: {_inert(text)}"


def _fold_entry(report: Report, fold: Fold, _with_statements: bool) -> str:
    return f"- {_bold(fold.summary)}: {_inert(listed(report.names_in(fold), 13))}"


def _change_entry(report: Report, change: Change, with_statements: bool) -> str:
    review = report.review
    name, prefixed = review.name(change.entity), review.prefixed(change.entity)
    places = [prefixed] if prefixed not in ("", name) else []
    places += review.files_beside(change.entity)[:2]
    line = f"- {_bold(name)}"
    if places:
        line += f" ({_inert(', '.join(places))})"
    line += f": {_inert(change.summary)}"
    if change.impact.grade is Grade.BREAKING:
        line += f"; {_inert(change.impact.reason)}"
    if not with_statements or change.rename:
        return line
    lines = [line]
    for edit in change.edits[:_MOST_EDITS]:
        for word, side in zip(("removed", "added"), report.lines(change, edit), strict=True):
            if side:
                lines.append(f"  - *{word}* {_inert(str(side))}")
    if more := len(change.edits[_MOST_EDITS:]):
        lines.append(f"  - … and {more:,} more")
    return "\n".join(lines)


def _fill(lists: Sequence[_List], room: int, *, with_statements: bool) -> bool:
    """Gives the lists an entry each in turn, for as long as there is room. Tells whether all fitted."""
    for each in lists:
        each.shown.clear()
    while waiting := [each for each in lists if each.left_out]:
        for each in waiting:
            for _ in range(min(each.left_out, _SHARE_OF_THE_GRAVE if each.is_grave else 1)):
                entry = each.entries[len(each.shown)](with_statements)
                room -= _length(entry) + 1
                if room < 0:
                    return False
                each.shown.append(entry)
    return True


def _note_on_cut(report: Report, left_out: int, limit: int) -> str:
    what = "the changed statements"
    if left_out:
        what += f" and {left_out:,} of the entries"
    old, new = report.titles
    command = f"`ontotrail-cli diff {old} {new} --repo . --graded`"
    return f"**Cut:** to stay within {limit:,} characters, this leaves out {what}. {command} shows all.\n"
