"""Whether one slice of instances fits one version of its schema, taking the slice to say all that is true."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...edit.domains import fits_domain, with_superclasses
from ...model import vocabulary as v
from ...model.axioms import is_reserved
from ...model.entity_statements import predicates_on, stated, statements_with
from ...model.facts import KIND, Kind
from ...model.lookup import Lookup
from ...model.names import Names
from ...model.namespaces import namespace_of
from ...model.ontology import Ontology, by_subject
from ...model.statement import Anonymous, parse
from ...model.terms import is_iri, is_literal, lexical, literal_parts
from ...model.types import Iri, Term
from ...phrases import counted, shortened
from ..annotation_rules import Place
from ..literals import retyped

# No count of values has more digits, and Python refuses to read an endless number.
_MOST_DIGITS = 18


class Misfit(NamedTuple):
    """A place in the instances, the kind of rule that it breaks, and how."""

    place: Place
    rule: str
    detail: str


class _Cardinality(NamedTuple):
    predicate: Iri
    words: str
    # Takes the number of values found, and the number in the restriction.
    allows: Callable[[int, int], bool]


_CARDINALITIES = (
    _Cardinality(v.owl("minCardinality"), "at least", operator.ge),
    _Cardinality(v.owl("maxCardinality"), "at most", operator.le),
    _Cardinality(v.owl("cardinality"), "exactly", operator.eq),
)


class Conformance:
    """Checks slices of instances against one version of a schema."""

    def __init__(self, schema: Ontology) -> None:
        self._schema = schema
        self._names = Names(schema)
        self._lookup = Lookup(schema)
        self._namespaces = set()
        for entity, kind in schema.facts(KIND):
            if kind != Kind.ONTOLOGY and schema.describes(entity) and not is_reserved(entity):
                self._namespaces.add(namespace_of(entity))
        self._undeclared: dict[Iri, bool] = {}

    def misfits(self, data: Ontology) -> Iterator[Misfit]:
        for entity, statements in sorted(by_subject(data.statements()).items()):
            if data.kind(entity) not in (Kind.INDIVIDUAL, Kind.RESOURCE) or self._schema.kind(entity) is Kind.CLASS:
                continue
            for type_ in stated(data, entity, v.TYPE):
                if is_iri(type_) and self._is_undeclared(type_):
                    yield Misfit(Place(entity), "declared", f"the schema has no class {self._names(type_)}")
            classes = self._classes_of(data, entity)
            for predicate in sorted(predicates_on(entity, statements) - {v.TYPE}):
                yield from self._misfits_of_property(data, entity, classes, predicate)
            for class_ in sorted(with_superclasses(self._schema, classes)):
                for restriction in self._restrictions_on(class_):
                    yield from self._misfits_of_count(data, entity, class_, restriction)

    def _is_undeclared(self, term: Iri) -> bool:
        """Tells whether a term is in a namespace of the schema, but not in the schema."""
        if term not in self._undeclared:
            self._undeclared[term] = namespace_of(term) in self._namespaces and not self._lookup.holds(term)
        return self._undeclared[term]

    def _classes_of(self, data: Ontology, entity: Iri) -> list[Iri]:
        types = filter(is_iri, stated(data, entity, v.TYPE))
        return [type_ for type_ in types if Kind.CLASS in self._schema.kinds(type_)]

    def _may_be(self, classes: list[Iri], wanted: list[Term]) -> bool:
        """Tells whether a member of the classes may be one of `wanted`, as what is known as an animal may be a goat."""
        return not classes or not with_superclasses(self._schema, filter(is_iri, wanted)).isdisjoint(classes)

    def _misfits_of_property(self, data: Ontology, entity: Iri, classes: list[Iri], predicate: Iri) -> Iterator[Misfit]:
        schema = self._schema
        place = Place(entity, predicate)
        name = self._names(predicate)
        values = stated(data, entity, predicate)
        if self._is_undeclared(predicate):
            yield Misfit(place, "declared", f"the schema has no property {name}")
        domains = stated(schema, predicate, v.DOMAIN)
        if not fits_domain(schema, predicate, classes) and not self._may_be(classes, domains):
            yield Misfit(place, "domain", f"{name} is not a property of {self._names(classes[0])}")
        if len(values) > 1 and v.owl("FunctionalProperty") in stated(schema, predicate, v.TYPE):
            yield Misfit(place, "cardinality", f"{name} is functional, and has {len(values)} values")

        kinds = schema.kinds(predicate)
        ranges = list(filter(is_iri, stated(schema, predicate, v.RANGE)))
        for value in values:
            if is_literal(value) and Kind.OBJECT_PROPERTY in kinds:
                yield Misfit(place, "range", f"{name} takes an individual, and not {_quoted(value)}")
            if not is_literal(value) and Kind.DATA_PROPERTY in kinds:
                yield Misfit(place, "range", f"{name} takes a literal, and not {_quoted(value)}")
            for range_ in ranges:
                if not self._is_in_range(data, value, range_):
                    yield Misfit(place, "range", f"{_quoted(value)} is no {self._names(range_)}")

    def _is_in_range(self, data: Ontology, value: Term, range_: Iri) -> bool:
        if not is_literal(value):
            classes = self._classes_of(data, Iri(value))
            return range_ in with_superclasses(self._schema, classes) or self._may_be(classes, [range_])
        if range_ == v.STRING:
            return not literal_parts(value).datatype
        return range_ not in v.xsd or retyped(value, range_) is not None

    def _restrictions_on(self, class_: Iri) -> Iterator[Anonymous]:
        for statement in statements_with(self._schema, class_, v.SUBCLASS_OF):
            pair = parse(statement).pair
            if pair and isinstance(pair.value, Anonymous):
                yield pair.value

    def _misfits_of_count(self, data: Ontology, entity: Iri, class_: Iri, restriction: Anonymous) -> Iterator[Misfit]:
        predicate = restriction.value(v.ON_PROPERTY)
        if not is_iri(predicate):
            return
        found = len(stated(data, entity, predicate))
        for cardinality in _CARDINALITIES:
            number = _number_in(restriction, cardinality.predicate)
            if number is not None and not cardinality.allows(found, number):
                wanted = f"{cardinality.words} {counted(number, 'value')}"
                detail = f"{self._names(class_)} has {wanted} of it, and this has {found}"
                yield Misfit(Place(entity, predicate), "cardinality", detail)


def _number_in(restriction: Anonymous, predicate: Iri) -> int | None:
    value = restriction.value(predicate)
    if not isinstance(value, str) or not is_literal(value):
        return None
    digits = lexical(value)
    return int(digits[:_MOST_DIGITS]) if digits.isdecimal() else None


def _quoted(value: Term) -> str:
    if is_iri(value) or is_literal(value):
        return f"“{shortened(lexical(value))}”"
    return "“an anonymous individual”"
