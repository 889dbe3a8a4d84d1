"""Small XML documents that are not ontologies, as trees whose elements know their lines."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from .. import limits
from ..errors import ReadError
from . import xml_text
from .charsets import decode

if TYPE_CHECKING:
    from xmlschema import XMLSchema

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


def xml_schema(text: str) -> XMLSchema:
    """Compiles an XML Schema, which may not fetch anything."""
    # Loading it takes longer than most commands do.
    from xmlschema import XMLSchema

    return XMLSchema(text, allow="local")


@cache
def _shipped_schema(name: str) -> XMLSchema:
    return xml_schema((files("ontotrail.resources") / "schemas" / name).read_text(encoding="utf-8"))


class XmlTree:
    """A parsed document, whose errors name its file and lines.

    Elements and attributes go by their local names, since published examples often leave a prefix undeclared.
    Every element is taken to be in `namespace`, or with None in the one that it declares.
    """

    def __init__(self, data: bytes, file: str, namespace: str | None = "") -> None:
        self.file = file
        parser = _TreeParser(namespace)
        try:
            self.root = parser.parse(data)
        except ReadError as error:
            raise error.in_file(file) from None
        self._lines = parser.lines

    def error(self, element: Element, cause: str) -> ReadError:
        return ReadError(cause, self._lines.get(element), file=self.file)

    def faults(self, schema: XMLSchema) -> Iterator[tuple[Element, str]]:
        """Yields each element that breaks the schema, with the cause."""
        for fault in schema.iter_errors(self.root):
            element = getattr(fault, "invalid_child", None)
            if not isinstance(element, Element):
                element = fault.elem
            if not isinstance(element, Element):
                element = self.root
            cause = " ".join((fault.reason or fault.message).split())
            yield element, cause.rstrip(".")

    def require(self, root: str, schema: str) -> None:
        """Raises ReadError unless the document has this root and follows `schema`, a file in resources/schemas."""
        if _local_tag(self.root) != root:
            raise self.error(self.root, f"its root element is {_local_tag(self.root)}, and not {root}")
        for element, cause in self.faults(_shipped_schema(schema)):
            raise self.error(element, f"in {_local_tag(element)}: {cause}")


class _TreeParser:
    def __init__(self, namespace: str | None) -> None:
        self.lines: dict[Element, int] = {}
        self._namespace = namespace
        self._depth = 0
        self._builder = TreeBuilder()
        self._parser = expat.ParserCreate("utf-8", namespace_separator="}" if namespace is None else None)
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._builder.data

    def parse(self, data: bytes) -> Element:
        try:
            self._parser.Parse(xml_text.prepare(decode(data, []), []), True)
        except expat.ExpatError as error:
            raise xml_text.malformed(error) from None
        return self._builder.close()

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        line = self._parser.CurrentLineNumber
        self._depth += 1
        if self._depth > limits.DOCUMENT_NESTING:
            raise ReadError(f"elements nest deeper than {limits.DOCUMENT_NESTING} levels", line)
        element = self._builder.start(self._tag(name), self._attributes(attributes))
        self.lines[element] = line

    def _end(self, name: str) -> None:
        self._depth -= 1
        self._builder.end(name)

    def _tag(self, name: str) -> str:
        if self._namespace is None:
            return _qualified(name)
        if self._namespace:
            return f"{{{self._namespace}}}{_without_prefix(name)}"
        return _without_prefix(name)

    def _attributes(self, given: dict[str, str]) -> dict[str, str]:
        attributes = {}
        for name, value in given.items():
            if self._namespace is None:
                attributes[_qualified(name)] = value
            elif not name.startswith(("xmlns", "xsi:")):
                attributes[_without_prefix(name)] = value
        return attributes


def _qualified(name: str) -> str:
    """Turns expat's `namespace}local` into ElementTree's `{namespace}local`."""
    return "{" + name if "}" in name else name


def _without_prefix(name: str) -> str:
    return name.rpartition(":")[2]


def _local_tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]
