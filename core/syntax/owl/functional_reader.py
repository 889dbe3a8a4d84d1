"""Reads the OWL 2 Functional syntax."""

from __future__ import annotations

import re

from ... import limits
from ...errors import ReadError
from ...model import vocabulary as v
from ...model.axioms import Arg, Construct
from ...model.statement import Pair
from ...model.terms import is_iri
from ...progress import Progress, silent
from ..reading import Reading, Syntax
from .document import LineCounter, OwlDocument, too_deep
from .functional_text import QUOTED, unquoted

_NAME = r'[^\s()"<>=^#][^\s()"<>=^]*+'
_IRI = r"<[^>\n]*+>"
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


class _Open:
    __slots__ = ("annotations", "args", "name", "start")

    def __init__(self, name: str, start: int) -> None:
        self.name, self.start = name, start
        self.args: list[Arg] = []
        self.annotations: tuple[Pair, ...] = ()


def read_functional(data: bytes, base: str, progress: Progress) -> Reading:
    text = data.decode()
    lines = LineCounter(text)
    document = OwlDocument(base, lines)
    parse_functional(text, document, lines, progress)
    return document.reading(Syntax.FUNCTIONAL)


def parse_functional(text: str, document: OwlDocument, lines: LineCounter, progress: Progress = silent) -> None:
    stack: list[_Open] = []
    known: dict[str, Arg] = {}
    axioms, has_ontology = 0, False

    def term(token: str) -> Arg:
        if token[0] == "<":
            return document.iri(token[1:-1])
        if token.isdecimal() and len(token) < 30:
            return int(token)
        if ":" not in token:
            cause = (
                "the file is cut off here" if text.endswith(token) else f"{token} is no IRI, and no bracket follows it"
            )
            raise ReadError(cause, lines())
        return document.anonymous(token) if token.startswith("_:") else document.expand(token)

    for match in _TOKEN.finditer(text):
        kind = match.lastgroup
        lines.position = match.end()
        if kind == "end":
            break
        if kind == "namespace":
            document.declare_prefix(match["prefix"], match["namespace"])
            known.clear()
        elif kind == "stray":
            cause = "the file is cut off: a text or an IRI is never closed" if match[kind] in '"<' else ""
            raise ReadError(cause or f"{match[kind]!r} has no place here", lines())
        elif not stack and (has_ontology or match["open"] != "Ontology"):
            raise ReadError(
                f"{match[0].split()[-1]} stands outside Ontology( ... ); check the brackets before it", lines()
            )
        elif kind == "open":
            has_ontology = True
            stack.append(_Open(match[kind], match.end()))
            if len(stack) > limits.DOCUMENT_NESTING:
                raise too_deep(lines())
        elif kind == "close":
            lines.position = stack[-1].start
            _close(stack.pop(), stack, document)
            if len(stack) == 1 and (axioms := axioms + 1) % _AXIOMS_PER_REPORT == 0:
                progress("Reading", 0.8 * match.end() / len(text))
        elif kind == "literal":
            datatype = str(term(match["datatype"])) if match["datatype"] else ""
            if datatype and not is_iri(datatype):
                raise ReadError(f"{match['datatype']} is no datatype", lines())
            stack[-1].args.append(document.literal(unquoted(match["text"]), match["language"] or "", datatype))
        else:
            token = match[kind or 0]
            stack[-1].args.append(known[token] if token in known else known.setdefault(token, term(token)))
    if stack or not has_ontology:
        lines.position = stack[1].start if len(stack) > 1 else len(text.rstrip())
        what = f"{stack[min(1, len(stack) - 1)].name}( is never closed" if stack else "it has no Ontology( ... )"
        raise ReadError(f"the file is cut off or lacks a bracket: {what}", lines())


def _close(closed: _Open, stack: list[_Open], document: OwlDocument) -> None:
    if not stack:
        if len(closed.args) > 2 or not all(map(is_iri, closed.args)):
            raise ReadError("Ontology( holds a name or a text that is in no axiom", document.line())
        document.ontology = str(closed.args[0]) if closed.args else document.ontology
        for version in closed.args[1:]:
            document.about_ontology(v.VERSION_IRI, str(version))
        for predicate, value, nested in closed.annotations:
            document.about_ontology(predicate, str(value), nested)
    elif closed.name == "Annotation":
        stack[-1].annotations += (document.annotation(closed.args, closed.annotations),)
    elif len(stack) > 1:
        stack[-1].args.append(Construct(closed.name, tuple(closed.args), closed.annotations))
    elif closed.name == "Import" and len(closed.args) == 1 and is_iri(closed.args[0]):
        document.about_ontology(v.IMPORTS, str(closed.args[0]))
    else:
        document.axiom(Construct(closed.name, tuple(closed.args), closed.annotations))
