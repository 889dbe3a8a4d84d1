"""Splits texts that are much alike into lines, and does the work once for what they have in common."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

_CHUNK_BYTES = 1 << 16
# How far ahead a chunk is looked for.
_REACH_BYTES = 1 << 18


class _Chunk(NamedTuple):
    text: memoryview
    lines: list[bytes]


def shared_lines(texts: Sequence[bytes]) -> list[list[bytes]]:
    """Does as `splitlines` with the line ends kept. Equal stretches get the same objects, which compare at once."""
    chunks = _chunks_of(texts[0])
    return [_lines_of(text, chunks) for text in texts]


def _chunks_of(text: bytes) -> list[_Chunk]:
    """Each ends with a line feed, so an unfinished last line is in none."""
    chunks = []
    start = 0
    while end := text.find(b"\n", start + _CHUNK_BYTES) + 1:
        chunks.append(_Chunk(memoryview(text)[start:end], text[start:end].splitlines(keepends=True)))
        start = end
    return chunks


def _lines_of(text: bytes, chunks: list[_Chunk]) -> list[bytes]:
    lines: list[bytes] = []
    done = 0
    expected = 0
    for chunk in chunks:
        found = expected
        if not text.startswith(chunk.text, expected):
            found = text.find(chunk.text, max(done, expected - _REACH_BYTES), expected + _REACH_BYTES)
        if found == done or (found > done and text.endswith(b"\n", 0, found)):
            lines += text[done:found].splitlines(keepends=True)
            lines += chunk.lines
            done = expected = found + len(chunk.text)
        else:
            expected += len(chunk.text)
    lines += text[done:].splitlines(keepends=True)
    return lines
