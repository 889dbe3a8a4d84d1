"""Reads a squashed document, and gives back its slices."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime
from functools import cache, partial
from itertools import pairwise
from pathlib import PurePosixPath
from typing import NamedTuple

from ...errors import OntotrailError, ReadError
from ...history.dates import moment_of
from ...model.ontology import StatementSet
from ...model.types import StatementText
from ...syntax.registry import Syntax, syntax_for_file_name
from ...syntax.write import write
from ...temporal.documents.timed_xml import Element, TimedXml
from ...temporal.masks import span
from ..locations import claim_location, file_name_of
from .slices import TICK, Slice

_TIMESTAMP = re.compile(r"timestamp_(Valid|Trans)(Extent|Step)")
_SLICE_NUMBERS = re.compile(r"\s*([1-9]\d{0,8})\s+(\d{1,9})\s*")
_OWN_NAMESPACE = "urn:ontotrail:history"


class TimestampFault(NamedTuple):
    """A version whose time cannot be right, with the mask of the slices that this concerns."""

    version: Element
    mask: int
    rule: str


class _Timestamp(NamedTuple):
    begin: datetime
    # The last moment, or None for now.
    end: datetime | None
    is_valid_time: bool
    is_step: bool

    def covers(self, slice_: Slice) -> bool:
        moment = slice_.begin if self.is_valid_time else slice_.transaction_time
        return self.begin <= moment and (self.end is None or moment <= self.end)


class Squashed:
    """A squashed document. Each element gets a mask, whose bit n is set if it belongs to slice n."""

    def __init__(self, data: bytes, file: str) -> None:
        self.data = data
        self.file = file
        self.slices: list[Slice] = []
        try:
            self._xml = TimedXml(data, lambda *_: False)
            self.elements = self._xml.elements
            self.schema_location = self._xml.root.attributes.get("temporalSchemaLocation")
            self._wrappers = list(filter(_is_rep_item, self.elements))
            self._body, listed = _open_envelope(self._xml.root)
            if listed:
                self._add_listed_slices(listed)
            else:
                self._add_implied_slices()
            self._set_masks()
        except ReadError as error:
            raise error.in_file(file) from None

    def mask_of(self, element: Element | None) -> int:
        """Returns the slices that an element belongs to, given those of the elements around it."""
        mask = span(0, len(self.slices))
        while element:
            mask &= element.mask
            element = element.parent
        return mask

    def statements_at(self, position: int) -> set[StatementText]:
        try:
            return self._xml.statements_at(position)
        except ReadError as error:
            raise error.in_file(f"{self.file}, slice {position + 1}") from None

    def timestamp_faults(self) -> Iterator[TimestampFault]:
        for wrapper in self._wrappers:
            seen = 0
            for version in wrapper.children:
                timestamp = _timestamp_of(version)
                if timestamp.end and timestamp.end < timestamp.begin:
                    yield TimestampFault(version, self.mask_of(wrapper), "an extent cannot end before it begins")
                if seen & version.mask:
                    yield TimestampFault(version, seen & version.mask, "the versions of one item may not overlap")
                seen |= version.mask

    def _add_listed_slices(self, elements: list[Element]) -> None:
        taken: set[str] = set()
        for element in elements:
            name = file_name_of(element.attributes.get("location", "")).strip(".") or "slice.rdf"
            recorded = None
            if "recorded" in element.attributes:
                recorded = element.moment(element.attributes["recorded"], "recorded")
            begin = element.moment(element.attributes.get("begin", ""), "begin")
            self._add_slice(claim_location(name, taken), begin, recorded)

    def _add_implied_slices(self) -> None:
        """Gives a document that lists no slices one wherever a timestamp begins or ends."""
        moments = set()
        for wrapper in self._wrappers:
            for timestamp in map(_timestamp_of, wrapper.children):
                moments.add(timestamp.begin)
                if timestamp.end:
                    moments.add(timestamp.end + TICK)
        if not moments:
            raise ReadError("it has no timestamps, so it is no squashed document")
        stem = PurePosixPath(file_name_of(self.file)).stem
        for number, moment in enumerate(sorted(moments), 1):
            self._add_slice(f"{stem}_V{number}.rdf", moment, None)

    def _add_slice(self, location: str, begin: datetime, recorded: datetime | None) -> None:
        ontology = partial(self._ontology_at, len(self.slices))
        syntax = syntax_for_file_name(location) or Syntax.RDF_XML

        @cache
        def data() -> bytes:
            return write(ontology(), syntax).whole()

        self.slices.append(Slice(location, begin, data, recorded=recorded, stored=ontology))

    def _ontology_at(self, position: int) -> StatementSet:
        prefixes = {prefix: iri for prefix, iri in self._body.scope.items() if not iri.startswith(_OWN_NAMESPACE)}
        return StatementSet(self.statements_at(position), prefixes)

    def _set_masks(self) -> None:
        for wrapper in self._wrappers:
            self._set_masks_in(wrapper)
        # A statement that is given verbatim is read apart from the tree, so it needs the whole of its mask.
        for element in self.elements:
            if element.parent and element.local == "Statement":
                element.mask = self.mask_of(element)

    def _set_masks_in(self, wrapper: Element) -> None:
        wrapper.is_wrapper = True
        steps = []
        for version in wrapper.children:
            if not version.name.endswith("_Version"):
                raise version.error(f"{wrapper.name} may hold versions alone, and not {version.name}")
            version.is_wrapper = True
            timestamp = _timestamp_of(version)
            if numbers := _SLICE_NUMBERS.fullmatch(version.attributes.get("slices", "")):
                version.mask = self._mask_of_numbers(int(numbers[1]), int(numbers[2]))
            else:
                version.mask = self._mask_of_timestamp(timestamp)
                if timestamp.is_step:
                    steps.append(version)
            for element in _timestamp_elements(version):
                element.mask = 0
        for step, next_step in pairwise(steps):
            step.mask &= ~next_step.mask

    def _mask_of_numbers(self, first: int, last: int) -> int:
        """Returns the mask of the slices from `first` to `last`, which count from 1 and may be out of range."""
        start = min(first - 1, len(self.slices))
        end = min(last, len(self.slices) + 1)
        return span(start, max(start, end))

    def _mask_of_timestamp(self, timestamp: _Timestamp) -> int:
        mask = 0
        for position, slice_ in enumerate(self.slices):
            if timestamp.covers(slice_):
                mask |= 1 << position
        return mask


def _is_rep_item(element: Element) -> bool:
    return ":" not in element.name and element.name.endswith("_RepItem")


def _open_envelope(root: Element) -> tuple[Element, list[Element]]:
    """Returns the element that holds the RDF, and the elements that list the slices, if the root has any."""
    if root.name != "temporalInstances":
        return root, []
    root.is_wrapper = True
    listed: list[Element] = []
    contents = []
    for child in root.children:
        if child.name == "sliceSequence":
            child.mask = 0
            listed = child.children
        elif child.mask:
            contents.append(child)
    body = contents[0] if contents else root
    # The envelope is left out of each slice, so the body must declare the prefixes itself.
    for prefix, namespace in body.scope.items():
        body.attributes[f"xmlns:{prefix}" if prefix else "xmlns"] = namespace
    return body, listed


def _timestamp_elements(version: Element) -> list[Element]:
    return [child for child in version.children if _TIMESTAMP.fullmatch(child.name)]


def _timestamp_of(version: Element) -> _Timestamp:
    """Reads the valid time of a version, or else its transaction time."""
    elements = _timestamp_elements(version)
    if not elements:
        raise version.error(f"{version.name} has no timestamp")
    element = max(elements, key=lambda candidate: "Valid" in candidate.name)
    if "begin" not in element.attributes:
        raise element.error(f"{element.name} has no begin")
    return _Timestamp(
        begin=element.moment(element.attributes["begin"], "begin"),
        end=_end_of(element),
        is_valid_time="Valid" in element.name,
        is_step=element.name.endswith("Step"),
    )


def _end_of(timestamp: Element) -> datetime | None:
    text = timestamp.attributes.get("end", "now").strip()
    # UC stands for "until changed".
    if text.lower() in ("now", "uc"):
        return None
    try:
        return moment_of(text, end_of_day=True)
    except OntotrailError as error:
        raise timestamp.error(f"in end, {error}") from None
