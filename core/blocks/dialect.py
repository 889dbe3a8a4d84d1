"""What reading by blocks has to know about a syntax. It never parses: the real reader reads every excerpt."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ..model import vocabulary as v
from ..model.terms import iri_value
from ..model.types import Iri
from ..syntax import search
from ..syntax.enrichment import IDENTIFIER_NAME
from .spellings import DoubtError, Spelling, spellings_of

if TYPE_CHECKING:
    from .document import Document

# The offsets at which some whole lines start and end.
Span = tuple[int, int]

_ANYTHING = re.compile(rb"")
# Identifiers of anonymous individuals, conflict markers or triple terms, and line ends that only some readers see.
_NEVER_SPLIT = (IDENTIFIER_NAME, b"<<", b"\r")


class Dialect:
    """The header and the trailer of one document, and the rules by which the body between them falls into blocks."""

    # A block may start where a match of this ends.
    boundary: re.Pattern[bytes]
    # What a block starts with.
    opening = _ANYTHING
    # Its first group is a part of a label that ties blocks together. Equal labels give equal parts.
    label: re.Pattern[bytes] | None = re.compile(rb"_:([A-Za-z0-9]*+)")
    # A label starts with one of these.
    label_openings: Sequence[bytes] = (b"_:",)
    # A line that says nothing of what it names, but for the name in its group `subject`, if it has one.
    plain_line: re.Pattern[bytes] | None = None
    # Its first group matches, among other places, wherever the body says something of the ontology without naming it.
    loose: re.Pattern[bytes] | None = None
    # One of these comes before a name's last word, unless any character may.
    leads = b""
    # Beyond the built-in vocabulary and what has `hints`, a block can use these without naming them.
    unnamed: tuple[Iri, ...] = (v.UNINTERPRETED,)
    # The ways to write the base IRI itself.
    empty_references: tuple[bytes, ...] = (b"<>",)
    # Whether the reader maps axioms to triples. It then declares what is used, and warns at the very line of a fault.
    is_mapped = True
    # It declares these for a mere use, even on a plain line.
    derived_types: tuple[Iri, ...] = (*v.owl.terms("DatatypeProperty ObjectProperty"), v.DATATYPE)
    # Text that every excerpt has near its start.
    preamble = b""

    def __init__(self, header: bytes, trailer: bytes, base: str) -> None:
        self.header = header
        self.trailer = trailer
        self.base = base
        # The IRIs against which names may be resolved, and the namespaces by prefix.
        self.bases = [base]
        self.prefixes: Mapping[str, str] = {}

    def is_whole(self, text: bytes, start: int, end: int) -> bool:
        """Tells whether nothing is open at `end`, given that nothing is at `start`."""
        raise NotImplementedError

    def quick_anchors(self, text: bytes, start: int, end: int, spacing: int) -> list[int] | None:
        """May find starts of blocks more quickly than `is_whole` does, but trusts that the syntax has no error."""
        return None

    def check(self, text: bytes, start: int, end: int) -> None:
        """Raises DoubtError if these blocks hold anything that could change the meaning of others, or hide a name."""
        for sign in _NEVER_SPLIT:
            if search.find(text, sign, start, end) >= 0:
                raise DoubtError(f"it holds {sign!r}")

    def settle(self, document: Document) -> None:
        """Learns what the body of the first document says about the meaning of all blocks."""

    def context(self, document: Document) -> list[Span]:
        """Returns the blocks that every excerpt must have."""
        return []

    def check_change(self, old: Document, new: Document, before: bytes, after: bytes) -> None:
        """Raises DoubtError if the step from the blocks `before` to those `after` gives others a new meaning."""

    def redeclares(self, before: bytes, after: bytes) -> bool:
        """Tells whether the step from the blocks `before` to those `after` may change the preamble."""
        return False

    def settled_anew(self, document: Document) -> Dialect:
        """Returns the dialect for a revision with another preamble."""
        dialect = copy.copy(self)
        dialect.settle(document)
        return dialect

    def declared_otherwise(self, other: Dialect) -> list[Iri]:
        """Returns the entities on which two preambles differ. Any block that names one may be read differently."""
        return []

    def excerpt(self, blocks: list[bytes]) -> bytes:
        """Returns a document with only these blocks, or raises DoubtError if they could mean something else in it."""
        place = self.place_of_preamble(blocks)
        return b"".join([self.header, *blocks[:place], self.preamble, *blocks[place:], self.trailer])

    def place_of_preamble(self, blocks: list[bytes]) -> int:
        """Tells how many blocks come before it. One without an opening goes on from the header."""
        return 0 if not blocks or self.opening.match(blocks[0]) else 1

    def spellings(self, entity: Iri) -> list[Spelling]:
        """Returns texts of which any block that names the entity holds one."""
        return spellings_of(entity, self.namespaces_for(entity), self.bases, self.empty_references)

    def namespaces_for(self, entity: Iri) -> list[tuple[str, str]]:
        """Returns the prefixes, with their namespaces, by which a block could name the entity."""
        return [*v.STANDARD_PREFIXES.items(), *self.prefixes.items()]

    def subject_spellings(self, entity: Iri) -> list[Spelling]:
        """Does as `spellings`, but may leave out the ways in which no subject is written."""
        return self.spellings(entity)

    def passing_uses(self, entity: Iri) -> list[bytes]:
        """Returns the commonest phrases that name an entity and say nothing of it. No two can overlap in the name."""
        return []

    def names_of(self, entity: Iri) -> list[bytes]:
        """Returns the usual ways to write an IRI, in a syntax with angle brackets and prefixes."""
        value = iri_value(entity)
        names = []
        for prefix, namespace in self.prefixes.items():
            if value.startswith(namespace):
                names.append(f"{prefix}:{value.removeprefix(namespace)}".encode())
        return [*names, f"<{value}>".encode()]

    def gathered(self, blocks: bytes) -> Iterator[Iri]:
        """Yields the entities of which these blocks may hold only a part of an axiom."""
        return iter(())

    def hints(self, entity: Iri) -> list[bytes] | None:
        """If blocks can use a property without naming it, returns texts that are likely to be in one that does."""
        return None


def refuse(pattern: re.Pattern[bytes], text: bytes, start: int, end: int, openings: Sequence[bytes] = ()) -> None:
    """It is quicker with `openings`, which are rare texts of which every match starts with one."""
    if openings:
        match = next(search.matches(pattern, openings, text, start, end), None)
    else:
        match = pattern.search(text, start, end)
    if match:
        raise DoubtError(f"it holds {match[0]!r}")
