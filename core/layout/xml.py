"""The layout of RDF/XML and of OWL/XML."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..model import vocabulary as v
from ..model.axioms import is_declaration
from ..model.ontology import Ontology, StatementSet
from ..syntax.abbreviator import Abbreviator
from ..syntax.owl.axiom_list import AxiomList
from ..syntax.owl.xml_writer import OwlXmlWriter
from ..syntax.rdf.descriptions import descriptions
from ..syntax.rdf.xml_writer import RdfXmlWriter
from ..syntax.xml_text import attribute, root_start
from .blocks import Addition, Block, Layout, LayoutError, Span, block_from

_MARKUP = re.compile(
    rb"""<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<(/?)([^\s/>]+)(?:[^>"']++|"[^"]*"|'[^']*')*+>""", re.S
)
_LABEL = re.compile(rb"""nodeID\s*=\s*["']([^"']*)""")
_INDENT = "    "


def _children(text: bytes, start: int, end: int) -> Iterator[tuple[bytes | None, Span]]:
    """The elements, by name, and the comments that lie directly in a stretch of content."""
    depth, opened = 0, start
    for match in _MARKUP.finditer(text, start, end):
        if depth == 0:
            opened = match.start()
        if match[2]:
            depth += -1 if match[1] else 0 if match[0].endswith(b"/>") else 1
        if depth < 0:
            return
        if depth == 0:
            yield match[2], (opened, match.end())


def _start_tag(text: bytes, start: int) -> re.Match[bytes]:
    match = _MARKUP.match(text, start)
    if match is None:
        raise LayoutError
    return match


class _XmlLayout(Layout):
    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        root = _start_tag(text, root_start(text))
        if root[0].endswith(b"/>") or not root[2].endswith((b"RDF", b"Ontology")):
            raise LayoutError
        self.prologue, self._epilogue = text[: root.end()], b"</%b>" % root[2]
        self.spans = [span for name, span in _children(text, root.end(), len(text)) if name]
        self.end = self.spans[-1][1] if self.spans else root.end()
        first = self.spans[0][0] if self.spans else 0
        indent = text[text.rfind(b"\n", 0, first) + 1 : first]
        self.indent = indent.decode() if indent.isspace() else _INDENT

    def document(self, position: int, body: bytes) -> bytes:
        return self.prologue + body + self._epilogue


class RdfXmlLayout(_XmlLayout):
    is_rdf = True

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        self.between_blocks = f"\n\n{self.indent}".encode()
        self.between_parts = f"\n{self.indent}{_INDENT}".encode()

    def block(self, position: int) -> Block:
        start, end = self.spans[position]
        tag = _start_tag(self.text, start)
        if not re.search(rb"\b(?:about|ID)\s*=", tag[0]):
            return Block(self.source(position))
        if tag[0].endswith(b"/>"):
            return Block(tag[0][:-2].rstrip() + b">", [], self.encoded(f"\n{self.indent}") + b"</%b>" % tag[2])
        children = [(name, span[0], [span]) for name, span in _children(self.text, tag.end(), end)]
        return (
            block_from(self.text, (start, end), children) if children else Block(tag[0], [], self.text[tag.end() : end])
        )

    def marked(self, block: Block) -> bytes | None:
        mark = f'<comment xmlns="{v.rdfs.iri}"/>'.encode()
        return block.head + mark + block.tail if block.tail else None

    def label_defined(self, position: int) -> bytes | None:
        return next(iter(self.labels_in(_start_tag(self.text, self.spans[position][0])[0])), None)

    def labels_in(self, body: bytes) -> list[bytes]:
        return _LABEL.findall(body)

    def _element(self, writer: RdfXmlWriter, lines: Iterator[str]) -> bytes:
        """Declares on the element itself any prefix that the root does not."""
        text = "\n".join(lines).lstrip()
        new = {prefix: iri for prefix, iri in writer.prefixes.items() if self.wanted.prefixes.get(prefix) != iri}
        declared = "".join(
            f" xmlns:{p}={attribute(iri)}" for p, iri in new.items() if re.search(rf"[< ]{re.escape(p)}:", text)
        )
        return self.encoded(re.sub(r"<[^\s/>]+", lambda match: match[0] + declared, text, count=1))

    def additions(self, entity: str, statements: list[str], block: Block) -> list[Addition]:
        writer = RdfXmlWriter(self.wanted.prefixes)
        described = descriptions(StatementSet(set(statements))).get("", [])
        pairs = [pair for each in described if each.subject == entity for pair in each.pairs]
        texts = filter(None, (self._element(writer, writer.property(*pair, self.indent + _INDENT)) for pair in pairs))
        return [Addition(_start_tag(text, 0)[2], b"", text) for text in texts]

    def new_blocks(self, entity: str, statements: list[str]) -> list[bytes]:
        writer = RdfXmlWriter(self.wanted.prefixes)
        described = descriptions(StatementSet(set(statements))).get("", [])
        return [self._element(writer, writer.node(each, self.indent)) for each in described]


class OwlXmlLayout(_XmlLayout):
    is_flat = True

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        self.between_blocks = f"\n{self.indent}".encode()
        prefixes = [span for span in self.spans if text.startswith(b"<Prefix", span[0])]
        self.prologue += b"".join(text[start:end] for start, end in prefixes)
        self.start = prefixes[-1][1] if prefixes else len(self.prologue)
        self.spans = sorted(set(self.spans).difference(prefixes))

    def is_implied(self, statement: str) -> bool:
        return is_declaration(statement)

    def new_blocks(self, entity: str, statements: list[str]) -> list[bytes]:
        writer = OwlXmlWriter(Abbreviator(self.wanted.prefixes, with_standard=False))
        return [
            self.encoded(text.lstrip()) for text in writer.elements(AxiomList(self.wanted, statements), self.indent)
        ]
