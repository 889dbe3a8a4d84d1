"""The layout of RDF/XML and of OWL/XML."""

from __future__ import annotations

import re
from abc import ABC
from collections.abc import Iterable, Iterator

from ..model import vocabulary as v
from ..model.axioms import is_declaration
from ..model.ontology import Ontology
from ..model.types import Iri, StatementText
from ..syntax import search
from ..syntax.abbreviator import Abbreviator
from ..syntax.owl.axiom_list import AxiomList
from ..syntax.owl.xml_writer import OwlXmlWriter
from ..syntax.rdf.xml_writer import RdfXmlWriter
from ..syntax.xml_text import attribute, root_start
from .base import Addition, Layout, LayoutError
from .blocks import Block, PartSpans, Span, cut_block
from .rdf import RdfLayout

_MARKUP = re.compile(
    rb"""  <!--.*?--> | <!\[CDATA\[.*?\]\]> | <\?.*?\?>
         | <(?P<slash>/?)(?P<name>[^\s/>]+)(?:[^>"']++|"[^"]*"|'[^']*')*+>
    """,
    re.VERBOSE | re.DOTALL,
)
_DEEPEST_IN_ONE_MATCH = 8
_TAG_OPENING = re.compile(r"<[^\s/>]+")
_SUBJECT_ATTRIBUTE = re.compile(rb"\b(?:about|ID)\s*=")
_LABEL = re.compile(rb"""nodeID\s*=\s*["']([^"']*)""")
_LANGUAGE = re.compile(rb"""\sxml:lang\s*=\s*["']([^"']*)""")
# The writer gives any other literal an attribute.
_PLAIN_LITERAL = re.compile(r"<([^\s/>]+)>(?=[^<]*</\1>)")
# A datatype keeps a text from inheriting a language. An empty xml:lang would too, but is slower to read.
_AS_STRING = f'rdf:datatype="{v.xsd.iri}string"'
_MARK = f'<comment xmlns="{v.rdfs.iri}" xmlns:rdf="{v.rdf.iri}" {_AS_STRING}></comment>'.encode()
_INDENT = "    "


def _element_pattern() -> re.Pattern[bytes]:
    """Returns a pattern for a whole element of moderate depth that holds only text and other elements."""
    start_tag = rb"""<[^\s/>!?](?:[^>"']++|"[^"]*+"|'[^']*+')*+>"""
    element = start_tag + rb"(?<=/>)"
    for _ in range(_DEEPEST_IN_ONE_MATCH):
        element = rb"%b(?:(?<=/>)|[^<]*+(?:%b[^<]*+)*+</[^>]*+>)" % (start_tag, element)
    return re.compile(element)


_ELEMENT = _element_pattern()
_NEXT_ELEMENT = re.compile(rb"[^<]*+(?:<!--.*?-->[^<]*+)*+(%b)" % _ELEMENT.pattern, re.DOTALL)


def _children(text: bytes, start: int, end: int) -> Iterator[tuple[bytes | None, Span]]:
    """Yields the name and span of each element that lies directly in some content. A comment has no name."""
    while (match := _MARKUP.search(text, start, end)) and not match["slash"]:
        start = match.end()
        if match["name"]:
            # A large file has millions of tags, so most elements are taken in one match.
            element = _ELEMENT.match(text, match.start(), end)
            closed = element.end() if element else _end_of_element(text, match.start(), end)
            if closed is None:
                return
            start = closed
        yield match["name"], (match.start(), start)


def _element_spans(text: bytes, start: int) -> list[Span]:
    """Lists the elements among the `_children`. The usual one takes a single match, with the comments before it."""
    spans: list[Span] = []
    while True:
        if match := _NEXT_ELEMENT.match(text, start):
            span = match.span(1)
        elif unusual := next((span for name, span in _children(text, start, len(text)) if name), None):
            span = unusual
        else:
            return spans
        spans.append(span)
        _, start = span


def _end_of_element(text: bytes, start: int, end: int) -> int | None:
    depth = 0
    for match in _MARKUP.finditer(text, start, end):
        if match["slash"]:
            depth -= 1
        elif match["name"] and not _is_empty_element(match):
            depth += 1
        if depth == 0:
            return match.end()
    return None


def _start_tag(text: bytes, start: int) -> re.Match[bytes]:
    match = _MARKUP.match(text, start)
    if match is None:
        raise LayoutError("an element has no start tag")
    return match


def _is_empty_element(tag: re.Match[bytes]) -> bool:
    return tag[0].endswith(b"/>")


class _XmlLayout(Layout, ABC):
    """Each child of the root element is a block."""

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        root = _start_tag(text, root_start(text))
        if _is_empty_element(root) or not root["name"].endswith((b"RDF", b"Ontology")):
            raise LayoutError("its root element is empty, or is itself a description")
        self.prologue = text[: root.end()]
        self._epilogue = b"</%b>" % root["name"]
        self.spans = _element_spans(text, root.end())
        self.end = root.end()
        self.indent = _INDENT
        if self.spans:
            self.end = self.end_of(-1)
            first = self.start_of(0)
            indent = text[text.rfind(b"\n", 0, first) + 1 : first]
            if indent.isspace():
                self.indent = indent.decode()

    def document(self, position: int, body: bytes) -> bytes:
        return self.prologue + body + self._epilogue


class RdfXmlLayout(_XmlLayout, RdfLayout):
    """Each property element of a named resource is a part with one item."""

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        self.between_blocks = f"\n\n{self.indent}".encode()
        self.between_parts = f"\n{self.indent}{_INDENT}".encode()

    def block(self, position: int) -> Block:
        start, end = self.spans[position]
        tag = _start_tag(self.text, start)
        if not _SUBJECT_ATTRIBUTE.search(tag[0]):
            return Block(self.source(position))
        if _is_empty_element(tag):
            # It is opened up, so that it can take children.
            head = tag[0].removesuffix(b"/>").rstrip() + b">"
            return Block(head, tail=self.encoded(f"\n{self.indent}") + b"</%b>" % tag["name"])
        parts = [PartSpans(name, span[0], [span]) for name, span in _children(self.text, tag.end(), end)]
        if not parts:
            return Block(tag[0], tail=self.text[tag.end() : end])
        return cut_block(self.text, (start, end), parts)

    def marked(self, block: Block) -> bytes | None:
        if not block.tail:
            return None
        return block.head + _MARK + block.tail

    def label_defined(self, position: int) -> bytes | None:
        tag = _start_tag(self.text, self.start_of(position))
        match = _LABEL.search(tag[0])
        return match[1] if match else None

    def labels_in(self, body: bytes) -> list[bytes]:
        return _LABEL.findall(body) if search.holds(body, b"nodeID") else []

    def additions(self, entity: Iri, statements: list[StatementText], block: Block) -> list[Addition]:
        writer = RdfXmlWriter(self.wanted.prefixes)
        additions = []
        for description in self.descriptions_of(statements, entity):
            for predicate, value in description.pairs:
                lines = writer.property(predicate, value, self.indent + _INDENT)
                element = self._element(writer, lines, parent_tag=block.head)
                if element:
                    additions.append(Addition(key=_start_tag(element, 0)["name"], opening=b"", text=element))
        return additions

    def new_blocks(self, entity: Iri, statements: list[StatementText]) -> list[bytes]:
        writer = RdfXmlWriter(self.wanted.prefixes)
        return [self._element(writer, writer.node(each, self.indent)) for each in self.descriptions_of(statements)]

    def _element(self, writer: RdfXmlWriter, lines: Iterable[str], parent_tag: bytes = b"") -> bytes:
        """Joins the lines of an element, and declares on it any prefix that the root does not."""
        # The writer makes up prefixes as it yields the lines, so they are joined first.
        text = "\n".join(lines).lstrip()
        if self._has_default_language(parent_tag):
            text = _PLAIN_LITERAL.sub(rf"<\1 {_AS_STRING}>", text)
        declarations = ""
        for prefix, address in writer.prefixes.items():
            is_declared = self.wanted.prefixes.get(prefix) == address
            if not is_declared and re.search(rf"[< ]{re.escape(prefix)}:", text):
                declarations += f" xmlns:{prefix}={attribute(address)}"
        return self.encoded(_TAG_OPENING.sub(lambda match: match[0] + declarations, text, count=1))

    def _has_default_language(self, parent_tag: bytes) -> bool:
        """Tells whether a plain literal would inherit a language from its parent element or from the root."""
        inherited = _LANGUAGE.search(parent_tag) or _LANGUAGE.search(self.prologue, root_start(self.prologue))
        return bool(inherited and inherited[1])


class OwlXmlLayout(_XmlLayout):
    """Each axiom, import and annotation is a block. The Prefix elements count as part of the prologue."""

    is_flat = True

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        self.between_blocks = f"\n{self.indent}".encode()
        self.start = len(self.prologue)
        axioms = []
        for start, end in self.spans:
            if text.startswith(b"<Prefix", start):
                self.prologue += text[start:end]
                self.start = end
            else:
                axioms.append((start, end))
        self.spans = axioms

    def is_implied(self, statement: StatementText) -> bool:
        return is_declaration(statement)

    def new_blocks(self, entity: Iri, statements: list[StatementText]) -> list[bytes]:
        writer = OwlXmlWriter(Abbreviator(self.wanted.prefixes, with_standard=False))
        elements = writer.elements(AxiomList(self.wanted, statements), self.indent)
        return [self.encoded(element.lstrip()) for element in elements]
