"""One state of an ontology, as the diff and the panels question it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from types import MappingProxyType

from ..lazy import lazy
from . import facts as f
from . import vocabulary as v
from .facts import Hierarchy, Kind
from .header import Header
from .terms import literal_parts

_KIND_ORDER = list(Kind)
_KINDS = {kind.value: kind for kind in Kind}


class Ontology(ABC):
    """Statements are the ontology's own. Labels, kinds and the hierarchy also draw on its imports."""

    prefixes: Mapping[str, str]
    # For a statement whose anonymous individuals carried identifiers in the document, those identifiers.
    identifiers: Mapping[str, list[str]] = MappingProxyType({})

    @abstractmethod
    def statements(self) -> Collection[str]: ...

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of statements."""

    @abstractmethod
    def about(self, entity: str) -> list[str]: ...

    @abstractmethod
    def describes(self, entity: str) -> bool: ...

    @abstractmethod
    def values(self, role: str, entity: str) -> list[str]:
        """The values of the facts with this role and entity."""

    @abstractmethod
    def holders(self, role: str, value: str) -> list[str]:
        """The entities of the facts with this role and value."""

    @abstractmethod
    def facts(self, role: str) -> Iterable[tuple[str, str]]:
        """Entity and value of every fact with this role."""

    def difference(self, other: Ontology) -> list[str]:
        """The statements that this holds and `other` does not."""
        if not (self.size and other.size):
            return list(self.statements())
        mine, theirs = self.statements(), other.statements()
        return list((mine if isinstance(mine, set) else set(mine)).difference(theirs))

    def label(self, entity: str, language: str = "en") -> str | None:
        return best_label([self], entity, language)

    def kinds(self, entity: str) -> list[str]:
        return self.values(f.KIND, entity)

    def kind(self, entity: str) -> Kind:
        """The main kind: as declared, or else as its place in a hierarchy implies."""
        if kinds := self.kinds(entity):
            return _KINDS[kinds[0]] if len(kinds) == 1 else min(map(Kind, kinds), key=_KIND_ORDER.index)
        if entity == f.UNNAMED_ONTOLOGY:
            return Kind.ONTOLOGY
        implied = (Hierarchy.CLASSES, Kind.CLASS), (Hierarchy.PROPERTIES, Kind.PROPERTY)
        for hierarchy, kind in (*implied, (Hierarchy.CONCEPTS, Kind.CONCEPT)):
            if self.values(hierarchy, entity):
                return kind
        return Kind.RESOURCE

    def is_deprecated(self, entity: str) -> bool:
        return bool(self.values(f.DEPRECATED, entity))

    def parents(self, hierarchy: Hierarchy, entity: str) -> set[str]:
        return set(self.values(hierarchy, entity)) - {entity, v.THING}

    def children(self, hierarchy: Hierarchy, entity: str) -> set[str]:
        return set(self.holders(hierarchy, entity)) - {entity}

    def is_inferred(self, hierarchy: Hierarchy, child: str, parent: str) -> bool:
        """Whether only reasoning puts the child there."""
        return False

    def is_member(self, hierarchy: Hierarchy, entity: str) -> bool:
        declared = not f.HIERARCHY_KINDS[hierarchy].isdisjoint(self.kinds(entity))
        return entity != v.THING and (
            declared or bool(self.values(hierarchy, entity) or self.holders(hierarchy, entity))
        )

    def ancestors(self, hierarchy: Hierarchy, entity: str) -> set[str]:
        found: set[str] = set()
        frontier = {entity}
        while frontier:
            frontier = {parent for child in frontier for parent in self.parents(hierarchy, child)} - found
            found |= frontier
        return found

    @lazy
    def header(self) -> Header:
        return Header([text for entity in (*self.headers(), f.UNNAMED_ONTOLOGY) for text in self.about(entity)])

    def headers(self) -> list[str]:
        """The IRIs that are declared to be ontologies."""
        return sorted(self.holders(f.KIND, Kind.ONTOLOGY), key=lambda entity: (not self.describes(entity), entity))


def best_label(ontologies: Iterable[Ontology], entity: str, language: str) -> str | None:
    """In the language if any of the ontologies has that, and then from the first of them that does."""
    ranked: list[tuple[tuple[bool, bool], int, bool, str, str, str]] = []
    for position, ontology in enumerate(ontologies):
        values = ontology.values(f.LABEL, entity)
        if len(values) == 1 and language == "en" and not ranked and values[0][-1] == '"':
            return literal_parts(values[0][1:]).text
        for value in values:
            text, tag, _ = literal_parts(value[1:])
            # A label with no language is taken to be in the ontology's own, which is most often English.
            tag = tag or "en-"
            preference = (tag.split("-")[0] != language.split("-")[0], tag[:2] != "en" and tag != language)
            ranked.append((preference, position, tag != language, value[0], tag, text))
        if ranked and not min(ranked)[0][0]:
            break
    return min(ranked)[-1] if ranked else None


class StatementSet(Ontology):
    """An ontology held in memory. It works out facts when asked, since a diff asks for few."""

    def __init__(
        self, statements: set[str], prefixes: Mapping[str, str] | None = None, imported: Iterable[str] = ()
    ) -> None:
        self._statements = statements
        self.imported = list(imported)
        self._facts_about: dict[str, dict[str, list[str]]] = {}
        self._holders: dict[str, dict[str, list[str]]] = {}
        self._twin: StatementSet | None = None
        self._differing: dict[str, list[str]] = {}
        self.prefixes = prefixes or {}

    def lean_on(self, twin: StatementSet, only_here: list[str], only_there: list[str]) -> None:
        """Two releases share most statements, so one grouping by subject can serve both."""
        if twin is not self and twin._twin is None:
            self._twin, self._differing = (
                twin,
                {entity: [] for entity in by_subject(only_there)} | by_subject(only_here),
            )

    def add(self, text: str) -> None:
        if text not in self._statements:
            for entity in self._unsettled(text):
                self._own[entity] = [*self._own.get(entity, ()), text]
            self._statements.add(text)

    def remove(self, text: str) -> None:
        for entity in self._unsettled(text):
            self._own[entity] = [each for each in self._own[entity] if each != text]
        self._statements.remove(text)

    def _unsettled(self, text: str) -> list[str]:
        """Forgets what was worked out about the entities of a statement that comes or goes."""
        self._holders.clear()
        for entity in (entities := f.subjects(text)):
            self._facts_about.pop(entity, None)
        return entities

    @lazy
    def _own(self) -> dict[str, list[str]]:
        return by_subject(self._statements)

    @lazy
    def _borrowed(self) -> dict[str, list[str]]:
        return by_subject(self.imported)

    def statements(self) -> set[str]:
        return self._statements

    @property
    def size(self) -> int:
        return len(self._statements)

    def about(self, entity: str) -> list[str]:
        if self._twin is None:
            return self._own.get(entity, [])
        if entity not in self._differing:
            return self._twin.about(entity)
        return [text for text in self._twin.about(entity) if text in self._statements] + self._differing[entity]

    def describes(self, entity: str) -> bool:
        if self._twin is None:
            return bool(self._own.get(entity))
        return bool(self._differing.get(entity) or self.about(entity))

    def values(self, role: str, entity: str) -> list[str]:
        known = self._facts_about.get(entity)
        if known is None:
            known = self._facts_about[entity] = {}
            for text in f.with_facts(self.about(entity) + self._borrowed.get(entity, [])):
                for found, subject, value in f.facts(text):
                    if subject == entity:
                        known.setdefault(found, []).append(value)
        return known.get(role, [])

    def headers(self) -> list[str]:
        # Far quicker than gathering every fact.
        ending = f"> {v.TYPE} {v.ONTOLOGY}"
        return sorted({text.split(" ", 1)[0] for text in self._statements if ending in text and text[0] == "<"})

    def holders(self, role: str, value: str) -> list[str]:
        if role not in self._holders:
            self._holders[role] = defaultdict(list)
            for entity, found in self.facts(role):
                self._holders[role][found].append(entity)
        return self._holders[role].get(value, [])

    def facts(self, role: str) -> list[tuple[str, str]]:
        predicates = set(f.ROLE_PREDICATES.get(role, ()))
        texts = {
            text for texts in (self._statements, self.imported) for text in texts if text.split(" ", 2)[1] in predicates
        }
        return [(entity, value) for text in texts for found, entity, value in f.facts(text) if found == role]


def by_subject(statements: Iterable[str]) -> dict[str, list[str]]:
    """Lists each statement under every entity that it is about."""
    grouped: dict[str, list[str]] = defaultdict(list)
    for text in statements:
        subject, predicate, _ = text.split(" ", 2) if text[0] == "<" else ("", "", "")
        if subject and predicate not in f.TWO_ENDED:
            grouped[subject].append(text)
        else:
            for subject in f.subjects(text):
                grouped[subject].append(text)
    return dict(grouped)
