"""The layout of Turtle, N-Triples and N-Quads."""

from __future__ import annotations

import re
from bisect import bisect_left

from ..model import vocabulary as v
from ..model.ontology import Ontology, StatementSet
from ..syntax.abbreviator import Abbreviator
from ..syntax.rdf.descriptions import Description, descriptions
from ..syntax.rdf.flat_writers import write_lines
from ..syntax.rdf.turtle_writer import TurtleWriter
from .blocks import Addition, Block, Layout, LayoutError, Span, block_from

_TOKEN = re.compile(
    rb"""(?:\s++|\#[^\n]*+|\xef\xbb\xbf)*+(
        \"\"\"(?:[^"\\]|\\.|"(?!""))*+\"\"\" | '''(?:[^'\\]|\\.|'(?!''))*+''' | "(?:[^"\\]|\\.)*+" | '(?:[^'\\]|\\.)*+'
      | <[^>]*+> | [\[\](){};,] | (?:[^\s\[\](){};,.<"'\#\\]|\\.|\.+(?=[\w:%\\-]))++ | . | \Z
    )""",
    re.VERBOSE | re.DOTALL,
)
_LABEL = re.compile(rb"_:[\w-]+(?:\.+[\w-]+)*")
_INDENT = "    "


class TurtleLayout(Layout):
    is_rdf = True
    between_parts = b" ;\n    "
    between_items = b" ,\n        "

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        self._writer = TurtleWriter(Abbreviator(wanted.prefixes, with_standard=False))
        self._directives: list[Span] = []
        start, opening = None, b""
        for match in _TOKEN.finditer(text):
            token = match[1]
            if token in (b"{", b"}"):
                raise LayoutError
            if start is None:
                start, opening = match.start(1), token.lower()
            is_bare_directive = opening in (b"prefix", b"base")
            if token[:1] == b"<" if is_bare_directive else token == b".":
                is_directive = is_bare_directive or opening[:1] == b"@"
                (self._directives if is_directive else self.spans).append((start, match.end()))
                start = None

    def block(self, position: int) -> Block:
        start, end = self.spans[position]
        # The spans of the terms outside any bracket, and the punctuation between them.
        terms: list[Span | bytes] = []
        depth = 0
        for match in _TOKEN.finditer(self.text, start, end - 1):
            token = match[1]
            is_suffix = token[:1] in (b"@", b"^") or self.text[match.start(1) - 2 : match.start(1)] == b"^^"
            if depth or (is_suffix and terms):
                assert isinstance(terms[-1], tuple)
                terms[-1] = terms[-1][0], match.end()
            elif token:
                terms.append(token if token in (b";", b",") else match.span(1))
            depth += (token in (b"[", b"(")) - (token in (b"]", b")"))
        groups: list[tuple[bytes | None, int, list[Span]]] = []
        expects_predicate = True
        for term in terms[1:]:
            if isinstance(term, bytes):
                expects_predicate = term == b";"
            elif expects_predicate:
                groups.append((self.text[term[0] : term[1]], term[0], []))
                expects_predicate = False
            else:
                groups[-1][2].append(term)
        is_about_one_thing = self.text[start : start + 1] not in b"[(_"
        return block_from(self.text, (start, end), groups if is_about_one_thing else [])

    def document(self, position: int, body: bytes) -> bytes:
        before = self._directives[: bisect_left(self._directives, self.spans[position])]
        return b"\n".join([*(self.text[start:end] for start, end in before), body, b"#"])

    def baseline(self, block: Block) -> bytes | None:
        return None

    def marked(self, block: Block) -> bytes | None:
        return block.head + f' {v.COMMENT} "" .'.encode() if block.parts else None

    def label_defined(self, position: int) -> bytes | None:
        match = _LABEL.match(self.text, self.spans[position][0])
        return match[0] if match else None

    def labels_in(self, body: bytes) -> list[bytes]:
        return _LABEL.findall(body)

    def _described(self, statements: list[str]) -> list[Description]:
        return descriptions(StatementSet(set(statements))).get("", [])

    def additions(self, entity: str, statements: list[str], block: Block) -> list[Addition]:
        additions = []
        for description in self._described(statements):
            for predicate, value in description.pairs if description.subject == entity else ():
                name = self.encoded("a" if predicate == v.TYPE else self._writer.term(predicate))
                additions.append(Addition(name, name + b" ", self.encoded(self._writer.value(value, _INDENT))))
        return additions

    def new_blocks(self, entity: str, statements: list[str]) -> list[bytes]:
        return [self.encoded(self._writer.description(each)) for each in self._described(statements)]


class LinesLayout(TurtleLayout):
    is_flat = True
    between_blocks = b"\n"

    def block(self, position: int) -> Block:
        return Block(self.source(position))

    def new_blocks(self, entity: str, statements: list[str]) -> list[bytes]:
        return [self.encoded(write_lines(StatementSet(set(statements)), with_graphs=True).rstrip())]
