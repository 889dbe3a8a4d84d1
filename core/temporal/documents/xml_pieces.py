"""Writes single statements as RDF/XML elements, for the dialects that put time on each element."""

from __future__ import annotations

import json
import logging
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from ...errors import ReadError
from ...history.dates import time_stamp
from ...model import vocabulary as v
from ...model.accessors import has_named_subject, subject_of
from ...model.expansion import Expander
from ...model.ontology import StatementSet
from ...model.parts import bare
from ...model.sort_order import reading_order
from ...model.terms import iri_value
from ...model.types import NO_IRI, Iri, StatementText
from ...syntax.rdf.descriptions import Description, Value, described_together
from ...syntax.rdf.flat_writers import write_lines
from ...syntax.rdf.xml_writer import RdfXmlWriter, write_rdfxml
from ...syntax.read import read_quietly
from ...syntax.xml_text import attribute, can_hold, escaped
from ...syntax.xml_tree import DECLARATION
from .chronicle import Entry

# The namespace for what the papers' formats have no place for.
HISTORY = v.Namespace("urn:ontotrail:history:")
INDENT = "    "
_ELEMENT_NAME = re.compile(r"\s*<[^\s/>]+")
_log = logging.getLogger(__name__)


class Pieces(NamedTuple):
    """The elements that spell one statement."""

    # The predicate and value, if the statement's subject has a name.
    slot: tuple[Iri, Value] | None
    # What stands beside that, such as an `owl:Axiom`.
    others: list[Description]


class BySubject(NamedTuple):
    """Statements in the order in which a document has them."""

    named: dict[Iri, list[StatementText]]
    anonymous: list[StatementText]


def by_subject(statements: Iterable[StatementText]) -> BySubject:
    named: dict[Iri, list[StatementText]] = defaultdict(list)
    anonymous = []
    for statement in sorted(statements, key=reading_order):
        if subject := subject_of(statement):
            named[subject].append(statement)
        else:
            anonymous.append(statement)
    return BySubject({entity: named[entity] for entity in sorted(named, key=iri_value)}, anonymous)


def attributes(values: Mapping[str, str | None]) -> str:
    """Spells the attributes that have a value, each with a space in front."""
    return "".join(f" {name}={attribute(value)}" for name, value in values.items() if value is not None)


def tagged(lines: Iterable[str], tags: str) -> list[str]:
    """Returns an element's lines, with more attributes on it."""
    first, *rest = lines
    return [_ELEMENT_NAME.sub(lambda name: name.group() + tags, first, count=1), *rest]


class PieceWriter(RdfXmlWriter):
    """The base of the dialects' writers. `own` has the dialect's prefixes, which win over the ontology's."""

    def __init__(
        self, statements: Collection[StatementText], prefixes: Mapping[str, str], own: Mapping[str, str]
    ) -> None:
        super().__init__({**prefixes, "history": HISTORY.iri, **own})
        whole = StatementSet(set(statements), prefixes)
        self._expander = Expander(set(whole.headers()))
        # The statements that do not come back from RDF/XML, and so must be written by `verbatim`.
        self.unspellable = _lost_in_rdfxml(whole)

    def pieces(self, statement: StatementText) -> Pieces:
        described = described_together([statement], self._expander)[NO_IRI]
        if not has_named_subject(statement):
            return Pieces(slot=None, others=described)
        subject, *others = described
        return Pieces(slot=subject.pairs[0], others=others)

    @staticmethod
    def verbatim(statement: StatementText) -> list[str]:
        """Writes what XML cannot spell as N-Quads, in a JSON string."""
        quads = json.dumps(write_lines(StatementSet({statement}), with_graphs=True))
        return [f"{INDENT}<history:Statement>{escaped(quads)}</history:Statement>"]

    @staticmethod
    def record(entry: Entry, **more: str) -> str:
        """Writes the element that records a version."""
        values = {
            "number": entry.number,
            "label": entry.label,
            "validFrom": time_stamp(entry.valid_from),
            "recorded": time_stamp(entry.recorded) if entry.recorded else None,
            "origin": entry.origin,
            "author": entry.author,
            "message": entry.message,
            **more,
        }
        given = {name: _fit_for_xml(text) for name, text in values.items() if text}
        return f"{INDENT}<history:Version{attributes(given)}/>"

    def document(self, blocks: Iterable[list[str]], base: str | None = None) -> bytes:
        return f"{DECLARATION}\n{self.root(blocks, base)}".encode()

    def root(self, blocks: Iterable[list[str]], base: str | None = None) -> str:
        """Writes the `rdf:RDF` element around blocks of lines."""
        # The blocks come first, since writing them can invent prefixes.
        body = ["\n".join(block) for block in blocks if block]
        declarations = []
        for prefix, namespace in self.prefixes.items():
            name = f"xmlns:{prefix}" if prefix else "xmlns"
            if namespace:
                declarations.append(attributes({name: namespace}))
        if base:
            declarations.append(attributes({"xml:base": base}))
        opening = "\n        ".join(declarations)
        return "\n\n".join([f"<rdf:RDF{opening}>", *body, "</rdf:RDF>\n"])


def _lost_in_rdfxml(ontology: StatementSet) -> set[StatementText]:
    try:
        read_back = read_quietly(write_rdfxml(ontology).encode(), "").statements
    except ReadError as error:
        _log.info("every statement is written verbatim, since their RDF/XML cannot be read: %s", error)
        return set(ontology.statements())
    # A statement that also holds with annotations is read back as the annotated one alone.
    return ontology.statements() - read_back - set(map(bare, read_back))


def _fit_for_xml(text: str) -> str:
    return "".join(character if can_hold(character) else "\ufffd" for character in text)
