"""What the editor needs to know of a syntax. Each syntax that can be edited in place has a subclass of `Layout`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

from ..model.accessors import subject_of
from ..model.ontology import Ontology
from ..model.types import Iri, StatementText
from .blocks import Block, Item, Part, Span, has_comment


class LayoutError(Exception):
    """The document has a shape that cannot be edited in place."""


class Addition(NamedTuple):
    """An item to add to a block, with the key and the opening of the part that it belongs in."""

    key: bytes
    opening: bytes
    text: bytes


class Layout(ABC):
    """One document's blocks, and how to write more in its style.

    A *position* is a block's index in `spans`, and an *offset* counts bytes.
    """

    # Whether an annotated axiom is spelt as a triple and a separate reification.
    is_rdf = False
    # Whether each block is one axiom, so that there is nothing to add to a block.
    is_flat = False
    # Whether the header can hold the statements that no block can. See `header_additions`.
    has_fallback_header = False
    between_blocks = b"\n\n"
    between_parts = b"\n    "
    # None where a part has one item.
    between_items: bytes | None = None

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        self.text = text
        # What the document should say once it is edited.
        self.wanted = wanted
        self._encoding = encoding
        uses_crlf = b"\r" in text and text.count(b"\r\n") * 2 > text.count(b"\n")
        self.line_end = b"\r\n" if uses_crlf else b"\n"
        self.spans: list[Span] = []
        # The offsets for a new block that belongs first, and for one that has no better place.
        self.start = 0
        self.end = len(text.rstrip())

    def encoded(self, text: str | bytes) -> bytes:
        """Gives new text the document's encoding and line ends."""
        if isinstance(text, str):
            text = text.encode(self._encoding, "xmlcharrefreplace")
        return text.replace(b"\n", self.line_end)

    def start_of(self, position: int) -> int:
        return self.spans[position][0]

    def end_of(self, position: int) -> int:
        return self.spans[position][1]

    def source(self, position: int) -> bytes:
        start, end = self.spans[position]
        return self.text[start:end]

    def block(self, position: int) -> Block:
        """Splits a block into its parts. Each call gives a new copy."""
        return Block(self.source(position))

    @abstractmethod
    def document(self, position: int, body: bytes) -> bytes:
        """Returns a whole document that says only what `body` would say in the place of this block."""

    def baseline(self, block: Block) -> bytes | None:
        """Returns the block with no items, or None if the syntax does not allow that."""
        return bytes(block.keep(()))

    def marked(self, block: Block) -> bytes | None:
        """Returns the block with an empty rdfs:comment as its only item, which shows its subject when it is read.

        Returns None for a block that can take no more items.
        """
        return None

    def label_defined(self, position: int) -> bytes | None:
        """Returns the label of the blank node that the block describes, if it describes one."""
        return None

    def labels_in(self, body: bytes) -> list[bytes]:
        """Lists the blank-node labels in some text."""
        return []

    def is_implied(self, statement: StatementText) -> bool:
        """Tells whether reading adds this statement by itself when others need it."""
        return False

    def defines_block(self, statement: StatementText) -> bool:
        """Tells whether a statement of the baseline is one that the block cannot be without."""
        return True

    def fits_block(self, statement: StatementText, entity: Iri) -> bool:
        """Tells whether a statement can be an item of the entity's block."""
        return subject_of(statement) == entity

    def additions(self, entity: Iri, statements: list[StatementText], block: Block) -> list[Addition]:
        """Spells statements as items for the entity's block."""
        raise LayoutError

    def header_additions(self, statements: list[StatementText]) -> list[Addition]:
        """Spells, as items for the first block, statements that did not read back from their entity's."""
        raise LayoutError

    @abstractmethod
    def new_blocks(self, entity: Iri, statements: list[StatementText]) -> list[bytes]:
        """Spells statements about an entity as blocks of their own."""

    def rank(self, key: bytes) -> int:
        """Gives the customary order of parts."""
        return 0

    def add(self, block: Block, addition: Addition) -> None:
        """Puts an item in a vacant place, or else after those of its kind, or else in a new part."""
        if block.fill_vacancy(addition.key, addition.text):
            return
        alike = [index for index, part in enumerate(block.parts) if part.key == addition.key]
        if alike and self.between_items:
            items = block.parts[alike[-1]].items
            gap = items[-1].gap
            if len(items) == 1 or has_comment(gap):
                gap = self.encoded(self.between_items)
            items.append(Item(gap, addition.text))
            return
        part = Part(addition.key, self._usual_lead(block), addition.opening, [Item(b"", addition.text)])
        if alike:
            block.parts.insert(alike[-1] + 1, part)
        else:
            block.parts.insert(self._index_by_rank(block, addition.key), part)

    def _index_by_rank(self, block: Block, key: bytes) -> int:
        """Returns the index after the last part that customarily comes no later, or else the end."""
        for index in reversed(range(len(block.parts))):
            other = block.parts[index].key
            if other is not None and self.rank(other) <= self.rank(key):
                return index + 1
        return len(block.parts)

    def _usual_lead(self, block: Block) -> bytes:
        """Returns the line break and indentation that the block has between its parts."""
        for part in reversed(block.parts[1:]):
            if b"\n" in part.lead and not has_comment(part.lead):
                return part.lead
        return self.encoded(self.between_parts)
