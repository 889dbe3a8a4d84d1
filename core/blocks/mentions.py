"""Finds the blocks that name an entity, and those that blank-node labels tie together, by searching the bytes."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from string import ascii_letters, digits

from ..lazy import lazy
from ..model.types import Iri
from ..syntax import search
from .dialect import Span
from .document import Document
from .spellings import DoubtError, Spelling

# A search costs about a five-hundredth of reading the whole.
_MOST_SEARCHES = 500
_SMALL_BYTES = 1 << 20
# Numbered names, such as GO_0000001. Once a few have been searched for, one pass finds all that have their stem.
_NUMBERED = re.compile(rb"([A-Za-z][\w.-]*[_:])(\d+)")
_SEARCHES_BEFORE_A_PASS = 12
_ANCHORS_PER_STRETCH = 8
# A shorter name, such as `id`, is counted only with the sign before it.
_RARELY_INSIDE_A_WORD = 8
_GOING_ON = f"{ascii_letters}{digits}:".encode()
_NO_LETTERS = bytes(code for code in range(256) if not bytes([code]).isalnum())
_ESCAPE = re.compile(rb"\\[\w.:-]")


class Mentions:
    """Errs on the side of finding too much, which costs only time."""

    def __init__(self, document: Document) -> None:
        self._searched = document
        self._searches = 0
        self._stem_searches: Counter[bytes] = Counter()
        # For each stem, the stretches of the body with the numbers that follow the stem in each.
        self._numbers: dict[bytes, list[tuple[Span, set[bytes]]]] = {}

    def naming(self, entity: Iri, *, as_subject: bool = False) -> Iterator[Span]:
        """Yields the blocks that name an entity. With `as_subject`, lines that merely refer to it do not count."""
        document = self._searched
        text = document.text
        plain_line = document.dialect.plain_line if as_subject else None
        spellings_of = document.dialect.subject_spellings if as_subject else document.dialect.spellings
        passing_uses = document.dialect.passing_uses(entity) if plain_line else []
        for spelling in spellings_of(entity):
            block_end = 0
            for offset in self._offsets(spelling, passing_uses):
                if offset < block_end:
                    continue
                line = plain_line and plain_line.match(text, text.rfind(b"\n", 0, offset) + 1)
                if line and not (line.lastindex and line.start("subject") <= offset < line.end("subject")):
                    continue
                block = document.block_at(offset)
                block_end = block[1]
                yield block
            yield from self._naming_with_escapes(spelling.text)

    def _naming_with_escapes(self, wanted: bytes) -> Iterator[Span]:
        text = self._searched.text
        if not search.holds(self._all_escaped_lines, wanted):
            return
        for offset, line in self._escaped_lines:
            if wanted in line and line.count(wanted) > text.count(wanted, *self._line_around(offset)):
                yield self._searched.block_at(offset)

    def holding(self, wanted: bytes) -> Iterator[Span]:
        """Yields the blocks in which some text ends."""
        for offset in self._searched.find_all(wanted):
            yield self._searched.block_at(offset + len(wanted) - 1)

    def loose(self) -> Iterator[Span]:
        """Yields the blocks that may hold an import or an annotation of the ontology, which they do not name."""
        return iter(self._loose_blocks)

    @lazy
    def _loose_blocks(self) -> list[Span]:
        document = self._searched
        if not document.dialect.loose:
            return []
        blocks = list(self.holding(b"Import"))
        for match in document.dialect.loose.finditer(document.text, document.start, document.end):
            if match.lastindex:
                blocks.append(document.block_at(match.start()))
        return blocks

    def tied(self, blocks: list[bytes]) -> Iterator[Span]:
        """Yields the blocks without which these would be misread: those with their labels, or the rest of an axiom."""
        dialect = self._searched.dialect
        text = b"\n".join(blocks)
        for entity in dialect.gathered(text):
            yield from self.naming(entity, as_subject=True)
        if dialect.label:
            for label in set(dialect.label.findall(text)):
                yield from map(self._searched.block_at, self._labels.get(label, ()))

    @lazy
    def _labels(self) -> dict[bytes, list[int]]:
        document = self._searched
        dialect = document.dialect
        assert dialect.label
        offsets = defaultdict(list)
        for match in search.matches(dialect.label, dialect.label_openings, document.text, document.start, document.end):
            offsets[match[1]].append(match.start())
        return offsets

    @lazy
    def _escaped_lines(self) -> list[tuple[int, bytes]]:
        """The lines in which a backslash may stand inside a name, each with its offset and without its backslashes."""
        document = self._searched
        text = document.text
        lines = []
        offset = text.find(b"\\", document.start, document.end)
        while offset >= 0:
            start, end = self._line_around(offset)
            if _ESCAPE.search(text, offset, end):
                lines.append((start, text[start:end].replace(b"\\", b"")))
            offset = text.find(b"\\", end, document.end)
        return lines

    @lazy
    def _all_escaped_lines(self) -> bytes:
        return b"".join(line for _, line in self._escaped_lines)

    def _line_around(self, offset: int) -> Span:
        text = self._searched.text
        return text.rfind(b"\n", 0, offset) + 1, text.find(b"\n", offset) + 1 or len(text)

    def _offsets(self, spelling: Spelling, passing_uses: list[bytes]) -> Iterator[int]:
        text = self._searched.text
        wanted = spelling.text
        leads = self._searched.dialect.leads or _NO_LETTERS
        may_go_on = wanted[-1:].isalnum()
        for start, end in self._without(passing_uses, spelling, self._stretches(wanted)):
            for offset in search.find_all(text, wanted, start, end):
                after = offset + len(wanted)
                starts_name = not spelling.is_word or offset == 0 or text[offset - 1] in leads
                if starts_name and not (may_go_on and after < len(text) and text[after] in _GOING_ON):
                    yield offset

    def _without(self, passing_uses: list[bytes], spelling: Spelling, stretches: list[Span]) -> Iterator[Span]:
        """Leaves out the pieces that name something only in passing, as most pieces do a common property."""
        document = self._searched
        wanted = [spelling.text]
        if spelling.is_word and document.dialect.leads and len(spelling.text) < _RARELY_INSIDE_A_WORD:
            wanted = [bytes([lead]) + spelling.text for lead in document.dialect.leads]
        usual = [phrase for phrase in passing_uses if any(each in phrase for each in wanted)]
        for start, end in stretches:
            if usual:
                yield from search.unexplained(document.text, wanted, usual, start, end)
            else:
                yield start, end

    def _stretches(self, wanted: bytes) -> list[Span]:
        """Returns the parts of the body that have to be searched."""
        document = self._searched
        if numbered := _NUMBERED.fullmatch(wanted):
            stem, number = numbered.groups()
            self._stem_searches[stem] += 1
            if self._stem_searches[stem] > _SEARCHES_BEFORE_A_PASS:
                return [stretch for stretch, numbers in self._numbers_after(stem) if number in numbers]
        self._searches += 1
        if self._searches > _MOST_SEARCHES and len(document.text) > _SMALL_BYTES:
            raise DoubtError("it has been searched too often")
        return [(document.start, document.end)]

    def _numbers_after(self, stem: bytes) -> list[tuple[Span, set[bytes]]]:
        if stem not in self._numbers:
            document = self._searched
            find = re.compile(re.escape(stem) + rb"(\d++)").findall
            found = []
            for start, end in pairwise([*document.anchors[:-1:_ANCHORS_PER_STRETCH], document.end]):
                if numbers := find(document.text, start, end):
                    found.append(((start, end), set(numbers)))
            self._numbers[stem] = found
        return self._numbers[stem]
