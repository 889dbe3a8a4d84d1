"""Finds which statements a piece of a document holds, by reading that piece alone with the real reader."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cache

from ..errors import ReadError
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.facts import GROUP_NAMES, subjects
from ..model.parts import reattached
from ..model.statement import mentioned
from ..syntax.read import read_quietly
from .blocks import Block, Layout, Place

_LAST_WORD = re.compile(r"([A-Za-z0-9]+)[^A-Za-z0-9]*\Z")
# An ontology's header may not spell its IRI, and is among the first blocks.
_HEADER_BLOCKS = 3
# In the syntaxes of axioms, each part of the header is a block.
_HEADER_ITEM = re.compile(rb"<?(?:\w+:)?(?:Annotation|Import)\b")


class Prober:
    def __init__(self, layout: Layout, base: str | None) -> None:
        self._layout, self._base = layout, base
        self._starts = [start for start, _ in layout.spans]
        self._context: set[str] | None = None
        self._headers = layout.wanted.headers()
        self.mentioning = cache(self._mentioning)
        self.held = cache(lambda position: self._read(position, layout.source(position)))
        self.subject = cache(self._subject)

    @lazy
    def definitions(self) -> dict[bytes, list[int]]:
        """For each blank-node label, the blocks that describe it."""
        found: dict[bytes, list[int]] = {}
        for position in range(len(self._starts)) if self._layout.labels_in(self._layout.text) else ():
            if label := self._layout.label_defined(position):
                found.setdefault(label, []).append(position)
        return found

    def _read(self, position: int, body: bytes | None) -> set[str]:
        if body is None:
            return set()
        layout, sources = self._layout, {position: body}
        labels = layout.labels_in(body)
        for label in labels:
            for other in [other for other in self.definitions.get(label, ()) if other not in sources]:
                sources[other] = layout.source(other)
                labels += layout.labels_in(sources[other])
        try:
            return set(
                map(
                    reattached,
                    read_quietly(layout.document(position, b"\n".join(sources.values())), "", self._base).statements,
                )
            )
        except ReadError:
            return set()

    def baseline(self, position: int, block: Block) -> set[str]:
        """What the block says by being there at all."""
        return self._read(position, self._layout.baseline(block))

    def context(self, position: int) -> set[str]:
        """What the opening of the document says, and so every piece read with it."""
        if self._context is None:
            self._context = self._read(position, b"")
        return self._context

    def item(self, position: int, block: Block, place: Place) -> set[str]:
        return self._read(position, bytes(block.keep({place})))

    def _subject(self, position: int) -> str | None:
        marked = self._read(position, self._layout.marked(self._layout.block(position)))
        return next((text.split(" ", 1)[0] for text in marked if text.endswith(f'> {v.COMMENT} ""')), None)

    def _mentioning(self, entity: str) -> list[int]:
        """The blocks that may name an entity, however it is abbreviated."""
        word = _LAST_WORD.search(entity[1:-1].removesuffix(".owl"))
        if word is None:
            return list(range(len(self._starts)))
        text, needle = self._layout.text, word[1].encode()
        found: dict[int, bool] = {}
        offset = text.find(needle)
        while offset >= 0:
            end = offset + len(needle)
            position = bisect_right(self._starts, offset) - 1
            if not (text[offset - 1 : offset].isalnum() or text[end : end + 1].isalnum()) and position >= 0:
                found[position] = offset < self._layout.spans[position][1] or found.get(position, False)
            offset = text.find(needle, end)
        return [position for position, is_inside in found.items() if is_inside]

    def candidates(self, statements: Iterable[str]) -> list[int]:
        """The blocks that may hold some statements."""
        found = set(range(min(_HEADER_BLOCKS, len(self._starts))))
        found.update(p for p, start in enumerate(self._starts) if _HEADER_ITEM.match(self._layout.text, start))
        for text in statements:
            entity = subjects(text)[0]
            if entity in GROUP_NAMES:
                entity = min((term for term in mentioned(text) if not is_reserved(term)), default="<>")
            found.update(self.mentioning(entity))
        return sorted(found)

    def home(self, entity: str) -> int | None:
        """The block that an entity's further statements belong in."""
        headers = range(min(_HEADER_BLOCKS, len(self._starts))) if entity in self._headers else ()
        word = _LAST_WORD.search(entity[1:-1])
        needle = word[1].encode() if word else b""
        # A block names its subject near its start, so most that merely refer to the entity need no reading.
        sources = ((position, self._layout.source(position)) for position in self.mentioning(entity))
        likely = [
            p for p, source in sources if needle in source[: len(entity) + 120] or source.startswith(b"[Typedef]")
        ]
        return next((position for position in (*headers, *likely) if self.subject(position) == entity), None)
