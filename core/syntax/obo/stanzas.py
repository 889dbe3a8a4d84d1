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
Clause = tuple[int, str, str]


@dataclass(slots=True)
class Stanza:
    kind: str
    line: int
    id: str | None = None
    clauses: list[Clause] = field(default_factory=list)

    def values(self, tag: str) -> list[str]:
        return [unescape(split_tail(rest, has_quotes=False)[0]) for _, found, rest in self.clauses if found == tag]


def stanzas_of(text: str, problems: list[Problem]) -> list[Stanza]:
    """The header comes first."""
    stanza = Stanza(HEADER, 1)
    stanzas, tags, lines = [stanza], set(), text.split("\n")
    for number, line in compress(enumerate(lines, 1), lines):
        tag, colon, rest = line.partition(":")
        if tag not in tags or not colon:
            tag, line = tag.strip(), line.strip()
            if not line or line[0] == "!":
                continue
            if heading := _HEADING.fullmatch(line.partition("!")[0].strip()):
                if line[0] != "[" or "]" not in line:
                    problems.append(Problem(number, f"the heading {line} lacks a bracket"))
                stanzas.append(stanza := Stanza(heading[1] or heading[2], number))
                continue
            if colon and _TAG.fullmatch(tag):
                tags.add(tag)
            else:
                tag, rest = "", line
        if tag == "id" and stanza.kind != HEADER:
            if stanza.id is not None:
                problems.append(Problem(number, f"a second id in one stanza; a missing [{stanza.kind}] is assumed"))
                stanzas.append(stanza := Stanza(stanza.kind, number))
            stanza.id = unescape(split_tail(rest, has_quotes=False)[0])
        stanza.clauses.append((number, tag, rest))
    if len(stanzas) == 1 and not tags & {"format-version", "ontology"}:
        raise ReadError("this text is in none of the syntaxes of ontologies", 1)
    return stanzas
