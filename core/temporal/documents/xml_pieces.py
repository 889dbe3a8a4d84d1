"""Writes single statements as RDF/XML elements, for the dialects that put time on each element."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from ...errors import ReadError
from ...history.dates import time_stamp
from ...model import vocabulary as v
from ...model.expansion import Expander
from ...model.ontology import StatementSet
from ...model.parts import bare
from ...syntax.rdf.descriptions import Description, Value, described_together
from ...syntax.rdf.flat_writers import write_lines
from ...syntax.rdf.xml_writer import RdfXmlWriter, write_rdfxml
from ...syntax.read import read_quietly
from ...syntax.xml_text import attribute, can_hold, escaped
from ...syntax.xml_tree import DECLARATION
from .chronicle import Entry

# For what the papers' formats have no place for.
HISTORY = v.Namespace("urn:ontotrail:history:")
INDENT = "    "
_ELEMENT_NAME = re.compile(r"\s*<[^\s/>]+")


class Pieces(NamedTuple):
    # The predicate and value, if the statement's subject has a name.
    slot: tuple[str, Value] | None
    # What stands beside that, such as an `owl:Axiom`.
    others: list[Description]


def attributes(values: Mapping[str, str | None]) -> str:
    return "".join(f" {name}={attribute(value)}" for name, value in values.items() if value is not None)


def tagged(lines: Iterable[str], tags: str) -> list[str]:
    """An element's lines, with more attributes on it."""
    first, *rest = lines
    return [_ELEMENT_NAME.sub(lambda match: match[0] + tags, first, count=1), *rest]


def _holdable(text: str) -> str:
    return "".join(each if can_hold(each) else "\ufffd" for each in text)


class PieceWriter(RdfXmlWriter):
    def __init__(self, statements: Collection[str], prefixes: Mapping[str, str], own: Mapping[str, str]) -> None:
        """`own` has the dialect's prefixes, which win over the ontology's."""
        super().__init__({**prefixes, "history": HISTORY.iri, **own})
        whole = StatementSet(set(statements), prefixes)
        self._expander = Expander(set(whole.headers()))
        try:
            found = read_quietly(write_rdfxml(whole).encode(), "").statements
        except ReadError:
            found = set()
        self.unspellable = whole.statements() - found - set(map(bare, found))

    def pieces(self, text: str) -> Pieces:
        described = described_together([text], self._expander)[""]
        if text[0] != "<":
            return Pieces(None, described)
        return Pieces(described[0].pairs[0], described[1:])

    @staticmethod
    def verbatim(text: str) -> list[str]:
        """What XML cannot spell goes in as N-Quads, in a JSON string."""
        lines = json.dumps(write_lines(StatementSet({text}), with_graphs=True))
        return [f"{INDENT}<history:Statement>{escaped(lines)}</history:Statement>"]

    @staticmethod
    def record(entry: Entry, **more: str) -> str:
        values = {"number": entry.number, "label": entry.label, "validFrom": time_stamp(entry.valid_from)}
        values |= {"recorded": time_stamp(entry.recorded) if entry.recorded else None, "origin": entry.origin}
        values |= {"author": entry.author or None, "message": entry.message or None, **more}
        return f"{INDENT}<history:Version{attributes({k: text and _holdable(text) for k, text in values.items()})}/>"

    def document(self, blocks: Iterable[list[str]], base: str | None = None) -> bytes:
        return f"{DECLARATION}\n{self.root(blocks, base)}".encode()

    def root(self, blocks: Iterable[list[str]], base: str | None = None) -> str:
        body = ["\n".join(block) for block in blocks if block]
        root = {f"xmlns{':' * bool(prefix)}{prefix}": iri for prefix, iri in self.prefixes.items()} | {"xml:base": base}
        opening = "\n        ".join(attributes({name: value}) for name, value in root.items() if value)
        return "\n\n".join([f"<rdf:RDF{opening}>", *body, "</rdf:RDF>\n"])
