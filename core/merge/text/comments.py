"""Finds the comments of a document, and the lines that they are about."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from typing import NamedTuple

from ...syntax.registry import Syntax

# Editors such as Protégé write these above each entity.
_HEADING = re.compile(
    rb"(?:###|<!--)\s*\w+:\S+\s*(?:-->)?|# (?:Class|Individual|Datatype|(?:Object|Data|Annotation) Property): .*"
)
# It steps over CDATA sections. Opening with the rare sign, and not with the bracket, makes it many times faster.
_XML_COMMENT = re.compile(rb"!(?<=<!)(?:\[CDATA\[.*?\]\]>|(--.*?-->))", re.DOTALL)
_STANZA_BREAK = b"\n\n"
_OBO_NAME = re.compile(rb"\nid: *(\S+).*\n(?:(?!\[).*\n)*?name: *([^!{\n]*)")
# A tag, perhaps a relation, the id that they lead to, and any qualifiers.
_OBO_LINK = re.compile(rb"\w+: +(?:[^\s{]+ +)?([^\s{]+)(?: +\{.*\})?")


class Comment(NamedTuple):
    """A comment with its delimiters, and its offset in a plain text."""

    text: bytes
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def comments_in(text: bytes, syntax: Syntax, skipped: Container[bytes] = ()) -> list[Comment]:
    """Lists the comments in order, but for those in the `skipped` stanzas of an OBO file."""
    if syntax.spec.is_xml:
        return [Comment(b"<!" + each[1], each.start() - 1) for each in _XML_COMMENT.finditer(text) if each[1]]
    if syntax.spec.comment_pattern is None:
        return []
    pattern = re.compile(syntax.spec.comment_pattern)
    if syntax is not Syntax.OBO:
        return _comments_between(text, pattern, 0, len(text))
    found = []
    start = 0
    for stanza in text.split(_STANZA_BREAK):
        if stanza not in skipped:
            found += _comments_between(text, pattern, start, start + len(stanza))
        start += len(stanza) + len(_STANZA_BREAK)
    return _without_obo_labels(found, text)


def common_stanzas(texts: Sequence[bytes]) -> set[bytes]:
    """Returns the stanzas that all of some OBO files have. Most have comments, which take long to go through."""
    first, *others = texts
    common = set(first.split(_STANZA_BREAK))
    for text in others:
        common.intersection_update(text.split(_STANZA_BREAK))
    return {stanza for stanza in common if stanza.startswith(b"[")}


def _comments_between(text: bytes, pattern: re.Pattern[bytes], start: int, end: int) -> list[Comment]:
    found = []
    for match in pattern.finditer(text, start, end):
        if match[1]:
            found.append(Comment(match[1].rstrip(), match.start(1)))
    return found


def is_generated(comment: bytes) -> bool:
    """Tells whether a comment only names the entity below it."""
    return bool(_HEADING.fullmatch(comment))


def start_of_line(text: bytes, offset: int) -> int:
    return text.rfind(b"\n", 0, offset) + 1


def end_of_line(text: bytes, offset: int) -> int:
    """Returns the offset of the line break, which every line of a plain text has."""
    return text.index(b"\n", offset)


def code_before(text: bytes, comment: Comment) -> bytes:
    """Returns what stands before a comment on its line, which is empty for one on a line of its own."""
    return text[start_of_line(text, comment.start) : comment.start].strip()


def _without_obo_labels(comments: list[Comment], text: bytes) -> list[Comment]:
    """Leaves out the name that follows each link to a term, which no person wrote."""
    if not comments:
        return comments
    names = dict(_OBO_NAME.findall(text))
    kept = []
    for comment in comments:
        link = _OBO_LINK.fullmatch(code_before(text, comment))
        name = names.get(link[1]) if link else None
        if name is None or not _only_names(comment, name):
            kept.append(comment)
    return kept


def _only_names(comment: Comment, name: bytes) -> bool:
    """The name of a relation may come first."""
    return comment.text.partition(b"{")[0].rstrip().endswith(name.rstrip())
