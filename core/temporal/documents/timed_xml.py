"""Reads XML whose elements carry time, and gives back the plain RDF/XML that holds at one position."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple
from xml.parsers import expat

from ...errors import OntotrailError, ReadError
from ...history.dates import moment_of
from ...model import vocabulary as v
from ...model.types import StatementText
from ...syntax import xml_text
from ...syntax.archives import unpack
from ...syntax.charsets import decode
from ...syntax.read import read_quietly
from ..masks import holds_at
from ..sweep import Sweep
from .chronicle import Entry
from .xml_pieces import HISTORY, attributes

# Tells from an attribute's namespace, and its local name in lower case, whether it is about time.
IsTag = Callable[[str, str], bool]


@dataclass(eq=False)
class Element:
    """An XML element. A dialect's reader sets its `mask` from its `tags`."""

    name: str
    namespace: str
    line: int
    parent: Element | None
    # The namespaces by their prefixes.
    scope: dict[str, str]
    attributes: dict[str, str] = field(default_factory=dict)
    # The attributes that are about time, by their local names in lower case.
    tags: dict[str, str] = field(default_factory=dict)
    children: list[Element] = field(default_factory=list)
    # Kept only for Ontotrail's own elements.
    text: str = ""
    # The positions at which it holds, if its parent does.
    mask: int = -1
    # Whether only its children are RDF/XML.
    is_wrapper: bool = False

    @property
    def local(self) -> str:
        return self.name.rpartition(":")[2]

    def rdf_attribute(self, *local_names: str) -> str | None:
        """Returns the name under which it has one of these attributes of RDF's, in whatever case."""
        for name in self.attributes:
            prefix, _, local = name.rpartition(":")
            if local.lower() in local_names and (not prefix or self.scope.get(prefix) == v.rdf.iri):
                return name
        return None

    def error(self, cause: str) -> ReadError:
        return ReadError(cause, self.line)

    def moment(self, text: str, attribute_name: str) -> datetime:
        """Reads a time that one of its attributes gives."""
        try:
            return moment_of(text)
        except OntotrailError as error:
            raise self.error(f"in {attribute_name}, {error}") from None


class _Kind(Enum):
    START = auto()
    TEXT = auto()
    END = auto()


class _Event(NamedTuple):
    kind: _Kind
    element: Element
    text: str = ""


class TimedXml:
    """A parsed document, from which the statements at each position can be read once its masks are set."""

    def __init__(self, data: bytes, is_tag: IsTag) -> None:
        self.elements: list[Element] = []
        self._is_tag = is_tag
        self._events: list[_Event] = []
        self._open: list[Element] = []
        self._sweep: Sweep | None = None

        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters
        text = xml_text.prepare(decode(unpack(data), []), [])
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            raise xml_text.malformed(error) from None

        self.root = self.elements[0]
        self.records = self._own_elements("Version")
        self._verbatim = self._own_elements("Statement")

    @property
    def prefixes(self) -> dict[str, str]:
        return {prefix: namespace for prefix, namespace in self.root.scope.items() if namespace != HISTORY.iri}

    def entry(self, record: Element) -> Entry:
        """Reads one of the `records`."""
        given = record.attributes
        for name in ("number", "validFrom"):
            if name not in given:
                raise record.error(f"this version has no {name}")
        recorded = None
        if "recorded" in given:
            recorded = record.moment(given["recorded"], "recorded")
        return Entry(
            number=given["number"],
            valid_from=record.moment(given["validFrom"], "validFrom"),
            label=given.get("label"),
            message=given.get("message", ""),
            author=given.get("author", ""),
            recorded=recorded,
            origin=given.get("origin"),
        )

    def masks_changed(self) -> None:
        """Must be called if a mask is set after `statements_at` was first called."""
        self._sweep = None

    def statements_at(self, position: int) -> set[StatementText]:
        if self._sweep is None:
            self._sweep = Sweep(self._masked_markup())
        try:
            statements = read_quietly("".join(self._sweep.at(position)).encode(), "").statements
        except ReadError as error:
            raise ReadError(f"without its tags it is not RDF/XML: {error.cause}") from None
        return statements | self._verbatim_at(position)

    def _own_elements(self, local: str) -> list[Element]:
        return [element for element in self.elements if element.namespace == HISTORY.iri and element.local == local]

    def _start(self, name: str, given: dict[str, str]) -> None:
        parent = self._open[-1] if self._open else None
        scope = _scope(parent, given)
        element = Element(
            name=name,
            namespace=scope.get(name.rpartition(":")[0], ""),
            line=self._parser.CurrentLineNumber,
            parent=parent,
            scope=scope,
        )
        for key, value in given.items():
            prefix, _, local = key.rpartition(":")
            # An attribute without a prefix is in no namespace, not even the default one.
            namespace = scope.get(prefix, "") if prefix else ""
            if prefix != "xmlns" and (namespace == HISTORY.iri or self._is_tag(namespace, local.lower())):
                element.tags[local.lower()] = value
            else:
                element.attributes[key] = value
        if parent:
            parent.children.append(element)
        self.elements.append(element)
        self._open.append(element)
        self._events.append(_Event(_Kind.START, element))

    def _end(self, _name: str) -> None:
        self._events.append(_Event(_Kind.END, self._open.pop()))

    def _characters(self, text: str) -> None:
        element = self._open[-1]
        if element.namespace == HISTORY.iri:
            element.text += text
        self._events.append(_Event(_Kind.TEXT, element, text))

    def _masked_markup(self) -> Iterator[tuple[str, int]]:
        """Yields the document without its tags, piece by piece, each with the positions at which it holds."""
        masks: dict[Element | None, int] = {None: -1}
        for element in self.elements:
            if element.namespace == HISTORY.iri:
                masks[element] = 0
            else:
                masks[element] = masks[element.parent] & element.mask

        for (kind, element, text), following in pairwise([*self._events, _Event(_Kind.END, self.root)]):
            if element.is_wrapper:
                continue
            if kind is _Kind.START:
                yield f"<{element.name}{attributes(element.attributes)}>", masks[element]
            elif kind is _Kind.END:
                yield f"</{element.name}>", masks[element]
            elif following.kind is _Kind.START and text.isspace():
                # An indent comes and goes with its element.
                yield xml_text.escaped(text), masks[following.element]
            else:
                yield xml_text.escaped(text), masks[element]

    def _verbatim_at(self, position: int) -> set[StatementText]:
        quads = "".join(_json_string(element) for element in self._verbatim if holds_at(element.mask, position))
        if not quads:
            return set()
        return read_quietly(quads.encode(errors="replace"), "").statements


def _scope(parent: Element | None, given: dict[str, str]) -> dict[str, str]:
    """Returns the namespaces in force in an element. Most declare none, and share their parent's."""
    scope = parent.scope if parent else {}
    for key, value in given.items():
        keyword, _, prefix = key.partition(":")
        if keyword == "xmlns":
            scope = scope | {prefix: value}
    return scope


def _json_string(element: Element) -> str:
    try:
        value = json.loads(element.text)
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, str):
        raise element.error("this statement is not a JSON string")
    return value
