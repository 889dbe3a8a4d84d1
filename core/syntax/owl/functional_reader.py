"""Reads the OWL 2 Functional syntax."""

from __future__ import annotations

import re

from ... import limits
from ...errors import ReadError
from ...model import vocabulary as v
from ...model.axioms import Arg, Construct
from ...model.statement import Pair
from ...model.terms import is_iri
from ...model.types import NO_IRI, Term, as_iri, as_term
from ...progress import Progress, silent
from ..reading import Reading
from ..registry import Syntax
from .document import LineCounter, OwlDocument, is_count, too_deep
from .functional_text import QUOTED, unquoted

_NAME = r'[^\s()"<>=^#][^\s()"<>=^]*+'
_IRI = r"<[^>\n]*+>"
# The last group that matches names the kind of token, which is why `literal` is there and empty.
_TOKEN = re.compile(
    rf"""(?:\s++|\#[^\n]*+)*+(?:
        (?P<close>\))
      | (?P<iri>{_IRI})
      | (?P<text>{QUOTED})(?:\s*@(?P<language>[\w-]+)|\s*\^\^\s*(?P<datatype>{_IRI}|{_NAME}))?(?P<literal>)
      | Prefix\s*\(\s*(?P<prefix>[^\s:=()]*):\s*=\s*<(?P<namespace>[^>\n]*)>\s*\)
      | (?P<open>[A-Za-z]*+)\s*+\(
      | (?P<name>{_NAME})
      | (?P<end>\Z)
      | (?P<stray>.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_AXIOMS_PER_REPORT = 5000


def read_functional(data: bytes, base: str, progress: Progress) -> Reading:
    text = data.decode()
    lines = LineCounter(text)
    document = OwlDocument(base, lines)
    parse_functional(text, document, lines, progress)
    return document.reading(Syntax.FUNCTIONAL)


def parse_functional(text: str, document: OwlDocument, lines: LineCounter, progress: Progress = silent) -> None:
    """Adds the prefixes, header and axioms of a text to a document."""
    _Parser(text, document, lines, progress).parse()


class _OpenBracket:
    """A construct whose closing bracket is still to come."""

    __slots__ = ("annotations", "args", "name", "start")

    def __init__(self, name: str, start: int) -> None:
        self.name = name
        self.start = start
        self.args: list[Arg] = []
        self.annotations: tuple[Pair, ...] = ()


class _Parser:
    def __init__(self, text: str, document: OwlDocument, lines: LineCounter, progress: Progress) -> None:
        self._text = text
        self._gathered = document
        self._lines = lines
        self._progress = progress
        # `Ontology(` is at the bottom, and the present axiom above it.
        self._stack: list[_OpenBracket] = []
        self._axiom_count = 0

    def parse(self) -> None:
        """The loop sees every token of a large file, so it keeps what it uses in local variables."""
        stack = self._stack
        lines = self._lines
        known: dict[str, Arg] = {}
        has_ontology = False
        for match in _TOKEN.finditer(self._text):
            kind = match.lastgroup
            lines.position = match.end()
            if kind == "end":
                break
            if kind == "namespace":
                self._gathered.declare_prefix(match["prefix"], match["namespace"])
                known.clear()
            elif kind == "stray":
                raise self._stray(match[kind])
            elif not stack and (has_ontology or match["open"] != "Ontology"):
                word = match[0].split()[-1]
                raise ReadError(f"{word} stands outside Ontology( ... ); check the brackets before it", lines())
            elif kind == "open":
                has_ontology = True
                stack.append(_OpenBracket(match[kind], match.end()))
                if len(stack) > limits.DOCUMENT_NESTING:
                    raise too_deep(lines())
            elif kind == "close":
                self._close(stack.pop())
            elif kind == "literal":
                stack[-1].args.append(self._literal(match))
            else:
                token = match["iri"] or match["name"]
                if token not in known:
                    known[token] = self._argument(token)
                stack[-1].args.append(known[token])
        if stack or not has_ontology:
            raise self._unfinished()

    def _argument(self, token: str) -> Arg:
        if token.startswith("<"):
            return self._gathered.iri(token[1:-1])
        if is_count(token):
            return int(token)
        if token.startswith("_:"):
            return self._gathered.anonymous(token)
        if ":" in token:
            return self._gathered.expand(token)
        if self._text.endswith(token):
            raise ReadError("the file is cut off here", self._lines())
        raise ReadError(f"{token} is no IRI, and no bracket follows it", self._lines())

    def _literal(self, match: re.Match[str]) -> Term:
        datatype = NO_IRI
        if token := match["datatype"]:
            datatype = as_iri(self._argument(token))
            if not is_iri(datatype):
                raise ReadError(f"{token} is no datatype", self._lines())
        return self._gathered.literal(unquoted(match["text"]), match["language"] or "", datatype)

    def _close(self, closed: _OpenBracket) -> None:
        stack = self._stack
        # A warning names the line on which the construct starts.
        self._lines.position = closed.start
        if not stack:
            self._close_ontology(closed)
        elif closed.name == "Annotation":
            stack[-1].annotations += (self._gathered.annotation(closed.args, closed.annotations),)
        elif len(stack) > 1:
            stack[-1].args.append(Construct(closed.name, tuple(closed.args), closed.annotations))
        elif closed.name == "Import" and len(closed.args) == 1 and is_iri(closed.args[0]):
            self._gathered.about_ontology(v.IMPORTS, closed.args[0])
        else:
            self._gathered.axiom(Construct(closed.name, tuple(closed.args), closed.annotations))
            self._axiom_count += 1
            if self._axiom_count % _AXIOMS_PER_REPORT == 0:
                self._progress("Reading", 0.8 * closed.start / len(self._text))

    def _close_ontology(self, closed: _OpenBracket) -> None:
        document = self._gathered
        if len(closed.args) > 2 or not all(map(is_iri, closed.args)):
            raise ReadError("Ontology( holds a name or a text that is in no axiom", document.line())
        if closed.args:
            document.ontology = as_iri(closed.args[0])
        if len(closed.args) == 2:
            document.about_ontology(v.VERSION_IRI, as_iri(closed.args[1]))
        for predicate, value, nested in closed.annotations:
            document.about_ontology(predicate, as_term(value), nested)

    def _stray(self, character: str) -> ReadError:
        if character in '"<':
            return ReadError("the file is cut off: a text or an IRI is never closed", self._lines())
        return ReadError(f"{character!r} has no place here", self._lines())

    def _unfinished(self) -> ReadError:
        self._lines.position = len(self._text.rstrip())
        if len(self._stack) > 1:
            axiom = self._stack[1]
            self._lines.position = axiom.start
            what = f"{axiom.name}( is never closed"
        elif self._stack:
            what = "Ontology( is never closed"
        else:
            what = "it has no Ontology( ... )"
        return ReadError(f"the file is cut off or lacks a bracket: {what}", self._lines())
