"""Finds the IRIs in Turtle and its relatives, and in the Functional and Manchester syntaxes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from ..model import vocabulary as v
from ..model.terms import iri, unescape
from ..syntax.iris import is_absolute, resolved
from ..syntax.owl.functional_text import QUOTED
from .mentions import Mention, first_meaning, in_same_manner, prefixed_names

_LETTER = r"\w\u00a1-\ufefe\U00010000-\U000effff"
_LOCAL = rf"(?:[{_LETTER}:%-]++|\\.|\.++(?=[{_LETTER}:%\\-]))*+"
_GAP = r"(?:\s++|\#[^\r\n]*+)*+"
# In each of these, whatever has no named group is stepped over.
_TURTLE = re.compile(
    rf"""\#[^\r\n]*+
      | \"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\" | "(?:[^"\\]++|\\.)*+"
      | '''(?:[^'\\]++|\\.|'(?!''))*+''' | '(?:[^'\\]++|\\.)*+'
      | (?:@prefix|(?i:prefix)(?=\s)){_GAP}(?P<prefix>[^\s:]*+):{_GAP}<(?P<namespace>[^>]*+)>
      | @?(?i:base){_GAP}<(?P<base>[^>]*+)>
      | << | _:{_LOCAL} | @[A-Za-z-]++ | \d++
      | (?P<name><[^<>\r\n]*+> | (?:[{_LETTER}][{_LETTER}.-]*+)?:{_LOCAL})
      | \w++""",
    re.VERBOSE | re.DOTALL,
)
_FUNCTIONAL = re.compile(
    rf"""\#[^\r\n]*+ | {QUOTED}(?:\s*@[\w-]+)?
      | Prefix\s*\(\s*(?P<prefix>[^\s:=()]*):\s*=\s*<(?P<namespace>[^>]*)>
      | [A-Za-z]++\s*+\(
      | (?P<name><[^>\r\n]*+> | [^\s()"<>=^\#\ufeff][^\s()"<>=^]*+)""",
    re.VERBOSE | re.DOTALL,
)
_MANCHESTER = re.compile(
    rf"""\#[^\r\n]*+ | {QUOTED}(?:@[\w-]+)?
      | (?:Prefix|Namespace):\s*(?P<prefix>[^\s:<]*):?\s*<(?P<namespace>[^>]*)>
      | (?P<name><(?![\s\d="+-])[^<>\r\n]*+> | [^\s(),\[\]{{}}"<>^?\ufeff]++)""",
    re.VERBOSE | re.DOTALL,
)
# What all these syntaxes take without escapes.
_PLAIN_NAME = re.compile(r"(?:[\w.-]*:)?\w(?:[\w.-]*[\w-])?")


def turtle_mentions(text: str, base: str) -> Iterator[Mention]:
    return _mentions(_TURTLE, text, _Scope(base, {}))


def functional_mentions(text: str, base: str) -> Iterator[Mention]:
    return _mentions(_FUNCTIONAL, text, _Scope(base, v.STANDARD_PREFIXES))


def manchester_mentions(text: str, base: str) -> Iterator[Mention]:
    return _mentions(_MANCHESTER, text, _Scope(base, v.STANDARD_PREFIXES))


def _mentions(tokens: re.Pattern[str], text: str, scope: _Scope) -> Iterator[Mention]:
    for token in tokens.finditer(text):
        if token.lastgroup == "name":
            if value := scope.read(token[0]):
                yield Mention(value, token.start(), token.end(), partial(scope.respell, token[0], value))
        elif token.lastgroup == "namespace":
            scope = _Scope(scope.base, {**scope.prefixes, token["prefix"]: scope.absolute(token["namespace"])})
        elif token.lastgroup == "base":
            scope = _Scope(scope.absolute(token["base"]), scope.prefixes)


class _Scope:
    """The base and the prefixes at some point of a document."""

    def __init__(self, base: str, prefixes: dict[str, str]) -> None:
        self.base = base
        self.prefixes = prefixes

    def absolute(self, reference: str) -> str:
        reference = unescape(reference)
        return reference if is_absolute(reference) else resolved(reference, self.base)

    def read(self, name: str) -> str | None:
        if name.startswith("<"):
            return self.absolute(name[1:-1])
        prefix, colon, local = name.partition(":")
        if not colon:
            prefix, local = "", name
        if prefix not in self.prefixes:
            return None
        return self.prefixes[prefix] + local.replace("\\", "")

    def respell(self, name: str, old: str, new: str) -> str | None:
        in_full = iri(new)
        if name.startswith("<"):
            spellings = [iri(in_same_manner(name[1:-1], old, new)), in_full]
            return first_meaning(new, spellings, self.read)
        short = [in_same_manner(name, old, new), *prefixed_names(new, self.prefixes)]
        return first_meaning(new, filter(_PLAIN_NAME.fullmatch, short), self.read) or in_full
