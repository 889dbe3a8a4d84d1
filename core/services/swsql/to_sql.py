"""Answers a query about services by parameterised SQL."""

from __future__ import annotations

from collections.abc import Iterator

from ...errors import QueryError
from ...history.dates import moment_of, time_stamp
from ...model import vocabulary as v
from ...model.terms import is_iri, lexical, literal, local_name
from ...phrases import listed
from ..registry import NEWEST_FIRST, Parameters, Rating, Registry, Service, ticks
from ..units import number_of
from ..vocabulary import (
    META_CLASSES,
    OBJECT_ID,
    PARTY_WORDS,
    PREDICATE_ID,
    RATING_FIELDS,
    SERVICE_FIELDS,
    SUBJECT_ID,
    Field,
    field_of,
    word_of,
)
from .on_model import OnModel, Row, plain
from .syntax import Among, Expression, Having, Instances, Joined, Named, Query, conjuncts

_COLUMNS = {
    Field.KEY: "service_key",
    Field.REGISTRY: "registry",
    Field.PROVIDER: "provider",
    Field.NAME: "name",
    Field.UNIT: "c.unit",
    Field.PREDICATE: "c.predicate",
    Field.SUBMITTER: "c.submitter",
}


def _number(value: float | str) -> str:
    text = f"{value:.12g}" if isinstance(value, float) else value
    return literal(text, "", v.xsd("double" if "e" in text.lower() else "decimal" if "." in text else "integer"))


def _joined(operator: str, conditions: list[str]) -> str:
    if operator == "not":
        return f"({conditions[0]}) IS NOT 1"
    return f"({f' {operator.upper()} '.join(conditions) or int(operator == 'and')})"


class OnData:
    def __init__(self, registry: Registry, model: OnModel) -> None:
        self._registry, self._model, self._taxonomy = registry, model, registry.taxonomy
        self.notes: list[str] = []

    def _field(self, property_: str) -> Field | None:
        is_own = property_ in self._taxonomy.attributes
        alias = {SUBJECT_ID: Field.KEY, "label": Field.NAME, "name": Field.NAME}.get(word_of(property_))
        return None if is_own else field_of(property_) or alias

    def is_about_data(self, expression: Expression) -> bool:
        def is_of_services(property_: str) -> bool:
            return property_ in self._taxonomy.attributes or field_of(property_) is not None

        match expression:
            case Instances(class_):
                return class_ not in META_CLASSES
            case Having(on, _, object_type):
                return isinstance(on, Query) or (is_of_services(on) if on else object_type not in META_CLASSES)
            case Query(select, source):
                return any(map(is_of_services, select)) or self.is_about_data(source)
            case Joined(_, parts):
                return any(map(self.is_about_data, parts))
        return False

    def _terms(self, expression: Expression) -> set[str]:
        """The values that an expression allows, where it stands for a list of them."""
        if isinstance(expression, Query) and self.is_about_data(expression):
            return {
                row[0]
                for row in self.rows(expression._replace(select=expression.select or (v.own("serviceKey"),)))
                if row[0]
            }
        return self._model.members(expression, are_instances=True)

    def _is_among(self, given: Parameters, column: str, expression: Expression) -> str:
        if isinstance(expression, Joined):
            return _joined(expression.operator, [self._is_among(given, column, part) for part in expression.parts])
        if isinstance(expression, Having) and isinstance(expression.on, str) and word_of(expression.on) in PARTY_WORDS:
            return self._is_among(given, column, expression.value) if expression.value else f"{column} != ''"
        terms = self._terms(expression)
        return given.among(
            column, {text for term in terms for text in (plain(term), lexical(term) if is_iri(term) else plain(term))}
        )

    def _of_rating(self, given: Parameters, attribute: str, expression: Expression, field: Field = Field.VALUE) -> str:
        """The condition on the current submission `c`."""
        if isinstance(expression, Joined):
            return _joined(
                expression.operator, [self._of_rating(given, attribute, part, field) for part in expression.parts]
            )
        if isinstance(expression, Having) and field is Field.VALUE:
            inner = field_of(expression.on) if isinstance(expression.on, str) else None
            if inner in RATING_FIELDS and inner:
                return self._of_rating(given, attribute, expression.value, inner) if expression.value else "1"
        if field in _COLUMNS:
            return self._is_among(given, _COLUMNS[field], expression)
        if isinstance(expression, Named | Instances) and self._has_range(attribute, expression[0]):
            return "1"
        texts = set(map(plain, self._terms(expression)))
        numbers = {float(number) for text in texts if (number := number_of(text)) is not None}
        rest = self._registry.submissions(given, attribute)
        if field is Field.TIME:
            spans = ((ticks(moment_of(text)), ticks(moment_of(text, end_of_day=True))) for text in texts)
            return _joined("or", [f"c.moment BETWEEN {given(first)} AND {given(last)}" for first, last in spans])
        if field is Field.COUNT:
            return given.among(f"(SELECT count(*) {rest})", numbers)
        if field is Field.MEAN:
            mean = f"(SELECT avg(amount) {rest} AND measure = c.measure)"
            return given.among(f"round({mean} * coalesce(c.value / c.amount, 1), 9)", numbers)
        if numbers:
            self._note_units(attribute)
        as_number = given.among("CAST(c.value AS REAL)", numbers)
        return f"({given.among('c.value', texts)} OR c.amount IS NOT NULL AND {as_number})"

    def _note_units(self, attribute: str) -> None:
        given = Parameters()
        keys = given.among("term", self._registry.keys(self._taxonomy.same(attribute)))
        units = sorted(
            {
                unit or "no unit"
                for (unit,) in self._registry.store.database.bound(f"SELECT unit FROM rating_unit WHERE {keys}", given)
            }
        )
        note = f"{local_name(attribute)} is rated in {listed(units)}, and hasValue matches a number in any unit"
        self.notes += [note] * (len(units) > 1 and note not in self.notes)

    def _has_range(self, attribute: str, class_: str) -> bool:
        taxonomy = self._taxonomy
        ranges = {
            each for above in taxonomy.above(attribute, v.SUBPROPERTY_OF) for each in taxonomy.stated(above, v.RANGE)
        }
        return class_ == v.THING or not ranges.isdisjoint(taxonomy.below(class_))

    def _attributes(self, having: Having) -> list[str]:
        taxonomy, on = self._taxonomy, having.on
        if isinstance(on, str) and word_of(on) == PREDICATE_ID and having.value:
            named = self._model.members(having.value)
        else:
            is_any = on is None or (isinstance(on, str) and on not in taxonomy.attributes)
            named = taxonomy.attributes if is_any else self._model.properties(on)
        found = {
            taxonomy.chief(below)
            for each in named
            for below in taxonomy.below(each, v.SUBPROPERTY_OF)
            if below in taxonomy.attributes
        }
        return sorted(each for each in found if not having.object_type or self._has_range(each, having.object_type))

    def _is_of_ratings(self, having: Having) -> bool:
        on = having.on
        if not isinstance(on, str) or on in self._taxonomy.attributes:
            return True
        return field_of(on) in RATING_FIELDS or word_of(on) in (PREDICATE_ID, OBJECT_ID)

    def _having(self, given: Parameters, having: Having) -> str:
        registry, on, value = self._registry, having.on, having.value
        if self._is_of_ratings(having):
            word = word_of(on) if isinstance(on, str) else ""
            field = (self._field(on) if isinstance(on, str) else None) or Field.VALUE
            rated = [each for each in self._attributes(having) if registry.keys(self._taxonomy.same(each))]
            tests = {
                each: self._of_rating(given, each, value, field) if value and word != PREDICATE_ID else "1"
                for each in rated
            }
            current = {each: f"(SELECT * {registry.submissions(given, each)} {NEWEST_FIRST})" for each in rated}
            return _joined("or", [f"EXISTS (SELECT 1 FROM {current[each]} AS c WHERE {tests[each]})" for each in rated])
        assert isinstance(on, str)
        if own := self._field(on):
            return self._is_among(given, f"s.{_COLUMNS[own]}", value) if value else f"s.{_COLUMNS[own]} != ''"
        if word_of(on) in ("type", "subclassof", "transitivesubclassof"):
            return self._in_classes(given, self._model.members(value)) if value else "1"
        raise QueryError(f"{local_name(on)} is a property of the ontology's terms, and not of services")

    def _in_classes(self, given: Parameters, classes: set[str]) -> str:
        if not classes.isdisjoint(META_CLASSES):
            return "1"
        return given.among(
            "s.category", self._registry.keys({below for each in classes for below in self._taxonomy.below(each)})
        )

    def condition(self, given: Parameters, expression: Expression) -> str:
        """On a service `s`."""
        match expression:
            case Named(term) | Instances(term):
                return self._in_classes(given, {term})
            case Among():
                return self._is_among(given, "s.service_key", expression)
            case Having():
                return self._having(given, expression)
            case Query(_, source):
                is_of_data = self.is_about_data(expression)
                return (
                    self.condition(given, source)
                    if is_of_data
                    else self._in_classes(given, self._model.members(expression))
                )
        return _joined(expression[0], [self.condition(given, part) for part in expression[1]])

    def _cell(self, property_: str, service: Service, rating: Rating | None) -> str | None:
        field, word = self._field(property_), word_of(property_)
        if field in SERVICE_FIELDS:
            text = service[1 + SERVICE_FIELDS.index(field)]
            return literal(str(text)) if text else None
        if word == "type":
            return service.category
        if rating is None:
            return None
        current = rating.current
        texts = {Field.UNIT: current.unit, Field.PREDICATE: current.predicate, Field.SUBMITTER: current.submitter}
        if field in texts and field:
            return literal(texts[field]) if texts[field] else None
        others = {
            Field.COUNT: _number(str(len(rating.submissions))),
            Field.TIME: literal(time_stamp(current.time), "", v.xsd("dateTime")),
            Field.MEAN: None if field is not Field.MEAN or rating.mean is None else _number(rating.mean),
        }
        value = current.iri or (literal(current.value) if current.amount is None else _number(current.value))
        return current.attribute if word == PREDICATE_ID else others.get(field or Field.VALUE, value)

    def rows(self, query: Query, most: int | None = None) -> Iterator[Row]:
        registry, taxonomy, given = self._registry, self._taxonomy, Parameters()
        chosen = {each: self._attributes(Having(each)) for each in query.select if each in taxonomy.attributes}
        by_rating = [each for each in query.select if each not in chosen and self._is_of_ratings(Having(each))]
        for each in query.select:
            if each not in chosen and each not in by_rating and not self._field(each) and word_of(each) != "type":
                raise QueryError(
                    f"{local_name(each)} is a property of the ontology's terms, and cannot be selected for services"
                )
        restricted = [
            each for each in conjuncts(query.source) if isinstance(each, Having) and self._is_of_ratings(each)
        ]
        scope = {
            each for found in chosen.values() or map(self._attributes, restricted or [Having(None)]) for each in found
        }
        services = registry.where(
            given, self.condition(given, query.source), None if chosen or by_rating or not most else most + 1
        )
        ratings = registry.ratings_of(services if chosen or by_rating else (), scope)
        for service in services:
            own = dict(sorted(ratings[service.row].items()))
            # An attribute stands for its sub-properties, of which the newest rating is shown.
            latest = {
                each: max((own[a] for a in found if a in own), key=lambda r: r.current.time, default=None)
                for each, found in chosen.items()
            }
            for rating in own.values() if by_rating else [None]:
                row = tuple(
                    self._cell(each, service, latest[each] if each in chosen else rating) for each in query.select
                )
                yield from [row] * any(row)
