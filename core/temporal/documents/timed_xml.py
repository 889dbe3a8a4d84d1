"""Reads XML whose elements carry time, and gives back the plain RDF/XML that holds at one position."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise
from xml.parsers import expat

from ...errors import OntotrailError, ReadError
from ...history.dates import moment_of
from ...model import vocabulary as v
from ...syntax import xml_text
from ...syntax.archives import unpack
from ...syntax.charsets import decode
from ...syntax.read import read_quietly
from ..presence import Sweep
from .chronicle import Entry
from .xml_pieces import HISTORY, attributes

# Takes an attribute's namespace and its local name in lower case.
IsTag = Callable[[str, str], bool]


@dataclass(eq=False)
class Element:
    name: str
    namespace: str
    line: int
    parent: Element | None
    scope: dict[str, str]
    attributes: dict[str, str] = field(default_factory=dict)
    # The attributes that are about time, by their local names in lower case.
    tags: dict[str, str] = field(default_factory=dict)
    children: list[Element] = field(default_factory=list)
    text: str = ""
    # The positions at which it holds, if its parent does.
    mask: int = -1
    # Whether only its children are RDF/XML.
    is_wrapper: bool = False

    @property
    def local(self) -> str:
        return self.name.rpartition(":")[2]

    def rdf_attribute(self, *locals_: str) -> str | None:
        """The name under which it has one of these attributes of RDF's, in whatever case."""
        for name in self.attributes:
            prefix, _, local = name.rpartition(":")
            if local.lower() in locals_ and (not prefix or self.scope.get(prefix) == v.rdf.iri):
                return name
        return None

    def error(self, cause: str) -> ReadError:
        return ReadError(cause, self.line)

    def moment(self, text: str, what: str) -> datetime:
        try:
            return moment_of(text)
        except OntotrailError as error:
            raise self.error(f"in {what}, {error}") from None


class TimedXml:
    def __init__(self, data: bytes, is_tag: IsTag) -> None:
        data = xml_text.prepare(decode(unpack(data), []), [])
        self.elements: list[Element] = []
        # In the order of the document: an element with None for its start, "" for its end, or else some text in it.
        self._events: list[tuple[Element, str | None]] = []
        self._is_tag, self._open = is_tag, list[Element]()
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        try:
            parser.Parse(data, True)
        except expat.ExpatError as error:
            raise xml_text.malformed(error) from None
        self.root = self.elements[0]
        own = [each for each in self.elements if each.namespace == HISTORY.iri]
        self.records = [each for each in own if each.local == "Version"]
        self._verbatim = [each for each in own if each.local == "Statement"]
        self._sweep: Sweep | None = None

    def _start(self, name: str, given: dict[str, str]) -> None:
        parent = self._open[-1] if self._open else None
        declared = {key[6:]: value for key, value in given.items() if key.partition(":")[0] == "xmlns"}
        scope = {**(parent.scope if parent else {}), **declared} if declared or not parent else parent.scope
        element = Element(name, scope.get(name.rpartition(":")[0], ""), self._parser.CurrentLineNumber, parent, scope)
        for key, value in given.items():
            prefix, _, local = key.rpartition(":")
            namespace = scope.get(prefix, "") if prefix else ""
            is_tag = prefix != "xmlns" and (namespace == HISTORY.iri or self._is_tag(namespace, local.lower()))
            (element.tags if is_tag else element.attributes)[local.lower() if is_tag else key] = value
        if parent:
            parent.children.append(element)
        self.elements.append(element)
        self._open.append(element)
        self._events.append((element, None))

    def _end(self, _name: str) -> None:
        self._events.append((self._open.pop(), ""))

    def _characters(self, text: str) -> None:
        if self._open[-1].namespace == HISTORY.iri:
            self._open[-1].text += text
        self._events.append((self._open[-1], text))

    @property
    def prefixes(self) -> dict[str, str]:
        return {prefix: iri for prefix, iri in self.root.scope.items() if iri != HISTORY.iri}

    def entry(self, record: Element) -> Entry:
        given = record.attributes
        if missing := [name for name in ("number", "validFrom") if name not in given]:
            raise record.error(f"this version has no {missing[0]}")
        recorded = record.moment(given["recorded"], "recorded") if "recorded" in given else None
        texts = given.get("label"), given.get("message", ""), given.get("author", "")
        return Entry(
            given["number"], record.moment(given["validFrom"], "validFrom"), *texts, recorded, given.get("origin")
        )

    def masks_changed(self) -> None:
        self._sweep = None

    def _spell(self) -> Iterator[tuple[str, int]]:
        masks: dict[Element | None, int] = {None: -1}
        for element in self.elements:
            masks[element] = masks[element.parent] & element.mask if element.namespace != HISTORY.iri else 0
        for (each, text), (following, its_text) in pairwise([*self._events, (self.root, "")]):
            if each.is_wrapper:
                continue
            if text is None:
                yield f"<{each.name}{attributes(each.attributes)}>", masks[each]
            else:
                # An indent comes and goes with its element.
                owner = following if its_text is None and text.isspace() else each
                yield xml_text.escaped(text) or f"</{each.name}>", masks[owner]

    def statements_at(self, position: int) -> set[str]:
        self._sweep = self._sweep or Sweep(self._spell())
        bit = 1 << position
        try:
            found = read_quietly("".join(self._sweep.at(position)).encode(), "").statements
        except ReadError as error:
            raise ReadError(f"without its tags it is not RDF/XML: {error.cause}") from None
        return found | self._verbatim_at(bit)

    def _verbatim_at(self, bit: int) -> set[str]:
        lines = []
        for element in (each for each in self._verbatim if each.mask & bit):
            try:
                lines.append("" + json.loads(element.text))
            except (ValueError, TypeError, RecursionError):
                raise element.error("this statement is not a JSON string") from None
        return read_quietly("".join(lines).encode(errors="replace"), "").statements if any(lines) else set()
