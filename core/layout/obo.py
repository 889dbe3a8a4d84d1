"""The layout of an OBO file."""

from __future__ import annotations

import re

from ..lazy import lazy
from ..model.ontology import Ontology
from ..syntax.obo import terms as t
from ..syntax.obo.writer import RANKS, OboWriter
from .blocks import Addition, Block, Layout, Part

_HEADING = re.compile(rb"^\[\w+\]", re.M)
_LINE = re.compile(rb"(\s*)(([\w.-]*)[^\r\n]*)")
_NAMING = re.compile(rb"^(?:ontology|idspace|default-namespace):[^\r\n]*", re.M)
_MAPPING = re.compile(rb"^(?:id|xref|is_metadata_tag|is_class_level):[^\r\n]*", re.M)
# The lines of these tags make one axiom together.
_JOINT = (b"intersection_of", b"union_of")


class OboLayout(Layout):
    between_parts = b"\n"

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        starts = [0, *(match.start() for match in _HEADING.finditer(text) if match.start())]
        self.spans = [(a, a + len(text[a:b].rstrip())) for a, b in zip(starts, [*starts[1:], len(text)], strict=True)]
        self._naming = b"\n".join([b"format-version: 1.2", *_NAMING.findall(self.source(0))])
        typedefs = (self.source(n) for n, (start, _) in enumerate(self.spans) if text.startswith(b"[Typedef]", start))
        self._typedefs = [_MAPPING.findall(source) for source in typedefs]

    @lazy
    def _writer(self) -> OboWriter:
        return OboWriter(self.wanted)

    def block(self, position: int) -> Block:
        source = self.source(position)
        heading = _HEADING.match(source)
        block = Block(heading[0] if heading else b"")
        for lead, line, tag in _LINE.findall(source, len(block.head)):
            last = block.parts[-1] if block.parts else None
            if tag in _JOINT and last and last.key == tag:
                last.items[0] = b"", last.items[0][1] + lead + line
            elif line:
                is_fixed = not tag or tag in (b"id", b"ontology", b"idspace")
                block.parts.append(Part(None if is_fixed else tag, lead, b"", [(b"", line)]))
        return block

    def document(self, position: int, body: bytes) -> bytes:
        words = set(body.split())
        used = [
            b"\n".join([b"[Typedef]", *lines])
            for lines in self._typedefs
            if lines and words.intersection(lines[0].split()[1:2])
        ]
        return b"\n".join([self._naming, body, *used, b""])

    def marked(self, block: Block) -> bytes | None:
        return bytes(block.keep(())) + (b'\nproperty_value: rdfs:comment "" xsd:string')

    def is_implied(self, statement: str) -> bool:
        return t.is_bookkeeping(statement)

    def defines_block(self, statement: str) -> bool:
        # The default namespace is in the baseline, but a line of the stanza's own overrides it.
        return f" {t.NAMESPACE} " not in statement

    def rank(self, key: bytes) -> int:
        return RANKS.get(key.decode(), len(RANKS))

    def additions(self, entity: str, statements: list[str], block: Block) -> list[Addition]:
        if block.head:
            clauses = self._writer.stanza(entity, statements)[1:]
        else:
            clauses = self._writer.header_clauses(statements) if entity == self._writer.header else []
        return [Addition(tag.encode(), b"", self.encoded(f"{tag}: {value}")) for tag, value in clauses]

    def new_blocks(self, entity: str, statements: list[str]) -> list[bytes]:
        text = self._writer.stanza_text(entity, statements)
        return [self.encoded(text.rstrip())] if text else []

    def header_additions(self, statements: list[str]) -> list[Addition]:
        """For what no stanza took: definitions of subsets and synonym types, or else axioms in OWL."""
        entities = sorted({text.split(" ", 1)[0] for text in statements})
        clauses = [clause for entity in entities for clause in self._writer.definitions(entity)]
        fresh = [(tag, value) for tag, value in clauses if self.encoded(f"{tag}: {value}") not in self.source(0)]
        clauses = fresh or self._writer.owl_axioms(statements)
        return [Addition(tag.encode(), b"", self.encoded(f"{tag}: {value}")) for tag, value in clauses]
