"""Writes git's conflict markers around the lines in which two documents differ, and takes them apart again."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...layout.line_diff import Pieces
from .encodings import plain_text
from .hunks import Alignment, Hunk
from .shared_lines import shared_lines

_MARKER = re.compile(rb"(<{3,}|\|{3,}|={3,}|>{3,})(?: .*)?\s*")
_HAS_NAME = re.compile(rb"\w")
_MOST_LINES_JOINED = 3


class MarkerStyle(NamedTuple):
    """What git's settings say about conflict markers."""

    size: int = 7
    # The value of merge.conflictStyle: merge, diff3 or zdiff3.
    conflict_style: str = "merge"
    our_label: str = "ours"
    base_label: str = "base"
    their_label: str = "theirs"

    @property
    def shows_base(self) -> bool:
        return self.conflict_style in ("diff3", "zdiff3")


class Flag(NamedTuple):
    """A conflict whose sides read alike. It is marked at the first line that has the word, with a remark."""

    word: bytes
    remark: str


def with_markers(ours: bytes, theirs: bytes, base: bytes | None, flags: Iterable[Flag], style: MarkerStyle) -> bytes:
    """Returns one document from which keeping a side of all markers gives `ours` or `theirs` back."""
    plain = plain_text(ours)
    base_text = plain.text if base is None else plain_text(base).text
    # With ours as the common text, each hunk has the lines of ours, of the base and of theirs.
    alignment = Alignment(*shared_lines([plain.text, base_text, plain_text(theirs).text]))
    regions = _joined([_Region.of(hunk) for hunk in alignment.hunks(joins_neighbours=True)])
    for flag in flags:
        _flag(regions, flag)

    lines: list[bytes] = []
    for region in regions:
        if region.is_marked:
            lines += _marked(region, style)
        else:
            lines += region.ours
    return plain.storage._replace(ends_with_line_break=True).stored(b"".join(lines), ours)


class _Region(NamedTuple):
    ours: Pieces
    base: Pieces
    theirs: Pieces
    remarks: tuple[str, ...] = ()

    @classmethod
    def of(cls, hunk: Hunk) -> _Region:
        return cls(ours=hunk.base, base=hunk.ours, theirs=hunk.theirs)

    @property
    def is_marked(self) -> bool:
        return self.ours != self.theirs or bool(self.remarks)

    def followed_by(self, other: _Region) -> _Region:
        return _Region([*self.ours, *other.ours], [*self.base, *other.base], [*self.theirs, *other.theirs])


def _joined(regions: list[_Region]) -> list[_Region]:
    """Joins the conflicts that make no sense apart, as git does."""
    joined: list[_Region] = []
    for region in regions:
        if region.is_marked and len(joined) > 1 and _belong_together(joined[-2], joined[-1], region):
            between = joined.pop()
            joined[-1] = joined[-1].followed_by(between).followed_by(region)
        else:
            joined.append(region)
    return joined


def _belong_together(first: _Region, between: _Region, second: _Region) -> bool:
    """Tells whether only punctuation parts two conflicts, or they are close and one is only about punctuation."""
    if not first.is_marked or len(between.ours) > _MOST_LINES_JOINED:
        return False
    if _is_punctuation(between.ours) and not any(map(bytes.isspace, between.ours)):
        return True
    return any(_is_punctuation([*region.ours, *region.theirs]) for region in (first, second))


def _is_punctuation(lines: Pieces) -> bool:
    return not any(map(_HAS_NAME.search, lines))


def _flag(regions: list[_Region], flag: Flag) -> None:
    index, number = _place_of(regions, flag.word)
    region = regions[index]
    if region.is_marked:
        regions[index] = region._replace(remarks=(*region.remarks, flag.remark))
        return
    before = region.ours[:number]
    line = region.ours[number : number + 1]
    after = region.ours[number + 1 :]
    regions[index : index + 1] = [
        _Region(before, before, before),
        _Region(line, line, line, (flag.remark,)),
        _Region(after, after, after),
    ]


def _place_of(regions: list[_Region], word: bytes) -> tuple[int, int]:
    """Returns the region and line where a word first stands, or else the last line of all."""
    pattern = re.compile(rb"(?<![A-Za-z0-9])%b(?![A-Za-z0-9])" % re.escape(word))
    for index, region in enumerate(regions):
        for number, line in enumerate(region.ours):
            if word in line and pattern.search(line):
                return index, number
    return len(regions) - 1, max(len(regions[-1].ours) - 1, 0)


def _marked(region: _Region, style: MarkerStyle) -> list[bytes]:
    our_label = style.our_label
    if region.remarks:
        our_label += f" ({'; '.join(region.remarks)})"
    lines = [_marker("<", style.size, our_label), *region.ours]
    if style.shows_base:
        lines += [_marker("|", style.size, style.base_label), *region.base]
    lines += [_marker("=", style.size), *region.theirs, _marker(">", style.size, style.their_label)]
    return lines


def _marker(character: str, size: int, label: str = "") -> bytes:
    return f"{character * size} {label}".rstrip().encode(errors="replace") + b"\n"


def sides_of(data: bytes) -> tuple[bytes, bytes] | None:
    """Returns what keeping the first and the second side of all markers gives, or None if it has no markers."""
    plain = plain_text(data)
    if b"<<<" not in plain.text:
        return None
    first = []
    second = []
    # The last marker of each conflict that is open here. Those of a criss-cross merge can lie inside each other.
    open_markers: list[bytes] = []
    is_marked = False
    for line in plain.lines():
        match = _MARKER.fullmatch(line)
        if match and line.startswith(b"<"):
            open_markers.append(match[1])
            is_marked = True
        elif match and open_markers and len(match[1]) == len(open_markers[-1]):
            open_markers.pop()
            if not line.startswith(b">"):
                open_markers.append(match[1])
        else:
            if all(marker.startswith(b"<") for marker in open_markers):
                first.append(line)
            if all(marker.startswith(b"=") for marker in open_markers):
                second.append(line)
    if open_markers or not is_marked:
        return None
    return plain.storage.stored(b"".join(first), data), plain.storage.stored(b"".join(second), data)
