"""Rendered statements with their keywords, asides and entity names marked, for fronts that can style them."""

import re
from enum import Enum, auto
from typing import NamedTuple

from .renderer import Renderer

# Rendered text never holds control characters, so these cannot be forged by a label.
_MARKED = re.compile("\x01([^\x04]*)\x04|\x02([^\x04]*)\x04|\x03([^\x05]*)\x05([^\x04]*)\x04|([^\x01-\x03]+)")


class Style(Enum):
    PLAIN = auto()
    KEYWORD = auto()
    ASIDE = auto()
    ENTITY = auto()


class Span(NamedTuple):
    text: str
    style: Style = Style.PLAIN
    entity: str = ""
    changed: bool = False


class StyledRenderer(Renderer):
    def keyword(self, text: str) -> str:
        return f"\x01{text}\x04"

    def aside(self, text: str) -> str:
        return f"\x02{text}\x04"

    def link(self, entity: str, text: str) -> str:
        return f"\x03{entity}\x05{text}\x04"

    def spans(self, text: str, entity: str) -> tuple[str, list[Span]]:
        """A statement's slot, and its value with the axiom's annotations on a line below."""
        slot, value, notes = self.line(text, entity)
        below = [Span(f"\n{''.join(span.text for span in _spans(notes))}", Style.ASIDE)] if notes else []
        return slot, _spans(value) + below


def _spans(marked: str) -> list[Span]:
    spans = []
    for keyword, aside, entity, name, plain in _MARKED.findall(marked):
        style = Style.KEYWORD if keyword else Style.ASIDE if aside else Style.ENTITY if entity else Style.PLAIN
        spans.append(Span(keyword or aside or name or plain, style, entity))
    return spans


def plain_text(spans: list[Span]) -> str:
    return "".join(span.text for span in spans)
