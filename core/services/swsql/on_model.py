"""Answers a query from the triples of the ontology."""

from __future__ import annotations

from collections.abc import Iterator, Set
from itertools import product
from typing import cast

from ...model import vocabulary as v
from ...model.terms import is_blank, is_iri, is_literal
from ...model.types import Iri, Term
from ..taxonomy import Taxonomy
from ..units import number_of
from ..vocabulary import (
    EQUIVALENT_PROPERTY,
    META_CLASSES,
    OBJECT_ID,
    PREDICATE_ID,
    SUBJECT_ID,
    TRANSITIVE,
    plain_text,
    word_of,
)
from .expressions import Among, Expression, Having, Instances, Joined, Named, Query, Row, restrictions_of


class OnModel:
    """Evaluates expressions to sets of the ontology's terms."""

    def __init__(self, taxonomy: Taxonomy) -> None:
        self._taxonomy = taxonomy
        self._members: dict[tuple[str, bool], Set[Term]] = {}

    def rows(self, query: Query, *, are_instances: bool = False) -> list[Row]:
        subjects = self.members(query.source, are_instances=are_instances or self._asks_for_instances(query))
        restrictions = restrictions_of(query) or [Having(on=None)]
        has_row_per_triple = any(word_of(property_) in (PREDICATE_ID, OBJECT_ID) for property_ in query.select)
        rows: set[Row] = set()
        for subject in filter(is_iri, subjects):
            if not has_row_per_triple:
                rows.update(self._rows_about(subject, query, {}))
                continue
            for restriction in restrictions:
                for predicate, value in self._matches(subject, restriction):
                    rows.update(self._rows_about(subject, query, {PREDICATE_ID: {predicate}, OBJECT_ID: {value}}))
        return sorted(filter(any, rows), key=lambda row: [cell or "" for cell in row])

    def members(self, expression: Expression, *, are_instances: bool = False) -> Set[Term]:
        """Returns what an expression stands for. A named class is itself, or with `are_instances` its instances."""
        # Tuples of different types can be equal, and their texts cannot.
        key = (repr(expression), are_instances)
        if key not in self._members:
            self._members[key] = self._evaluate(expression, are_instances)
        return self._members[key]

    def properties(self, on: Iri | Query | None) -> Set[Iri]:
        """Returns the properties that a restriction is on."""
        if isinstance(on, Query):
            return cast(Set[Iri], self.members(on))
        if on is None or word_of(on) in (PREDICATE_ID, OBJECT_ID):
            return set(self._taxonomy.predicates)
        return {on}

    def _values(self, subject: Term, property_: Iri) -> Set[Term]:
        taxonomy = self._taxonomy
        word = word_of(property_)
        if word == SUBJECT_ID:
            return {subject}
        if transitive := TRANSITIVE.get(word):
            if transitive in (v.DOMAIN, v.RANGE):
                return taxonomy.classes_at_side(subject, transitive)
            return taxonomy.above(subject, transitive) - taxonomy.same(subject)
        if property_ in (v.EQUIVALENT_CLASS, EQUIVALENT_PROPERTY):
            return taxonomy.same(subject) - {subject}

        # Equivalent terms share all but their labels and comments.
        holders = {subject} if property_ in (v.LABEL, v.COMMENT) else taxonomy.same(subject)
        values: set[Term] = set()
        for holder, predicate in product(holders, taxonomy.below(property_, v.SUBPROPERTY_OF)):
            values |= taxonomy.stated(holder, predicate)
        return values

    def _matches(self, subject: Term, having: Having) -> Iterator[tuple[Iri, Term]]:
        """Yields the predicate and object of each triple by which a subject meets a restriction."""
        tests_predicate = having.word == PREDICATE_ID
        for property_ in self.properties(having.on):
            for value in self._values(subject, property_):
                if self._fits(property_ if tests_predicate else value, having):
                    yield property_, value

    def _fits(self, value: Term, having: Having) -> bool:
        taxonomy = self._taxonomy
        if having.object_type and value not in taxonomy.instances(having.object_type):
            return False
        match having.value:
            case None:
                return True
            case Among(terms):
                return any(_is_equal(one, other) for one, other in product(taxonomy.same(value), terms))
            case Joined("or", parts):
                return any(self._fits(value, having._replace(value=part)) for part in parts)
            case wanted:
                return not self.members(wanted, are_instances=True).isdisjoint(taxonomy.same(value))

    def _evaluate(self, expression: Expression, are_instances: bool) -> Set[Term]:
        taxonomy = self._taxonomy
        match expression:
            case Named(term):
                if term in META_CLASSES or (are_instances and term in taxonomy.classes):
                    return taxonomy.instances(term)
                return {term}
            case Instances(v.CLASS) if are_instances:
                # A class expression is typed as a class, which says nothing of its instances.
                return taxonomy.instances(v.THING)
            case Instances(class_):
                return taxonomy.instances(class_)
            case Having(v.SUBCLASS_OF, Among((class_,))) if are_instances:
                return taxonomy.instances(class_)
            case Having():
                return {term for term in taxonomy.subjects | taxonomy.classes if any(self._matches(term, expression))}
            case Among(terms):
                return set(terms)
            case Query():
                return self._evaluate_query(expression)
            case _:
                assert isinstance(expression, Joined)
                return self._evaluate_joined(expression, are_instances)

    def _evaluate_query(self, query: Query) -> Set[Term]:
        """A query that selects one property stands for its values, and any other for its subjects."""
        subjects = self.members(query.source, are_instances=self._asks_for_instances(query))
        if len(query.select) != 1:
            return subjects
        values: set[Term] = set()
        for subject in subjects:
            values |= self._values(subject, query.select[0])
        return values

    def _evaluate_joined(self, joined: Joined, are_instances: bool) -> Set[Term]:
        parts = [self.members(part, are_instances=are_instances) for part in joined.parts]
        if joined.operator == "or":
            return set[Term]().union(*parts)
        if joined.operator == "and" and parts:
            return set(parts[0]).intersection(*parts[1:])
        everything = self._taxonomy.subjects | self._taxonomy.classes | self._taxonomy.properties
        return everything.difference(*parts)

    def _asks_for_instances(self, query: Query) -> bool:
        return not self._taxonomy.properties.isdisjoint(query.select)

    def _rows_about(self, subject: Iri, query: Query, triple: dict[str, set[Term]]) -> Iterator[Row]:
        """Yields a row for each combination of values. `triple` gives predicateRdfID and objectRdfID."""
        columns = []
        for property_ in query.select:
            cells: list[Term | None] = []
            for value in triple.get(word_of(property_)) or self._values(subject, property_):
                cells.extend(self._cells_for(value))
            columns.append(cells or [None])
        return product(*columns)

    def _cells_for(self, value: Term) -> list[Term]:
        """An anonymous rating is shown by its value, and an anonymous class not at all."""
        if not is_blank(value):
            return [value]
        cells: list[Term] = []
        for predicate in self._taxonomy.predicates_called("value"):
            cells.extend(self._taxonomy.stated(value, predicate))
        return cells


def _is_equal(one: Term, other: Term) -> bool:
    """Compares two terms. A literal matches by its number or its text, and so also matches an IRI's local name."""
    if not is_literal(one) and not is_literal(other):
        return one == other
    one_number = number_of(plain_text(one))
    other_number = number_of(plain_text(other))
    if one_number is not None and other_number is not None:
        return one_number == other_number
    return plain_text(one) == plain_text(other)
