"""One round of edits to a document: takes out the items that hold unwanted statements, and puts in the missing."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable

from ..model import facts as f
from ..model.ontology import Ontology
from ..model.parts import bare, is_annotated, reification
from ..model.sort_order import reading_order
from ..model.terms import local_name
from .blocks import Block, Layout
from .obo import OboLayout
from .probe import Prober

_KEYWORD = re.compile(rb"<?(\w+)")
_HEADER_KEYWORDS = (b"Import", b"Annotation")
_LAST_COMMENT = re.compile(rb"\s*(<!--(?:(?!-->).)*-->|\#[^\n]*)\s*\Z", re.S)


class Editor:
    def __init__(self, layout: Layout, current: Ontology, base: str | None) -> None:
        self._layout, self._current, self._prober = layout, current, Prober(layout, base)
        # None for a block that goes.
        self._blocks: dict[int, Block | None] = {}
        self._inserted: dict[int, list[bytes]] = defaultdict(list)
        self._entities_by_kind: dict[str, list[str]] = {}

    def edited(self, removed: set[str], added: set[str], retried: set[str]) -> bytes:
        """`retried` were added in an earlier round and did not read back."""
        layout = self._layout
        if layout.is_rdf:
            removed, added = self._as_parts(removed, added)
        for position in self._prober.candidates(removed) if removed else ():
            self._remove(position, removed)
        if isinstance(layout, OboLayout) and (refused := sorted(added & retried)):
            for addition in layout.header_additions(refused):
                layout.add(self._editable(0) or Block(b""), addition)
            added = added - retried
        grouped = defaultdict(list)
        for text in sorted(added, key=reading_order):
            grouped[text.split(" ", 1)[0] if text[0] == "<" else f.subjects(text)[0]].append(text)
        for entity in sorted(grouped, key=lambda entity: entity[:-1]):
            (self._add_axioms if layout.is_flat else self._add)(entity, grouped[entity])
        self._remove_orphans()
        return self._assembled()

    def _as_parts(self, removed: set[str], added: set[str]) -> tuple[set[str], set[str]]:
        """In RDF a triple stays where it is when only its annotations change."""
        entities = {f.subjects(text)[0] for text in removed | added}
        had, wanted = (
            {bare(text) for e in entities for text in side.about(e)} for side in (self._current, self._layout.wanted)
        )
        dead = {text for text in removed if is_annotated(text)} | {bare(text) for text in removed} - wanted
        return dead, {reification(text) for text in added if is_annotated(text)} | {bare(text) for text in added} - had

    def _is_dead(self, held: set[str], removed: set[str]) -> bool:
        own = {text for text in held if not self._layout.is_implied(text)} or held
        return not removed.isdisjoint(own)

    def _remove(self, position: int, removed: set[str]) -> None:
        layout, prober = self._layout, self._prober
        if removed.isdisjoint(prober.held(position)):
            return
        block = layout.block(position)
        baseline = prober.baseline(position, block) if not layout.is_flat else set()
        if layout.is_flat or not (block.parts or block.tail):
            context = prober.context(position)
            if self._is_dead(prober.held(position) - context, removed):
                self._blocks[position] = None
            return
        subject = prober.subject(position)
        if any(text in removed and text.startswith(f"{subject} ") and layout.defines_block(text) for text in baseline):
            self._blocks[position] = None
            return
        places = list(block.places())
        dead = [place for place in places if self._is_dead(prober.item(position, block, place) - baseline, removed)]
        if dead:
            block.vacate(dead)
            self._blocks[position] = block if len(dead) < len(places) or baseline else None

    def _editable(self, position: int) -> Block | None:
        if position not in self._blocks:
            self._blocks[position] = self._layout.block(position)
        return self._blocks[position]

    def _add(self, entity: str, statements: list[str]) -> None:
        layout = self._layout
        home = None if entity in f.GROUP_NAMES else self._prober.home(entity)
        inside = [text for text in statements if layout.fits_block(text, entity)]
        if home is not None and inside and (block := self._editable(home)):
            for addition in layout.additions(entity, inside, block):
                layout.add(block, addition)
            statements = [text for text in statements if text not in inside]
        if statements:
            self._inserted[self._after(self._predecessor(entity) if home is None else home)] += layout.new_blocks(
                entity, statements
            )

    def _predecessor(self, entity: str) -> int | None:
        """The block of the entity of the same kind that sorts just before a new one."""
        kind = self._layout.wanted.kind(entity)
        if kind not in self._entities_by_kind:
            self._entities_by_kind[kind] = sorted(each[:-1] for each in self._current.holders(f.KIND, kind))
        entities = self._entities_by_kind[kind]
        position = bisect_left(entities, entity[:-1])
        homes = (self._prober.home(f"{each}>") for each in reversed(entities[max(position - 5, 0) : position]))
        return next((home for home in homes if home is not None), None)

    def _after(self, position: int | None) -> int:
        """The offset after a block and the anonymous ones that belong to it."""
        spans = self._layout.spans
        if position is None:
            return self._layout.end
        while position + 1 < len(spans) and self._prober.subject(position + 1) is None:
            position += 1
        return spans[position][1]

    def _add_axioms(self, entity: str, statements: list[str]) -> None:
        layout, prober = self._layout, self._prober
        own = [
            p
            for p in prober.mentioning(entity)
            if any(entity in f.subjects(text) for text in prober.held(p) - prober.context(p))
        ]
        for text in layout.new_blocks(entity, statements):
            self._inserted[self._place_of_axiom(text, own)].append(text)

    def _place_of_axiom(self, text: bytes, own: list[int]) -> int:
        layout, keyword = self._layout, _keyword(text)

        def last(positions: Iterable[int], *keywords: bytes) -> int | None:
            found = [p for p in positions if not keywords or _keyword(layout.text, layout.spans[p][0]) in keywords]
            return layout.spans[found[-1]][1] if found else None

        everywhere = range(len(layout.spans))
        if keyword in _HEADER_KEYWORDS:
            return last(everywhere, *_HEADER_KEYWORDS[: _HEADER_KEYWORDS.index(keyword) + 1]) or layout.start
        if keyword == b"Declaration":
            earlier = [
                p
                for p in everywhere
                if layout.text.startswith(text[:18], layout.spans[p][0]) and layout.source(p) < text
            ]
            return last(earlier) or last(everywhere, keyword, *_HEADER_KEYWORDS) or layout.end
        described = [p for p in own if _keyword(layout.text, layout.spans[p][0]) != b"Declaration"]
        return last(own, keyword) or last(described) or layout.end

    def _remove_orphans(self) -> None:
        """Blocks that describe a blank node to which nothing refers any longer."""
        layout, definitions = self._layout, self._prober.definitions
        while definitions:
            gone = [layout.source(position) for position in self._blocks]
            counts = Counter(layout.labels_in(self._assembled()))
            loose = {label for source in gone for label in layout.labels_in(source)}
            orphans = [
                position
                for label in loose
                for position in definitions.get(label, ())
                if counts[label] <= len(definitions[label]) and position not in self._blocks
            ]
            if not orphans:
                return
            self._blocks.update(dict.fromkeys(orphans))

    def _assembled(self) -> bytes:
        layout, text = self._layout, self._layout.text
        between = layout.encoded(layout.between_blocks)
        edits = [
            (offset, offset, b"".join(between + block for block in blocks)) for offset, blocks in self._inserted.items()
        ]
        for position, block in self._blocks.items():
            start, end = layout.spans[position]
            edits.append(
                (self._gap_start(position), end, b"") if block is None else (start, end, bytes(block.closed_up()))
            )
        pieces, done = [], 0
        for start, end, replacement in sorted(edits, key=lambda edit: edit[:2]):
            pieces += [text[done:start], replacement]
            done = max(done, end)
        return b"".join([*pieces, text[done:]])

    def _gap_start(self, position: int) -> int:
        """A block goes with the space before it, and with a heading comment that names it, as Protégé writes them."""
        layout = self._layout
        previous = layout.spans[position - 1][1] if position else 0
        gap = layout.text[previous : layout.spans[position][0]]
        comment, subject = _LAST_COMMENT.search(gap[-2000:]), self._prober.subject(position)
        if comment and subject and comment[1].rstrip(b" ->\r").endswith(local_name(subject).encode()):
            return previous + len(gap) - len(comment[0])
        return previous + len(gap.rstrip())


def _keyword(text: bytes, start: int = 0) -> bytes:
    match = _KEYWORD.match(text, start)
    return match[1] if match else b""
