"""Writes temporal-tagged OWL, after Bedi and Marwaha. docs/time-documents.md describes the format.

A *frame* is an entity's element for a run of versions, and a *slot* is one property element inside it.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..history.dates import time_stamp
from ..model import vocabulary as v
from ..model.accessors import object_of, predicate_of
from ..model.parts import is_annotated
from ..model.searches import spells_anywhere
from ..model.terms import iri_value, is_iri
from ..model.types import Iri, StatementText, Term
from ..syntax.abbreviator import LOCAL_NAME
from ..syntax.rdf.descriptions import Value
from ..temporal.documents.chronicle import Chronicle
from ..temporal.documents.xml_pieces import INDENT, PieceWriter, attributes, by_subject, tagged
from ..temporal.masks import Run, runs, span, union
from .validity import ALWAYS_TRUE, DELETED, LATEST, PAST


class _Slot(NamedTuple):
    predicate: Iri
    value: Value
    run: Run


class _LinkTags(NamedTuple):
    """What the links in a slot are written with."""

    # The position at which the slot begins.
    start: int
    tags: dict[str, str]


def write_tags(chronicle: Chronicle) -> bytes:
    return _TagWriter(chronicle).write()


class _TagWriter(PieceWriter):
    def __init__(self, chronicle: Chronicle) -> None:
        self._masks = chronicle.masks()
        self._entries = chronicle.entries
        self._locked = chronicle.locked
        super().__init__(self._masks, chronicle.prefixes, {})
        self._about, self._anonymous = by_subject(self._masks.keys() - self.unspellable)
        self._frames: dict[Iri, list[Run]] = {}
        self._frame_starts: dict[Iri, list[int]] = {}
        for entity, statements in self._about.items():
            self._frames[entity] = self._frames_of(statements)
            self._frame_starts[entity] = [frame.start for frame in self._frames[entity]]
        self._base = self._choose_base()
        # Set while a slot is being written, for `resource`, which the base class calls.
        self._link_tags: _LinkTags | None = None

    def write(self) -> bytes:
        blocks = [[self.record(entry) for entry in self._entries]]
        for entity, statements in self._about.items():
            for frame in reversed(self._frames[entity]):
                blocks.append(self._frame(entity, frame))
            for statement in filter(is_annotated, statements):
                blocks += self._unframed(statement)
        for statement in [*self._anonymous, *sorted(self.unspellable)]:
            blocks += self._unframed(statement)
        return self.document(blocks, self._base)

    def resource(self, name: str, term: Term) -> str:
        """Writes a link so that it names the frame that its target has when the slot begins."""
        if self._link_tags is None or not is_iri(term):
            return super().resource(name, term)
        start, tags = self._link_tags
        position = start
        place = bisect_right(self._frame_starts.get(term, []), start) - 1
        if place >= 0 and start < self._frames[term][place].end:
            position = self._frames[term][place].start
        return f"<{name}{attributes({'rdf:resource': self._reference(term, position), **tags})}/>"

    def _frames_of(self, statements: list[StatementText]) -> list[Run]:
        cuts: set[int] = set()
        for statement in filter(_is_structural, statements):
            for run in runs(self._masks[statement]):
                cuts.update(run)
        described_in = union(self._masks[statement] for statement in statements)
        return _cut(described_in, sorted(cuts))

    def _choose_base(self) -> str | None:
        """Returns the commonest namespace, unless a base would change what the file's own relative IRIs mean."""
        if spells_anywhere(self._masks, v.DEFAULT_BASE.rpartition("/")[0]):
            return None
        counts: Counter[str] = Counter()
        for entity in self._frames:
            namespace, hash_mark, _ = iri_value(entity).partition("#")
            if hash_mark:
                counts[namespace] += 1
        return max(counts, key=counts.__getitem__, default=None)

    def _reference(self, entity: Iri, position: int) -> str:
        name = iri_value(entity)
        if self._base and name.startswith(f"{self._base}#"):
            name = name.removeprefix(self._base)
        return f"{name}@{self._entries[position].number}"

    def _paper_tags(self, run: Run, validity: str) -> dict[str, str]:
        return {"rdf:Validity": validity, "rdf:Timestamp": self._timestamp(run.start)}

    def _tags(self, run: Run, validity: str, *, says_start: bool = True, says_end: bool = True) -> dict[str, str]:
        """Returns the paper's two tags, and Ontotrail's for the versions that those leave open."""
        tags = self._paper_tags(run, validity)
        if says_start:
            tags["history:from"] = self._entries[run.start].number
        if says_end and run.end < len(self._entries):
            tags["history:until"] = self._entries[run.end].number
            if validity == DELETED:
                tags["history:deleted"] = self._timestamp(run.end)
        return tags

    def _timestamp(self, position: int) -> str:
        return time_stamp(self._entries[position].valid_from, "seconds")

    def _frame_validity(self, entity: Iri, frame: Run) -> str:
        if frame.end == len(self._entries):
            return ALWAYS_TRUE if entity in self._locked else LATEST
        if frame.end in self._frame_starts[entity]:
            return PAST
        return DELETED

    def _frame(self, entity: Iri, frame: Run) -> list[str]:
        frame_mask = span(frame.start, frame.end)
        statements = [statement for statement in self._about[entity] if self._masks[statement] & frame_mask]
        name, type_statement = self.typed_name(entity, statements)
        if type_statement:
            statements.remove(type_statement)
        validity = self._frame_validity(entity, frame)
        # The frame's name says when it begins.
        tags = self._identifier(entity, frame) | self._tags(frame, validity, says_start=False)
        opening = f"{INDENT}<{name}{attributes(tags)}"
        slot_lines = self._slot_lines(self._slots(statements, frame_mask), frame, validity)
        if not slot_lines:
            return [f"{opening}/>"]
        return [f"{opening}>", *slot_lines, f"{INDENT}</{name}>"]

    def _identifier(self, entity: Iri, frame: Run) -> dict[str, str]:
        reference = self._reference(entity, frame.start)
        fragment = reference.removeprefix("#")
        if fragment != reference and LOCAL_NAME.fullmatch(fragment.rpartition("@")[0]):
            return {"rdf:ID": fragment}
        return {"rdf:about": reference}

    def _slots(self, statements: list[StatementText], frame_mask: int) -> list[_Slot]:
        """Returns a frame's slots: those of one predicate together, and the newest of them first."""
        slots = []
        ranks: dict[Iri, int] = {}
        for statement in statements:
            pair = self.pieces(statement).slot
            assert pair
            predicate, value = pair
            ranks.setdefault(predicate, len(ranks))
            # A link is written again when what it points to gets a new frame.
            cuts = self._frame_starts.get(value, []) if is_iri(value) else []
            for run in _cut(self._masks[statement] & frame_mask, cuts):
                slots.append(_Slot(predicate, value, run))
        return sorted(slots, key=lambda slot: (ranks[slot.predicate], -slot.run.start))

    def _slot_lines(self, slots: list[_Slot], frame: Run, frame_validity: str) -> list[str]:
        beginnings = {(slot.predicate, slot.run.start) for slot in slots}
        lines: list[str] = []
        for predicate, value, run in slots:
            if run.end == frame.end:
                validity = frame_validity
            elif (predicate, run.end) in beginnings:
                validity = PAST
            else:
                validity = DELETED
            tags = self._tags(run, validity, says_start=run.start != frame.start, says_end=run.end != frame.end)
            is_link = is_iri(value)
            # The links inside an expression get the paper's tags alone, since the slot around them has the rest.
            self._link_tags = _LinkTags(run.start, tags if is_link else self._paper_tags(run, validity))
            element = self.property(predicate, value, INDENT * 2)
            if is_link or run == frame:
                lines += element
            else:
                lines += tagged(element, attributes(tags))
        self._link_tags = None
        return lines

    def _unframed(self, statement: StatementText) -> Iterator[list[str]]:
        """Yields the elements of a statement that stand outside any frame, once for each run in which it holds."""
        if statement in self.unspellable:
            elements = [self.verbatim(statement)]
        else:
            elements = [list(self.node(description, INDENT)) for description in self.pieces(statement).others]
        for run in reversed(runs(self._masks[statement])):
            validity = LATEST if run.end == len(self._entries) else DELETED
            for lines in elements:
                yield tagged(lines, attributes(self._tags(run, validity)))


def _is_structural(statement: StatementText) -> bool:
    """A change to what an entity is, or to an expression in it, makes a new frame. Any other makes a new slot."""
    return predicate_of(statement) == v.TYPE or object_of(statement) is None


def _cut(mask: int, cuts: Sequence[int]) -> list[Run]:
    """Returns the runs of a mask, each split at the cuts that fall inside it."""
    parts = []
    for run in runs(mask):
        inside = [cut for cut in cuts if run.start < cut < run.end]
        for start, end in pairwise([run.start, *inside, run.end]):
            parts.append(Run(start, end))
    return parts
