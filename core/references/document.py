"""An ontology or RDF data as a user of terms: where it names them, and what it is with other names."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..errors import ReadError
from ..hooks import load_hook
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import predicate_of
from ..model.replacement import with_iris_renamed
from ..model.statement_parts import first_copy, iris_and_datatypes_in
from ..model.terms import iri_value
from ..model.types import Iri, StatementText
from ..progress import Progress, silent
from ..syntax.archives import repacked, unpack
from ..syntax.obo import terms as obo
from ..syntax.read import read_exactly
from ..syntax.reading import Reading
from ..syntax.registry import Syntax
from .encodings import encoding_of
from .mentions import Mention

_LINE_END = re.compile(r"\r\n?|\n")


class Respelt(NamedTuple):
    """A document with other names, and the terms that it still has by their old ones, since nothing else read back."""

    data: bytes
    refused: set[Iri]


class Document:
    def __init__(self, data: bytes, name: str, base: str | None = None, progress: Progress = silent) -> None:
        self.name = name
        self._data = data
        self._base = base
        progress(f"Reading {name}", None)
        self.reading = read_exactly(data, name, base)
        unpacked = unpack(data)
        self._encoding = encoding_of(unpacked)
        self.text = self._encoding.decode(unpacked)

    @lazy
    def terms(self) -> set[Iri]:
        """Every IRI that the statements use, apart from those that only stand for the tags of OBO."""
        terms: set[Iri] = set()
        is_implied = self.reading.syntax.is_implied
        for statement in self.reading.statements:
            if not is_implied(statement):
                terms.update(iris_and_datatypes_in(statement))
        return terms

    def mentions(self) -> Iterator[tuple[Iri, Mention]]:
        """Yields the places that name a term, in order."""
        terms = {iri_value(term): term for term in self.terms}
        scan = load_hook(self.reading.syntax.spec.mentions)
        for mention in scan(self.text, self._base or v.DEFAULT_BASE):
            if term := terms.get(mention.value):
                yield term, mention

    def without_mentions(self) -> str:
        """Returns the text with spaces wherever it names a term, which leaves its literals and comments."""
        edits = [(mention, " " * (mention.end - mention.start)) for _, mention in self.mentions()]
        return self._edited(edits)

    @lazy
    def _line_ends(self) -> list[int]:
        return [match.start() for match in _LINE_END.finditer(self.text)]

    def line_at(self, offset: int) -> int:
        return bisect_left(self._line_ends, offset) + 1

    def respelt(self, replacements: Mapping[Iri, Iri]) -> Respelt:
        """Replaces terms wherever they are named. The result is read back, and must differ in just that."""
        if not replacements:
            return Respelt(self._data, set())
        places = [(term, mention) for term, mention in self.mentions() if term in replacements]
        refused = {term for term, mention in places if mention.respell(iri_value(replacements[term])) is None}
        while wanted := {old: new for old, new in replacements.items() if old not in refused}:
            edits = [(at, at.respell(iri_value(wanted[term])) or "") for term, at in places if term in wanted]
            data = self._encoding.encode(self._edited(edits))
            try:
                wrong = self._differences(read_exactly(data, self.name, self._base), wanted)
            except ReadError:
                wrong = None
            if wrong == set():
                return Respelt(repacked(data, self._data), refused)
            refused |= _blamed(wrong or set(), wanted)
        return Respelt(self._data, refused)

    def _edited(self, edits: list[tuple[Mention, str]]) -> str:
        pieces = []
        position = 0
        for mention, text in edits:
            pieces += [self.text[position : mention.start], text]
            position = mention.end
        return "".join([*pieces, self.text[position:]])

    def _differences(self, written: Reading, replacements: Mapping[Iri, Iri]) -> set[StatementText]:
        # Two anonymous individuals may have become equal, and are then numbered as copies.
        expected = {first_copy(with_iris_renamed(each, replacements)) for each in self.reading.statements}
        wrong = expected.symmetric_difference(map(first_copy, written.statements))
        if written.syntax is Syntax.OBO:
            # Reading repeats the id of each stanza as a text.
            return {each for each in wrong if predicate_of(each) != obo.ID and not obo.is_bookkeeping(each)}
        return wrong


def _blamed(wrong: set[StatementText], replacements: Mapping[Iri, Iri]) -> set[Iri]:
    """Returns the terms to give up on: those that stayed, or else those whose new names are in doubt, or else all."""
    named: set[Iri] = set()
    for statement in wrong:
        named.update(iris_and_datatypes_in(statement))
    stayed = named & replacements.keys()
    return stayed or {old for old, new in replacements.items() if new in named} or set(replacements)
