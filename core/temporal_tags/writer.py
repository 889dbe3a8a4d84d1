"""Writes temporal-tagged OWL, after Bedi and Marwaha. docs/time-documents.md describes the format."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from operator import or_

from ..history.dates import time_stamp
from ..model import vocabulary as v
from ..model.sort_order import reading_order
from ..model.terms import iri_value
from ..syntax.abbreviator import LOCAL_NAME
from ..temporal.documents.chronicle import Chronicle
from ..temporal.documents.xml_pieces import INDENT, PieceWriter, attributes, tagged
from ..temporal.presence import runs, span

ALWAYS_TRUE, LATEST, PAST, DELETED = VALIDITIES = "Always True", "Latest", "Past", "Deleted"
Run = tuple[int, int]


def _is_structural(text: str) -> bool:
    """A change to what an entity is, or to an expression in it, makes a new frame. Any other makes a new slot."""
    _, predicate, value = text.split(" ", 2)
    return predicate == v.TYPE or value[0] in "[("


def _cut(mask: int, cuts: list[int]) -> list[Run]:
    return [part for start, end in runs(mask) for part in pairwise([start, *(c for c in cuts if start < c < end), end])]


class _TagWriter(PieceWriter):
    def __init__(self, chronicle: Chronicle) -> None:
        self._masks, self._entries, self._locked = chronicle.masks(), chronicle.entries, chronicle.locked
        super().__init__(self._masks, chronicle.prefixes, {})
        self._about: dict[str, list[str]] = defaultdict(list)
        for text in sorted(self._masks.keys() - self.unspellable, key=reading_order):
            self._about[text.split(" ", 1)[0] if text[0] == "<" else ""].append(text)
        self._frames = {entity: self._frames_of(texts) for entity, texts in self._about.items() if entity}
        self._starts = {entity: [start for start, _ in frames] for entity, frames in self._frames.items()}
        self._base = self._choose_base()
        # The start and the tags of the slot that is being written.
        self._slot: tuple[int, dict[str, str | None]] | None = None

    def _frames_of(self, texts: list[str]) -> list[Run]:
        cuts = {edge for text in texts if _is_structural(text) for run in runs(self._masks[text]) for edge in run}
        return _cut(reduce(or_, map(self._masks.__getitem__, texts)), sorted(cuts))

    def _choose_base(self) -> str | None:
        if any(v.DEFAULT_BASE.rpartition("/")[0] in text for text in self._masks):
            return None
        spaces = Counter(iri_value(entity).partition("#")[0] for entity in self._frames if "#" in entity)
        return next((space for space, _ in spaces.most_common(1)), None)

    def _reference(self, term: str, position: int) -> str:
        value = iri_value(term)
        relative = value[len(self._base) :] if self._base and value.startswith(f"{self._base}#") else value
        return f"{relative}@{self._entries[position].number}"

    def _tags(self, run: Run, validity: str, frame: Run | None = None) -> dict[str, str | None]:
        """The paper's two, and the versions where those leave them open."""
        (start, end), entries = run, self._entries
        has_end = end < len(entries) and (frame is None or end != frame[1])
        return {
            "rdf:Validity": validity,
            "rdf:Timestamp": time_stamp(entries[start].valid_from, "seconds"),
            "history:from": entries[start].number if frame is None or start != frame[0] else None,
            "history:until": entries[end].number if has_end else None,
            "history:deleted": time_stamp(entries[end].valid_from, "seconds")
            if has_end and validity == DELETED
            else None,
        }

    def resource(self, name: str, term: str) -> str:
        if self._slot is None or term[0] != "<":
            return super().resource(name, term)
        start, tags = self._slot
        starts = self._starts.get(term, [])
        place = bisect_right(starts, start) - 1
        position = starts[place] if place >= 0 and start < self._frames[term][place][1] else start
        return f"<{name}{attributes({'rdf:resource': self._reference(term, position), **tags})}/>"

    def _slots(self, texts: list[str], frame: Run, validity: str) -> Iterator[str]:
        slots = []
        for text in texts:
            if mask := self._masks[text] & span(*frame):
                slot = self.pieces(text).slot
                assert slot
                # A link is written again when what it points to gets a new frame.
                slots += [
                    (slot, run) for run in _cut(mask, self._starts.get(slot[1], []) if isinstance(slot[1], str) else [])
                ]
        begun = {(predicate, start) for (predicate, _), (start, _) in slots}
        order = {predicate: rank for rank, predicate in enumerate(dict.fromkeys(slot[0] for slot, _ in slots))}
        for (predicate, value), run in sorted(slots, key=lambda slot: (order[slot[0][0]], -slot[1][0])):
            own = validity if run[1] == frame[1] else PAST if (predicate, run[1]) in begun else DELETED
            tags, is_link = self._tags(run, own, frame), isinstance(value, str) and value[0] == "<"
            self._slot = run[0], tags if is_link else {key: tags[key] for key in ("rdf:Validity", "rdf:Timestamp")}
            lines = self.property(predicate, value, INDENT * 2)
            yield from lines if is_link or run == frame else tagged(lines, attributes(tags))
        self._slot = None

    def _frame(self, entity: str, frame: Run) -> list[str]:
        texts = [text for text in self._about[entity] if self._masks[text] & span(*frame)]
        name, typing = self.typed_name(entity, texts)
        if frame[1] == len(self._entries):
            validity = ALWAYS_TRUE if entity in self._locked else LATEST
        else:
            validity = PAST if frame[1] in self._starts[entity] else DELETED
        reference = self._reference(entity, frame[0])
        is_local = reference[0] == "#" and LOCAL_NAME.fullmatch(reference.rpartition("@")[0], 1)
        tags = {"rdf:ID": reference[1:]} if is_local else {"rdf:about": reference}
        opening = f"{INDENT}<{name}{attributes(tags | self._tags(frame, validity) | {'history:from': None})}"
        slots = list(self._slots([text for text in texts if text != typing], frame, validity))
        return [f"{opening}>", *slots, f"{INDENT}</{name}>"] if slots else [f"{opening}/>"]

    def _unframed(self, text: str) -> Iterator[list[str]]:
        others = [] if text in self.unspellable else self.pieces(text).others
        elements = [self.verbatim(text)] if text in self.unspellable else [list(self.node(o, INDENT)) for o in others]
        for run in reversed(runs(self._masks[text])) if elements else ():
            tags = attributes(self._tags(run, LATEST if run[1] == len(self._entries) else DELETED))
            yield from (tagged(lines, tags) for lines in elements)

    def blocks(self) -> Iterator[list[str]]:
        yield [self.record(entry) for entry in self._entries]
        for entity in sorted(self._about, key=lambda entity: (not entity, entity[:-1])):
            yield from (self._frame(entity, frame) for frame in reversed(self._frames.get(entity, [])))
            yield from (
                block
                for text in self._about[entity]
                if text[0] != "<" or " {| " in text
                for block in self._unframed(text)
            )
        yield from (block for text in sorted(self.unspellable) for block in self._unframed(text))

    def write(self) -> bytes:
        return self.document(list(self.blocks()), self._base)


def write_tags(chronicle: Chronicle) -> bytes:
    return _TagWriter(chronicle).write()
