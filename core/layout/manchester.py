"""The layout of the Manchester syntax."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..errors import ReadError
from ..model import vocabulary as v
from ..model.axioms import is_declaration
from ..model.ontology import Ontology
from ..syntax.abbreviator import Abbreviator
from ..syntax.owl.axiom_list import AxiomList
from ..syntax.owl.manchester_reader import FrameParser
from ..syntax.owl.manchester_writer import ONE_AXIOM_EACH, ManchesterWriter
from .blocks import Addition, Block, Layout, LayoutError, block_from

_HEAD = re.compile(rb"(?:Class|\w+Property|Individual|Datatype):\s+(\S+)")
_DECLARING = (b"DataProperty:", b"Datatype:")


class _AsDeclared(Abbreviator):
    """The OWL API knows an entity only by the spelling that its frame has."""

    def __init__(self, prefixes: Mapping[str, str], heads: list[str]) -> None:
        super().__init__(prefixes)
        self._spellings: dict[str, str | None] = {}
        for head in heads:
            prefix, _, local = head.rpartition(":")
            if head[0] == "<":
                self._spellings[head] = None
            elif prefix in prefixes:
                self._spellings[f"<{prefixes[prefix]}{local}>"] = head
        self._omits_colon = any(":" not in head and head[0] != "<" for head in heads)

    def short(self, term: str) -> str | None:
        short = super().short(term)
        # No keyword has a digit in it.
        if short and self._omits_colon and any(map(str.isdigit, short)):
            short = short.removeprefix(":")
        return self._spellings.get(term, short)


class ManchesterLayout(Layout):
    between_parts = b"\n\n    "
    between_items = b",\n        "

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        # One character for each byte, so that the parser's offsets are ours.
        parser = FrameParser(text.replace(b"\xef\xbb\xbf", b"   ", 1).decode("latin-1"), v.DEFAULT_BASE)
        try:
            parser.parse()
        except ReadError as error:
            raise LayoutError from error
        self._frames = parser.frames
        self.spans = [span for span, _ in self._frames]
        self._prologue = text[: self.spans[0][0]] if self.spans else text
        # Whether a restriction is on data depends on these.
        heads = (self.block(n).head for n, (start, _) in enumerate(self.spans) if text.startswith(_DECLARING, start))
        self._declarations = list(heads)
        matches = (_HEAD.match(text, start) for start, _ in self.spans)
        self._names = _AsDeclared(wanted.prefixes, [match[1].decode(encoding, "replace") for match in matches if match])

    def block(self, position: int) -> Block:
        span, sections = self._frames[position]
        return block_from(self.text, span, [(key.encode(), start, items) for key, start, items in sections if items])

    def document(self, position: int, body: bytes) -> bytes:
        header = b"" if body.startswith(b"Ontology:") else b"Ontology:\n"
        used = [head for head in self._declarations if head.split(None, 1)[-1] in body]
        return b"\n".join([self._prologue, header + body, *used])

    def marked(self, block: Block) -> bytes | None:
        is_frame = block.head.split(b":")[0].endswith((b"Class", b"Property", b"Individual", b"Datatype", b"Ontology"))
        return (
            block.head + f'\nAnnotations: {v.COMMENT} ""'.encode()
            if is_frame and b"SameInd" not in block.head
            else None
        )

    def is_implied(self, statement: str) -> bool:
        return is_declaration(statement)

    def _writer(self, statements: list[str]) -> ManchesterWriter:
        return ManchesterWriter(AxiomList(self.wanted, statements), self._names, self.wanted.kinds)

    def additions(self, entity: str, statements: list[str], block: Block) -> list[Addition]:
        return [
            # A key of its own keeps an axiom from joining a section that can hold only one.
            Addition(
                self.encoded(f"{name}:{text * (name in (*ONE_AXIOM_EACH, 'Import'))}"),
                self.encoded(f"{name}: \n        "),
                self.encoded(text),
            )
            for name, text in self._writer(statements).sections_of(entity)
        ]

    def fits_block(self, statement: str, entity: str) -> bool:
        return super().fits_block(statement, entity) and not is_declaration(statement)

    def rank(self, key: bytes) -> int:
        return 0 if key.startswith(b"Import:") else 1 if key == b"Annotations:" else 2

    def new_blocks(self, entity: str, statements: list[str]) -> list[bytes]:
        return list(map(self.encoded, self._writer(statements).frames(only_described=True)))
