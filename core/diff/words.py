"""Marks the words that differ between two renderings."""

import re
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from ..model.exact import StyledExactRenderer
from ..model.names import Names
from ..model.styled import Span, Style, StyledRenderer, spans_of
from ..model.types import Iri, StatementText
from .lookalikes import lookalikes_of
from .pairs import Edit
from .structural import Comparison

_WORD = re.compile(r"\d+(?:[.-]\d+)+|\w+|\s+|.")
# Matching is quadratic, so a longer stretch is marked whole.
_MOST_MATCHED_WORDS = 1200
# Cutting fewer characters would save no room, since the cut is announced.
_SHORTEST_CUT = 40


class SideBySide(NamedTuple):
    """An edit as a row of a table: what it is an edit of, and how it read before and after."""

    slot: str
    old: list[Span]
    new: list[Span]


def side_by_side(comparison: Comparison, names: Names, entity: Iri, edit: Edit) -> SideBySide:
    """Renders both sides of an edit, with the changed words marked."""
    old_slot, old = rendered(edit.old, entity, comparison, names, is_old=True)
    new_slot, new = rendered(edit.new, entity, comparison, names, is_old=False)
    slot = new_slot or old_slot
    if old_slot and old_slot != slot:
        slot = f"{old_slot} → {new_slot}"
    if old and new:
        old, new = mark_changes(old, new)
    return SideBySide(slot, old, new)


def rendered(
    statement: StatementText | None, entity: Iri, comparison: Comparison, names: Names, *, is_old: bool
) -> tuple[str, list[Span]]:
    """Returns the slot and the spans of a statement of one side, in as much detail as tells it from the other's."""
    if statement is None:
        return "", []
    kinds = comparison.old.kinds if is_old else comparison.new.kinds
    if detail := lookalikes_of(comparison, names).detail(statement, entity):
        return spans_of(StyledExactRenderer(names, kinds, detail).line(statement, entity))
    return StyledRenderer(names, kinds).spans(statement, entity)


def mark_changes(old: list[Span], new: list[Span]) -> tuple[list[Span], list[Span]]:
    """Returns both renderings with the words that the other lacks marked as changed."""
    old_words, new_words = _words(old), _words(new)
    old_changed, new_changed = _changed_positions([word.text for word in old_words], [word.text for word in new_words])
    return _joined(old_words, old_changed), _joined(new_words, new_changed)


def _changed_positions(old: list[str], new: list[str]) -> tuple[set[int], set[int]]:
    start = _common_length(old, new)
    common_end = _common_length(old[start:][::-1], new[start:][::-1])
    old_middle = old[start : len(old) - common_end]
    new_middle = new[start : len(new) - common_end]
    old_changed = set(range(start, start + len(old_middle)))
    new_changed = set(range(start, start + len(new_middle)))
    if max(len(old_middle), len(new_middle)) > _MOST_MATCHED_WORDS:
        return old_changed, new_changed

    matcher = SequenceMatcher(None, old_middle, new_middle, autojunk=False)
    for old_offset, new_offset, size in matcher.get_matching_blocks():
        # Spaces and punctuation alone between two changed words would only chop the mark up.
        if any(map(_is_real_word, old_middle[old_offset : old_offset + size])):
            old_changed.difference_update(range(start + old_offset, start + old_offset + size))
            new_changed.difference_update(range(start + new_offset, start + new_offset + size))
    return old_changed, new_changed


def _common_length(old: list[str], new: list[str]) -> int:
    """Counts the words at the start that are the same in both."""
    for position, (old_word, new_word) in enumerate(zip(old, new, strict=False)):
        if old_word != new_word:
            return position
    return min(len(old), len(new))


def _is_real_word(word: str) -> bool:
    return len(word.strip()) > 1 or word.isalnum()


def _words(spans: list[Span]) -> list[Span]:
    """Splits spans into words. A name is one word however many its label has, but an IRI that is spelt out is not."""
    words = []
    for span in spans:
        if span.style is Style.ENTITY and not span.text.startswith("<"):
            words.append(span)
            continue
        for text in _WORD.findall(span.text):
            words.append(Span(text, span.style, span.entity, span.changed))
    return words


def _joined(words: list[Span], changed: set[int]) -> list[Span]:
    """Joins neighbouring words that look alike into spans again."""
    spans = []
    runs = groupby(enumerate(words), lambda item: (item[1].style, item[1].entity, item[0] in changed))
    for (style, entity, is_changed), run in runs:
        spans.append(Span("".join([word.text for _, word in run]), style, entity, is_changed))
    return spans


def shortened(spans: list[Span], limit: int = 700, context: int = 120) -> list[Span]:
    """Cuts long unchanged stretches first, so that the change stays in sight, and says what it cuts."""
    if _length(spans) <= limit:
        return spans
    has_change = any(span.changed for span in spans)
    kept: list[Span] = []
    for is_changed, run in groupby(spans, lambda span: span.changed):
        room = context if has_change and not is_changed else limit
        kept += _with_middle_cut(list(run), room)
    return kept


def _with_middle_cut(spans: list[Span], room: int) -> list[Span]:
    """Keeps `room` characters at each end."""
    length = _length(spans)
    cut = length - 2 * room
    if cut <= _SHORTEST_CUT:
        return spans
    gap = Span(f" … {cut:,} more characters … ", Style.ASIDE)
    return [*_slice(spans, 0, room), gap, *_slice(spans, length - room, length)]


def _length(spans: list[Span]) -> int:
    return sum(len(span.text) for span in spans)


def _slice(spans: list[Span], start: int, end: int) -> list[Span]:
    parts = []
    offset = 0
    for span in spans:
        if text := span.text[max(start - offset, 0) : max(end - offset, 0)]:
            parts.append(span._replace(text=text))
        offset += len(span.text)
    return parts
