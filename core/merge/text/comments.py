"""Finds the comments of a document, and the lines that they are about."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...syntax.registry import Syntax

# Editors such as Protégé write these above each entity.
_HEADING = re.compile(
    rb"(?:###|<!--)\s*\w+:\S+\s*(?:-->)?|# (?:Class|Individual|Datatype|(?:Object|Data|Annotation) Property): .*"
)
_OBO_NAME = re.compile(rb"^id: *(\S+).*\nname: *(.*)", re.MULTILINE)
_OBO_ID = re.compile(rb"(\S+:\S+)(?: +\{.*\})? *\Z")
_OBO_LINKS = (b"is_a:", b"relationship:", b"intersection_of:", b"union_of:", b"disjoint_from:", b"equivalent_to:")


class Comment(NamedTuple):
    """A comment with its delimiters, and its offset in a plain text."""

    text: bytes
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def comments_in(text: bytes, syntax: Syntax) -> list[Comment]:
    if syntax.spec.comment_pattern is None:
        return []
    found = []
    for match in re.finditer(syntax.spec.comment_pattern, text):
        if match[1]:
            found.append(Comment(match[1].rstrip(), match.start(1)))
    if syntax is Syntax.OBO:
        return _without_obo_labels(found, text)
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
    names = dict(_OBO_NAME.findall(text))
    kept = []
    for comment in comments:
        code = code_before(text, comment)
        target = _OBO_ID.search(code) if code.startswith(_OBO_LINKS) else None
        # The name of a term from another ontology is not known, so any comment is taken for it.
        if target is None or not comment.text.endswith(names.get(target[1], b"").rstrip()):
            kept.append(comment)
    return kept
