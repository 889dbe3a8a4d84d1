"""One round of edits to a document: takes out the items that hold unwanted statements, and puts in the missing."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..model.accessors import subject_of
from ..model.facts import GROUP_NAMES, subjects
from ..model.ontology import Ontology
from ..model.parts import bare, is_annotated, reification
from ..model.sort_order import reading_order
from ..model.terms import iri_value
from ..model.types import Iri, StatementText
from .base import Layout
from .blocks import Block
from .placement import Placer
from .probe import Prober

_SPACE_BEFORE_COMMENT = re.compile(rb"[ \t]*(?=#)")


class _Splice(NamedTuple):
    start: int
    end: int
    replacement: bytes


class Editor:
    """Edits a document once. `current` is what the document says before that."""

    def __init__(self, layout: Layout, current: Ontology, base: str | None) -> None:
        self._layout = layout
        self._current = current
        self._prober = Prober(layout, base)
        self._placer = Placer(layout, self._prober, current)
        # By position, the blocks that have changed, with None for one that goes.
        self._changed: dict[int, Block | None] = {}
        # By offset, the new blocks.
        self._inserted: dict[int, list[bytes]] = defaultdict(list)

    def edited(self, removed: set[StatementText], added: set[StatementText], tried: set[StatementText]) -> bytes:
        """Returns the edited document. `tried` are the statements that earlier rounds added."""
        layout = self._layout
        if layout.is_rdf:
            removed, added = self._as_triples_and_reifications(removed, added)
        if removed:
            for position in self._prober.candidates(removed):
                self._remove_from(position, removed)
        if layout.has_fallback_header and not added.isdisjoint(tried):
            self._add_to_header(sorted(added & tried))
            added = added - tried

        by_entity = defaultdict(list)
        for statement in sorted(added, key=reading_order):
            by_entity[subjects(statement)[0]].append(statement)
        for entity in sorted(by_entity, key=iri_value):
            if layout.is_flat:
                self._add_axioms(entity, by_entity[entity])
            else:
                self._add_to_entity(entity, by_entity[entity])
        self._remove_orphans()
        return self._assembled()

    def _as_triples_and_reifications(
        self, removed: set[StatementText], added: set[StatementText]
    ) -> tuple[set[StatementText], set[StatementText]]:
        """Splits annotated axioms, since in RDF a triple stays where it is when only its annotations change."""
        entities = {subjects(statement)[0] for statement in removed | added}
        to_remove = set(map(bare, removed)) - _triples_about(self._layout.wanted, entities)
        to_remove.update(filter(is_annotated, removed))
        to_add = set(map(bare, added)) - _triples_about(self._current, entities)
        to_add.update(reification(statement) for statement in added if is_annotated(statement))
        return to_remove, to_add

    def _remove_from(self, position: int, removed: set[StatementText]) -> None:
        """Takes out the items of a block that hold a removed statement, or the whole block."""
        prober = self._prober
        if removed.isdisjoint(prober.held(position)):
            return
        block = self._layout.block(position)
        if self._layout.is_flat or not (block.parts or block.tail):
            if self._must_go(prober.held(position) - prober.context(position), removed):
                self._changed[position] = None
            return
        baseline = prober.baseline(position, block)
        if self._loses_definition(position, baseline & removed):
            self._changed[position] = None
            return

        places = block.places()
        dead = [place for place in places if self._must_go(prober.item(position, block, place) - baseline, removed)]
        if not dead:
            return
        if len(dead) == len(places) and not baseline:
            self._changed[position] = None
        else:
            block.vacate(dead)
            self._changed[position] = block

    def _must_go(self, held: set[StatementText], removed: set[StatementText]) -> bool:
        """Tells whether a piece says something removed. What it merely implies counts only if that is all it says."""
        stated = {statement for statement in held if not self._layout.is_implied(statement)}
        return not removed.isdisjoint(stated or held)

    def _loses_definition(self, position: int, lost: set[StatementText]) -> bool:
        """Tells whether the block cannot be without one of these statements of its baseline."""
        subject = self._prober.subject(position)
        if subject is None:
            return False
        return any(subject_of(statement) == subject and self._layout.defines_block(statement) for statement in lost)

    def _editable(self, position: int) -> Block | None:
        if position not in self._changed:
            self._changed[position] = self._layout.block(position)
        return self._changed[position]

    def _add_to_header(self, statements: list[StatementText]) -> None:
        for addition in self._layout.header_additions(statements):
            if header := self._editable(0):
                self._layout.add(header, addition)

    def _add_to_entity(self, entity: Iri, statements: list[StatementText]) -> None:
        """Adds to the entity's block what fits there, and makes new blocks for the rest."""
        layout = self._layout
        home = None
        if entity not in GROUP_NAMES:
            home = self._prober.home(entity)
        fitting = [statement for statement in statements if layout.fits_block(statement, entity)]
        if home is not None and fitting and (block := self._editable(home)):
            for addition in layout.additions(entity, fitting, block):
                layout.add(block, addition)
            statements = [statement for statement in statements if statement not in fitting]
        if statements:
            offset = self._placer.offset_for_block(entity, home)
            self._inserted[offset] += layout.new_blocks(entity, statements)

    def _add_axioms(self, entity: Iri, statements: list[StatementText]) -> None:
        own_axioms = self._placer.axioms_about(entity)
        for text in self._layout.new_blocks(entity, statements):
            self._inserted[self._placer.offset_for_axiom(text, own_axioms)].append(text)

    def _remove_orphans(self) -> None:
        """Removes the blocks that describe a blank node to which nothing refers any longer."""
        if not self._prober.definitions:
            return
        # An orphan may itself have been the last to refer to another.
        while orphans := self._find_orphans():
            for position in orphans:
                self._changed[position] = None

    def _find_orphans(self) -> list[int]:
        layout = self._layout
        suspects = set()
        for position in self._changed:
            suspects.update(layout.labels_in(layout.source(position)))
        occurrences = Counter(layout.labels_in(self._assembled()))
        orphans = []
        for label in suspects:
            definitions = self._prober.definitions.get(label, [])
            if occurrences[label] <= len(definitions):
                orphans += [position for position in definitions if position not in self._changed]
        return orphans

    def _assembled(self) -> bytes:
        text = self._layout.text
        pieces = []
        done = 0
        for splice in sorted(self._splices(), key=lambda splice: (splice.start, splice.end)):
            pieces += [text[done : splice.start], splice.replacement]
            done = max(done, splice.end)
        pieces.append(text[done:])
        return b"".join(pieces)

    def _splices(self) -> list[_Splice]:
        layout = self._layout
        separator = layout.encoded(layout.between_blocks)
        splices = []
        for offset, blocks in self._inserted.items():
            splices.append(_Splice(offset, offset, b"".join(separator + text for text in blocks)))
        for position, block in self._changed.items():
            start, end = layout.spans[position]
            if block is None and (space := _SPACE_BEFORE_COMMENT.match(layout.text, end)):
                # The comment keeps the line. On the line above it could become a part of another.
                splices.append(_Splice(start, space.end(), b""))
            elif block is None:
                splices.append(_Splice(self._placer.start_of_removal(position), end, b""))
            else:
                splices.append(_Splice(start, end, bytes(block.without_vacancies())))
        return splices


def _triples_about(ontology: Ontology, entities: Iterable[Iri]) -> set[StatementText]:
    """Returns the statements about some entities, without their annotations."""
    triples: set[StatementText] = set()
    for entity in entities:
        triples.update(map(bare, ontology.about(entity)))
    return triples
