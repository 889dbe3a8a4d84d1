"""A history apart from any repository: what the documents of this folder are written from and read into."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from ...errors import LockedError, NotFoundError, OntotrailError
from ...history.dates import day_text, moment_of
from ...history.locks import locked_change, locks_of
from ...model.ontology import StatementSet
from ...store.records import MAIN, Version
from ...store.store import Store
from ..presence import Presence

NUMBER = re.compile(r"[\w.+-]+")


class Entry(NamedTuple):
    # Unique in the document, and fit to follow an @.
    number: str
    valid_from: datetime
    label: str | None = None
    message: str = ""
    author: str = ""
    recorded: datetime | None = None
    # The IRI that it has in the repository that it comes from.
    origin: str | None = None
    # The positions of its parents. None means the entry before.
    parents: tuple[int, ...] | None = None
    branch: str = MAIN


@dataclass(frozen=True)
class Chronicle:
    name: str
    entries: list[Entry]
    statements_at: Callable[[int], set[str]]
    prefixes: dict[str, str] = field(default_factory=dict)
    locked: frozenset[str] = frozenset()
    # What had to be assumed in reading it.
    notes: list[str] = field(default_factory=list)
    presence: Presence | None = None

    def masks(self) -> dict[str, int]:
        if self.presence:
            return self.presence.statements()
        masks: dict[str, int] = defaultdict(int)
        for position in range(len(self.entries)):
            for text in self.statements_at(position):
                masks[text] |= 1 << position
        return masks

    def position_of(self, ref: str) -> int:
        """By number or label, or as `@DATE`."""
        entries = list(enumerate(self.entries))
        if ref.startswith("@"):
            moment = moment_of(ref[1:], end_of_day=True)
            if holding := [(entry.valid_from, position) for position, entry in entries if entry.valid_from <= moment]:
                return max(holding)[1]
            raise NotFoundError(
                f"no version holds at {ref[1:]}; the first holds from {day_text(entries[0][1].valid_from)}"
            )
        for position, entry in entries:
            if ref in (entry.number, entry.label):
                return position
        raise NotFoundError(f"there is no version {ref!r}; choose from {', '.join(e.number for e in self.entries)}")

    def extended(self, entry: Entry, new: StatementSet) -> Chronicle:
        """With one more version, which may not change what is Always True."""
        count = len(self.entries)
        if any(each.number == entry.number for each in self.entries):
            raise OntotrailError(f"there is a version {entry.number} already; give another number")
        if count and entry.valid_from < self.entries[-1].valid_from:
            raise OntotrailError(f"the new version cannot be older than {self.entries[-1].number}")
        last = StatementSet(self.statements_at(count - 1) if self.locked else set())
        for entity in sorted(self.locked):
            if set(last.about(entity)) != set(new.about(entity)):
                raise LockedError(locked_change(entity, last, new))
        return replace(
            self,
            entries=[*self.entries, entry],
            statements_at=lambda position: self.statements_at(position) if position < count else new.statements(),
            prefixes=self.prefixes | dict(new.prefixes),
            presence=None,
        )


def _number(version: Version, before: dict[str, tuple[str, int]]) -> tuple[str, int]:
    """The nearest label that can follow an @, and how many saves back it is."""
    if version.label and NUMBER.fullmatch(version.label):
        return version.label, 0
    label, steps = before[version.parents[0]] if version.parents else (version.id[:12], -1)
    return label, steps + 1


def chronicle_of(store: Store, versions: Sequence[Version]) -> Chronicle:
    """A parent that is not among the versions gives way to its nearest ancestors that are."""
    model = store.model_of(versions[0])
    positions = {version.id: position for position, version in enumerate(versions)}
    nearest: dict[str, tuple[int, ...]] = {}
    entries, numbers, taken = {}, dict[str, tuple[str, int]](), set[str]()
    labels = {version.label for version in versions}
    for each in store.graph(model).versions.values():
        parents = tuple(dict.fromkeys(found for parent in each.parents for found in nearest[parent]))
        nearest[each.id] = (positions[each.id],) if each.id in positions else parents
        label, steps = numbers[each.id] = _number(each, numbers)
        number = f"{label}+{steps}" if steps else label
        number = each.id[:12] if number in taken or (steps and number in labels) else number
        taken.add(number)
        details = each.label, each.message, each.author, each.recorded, each.iri, parents, each.branch
        entries[each.id] = Entry(number, each.valid_from, *details)
    return Chronicle(
        model.name,
        [entries[version.id] for version in versions],
        lambda position: set(store.snapshot(versions[position]).statements()),
        dict(store.snapshot(versions[-1]).prefixes),
        frozenset(locks_of(store, model._key)),
        presence=Presence(store, versions),
    )
