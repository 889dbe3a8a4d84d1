"""Splits an OBO file into its header and stanzas, mending what editing by hand does to them."""

import re
from dataclasses import dataclass, field
from itertools import compress

from ...errors import ReadError
from ..reading import Problem
from .clauses import split_tail, unescape

HEADER = ""
_TAG = re.compile(r"[\w.-]+")
_HEADING = re.compile(r"\[?\s*(Term|Typedef|Instance)\s*\]?|\[(\w+)\]")

# The line's number, its tag and the rest. A line that is no clause has no tag.
# A plain tuple, since a named one takes several times as long to make.
Clause = tuple[int, str, str]


@dataclass(slots=True)
class Stanza:
    """The header, or a heading such as [Term] with the lines under it."""

    kind: str
    line: int
    id: str | None = None
    clauses: list[Clause] = field(default_factory=list)

    def values(self, tag: str) -> list[str]:
        return [_plain_value(rest) for _, found, rest in self.clauses if found == tag]

    def first(self, tag: str, default: str = "") -> str:
        return next(iter(self.values(tag)), default)


def _plain_value(rest: str) -> str:
    value, _ = split_tail(rest, has_quotes=False)
    return unescape(value)


def stanzas_of(text: str, problems: list[Problem]) -> list[Stanza]:
    """Returns the header and then the stanzas, and adds what had to be mended to `problems`."""
    stanza = Stanza(HEADER, 1)
    stanzas = [stanza]
    # A line that starts with a tag seen before needs no further checks.
    tags = set()
    lines = text.split("\n")
    # `compress` skips the empty lines.
    for number, line in compress(enumerate(lines, 1), lines):
        tag, colon, rest = line.partition(":")
        if tag not in tags or not colon:
            tag = tag.strip()
            line = line.strip()
            if not line or line.startswith("!"):
                continue
            if heading := _HEADING.fullmatch(line.partition("!")[0].strip()):
                if not line.startswith("[") or "]" not in line:
                    problems.append(Problem(number, f"the heading {line} lacks a bracket"))
                stanza = Stanza(heading[1] or heading[2], number)
                stanzas.append(stanza)
                continue
            if colon and _TAG.fullmatch(tag):
                tags.add(tag)
            else:
                tag = ""
                rest = line
        if tag == "id" and stanza.kind != HEADER:
            if stanza.id is not None:
                problems.append(Problem(number, f"a second id in one stanza; a missing [{stanza.kind}] is assumed"))
                stanza = Stanza(stanza.kind, number)
                stanzas.append(stanza)
            stanza.id = _plain_value(rest)
        stanza.clauses.append((number, tag, rest))
    if len(stanzas) == 1 and not tags & {"format-version", "ontology"}:
        raise ReadError("this text is in none of the syntaxes of ontologies", 1)
    return stanzas
