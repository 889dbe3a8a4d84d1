"""Takes one line of an OBO file apart, and escapes text to go in one."""

import re
from typing import NamedTuple

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_QUALIFIER = rf'\s*([^\s=,{{}}"]+)\s*=\s*({_QUOTED}|[^\s,{{}}"]*)\s*'
_QUALIFIERS = rf"\{{(?:{_QUALIFIER},?)*+\s*\}}"
# An exclamation mark starts a comment only after a space. In the middle of a sentence it is the author's text.
_TAIL = re.compile(rf"\s*(?P<qualifiers>{_QUALIFIERS})?\s*(?:(?<=[\s}}\]\"])!.*)?\Z")
_TAIL_STARTS = re.compile(r"\\.|[{!]")
_TAIL_STARTS_OR_QUOTES = re.compile(rf"\\.|{_QUOTED}|\[(?:{_QUOTED}|\\.|[^\]\\])*+\]|[{{!]")
_QUOTED_START = re.compile(rf"({_QUOTED})\s*(.*)", re.DOTALL)
_XREF = re.compile(rf'\s*((?:[^\\",{{]|\\.)*+)({_QUOTED})?\s*({_QUALIFIERS})?\s*(?:,|\Z)')
_LONE_XREF = re.compile(rf'((?:[^\\"]|\\.)++)({_QUOTED})?')
_WORD = re.compile(rf"{_QUOTED}|(?:[^\s\\]|\\.)+")
_ESCAPE = re.compile(r"\\(.)")
_UNESCAPED = {"n": "\n", "t": "\t", "W": " "}
_ESCAPED = {"\n": "\\n", "\t": "\\t", " ": "\\W"}

Qualifiers = list[tuple[str, str]]


class ClauseError(Exception):
    """A line cannot be understood. The message says why."""


class Xref(NamedTuple):
    """A cross-reference to a database or a publication."""

    id: str
    description: str | None
    qualifiers: Qualifiers


def unescape(text: str) -> str:
    if "\\" not in text:
        return text
    return _ESCAPE.sub(lambda match: _UNESCAPED.get(match[1], match[1]), text)


def unquote(word: str) -> str:
    if len(word) > 1 and word.startswith('"') and word.endswith('"'):
        word = word[1:-1]
    return unescape(word)


def escape(text: str, special: str) -> str:
    """`special` is a regular expression for what needs a backslash, besides line ends, tabs and the backslash."""
    # OBO has no escape for a carriage return, and the OWL API refuses a file with one inside a line.
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(rf"[\\\n\t]|{special}", lambda match: _ESCAPED.get(match[0], f"\\{match[0]}"), text)


def _qualifiers(block: str | None) -> Qualifiers:
    return [(unescape(key), unquote(value)) for key, value in re.findall(_QUALIFIER, block or "")]


def split_tail(rest: str, *, has_quotes: bool) -> tuple[str, Qualifiers]:
    """Returns the value of a clause and its trailing qualifiers, without the comment."""
    if "{" in rest or "!" in rest:
        starts = _TAIL_STARTS_OR_QUOTES if has_quotes else _TAIL_STARTS
        for start in starts.finditer(rest):
            if start[0] in ("{", "!") and (tail := _TAIL.match(rest, start.start())):
                return rest[: start.start()].strip(), _qualifiers(tail["qualifiers"])
    return rest.strip(), []


def words(value: str, *counts: int) -> list[str]:
    """Splits a value into words and quoted texts, of which there must be one of these numbers."""
    found = _WORD.findall(value) if '"' in value or "\\" in value else value.split()
    if len(found) not in counts:
        raise ClauseError(f"it has {len(found)} values where {' or '.join(map(str, counts))} belong")
    return found


def described(value: str) -> tuple[str, list[str], list[Xref]]:
    """Splits a value into a quoted text, any words after it, and a list of cross-references."""
    match = _QUOTED_START.fullmatch(value)
    if not match:
        raise ClauseError("its text is not in quotes")
    between, bracket, listed = match[2].partition("[")
    if bracket and not listed.endswith("]"):
        raise ClauseError("its list of xrefs is not closed")
    return unquote(match[1]), between.split(), _xrefs(listed[:-1])


def _xrefs(listed: str) -> list[Xref]:
    if not any(map(listed.__contains__, '\\"{')):
        return [Xref(id_, None, []) for id_ in map(str.strip, listed.split(",")) if id_]
    found = []
    position = 0
    while position < len(listed):
        match = _XREF.match(listed, position)
        if not match or (match[2] and not match[1].strip()):
            raise ClauseError("its list of xrefs is malformed")
        if match[1].strip():
            found.append(Xref(unescape(match[1].strip()), match[2] and unquote(match[2]), _qualifiers(match[3])))
        position = match.end()
    return found


def lone_xref(value: str) -> Xref:
    match = _LONE_XREF.fullmatch(value)
    if not match:
        raise ClauseError("the xref is malformed")
    return Xref(unescape(match[1].strip()), match[2] and unquote(match[2]), [])
