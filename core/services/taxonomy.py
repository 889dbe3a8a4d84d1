"""One version of the ontology of categories and attributes, with subsumption and equivalence worked out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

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
from .units import number_of
from .vocabulary import (
    DATA_PROPERTY,
    EQUIVALENT_PROPERTY,
    OBJECT_PROPERTY,
    PARTY_WORDS,
    PROPERTY,
    field_of,
    is_standard,
    standard,
    word_of,
)

Index = dict[str, dict[str, set[str]]]


def _closure(start: Iterable[str], step: Callable[[str], Iterable[str]]) -> set[str]:
    found, frontier = set(), set(start)
    while frontier:
        found |= frontier
        frontier = {each for term in frontier for each in step(term)} - found
    return found


class Taxonomy:
    """DAML and OWL read alike here."""

    def __init__(self, ontology: Ontology) -> None:
        self.ontology, self.lookup, self.names = ontology, Lookup(ontology), Names(ontology)
        # By predicate, and then by subject or by object.
        self.forward: Index = defaultdict(lambda: defaultdict(set))
        self._backward: Index = defaultdict(lambda: defaultdict(set))
        normal = cache(standard)
        triples = [
            (subject, normal(predicate), normal(value))
            for subject, predicate, value, _ in expand(map(bare, ontology.statements()))
        ]
        # A class that is defined as "A and ..." lies under A, and an import's hierarchy counts too.
        triples += [(child, v.SUBCLASS_OF, normal(parent)) for child, parent in ontology.facts(Hierarchy.CLASSES)]
        for subject, predicate, value in triples:
            self.forward[predicate][subject].add(value)
            self._backward[predicate][value].add(subject)
        self.same = cache(self._same)
        self.above = cache(lambda term, by=v.SUBCLASS_OF: self._reach(term, self.forward[by]))
        self.below = cache(lambda term, by=v.SUBCLASS_OF: self._reach(term, self._backward[by]))

    def stated(self, subject: str, predicate: str) -> set[str]:
        return self.forward.get(predicate, {}).get(subject, set())

    def _same(self, term: str) -> set[str]:
        indexes = [
            side[each] for side in (self.forward, self._backward) for each in (v.EQUIVALENT_CLASS, EQUIVALENT_PROPERTY)
        ]
        return _closure(
            [term], lambda each: filter(is_iri, (other for index in indexes for other in index.get(each, ())))
        )

    def _reach(self, term: str, index: dict[str, set[str]]) -> set[str]:
        """With the term itself and its equivalents."""
        return _closure([term], lambda each: (*self.same(each), *filter(is_iri, index.get(each, ()))))

    def items(self, cell: str) -> list[str]:
        cells = _closure([cell], lambda each: self.stated(each, v.REST))
        return [item for each in cells for item in self.stated(each, v.FIRST)]

    def sides(self, property_: str, predicate: str) -> set[str]:
        """The classes of its domain or range, with those that it inherits and all that lie under them."""
        given = {side for each in self.above(property_, v.SUBPROPERTY_OF) for side in self.stated(each, predicate)}
        named = _closure(
            given, lambda each: (item for cell in self.stated(each, v.owl("unionOf")) for item in self.items(cell))
        )
        return {
            below for each in filter(is_iri, named) for below in (self.classes if each == v.THING else self.below(each))
        }

    def _typed(self, *types: str) -> set[str]:
        return {each for type_ in types for each in self._backward[v.TYPE].get(type_, ()) if is_iri(each)}

    def _ends(self, *predicates: str) -> set[str]:
        terms = (term for each in predicates for side in (self.forward, self._backward) for term in side[each])
        return {term for term in terms if is_iri(term) and not is_standard(term)}

    @lazy
    def classes(self) -> set[str]:
        return (self._typed(v.CLASS) | self._ends(v.SUBCLASS_OF)) - {v.THING}

    @lazy
    def properties(self) -> set[str]:
        with_sides = {each for predicate in (v.DOMAIN, v.RANGE) for each in self.forward[predicate] if is_iri(each)}
        return (
            self._typed(OBJECT_PROPERTY, DATA_PROPERTY, PROPERTY)
            | self._ends(v.SUBPROPERTY_OF, EQUIVALENT_PROPERTY)
            | with_sides
        )

    @lazy
    def subjects(self) -> set[str]:
        return {subject for index in list(self.forward.values()) for subject in index}

    def instances(self, class_: str) -> set[str]:
        everything = {v.CLASS: self.classes, PROPERTY: self.properties, v.THING: self.subjects}
        if class_ in everything:
            return everything[class_]
        return {each for below in self.below(class_) for each in self._backward[v.TYPE].get(below, ())}

    @lazy
    def attributes(self) -> set[str]:
        annotating = self._typed(v.owl("AnnotationProperty"))
        return {
            each
            for each in self.properties - annotating
            if field_of(each) is None and word_of(each) not in PARTY_WORDS[::2]
        }

    @lazy
    def categories(self) -> set[str]:
        """What lies under ServiceCategories. Without that, every class that is not one of values."""
        roots = [each for each in self.classes if word_of(each) in ("servicecategories", "servicecategory")]
        values = {below for each in self.classes if word_of(each) == "attributevalues" for below in self.below(each)}
        return {below for root in roots for below in self.below(root)} or self.classes - values

    def applies(self, attribute: str, category: str) -> bool:
        has_domain = any(self.stated(each, v.DOMAIN) for each in self.above(attribute, v.SUBPROPERTY_OF))
        return not has_domain or category in self.sides(attribute, v.DOMAIN)

    def attributes_of(self, category: str) -> list[str]:
        """Those that it or a category under it has, one for each set of equivalents."""
        fitting = (each for each in self.attributes if any(self.applies(each, below) for below in self.below(category)))
        return sorted({self.chief(each) for each in fitting}, key=lambda each: self.names(each).casefold())

    def chief(self, term: str) -> str:
        """Of equivalent terms, the one of which most is said."""
        return min(self.same(term), key=lambda each: (-len(self.ontology.about(each)), each))

    def _annotation(self, term: str, *words: str) -> str | None:
        predicates = [each for each in list(self.forward) if word_of(each) in words]
        return next(
            (lexical(value) for each in predicates for value in sorted(self.stated(term, each)) if is_literal(value)),
            None,
        )

    def more_is_better(self, attribute: str) -> bool | None:
        for each in sorted(
            self.above(attribute, v.SUBPROPERTY_OF), key=lambda each: -len(self.above(each, v.SUBPROPERTY_OF))
        ):
            if given := self._annotation(each, "moreisbetter"):
                return given.lower() in ("true", "1")
        return None

    @lazy
    def grades(self) -> dict[str, float]:
        """Named values, such as Average, with the number that orders them."""
        ranked = {
            each
            for predicate in list(self.forward)
            if word_of(predicate) == "rank"
            for each in self.forward[predicate]
            if is_iri(each)
        }
        numbers = {local_name(each): number_of(self._annotation(each, "rank") or "") for each in ranked}
        return {name: float(number) for name, number in numbers.items() if number is not None}

    def _among(self, name: str, terms: set[str], noun: str) -> str:
        found = self.lookup.spelled_out(name)
        if found not in terms:
            wanted = "".join(filter(str.isalnum, name)).casefold()
            exact = [each for each in terms if name in (local_name(each), self.names(each))]
            near = exact or [
                each
                for each in terms
                if wanted in (word_of(each), "".join(filter(str.isalnum, self.names(each))).casefold())
            ]
            if len(near) != 1:
                raise NotFoundError(f"{name!r} names {'more than one' if near else 'no'} {noun} of the ontology")
            found = near[0]
        assert found
        return found

    def category(self, name: str) -> str:
        """By IRI, name or label, in whatever case."""
        return self._among(name.strip(), self.classes, "category")

    def attribute(self, name: str) -> str:
        return self._among(name.strip(), self.attributes, "attribute")
