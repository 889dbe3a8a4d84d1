"""Searches of a document's bytes. StringZilla's are about five times as fast as those of `bytes`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import stringzilla

# Small enough to stay in the processor's cache while it is searched several times.
_PIECE_BYTES = 1 << 16


def holds(text: bytes, wanted: bytes) -> bool:
    return find(text, wanted, 0, len(text)) >= 0


def find(text: bytes, wanted: bytes, start: int, end: int) -> int:
    """Does as `bytes.find`, if what is wanted is not empty."""
    offset: int = stringzilla.find(text, wanted, start, end)
    return offset


def count(text: bytes, wanted: bytes, start: int, end: int) -> int:
    """Counts the occurrences that overlap, too."""
    found: int = stringzilla.count(text, wanted, start, end, True)
    return found


def find_all(text: bytes, wanted: bytes, start: int, end: int) -> Iterator[int]:
    offset = stringzilla.find(text, wanted, start, end)
    while offset >= 0:
        yield offset
        offset = stringzilla.find(text, wanted, offset + 1, end)


def matches(
    pattern: re.Pattern[bytes], openings: Sequence[bytes], text: bytes, start: int, end: int
) -> Iterator[re.Match[bytes]]:
    """Yields the matches, in no order, of a pattern that can only match where one of `openings` stands.

    An opening may have a line end only as its last byte.
    """
    for piece_start, piece_end in pieces(text, start, end):
        for opening in openings:
            for offset in find_all(text, opening, piece_start, piece_end):
                if match := pattern.match(text, offset, end):
                    yield match


def pieces(text: bytes, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Cuts a part of a text into short runs of whole lines."""
    while start < end:
        stop = text.find(b"\n", start + _PIECE_BYTES, end) + 1 or end
        yield start, stop
        start = stop


def unexplained(
    text: bytes, wanted: Sequence[bytes], usual: Sequence[bytes], start: int, end: int
) -> Iterator[tuple[int, int]]:
    """Yields the pieces in which something that is wanted stands outside all the usual phrases.

    It only counts. So each phrase must hold something wanted, and no two may be able to share that.
    """
    for piece_start, piece_end in pieces(text, start, end):
        left = 0
        for each in wanted:
            left += count(text, each, piece_start, piece_end)
        for phrase in usual:
            if left:
                left -= count(text, phrase, piece_start, piece_end)
        if left:
            yield piece_start, piece_end
