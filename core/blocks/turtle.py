"""The blocks of Turtle and N-Triples end with a line that ends with a statement's full stop."""

from __future__ import annotations

import re

from ..model.types import Iri
from ..syntax import search
from ..syntax.iris import is_absolute
from .dialect import Dialect, refuse
from .spellings import DoubtError

_DIRECTIVES = re.compile(
    rb"(?:[ \t]*+(?:(?:@?prefix[ \t]++[^\s:]*+:|@?base)[ \t]*+<[^<>\s\\]*+>[ \t]*+\.?[ \t]*+)?(?:#[^\n]*+)?\n)*+", re.I
)
_BASE = re.compile(r"^[ \t]*@?base[ \t]*<([^<>\s]*)>", re.I | re.M)
# This is looked for in lower case.
_LATER_DIRECTIVE = re.compile(rb"prefix\s*+(?:#|[^\s:\"]*+:\s*+[<#])|base\s*+[<#]")
_ESCAPED_ASCII = re.compile(rb"\\(?:u|U0000)00[2-7]")
_TOKENS = rb"""[^\#"'<\\{]++ | \\. | <[^>\n]*+>
    | \"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\" | "(?!"")(?:[^"\\\n]++|\\.)*+"
    | '''(?:[^'\\]++|\\.|'(?!''))*+''' | '(?!'')(?:[^'\\\n]++|\\.)*+'"""
# Neither takes a brace outside a text, which opens a graph or an annotation.
_LINES = re.compile(rb"(?:%b | \#[^\n]*+)*+" % _TOKENS, re.VERBOSE | re.DOTALL)
_STATEMENTS = re.compile(rb"(?:%b | \#[^\n]*+(?!\n\Z))*+" % _TOKENS, re.VERBOSE | re.DOTALL)
_FULL_STOP = re.compile(rb"(?<!\\)\.[ \t]*+\n\Z")
_TERM = rb"(?:[\w:.-]++|<[^<>\s]*+>)"
_TEXT = rb'"(?:[^"\\\n]++|\\.)++"(?:@[\w-]++|\^\^%b)?' % _TERM
_CHUNK_BYTES = 1 << 17


class TurtleDialect(Dialect):
    boundary = re.compile(rb"\.[ \t]*+\n")
    # Only the first of three terms before a punctuation mark can be a subject.
    plain_line = re.compile(
        rb"""(?![^\n]*(?:annotatedSource|equivalentClass|''')) [ \t]*+
        (?: (?P<subject>%(term)b)\  )? (?:\[\ )?
        %(term)b\ (?:%(term)b|%(text)b) (?:\ [;,.]\n | \n\ *+\])"""
        % {b"term": _TERM, b"text": _TEXT},
        re.VERBOSE,
    )
    leads = b":/#<"
    is_mapped = False

    def __init__(self, text: bytes, base: str) -> None:
        directives = _DIRECTIVES.match(text)
        assert directives
        super().__init__(directives[0], b"", base)
        self.bases += _BASE.findall(self.header.decode())
        if not all(map(is_absolute, self.bases)):
            raise DoubtError("its base is relative")

    def is_whole(self, text: bytes, start: int, end: int) -> bool:
        if end == len(text):
            return bool(_LINES.fullmatch(text, start, end))
        last_line = max(text.rfind(b"\n", start, end - 1) + 1, start)
        if not _FULL_STOP.search(text, last_line, end):
            return False
        # Only a long text goes on past the end of a line.
        if all(search.find(text, sign, start, end) < 0 for sign in (b'"""', b"'''", b"{")):
            start = last_line
        return bool(_STATEMENTS.fullmatch(text, start, end))

    def check(self, text: bytes, start: int, end: int) -> None:
        super().check(text, start, end)
        refuse(_ESCAPED_ASCII, text, start, end, [b"\\"])
        while start < end:
            # A directive may go on over several lines, but not past a line that ends a block.
            boundary = self.boundary.search(text, start + _CHUNK_BYTES, end)
            stop = boundary.end() if boundary else end
            lower = text[start:stop].lower()
            for match in search.matches(_LATER_DIRECTIVE, [b"prefix", b"base"], lower, 0, len(lower)):
                if not _is_inside_a_name(lower, match.start()):
                    raise DoubtError("it has a directive after its first statement")
            start = stop

    def passing_uses(self, entity: Iri) -> list[bytes]:
        """No subject comes right before a text, or right after another name."""
        phrases = []
        for name in self.names_of(entity):
            phrases += [b' %b "' % name, b":annotatedProperty %b ;" % name, b":type %b ;" % name]
        return phrases


def _is_inside_a_name(text: bytes, offset: int) -> bool:
    """Tells whether a word goes on from an IRI's slash, or from a letter as in `database#`."""
    return text[offset - 1 : offset].isalpha() or text[offset - 1 : offset] == b"/"
