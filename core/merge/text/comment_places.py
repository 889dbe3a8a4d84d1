"""Finds where a comment of one side belongs in the merged text."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from itertools import accumulate
from typing import NamedTuple

from ...layout.line_diff import Change, changes
from ...lazy import lazy
from .comments import Comment, code_before, end_of_line, start_of_line

_NAME = re.compile(rb"[\w\x80-\xff]+")
# The last word of the IRI that an element of RDF/XML describes, which is there however the IRI is spelt.
_XML_SUBJECT = re.compile(rb""":(?:about|ID)\s*=\s*["'][^"']*?([\w\x80-\xff.-]+)["']""")
# The share of their words that two lines must have in common, for one to be taken for the other after an edit.
_LEAST_LIKENESS = 0.3
_MOST_LINES_COMPARED = 200


class Splice(NamedTuple):
    start: int
    end: int
    replacement: bytes


def removal(text: bytes, comment: Comment) -> Splice:
    """Takes a comment out, with its line if nothing else is there."""
    start = start_of_line(text, comment.start)
    end = end_of_line(text, comment.end)
    before = text[start : comment.start]
    if not before.strip() and not text[comment.end : end].strip():
        return Splice(start, end + 1, b"")
    return Splice(start + len(before.rstrip()), comment.end, b"")


class CommentPlacer:
    """A comment goes with its *anchor*: the line that it ends, or else the next line that is no comment."""

    def __init__(self, side: bytes, comments: list[Comment], result: bytes, taken_ends: set[int]) -> None:
        """`taken_ends` holds the ends of the result's lines that were given a comment, and is added to."""
        self._taken_ends = taken_ends
        self._side = side
        self._comments = comments
        self._result = result

    def insertion(self, comment: Comment, text: bytes) -> Splice | None:
        """Returns the edit that puts `text` where the side has `comment`, or None if its anchor is gone."""
        anchor = self._anchor(comment)
        if anchor is None:
            return Splice(len(self._result), len(self._result), text + b"\n")
        number = self._counterpart(self._line_number(anchor), self._code_at(anchor))
        if number is None:
            return None
        line = self._result_lines[number]
        start = self._result_starts[number]
        end = start + len(line.rstrip())
        # Behind another comment it would become a part of that.
        has_comment = end in self._taken_ends or text[:1] in re.sub(rb"<[^>]*>", b"", line)
        if code_before(self._side, comment) and not has_comment:
            self._taken_ends.add(end)
            return Splice(end, end, b" " + text)
        indent = line[: len(line) - len(line.lstrip(b" \t"))]
        if not code_before(self._side, comment):
            indent = self._side[start_of_line(self._side, comment.start) : comment.start]
        return Splice(start, start, indent + text + b"\n")

    def is_in_place(self, comment: Comment) -> bool:
        return self._change_at(self._line_number(comment.start)) is None

    def _anchor(self, comment: Comment) -> int | None:
        """Returns an offset in the anchor, or None for a comment that ends the document."""
        if code_before(self._side, comment):
            return start_of_line(self._side, comment.start)
        offset = comment.start
        while offset < len(self._side):
            if offset in self._comment_ends:
                offset = self._comment_ends[offset]
            elif self._side[offset : offset + 1].isspace():
                offset += 1
            else:
                return offset
        return None

    def _code_at(self, offset: int) -> bytes:
        """Returns the rest of a line of the side, up to any comment."""
        end = end_of_line(self._side, offset)
        following = bisect_right(self._comments, offset, key=lambda comment: comment.start)
        if following < len(self._comments):
            end = min(end, self._comments[following].start)
        return self._side[offset:end].strip()

    def _counterpart(self, number: int, code: bytes) -> int | None:
        """Returns the line of the result that stands for a line of the side."""
        change = self._change_at(number)
        if change is None:
            earlier = bisect_right(self._changes, number, key=lambda change: change.start)
            if not earlier:
                return number
            return number + self._changes[earlier - 1].new_end - self._changes[earlier - 1].end
        nearby = range(change.new_start, change.new_end)[:_MOST_LINES_COMPARED]
        likeness = {other: _likeness(code, self._result_lines[other]) for other in nearby}
        best = max(likeness, key=likeness.__getitem__, default=None)
        if best is not None and likeness[best] == 1:
            return best
        # It may have moved, and been spelt anew but for its subject.
        for key in (code, _xml_subject(code) or code.split()[0]):
            if len(self._new_lines.get(key, ())) == 1:
                return self._new_lines[key][0]
        if best is not None and likeness[best] >= _LEAST_LIKENESS:
            return best
        return None

    def _change_at(self, number: int) -> Change | None:
        index = bisect_right(self._changes, number, key=lambda change: change.start) - 1
        if index >= 0 and number < self._changes[index].end:
            return self._changes[index]
        return None

    def _line_number(self, offset: int) -> int:
        return bisect_right(self._side_starts, offset) - 1

    @lazy
    def _new_lines(self) -> dict[bytes, list[int]]:
        """The lines of the result that the side lacks, by their text, and those that open a block by their subject."""
        found = defaultdict(list)
        for change in self._changes:
            for number in range(change.new_start, change.new_end):
                line = self._result_lines[number]
                found[line.strip()].append(number)
                words = line.split()
                if len(words) > 1 and line.startswith(words[0]) and _names_an_entity(words[0]):
                    found[words[0]].append(number)
                elif subject := _xml_subject(line):
                    found[subject].append(number)
        return found

    @lazy
    def _comment_ends(self) -> dict[int, int]:
        return {comment.start: comment.end for comment in self._comments}

    @lazy
    def _side_lines(self) -> list[bytes]:
        return self._side.splitlines(keepends=True)

    @lazy
    def _result_lines(self) -> list[bytes]:
        return self._result.splitlines(keepends=True)

    @lazy
    def _side_starts(self) -> list[int]:
        return list(accumulate(map(len, self._side_lines), initial=0))

    @lazy
    def _result_starts(self) -> list[int]:
        return list(accumulate(map(len, self._result_lines), initial=0))

    @lazy
    def _changes(self) -> list[Change]:
        return changes(self._side_lines, self._result_lines)


def _names_an_entity(first_word: bytes) -> bool:
    """Tells a subject in Turtle from a keyword or a tag of another syntax."""
    return b":" in first_word and not first_word.endswith(b":") and b"(" not in first_word


def _xml_subject(line: bytes) -> bytes | None:
    match = _XML_SUBJECT.search(line)
    return match[1] if match else None


def _likeness(line: bytes, other: bytes) -> float:
    # An end tag has most of the words of a start tag, and lies inside the element.
    if line.lstrip().startswith(b"</") != other.lstrip().startswith(b"</"):
        return 0
    words = set(_NAME.findall(line) or line.split())
    other_words = set(_NAME.findall(other) or other.split())
    return len(words & other_words) / len(words | other_words)
