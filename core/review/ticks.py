"""Which changes count as reviewed.

A tick is stored under a fingerprint. That of an entity covers all its changes, and that of a change only the one, so
that ticking a bulk edit or a filtered row says nothing of what the reviewer did not see.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable
from typing import NamedTuple

from ..model.types import Iri
from .changes import Change
from .review import Review


class TickEdit(NamedTuple):
    """The fingerprints to tick, and those to untick."""

    on: list[str]
    off: list[str]


class Ticked:
    """Reads the stored fingerprints for one review."""

    def __init__(self, review: Review, fingerprints: Container[str]) -> None:
        self._review = review
        self._fingerprints = fingerprints

    def has_change(self, change: Change) -> bool:
        review, ticked = self._review, self._fingerprints
        if not ticked:
            return False
        return review.fingerprint(change.entity) in ticked or review.change_fingerprint(change) in ticked

    def has_entity(self, entity: Iri) -> bool:
        if not self._fingerprints:
            return False
        if self._review.fingerprint(entity) in self._fingerprints:
            return True
        changes = self._review.changes(entity)
        return len(changes) > 1 and all(map(self.has_change, changes))

    def toggling(self, changes: Iterable[Change]) -> TickEdit:
        """Ticks some changes, or unticks them if they all have a tick."""
        changes = list(changes)
        return self.setting(changes, is_ticked=not all(map(self.has_change, changes)))

    def setting(self, changes: Iterable[Change], *, is_ticked: bool) -> TickEdit:
        """Ticks or unticks some changes, and leaves the other changes of their entities as they are."""
        review = self._review
        chosen: dict[Iri, set[Change]] = defaultdict(set)
        for change in changes:
            chosen[change.entity].add(change)
        on: list[str] = []
        off: list[str] = []
        for entity, own in chosen.items():
            others = [change for change in review.changes(entity) if change not in own]
            if is_ticked:
                if others:
                    on += map(review.change_fingerprint, own)
                if all(map(self.has_change, others)):
                    on.append(review.fingerprint(entity))
            else:
                on += map(review.change_fingerprint, filter(self.has_change, others))
                off += review.fingerprint(entity), *map(review.change_fingerprint, own)
        return TickEdit(
            [fingerprint for fingerprint in on if fingerprint not in self._fingerprints],
            [fingerprint for fingerprint in dict.fromkeys(off) if fingerprint in self._fingerprints],
        )
