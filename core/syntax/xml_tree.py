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
    # Loading it takes longer than most commands do.
    from xmlschema import XMLSchema

    return XMLSchema(text, allow="local")


@cache
def _shipped(name: str) -> XMLSchema:
    return xml_schema((files("ontotrail.resources") / "schemas" / name).read_text(encoding="utf-8"))


def _qualified(name: str) -> str:
    return "{" * ("}" in name) + name


class XmlTree:
    """Elements and attributes go by their local names, since published examples often leave a prefix undeclared."""

    def __init__(self, data: bytes, file: str, namespace: str | None = "") -> None:
        """Every element is taken to be in `namespace`, or with None in the one that it declares."""
        self.file, self._lines = file, dict[Element, int]()
        builder, parser, depth = TreeBuilder(), expat.ParserCreate("utf-8", "}" if namespace is None else None), 0

        def start(name: str, given: dict[str, str]) -> None:
            nonlocal depth
            if (depth := depth + 1) > limits.DOCUMENT_NESTING:
                raise ReadError(f"elements nest deeper than {limits.DOCUMENT_NESTING} levels", parser.CurrentLineNumber)
            own = {
                key.rpartition(":")[2]: value for key, value in given.items() if not key.startswith(("xmlns", "xsi:"))
            }
            tag = f"{{{namespace}}}" * bool(namespace) + name.rpartition(":")[2]
            if namespace is None:
                tag, own = _qualified(name), {_qualified(key): value for key, value in given.items()}
            self._lines[builder.start(tag, own)] = parser.CurrentLineNumber

        def end(name: str) -> None:
            nonlocal depth
            depth -= 1
            builder.end(name)

        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, builder.data
        try:
            try:
                parser.Parse(xml_text.prepare(decode(data, []), []), True)
            except expat.ExpatError as error:
                raise xml_text.malformed(error) from None
        except ReadError as error:
            raise error.in_file(file) from None
        self.root = builder.close()

    def error(self, element: Element, cause: str) -> ReadError:
        return ReadError(cause, self._lines.get(element), file=self.file)

    def faults(self, schema: XMLSchema) -> Iterator[tuple[Element, str]]:
        for fault in schema.iter_errors(self.root):
            found = getattr(fault, "invalid_child", None)
            element = (
                found if isinstance(found, Element) else fault.elem if isinstance(fault.elem, Element) else self.root
            )
            yield element, " ".join((fault.reason or fault.message).split()).rstrip(".")

    def require(self, root: str, schema: str) -> None:
        """`schema` is a file in resources/schemas."""
        if (found := self.root.tag.rpartition("}")[2]) != root:
            raise self.error(self.root, f"its root element is {found}, and not {root}")
        for element, cause in self.faults(_shipped(schema)):
            raise self.error(element, f"in {element.tag.rpartition('}')[2]}: {cause}")
