"""Renders statements so that differences show which the usual rendering hides."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

from . import vocabulary as v
from .axioms import KindsOf
from .names import Names, printable
from .renderer import Line, Renderer
from .statement import Node
from .styled import StyledRenderer
from .terms import is_literal, literal_parts
from .types import Iri, StatementText

_SIGNS = {" ": "␣", "\t": "⇥", "\n": "↵"}
# Anything but what ASCII prints, and a single space between two words.
_UNUSUAL = re.compile(r"[^!-~ ]|(?<!\S) | (?!\S)")
# Format characters, marks that combine, separators and controls.
_UNSEEN_CATEGORIES = ("Cf", "Cc", "Mn", "Zs", "Zl", "Zp")


class Detail(NamedTuple):
    """What to show of a statement beyond the usual."""

    # Longer names for the IRIs that share theirs with another.
    names: Mapping[Iri, str]
    # Whether literals have their quotes, their datatype and signs for white space.
    shows_literals: bool = False
    # The last resort, which goes into the notes.
    remark: str = ""


def told_apart(entities: Collection[Iri], names: Names) -> dict[Iri, str]:
    """Returns a name of its own for each entity that is called the same as another of them."""
    by_name = defaultdict(set)
    for entity in entities:
        by_name[names(entity)].add(entity)
    distinct = {}
    for name, namesakes in by_name.items():
        if len(namesakes) == 1:
            continue
        identifiers = {entity: names.prefixed(entity) for entity in namesakes}
        if len(set(identifiers.values())) < len(namesakes):
            identifiers = {entity: printable(entity) for entity in namesakes}
        for entity, identifier in identifiers.items():
            distinct[entity] = f"{name} ({identifier})" if name == names.label(entity) else identifier
    return distinct


def visible(text: str) -> str:
    """Puts a sign in the place of each character that cannot be seen."""

    def sign(match: re.Match[str]) -> str:
        character = match[0]
        if character in _SIGNS:
            return _SIGNS[character]
        return f"\\u{ord(character):04X}" if unicodedata.category(character) in _UNSEEN_CATEGORIES else character

    return _UNUSUAL.sub(sign, text)


class ExactRenderer(Renderer):
    def __init__(self, names: Names, kinds: KindsOf, detail: Detail) -> None:
        super().__init__(names, kinds)
        self._detail = detail

    def name(self, entity: Iri) -> str:
        return self._detail.names.get(entity) or self.names(entity)

    def line(self, text: StatementText, entity: Iri) -> Line:
        line = super().line(text, entity)
        return line._replace(notes="; ".join(filter(None, (line.notes, self._detail.remark))))

    def _quick_line(self, text: StatementText, entity: Iri) -> Line | None:
        return None

    def _value(self, node: Node) -> str:
        return self._node(node) if self._detail.shows_literals and is_literal(node) else super()._value(node)

    def _node(self, node: Node) -> str:
        if not (self._detail.shows_literals and is_literal(node)):
            return super()._node(node)
        text, language, datatype = literal_parts(node)
        if datatype in v.xsd or not datatype:
            return f'"{visible(text)}"{self._suffix(language, datatype)}'
        suffix = self.aside(f"^^{printable(datatype)}")
        return f'"{visible(text)}"{suffix}'


class StyledExactRenderer(ExactRenderer, StyledRenderer):
    pass
