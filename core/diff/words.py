"""Marks the words that differ between two renderings."""

import re
from difflib import SequenceMatcher
from itertools import groupby

from ..model.names import Names
from ..model.styled import Span, Style, StyledRenderer
from .pairs import Edit
from .structural import Comparison

_WORD = re.compile(r"\d+(?:[.-]\d+)+|\w+|\s+|.")
# Matching is quadratic, so a longer stretch is marked whole.
_MAX_MATCHED_WORDS = 1200


def side_by_side(comparison: Comparison, names: Names, entity: str, edit: Edit) -> tuple[str, list[Span], list[Span]]:
    """An edit's slot, and its old and new side with the changed words marked."""
    (old_slot, old), (new_slot, new) = (
        StyledRenderer(names, ontology.kinds).spans(text, entity) if text else ("", [])
        for ontology, text in zip((comparison.old, comparison.new), edit, strict=True)
    )
    slot = " → ".join(dict.fromkeys(filter(None, (old_slot, new_slot))))
    return (slot, *mark_changes(old, new)) if old and new else (slot, old, new)


def mark_changes(old: list[Span], new: list[Span]) -> tuple[list[Span], list[Span]]:
    before, after = _words(old), _words(new)
    first, second = [word.text for word in before], [word.text for word in after]
    shortest = min(len(first), len(second))
    head = next((n for n in range(shortest) if first[n] != second[n]), shortest)
    tail = next((n for n in range(shortest - head) if first[-1 - n] != second[-1 - n]), shortest - head)
    middles = first[head : len(first) - tail], second[head : len(second) - tail]
    changed = [set(range(head, head + len(middle))) for middle in middles]
    if max(map(len, middles)) <= _MAX_MATCHED_WORDS:
        for i, j, size in SequenceMatcher(None, *middles, autojunk=False).get_matching_blocks():
            # Spaces and punctuation alone between two changed words would only chop the mark up.
            if any(len(word.strip()) > 1 or word.isalnum() for word in middles[0][i : i + size]):
                changed[0].difference_update(range(head + i, head + i + size))
                changed[1].difference_update(range(head + j, head + j + size))
    return _joined(before, changed[0]), _joined(after, changed[1])


def _words(spans: list[Span]) -> list[Span]:
    """A name is one word, however many its label has."""
    return [
        span._replace(text=text)
        for span in spans
        for text in ([span.text] if span.style is Style.ENTITY and span.text[0] != "<" else _WORD.findall(span.text))
    ]


def _joined(words: list[Span], changed: set[int]) -> list[Span]:
    runs = groupby(enumerate(words), lambda item: (item[1].style, item[1].entity, item[0] in changed))
    return [Span("".join(word.text for _, word in run), *key) for key, run in runs]


def shortened(spans: list[Span], limit: int = 700, context: int = 120) -> list[Span]:
    """Cuts long unchanged stretches first, so that the change stays in sight, and says what it cuts."""
    if sum(len(span.text) for span in spans) <= limit:
        return spans
    kept: list[Span] = []
    for changed, run in groupby(spans, lambda span: span.changed):
        parts = list(run)
        size = sum(len(span.text) for span in parts)
        room = context if not changed and any(span.changed for span in spans) else limit
        if size > 2 * room + 40:
            gap = Span(f" … {size - 2 * room:,} more characters … ", Style.ASIDE)
            parts = [*_slice(parts, 0, room), gap, *_slice(parts, size - room, size)]
        kept += parts
    return kept


def _slice(spans: list[Span], start: int, end: int) -> list[Span]:
    parts, offset = [], 0
    for span in spans:
        if text := span.text[max(start - offset, 0) : max(end - offset, 0)]:
            parts.append(span._replace(text=text))
        offset += len(span.text)
    return parts
