"""The blocks of the Functional and the Manchester syntax start with a line that opens an axiom or a frame."""

from __future__ import annotations

import re
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.facts import declared_entity
from ..model.types import Iri
from ..syntax import search
from ..syntax.owl.grammar import AXIOMS
from ..syntax.owl.manchester_expressions import usual_case
from ..syntax.owl.manchester_tokens import TokenStream
from ..syntax.read import read_text
from .dialect import Dialect, Span, refuse
from .spellings import DoubtError

if TYPE_CHECKING:
    from .document import Document

# A "#" after another character may start a comment or be part of a name. That only matters if a quote follows.
_TOKENS = rb"""(?: [^"\#<]++ | "(?:[^"\\]++|\\.)*+" | %b | <[^<>"\n]*+>
    | (?<![^ \t\n])\#[^\n]*+ | \#[^"\n]*+(?!") )*+"""
_FUNCTIONAL = re.compile(_TOKENS % rb"(?!)", re.VERBOSE | re.DOTALL)
# Here "<" is also the facet "less than".
_MANCHESTER = re.compile(_TOKENS % rb"""<(?=[\s\d="+-])""", re.VERBOSE | re.DOTALL)
_AXIOM = rb"[ \t]*+(?:%b)\(" % "|".join(sorted(AXIOMS)).encode()
_FRAME = (
    rb"[ \t]*+(?:Class|(?:Object|Data|Annotation)Property|Individual|Datatype|Rule|SameIndividual"
    rb"|DifferentIndividuals|(?:Equivalent|Disjoint)(?:Classes|Properties)):\s"
)
_ONTOLOGY = re.compile(rb"^Ontology(?:\(|:\s)", re.MULTILINE)
_MOST_FALSE_STARTS = 100
_LAST_BRACKET = re.compile(rb"\)\s*+(?:#[^\n]*+\s*+)*+\Z")
_PREFIX = re.compile(rb"Prefix\s*+\(")
_NAME = rb"(?:[A-Za-z0-9:][\w:.-]*+|<[^<>\s\"]*+>)"
# Its first character shows that its first quote does not close a text from the line before.
_TEXT = rb'"(?![)@^\s,])(?:[^"\\\n]++|\\.)*+"(?:@[\w-]++|\^\^%b)?' % _NAME
_VALUE = rb"(?:%b|%b)" % (_NAME, _TEXT)
_ANNOTATION_LINE = re.compile(rb" ++(?:Annotations: )?%b %b,? *+\n" % (_NAME, _TEXT))
_BRACKETS = rb'\((?:[^()"#<\n]++|<[^<>"\n]*+>|"(?:[^"\\\n]++|\\.)*+")*+\)'
_WORD = re.compile(rb"(?<![\w:/])[A-Za-z]++:?")
# The reader mends `Class: GO: 0001`, which no search for the name would find.
_NAME_WITH_A_SPACE = re.compile(rb":(?<=Class:|perty:|idual:|atype:)\s*+(?:#|[^\s:]*+:\s++[#\d])")
# Resolving a relative IRI drops its tabs, and makes the base of one such as `<?>`.
_HIDDEN_IRI = re.compile(rb'<(?![A-Za-z][A-Za-z0-9+.-]*+:)(?:[\x00-\x20?;/]++|[^<>"\n\t]*+\t[^<>"\n]*+)>')
_ALL_BUT_DELIMITERS = bytes(set(range(256)) - set(b'"<>\\\n'))
# Matching the tokens is quicker for less than this.
_LONG_BYTES = 1 << 7
_DECLARING = ("DataProperty:", "Datatype:", "ObjectProperty:")


class _OwlDialect(Dialect):
    tokens: re.Pattern[bytes]

    def _header_of(self, text: bytes) -> bytes:
        """Returns the prefixes. What is said of the ontology changes often, and so is the first block."""
        for boundary in islice(self.boundary.finditer(text), _MOST_FALSE_STARTS):
            if self.is_whole(text, 0, boundary.end()):
                ontology = _ONTOLOGY.search(text, 0, boundary.end())
                if ontology and self.is_whole(text, 0, ontology.start()):
                    return text[: ontology.start()]
                return text[: boundary.end()]
        raise DoubtError("its header has no end")

    def is_whole(self, text: bytes, start: int, end: int) -> bool:
        if end - start > _LONG_BYTES and _closes_all_on_each_line(text[start:end]):
            return True
        return bool(self.tokens.fullmatch(text, start, end))

    def check(self, text: bytes, start: int, end: int) -> None:
        super().check(text, start, end)
        for piece in search.unexplained(text, [b"<"], [b"<http:", b"<https:"], start, end):
            refuse(_HIDDEN_IRI, text, *piece)


class FunctionalDialect(_OwlDialect):
    """Brackets are not counted. An axiom inside another is malformed, and no excerpt with such a fault is used."""

    tokens = _FUNCTIONAL
    leads = b":/#<"
    boundary = re.compile(rb"\n(?=%b)" % _AXIOM)
    opening = re.compile(_AXIOM)
    # It steps over the annotations that follow an opening bracket.
    loose = re.compile(rb"Annotation(?:(?<=\(Annotation)%b(?: Annotation%b)*+|(\s*+\())" % (_BRACKETS, _BRACKETS))
    plain_line = re.compile(
        rb"(?:AnnotationAssertion\((?:Annotation\(%(name)b %(value)b\) )*+%(name)b |SubClassOf\()(?P<subject>%(name)b) "
        rb"(?:ObjectSomeValuesFrom\(%(name)b %(name)b\)|%(value)b)\)\n" % {b"name": _NAME, b"value": _VALUE}
    )

    def __init__(self, text: bytes, base: str) -> None:
        end = text.rfind(b"\n)") + 1
        if not end or not _LAST_BRACKET.match(text, end):
            raise DoubtError("its last bracket has no line of its own")
        super().__init__(self._header_of(text), text[end:], base)

    def check(self, text: bytes, start: int, end: int) -> None:
        super().check(text, start, end)
        refuse(_PREFIX, text, start, end, [b"Prefix"])

    def passing_uses(self, entity: Iri) -> list[bytes]:
        phrases = []
        for name in self.names_of(entity):
            phrases += [b"AnnotationAssertion(%b " % name, b"Annotation(%b " % name]
        return phrases


class ManchesterDialect(_OwlDialect):
    """Which names are properties or datatypes decides how a restriction is read, so every excerpt declares them all."""

    tokens = _MANCHESTER
    boundary = re.compile(rb"\n(?=%b)" % _FRAME)
    opening = re.compile(_FRAME)

    def __init__(self, text: bytes, base: str) -> None:
        super().__init__(self._header_of(text), b"", base)

    def check(self, text: bytes, start: int, end: int) -> None:
        super().check(text, start, end)
        refuse(_NAME_WITH_A_SPACE, text, start, end)
        blocks = text[start:end]
        lower = blocks.lower()
        for keyword in map(str.encode, _DECLARING):
            if lower.count(keyword.lower()) != blocks.count(keyword):
                raise DoubtError("a frame's keyword may be in another case")

    def excerpt(self, blocks: list[bytes]) -> bytes:
        """Whether a word such as `Value` is a keyword or a name depends on all of the document."""
        text = super().excerpt(blocks)
        words = {word.decode() for word in set(_WORD.findall(text))}
        odd = {word for word in words if usual_case(word) != word}
        if odd and not odd.isdisjoint(_tokens(text.decode())):
            raise DoubtError("a keyword may be in another case")
        return text

    def settle(self, document: Document) -> None:
        # Among a frame's facts, such a line would also declare its property.
        self.plain_line = None if b"facts:" in document.text.lower() else _ANNOTATION_LINE
        spans: set[Span] = set()
        for keyword in _DECLARING:
            spans.update(document.block_at(offset) for offset in document.find_all(keyword.encode()))
        declarations = _declarations(b"".join(document.text[start:end] for start, end in sorted(spans)))
        self.preamble = "".join(f"{keyword} {name}\n" for keyword, name in sorted(declarations)).encode()

    def redeclares(self, before: bytes, after: bytes) -> bool:
        return _declarations(before) != _declarations(after)

    def declared_otherwise(self, other: Dialect) -> list[Iri]:
        entities = []
        for line in set(self.preamble.splitlines()) ^ set(other.preamble.splitlines()):
            reading = read_text(self.header + b"Ontology:\n" + line, self.base)
            declared = list(filter(None, map(declared_entity, reading.statements)))
            if len(declared) != 1 or reading.problems or is_reserved(declared[0]) or declared[0] in v.xsd:
                raise DoubtError("an unusual property or datatype came or went")
            entities += declared
        return entities


def _closes_all_on_each_line(lines: bytes) -> bool:
    """Tells whether nothing is escaped, no IRI holds a quote, and the quotes of each line come in pairs."""
    delimiters = lines.translate(None, _ALL_BUT_DELIMITERS)
    return not delimiters.replace(b"<>", b"").replace(b'""', b"").strip(b"\n")


def _tokens(text: str) -> list[str]:
    return list(iter(TokenStream(text).take, ""))


def _declarations(blocks: bytes) -> set[tuple[str, str]]:
    text = blocks.decode()
    if not any(keyword in text for keyword in _DECLARING):
        return set()
    return {(keyword, name) for keyword, name in pairwise([*_tokens(text), ""]) if keyword in _DECLARING}
