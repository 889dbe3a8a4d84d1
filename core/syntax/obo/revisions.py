"""Reads the revisions of one OBO file in turn, going over only the terms that no earlier one had."""

from __future__ import annotations

import re
from collections import Counter

from ...model.parts import bare
from ...progress import Progress
from ..reading import Reading
from ..registry import Syntax
from .reader import OboReader, Part

_BEFORE_HEADING = re.compile(r"\n(?=\[(?:Term|Typedef|Instance)\]\r?\n)")
# Stanzas of older revisions are forgotten once they outnumber the present ones by this much.
_SLACK = 2


class Revisions:
    """Gives exactly what `OboReader` would. A stanza that raises a warning is read afresh every time."""

    syntax = Syntax.OBO

    def __init__(self) -> None:
        self._setting: object = None
        self._parts: dict[str, Part] = {}

    def read(self, data: bytes, base: str, progress: Progress) -> Reading:
        # The last stanza may have been cut off, so it is never taken as known.
        *pieces, last = _BEFORE_HEADING.split(data.decode())
        known = {piece: part for piece in pieces if (part := self._parts.get(piece))}
        while True:
            # Blank lines keep the line numbers of warnings.
            rest = ["\n" * (known[piece].lines - 1) if piece in known else piece for piece in pieces]
            reader = OboReader("\n".join([*rest, last]), base)
            if reader.setting != self._setting:
                self._setting, self._parts = reader.setting, {}
                if known:
                    known = {}
                    continue
            reading = reader.read(progress, set().union(*(part.properties for part in known.values())))
            # A term's intersection_of clauses make one axiom, even across stanzas.
            defined = Counter([*reader.defined, *(term for part in known.values() for term in part.defined)])
            if all(count == 1 for count in defined.values()):
                break
            known = {piece: part for piece, part in known.items() if all(defined[term] == 1 for term in part.defined)}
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


def _join(statements: set[str], parts: list[Part]) -> None:
    """A statement with annotations stands for its bare form too, whichever stanza that is in."""
    covered = [form for text in statements if (form := bare(text)) != text]
    statements.update(*(part.statements for part in parts))
    statements.difference_update(covered, *(part.covered for part in parts))
