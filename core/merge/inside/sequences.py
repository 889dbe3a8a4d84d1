"""Merges two edits to a sequence, as git merges lines."""

from collections import Counter
from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher
from typing import Generic, NamedTuple, TypeVar

Item = TypeVar("Item", bound=Hashable)


class ClashError(Exception):
    """Two edits to one statement cannot both be made, or it is doubtful that they can."""


class _Hunk(NamedTuple, Generic[Item]):
    """The items that take the place of `base[start:end]`."""

    start: int
    end: int
    items: tuple[Item, ...]


def _hunks(base: Sequence[Item], side: Sequence[Item]) -> list[_Hunk[Item]]:
    hunks = []
    for tag, start, end, side_start, side_end in SequenceMatcher(None, base, side, autojunk=False).get_opcodes():
        if tag != "equal":
            hunks.append(_Hunk(start, end, tuple(side[side_start:side_end])))
    return hunks


def merge_sequences(
    base: Sequence[Item], ours: Sequence[Item], theirs: Sequence[Item], *, may_touch: bool = False
) -> list[Item]:
    """Makes both sides' edits. Unless they `may_touch`, an item that neither side changed must lie between them."""
    hunks = list(dict.fromkeys(_hunks(base, ours) + _hunks(base, theirs)))
    # The sort is stable, so of two insertions at one place ours comes first.
    hunks.sort(key=lambda hunk: (hunk.start, hunk.end))
    merged: list[Item] = []
    position = 0
    for number, hunk in enumerate(hunks):
        is_touching = number > 0 and hunk.start == position
        if hunk.start < position or (is_touching and not may_touch):
            raise ClashError
        merged += base[position : hunk.start]
        merged += hunk.items
        position = hunk.end
    merged += base[position:]
    return merged


def require_counts_kept(
    base: Sequence[Item], ours: Sequence[Item], theirs: Sequence[Item], merged: Sequence[Item]
) -> None:
    """Refuses a result that doubles an item which both sides put in, or keeps one that was moved and removed."""
    in_base, in_ours, in_theirs, in_merged = map(Counter, (base, ours, theirs, merged))
    for item in {*base, *merged}:
        expected = in_ours[item]
        if in_ours[item] == in_base[item]:
            expected = in_theirs[item]
        elif in_theirs[item] not in (in_base[item], in_ours[item]):
            raise ClashError
        if in_merged[item] != expected:
            raise ClashError


def merge_lines(base: str, ours: str, theirs: str) -> str:
    """Merges two edits to a text of several lines."""
    versions = [text.split("\n") for text in (base, ours, theirs)]
    merged = merge_sequences(*versions)
    require_counts_kept(*map(worded_lines, (*versions, merged)))
    return "\n".join(merged)


def worded_lines(lines: Sequence[str]) -> list[str]:
    """Leaves out blank lines and those of mere punctuation, which recur without meaning anything."""
    return [line for line in lines if any(map(str.isalnum, line))]


def join_members(base: Sequence[Item], ours: Sequence[Item], theirs: Sequence[Item]) -> list[Item]:
    """Returns one list with what either side added and without what either removed, each item by its neighbours."""
    removed = set(base) - (set(ours) & set(theirs))
    leading, following = ours, theirs
    if _keeps_order(base, ours) and not _keeps_order(base, theirs):
        leading, following = theirs, ours
    joined = [item for item in leading if item not in removed]
    added_by_leading = set(leading) - set(following)
    position = 0
    for item in following:
        if item in joined:
            position = joined.index(item) + 1
        elif item not in removed:
            while position < len(joined) and joined[position] in added_by_leading:
                position += 1
            joined.insert(position, item)
            position += 1
    return joined


def _keeps_order(base: Sequence[Item], side: Sequence[Item]) -> bool:
    kept = set(base) & set(side)
    return [item for item in base if item in kept] == [item for item in side if item in kept]
