"""What a query's properties mean for services: a field of a service, a field of a rating, or attributes."""

from __future__ import annotations

from collections.abc import Set

from ...history.dates import time_stamp
from ...model import vocabulary as v
from ...model.terms import literal
from ...model.types import Iri, Term
from ..records import Rating, Service
from ..taxonomy import Taxonomy
from ..vocabulary import META_CLASSES, OBJECT_ID, PREDICATE_ID, RATING_FIELDS, SUBJECT_ID, Field, field_of, word_of
from .expressions import Expression, Having, Instances, Joined, Query
from .on_model import OnModel

_FIELD_ALIASES = {SUBJECT_ID: Field.KEY, "label": Field.NAME, "name": Field.NAME}


class ServiceFields:
    """Reads properties against one version of the ontology, whose own attributes outrank SWSQL's fields."""

    def __init__(self, taxonomy: Taxonomy, on_model: OnModel) -> None:
        self._taxonomy = taxonomy
        self._on_model = on_model

    def field(self, property_: Iri | None) -> Field | None:
        if property_ is None or property_ in self._taxonomy.attributes:
            return None
        return field_of(property_) or _FIELD_ALIASES.get(word_of(property_))

    def is_about_services(self, expression: Expression) -> bool:
        """Tells a question about services from one about the ontology's own terms."""
        match expression:
            case Instances(class_):
                return class_ not in META_CLASSES
            case Having(None, _, object_type):
                return object_type not in META_CLASSES
            case Having(str(property_)):
                return self._is_of_services(property_)
            case Having():
                return True
            case Query(select, source):
                return any(map(self._is_of_services, select)) or self.is_about_services(source)
            case Joined(_, parts):
                return any(map(self.is_about_services, parts))
        return False

    def is_about_ratings(self, having: Having) -> bool:
        property_ = having.named_property
        if property_ is None or property_ in self._taxonomy.attributes:
            return True
        return field_of(property_) in RATING_FIELDS or having.word in (PREDICATE_ID, OBJECT_ID)

    def attributes(self, having: Having) -> list[Iri]:
        """Returns the attributes that a restriction is about. Each stands for its sub-properties too."""
        taxonomy = self._taxonomy
        named: Set[Term]
        if having.word == PREDICATE_ID and having.value:
            named = self._on_model.members(having.value)
        elif isinstance(having.on, Query) or having.on in taxonomy.attributes:
            named = self._on_model.properties(having.on)
        else:
            named = taxonomy.attributes
        below = taxonomy.attributes & taxonomy.below_any(named, v.SUBPROPERTY_OF)
        attributes = sorted(set(map(taxonomy.representative, below)))
        if having.object_type is None:
            return attributes
        return [attribute for attribute in attributes if self.has_range(attribute, having.object_type)]

    def has_range(self, attribute: Iri, class_: Iri) -> bool:
        """Tells whether an attribute's values lie in a class."""
        ranges = self._taxonomy.inherited(attribute, v.RANGE)
        return class_ == v.THING or not ranges.isdisjoint(self._taxonomy.below(class_))

    def cell(self, property_: Iri, service: Service, rating: Rating | None) -> Term | None:
        """Returns what a selected property gives for a service and one of its ratings."""
        field = self.field(property_)
        match field:
            case Field.KEY:
                return _text_cell(service.key)
            case Field.REGISTRY:
                return _text_cell(service.registry)
            case Field.PROVIDER:
                return _text_cell(service.provider)
            case Field.NAME:
                return _text_cell(service.name)
        word = word_of(property_)
        if word == "type":
            return service.category
        if rating is None:
            return None
        if word == PREDICATE_ID:
            return rating.current.attribute
        return _rating_cell(field, rating)

    def _is_of_services(self, property_: Iri) -> bool:
        return property_ in self._taxonomy.attributes or field_of(property_) is not None


def _rating_cell(field: Field | None, rating: Rating) -> Term | None:
    current = rating.current
    match field:
        case Field.UNIT:
            return _text_cell(current.unit)
        case Field.PREDICATE:
            return _text_cell(current.predicate)
        case Field.SUBMITTER:
            return _text_cell(current.submitter)
        case Field.COUNT:
            return _number_cell(str(len(rating.submissions)))
        case Field.TIME:
            return literal(time_stamp(current.time), datatype=v.xsd("dateTime"))
        case Field.MEAN:
            mean = rating.mean
            return None if mean is None else _number_cell(f"{mean:.12g}")
    if current.iri:
        return current.iri
    if current.amount is None:
        return literal(current.value)
    return _number_cell(current.value)


def _text_cell(text: str) -> Term | None:
    return literal(text) if text else None


def _number_cell(text: str) -> Term:
    if "e" in text.lower():
        datatype = "double"
    elif "." in text:
        datatype = "decimal"
    else:
        datatype = "integer"
    return literal(text, datatype=v.xsd(datatype))
