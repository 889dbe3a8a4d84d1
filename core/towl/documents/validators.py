"""The temporal schema validator and the temporal instances validator."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ...errors import OntotrailError
from ...model.lookup import Lookup
from ...model.names import Names, one_line
from ...progress import Progress, silent
from ...syntax.xml_tree import XmlTree, xml_schema
from ...temporal.presence import runs, span
from ..annotation_rules import Place, Rules, place_name
from ..annotations import Annotations, Existence
from ..targets import Target, annotation_faults, is_property
from .conformance import Conformance
from .representational import representational_schema
from .slices import Slice, TemporalDocument, TemporalSchema, slice_at, time_of
from .squash import end_before
from .timestamp_places import Placing
from .unsquash import Squashed


class Failure(NamedTuple):
    item: str
    begin: str
    end: str
    rule: str
    detail: str

    def __str__(self) -> str:
        return one_line(f"{self.item}, from {self.begin} to {self.end}: {self.rule}: {self.detail}")


class _Failures:
    """The same failure in neighbouring slices is one."""

    def __init__(self, slices: Sequence[Slice]) -> None:
        self._slices, self._masks = slices, defaultdict[tuple[str, str, str], int](int)

    def add(self, mask: int, item: str, rule: str, detail: str) -> None:
        self._masks[item, rule, detail] |= mask or span(0, len(self._slices))

    def __iter__(self) -> Iterator[Failure]:
        slices = self._slices
        for (item, rule, detail), mask in self._masks.items():
            for start, end in runs(mask):
                begin = slices[start].begin
                last = (
                    "now"
                    if end >= len(slices)
                    else end_before(slices[end].begin)
                    if slices[end].begin > begin
                    else time_of(begin)
                )
                yield Failure(item, time_of(begin), last, rule, detail)


def _of_sequence(slices: Sequence[Slice], part: str) -> list[Failure]:
    failures = _Failures(slices)
    for position, each in enumerate(slices):
        if position and each.begin < slices[position - 1].begin:
            failures.add(1 << position, each.location, "order", "it begins before the slice that it follows")
        try:
            getattr(each, part)
        except OntotrailError as error:
            failures.add(1 << position, each.location, "readable", str(error))
    return list(failures)


def validate_schema(schema: TemporalSchema) -> list[Failure]:
    """Every set of annotations must agree with each version of the schema that it holds together with."""
    if found := _of_sequence(schema.schemas, "ontology") + _of_sequence(schema.annotations, "annotations"):
        return found
    starts = {each.begin: each for each in schema.schemas + schema.annotations}
    periods = [starts[begin] for begin in sorted(starts) if schema.annotations and begin >= schema.annotations[0].begin]
    failures = _Failures(periods)
    for position, period in enumerate(periods):
        conventional, annotations = slice_at(schema.schemas, period.begin), slice_at(schema.annotations, period.begin)
        assert annotations
        if conventional is None:
            failures.add(1 << position, annotations.location, "consistent", "there is no schema for it to annotate")
            continue
        for target, fault in annotation_faults(annotations.annotations, Lookup(conventional.ontology)):
            failures.add(1 << position, target, "consistent", fault)
    return list(failures)


def validate_instances(document: TemporalDocument, progress: Progress = silent) -> list[Failure]:
    schema, slices = document.schema, document.slices
    if found := validate_schema(schema) or [each for each in _of_sequence(slices, "ontology") if each.rule != "order"]:
        return found
    failures, is_own = _Failures(slices), slices is schema.schemas
    conformance = cache(lambda position: Conformance(schema.schemas[position].ontology))
    under = [each if is_own else slice_at(schema.schemas, each.begin) for each in slices]
    for position, (each, conventional) in enumerate(zip(slices, under, strict=True)):
        progress(each.location, position / len(slices))
        if conventional:
            names = Names(each.ontology, conventional.ontology)
            for place, rule, detail in conformance(schema.schemas.index(conventional)).misfits(each.ontology):
                failures.add(1 << position, place_name(place, names), rule, detail)
    left: set[Place] = set()
    events: set[Place] = set()
    for position, (old, new) in enumerate(pairwise(slices), 1):
        conventional = under[position - 1]
        # Across a change of schema the same data is spelt in two ways.
        if conventional is None or not (is_own or conventional is under[position]):
            left, events = set(), set()
            continue
        holding = [each.annotations for each in schema.annotations if each.begin <= new.begin]
        rules = Rules(holding[-1] if holding else Annotations(), conventional.ontology, is_for_instances=not is_own)
        names, shifts = (
            Names(new.ontology, old.ontology, conventional.ontology),
            list(rules.shifts(old.ontology, new.ontology)),
        )
        for place in events - {shift.place for shift in shifts}:
            failures.add(1 << position, place_name(place, names), "event", "an event holds in one slice alone")
        events = {shift.place for shift in shifts if shift.is_own and shift.item.is_event and shift.is_there}
        for shift in shifts:
            if broken := shift.broken_rule:
                failures.add(1 << position, place_name(shift.place, names), "constant", f"it changes, but {broken}")
            if (
                shift.is_own
                and shift.item.existence is Existence.WITHOUT_GAPS
                and shift.is_there
                and shift.place in left
            ):
                failures.add(
                    1 << position, place_name(shift.place, names), "no gaps", "it comes back after it had ceased"
                )
            left = left - {shift.place} if shift.is_there else left | {shift.place}
    return list(failures)


def _unstamped(squashed: Squashed, placing: Placing) -> Iterator[tuple[int, str]]:
    for element in squashed.elements():
        term, parent = f"<{element.namespace}{element.local}>", element.parent
        if parent and not parent.is_wrapper and parent.local != "Description" and is_property(term, placing.schema):
            targets = (Target(term, owner) for owner in (f"<{parent.namespace}{parent.local}>", None))
            if any(target in placing.stamps for target in targets):
                yield squashed.mask_of(element), f"{element.name} at line {element.line}"


def validate_squashed(squashed: Squashed, schema: TemporalSchema, progress: Progress = silent) -> list[Failure]:
    """First against the representational schema, and then as the slices that it stands for."""
    if found := validate_schema(schema):
        return found
    failures, tree = _Failures(squashed.slices), XmlTree(squashed.data, squashed.file, None)
    by_line = {element.line: element for element in reversed(squashed.elements())}
    representational = xml_schema(representational_schema(schema))
    tops = (
        [tree.root]
        if tree.root.tag in representational.elements
        else [e for e in tree.root.iter() if e.tag in representational.elements]
    )
    for top in tops:
        tree.root = top
        for element, cause in tree.faults(representational):
            line = tree.error(element, "").line
            own = by_line.get(line or 0)
            failures.add(
                squashed.mask_of(own and own.parent),
                f"{element.tag.rpartition('}')[2]} at line {line}",
                "representation",
                cause,
            )
    for mask, item in _unstamped(squashed, Placing(schema)):
        failures.add(mask, item, "representation", "the annotations put a timestamp on it, and it has none")
    for version, mask, rule in squashed.disorder():
        failures.add(mask, f"{version.name} at line {version.line}", "timestamps", rule)
    return [*failures, *validate_instances(TemporalDocument(squashed.file, schema, squashed.slices), progress)]
