"""Finds which statements a piece of a document holds, by reading that piece alone with the real reader."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable
from functools import cache

from ..errors import ReadError
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import iris_in, plain_triple_of
from ..model.axioms import is_reserved
from ..model.facts import GROUP_NAMES, subjects
from ..model.parts import reattached
from ..model.terms import iri, iri_value, literal
from ..model.types import Iri, StatementText
from ..syntax import search
from ..syntax.read import read_quietly
from .base import Layout
from .blocks import Block, Place

_LAST_WORD = re.compile(r"([A-Za-z0-9]+)[^A-Za-z0-9]*\Z")
# An ontology's header may not spell its IRI, and is among the first blocks.
_HEADER_BLOCKS = 3
# In the syntaxes of axioms, each part of the header is a block.
_HEADER_ITEM = re.compile(rb"<?(?:\w+:)?(?:Annotation|Import)\b")
# The most bytes that come before a block's subject.
_LONGEST_OPENING = 120
# The predicate and object that `Layout.marked` adds.
_MARK = (v.COMMENT, literal(""))


class Prober:
    """Answers questions about a document's blocks, and reads as few of them as it can."""

    def __init__(self, layout: Layout, base: str | None) -> None:
        self._layout = layout
        self._base = base
        self._starts = [start for start, _ in layout.spans]
        self._first_blocks = range(min(_HEADER_BLOCKS, len(layout.spans)))
        self._context: set[StatementText] | None = None
        self._headers = layout.wanted.headers()
        # The caches belong to the instance, so that they go with it.
        self.mentioning = cache(self._mentioning)
        self.held = cache(self._held)
        self.subject = cache(self._subject)

    @lazy
    def definitions(self) -> dict[bytes, list[int]]:
        """For each blank-node label, the blocks that describe it."""
        found: dict[bytes, list[int]] = {}
        if not self._layout.labels_in(self._layout.text):
            return found
        for position in range(len(self._starts)):
            if label := self._layout.label_defined(position):
                found.setdefault(label, []).append(position)
        return found

    def baseline(self, position: int, block: Block) -> set[StatementText]:
        """Returns what the block says by being there at all."""
        return self._read(position, self._layout.baseline(block))

    def context(self, position: int) -> set[StatementText]:
        """Returns what the opening of the document says, and so every piece that is read with it."""
        if self._context is None:
            self._context = self._read(position, b"")
        return self._context

    def item(self, position: int, block: Block, place: Place) -> set[StatementText]:
        """Returns what the block says with only one of its items."""
        return self._read(position, bytes(block.keep({place})))

    def candidates(self, statements: Iterable[StatementText]) -> list[int]:
        """Lists the blocks that may hold some statements."""
        found = set(self._first_blocks)
        for position, start in enumerate(self._starts):
            if _HEADER_ITEM.match(self._layout.text, start):
                found.add(position)
        for statement in statements:
            found.update(self.mentioning(_entity_to_look_for(statement)))
        return sorted(found)

    def home(self, entity: Iri) -> int | None:
        """Returns the block that an entity's further statements belong in."""
        if entity in self._headers:
            for position in self._first_blocks:
                if self.subject(position) == entity:
                    return position
        word = _last_word(iri_value(entity))
        for position in self.mentioning(entity):
            source = self._layout.source(position)
            # A block names its subject near its start, so most that merely refer to the entity need no reading.
            # An OBO Typedef may name it in any of its xref lines.
            is_likely = word in source[: len(entity) + _LONGEST_OPENING] or source.startswith(b"[Typedef]")
            if is_likely and self.subject(position) == entity:
                return position
        return None

    def _held(self, position: int) -> set[StatementText]:
        """Returns what a whole block says."""
        return self._read(position, self._layout.source(position))

    def _subject(self, position: int) -> Iri | None:
        """Returns the entity that a block describes, or None if it is anonymous or can take no more items."""
        marked = self._layout.marked(self._layout.block(position))
        for statement in self._read(position, marked):
            triple = plain_triple_of(statement)
            if triple and triple[1:] == _MARK:
                return triple[0]
        return None

    def _mentioning(self, entity: Iri) -> list[int]:
        """Lists the blocks that may name an entity. However it is abbreviated, the last word of its IRI is there."""
        word = _last_word(iri_value(entity).removesuffix(".owl"))
        if not word:
            return list(range(len(self._starts)))
        text = self._layout.text
        found = set()
        start = search.find(text, word, 0, len(text))
        while start >= 0:
            end = start + len(word)
            is_whole_word = not text[start - 1 : start].isalnum() and not text[end : end + 1].isalnum()
            if is_whole_word:
                position = bisect_right(self._starts, start) - 1
                if position >= 0 and start < self._layout.end_of(position):
                    found.add(position)
            start = search.find(text, word, end, len(text))
        return sorted(found)

    def _read(self, position: int, body: bytes | None) -> set[StatementText]:
        """Reads some text in the place of a block."""
        if body is None:
            return set()
        document = self._layout.document(position, self._with_blank_nodes(position, body))
        try:
            reading = read_quietly(document, "", self._base)
        except ReadError:
            # Some pieces cannot stand alone. They are left as they are, and `rewrite` checks the whole result.
            return set()
        return set(map(reattached, reading.statements))

    def _with_blank_nodes(self, position: int, body: bytes) -> bytes:
        """Appends the blocks that describe the blank nodes which the text refers to, directly or through others."""
        sources = {position: body}
        labels = deque(self._layout.labels_in(body))
        while labels:
            for other in self.definitions.get(labels.popleft(), ()):
                if other not in sources:
                    sources[other] = self._layout.source(other)
                    labels.extend(self._layout.labels_in(sources[other]))
        return b"\n".join(sources.values())


def _last_word(address: str) -> bytes:
    match = _LAST_WORD.search(address)
    return match[1].encode() if match else b""


def _entity_to_look_for(statement: StatementText) -> Iri:
    """Returns an entity that any block which holds the statement must name."""
    entity = subjects(statement)[0]
    if entity not in GROUP_NAMES:
        return entity
    own_terms = [term for term in iris_in(statement) if not is_reserved(term)]
    # The empty IRI has no last word, and so stands for every block.
    return min(own_terms, default=iri(""))
