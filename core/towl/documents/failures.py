"""What the validators report."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...model.names import one_line
from ...temporal.masks import runs, span
from .slices import Slice, begin_text, end_text


class Failure(NamedTuple):
    """An item that breaks a rule, and the time during which it does."""

    item: str
    begin: str
    end: str
    rule: str
    detail: str

    def __str__(self) -> str:
        return one_line(f"{self.item}, from {self.begin} to {self.end}: {self.rule}: {self.detail}")


class FailureLog:
    """Gathers failures, and joins those that are the same in neighbouring slices."""

    def __init__(self, slices: Sequence[Slice]) -> None:
        self._slices = slices
        self._masks: dict[tuple[str, str, str], int] = defaultdict(int)

    def add(self, position: int, item: str, rule: str, detail: str) -> None:
        """Notes a failure in one slice."""
        self.add_for_mask(1 << position, item, rule, detail)

    def add_for_mask(self, mask: int, item: str, rule: str, detail: str) -> None:
        """Notes a failure in the slices whose bits are set. One that lies in no slice counts for all."""
        self._masks[item, rule, detail] |= mask or span(0, len(self._slices))

    def failures(self) -> list[Failure]:
        found = []
        for (item, rule, detail), mask in self._masks.items():
            for start, end in runs(mask):
                begin = begin_text(self._slices[start].begin)
                found.append(Failure(item, begin, self._end_of(start, end), rule, detail))
        return found

    def _end_of(self, start: int, end: int) -> str:
        if end >= len(self._slices):
            return "now"
        begin = self._slices[start].begin
        next_begin = self._slices[end].begin
        return end_text(next_begin) if next_begin > begin else begin_text(begin)
