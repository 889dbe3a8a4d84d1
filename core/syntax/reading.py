"""What reading a document gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from ..lazy import lazy
from ..model.header import Header
from ..model.ontology import StatementSet


class Syntax(StrEnum):
    RDF_XML = "rdfxml"
    TURTLE = "turtle"
    N_TRIPLES = "ntriples"
    JSON_LD = "jsonld"
    N_QUADS = "nquads"
    TRIG = "trig"
    OWL_XML = "owlxml"
    FUNCTIONAL = "functional"
    MANCHESTER = "manchester"
    OBO = "obo"

    @property
    def title_text(self) -> str:
        return _DETAILS[self][0]

    @property
    def extension(self) -> str:
        return _DETAILS[self][1]


_DETAILS = {
    Syntax.RDF_XML: ("RDF/XML", ".owl"),
    Syntax.TURTLE: ("Turtle", ".ttl"),
    Syntax.N_TRIPLES: ("N-Triples", ".nt"),
    Syntax.JSON_LD: ("JSON-LD", ".jsonld"),
    Syntax.N_QUADS: ("N-Quads", ".nq"),
    Syntax.TRIG: ("TriG", ".trig"),
    Syntax.OWL_XML: ("OWL/XML", ".owx"),
    Syntax.FUNCTIONAL: ("Functional", ".ofn"),
    Syntax.MANCHESTER: ("Manchester", ".omn"),
    Syntax.OBO: ("OBO", ".obo"),
}
# Extensions only pick files out of a folder. The content decides the syntax.
EXTENSIONS = (*(syntax.extension for syntax in Syntax), ".rdf", ".rdfs", ".xml", ".n3", ".json", ".daml", ".gz", ".zip")


class Problem(NamedTuple):
    """Something wrong in a document that did not stop it from being read."""

    line: int | None
    message: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.message}" if self.line else self.message


@dataclass
class Reading:
    syntax: Syntax
    statements: set[str]
    prefixes: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    # For a statement whose anonymous individuals carried identifiers, those identifiers.
    identifiers: dict[str, list[str]] = field(default_factory=dict)

    @lazy
    def header(self) -> Header:
        return Header(self.statements)

    def ontology(self, imported: Iterable[str] = ()) -> StatementSet:
        ontology = StatementSet(self.statements, self.prefixes, imported)
        ontology.identifiers = self.identifiers
        return ontology


def line_at(data: bytes, offset: int) -> int:
    return data.count(b"\n", 0, offset) + 1


class LineFinder:
    """Finds the lines of things in the order they occur, without reading the document again for each."""

    _SEARCHES = 2000

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._offset = 0
        self._line = 1
        self._searches_left = self._SEARCHES

    def line_of(self, *spellings: str) -> int | None:
        self._searches_left -= 1
        for spelling in filter(None, spellings if self._searches_left > 0 else ()):
            wanted = spelling.encode(errors="replace")
            if (offset := self._data.find(wanted, self._offset)) >= 0:
                self._line += self._data.count(b"\n", self._offset, offset)
                self._offset = offset
                return self._line
            if (offset := self._data.find(wanted)) >= 0:
                return line_at(self._data, offset)
        return None
