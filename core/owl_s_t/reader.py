"""Reads OWL-S(T). Each instant at which an element or a version begins or ends becomes a version."""

from __future__ import annotations

from collections import defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple

from ..errors import OntotrailError, ReadError
from ..history.dates import moment_of
from ..model.accessors import has_named_subject, object_of, subject_of
from ..model.expansion import expand
from ..model.statement import Anonymous, parse
from ..model.terms import iri, lexical, local_name
from ..model.types import Iri, StatementText, Term
from ..temporal.documents.chronicle import Chronicle, Entry
from ..temporal.documents.timed_xml import Element, TimedXml
from ..temporal.masks import span
from .time_texts import DAY, TICK, start_text
from .vocabulary import NOW, TIME, VERSIONING


class _Profile(NamedTuple):
    """The versioning profile, which describes the history and is no part of any version."""

    # The names of the versions, by when they begin.
    labels: dict[datetime, str]
    statements: set[StatementText]


def read_owl_s_t(data: bytes, name: str) -> Chronicle:
    xml = TimedXml(data, _is_tag)
    timed = [element for element in xml.elements if element.tags]
    # With every timed element hidden, what is left holds the profile.
    for element in timed:
        element.mask = 0
    profile = _read_profile(xml.statements_at(0), is_own=bool(xml.records))

    recorded = {}
    for record in xml.records:
        instant = record.moment(record.attributes.get("instant", ""), "instant")
        recorded[instant] = xml.entry(record)
    instants = _set_masks(timed, {*profile.labels, *recorded})
    if xml.records:
        _hide_own_profile(xml, profile)
    xml.masks_changed()

    entries = []
    for instant in instants:
        label = profile.labels.get(instant)
        number = label or start_text(instant).replace(":", "")
        entries.append(recorded.get(instant) or Entry(number, instant, label))
    prefixes = {prefix: space for prefix, space in xml.prefixes.items() if space not in (TIME, VERSIONING.iri)}
    return Chronicle(name, entries, lambda position: xml.statements_at(position) - profile.statements, prefixes)


def _is_tag(namespace: str, local: str) -> bool:
    return local in ("from", "to") and "time" in namespace.lower()


def _set_masks(timed: list[Element], version_starts: set[datetime]) -> list[datetime]:
    """Gives each element the positions at which it holds, and returns the instants that those stand for."""
    starts = {}
    for element in timed:
        if "from" in element.tags:
            starts[element] = element.moment(element.tags["from"], "Time:FROM")
    all_starts = version_starts.union(starts.values())
    ends = {element: _end_of(element, all_starts) for element in timed}
    if not all_starts:
        raise ReadError("nothing in it has a Time:FROM")

    instants = sorted(all_starts.union(filter(None, ends.values())))
    positions: dict[datetime | None, int] = {instant: position for position, instant in enumerate(instants)}
    positions[None] = len(instants)
    for element, end in ends.items():
        start = starts.get(element)
        if start and end and end <= start:
            raise element.error("this interval ends before it begins")
        element.mask = span(positions[start or instants[0]], positions[end])
    return instants


def _end_of(element: Element, starts: set[datetime]) -> datetime | None:
    """Returns the first instant that an element's interval leaves out, which depends on how finely it is given."""
    text = element.tags.get("to", NOW).strip()
    if text.lower() == NOW.lower():
        return None
    last = element.moment(text, "Time:TO")
    if "T" not in text:
        return last + DAY
    if "." in text:
        return last + TICK
    # An author who ends one interval at the second when another begins means that they meet.
    if last in starts:
        return last
    return last + timedelta(seconds=1)


def _read_profile(untimed: set[StatementText], *, is_own: bool) -> _Profile:
    # By the local name of a predicate, the values of each subject.
    values: dict[str, dict[Term, list[Term]]] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value, _ in expand(untimed):
        # Ontotrail's own document may hold an ontology that has a profile of its own, in another namespace.
        if predicate in VERSIONING or not is_own:
            values[local_name(predicate)][subject].append(value)
    lifespans = values["lifeSpan"]
    if not lifespans:
        return _Profile(labels={}, statements=set())

    versions = set(lifespans)
    for listed in values["hasVersion"].values():
        versions.update(listed)
    nodes = {*values["hasVersion"], *lifespans}
    labels = {}
    for version in sorted(versions):
        name = local_name(Iri(version))
        intervals = lifespans.get(version, [])
        labels[_version_start(name, intervals, values["init"])] = name
        nodes.update(intervals)
    return _Profile(labels, {statement for statement in untimed if _touches(statement, nodes)})


def _version_start(name: str, intervals: list[Term], starts: dict[Term, list[Term]]) -> datetime:
    if len(intervals) != 1 or len(starts.get(intervals[0], [])) != 1:
        raise ReadError(f"the version {name} must have exactly one lifeSpan, with one init")
    (start,) = starts[intervals[0]]
    try:
        return moment_of(lexical(start))
    except OntotrailError as error:
        raise ReadError(f"in the lifeSpan of {name}, {error}") from None


def _touches(statement: StatementText, nodes: set[Term]) -> bool:
    """Tells whether a statement is about one of the nodes, or points straight at one."""
    if has_named_subject(statement):
        return subject_of(statement) in nodes or object_of(statement) in nodes
    subject = parse(statement).subject
    return isinstance(subject, Anonymous) and any(pair.value in nodes for pair in subject.pairs)


def _hide_own_profile(xml: TimedXml, profile: _Profile) -> None:
    """Ontotrail's own profile grows with the history, and would otherwise be parsed again with each version."""
    subjects = {subject_of(statement) for statement in profile.statements}
    for element in xml.root.children:
        subject = iri(element.attributes.get(element.rdf_attribute("about") or "", ""))
        if subject in VERSIONING and subject in subjects and not any(child.tags for child in element.children):
            element.mask = 0
