"""Adds colour to plain text. Without its escape sequences, the result is exactly the text that a pipe gets.

Styles are put around pieces of text, and text is never read as markup. Only the terminal's own colours are used, so
they suit a light background as well as a dark one.
"""

import re
from collections.abc import Callable
from itertools import groupby

from rich.style import Style

from ..diff.words import mark_changes
from ..model.styled import Span

_PLAIN = Style()
_STRONG = Style(bold=True)
_FAINT = Style(dim=True)
_MARKED = Style(reverse=True)
_REMOVED = Style(color="red")
_ADDED = Style(color="green")
# Each named group of a pattern gets the style of its name.
_STYLES = {
    "strong": _STRONG,
    "faint": _FAINT,
    "removed": _REMOVED,
    "added": _ADDED,
    "grave": Style(color="red", bold=True),
    "warning": Style(color="yellow", bold=True),
    "id": Style(color="yellow"),
    "name": Style(color="cyan"),
}
_SIDES = {"base": _PLAIN, "ours": Style(color="cyan"), "theirs": Style(color="magenta")}
_SIDES |= {"yours": _SIDES["ours"], "merged": _SIDES["theirs"]}

_MESSAGE = [re.compile(r"(?P<grave>error:|refused:|unreadable:) .*"), re.compile(r"(?P<warning>warning:) .*")]
_DIFFERENCE = [
    *_MESSAGE,
    re.compile(r".*  (?:(?P<grave>\[breaking: .*\])|(?P<name>\[\w+\]))(?:  (?P<faint>#\w+))?"),
    re.compile(r"(?P<strong>== .* ==|diff --ontotrail .*)"),
    re.compile(r"(?P<strong>\S.*?)  (?P<faint>\S.*)"),
    re.compile(r"  (?P<warning>exception:) .*"),
    re.compile(r"  .* (?:(?P<grave>\(error, \w+\))|(?P<warning>\(warning, \w+\)))"),
]
_OVERVIEW = [
    *_MESSAGE,
    re.compile(r"(?P<grave>[\d,]+ breaking [^:]*)(?::.*)?"),
    re.compile(r"(?P<strong>\S[^:]*:) .*"),
    re.compile(r"(?P<strong>\S.*)"),
    re.compile(r" +(?P<name>[\d,]+)  .*  (?P<faint>\(.*\))"),
    re.compile(r"  .*(?P<grave>\(breaking\)).*"),
]
_CONFLICT = [re.compile(r"(?P<strong>\S.*)  (?P<id>#\w+)")]
_LOG = [re.compile(r"(?P<id>\w+)  .*?(?:(?P<name>\(.*?\))  )?(?P<added>\+\d+) (?P<removed>-\d+)(?:  .*)?")]
_STATEMENT = re.compile(r"( {2}| {4})([-+]) ")
_SIDE = re.compile(rf"  ({'|'.join(_SIDES)}) +")


def paint_difference(lines: list[str]) -> list[str]:
    """Shows what was removed in red and what was added in green, and marks the words in which two such differ."""
    items = _with_continuations(lines)
    signs = [_sign_of(item) for item in items]
    painted = []
    for position, item in enumerate(items):
        if not signs[position]:
            painted.append(_by_patterns(item, _DIFFERENCE))
            continue
        start = item.index(signs[position]) + 2
        spans = [Span(item[start:])]
        if _starts_pair(signs, position):
            spans = mark_changes(spans, [Span(items[position + 1][start:])])[0]
        elif _starts_pair(signs, position - 1):
            spans = mark_changes([Span(items[position - 1][start:])], spans)[1]
        painted.append(_in_style([Span(item[:start]), *spans], _ADDED if signs[position] == "+" else _REMOVED))
    return painted


def _with_continuations(lines: list[str]) -> list[str]:
    """Joins the lines of each statement that has several. They are indented further than any sign is."""
    items: list[list[str]] = []
    for line in lines:
        if items and line.startswith(" " * 6) and _sign_of(items[-1][0]):
            items[-1].append(line)
        else:
            items.append([line])
    return ["\n".join(item) for item in items]


def _sign_of(item: str) -> str:
    match = _STATEMENT.match(item)
    return match[2] if match else ""


def _starts_pair(signs: list[str], position: int) -> bool:
    """Where several statements were removed or added in a row, the text does not tell which belong together."""
    if position < 0 or signs[position : position + 2] != ["-", "+"]:
        return False
    follows_removed = position > 0 and signs[position - 1] == "-"
    return not follows_removed and signs[position + 2 : position + 3] != ["+"]


def paint_conflict(lines: list[str]) -> list[str]:
    """Gives each side a colour, and where each says one thing, marks the words in which ours and theirs differ."""
    sides = [_SIDE.match(line) for line in lines]
    texts: dict[str, list[str]] = {}
    for line, side in zip(lines, sides, strict=True):
        if side:
            texts.setdefault(side[1], []).append(line[side.end() :])
    marked: dict[str, list[Span]] = {}
    for ours, theirs in (("ours", "theirs"), ("yours", "merged")):
        both = [*texts.get(ours, []), *texts.get(theirs, [])]
        if ours in texts and theirs in texts and len(both) == 2 and "-" not in both:
            marked[ours], marked[theirs] = mark_changes([Span(both[0])], [Span(both[1])])

    painted = []
    for line, side in zip(lines, sides, strict=True):
        if side:
            spans = marked.get(side[1], [Span(line[side.end() :])])
            painted.append(_in_style([Span(side[0]), *spans], _SIDES[side[1]]))
        else:
            painted.append(_by_patterns(line, _CONFLICT))
    return painted


def _in_style(spans: list[Span], style: Style) -> str:
    pieces = []
    for is_changed, run in groupby(spans, lambda span: span.changed):
        chosen = style + _MARKED if is_changed else style
        # A pager forgets the style at the end of each line.
        lines = "".join(span.text for span in run).split("\n")
        pieces.append("\n".join(chosen.render(line) for line in lines))
    return "".join(pieces)


def _by_patterns(line: str, patterns: list[re.Pattern[str]]) -> str:
    """Styles the named groups of the first pattern that fits the whole line."""
    for pattern in patterns:
        if match := pattern.fullmatch(line):
            break
    else:
        return line
    pieces = []
    done = 0
    for name, text in match.groupdict().items():
        if text:
            pieces += [line[done : match.start(name)], _STYLES[name].render(text)]
            done = match.end(name)
    return "".join([*pieces, line[done:]])


def _line_by_line(patterns: list[re.Pattern[str]]) -> Callable[[list[str]], list[str]]:
    return lambda lines: [_by_patterns(line, patterns) for line in lines]


PAINTERS: dict[str, Callable[[list[str]], list[str]]] = {
    "difference": paint_difference,
    "conflict": paint_conflict,
    "overview": _line_by_line(_OVERVIEW),
    "log": _line_by_line(_LOG),
    "message": _line_by_line(_MESSAGE),
}
