"""Rendered statements with their keywords, asides and entity names marked, for fronts that can style them."""

import re
from enum import Enum, auto
from typing import NamedTuple

from .renderer import Line, Renderer
from .types import NO_IRI, Iri, StatementText

# Rendered text never holds control characters, so these cannot be forged by a label.
_MARKED = re.compile(
    "\x01(?P<keyword>[^\x04]*)\x04"
    "|\x02(?P<aside>[^\x04]*)\x04"
    "|\x03(?P<entity>[^\x05]*)\x05(?P<name>[^\x04]*)\x04"
    "|(?P<plain>[^\x01-\x03]+)"
)


class Style(Enum):
    PLAIN = auto()
    KEYWORD = auto()
    ASIDE = auto()
    ENTITY = auto()


class Span(NamedTuple):
    """A run of text in one style. `changed` says that it differs from the other side of a change."""

    text: str
    style: Style = Style.PLAIN
    entity: Iri = NO_IRI
    changed: bool = False


class StyledRenderer(Renderer):
    """Renders statements as spans. It marks styles with control characters, and then splits at them."""

    def keyword(self, text: str) -> str:
        return f"\x01{text}\x04"

    def aside(self, text: str) -> str:
        return f"\x02{text}\x04"

    def link(self, entity: Iri, text: str) -> str:
        return f"\x03{entity}\x05{text}\x04"

    def spans(self, text: StatementText, entity: Iri) -> tuple[str, list[Span]]:
        """Returns a statement's slot, and its value with the axiom's annotations on a line below."""
        return spans_of(self.line(text, entity))


def spans_of(line: Line) -> tuple[str, list[Span]]:
    """Splits a line that a `StyledRenderer` made."""
    spans = _spans(line.value)
    if line.notes:
        spans.append(Span(f"\n{plain_text(_spans(line.notes))}", Style.ASIDE))
    return line.slot, spans


def _spans(marked: str) -> list[Span]:
    spans = []
    for keyword, aside, entity, name, plain in _MARKED.findall(marked):
        if keyword:
            spans.append(Span(keyword, Style.KEYWORD))
        elif aside:
            spans.append(Span(aside, Style.ASIDE))
        elif entity:
            spans.append(Span(name, Style.ENTITY, entity))
        else:
            spans.append(Span(plain))
    return spans


def plain_text(spans: list[Span]) -> str:
    return "".join(span.text for span in spans)
