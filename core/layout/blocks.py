"""The shape that every syntax shares: blocks of parts of items, such as a subject, its predicates and their objects."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

# The offsets of a piece's first byte and of the byte after its last.
Span = tuple[int, int]
# A part's position in its block, and an item's in that part.
Place = tuple[int, int]


class Item(NamedTuple):
    # The text between it and the item before.
    gap: bytes
    # Empty while its place is vacant.
    text: bytes


@dataclass
class Part:
    """A predicate with its objects, a section of a frame, an XML element or a line of a stanza."""

    # Parts with one key say the same kind of thing. None marks what is never taken out, such as a comment.
    key: bytes | None
    # The text between it and the part before.
    lead: bytes
    # What comes before the first item, such as the predicate.
    opening: bytes
    items: list[Item]

    def __bytes__(self) -> bytes:
        first, *others = self.items
        pieces = [self.lead, self.opening, first.text]
        for item in others:
            pieces += [item.gap, item.text]
        return b"".join(pieces)


@dataclass
class Block:
    """A top-level piece of a document. One without parts is kept or removed whole."""

    head: bytes
    parts: list[Part] = field(default_factory=list)
    tail: bytes = b""

    def places(self) -> list[Place]:
        """Lists the places of the items that can be taken out."""
        places = []
        for part_index, part in enumerate(self.parts):
            if part.key is not None:
                for item_index in range(len(part.items)):
                    places.append((part_index, item_index))
        return places

    def vacate(self, places: Iterable[Place]) -> None:
        """Empties items but holds their places, so that what replaces one can stand where it stood."""
        for part_index, item_index in places:
            items = self.parts[part_index].items
            items[item_index] = items[item_index]._replace(text=b"")

    def fill_vacancy(self, key: bytes, text: bytes) -> bool:
        """Puts an item in the first vacant place of a part with this key. Returns False if there is none."""
        for part in self.parts:
            if part.key != key:
                continue
            for index, item in enumerate(part.items):
                if not item.text:
                    part.items[index] = item._replace(text=text)
                    return True
        return False

    def without_vacancies(self) -> Block:
        places = self.places()
        filled = {(part, item) for part, item in places if self.parts[part].items[item].text}
        if len(filled) == len(places):
            return self
        return self.keep(filled)

    def keep(self, places: Container[Place]) -> Block:
        """Returns a copy with only the items at these places, and those that are never taken out."""
        kept: list[Part] = []
        # The lead of a part that goes may hold a comment on the part before it, which must not go too.
        orphaned_lead = b""
        for part_index, part in enumerate(self.parts):
            if not kept:
                lead = self.parts[0].lead
            elif has_comment(orphaned_lead) and not has_comment(part.lead):
                lead = orphaned_lead
            else:
                lead = part.lead
            items = [item for index, item in enumerate(part.items) if part.key is None or (part_index, index) in places]
            if items:
                kept.append(Part(part.key, lead, part.opening, items))
                orphaned_lead = b""
            elif not orphaned_lead:
                orphaned_lead = lead
        if kept and has_comment(orphaned_lead):
            return Block(self.head, kept, orphaned_lead + self.tail)
        return Block(self.head, kept, self.tail)

    def __bytes__(self) -> bytes:
        return b"".join([self.head, *map(bytes, self.parts), self.tail])


class PartSpans(NamedTuple):
    """Where a part lies in a document."""

    key: bytes | None
    start: int
    items: list[Span]


def has_comment(gap: bytes) -> bool:
    """Tells whether the text between two parts or items holds a comment."""
    return b"#" in gap


def cut_block(text: bytes, span: Span, parts: Sequence[PartSpans]) -> Block:
    """Cuts a block out of a document, so that joining its pieces gives the same bytes again."""
    start, end = span
    if not parts:
        return Block(text[start:end])
    block = Block(text[start : parts[0].start].rstrip())
    done = start + len(block.head)
    for part in parts:
        first_start, first_end = part.items[0]
        items = [Item(b"", text[first_start:first_end])]
        for (_, previous_end), (item_start, item_end) in pairwise(part.items):
            items.append(Item(text[previous_end:item_start], text[item_start:item_end]))
        lead = text[done : part.start]
        block.parts.append(Part(part.key, lead, opening=text[part.start : first_start], items=items))
        _, done = part.items[-1]
    block.tail = text[done:end]
    return block
