"""A document whose blocks are found only where they are asked for."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from ..hooks import load_hook
from ..lazy import lazy
from ..syntax import search, xml_text
from ..syntax.detection import candidates
from ..syntax.read import read_text
from ..syntax.reading import Problem
from ..syntax.registry import Syntax
from . import limits
from .dialect import Dialect, Span
from .spellings import DoubtError

_LONGEST_OPEN_BYTES = 1 << 20
_SHORT_BLOCK_BYTES = 1 << 15


class Document:
    """Decoded text, with a header, a body of blocks and a trailer. A block is whole lines."""

    def __init__(self, text: bytes, syntax: Syntax, dialect: Dialect, anchors: list[int]) -> None:
        self.text = text
        # As its opening suggests. Only reading tells Turtle and its relatives apart.
        self.syntax = syntax
        self.dialect = dialect
        self.start = len(dialect.header)
        self.end = len(text) - len(dialect.trailer)
        # Starts of blocks, from the body's start to its end.
        self.anchors = anchors
        self._cuts: dict[int, list[int]] = {}

    @classmethod
    def of(cls, text: bytes, base: str) -> Document:
        """Raises DoubtError or ReadError if the text cannot be split with certainty."""
        syntax = candidates(text)[0]
        if syntax.spec.blocks is None:
            raise DoubtError(f"{syntax.title_text} has no blocks")
        text = prepared(text, syntax)
        dialect: Dialect = load_hook(syntax.spec.blocks)(text, base)
        start, end = len(dialect.header), len(text) - len(dialect.trailer)
        if start >= end:
            raise DoubtError("it has no blocks")
        dialect.check(text, start, end)
        anchors = dialect.quick_anchors(text, start, end, _spacing(text)) or anchors_in(dialect, text, start, end)
        document = cls(text, syntax, dialect, anchors)
        dialect.settle(document)
        if syntax is not Syntax.OBO:
            first_block = text[slice(*document.block_at(start))]
            dialect.prefixes = read_text(dialect.excerpt([first_block]), base).prefixes
        return document

    def block_at(self, offset: int) -> Span:
        """Returns the block that holds an offset of the body."""
        position = bisect_right(self.anchors, offset) - 1
        cuts = self._cuts.get(position)
        if cuts is None:
            start, end = self.anchors[position : position + 2]
            cuts = self._cuts[position] = [start, *_cuts(self.dialect, self.text, start, end, 0), end]
        index = bisect_right(cuts, offset)
        return cuts[index - 1], cuts[index]

    def find_all(self, wanted: bytes) -> Iterator[int]:
        """Yields each offset in the body at which some text starts."""
        return search.find_all(self.text, wanted, self.start, self.end)

    @lazy
    def context(self) -> list[Span]:
        """The blocks that give the others their meaning."""
        return self.dialect.context(self)

    @lazy
    def _anchor_lines(self) -> list[int]:
        lines = [self.dialect.header.count(b"\n") + 1]
        for start, end in pairwise(self.anchors):
            lines.append(lines[-1] + search.count(self.text, b"\n", start, end))
        return lines

    def line_at(self, offset: int) -> int:
        """Returns the line of an offset in the body or at its end."""
        position = bisect_right(self.anchors, offset) - 1
        return self._anchor_lines[position] + self.text.count(b"\n", self.anchors[position], offset)


def prepared(text: bytes, syntax: Syntax) -> bytes:
    """Expands the entities of a DTD, as the reader does first."""
    if not syntax.spec.is_xml:
        return text
    problems: list[Problem] = []
    text = xml_text.prepare(text, problems)
    if problems:
        raise DoubtError(problems[0].message)
    return text


def anchors_in(dialect: Dialect, text: bytes, start: int, end: int) -> list[int]:
    """Goes over whole blocks, and returns `start`, the start of a block now and then, and `end`."""
    anchors = [start, *_cuts(dialect, text, start, end, _spacing(text))]
    if not dialect.is_whole(text, anchors[-1], end):
        raise DoubtError("something is left open")
    return [*anchors, end]


def _spacing(text: bytes) -> int:
    return max(limits.ANCHOR_BYTES, len(text) // limits.MOST_ANCHORS)


def _cuts(dialect: Dialect, text: bytes, start: int, end: int, spacing: int) -> Iterator[int]:
    """Yields starts of blocks between two others, at least `spacing` apart."""
    position = start + spacing
    while (boundary := dialect.boundary.search(text, position, end)) and boundary.end() < end:
        position = boundary.end()
        if dialect.is_whole(text, start, position):
            yield position
            start = position
            position += spacing
        elif position - start > _LONGEST_OPEN_BYTES:
            raise DoubtError("something stays open for too long")
        elif position - start > _SHORT_BLOCK_BYTES:
            # Each try goes over the block again, so they get rarer.
            position += (position - start) // 16
