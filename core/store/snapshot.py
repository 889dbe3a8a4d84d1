"""A stored version as an ontology: a set of numbers in its model's statement index."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from pyroaring import BitMap

from ..lazy import lazy
from ..model.accessors import predicate_of
from ..model.facts import LABEL, LABEL_PREDICATES, Hierarchy
from ..model.modules import Module
from ..model.ontology import Ontology
from ..model.types import Iri, StatementText, Term
from ..model.vocabulary import THING
from .index import SUBJECT, StatementIndex

# For more texts than this, searching each page takes longer than decoding it.
_MOST_SEARCHED = 24
_AT_ONCE = 5000


class Snapshot(Ontology):
    def __init__(self, index: StatementIndex, numbers: BitMap, imported: BitMap, prefixes: Mapping[str, str]) -> None:
        self.index = index
        self.numbers = numbers
        self.imported = imported
        self.prefixes = prefixes
        # A function, since most questions about a version never come to its files.
        self.find_modules: Callable[[], Sequence[Module]] = tuple

    @lazy
    def modules(self) -> Sequence[Module]:
        return self.find_modules()

    @lazy
    def _visible(self) -> BitMap:
        return self.numbers | self.imported if self.imported else self.numbers

    def statements(self) -> list[StatementText]:
        return self.index.texts(self.numbers)

    @property
    def size(self) -> int:
        return len(self.numbers)

    def difference(self, other: Ontology) -> list[StatementText]:
        if isinstance(other, Snapshot) and other.index is self.index:
            return self.index.changed_texts(self.numbers - other.numbers)
        return super().difference(other)

    def statements_with_texts(self, texts: Collection[Term], predicates: Collection[Iri]) -> Iterable[StatementText]:
        if set(predicates).issubset(LABEL_PREDICATES):
            ranks = list(map(LABEL_PREDICATES.index, predicates))
            holders = {entity for text in texts for rank in ranks for entity in self.holders(LABEL, f"{rank}{text}")}
            return [statement for entity in holders for statement in self.about(entity)]
        if len(texts) > _MOST_SEARCHED:
            return self.statements()
        return self.index.texts(self.index.pages_holding([text.encode() for text in texts]) & self.numbers)

    def may_use_namespace(self, namespace: str) -> bool:
        return self.index.pages_with_word(namespace).intersect(self.numbers)

    def uses_property(self, predicate: Iri) -> bool:
        # Most often the first few pages tell.
        for start in range(0, len(self.numbers), _AT_ONCE):
            if predicate in map(predicate_of, self.index.texts(self.numbers[start : start + _AT_ONCE])):
                return True
        return False

    def about(self, entity: Iri) -> list[StatementText]:
        return self.index.texts(self.index.numbers_about(entity) & self.numbers)

    def describes(self, entity: Iri) -> bool:
        numbers = self.numbers
        for first, length in self.index.by_entity(SUBJECT).get(entity, ()):
            if first in numbers or numbers.range_cardinality(first, first + int(length)):
                return True
        return False

    def values(self, role: str, entity: Iri) -> list[str]:
        visible = self._visible
        return [value for number, value in self.index.by_entity(role).get(entity, ()) if number in visible]

    def parents(self, hierarchy: Hierarchy, entity: Iri) -> set[Iri]:
        # Drawing and grading walk thousands of ancestors in one step of the slider.
        visible, entries = self._visible, self.index.by_entity(hierarchy).get(entity, ())
        return {value for number, value in entries if number in visible and value != entity and value != THING}

    def may_have_parents(self, hierarchy: Hierarchy, entities: set[Iri]) -> set[Iri]:
        return self.index.by_entity(hierarchy).keys() & entities

    def holders(self, role: str, value: str) -> list[Iri]:
        visible = self._visible
        return [entity for number, entity in self.index.by_value(role).get(value, ()) if number in visible]

    def facts(self, role: str) -> list[tuple[Iri, str]]:
        visible = self._visible
        found = []
        # A copy, since another thread may add the facts of a working file meanwhile.
        for entity, entries in self.index.by_entity(role).copy().items():
            for number, value in entries:
                if number in visible:
                    found.append((entity, value))
        return found
