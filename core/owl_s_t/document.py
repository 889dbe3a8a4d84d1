"""OWL-S(T): RDF/XML with `Time:FROM` and `Time:TO` on its elements, and a versioning profile."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import pairwise

from ..errors import OntotrailError, ReadError
from ..history.dates import moment_of, time_stamp
from ..model import vocabulary as v
from ..model.expansion import expand
from ..model.sort_order import reading_order
from ..model.terms import iri, lexical, literal, local_name
from ..syntax.rdf.descriptions import Description, Value
from ..temporal.documents.chronicle import Chronicle, Entry
from ..temporal.documents.timed_xml import Element, TimedXml
from ..temporal.documents.xml_pieces import INDENT, PieceWriter, attributes, tagged
from ..temporal.presence import runs, span

TIME = "http://www.dcc.uchile.cl/db/time"
# The paper gives the profile's terms no namespace, so any is read.
VERSIONING = v.Namespace("urn:ontotrail:versioning:")
_NOW, _TICK, _DAY = "Now", timedelta(microseconds=1), timedelta(days=1)


def _instants(entries: list[Entry]) -> list[datetime]:
    """Of two saves with one date, the second comes a microsecond later, so that both can be read back."""
    instants: list[datetime] = []
    for entry in entries:
        instants.append(max(entry.valid_from, instants[-1] + _TICK) if instants else entry.valid_from)
    return instants


def _from(moment: datetime) -> str:
    return moment.date().isoformat() if moment.time() == time.min else time_stamp(moment)


def _to(end: datetime | None) -> str:
    """The last day or instant that is inside."""
    if end is None:
        return _NOW
    return (end - _DAY).date().isoformat() if end.time() == time.min else time_stamp(end - _TICK, "microseconds")


class _Writer(PieceWriter):
    def __init__(self, chronicle: Chronicle) -> None:
        self._masks, self._entries = chronicle.masks(), chronicle.entries
        super().__init__(self._masks, chronicle.prefixes, {"Time": TIME, "versioning": VERSIONING.iri})
        self._instants = _instants(self._entries)

    def _ends(self, start: int, end: int) -> tuple[str, str]:
        return _from(self._instants[start]), _to(self._instants[end] if end < len(self._instants) else None)

    def _timed(self, lines: list[str], text: str) -> Iterator[str]:
        for first, last in (self._ends(*run) for run in runs(self._masks[text])):
            yield from tagged(lines, attributes({"Time:FROM": first, "Time:TO": last}))

    def _profile(self) -> Iterator[Description]:
        profile, named = VERSIONING("profile"), [n for n, entry in enumerate(self._entries) if entry.label or not n]
        versions = [iri(f"{VERSIONING.iri}version/{self._entries[n].number}") for n in named]
        yield Description(
            profile,
            [(v.TYPE, VERSIONING("versioningprofile")), *((VERSIONING("hasVersion"), each) for each in versions)],
        )
        for version, run in zip(versions, pairwise([*named, len(self._entries)]), strict=True):
            ends: list[tuple[str, Value]] = list(
                zip(map(VERSIONING, ("init", "end")), map(literal, self._ends(*run)), strict=True)
            )
            interval = Description("", [(v.TYPE, VERSIONING("interval")), *ends])
            yield Description(version, [(v.TYPE, VERSIONING("version")), (VERSIONING("lifeSpan"), interval)])
        typings = (text.split(" ", 2) for text in sorted(self._masks.keys() - self.unspellable) if text[0] == "<")
        for service in (
            subject for subject, predicate, value in typings if predicate == v.TYPE and value.endswith("#Service>")
        ):
            yield Description(service, [(VERSIONING("isSpannedBy"), profile)])

    def blocks(self) -> Iterator[list[str]]:
        yield [
            self.record(entry, instant=time_stamp(at)) for entry, at in zip(self._entries, self._instants, strict=True)
        ]
        yield from (list(self.node(description, INDENT)) for description in self._profile())
        about = defaultdict(list)
        for text in sorted(self._masks.keys() - self.unspellable, key=reading_order):
            about[text.split(" ", 1)[0] if text[0] == "<" else ""].append(text)
        for entity, texts in sorted(about.items(), key=lambda item: (not item[0], item[0][:-1])):
            lasting = [text for text in texts if self._masks[text] == span(0, len(self._entries))]
            name, typing = self.typed_name(entity, lasting)
            pieces = {text: self.pieces(text) for text in texts if text != typing}
            slots = [
                line
                for text, (slot, _) in pieces.items()
                for line in (self._timed(list(self.property(*slot, INDENT * 2)), text) if slot else ())
            ]
            yield [f"{INDENT}<{name}{self.about(entity)}>", *slots, f"{INDENT}</{name}>"] if entity else []
            yield from (
                list(self._timed(list(self.node(o, INDENT)), text)) for text in pieces for o in pieces[text].others
            )
        yield from (list(self._timed(self.verbatim(text), text)) for text in sorted(self.unspellable))


def write_owl_s_t(chronicle: Chronicle) -> bytes:
    writer = _Writer(chronicle)
    return writer.document(list(writer.blocks()))


def _after(element: Element, starts: set[datetime]) -> datetime | None:
    """The first instant that an element's interval leaves out."""
    text = element.tags.get("to", _NOW).strip()
    if text.lower() == _NOW.lower():
        return None
    last = element.moment(text, "Time:TO")
    if "T" not in text:
        return last + _DAY
    return last + _TICK if "." in text else last if last in starts else last + timedelta(seconds=1)


def _profile_in(untimed: set[str], is_own: bool) -> tuple[dict[datetime, str], set[str]]:
    """The names of the versions by when they begin, and the statements that the profile consists of."""
    values: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value, _ in expand(untimed):
        if predicate in VERSIONING or not is_own:
            values[local_name(predicate)][subject].append(value)
    listed = {version for found in values["hasVersion"].values() for version in found} if values["lifeSpan"] else set()
    labels = {}
    for version in sorted(listed | values["lifeSpan"].keys()):
        name, intervals = local_name(version), values["lifeSpan"].get(version, [])
        starts = values["init"].get(intervals[0], []) if len(intervals) == 1 else []
        if len(starts) != 1:
            raise ReadError(f"the version {name} must have exactly one lifeSpan, with one init")
        try:
            labels[moment_of(lexical(starts[0]))] = name
        except OntotrailError as error:
            raise ReadError(f"in the lifeSpan of {name}, {error}") from None
    nodes = {*values["hasVersion"], *values["lifeSpan"], *(i for found in values["lifeSpan"].values() for i in found)}
    parts = {text for text in untimed if labels and not nodes.isdisjoint(text.split(" ", 3)[:3:2])}
    return labels, parts


def _leave_out(profile: set[str], xml: TimedXml) -> None:
    """Ontotrail's own profile grows with the history, and would be parsed again with each version."""
    subjects = {text.partition(" ")[0] for text in profile}
    for element in xml.root.children if xml.records else ():
        subject = iri(element.attributes.get(element.rdf_attribute("about") or "", ""))
        if subject in VERSIONING and subject in subjects and not any(each.tags for each in element.children):
            element.mask = 0


def read_owl_s_t(data: bytes, name: str) -> Chronicle:
    xml = TimedXml(data, lambda space, local: local in ("from", "to") and "time" in space.lower())
    timed = [element for element in xml.elements if element.tags]
    for element in timed:
        element.mask = 0
    labels, profile = _profile_in(xml.statements_at(0), bool(xml.records))
    recorded = {each.moment(each.attributes.get("instant", ""), "instant"): xml.entry(each) for each in xml.records}
    firsts = {each: each.moment(each.tags["from"], "Time:FROM") for each in timed if "from" in each.tags}
    starts = {*firsts.values(), *labels, *recorded}
    ends = {element: _after(element, starts) for element in timed}
    instants = sorted(starts.union(filter(None, ends.values())))
    if not starts:
        raise ReadError("nothing in it has a Time:FROM")
    positions = {instant: position for position, instant in enumerate(instants)}
    for element, end in ends.items():
        start = firsts.get(element, instants[0])
        if end and end <= start and element in firsts:
            raise element.error("this interval ends before it begins")
        element.mask = span(positions[start], positions[end] if end else len(instants))
    _leave_out(profile, xml)
    xml.masks_changed()
    entries = [
        recorded.get(at) or Entry(labels.get(at) or _from(at).replace(":", ""), at, labels.get(at)) for at in instants
    ]
    prefixes = {prefix: space for prefix, space in xml.prefixes.items() if space not in (TIME, VERSIONING.iri)}
    return Chronicle(name, entries, lambda position: xml.statements_at(position) - profile, prefixes)
