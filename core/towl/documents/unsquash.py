"""Reads a squashed document, and gives back its slices."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cache, partial
from itertools import pairwise
from pathlib import PurePosixPath

from ...errors import OntotrailError, ReadError
from ...history.dates import moment_of
from ...model.ontology import StatementSet
from ...syntax.reading import Syntax
from ...syntax.write import write
from ...temporal.documents.timed_xml import Element, TimedXml
from ...temporal.presence import span
from ..annotation_sets import next_location
from ..annotations import Dimension, Stamp
from ..locations import file_name_of
from .slices import Slice

_TIMESTAMP = re.compile(r"timestamp_(Valid|Trans)(Extent|Step)")


def timestamp_name(dimension: Dimension, stamp: Stamp) -> str:
    return f"timestamp_{'Valid' if dimension is Dimension.VALID else 'Trans'}{'Step' if stamp.is_step else 'Extent'}"


def _bounds(stamp: Element) -> tuple[datetime, datetime | None]:
    """The first and the last moment. None is now."""
    if "begin" not in stamp.attributes:
        raise stamp.error(f"{stamp.name} has no begin")
    begin, end = stamp.moment(stamp.attributes["begin"], "begin"), stamp.attributes.get("end", "now").strip()
    try:
        return begin, None if end.lower() in ("now", "uc") else moment_of(end, end_of_day=True)
    except OntotrailError as error:
        raise stamp.error(f"in end, {error}") from None


def _timestamp_of(version: Element) -> Element:
    stamps = [each for each in version.children if _TIMESTAMP.fullmatch(each.name)]
    if not stamps:
        raise version.error(f"{version.name} has no timestamp")
    return max(stamps, key=lambda each: "Valid" in each.name)


class Squashed:
    def __init__(self, data: bytes, file: str) -> None:
        self.file, self.data = file, data
        try:
            self._xml = TimedXml(data, lambda *_: False)
            self._read()
        except ReadError as error:
            raise error.in_file(file) from None

    def _read(self) -> None:
        xml = self._xml
        root = xml.root
        self.schema_location = root.attributes.get("temporalSchemaLocation")
        self.items = [each for each in xml.elements if ":" not in each.name and each.name.endswith("_RepItem")]
        self._body, listed = root, list[Element]()
        if root.name == "temporalInstances":
            root.is_wrapper = True
            for sequence in (each for each in root.children if each.name == "sliceSequence"):
                sequence.mask, listed = 0, sequence.children
            self._body = next((each for each in root.children if each.mask), root)
            self._body.attributes |= {
                f"xmlns{':' * bool(prefix)}{prefix}": iri for prefix, iri in self._body.scope.items()
            }
        self.slices = [self._slice(*each) for each in enumerate(self._listed(listed) if listed else self._implied())]
        for item in self.items:
            self._place(item)
        for element in xml.elements:
            if element.parent and element.local == "Statement":
                element.mask = self.mask_of(element)

    def mask_of(self, element: Element | None) -> int:
        return element.mask & self.mask_of(element.parent) if element else span(0, len(self.slices))

    def _listed(self, elements: list[Element]) -> Iterator[tuple[str, datetime, datetime | None]]:
        taken: set[str] = set()
        for each in elements:
            name = file_name_of(each.attributes.get("location", "")).strip(".") or "slice.rdf"
            taken.add(name := next_location(name, taken) if name in taken else name)
            recorded = each.moment(each.attributes["recorded"], "recorded") if "recorded" in each.attributes else None
            yield name, each.moment(each.attributes.get("begin", ""), "begin"), recorded

    def _implied(self) -> Iterator[tuple[str, datetime, datetime | None]]:
        """A document that lists no slices has one wherever a timestamp begins or ends."""
        bounds = [_bounds(_timestamp_of(version)) for item in self.items for version in item.children]
        moments = {begin for begin, _ in bounds} | {end + timedelta(microseconds=1) for _, end in bounds if end}
        if not moments:
            raise ReadError("it has no timestamps, so it is no squashed document")
        for number, moment in enumerate(sorted(moments), 1):
            yield f"{PurePosixPath(file_name_of(self.file)).stem}_V{number}.rdf", moment, None

    def _slice(self, position: int, given: tuple[str, datetime, datetime | None]) -> Slice:
        def ontology() -> StatementSet:
            prefixes = {
                prefix: iri for prefix, iri in self._body.scope.items() if not iri.startswith("urn:ontotrail:history")
            }
            return StatementSet(self.statements_at(position), prefixes)

        syntax = next((each for each in Syntax if given[0].lower().endswith(each.extension)), Syntax.RDF_XML)
        return Slice(*given[:2], cache(partial(lambda: write(ontology(), syntax).whole())), given[2], ontology)

    def _place(self, item: Element) -> None:
        item.is_wrapper, steps = True, []
        for version in item.children:
            if not version.name.endswith("_Version"):
                raise version.error(f"{item.name} may hold versions alone, and not {version.name}")
            stamp = _timestamp_of(version)
            begin, end = _bounds(stamp)
            times = [each.begin if "Valid" in stamp.name else each.recorded or each.begin for each in self.slices]
            version.is_wrapper = True
            version.mask = sum(1 << n for n, moment in enumerate(times) if begin <= moment <= (end or moment))
            if numbers := re.fullmatch(r"\s*([1-9]\d{0,8})\s+(\d{1,9})\s*", version.attributes.get("slices", "")):
                first, last = (min(int(each), len(times) + 1) for each in numbers.groups())
                version.mask = span(first - 1, max(last, first - 1))
            elif stamp.name.endswith("Step"):
                steps.append(version)
            for each in version.children:
                each.mask = 0 if _TIMESTAMP.fullmatch(each.name) else each.mask
        for version, later in pairwise(steps):
            version.mask &= ~later.mask

    def statements_at(self, position: int) -> set[str]:
        try:
            return self._xml.statements_at(position)
        except ReadError as error:
            raise error.in_file(f"{self.file}, slice {position + 1}") from None

    def disorder(self) -> Iterator[tuple[Element, int, str]]:
        """Each version whose time cannot be right, with the slices that this concerns and the rule."""
        for item in self.items:
            seen = 0
            for version in item.children:
                begin, end = _bounds(_timestamp_of(version))
                if end and end < begin:
                    yield version, self.mask_of(item), "an extent cannot end before it begins"
                if seen & version.mask:
                    yield version, seen & version.mask, "the versions of one item may not overlap"
                seen |= version.mask

    def elements(self) -> list[Element]:
        return self._xml.elements
