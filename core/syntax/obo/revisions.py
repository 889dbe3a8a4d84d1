"""Reads the revisions of one OBO file in turn, going over only the terms that no earlier one had."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from ...model.types import Iri, StatementText
from ...progress import Progress
from ..reading import Reading
from ..registry import Syntax
from .reader import OboReader, Part, Setting, bare_forms

_BEFORE_HEADING = re.compile(r"\n(?=\[(?:Term|Typedef|Instance)\]\r?\n)")
# Stanzas of older revisions are forgotten once they outnumber the present ones by this much.
_SLACK = 2


class Revisions:
    """Gives exactly what `OboReader` would. A stanza that raises a warning is read afresh every time."""

    syntax = Syntax.OBO

    def __init__(self) -> None:
        self._setting: Setting | None = None
        self._parts: dict[str, Part] = {}

    def read(self, data: bytes, base: str, progress: Progress) -> Reading:
        # The last stanza may have been cut off, so it is never taken as known.
        *pieces, last = _BEFORE_HEADING.split(data.decode())
        known = {piece: part for piece in pieces if (part := self._parts.get(piece))}
        while True:
            reader = OboReader("\n".join([*_blanked(pieces, known), last]), base)
            if reader.setting != self._setting:
                self._setting = reader.setting
                self._parts = {}
                if known:
                    known = {}
                    continue
            reading = reader.read(progress, _properties_used(known))
            # A term's intersection_of clauses make one axiom, even across stanzas, so those are read again together.
            split_terms = _defined_in_several_places(reader, known)
            if not split_terms:
                break
            known = {piece: part for piece, part in known.items() if part.defined.isdisjoint(split_terms)}
        _join(reading.statements, list(known.values()))
        self._learn(reader, pieces, known)
        return reading

    def _learn(self, reader: OboReader, pieces: list[str], known: dict[str, Part]) -> None:
        if len(self._parts) > _SLACK * len(pieces):
            self._parts = known
        line = 1
        for piece in pieces:
            lines = known[piece].lines if piece in known else piece.count("\n") + 1
            if piece not in self._parts and (part := reader.part(line, lines)):
                self._parts[piece] = part
            line += lines


def _blanked(pieces: list[str], known: dict[str, Part]) -> Iterator[str]:
    """Puts blank lines in place of the known pieces, which keeps the line numbers of warnings."""
    for piece in pieces:
        if piece in known:
            yield "\n" * (known[piece].lines - 1)
        else:
            yield piece


def _properties_used(known: dict[str, Part]) -> set[Iri]:
    properties: set[Iri] = set()
    for part in known.values():
        properties |= part.properties
    return properties


def _defined_in_several_places(reader: OboReader, known: dict[str, Part]) -> set[Iri]:
    terms = list(reader.defined)
    for part in known.values():
        terms += part.defined
    return {term for term, count in Counter(terms).items() if count > 1}


def _join(statements: set[StatementText], parts: list[Part]) -> None:
    """A statement with annotations stands for its bare form too, whichever stanza that is in."""
    covered = bare_forms(statements)
    for part in parts:
        statements |= part.statements
        covered += part.covered
    statements.difference_update(covered)
