"""The layout of the Functional syntax."""

import re

from ..model.axioms import is_declaration
from ..model.ontology import Ontology
from ..model.types import Iri, StatementText
from ..syntax.abbreviator import Abbreviator
from ..syntax.owl.axiom_list import AxiomList
from ..syntax.owl.functional_writer import functional_lines
from .base import Layout, LayoutError

_TOKEN = re.compile(
    rb"""  "(?:[^"\\]|\\.)*+"                          # a string
         | <[^>\n]*+>                                  # an IRI
         | (?P<comment>(?<![^\s()])\#[^\n]*+)
         | (?P<keyword>[A-Za-z]*+)\s*+(?P<open>\()
         | (?P<close>\))
         | [^\s()"<]++                                 # any other word
    """,
    re.VERBOSE | re.DOTALL,
)


class FunctionalLayout(Layout):
    """Each axiom, import and annotation inside `Ontology( )` is a block."""

    is_flat = True
    between_blocks = b"\n"

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        self._find_axioms()
        if not self.start:
            raise LayoutError("it has no Ontology( )")
        self.end = self.end_of(-1) if self.spans else self.start

    def _find_axioms(self) -> None:
        """Sets `spans`, and moves `start` past the ontology's IRI and version IRI."""
        depth = 0
        axiom_start = 0
        for match in _TOKEN.finditer(self.text):
            kind = match.lastgroup
            if kind == "open":
                if depth == 0 and match["keyword"] == b"Ontology":
                    self.start = match.end()
                elif depth == 1:
                    axiom_start = match.start()
                depth += 1
            elif kind == "close":
                if depth == 2 and self.start:
                    self.spans.append((axiom_start, match.end()))
                depth -= 1
            elif depth == 1 and kind != "comment" and self.start and not self.spans:
                self.start = match.end()

    def document(self, position: int, body: bytes) -> bytes:
        return self.text[: self.start] + b"\n" + body + b"\n)"

    def is_implied(self, statement: StatementText) -> bool:
        return is_declaration(statement)

    def new_blocks(self, entity: Iri, statements: list[StatementText]) -> list[bytes]:
        blocks: list[bytes] = []
        for lines in functional_lines(AxiomList(self.wanted, statements), Abbreviator(self.wanted.prefixes)):
            blocks += map(self.encoded, lines)
        return blocks
