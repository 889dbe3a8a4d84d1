"""Reads temporal-tagged OWL: Ontotrail's own, and the paper's, which leaves some ends of intervals unsaid."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from urllib.parse import urljoin

from ..errors import ReadError
from ..model import vocabulary as v
from ..model.terms import iri
from ..temporal.documents.chronicle import Chronicle, Entry
from ..temporal.documents.timed_xml import Element, TimedXml
from ..temporal.presence import span
from .writer import ALWAYS_TRUE, DELETED, LATEST, PAST, VALIDITIES

_TABLE_TIME = re.compile(r"(\d\d):(\d\d):(\d{4})#(\d\d:\d\d:\d\d)")


def _stamp(element: Element) -> datetime | None:
    if (text := element.tags.get("timestamp")) is None:
        return None
    match = _TABLE_TIME.fullmatch("".join(text.split()))
    return element.moment(f"{match[3]}-{match[2]}-{match[1]}T{match[4]}" if match else text, "rdf:Timestamp")


def _validity(element: Element) -> str | None:
    if (text := element.tags.get("validity")) is None:
        return None
    for validity in VALIDITIES:
        if "".join(text.split()).lower() == validity.replace(" ", "").lower():
            return validity
    raise element.error(f"rdf:Validity is {text!r}, and must be one of {', '.join(VALIDITIES)}")


def _natural(number: str) -> list[tuple[int, str]]:
    return [(len(part), part) if part.isdigit() else (0, part) for part in re.findall(r"\d+|\D+", number)]


class _TagReader:
    def __init__(self, data: bytes) -> None:
        self.xml = TimedXml(data, lambda space, local: space == v.rdf.iri and local in ("validity", "timestamp"))
        self.notes: list[str] = []
        self._numbers: dict[Element, str] = {}
        self._subjects: dict[Element, str] = {}
        for element in self.xml.elements:
            self._untag(element)
        self._frames = [each for each in self.xml.root.children if _validity(each)]
        self.entries = list(map(self.xml.entry, self.xml.records))
        self._add_unrecorded()
        self._positions = {entry.number: position for position, entry in enumerate(self.entries)}
        self._starts = {frame: self._frame_start(frame) for frame in self._frames}
        self._later: dict[str, list[int]] = defaultdict(list)
        for frame, subject in self._subjects.items():
            self._later[subject] += [self._starts[frame]] if frame in self._starts else []
        self._count = len(self.entries)
        for frame in self._frames:
            self._place(frame)

    def _untag(self, element: Element) -> None:
        if (name := element.rdf_attribute("id", "about", "resource")) is None:
            return
        prefix, _, local = name.rpartition(":")
        value = element.attributes.pop(name)
        if _validity(element) and "@" in value:
            value, _, self._numbers[element] = value.rpartition("@")
        is_link = local.lower() == "resource"
        value = f"#{value}" if local.lower() == "id" else value
        element.attributes[f"{prefix}{':' * bool(prefix)}{'resource' if is_link else 'about'}"] = value
        if not is_link:
            self._subjects[element] = value

    def _add_unrecorded(self) -> None:
        """A number that no record lists is a version too, dated by the first thing that bears it."""
        known, dates = {entry.number for entry in self.entries}, defaultdict(list)
        for element, number in self._numbers.items():
            if number not in known and (stamp := _stamp(element)):
                dates[number].append((element.parent is not self.xml.root, stamp))
        if missing := [each for each, number in self._numbers.items() if number not in known and number not in dates]:
            raise missing[0].error(f"nothing gives a rdf:Timestamp for version {self._numbers[missing[0]]}")
        added = [Entry(number, min(dates[number])[1], number) for number in sorted(dates, key=_natural)]
        for position in reversed(range(len(added) - 1)):
            if (entry := added[position]).valid_from > (following := added[position + 1]).valid_from:
                self.notes.append(f"version {entry.number} is dated after {following.number}, so it got that date")
                added[position] = entry._replace(valid_from=following.valid_from)
        self.entries += added
        if not self.entries:
            raise ReadError("nothing in it has a name that ends in @ and a version, with a rdf:Validity")

    def _named(self, element: Element, tag: str) -> int | None:
        if (number := element.tags.get(tag)) is not None and number not in self._positions:
            raise element.error(f"there is no version {number!r}")
        return None if number is None else self._positions[number]

    def _dated(self, element: Element) -> int:
        stamp = _stamp(element)
        return max((n for n, entry in enumerate(self.entries) if stamp and entry.valid_from <= stamp), default=0)

    def _frame_start(self, frame: Element) -> int:
        if frame in self._numbers:
            return self._positions[self._numbers[frame]]
        return self._dated(frame) if (named := self._named(frame, "from")) is None else named

    def _end(self, element: Element, start: int, successors: Iterable[int], limit: int | None) -> int | None:
        """None is Now. The paper keeps no time for a deletion, so that is put at the newest version."""
        if (named := self._named(element, "until")) is not None:
            return named
        if _validity(element) in (LATEST, ALWAYS_TRUE):
            return None
        end = min((each for each in successors if each > start), default=limit)
        if end is None and start == self._count - 1 == len(self.entries) - 1:
            last = self.entries[-1]
            self.entries.append(Entry(f"{last.number}+", last.valid_from, message="What was deleted since"))
            self.notes.append(f"what was deleted after {last.number} is left out of one more version")
        return max(start + 1, self._count - 1) if end is None else end

    def _place(self, frame: Element) -> None:
        start = self._starts[frame]
        end = self._end(frame, start, self._later[self._subjects.get(frame, "")], None)
        frame.mask = -1 << start if end is None else span(start, max(start, end))
        slots = [(slot, bearer) for slot in frame.children if (bearer := _bearer(slot))]
        starts = {slot: self._slot_start(bearer, frame, start) for slot, bearer in slots}
        for slot, bearer in slots:
            slot.mask = -1 << starts[slot]
            is_kept = _validity(bearer) == _validity(frame) == DELETED and "until" not in bearer.tags
            rivals = (starts[other] for other in starts if other.name == slot.name) if _validity(bearer) == PAST else ()
            is_told = bool(self.xml.records) and _validity(bearer) == _validity(frame) and "until" not in bearer.tags
            if not (is_kept or is_told) and (last := self._end(bearer, starts[slot], rivals, end)) is not None:
                slot.mask &= span(0, last)

    def _slot_start(self, bearer: Element, frame: Element, start: int) -> int:
        if (named := self._named(bearer, "from")) is not None:
            return named
        if _stamp(bearer) in (None, _stamp(frame)):
            return start
        return max(start, self._dated(bearer), self._positions.get(self._numbers.get(bearer, ""), 0))

    def locked(self) -> frozenset[str]:
        base = self.xml.root.attributes.get("xml:base", v.DEFAULT_BASE)
        names = (self._subjects[f] for f in self._frames if _validity(f) == ALWAYS_TRUE and f in self._subjects)
        return frozenset(iri(base + name if name[:1] == "#" else urljoin(base, name)) for name in names)


def _bearer(slot: Element) -> Element | None:
    """The slot, or where that holds an expression, the first part of it that has tags."""
    waiting = [slot]
    while waiting:
        if "validity" in (element := waiting.pop()).tags:
            return element
        waiting += reversed(element.children)
    return None


def read_tags(data: bytes, name: str) -> Chronicle:
    reader = _TagReader(data)
    return Chronicle(name, reader.entries, reader.xml.statements_at, reader.xml.prefixes, reader.locked(), reader.notes)
