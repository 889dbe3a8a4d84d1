"""Revisions of one document as ontologies that read their blocks only when they are asked about them."""

from __future__ import annotations

import logging
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import TYPE_CHECKING

from pyroaring import BitMap

from ..errors import ReadError
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import has_datatype, mentions, predicate_of
from ..model.facts import Hierarchy, Kind, facts, subjects, with_facts
from ..model.header import Header, declared_ontologies
from ..model.ontology import Ontology, StatementSet, by_subject
from ..model.screening import owl_usage
from ..model.types import Iri, StatementText, Term, as_iri
from ..store.snapshot import Snapshot
from .overlay import Overlay
from .spellings import DoubtError

if TYPE_CHECKING:
    from .lookups import Lookups

_log = logging.getLogger(__name__)


class OldSide:
    """The old revision. It answers from its blocks until that is in doubt or stops paying, and is then read whole."""

    def __init__(
        self, lookups: Lookups, read_whole: Callable[[], set[StatementText]], saved: Snapshot | None = None
    ) -> None:
        """`saved` has the same statements in an index, if the revision is a saved one."""
        self.saved = saved
        self._known: dict[StatementText, bool] = {}
        self._lookups = lookups
        self._read_whole = read_whole
        self._answers: dict[tuple[object, ...], list[StatementText]] = {}

    @lazy
    def whole(self) -> StatementSet:
        return StatementSet(self._read_whole())

    def statements(self) -> set[StatementText]:
        return self.whole.statements()

    @property
    def size(self) -> int:
        return self.saved.size if self.saved else self.whole.size

    def learn(self, held: Iterable[StatementText], lacked: Iterable[StatementText]) -> None:
        """Notes what a comparison has shown, so that it need not be looked up."""
        self._known.update(dict.fromkeys(held, True))
        self._known.update(dict.fromkeys(lacked, False))

    def holds(self, statement: StatementText) -> bool:
        if self.is_read:
            return statement in self.whole.statements()
        if statement not in self._known:
            if self.saved:
                numbers, _ = self.saved.index.known_numbers([statement])
                self._known[statement] = numbers.intersect(self.saved.numbers)
            else:
                self._known[statement] = statement in self.about(subjects(statement)[0])
        return self._known[statement]

    def with_subject(self, entity: Iri) -> list[StatementText]:
        return self._ask(self._lookups.with_subject, lambda: self.whole.about(entity), entity)

    def about(self, entity: Iri) -> list[StatementText]:
        return self._ask(self._lookups.about, lambda: self.whole.about(entity), entity)

    def naming(self, entity: Iri) -> list[StatementText]:
        return self._ask(self._lookups.naming, lambda: self._search_whole(entity), entity)

    def valued(self, literal: Term) -> list[StatementText]:
        """Returns statements among which are all that have this literal as their object."""

        def search_whole() -> list[StatementText]:
            return [statement for statement in self.statements() if literal in statement]

        return self._ask(self._lookups.valued, search_whole, literal)

    def worded(self, literal: Term) -> list[StatementText]:
        """Does the same for a text of any words."""
        return self._ask(self._lookups.worded, lambda: [each for each in self.statements() if literal in each], literal)

    def some_with(self, predicate: Iri) -> list[StatementText]:
        """Returns at least one statement with this predicate, if there is any."""

        def search_whole() -> list[StatementText]:
            return [each for each in self.statements() if predicate in each and predicate_of(each) == predicate]

        return self._ask(self._lookups.some_with, search_whole, predicate)

    def may_use_namespace(self, namespace: str) -> bool:
        return self._lookups.may_use_namespace(namespace)

    def ontology_declarations(self) -> list[StatementText]:
        return self._ask(self._lookups.ontology_declarations, lambda: self._search_whole(v.ONTOLOGY))

    @property
    def is_read(self) -> bool:
        return "whole" in vars(self)

    def _search_whole(self, entity: Iri) -> list[StatementText]:
        candidates = [statement for statement in self.statements() if entity in statement]
        return [each for each in candidates if mentions(each, entity) or has_datatype(each, entity)]

    def _ask(
        self,
        of_blocks: Callable[..., list[StatementText]],
        of_whole: Callable[[], list[StatementText]],
        *terms: Term,
    ) -> list[StatementText]:
        question = (of_blocks, *terms)
        if question not in self._answers and not self.is_read:
            try:
                self._answers[question] = of_blocks(*terms)
            except (DoubtError, ReadError) as reason:
                _log.debug("the whole is read after all, for %s: %s", terms, reason)
        if question not in self._answers:
            self._answers[question] = of_whole()
        return self._answers[question]


class BlockOntology(StatementSet):
    """The old revision with some changes, which may be none. Only a question about all of it has it read whole."""

    def __init__(
        self,
        statements: set[StatementText],
        prefixes: Mapping[str, str] | None = None,
        imported: Iterable[StatementText] = (),
    ) -> None:
        """`statements` must be an overlay of an `OldSide`."""
        super().__init__(statements, prefixes, imported)
        overlay: object = statements
        assert isinstance(overlay, Overlay)
        assert isinstance(overlay.underlay, OldSide)
        self._overlay = overlay
        self._earlier = overlay.underlay
        self._removed = overlay.removed
        self._added = overlay.added
        self._added_about = by_subject(overlay.added)
        # The same statements by their difference from a saved revision, if that is what they were read beside.
        self.amended: Collection[StatementText] | None = None

    def add(self, text: StatementText) -> None:
        if text not in self._overlay:
            self._overlay.add(text)
            self._note_change(text)

    def remove(self, text: StatementText) -> None:
        self._overlay.remove(text)
        self._note_change(text)

    def _note_change(self, text: StatementText) -> None:
        self.amended = None
        for entity in self._forget_facts(text):
            others = [each for each in self._added_about.get(entity, ()) if each != text]
            self._added_about[entity] = [*others, text] if text in self._added else others

    def difference(self, other: Ontology) -> list[StatementText]:
        if isinstance(other, BlockOntology) and other._earlier is self._earlier:
            return list(self._overlay - other._overlay)
        if self.is_read_beside(other):
            return list(self._added)
        return super().difference(other)

    def lacking_from(self, other: Ontology) -> list[StatementText]:
        return list(self._removed) if self.is_read_beside(other) else super().lacking_from(other)

    def is_read_beside(self, other: Ontology) -> bool:
        saved = self._earlier.saved
        if saved is None or not isinstance(other, Snapshot):
            return False
        return other.index is saved.index and other.numbers == saved.numbers

    def unchanged(self, prefixes: Mapping[str, str], imported: Iterable[StatementText]) -> BlockOntology:
        """Returns the old revision, which shares its answers with this one."""
        return BlockOntology(Overlay(self._earlier, set(), set()).as_set(), prefixes, imported)

    def _changed(self, earlier: list[StatementText], added: Iterable[StatementText]) -> list[StatementText]:
        return [*(statement for statement in earlier if statement not in self._removed), *added]

    def lean_on(self, twin: StatementSet, only_here: list[StatementText], only_there: list[StatementText]) -> None:
        """The two sides share their answers already."""

    def for_index(self) -> Collection[StatementText]:
        return self.statements() if self.amended is None else self.amended

    @property
    def size(self) -> int:
        return len(self.for_index())

    @property
    def is_empty(self) -> bool:
        return not (self._added or self._declarations or self.size)

    def about(self, entity: Iri) -> list[StatementText]:
        return self._changed(self._earlier.about(entity), self._added_about.get(entity, ()))

    def _about_for_facts(self, entity: Iri) -> list[StatementText]:
        return self._changed(self._earlier.with_subject(entity), self._added_about.get(entity, ()))

    def with_subject(self, entity: Iri) -> list[StatementText]:
        return self._about_for_facts(entity)

    def describes(self, entity: Iri) -> bool:
        return bool(with_facts(self._about_for_facts(entity)) or self.about(entity))

    def declared_kinds(self, entity: Iri) -> list[Kind]:
        return owl_usage(self._about_for_facts(entity)).declared.get(entity, [])

    def statements_naming(self, entities: Collection[Iri]) -> Collection[StatementText]:
        found = set(self._added)
        for entity in entities:
            if self._earlier.is_read:
                return self.statements()
            found.update(self._changed(self._earlier.naming(entity), ()))
        return found

    def statements_spelling(self, entity: Iri, id_: Term) -> Iterable[StatementText]:
        return {*self.statements_naming([entity]), *self._changed(self._earlier.valued(id_), ())}

    def statements_with_texts(self, texts: Collection[Term], predicates: Collection[Iri]) -> Iterable[StatementText]:
        found = set(self._added)
        for text in texts:
            if self._earlier.is_read:
                return self.statements()
            found.update(self._changed(self._earlier.worded(text), ()))
        return found

    def may_use_namespace(self, namespace: str) -> bool:
        is_added = any(namespace in statement for statement in self._added)
        return is_added or self._earlier.may_use_namespace(namespace)

    def uses_property(self, predicate: Iri) -> bool:
        some = self._earlier.some_with(predicate)
        if any(predicate_of(statement) == predicate for statement in self._changed(some, self._added)):
            return True
        return bool(some) and super().uses_property(predicate)

    def facts(self, role: str) -> list[tuple[Iri, str]]:
        saved = self._earlier.saved
        if saved is None or self._earlier.is_read:
            return super().facts(role)
        gone, _ = saved.index.known_numbers(self._removed)
        kept = saved.numbers - gone
        # An imported statement that is also its own counts once.
        borrowed, _ = saved.index.known_numbers(self.imported)
        others = set(self.imported).difference(saved.index.texts(borrowed & kept)) | self._added
        return Snapshot(saved.index, kept, BitMap(), {}).facts(role) + StatementSet(others).facts(role)

    def holders(self, role: str, value: str) -> list[Iri]:
        if role not in tuple(Hierarchy) or self._earlier.is_read:
            return super().holders(role, value)
        imported = [statement for statement in self.imported if value in statement]
        found = []
        for statement in {*self.statements_naming([as_iri(value)]), *imported}:
            for fact_role, entity, fact_value in facts(statement):
                if (fact_role, fact_value) == (role, value):
                    found.append(entity)
        return found

    @property
    def _declarations(self) -> list[StatementText]:
        added = [statement for statement in self._added if v.ONTOLOGY in statement]
        return self._changed(self._earlier.ontology_declarations(), added)

    def headers(self) -> list[Iri]:
        return declared_ontologies(self._declarations)

    @lazy
    def header(self) -> Header:
        statements = set(self._declarations)
        for entity in self.headers():
            statements.update(self.about(entity))
        return Header(statements)


def ontology_of(
    statements: set[StatementText], prefixes: Mapping[str, str] | None = None, imported: Iterable[StatementText] = ()
) -> StatementSet:
    """Does as `StatementSet` does, but leaves an overlay unread."""
    if isinstance(statements, Overlay):
        return BlockOntology(statements, prefixes, imported)
    return StatementSet(statements, prefixes, imported)
