"""The shape that every syntax shares: blocks of parts of items, such as a subject, its predicates and their objects."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ..model.ontology import Ontology

Span = tuple[int, int]
# A part's position in its block, and an item's in that part.
Place = tuple[int, int]


class LayoutError(Exception):
    """The document has a shape that cannot be edited in place."""


@dataclass
class Part:
    # Parts with one key say the same kind of thing. None marks what is never taken out, such as a comment.
    key: bytes | None
    lead: bytes
    opening: bytes
    # Each with the text between it and the item before.
    items: list[tuple[bytes, bytes]]


@dataclass
class Block:
    head: bytes
    parts: list[Part] = field(default_factory=list)
    tail: bytes = b""

    def places(self) -> Iterator[Place]:
        return ((p, i) for p, part in enumerate(self.parts) if part.key is not None for i in range(len(part.items)))

    def vacate(self, places: Iterable[Place]) -> None:
        """Empties items but holds their places, so that what replaces one can stand where it stood."""
        for p, i in places:
            self.parts[p].items[i] = self.parts[p].items[i][0], b""

    def closed_up(self) -> Block:
        filled = {(p, i) for p, i in self.places() if self.parts[p].items[i][1]}
        return self if len(filled) == len(list(self.places())) else self.keep(filled)

    def keep(self, places: Container[Place]) -> Block:
        parts: list[Part] = []
        carried = b""
        for p, part in enumerate(self.parts):
            items = [item for i, item in enumerate(part.items) if part.key is None or (p, i) in places]
            # The lead of a part that goes may hold a comment on the one before it.
            lead = (
                self.parts[0].lead if not parts else carried if b"#" in carried and b"#" not in part.lead else part.lead
            )
            carried = b"" if items else carried or lead
            if items:
                parts.append(Part(part.key, lead, part.opening, items))
        return Block(self.head, parts, (carried if parts and b"#" in carried else b"") + self.tail)

    def __bytes__(self) -> bytes:
        texts = [
            part.lead + part.opening + part.items[0][1] + b"".join(gap + text for gap, text in part.items[1:])
            for part in self.parts
        ]
        return b"".join([self.head, *texts, self.tail])


class Addition(NamedTuple):
    key: bytes
    opening: bytes
    text: bytes


def block_from(text: bytes, span: Span, groups: list[tuple[bytes | None, int, list[Span]]]) -> Block:
    """From the key, start and item spans of each part."""
    if not groups:
        return Block(text[span[0] : span[1]])
    position = span[0] + len(text[span[0] : groups[0][1]].rstrip())
    block = Block(text[span[0] : position])
    for key, start, items in groups:
        gaps = [b"", *(text[before[1] : after[0]] for before, after in pairwise(items))]
        listed = [(gap, text[first:last]) for gap, (first, last) in zip(gaps, items, strict=True)]
        block.parts.append(Part(key, text[position:start], text[start : items[0][0]], listed))
        position = items[-1][1]
    block.tail = text[position : span[1]]
    return block


class Layout(ABC):
    """One document's blocks, and how to write more in its style. Offsets are into bytes."""

    # Whether an annotated axiom is spelt as a triple and a separate reification.
    is_rdf = False
    # Whether each block is one axiom, so that there is nothing to add to a block.
    is_flat = False
    between_blocks = b"\n\n"
    between_parts = b"\n    "
    # None where a part has one item.
    between_items: bytes | None = None

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        self.text, self.wanted, self._encoding = text, wanted, encoding
        self.line_end = b"\r\n" if text.count(b"\r\n") * 2 > text.count(b"\n") else b"\n"
        self.spans: list[Span] = []
        # Where a block goes that belongs first, and one that has no better place.
        self.start = 0
        self.end = len(text.rstrip())

    def encoded(self, text: str | bytes) -> bytes:
        data = text.encode(self._encoding, "xmlcharrefreplace") if isinstance(text, str) else text
        return data.replace(b"\n", self.line_end)

    def source(self, position: int) -> bytes:
        return self.text[self.spans[position][0] : self.spans[position][1]]

    def block(self, position: int) -> Block:
        return Block(self.source(position))

    @abstractmethod
    def document(self, position: int, body: bytes) -> bytes:
        """A whole document that says only what `body` would say in the place of this block."""

    def baseline(self, block: Block) -> bytes | None:
        """What the block would be with no items, if that is legal."""
        return bytes(block.keep(()))

    def marked(self, block: Block) -> bytes | None:
        """The block with no items but one annotation, which shows whom it is about. None if it can take no more."""
        return None

    def label_defined(self, position: int) -> bytes | None:
        """The blank-node label that the block describes, if it does."""
        return None

    def labels_in(self, body: bytes) -> list[bytes]:
        return []

    def is_implied(self, statement: str) -> bool:
        """Whether reading adds this statement by itself when others need it."""
        return False

    def defines_block(self, statement: str) -> bool:
        """Whether a statement of the baseline is one that the block cannot be without."""
        return True

    def fits_block(self, statement: str, entity: str) -> bool:
        return statement.startswith(f"{entity} ")

    def additions(self, entity: str, statements: list[str], block: Block) -> list[Addition]:
        raise LayoutError

    @abstractmethod
    def new_blocks(self, entity: str, statements: list[str]) -> list[bytes]: ...

    def rank(self, key: bytes) -> int:
        """The customary order of parts."""
        return 0

    def add(self, block: Block, addition: Addition) -> None:
        key, opening, text = addition
        alike = [position for position, part in enumerate(block.parts) if part.key == key]
        for items in (block.parts[position].items for position in alike):
            for position, (gap, present) in enumerate(items):
                if not present:
                    items[position] = gap, text
                    return
        if alike and self.between_items:
            items = block.parts[alike[-1]].items
            gap = items[-1][0] if len(items) > 1 and b"#" not in items[-1][0] else self.encoded(self.between_items)
            items.append((gap, text))
            return
        earlier = [
            n for n, part in enumerate(block.parts) if part.key is not None and self.rank(part.key) <= self.rank(key)
        ]
        position = (alike or earlier or [len(block.parts) - 1])[-1] + 1
        leads = [part.lead for part in block.parts[1:] if b"#" not in part.lead and part.lead.count(b"\n") > 0]
        block.parts.insert(
            position, Part(key, leads[-1] if leads else self.encoded(self.between_parts), opening, [(b"", text)])
        )
