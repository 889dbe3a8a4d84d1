"""The layout of the Functional syntax."""

import re

from ..model.axioms import is_declaration
from ..model.ontology import Ontology
from ..syntax.abbreviator import Abbreviator
from ..syntax.owl.axiom_list import AxiomList
from ..syntax.owl.functional_writer import functional_lines
from .blocks import Layout, LayoutError

_TOKEN = re.compile(
    rb'"(?:[^"\\]|\\.)*+"|<[^>\n]*+>|(?<![^\s()])\#[^\n]*+|([A-Za-z]*+)\s*+(\()|(\))|[^\s()"<]++', re.DOTALL
)


class FunctionalLayout(Layout):
    is_flat = True
    between_blocks = b"\n"

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        depth = opened = self.start = 0
        for match in _TOKEN.finditer(text):
            if match[2] and not depth and match[1] == b"Ontology":
                self.start = match.end()
            elif match[2] and depth == 1:
                opened = match.start(1)
            elif match[3] and depth == 2 and self.start:
                self.spans.append((opened, match.end()))
            elif depth == 1 and self.start and not self.spans and not match[3] and match[0][:1] != b"#":
                self.start = match.end()
            depth += bool(match[2]) - bool(match[3])
        if not self.start:
            raise LayoutError
        self.end = self.spans[-1][1] if self.spans else self.start

    def document(self, position: int, body: bytes) -> bytes:
        return self.text[: self.start] + b"\n" + body + b"\n)"

    def is_implied(self, statement: str) -> bool:
        return is_declaration(statement)

    def new_blocks(self, entity: str, statements: list[str]) -> list[bytes]:
        blocks = functional_lines(AxiomList(self.wanted, statements), Abbreviator(self.wanted.prefixes))
        return [self.encoded(line) for block in blocks for line in block]
