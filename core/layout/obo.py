"""The layout of an OBO file."""

from __future__ import annotations

import re
from itertools import pairwise

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import predicate_of, subject_of
from ..model.axioms import is_reserved
from ..model.facts import subjects
from ..model.ontology import Ontology
from ..model.scans import all_iris_in
from ..model.types import Iri, StatementText
from ..syntax.obo.reader import OboReader
from ..syntax.obo.terms import ID, NAMESPACE, SHORTHAND, is_bookkeeping
from ..syntax.obo.writer import RANKS, OboWriter
from .base import Addition, Layout
from .blocks import Block, Item, Part, Span

_HEADING = re.compile(rb"^\[\w+\]", re.MULTILINE)
_BEFORE_HEADING = re.compile(rb"\n(?=\[\w+\])")
# The space before a line, the line, and its tag.
_LINE = re.compile(rb"(\s*)(([\w.-]*)[^\r\n]*)")
# The lines of the header, and of a Typedef, that decide what the ids in other stanzas stand for.
_HEADER_CONTEXT = re.compile(rb"^(?:ontology|idspace|default-namespace):[^\r\n]*", re.MULTILINE)
_TYPEDEF_CONTEXT = re.compile(rb"^(?:id|xref|is_metadata_tag|is_class_level):[^\r\n]*", re.MULTILINE)
# The lines of one of these tags make one axiom together.
_JOINT_TAGS = (b"intersection_of", b"union_of")
# These lines are never taken out. A comment has no tag.
_FIXED_TAGS = (b"", b"id", b"ontology", b"idspace")


class OboLayout(Layout):
    """The header and each stanza are blocks, and each line is a part with one item."""

    has_fallback_header = True
    between_parts = b"\n"

    def __init__(self, text: bytes, wanted: Ontology, encoding: str) -> None:
        super().__init__(text, wanted, encoding)
        self.spans = _stanza_spans(text)
        self._header = b"\n".join([b"format-version: 1.2", *_HEADER_CONTEXT.findall(self.source(0))])
        # The id of each Typedef, with a stanza of those of its lines that others depend on.
        self._typedefs: list[tuple[bytes, bytes]] = []
        for start, end in self.spans:
            if text.startswith(b"[Typedef]", start):
                self._note_typedef(text[start:end])

    def _note_typedef(self, stanza: bytes) -> None:
        lines = _TYPEDEF_CONTEXT.findall(stanza)
        if not lines:
            return
        words = lines[0].split()
        if len(words) > 1:
            self._typedefs.append((words[1], b"\n".join([b"[Typedef]", *lines])))

    def _writer(self, statements: list[StatementText]) -> OboWriter:
        """Returns a writer that knows these statements' entities, the header, and the ids of all that they name."""
        wanted = self.wanted
        known = set(statements)
        for entity in {subjects(statement)[0] for statement in statements}.union(wanted.headers()):
            known.update(wanted.about(entity))
        for term in all_iris_in(statements):
            if not is_reserved(term):
                known.update(each for each in wanted.with_subject(term) if predicate_of(each) in (ID, SHORTHAND))
        return OboWriter(wanted, known, self._idspaces)

    @lazy
    def _idspaces(self) -> dict[str, str]:
        return dict(OboReader(self._header.decode(errors="replace"), v.DEFAULT_BASE).setting.idspaces)

    def block(self, position: int) -> Block:
        source = self.source(position)
        heading = _HEADING.match(source)
        block = Block(heading[0] if heading else b"")
        for lead, line, tag in _LINE.findall(source, len(block.head)):
            if tag in _JOINT_TAGS and block.parts and block.parts[-1].key == tag:
                items = block.parts[-1].items
                items[0] = Item(b"", items[0].text + lead + line)
            elif line:
                key = None if tag in _FIXED_TAGS else tag
                block.parts.append(Part(key, lead, opening=b"", items=[Item(b"", line)]))
        return block

    def document(self, position: int, body: bytes) -> bytes:
        words = set(body.split())
        typedefs = [stanza for id_, stanza in self._typedefs if id_ in words]
        return b"\n".join([self._header, body, *typedefs, b""])

    def marked(self, block: Block) -> bytes | None:
        return bytes(block.keep(())) + b'\nproperty_value: rdfs:comment "" xsd:string'

    def is_implied(self, statement: StatementText) -> bool:
        return is_bookkeeping(statement)

    def defines_block(self, statement: StatementText) -> bool:
        # The default namespace is in the baseline, but a line of the stanza's own overrides it.
        return predicate_of(statement) != NAMESPACE

    def rank(self, key: bytes) -> int:
        return RANKS.get(key.decode(), len(RANKS))

    def additions(self, entity: Iri, statements: list[StatementText], block: Block) -> list[Addition]:
        writer = self._writer(statements)
        if block.head:
            # The first clause is the id, which the stanza has.
            clauses = writer.stanza(entity, statements)[1:]
        elif entity == writer.header:
            clauses = writer.header_clauses(statements)
        else:
            clauses = []
        return [self._addition(tag, value) for tag, value in clauses]

    def header_additions(self, statements: list[StatementText]) -> list[Addition]:
        """Spells them as definitions of subsets and synonym types, or else as axioms in OWL."""
        header = self.source(0)
        entities = set(filter(None, map(subject_of, statements)))
        writer = self._writer(statements)
        definitions = []
        for entity in sorted(entities):
            for tag, value in writer.definitions(entity):
                addition = self._addition(tag, value)
                if addition.text not in header:
                    definitions.append(addition)
        if definitions:
            return definitions
        return [self._addition(tag, value) for tag, value in writer.owl_axioms(statements)]

    def new_blocks(self, entity: Iri, statements: list[StatementText]) -> list[bytes]:
        text = self._writer(statements).stanza_text(entity, statements)
        if not text:
            return []
        return [self.encoded(text.rstrip())]

    def _addition(self, tag: str, value: str) -> Addition:
        return Addition(key=tag.encode(), opening=b"", text=self.encoded(f"{tag}: {value}"))


def _stanza_spans(text: bytes) -> list[Span]:
    """Finds the header, if there is one, and the stanzas, without the blank lines after them."""
    starts = [match.end() for match in _BEFORE_HEADING.finditer(text)]
    spans = []
    for start, next_start in pairwise([0, *starts, len(text)]):
        spans.append((start, start + len(text[start:next_start].rstrip())))
    return spans
