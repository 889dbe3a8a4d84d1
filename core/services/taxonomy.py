"""One version of the ontology of categories and attributes, with subsumption and equivalence worked out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Set
from functools import cache
from typing import Any

from ..errors import NotFoundError
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.expansion import expand
from ..model.facts import Hierarchy
from ..model.lookup import Lookup
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.parts import bare
from ..model.terms import is_iri, is_literal, lexical, local_name
from ..model.types import AnyTerm, Iri, Term
from .units import number_of
from .vocabulary import (
    DATA_PROPERTY,
    EQUIVALENT_PROPERTY,
    OBJECT_PROPERTY,
    PROPERTY,
    UNION_OF,
    field_of,
    is_standard,
    letters_and_digits,
    standard,
    word_of,
)

# For each predicate, the terms at the other end of each term.
_Index = dict[Iri, dict[Term, set[Term]]]


class Taxonomy:
    """The ontology's triples, in which DAML and OWL read alike. The sets that it returns must not be changed."""

    def __init__(self, ontology: Ontology) -> None:
        self.ontology = ontology
        self.lookup = Lookup(ontology)
        self.names = Names(ontology)
        self._objects: _Index = defaultdict(lambda: defaultdict(set))
        self._subjects: _Index = defaultdict(lambda: defaultdict(set))
        # Each set holds IRIs, and the term that it was asked for.
        self._equivalents: dict[Term, set[Any]] = {}
        self._ancestors: dict[tuple[Term, Iri], set[Any]] = {}
        self._descendants: dict[tuple[Term, Iri], set[Any]] = {}

        in_owl: Callable[[Term], Any] = cache(standard)
        for subject, predicate, value, _ in expand(map(bare, ontology.statements())):
            self._add(subject, in_owl(predicate), in_owl(value))
        # A class that is defined as "A and ..." lies under A, and an import's hierarchy counts too.
        for child, parent in ontology.links(Hierarchy.CLASSES):
            self._add(child, v.SUBCLASS_OF, in_owl(parent))

    def stated(self, subject: Term, predicate: Iri) -> set[Term]:
        return self._objects.get(predicate, {}).get(subject, set())

    def same(self, term: AnyTerm) -> set[AnyTerm]:
        """Returns a term with its equivalents."""
        if term not in self._equivalents:
            self._equivalents[term] = _reachable([term], self._stated_equivalents)
        return self._equivalents[term]

    def above(self, term: AnyTerm, by: Iri = v.SUBCLASS_OF) -> set[AnyTerm]:
        """Returns a term with its equivalents and all their ancestors."""
        if (term, by) not in self._ancestors:
            self._ancestors[term, by] = self._reach(term, self._objects.get(by, {}))
        return self._ancestors[term, by]

    def below(self, term: AnyTerm, by: Iri = v.SUBCLASS_OF) -> set[AnyTerm]:
        """Returns a term with its equivalents and all their descendants."""
        if (term, by) not in self._descendants:
            self._descendants[term, by] = self._reach(term, self._subjects.get(by, {}))
        return self._descendants[term, by]

    def below_any(self, terms: Iterable[AnyTerm], by: Iri = v.SUBCLASS_OF) -> set[AnyTerm]:
        found: set[AnyTerm] = set()
        for term in terms:
            found |= self.below(term, by)
        return found

    def inherited(self, property_: Term, predicate: Iri) -> set[Term]:
        """Returns what is stated of a property and of those above it."""
        found: set[Term] = set()
        for above in self.above(property_, v.SUBPROPERTY_OF):
            found |= self.stated(above, predicate)
        return found

    def classes_at_side(self, property_: Term, side: Iri) -> set[Iri]:
        """Returns the classes in a property's domain or range, with all that lie under them."""
        found: set[Iri] = set()
        for class_ in _reachable(self.inherited(property_, side), self._union_members):
            if class_ == v.THING:
                found |= self.classes
            elif is_iri(class_):
                found |= self.below(class_)
        return found

    def instances(self, class_: Term) -> Set[Term]:
        if class_ == v.CLASS:
            return self.classes
        if class_ == PROPERTY:
            return self.properties
        if class_ == v.THING:
            return self.subjects
        return self._with_type(*self.below(class_))

    @lazy
    def predicates(self) -> list[Iri]:
        return list(self._objects)

    @lazy
    def subjects(self) -> set[Term]:
        return set[Term]().union(*self._objects.values())

    @lazy
    def classes(self) -> set[Iri]:
        declared = set(filter(is_iri, self._with_type(v.CLASS)))
        return (declared | self._own_terms_joined_by(v.SUBCLASS_OF)) - {v.THING}

    @lazy
    def properties(self) -> set[Iri]:
        found = self._with_type(OBJECT_PROPERTY, DATA_PROPERTY, PROPERTY)
        found.update(self._objects.get(v.DOMAIN, ()), self._objects.get(v.RANGE, ()))
        found |= self._own_terms_joined_by(v.SUBPROPERTY_OF)
        found |= self._own_terms_joined_by(EQUIVALENT_PROPERTY)
        return set(filter(is_iri, found))

    @lazy
    def attributes(self) -> set[Iri]:
        """The properties that a service can be rated on."""
        found = set()
        for property_ in self.properties - self._with_type(v.owl("AnnotationProperty")):
            if field_of(property_) is None and word_of(property_) not in ("partyidentifier", "partyname"):
                found.add(property_)
        return found

    @lazy
    def categories(self) -> set[Iri]:
        """What lies under ServiceCategories. Without that, every class that is not one of values."""
        if found := self._below_classes_called("servicecategories", "servicecategory"):
            return found
        return self.classes - self._below_classes_called("attributevalues")

    @lazy
    def grades(self) -> dict[str, float]:
        """Named values, such as Average, with the number that orders them."""
        grades = {}
        for predicate in self.predicates_called("rank"):
            for term in filter(is_iri, self._objects[predicate]):
                rank = number_of(self._annotation(term, "rank") or "")
                if rank is not None:
                    grades[local_name(term)] = float(rank)
        return grades

    def predicates_called(self, word: str) -> list[Iri]:
        return [predicate for predicate in self.predicates if word_of(predicate) == word]

    def applies(self, attribute: Iri, category: Iri) -> bool:
        """Tells whether a category's services can be rated on an attribute. One with no domain applies to all."""
        return not self.inherited(attribute, v.DOMAIN) or category in self.classes_at_side(attribute, v.DOMAIN)

    def attributes_of(self, category: Iri) -> list[Iri]:
        """Lists the attributes that apply to a category or to one under it, one for each set of equivalents."""
        found = set()
        for attribute in self.attributes:
            if any(self.applies(attribute, below) for below in self.below(category)):
                found.add(self.representative(attribute))
        return self.by_name(found)

    def representative(self, term: Iri) -> Iri:
        """Chooses among equivalent terms the one of which most is said."""
        return min(self.same(term), key=lambda other: (-len(self.ontology.about(other)), other))

    def by_name(self, terms: Iterable[Iri]) -> list[Iri]:
        return sorted(terms, key=lambda term: self.names(term).casefold())

    def more_is_better(self, attribute: Iri) -> bool | None:
        """Returns what the attribute's moreIsBetter says, or else that of the nearest property above it."""

        def depth(property_: Iri) -> int:
            return len(self.above(property_, v.SUBPROPERTY_OF))

        for property_ in sorted(self.above(attribute, v.SUBPROPERTY_OF), key=depth, reverse=True):
            if value := self._annotation(property_, "moreisbetter"):
                return value.lower() in ("true", "1")
        return None

    def category(self, name: str) -> Iri:
        """Finds a category by IRI, name or label, in whatever case."""
        return self._find(name.strip(), self.classes, "category")

    def attribute(self, name: str) -> Iri:
        """Finds an attribute by IRI, name or label, in whatever case."""
        return self._find(name.strip(), self.attributes, "attribute")

    def _add(self, subject: Term, predicate: Iri, value: Term) -> None:
        self._objects[predicate][subject].add(value)
        self._subjects[predicate][value].add(subject)

    def _stated_equivalents(self, term: Term) -> Iterable[Iri]:
        for predicate in (v.EQUIVALENT_CLASS, EQUIVALENT_PROPERTY):
            for index in (self._objects, self._subjects):
                yield from filter(is_iri, index.get(predicate, {}).get(term, ()))

    def _reach(self, term: Term, edges: dict[Term, set[Term]]) -> set[Term]:
        def neighbours(node: Term) -> set[Term]:
            return self.same(node).union(filter(is_iri, edges.get(node, ())))

        return _reachable([term], neighbours)

    def _union_members(self, class_: Term) -> Iterable[Term]:
        for cell in _reachable(self.stated(class_, UNION_OF), lambda node: self.stated(node, v.REST)):
            yield from self.stated(cell, v.FIRST)

    def _with_type(self, *classes: Term) -> set[Term]:
        members = self._subjects.get(v.TYPE, {})
        found: set[Term] = set()
        for class_ in classes:
            found.update(members.get(class_, ()))
        return found

    def _own_terms_joined_by(self, predicate: Iri) -> set[Iri]:
        ends = {*self._objects.get(predicate, ()), *self._subjects.get(predicate, ())}
        return {term for term in ends if is_iri(term) and not is_standard(term)}

    def _below_classes_called(self, *words: str) -> set[Iri]:
        return self.below_any(class_ for class_ in self.classes if word_of(class_) in words)

    def _annotation(self, term: Iri, word: str) -> str | None:
        for predicate in self.predicates_called(word):
            for value in sorted(self.stated(term, predicate)):
                if is_literal(value):
                    return lexical(value)
        return None

    def _find(self, name: str, terms: set[Iri], noun: str) -> Iri:
        spelled_out = self.lookup.spelled_out(name)
        if spelled_out and spelled_out in terms:
            return spelled_out
        matches = [term for term in terms if name in (local_name(term), self.names(term))]
        if not matches:
            word = letters_and_digits(name).casefold()
            for term in terms:
                if word in (word_of(term), letters_and_digits(self.names(term)).casefold()):
                    matches.append(term)
        if not matches:
            raise NotFoundError(f"{name!r} names no {noun} of the ontology")
        if len(matches) > 1:
            raise NotFoundError(f"{name!r} names more than one {noun} of the ontology")
        return matches[0]


def _reachable(start: Iterable[Term], step: Callable[[Term], Iterable[Term]]) -> set[Term]:
    """Returns the starting terms, and all that any number of steps lead to."""
    found = set(start)
    waiting = list(found)
    while waiting:
        for term in step(waiting.pop()):
            if term not in found:
                found.add(term)
                waiting.append(term)
    return found
