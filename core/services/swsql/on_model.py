"""Answers a query from the triples of the ontology."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from ...model import vocabulary as v
from ...model.terms import is_iri, is_literal, lexical, local_name
from ..taxonomy import Taxonomy
from ..units import number_of
from ..vocabulary import META_CLASSES, OBJECT_ID, PREDICATE_ID, SUBJECT_ID, TRANSITIVE, word_of
from .syntax import Among, Expression, Having, Instances, Joined, Named, Query, conjuncts

Row = tuple[str | None, ...]


def plain(term: str) -> str:
    """The text by which values are compared."""
    return local_name(term) if is_iri(term) else lexical(term).strip() if is_literal(term) else term


def _is_equal(one: str, other: str) -> bool:
    if not (is_literal(one) or is_literal(other)):
        return one == other
    numbers = number_of(plain(one)), number_of(plain(other))
    return numbers[0] == numbers[1] if None not in numbers else plain(one) == plain(other)


class OnModel:
    def __init__(self, taxonomy: Taxonomy) -> None:
        self._taxonomy = taxonomy
        self._members: dict[tuple[str, bool], set[str]] = {}

    def values(self, subject: str, property_: str) -> set[str]:
        taxonomy, base = self._taxonomy, TRANSITIVE.get(word_of(property_))
        if word_of(property_) == SUBJECT_ID:
            return {subject}
        if base in (v.DOMAIN, v.RANGE):
            return taxonomy.sides(subject, base)
        if base:
            return taxonomy.above(subject, base) - taxonomy.same(subject)
        if property_ in (v.EQUIVALENT_CLASS, v.owl("equivalentProperty")):
            return taxonomy.same(subject) - {subject}
        subjects = [subject] if property_ in (v.LABEL, v.COMMENT) else taxonomy.same(subject)
        return {
            value
            for each in subjects
            for below in taxonomy.below(property_, v.SUBPROPERTY_OF)
            for value in taxonomy.stated(each, below)
        }

    def properties(self, on: str | Query | None) -> set[str]:
        if on is None or (isinstance(on, str) and word_of(on) in (PREDICATE_ID, OBJECT_ID)):
            return set(self._taxonomy.forward)
        return {on} if isinstance(on, str) else self.members(on)

    def _fits(self, value: str, having: Having) -> bool:
        taxonomy, wanted = self._taxonomy, having.value
        if having.object_type and value not in taxonomy.instances(having.object_type):
            return False
        if isinstance(wanted, Among):
            return any(_is_equal(each, term) for each in taxonomy.same(value) for term in wanted.terms)
        if isinstance(wanted, Joined) and wanted.operator == "or":
            return any(self._fits(value, having._replace(value=part)) for part in wanted.parts)
        return wanted is None or not self.members(wanted, are_instances=True).isdisjoint(taxonomy.same(value))

    def _matches(self, subject: str, having: Having) -> Iterator[tuple[str, str]]:
        is_of_predicates = isinstance(having.on, str) and word_of(having.on) == PREDICATE_ID
        for each in self.properties(having.on):
            yield from (
                (each, value)
                for value in self.values(subject, each)
                if self._fits(each if is_of_predicates else value, having)
            )

    def members(self, expression: Expression, *, are_instances: bool = False) -> set[str]:
        """A named class is itself, or with `are_instances` its instances."""
        key = repr(expression), are_instances
        if key not in self._members:
            self._members[key] = self._find(expression, are_instances)
        return self._members[key]

    def _find(self, expression: Expression, are_instances: bool) -> set[str]:
        taxonomy = self._taxonomy
        match expression:
            case Named(term):
                return (
                    taxonomy.instances(term)
                    if term in META_CLASSES or (are_instances and term in taxonomy.classes)
                    else {term}
                )
            case Instances(class_):
                # A class expression is typed as a class, which says nothing of its instances.
                return taxonomy.instances(v.THING if are_instances and class_ == v.CLASS else class_)
            case Having(v.SUBCLASS_OF, Among((class_,))) if are_instances:
                return taxonomy.instances(class_)
            case Among(terms):
                return set(terms)
            case Having():
                return {each for each in taxonomy.subjects | taxonomy.classes if any(self._matches(each, expression))}
            case Query(select, source):
                subjects = self.members(source, are_instances=self.asks_for_instances(expression))
                return (
                    {value for each in subjects for value in self.values(each, select[0])}
                    if len(select) == 1
                    else subjects
                )
        operator, parts = expression
        found = [self.members(part, are_instances=are_instances) for part in parts]
        if operator == "or":
            return set[str]().union(*found)
        everything = taxonomy.subjects | taxonomy.classes | taxonomy.properties
        return everything - found[0] if operator == "not" else set.intersection(*found) if found else everything

    def asks_for_instances(self, query: Query) -> bool:
        return any(each in self._taxonomy.properties for each in query.select)

    def rows(self, query: Query, *, are_instances: bool = False) -> list[Row]:
        subjects = self.members(query.source, are_instances=are_instances or self.asks_for_instances(query))
        restrictions = [each for each in conjuncts(query.source) if isinstance(each, Having)] or [Having(None)]
        is_by_triple = any(word_of(each) in (PREDICATE_ID, OBJECT_ID) for each in query.select)
        found: set[Row] = set()
        for subject in filter(is_iri, subjects):
            triples = (
                [pair for each in restrictions for pair in self._matches(subject, each)] if is_by_triple else [("", "")]
            )
            for predicate, value in triples:
                own = {PREDICATE_ID: {predicate}, OBJECT_ID: {value}}
                columns = [own.get(word_of(each)) or self.values(subject, each) for each in query.select]
                found.update(
                    product(
                        *([shown for each in column for shown in self._shown(each)] or [None] for column in columns)
                    )
                )
        return sorted((row for row in found if any(row)), key=lambda row: [each or "" for each in row])

    def _shown(self, value: str) -> list[str | None]:
        """An anonymous rating is shown by its value, and an anonymous class not at all."""
        taxonomy = self._taxonomy
        return (
            [value]
            if value[0] != "_"
            else [
                found
                for each in list(taxonomy.forward)
                if word_of(each) == "value"
                for found in taxonomy.stated(value, each)
            ]
        )
