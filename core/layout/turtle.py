"""The layout of Turtle, N-Triples and N-Quads."""

from __future__ import annotations

import re
from bisect import bisect_left

from ..model import vocabulary as v
from ..model.ontology import Ontology, StatementSet
from ..model.types import Iri, StatementText
from ..syntax.abbreviator import Abbreviator
from ..syntax.rdf.flat_writers import write_lines
from ..syntax.rdf.turtle_writer import TurtleWriter
from .base import Addition, LayoutError
from .blocks import Block, PartSpans, Span, cut_block
from .rdf import RdfLayout

_TOKEN = re.compile(
    rb"""(?:\s++|\#[^\n]*+|\xef\xbb\xbf)*+                      # space, comments and a byte order mark
      (   \"\"\"(?:[^"\\]|\\.|"(?!""))*+\"\"\"                  # the four kinds of string
        | '''(?:[^'\\]|\\.|'(?!''))*+'''
        | "(?:[^"\\]|\\.)*+"
        | '(?:[^'\\]|\\.)*+'
        | <[^>]*+>                                              # an IRI
        | [\[\](){};,]
        | (?:[^\s\[\](){};,.<"'\#\\]|\\.|\.+(?=[\w:%\\-]))++    # a word, with any dots inside it
        | .
        | \Z
      )""",
    re.VERBOSE | re.DOTALL,
)
_LABEL = re.compile(rb"_:[\w-]+(?:\.+[\w-]+)*")
# These end with their IRI, and have no full stop.
_SPARQL_DIRECTIVES = (b"prefix", b"base")
_ANONYMOUS_OPENINGS = (b"[", b"(", b"_")
_INDENT = "    "


class TurtleLayout(RdfLayout):
    """What a full stop ends is a block. Its predicates are parts, and their objects are items."""

    between_parts = b" ;\n    "
    between_items = b" ,\n        "

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        self._writer = TurtleWriter(Abbreviator(wanted.prefixes, with_standard=False))
        self._directives: list[Span] = []
        self._find_blocks_and_directives()

    def _find_blocks_and_directives(self) -> None:
        start = None
        first_token = b""
        for match in _TOKEN.finditer(self.text):
            token = match[1]
            if token in (b"{", b"}"):
                raise LayoutError("it has graphs in braces")
            if start is None:
                start = match.start(1)
                first_token = token.lower()
            if first_token in _SPARQL_DIRECTIVES:
                if token.startswith(b"<"):
                    self._directives.append((start, match.end()))
                    start = None
            elif token == b".":
                if first_token.startswith(b"@"):
                    self._directives.append((start, match.end()))
                else:
                    self.spans.append((start, match.end()))
                start = None

    def block(self, position: int) -> Block:
        start, end = self.spans[position]
        if self.text.startswith(_ANONYMOUS_OPENINGS, start):
            return Block(self.source(position))
        # The full stop is left out, and the first term is the subject.
        terms = self._outer_terms(start, end - 1)[1:]
        parts: list[PartSpans] = []
        expects_predicate = True
        for term_start, term_end in terms:
            term = self.text[term_start:term_end]
            if term in (b";", b","):
                expects_predicate = term == b";"
            elif expects_predicate:
                parts.append(PartSpans(key=term, start=term_start, items=[]))
                expects_predicate = False
            else:
                parts[-1].items.append((term_start, term_end))
        return cut_block(self.text, (start, end), parts)

    def _outer_terms(self, start: int, end: int) -> list[Span]:
        """Finds terms and punctuation. A bracket with its content is one term, as is a literal with its suffix."""
        terms: list[Span] = []
        depth = 0
        for match in _TOKEN.finditer(self.text, start, end):
            token = match[1]
            is_suffix = token.startswith((b"@", b"^")) or self.text.endswith(b"^^", start, match.start(1))
            if depth or (is_suffix and terms):
                term_start, _ = terms[-1]
                terms[-1] = term_start, match.end()
            elif token:
                terms.append(match.span(1))
            if token in (b"[", b"("):
                depth += 1
            elif token in (b"]", b")"):
                depth -= 1
        return terms

    def document(self, position: int, body: bytes) -> bytes:
        # A prefix can be declared again further down, so only the directives before the block count.
        count = bisect_left(self._directives, self.spans[position])
        directives = [self.text[start:end] for start, end in self._directives[:count]]
        # The closing comment keeps an empty piece from being an empty document.
        return b"\n".join([*directives, body, b"#"])

    def baseline(self, block: Block) -> bytes | None:
        return None

    def marked(self, block: Block) -> bytes | None:
        if not block.parts:
            return None
        return block.head + f' {v.COMMENT} "" .'.encode()

    def label_defined(self, position: int) -> bytes | None:
        match = _LABEL.match(self.text, self.start_of(position))
        return match[0] if match else None

    def labels_in(self, body: bytes) -> list[bytes]:
        return _LABEL.findall(body)

    def additions(self, entity: Iri, statements: list[StatementText], block: Block) -> list[Addition]:
        additions = []
        for description in self.descriptions_of(statements, entity):
            for predicate, value in description.pairs:
                name = self.encoded("a" if predicate == v.TYPE else self._writer.term(predicate))
                text = self.encoded(self._writer.value(value, _INDENT))
                additions.append(Addition(key=name, opening=name + b" ", text=text))
        return additions

    def new_blocks(self, entity: Iri, statements: list[StatementText]) -> list[bytes]:
        return [self.encoded(self._writer.description(each)) for each in self.descriptions_of(statements)]


class LinesLayout(TurtleLayout):
    """N-Triples and N-Quads, in which each line is a block."""

    is_flat = True
    between_blocks = b"\n"

    def block(self, position: int) -> Block:
        return Block(self.source(position))

    def new_blocks(self, entity: Iri, statements: list[StatementText]) -> list[bytes]:
        lines = write_lines(StatementSet(set(statements)), with_graphs=True)
        return [self.encoded(lines.rstrip())]
