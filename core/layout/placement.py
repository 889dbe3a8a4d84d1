"""Finds where in a document a new block belongs, and where a removed one begins."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence

from ..model.facts import KIND, subjects
from ..model.ontology import Ontology
from ..model.terms import iri, iri_value, local_name
from ..model.types import Iri
from .base import Layout
from .probe import Prober

_KEYWORD = re.compile(rb"<?(\w+)")
_DECLARATION = b"Declaration"
# In the order in which a header has them.
_HEADER_KEYWORDS = (b"Import", b"Annotation")
# Declarations that agree in this many bytes are taken to be of one kind of entity.
_DECLARATION_OPENING = 18
# How many of the entities that sort before a new one are tried for a block to follow.
_NEIGHBOURS = 5
_NUMBERED = re.compile(r"(.*_)([0-9]{7,9})")
_NUMBERS_TRIED = 20
_LAST_COMMENT = re.compile(rb"\s*(<!--(?:(?!-->).)*-->|\#[^\n]*)\s*\Z", re.DOTALL)
_LONGEST_HEADING = 2000


class Placer:
    """Chooses offsets so that an edited document keeps the order that editors such as Protégé write."""

    def __init__(self, layout: Layout, prober: Prober, current: Ontology) -> None:
        self._layout = layout
        self._prober = prober
        self._current = current
        self._sorted_entities: dict[str, list[Iri]] = {}

    def offset_for_block(self, entity: Iri, home: int | None) -> int:
        """Returns the offset after the entity's own block, or else after that of the entity that sorts before it."""
        position = home
        if position is None:
            position = self._predecessor(entity)
        if position is None:
            return self._layout.end
        # Anonymous blocks, such as reifications, belong to the block before them.
        while position + 1 < len(self._layout.spans) and self._prober.subject(position + 1) is None:
            position += 1
        return self._layout.end_of(position)

    def _predecessor(self, entity: Iri) -> int | None:
        """Returns the block of the entity of the same kind that sorts just before a new one."""
        kind = self._layout.wanted.kind(entity)
        # Counting down mostly finds it, and spares a large file from being read whole.
        for neighbour in _numbered_before(entity):
            if kind in self._current.kinds(neighbour) and (home := self._prober.home(neighbour)) is not None:
                return home
        if kind not in self._sorted_entities:
            self._sorted_entities[kind] = sorted(self._current.holders(KIND, kind), key=iri_value)
        entities = self._sorted_entities[kind]
        index = bisect_left(entities, iri_value(entity), key=iri_value)
        for neighbour in reversed(entities[max(index - _NEIGHBOURS, 0) : index]):
            home = self._prober.home(neighbour)
            if home is not None:
                return home
        return None

    def axioms_about(self, entity: Iri) -> list[int]:
        """Lists the blocks that are about an entity, where each block is one axiom."""
        positions = []
        for position in self._prober.mentioning(entity):
            statements = self._prober.held(position) - self._prober.context(position)
            if any(entity in subjects(statement) for statement in statements):
                positions.append(position)
        return positions

    def offset_for_axiom(self, text: bytes, own_axioms: list[int]) -> int:
        """Returns the offset for a new axiom, given the blocks that are about its entity already."""
        layout = self._layout
        keyword = _keyword(text)
        if keyword in _HEADER_KEYWORDS:
            no_later = _HEADER_KEYWORDS[: _HEADER_KEYWORDS.index(keyword) + 1]
            return self._end_of_last(range(len(layout.spans)), no_later) or layout.start
        if keyword == _DECLARATION:
            return self._offset_for_declaration(text)
        if offset := self._end_of_last(own_axioms, [keyword]):
            return offset
        for position in reversed(own_axioms):
            if self._keyword_at(position) != _DECLARATION:
                return layout.end_of(position)
        return layout.end

    def _offset_for_declaration(self, text: bytes) -> int:
        layout = self._layout
        opening = text[:_DECLARATION_OPENING]
        for start, end in reversed(layout.spans):
            if layout.text.startswith(opening, start) and layout.text[start:end] < text:
                return end
        return self._end_of_last(range(len(layout.spans)), [_DECLARATION, *_HEADER_KEYWORDS]) or layout.end

    def _end_of_last(self, positions: Sequence[int], keywords: Collection[bytes]) -> int | None:
        """Returns the end of the last of these blocks that opens with one of the keywords."""
        for position in reversed(positions):
            if self._keyword_at(position) in keywords:
                return self._layout.end_of(position)
        return None

    def _keyword_at(self, position: int) -> bytes:
        return _keyword(self._layout.text, self._layout.start_of(position))

    def start_of_removal(self, position: int) -> int:
        """A block goes with the space before it, and with a heading comment that names it, as Protégé writes them."""
        layout = self._layout
        gap_start = layout.end_of(position - 1) if position else 0
        gap = layout.text[gap_start : layout.start_of(position)]
        comment = _LAST_COMMENT.search(gap[-_LONGEST_HEADING:])
        subject = self._prober.subject(position)
        if comment and subject and comment[1].rstrip(b" ->\r").endswith(local_name(subject).encode()):
            return gap_start + len(gap) - len(comment[0])
        return gap_start + len(gap.rstrip())


def _numbered_before(entity: Iri) -> Iterator[Iri]:
    """Yields the IRIs that come just before one such as GO_0000123, the nearest first."""
    if match := _NUMBERED.fullmatch(iri_value(entity)):
        stem, digits = match.groups()
        for number in reversed(range(max(int(digits) - _NUMBERS_TRIED, 0), int(digits))):
            yield iri(stem + str(number).zfill(len(digits)))


def _keyword(text: bytes, start: int = 0) -> bytes:
    match = _KEYWORD.match(text, start)
    return match[1] if match else b""
