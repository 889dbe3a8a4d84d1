"""Writes OWL-S(T): RDF/XML with `Time:FROM` and `Time:TO` on its elements, and a versioning profile."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise

from ..history.dates import time_stamp
from ..model import vocabulary as v
from ..model.accessors import plain_triple_of
from ..model.terms import iri, iri_value, is_iri, literal
from ..model.types import NO_IRI, Iri, StatementText
from ..syntax.rdf.descriptions import Description, Value
from ..temporal.documents.chronicle import Chronicle, Entry
from ..temporal.documents.xml_pieces import INDENT, PieceWriter, attributes, by_subject, tagged
from ..temporal.masks import Run, runs, span
from .time_texts import TICK, end_text, start_text
from .vocabulary import TIME, VERSIONING

_PROFILE = VERSIONING("profile")


def write_owl_s_t(chronicle: Chronicle) -> bytes:
    return _Writer(chronicle).write()


class _Writer(PieceWriter):
    def __init__(self, chronicle: Chronicle) -> None:
        self._masks = chronicle.masks()
        self._entries = chronicle.entries
        self._instants = _distinct_instants(self._entries)
        super().__init__(self._masks, chronicle.prefixes, {"Time": TIME, "versioning": VERSIONING.iri})

    def write(self) -> bytes:
        records = []
        for entry, instant in zip(self._entries, self._instants, strict=True):
            records.append(self.record(entry, instant=time_stamp(instant)))
        blocks = [records]

        spellable = self._masks.keys() - self.unspellable
        for description in self._profile():
            blocks.append(list(self.node(description, INDENT)))
        for service in _services(spellable):
            blocks.append(list(self.node(Description(service, [(VERSIONING("isSpannedBy"), _PROFILE)]), INDENT)))

        named, anonymous = by_subject(spellable)
        for entity, statements in named.items():
            blocks += self._entity_blocks(entity, statements)
        for statement in anonymous:
            blocks += self._separate_blocks(self.pieces(statement).others, statement)
        for statement in sorted(self.unspellable):
            blocks.append(self._timed(self.verbatim(statement), statement))
        return self.document(blocks)

    def _profile(self) -> list[Description]:
        """Describes the versioning profile, and then each named version with its lifespan."""
        starts = [position for position, entry in enumerate(self._entries) if entry.label or position == 0]
        profile = Description(_PROFILE, [(v.TYPE, VERSIONING("versioningprofile"))])
        descriptions = [profile]
        for start, end in pairwise([*starts, len(self._entries)]):
            version = iri(f"{VERSIONING.iri}version/{self._entries[start].number}")
            first, last = self._end_texts(Run(start, end))
            interval: list[tuple[Iri, Value]] = [
                (v.TYPE, VERSIONING("interval")),
                (VERSIONING("init"), literal(first)),
                (VERSIONING("end"), literal(last)),
            ]
            lifespan = (VERSIONING("lifeSpan"), Description(NO_IRI, interval))
            profile.pairs.append((VERSIONING("hasVersion"), version))
            descriptions.append(Description(version, [(v.TYPE, VERSIONING("version")), lifespan]))
        return descriptions

    def _entity_blocks(self, entity: Iri, statements: list[StatementText]) -> list[list[str]]:
        """Writes an entity's element, and then what stands beside it."""
        always = span(0, len(self._entries))
        # Only a type that always holds can name the element, which has no times of its own.
        lasting = [statement for statement in statements if self._masks[statement] == always]
        name, type_statement = self.typed_name(entity, lasting)
        pieces = {statement: self.pieces(statement) for statement in statements if statement != type_statement}

        lines = [f"{INDENT}<{name}{self.about(entity)}>"]
        for statement, (slot, _) in pieces.items():
            assert slot
            predicate, value = slot
            lines += self._timed(list(self.property(predicate, value, INDENT * 2)), statement)
        lines.append(f"{INDENT}</{name}>")
        blocks = [lines]
        for statement, (_, others) in pieces.items():
            blocks += self._separate_blocks(others, statement)
        return blocks

    def _separate_blocks(self, descriptions: list[Description], statement: StatementText) -> Iterator[list[str]]:
        for description in descriptions:
            yield self._timed(list(self.node(description, INDENT)), statement)

    def _timed(self, element: list[str], statement: StatementText) -> list[str]:
        """Repeats an element for each interval in which its statement holds."""
        lines = []
        for run in runs(self._masks[statement]):
            first, last = self._end_texts(run)
            lines += tagged(element, attributes({"Time:FROM": first, "Time:TO": last}))
        return lines

    def _end_texts(self, run: Run) -> tuple[str, str]:
        end = None
        if run.end < len(self._instants):
            end = self._instants[run.end]
        return start_text(self._instants[run.start]), end_text(end)


def _distinct_instants(entries: list[Entry]) -> list[datetime]:
    """Of two saves with one date, the second comes a microsecond later, so that both can be read back."""
    instants: list[datetime] = []
    for entry in entries:
        instant = entry.valid_from
        if instants:
            instant = max(instant, instants[-1] + TICK)
        instants.append(instant)
    return instants


def _services(statements: set[StatementText]) -> Iterator[Iri]:
    """Yields the instances of a class called Service, in the namespace of any release of OWL-S."""
    for statement in sorted(statements):
        if triple := plain_triple_of(statement):
            subject, predicate, value = triple
            if predicate == v.TYPE and is_iri(value) and iri_value(value).endswith("#Service"):
                yield subject
