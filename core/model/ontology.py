"""One state of an ontology, as the diff and the panels question it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from types import MappingProxyType
from typing import Any, cast

from ..lazy import lazy
from . import vocabulary as v
from .accessors import predicate_of
from .facts import (
    DEPRECATED,
    HIERARCHY_KINDS,
    KIND,
    LABEL,
    ROLE_PREDICATES,
    TWO_ENDED,
    UNNAMED_ONTOLOGY,
    Hierarchy,
    Kind,
    facts,
    subjects,
    with_facts,
)
from .header import Header, declared_ontologies
from .modules import Module
from .rule_order import AtomOrders
from .terms import literal_parts
from .types import Iri, StatementText, Term, split_terms

_KIND_ORDER = list(Kind)
_KINDS = {kind.value: kind for kind in Kind}
_IMPLIED_KINDS = {Hierarchy.CLASSES: Kind.CLASS, Hierarchy.PROPERTIES: Kind.PROPERTY, Hierarchy.CONCEPTS: Kind.CONCEPT}

_Grouped = dict[Iri, list[StatementText]]


class Ontology(ABC):
    """Answers questions about one state. Its statements are its own, and its facts also draw on its imports."""

    prefixes: Mapping[str, str]
    # For a statement whose anonymous individuals carried identifiers in the document, those identifiers.
    identifiers: Mapping[StatementText, list[Term]] = MappingProxyType({})
    # Its files, if it comes from a folder.
    modules: Sequence[Module] = ()
    # The name of the file or folder that it comes from, if any.
    file_name: str = ""
    # The order in which the document has the atoms of its rules, where it was read from one.
    atom_orders: AtomOrders = MappingProxyType({})

    @abstractmethod
    def statements(self) -> Collection[StatementText]: ...

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of statements."""

    @property
    def is_empty(self) -> bool:
        return not self.size

    def for_index(self) -> Collection[StatementText]:
        """Returns the statements in the form that an index numbers most quickly."""
        return self.statements()

    def statements_naming(self, entities: Collection[Iri]) -> Collection[StatementText]:
        """Returns statements among which are all that use any of these entities."""
        return self.statements()

    def statements_referring_to(self, entities: Collection[Iri]) -> Collection[StatementText]:
        """Does as `statements_naming`, but may leave out those that give one of the entities a plain text."""
        return self.statements_naming(entities)

    def statements_spelling(self, entity: Iri, id_: Term) -> Iterable[StatementText]:
        """Returns statements among which are all that use an entity, or have the literal `id_` as their object."""
        return self.statements()

    def statements_with_texts(self, texts: Collection[Term], predicates: Collection[Iri]) -> Iterable[StatementText]:
        """Returns statements among which are all that have one of the predicates, and one of the literals as object."""
        return self.statements()

    def may_use_namespace(self, namespace: str) -> bool:
        """Returns False only if it is quick to tell that no statement uses a term of this namespace."""
        return True

    def uses_property(self, predicate: Iri) -> bool:
        """Tells whether any statement has this predicate."""
        return any(predicate in text and predicate_of(text) == predicate for text in self.statements())

    def with_subject(self, entity: Iri) -> list[StatementText]:
        """Does as `about`, but is only sure to have those that start with the entity and are not two-ended.

        In a large file that is far quicker for a property which every block uses.
        """
        return self.about(entity)

    @abstractmethod
    def about(self, entity: Iri) -> list[StatementText]:
        """Returns the statements that are listed under an entity."""

    @abstractmethod
    def describes(self, entity: Iri) -> bool:
        """Tells whether any statement is about the entity."""

    @abstractmethod
    def values(self, role: str, entity: Iri) -> list[str]:
        """Returns the values of the facts with this role and entity."""

    @abstractmethod
    def holders(self, role: str, value: str) -> list[Iri]:
        """Returns the entities of the facts with this role and value."""

    @abstractmethod
    def facts(self, role: str) -> Iterable[tuple[Iri, str]]:
        """Returns the entity and value of every fact with this role."""

    def links(self, hierarchy: Hierarchy) -> Iterable[tuple[Iri, Iri]]:
        """Returns every child in a hierarchy with each of its parents."""
        return cast(Iterable[tuple[Iri, Iri]], self.facts(hierarchy))

    def entities_with(self, *roles: str) -> set[Iri]:
        """Returns the entities that have a fact with any of these roles."""
        entities: set[Iri] = set()
        for role in roles:
            entities.update(entity for entity, _ in self.facts(role))
        return entities

    def difference(self, other: Ontology) -> list[StatementText]:
        """Returns the statements that this holds and `other` does not."""
        if not (self.size and other.size):
            return list(self.statements())
        statements = self.statements()
        if not isinstance(statements, set):
            statements = set(statements)
        return list(statements.difference(other.statements()))

    def lacking_from(self, other: Ontology) -> list[StatementText]:
        """Returns the statements that `other` holds and this does not."""
        return other.difference(self)

    def label(self, entity: Iri, language: str = "en") -> str | None:
        return best_label([self], entity, language)

    def kinds(self, entity: Iri) -> list[str]:
        return self.values(KIND, entity)

    def kind(self, entity: Iri) -> Kind:
        """Returns the main kind: as declared, or else as its place in a hierarchy implies."""
        kinds = self.kinds(entity)
        if len(kinds) == 1:
            return _KINDS[kinds[0]]
        if kinds:
            return min(map(Kind, kinds), key=_KIND_ORDER.index)
        if entity == UNNAMED_ONTOLOGY:
            return Kind.ONTOLOGY
        for hierarchy, kind in _IMPLIED_KINDS.items():
            if self.values(hierarchy, entity):
                return kind
        return Kind.RESOURCE

    def is_deprecated(self, entity: Iri) -> bool:
        return bool(self.values(DEPRECATED, entity))

    def parents(self, hierarchy: Hierarchy, entity: Iri) -> set[Iri]:
        parents: list[Any] = self.values(hierarchy, entity)
        return set(parents) - {entity, v.THING}

    def may_have_parents(self, hierarchy: Hierarchy, entities: set[Iri]) -> set[Iri]:
        """Returns those of some entities of which it is worth asking for the parents."""
        return entities

    def children(self, hierarchy: Hierarchy, entity: Iri) -> set[Iri]:
        return set(self.holders(hierarchy, entity)) - {entity}

    def is_inferred(self, hierarchy: Hierarchy, child: Iri, parent: Iri) -> bool:
        """Tells whether only reasoning puts the child there."""
        return False

    def is_member(self, hierarchy: Hierarchy, entity: Iri) -> bool:
        """Tells whether the entity is declared to belong to a hierarchy, or has a parent or child in it."""
        if entity == v.THING:
            return False
        if not HIERARCHY_KINDS[hierarchy].isdisjoint(self.kinds(entity)):
            return True
        return bool(self.values(hierarchy, entity) or self.holders(hierarchy, entity))

    def ancestors(self, hierarchy: Hierarchy, entity: Iri) -> set[Iri]:
        """Returns everything above an entity, which includes the entity if it lies in a cycle."""
        found: set[Iri] = set()
        waiting = [entity]
        while waiting:
            parents = self.parents(hierarchy, waiting.pop()) - found
            found |= parents
            waiting += parents
        return found

    def rule_variables(self) -> set[Iri]:
        # Most commands show no rule, and need not load the axioms.
        from .axioms import is_variable

        return {subjects(text)[0] for text in self.statements_naming([v.VARIABLE]) if is_variable(text)}

    @lazy
    def header(self) -> Header:
        statements = []
        for entity in (*self.headers(), UNNAMED_ONTOLOGY):
            statements += self.about(entity)
        return Header(statements)

    def headers(self) -> list[Iri]:
        """Returns the IRIs that are declared to be ontologies, those that it describes first."""
        return sorted(self.holders(KIND, Kind.ONTOLOGY), key=lambda entity: (not self.describes(entity), entity))


_SAME_LANGUAGE, _NO_LANGUAGE, _ENGLISH, _OTHER_LANGUAGE = range(4)


def best_label(
    ontologies: Iterable[Ontology], entity: Iri, language: str, *, allows_foreign: bool = True
) -> str | None:
    """Returns a label in the language, or else one without a language, from the first ontology that has one.

    Failing that it prefers English. The rest is settled by the exact tag, the predicate and the alphabet.
    """
    wanted = language.lower()
    main_language = wanted.split("-")[0]
    # Plain tuples, since every name on screen comes through here.
    ranked: list[tuple[int, int, bool, str, str, str]] = []
    for position, ontology in enumerate(ontologies):
        values: list[Any] = ontology.values(LABEL, entity)
        # The usual case is one label, without a language.
        if len(values) == 1 and language == "en" and not ranked and values[0][-1] == '"':
            return literal_parts(values[0][1:]).text
        for value in values:
            predicate_rank = value[0]
            text, tag, _ = literal_parts(value[1:])
            distance = _distance(tag.lower().split("-")[0], main_language)
            if allows_foreign or distance <= _NO_LANGUAGE:
                ranked.append((distance, position, tag.lower() != wanted, predicate_rank, tag or "en-", text))
        if ranked and min(ranked)[0] == _SAME_LANGUAGE:
            break
    if not ranked:
        return None
    return min(ranked)[-1]


def _distance(language: str, wanted: str) -> int:
    # A label without a language is most often English, so that dropping the tag does not bring an old label back.
    if language == wanted or (not language and wanted == "en"):
        return _SAME_LANGUAGE
    if not language:
        return _NO_LANGUAGE
    return _ENGLISH if language == "en" else _OTHER_LANGUAGE


class StatementSet(Ontology):
    """An ontology held in memory. It works out facts when asked, since a diff asks for few."""

    def __init__(
        self,
        statements: set[StatementText],
        prefixes: Mapping[str, str] | None = None,
        imported: Iterable[StatementText] = (),
    ) -> None:
        self._statements = statements
        self.imported = list(imported)
        self.prefixes = prefixes or {}
        # The values of facts by entity and role, and their entities by role and value.
        self._facts_about: dict[Iri, dict[str, list[str]]] = {}
        self._holders: dict[str, dict[str, list[Iri]]] = {}
        # Grouping by subject gives this too, which then spares further passes until a statement comes or goes.
        self._by_predicate: dict[Iri, list[StatementText]] | None = None
        self._twin: StatementSet | None = None
        # For each entity that differs from the twin, the statements that only this set holds.
        self._differing: dict[Iri, list[StatementText]] = {}

    def lean_on(self, twin: StatementSet, only_here: list[StatementText], only_there: list[StatementText]) -> None:
        """Uses another set's grouping by subject and spares its own, since two releases share most statements."""
        if twin is self or twin._twin is not None:
            return
        self._twin = twin
        self._differing = {entity: [] for entity in by_subject(only_there)}
        self._differing.update(by_subject(only_here))

    def add(self, text: StatementText) -> None:
        if text not in self._statements:
            for entity in self._forget_facts(text):
                self._own[entity] = [*self._own.get(entity, ()), text]
            self._statements.add(text)
            self._by_predicate = None

    def remove(self, text: StatementText) -> None:
        for entity in self._forget_facts(text):
            self._own[entity] = [each for each in self._own[entity] if each != text]
        self._statements.remove(text)
        self._by_predicate = None

    def _forget_facts(self, text: StatementText) -> list[Iri]:
        """Forgets what was worked out about the entities of a statement that comes or goes, and returns them."""
        self._holders.clear()
        entities = subjects(text)
        for entity in entities:
            self._facts_about.pop(entity, None)
        return entities

    @lazy
    def _own(self) -> dict[Iri, list[StatementText]]:
        own, self._by_predicate = _by_subject_and_predicate(self._statements)
        return own

    @lazy
    def _borrowed(self) -> dict[Iri, list[StatementText]]:
        return by_subject(self.imported)

    def statements(self) -> set[StatementText]:
        return self._statements

    @property
    def size(self) -> int:
        return len(self._statements)

    def may_use_namespace(self, namespace: str) -> bool:
        return any(namespace in statement for statement in self.statements())

    def about(self, entity: Iri) -> list[StatementText]:
        if self._twin is None:
            return self._own.get(entity, [])
        if entity not in self._differing:
            return self._twin.about(entity)
        shared = [text for text in self._twin.about(entity) if text in self._statements]
        return shared + self._differing[entity]

    def describes(self, entity: Iri) -> bool:
        if self._twin is None:
            return bool(self._own.get(entity))
        return bool(self._differing.get(entity) or self.about(entity))

    def values(self, role: str, entity: Iri) -> list[str]:
        known = self._facts_about.get(entity)
        if known is None:
            known = self._facts_about[entity] = self._find_facts(entity)
        return known.get(role, [])

    def _about_for_facts(self, entity: Iri) -> list[StatementText]:
        return self.about(entity)

    def _find_facts(self, entity: Iri) -> dict[str, list[str]]:
        by_role: dict[str, list[str]] = {}
        for text in with_facts(self._about_for_facts(entity) + self._borrowed.get(entity, [])):
            for role, subject, value in facts(text):
                if subject == entity:
                    by_role.setdefault(role, []).append(value)
        return by_role

    def headers(self) -> list[Iri]:
        # Either is far quicker than gathering every fact.
        if self._by_predicate is not None:
            return declared_ontologies(self._with_predicates([v.TYPE]))
        return declared_ontologies(self._statements)

    def holders(self, role: str, value: str) -> list[Iri]:
        if role not in self._holders:
            self._holders[role] = defaultdict(list)
            for entity, found in self.facts(role):
                self._holders[role][found].append(entity)
        return self._holders[role].get(value, [])

    def facts(self, role: str) -> list[tuple[Iri, str]]:
        predicates = ROLE_PREDICATES.get(role, ())
        texts = {*self._with_predicates(predicates), *_with_predicates(self.imported, predicates)}
        found = []
        for text in texts:
            for fact_role, entity, value in facts(text):
                if fact_role == role:
                    found.append((entity, value))
        return found

    def _with_predicates(self, predicates: Collection[Iri]) -> list[StatementText]:
        twin = self._twin
        if twin is not None and twin._by_predicate is not None:
            shared = filter(self._statements.__contains__, twin._with_predicates(predicates))
            return [*shared, *_with_predicates(chain.from_iterable(self._differing.values()), predicates)]
        if self._by_predicate is None:
            return _with_predicates(self._statements, predicates)
        return [text for predicate in set(predicates) for text in self._by_predicate.get(predicate, ())]

    def statements_with_texts(self, texts: Collection[Term], predicates: Collection[Iri]) -> Iterable[StatementText]:
        if self._by_predicate is None:
            return super().statements_with_texts(texts, predicates)
        return self._with_predicates(predicates)

    def statements_referring_to(self, entities: Collection[Iri]) -> Collection[StatementText]:
        if self._by_predicate is None:
            return super().statements_referring_to(entities)
        found = [text for text in self._statements if text[-1] != '"' or text[0] != "<"]
        return found + [text for text in self._with_predicates(entities) if text[-1] == '"']


def _with_predicates(statements: Iterable[StatementText], predicates: Collection[Iri]) -> list[StatementText]:
    """This may pass over every statement, so it does without `predicate_of`."""
    wanted = set(predicates)
    return [text for text in statements if text.split(" ", 2)[1] in wanted]


def by_subject(statements: Iterable[StatementText]) -> _Grouped:
    """Lists each statement under every entity that it is about."""
    return _by_subject_and_predicate(statements)[0]


def _by_subject_and_predicate(statements: Iterable[StatementText]) -> tuple[_Grouped, _Grouped]:
    grouped: _Grouped = defaultdict(list)
    by_predicate: _Grouped = defaultdict(list)
    for text in statements:
        # The usual case is spelt out here, to spare a call for each of a million statements.
        if text[0] == "<":
            subject, predicate, _ = split_terms(text, " ", 2)
            by_predicate[predicate].append(text)
            if predicate not in TWO_ENDED:
                grouped[subject].append(text)
                continue
        for subject in subjects(text):
            grouped[subject].append(text)
    return dict(grouped), dict(by_predicate)
