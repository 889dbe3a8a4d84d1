"""Lines three texts up, whether by lines or by words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...layout.line_diff import Change, Pieces, changes
from ...syntax.registry import Syntax

# A text or a comment is one word, since half of ours with half of theirs is what neither side wrote.
_WORD = re.compile(
    rb"""  (?:\"\"\".*?\"\"\" | "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+') (?:@[\w-]+ | \^\^[^\s,;)]+)?
         | <[^\s<>]*+>
         | \#.*
         | \s+
         | [^\s,;()\[\]"<]+
         | .
    """,
    re.VERBOSE,
)
_XML_WORD = re.compile(rb"""<!--.*?-->|(?<=>)[^<\n]+(?=<)|"[^"\n]*"|'[^'\n]*'|\s+|[^\s<>="/]+|.""")


class Hunk(NamedTuple):
    """One stretch of the base, and what each side has in its place."""

    base: Pieces
    ours: Pieces
    theirs: Pieces
    # How many pieces of theirs come before it.
    their_start: int

    @property
    def is_clash(self) -> bool:
        return self.base != self.ours != self.theirs != self.base

    def containing_side(self) -> Pieces | None:
        """Returns one side's pieces, if all of the other's are among them in a row."""
        for longer, shorter in ((self.ours, self.theirs), (self.theirs, self.ours)):
            if b"\0".join([b"", *shorter, b""]) in b"\0".join([b"", *longer, b""]):
                return longer
        return None

    def agreed(self) -> Pieces | None:
        """Returns its merged pieces, or None if both sides changed the same ones. What both insert is all kept."""
        if self.ours == self.base:
            return self.theirs
        if not self.is_clash:
            return self.ours
        if self.base:
            return None
        if longer := self.containing_side():
            return longer
        if self.theirs[-1].isspace() and not self.ours[-1].isspace():
            # Ours leads up to what follows, as a comment does, and theirs is a paragraph of its own.
            return [*self.theirs, *self.ours]
        return [*self.ours, *self.theirs]


def words_of(text: bytes, syntax: Syntax) -> list[bytes]:
    """Splits some lines of a document so that joining the pieces gives them back."""
    if syntax.spec.is_xml:
        return _XML_WORD.findall(text)
    return _WORD.findall(text)


class Alignment:
    """Two sides' changes to one base."""

    def __init__(self, base: Pieces, ours: Pieces, theirs: Pieces) -> None:
        self._base = base
        self._ours = ours
        self._theirs = theirs
        self._our_changes = changes(base, ours)
        self._their_changes = changes(base, theirs)

    def hunks(self, *, joins_neighbours: bool = False) -> Iterator[Hunk]:
        """Yields hunks that cover the whole base. Changes share one if they overlap, or on request if they touch."""
        done = 0
        our_shift = 0
        their_shift = 0
        for start, end, group in self._groups(joins_neighbours):
            unchanged = self._base[done:start]
            yield Hunk(unchanged, unchanged, unchanged, done + their_shift)
            our_start = start + our_shift
            their_start = start + their_shift
            for change, is_ours in group:
                if is_ours:
                    our_shift = change.new_end - change.end
                else:
                    their_shift = change.new_end - change.end
            yield Hunk(
                base=self._base[start:end],
                ours=self._ours[our_start : end + our_shift],
                theirs=self._theirs[their_start : end + their_shift],
                their_start=their_start,
            )
            done = end
        unchanged = self._base[done:]
        yield Hunk(unchanged, unchanged, unchanged, done + their_shift)

    def merged(self) -> list[bytes] | None:
        """Returns the pieces with both sides' changes made, or None if two of them clash."""
        pieces: list[bytes] = []
        for hunk in self.hunks():
            agreed = hunk.agreed()
            if agreed is None:
                return None
            pieces += agreed
        return pieces

    def _groups(self, joins_neighbours: bool) -> list[_Group]:
        ours = [(change, True) for change in self._our_changes]
        theirs = [(change, False) for change in self._their_changes]
        groups: list[_Group] = []
        for change, is_ours in sorted(ours + theirs):
            if groups and groups[-1].takes(change, joins_neighbours):
                last = groups.pop()
                last.members.append((change, is_ours))
                groups.append(last._replace(end=max(last.end, change.end)))
            else:
                groups.append(_Group(change.start, change.end, [(change, is_ours)]))
        return groups


class _Group(NamedTuple):
    start: int
    end: int
    # Each change, and whether it is ours.
    members: list[tuple[Change, bool]]

    def takes(self, change: Change, joins_neighbours: bool) -> bool:
        if change.start == self.end:
            are_insertions = self.start == change.end
            return are_insertions or joins_neighbours
        return change.start < self.end
