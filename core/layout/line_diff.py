"""Finds where two texts differ, given as lists of lines or of words.

It is a patience diff: pieces that occur once in each text are matched first, and then the gaps between them.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

Pieces = Sequence[bytes]

# In a long text, a sample of the pieces is enough to cut it into short ones.
_MOST_ANCHORS = 5000
# difflib takes time in proportion to the product of the lengths.
_LARGEST_PRODUCT = 250_000
_STRIDE = 256
# A very long text is first cut where runs of this many pieces are unchanged, and have moved no further than the reach.
_RUN = 512
_REACH = 1024
_FEWEST_RUNS = 40


class Change(NamedTuple):
    """The old text's pieces from `start` to `end` became the new text's from `new_start` to `new_end`."""

    start: int
    end: int
    new_start: int
    new_end: int


def changes(old: Pieces, new: Pieces) -> list[Change]:
    """Lists the differences in order. No two of them touch."""
    found: list[Change] = []
    unsearched = [Change(0, len(old), 0, len(new))]
    while unsearched:
        gap = unsearched.pop()
        if old[gap.start : gap.end] == new[gap.new_start : gap.new_end]:
            continue
        gap = _trimmed(old, new, gap)
        if gap.start == gap.end or gap.new_start == gap.new_end:
            found.append(gap)
        elif anchors := _anchors_in_runs(old, new, gap) or _anchors(old, new, gap):
            unsearched += _gaps_between(anchors, gap)
        else:
            found += _changes_without_anchors(old, new, gap)

    aligned: list[Change] = []
    floor = 0
    found.sort()
    ceilings = [change.start - 1 for change in found[1:]] + [len(old)]
    for change, ceiling in zip(found, ceilings, strict=False):
        aligned.append(_at_paragraph_break(old, new, change, floor, ceiling))
        floor = max(change.end, aligned[-1].end) + 1
    return aligned


def _trimmed(old: Pieces, new: Pieces, gap: Change) -> Change:
    """Leaves out what both texts begin and end with. Long runs are compared in strides, which is much faster."""
    start, end, new_start, new_end = gap
    for step in (_STRIDE, 1):
        while min(end - start, new_end - new_start) >= step:
            if old[start : start + step] != new[new_start : new_start + step]:
                break
            start += step
            new_start += step
    for step in (_STRIDE, 1):
        while min(end - start, new_end - new_start) >= step:
            if old[end - step : end] != new[new_end - step : new_end]:
                break
            end -= step
            new_end -= step
    return Change(start, end, new_start, new_end)


def _anchors_in_runs(old: Pieces, new: Pieces, gap: Change) -> list[tuple[int, int]]:
    """Returns the old and new positions of the middles of long unchanged runs, which spares counting every piece."""
    if gap.end - gap.start < _FEWEST_RUNS * _RUN:
        return []
    anchors = []
    shift = gap.new_start - gap.start
    floor = gap.new_start
    for start in range(gap.start, gap.end - _RUN, _RUN):
        run = old[start : start + _RUN]
        # A run that repeats itself would fit in several places.
        if len(set(run[: _RUN // 8])) < _RUN // 32:
            continue
        found = _find_run(run, new, start + shift, floor, gap.new_end - _RUN)
        if found is not None:
            anchors.append((start + _RUN // 2, found + _RUN // 2))
            shift = found - start
            floor = found + _RUN
    return anchors


def _find_run(run: Pieces, pieces: Pieces, expected: int, first: int, last: int) -> int | None:
    """Returns where a run starts, between `first` and `last`, if that is where it is expected or close by."""
    if first <= expected <= last and pieces[expected : expected + _RUN] == run:
        return expected
    # The longest piece is likely to be a rare one.
    telling = max(run, key=len)
    inside = run.index(telling)
    for start in range(max(first, expected - _REACH), min(last, expected + _REACH) + 1):
        if pieces[start + inside] == telling and pieces[start : start + _RUN] == run:
            return start
    return None


def _anchors(old: Pieces, new: Pieces, gap: Change) -> list[tuple[int, int]]:
    """Returns the old and new positions of pieces that occur once in each text, and in the same order."""
    new_part = new[gap.new_start : gap.new_end]
    old_counts = Counter(old[gap.start : gap.end])
    new_counts = Counter(new_part)
    new_positions = dict(zip(new_part, range(gap.new_start, gap.new_end), strict=True))
    pairs = []
    for step in ((gap.end - gap.start) // _MOST_ANCHORS + 1, 1):
        for position in range(gap.start, gap.end, step):
            piece = old[position]
            if old_counts[piece] == 1 and new_counts.get(piece) == 1 and not piece.isspace():
                pairs.append((position, new_positions[piece]))
        if pairs or step == 1:
            break
    return _longest_ascending(pairs)


def _longest_ascending(pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Returns as many of the pairs as can be had with their new positions in ascending order."""
    # For each length, the lowest position that a run of that length ends in, and the index of its pair.
    lowest_ends: list[int] = []
    last_indexes: list[int] = []
    predecessors: dict[int, int] = {}
    for index, (_, position) in enumerate(pairs):
        length = bisect_left(lowest_ends, position)
        lowest_ends[length : length + 1] = [position]
        last_indexes[length : length + 1] = [index]
        if length:
            predecessors[index] = last_indexes[length - 1]
    run = last_indexes[-1:]
    while run and run[-1] in predecessors:
        run.append(predecessors[run[-1]])
    return [pairs[index] for index in reversed(run)]


def _gaps_between(anchors: list[tuple[int, int]], whole: Change) -> list[Change]:
    gaps = []
    start = whole.start
    new_start = whole.new_start
    for position, new_position in [*anchors, (whole.end, whole.new_end)]:
        gaps.append(Change(start, position, new_start, new_position))
        start = position + 1
        new_start = new_position + 1
    return gaps


def _changes_without_anchors(old: Pieces, new: Pieces, gap: Change) -> list[Change]:
    if (gap.end - gap.start) * (gap.new_end - gap.new_start) > _LARGEST_PRODUCT:
        return [gap]
    old_part = old[gap.start : gap.end]
    new_part = new[gap.new_start : gap.new_end]
    found = []
    matcher = SequenceMatcher(bytes.isspace, old_part, new_part, autojunk=False)
    for tag, start, end, new_start, new_end in matcher.get_opcodes():
        if tag != "equal":
            found.append(Change(gap.start + start, gap.start + end, gap.new_start + new_start, gap.new_start + new_end))
    return found


def _at_paragraph_break(old: Pieces, new: Pieces, change: Change, floor: int, ceiling: int) -> Change:
    """Shifts an insertion or a deletion between `floor` and `ceiling`, if it then begins or ends with a blank line.

    A new stanza begins as the next one does, and would otherwise be cut in two.
    """
    if change.start == change.end:
        pieces, start, end = new, change.new_start, change.new_end
    elif change.new_start == change.new_end:
        pieces, start, end = old, change.start, change.end
    else:
        return change
    down = 0
    while change.end + down < ceiling and end + down < len(pieces) and pieces[start + down] == pieces[end + down]:
        down += 1
    for shift in range(-down, change.start - floor + 1):
        if shift > 0 and pieces[start - shift] != pieces[end - shift]:
            break
        if pieces[start - shift].isspace() or pieces[end - shift - 1].isspace():
            return Change(*(position - shift for position in change))
    return change


def common_pieces(old: Pieces, new: Pieces) -> list[bytes]:
    """Returns the pieces that both texts have, in order."""
    common: list[bytes] = []
    done = 0
    for change in changes(old, new):
        common += old[done : change.start]
        done = change.end
    common += old[done:]
    return common
