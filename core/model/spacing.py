"""Tells whether two statements differ only in the white space of their literals."""

import re

from .types import StatementText

_SPACE_AT_AN_END = re.compile(r'"(?: (?![;{|\])])|(?<=[^>] "))')
_OTHER_SPACES = ("\\n", "\\t", "\\r", "\xa0")


def differ_only_in_spacing(old: StatementText, new: StatementText) -> bool:
    """Runs of white space count as one space, and as none at the ends of a text."""
    return '"' in old and _has_unusual_spacing(old + new) and _with_plain_spacing(old) == _with_plain_spacing(new)


def _has_unusual_spacing(text: str) -> bool:
    """A quick test that rules most statements out."""
    return not text.isascii() or "\\" in text or "  " in text or _SPACE_AT_AN_END.search(text) is not None


def _with_plain_spacing(statement: StatementText) -> str:
    # An escaped backslash is respelt first, or the letter after it would be taken for part of an escape.
    text = statement.replace("\\\\", "\\u005C")
    for space in _OTHER_SPACES:
        text = text.replace(space, " ")
    return " ".join(text.split()).replace('" ', '"').replace(' "', '"')
