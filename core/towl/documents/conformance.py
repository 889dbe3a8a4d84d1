"""Whether one slice of instances fits one version of its schema, taking the slice to say all that is true."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...model import vocabulary as v
from ...model.axioms import is_reserved
from ...model.facts import KIND, Kind
from ...model.lookup import Lookup
from ...model.names import Names
from ...model.ontology import Ontology, by_subject
from ...model.statement import Anonymous, parse
from ...model.terms import is_iri, is_literal, lexical, literal_parts
from ...phrases import counted, shortened
from ...review.renames import namespace_of
from ..annotation_rules import Place
from ..literals import retyped
from ..targets import fits_domain, lineage, stated


class Misfit(NamedTuple):
    place: Place
    rule: str
    detail: str


class Conformance:
    def __init__(self, schema: Ontology) -> None:
        self._schema, self._names, self._lookup = schema, Names(schema), Lookup(schema)
        own = [entity for entity, kind in schema.facts(KIND) if kind != Kind.ONTOLOGY and schema.describes(entity)]
        self._namespaces = {namespace_of(entity) for entity in own if not is_reserved(entity)}
        self._known: dict[str, bool] = {}

    def _is_unknown(self, term: str) -> bool:
        if term not in self._known:
            self._known[term] = namespace_of(term) not in self._namespaces or self._lookup.holds(term)
        return not self._known[term]

    def _classes(self, data: Ontology, entity: str) -> list[str]:
        return [each for each in stated(data, entity, v.TYPE) if Kind.CLASS in self._schema.kinds(each)]

    def misfits(self, data: Ontology) -> Iterator[Misfit]:
        for entity, texts in sorted(by_subject(data.statements()).items()):
            if data.kind(entity) not in (Kind.INDIVIDUAL, Kind.RESOURCE) or self._schema.kind(entity) is Kind.CLASS:
                continue
            classes = self._classes(data, entity)
            for each in filter(self._is_unknown, filter(is_iri, stated(data, entity, v.TYPE))):
                yield Misfit(Place(entity), "declared", f"the schema has no class {self._names(each)}")
            for predicate in sorted(
                {text.split(" ", 2)[1] for text in texts if text.startswith(f"{entity} ")} - {v.TYPE}
            ):
                faults = self._of_property(data, classes, predicate, stated(data, entity, predicate))
                yield from (Misfit(Place(entity, predicate), *fault) for fault in faults)
            yield from self._of_counts(data, entity, classes)

    def _is_related(self, classes: list[str], wanted: list[str]) -> bool:
        """Something that is known only as an animal may still be a goat."""
        return not classes or not lineage(self._schema, filter(is_iri, wanted)).isdisjoint(classes)

    def _of_property(
        self, data: Ontology, classes: list[str], predicate: str, values: list[str]
    ) -> Iterator[tuple[str, str]]:
        schema, name = self._schema, self._names(predicate)
        kinds, ranges = schema.kinds(predicate), list(filter(is_iri, stated(schema, predicate, v.RANGE)))
        if self._is_unknown(predicate):
            yield "declared", f"the schema has no property {name}"
        if not (
            fits_domain(schema, predicate, classes) or self._is_related(classes, stated(schema, predicate, v.DOMAIN))
        ):
            yield "domain", f"{name} is not a property of {self._names(classes[0])}"
        if values[1:] and v.owl("FunctionalProperty") in stated(schema, predicate, v.TYPE):
            yield "cardinality", f"{name} is functional, and has {len(values)} values"
        for value in values:
            shown = shortened(lexical(value)) if value[0] in '<"' else "an anonymous individual"
            if (Kind.OBJECT_PROPERTY if is_literal(value) else Kind.DATA_PROPERTY) in kinds:
                yield (
                    "range",
                    f"{name} takes {'an individual' if is_literal(value) else 'a literal'}, and not “{shown}”",
                )
            for wanted in ranges:
                if is_literal(value):
                    is_wrong = wanted in v.xsd and not retyped(value, wanted)
                    is_wrong |= wanted == v.STRING and bool(literal_parts(value).datatype)
                else:
                    theirs = self._classes(data, value)
                    is_wrong = wanted not in lineage(schema, theirs) and not self._is_related(theirs, [wanted])
                if is_wrong:
                    yield "range", f"“{shown}” is no {self._names(wanted)}"

    def _of_counts(self, data: Ontology, entity: str, classes: list[str]) -> Iterator[Misfit]:
        for class_ in sorted(lineage(self._schema, classes)):
            for pair in (
                parse(text).pair
                for text in self._schema.about(class_)
                if text.startswith(f"{class_} {v.SUBCLASS_OF} [")
            ):
                node = pair.value if pair else None
                if not isinstance(node, Anonymous) or not isinstance(on := node.value(v.ON_PROPERTY), str):
                    continue
                found = len(stated(data, entity, on))
                for word, is_wrong in (("minC", int.__lt__), ("maxC", int.__gt__), ("c", int.__ne__)):
                    number = node.value(v.owl(f"{word}ardinality"))
                    if (
                        is_literal(number)
                        and (text := lexical(str(number))).isdecimal()
                        and is_wrong(found, int(text[:18]))
                    ):
                        bound = {"minC": "at least", "maxC": "at most", "c": "exactly"}[word]
                        wanted = f"{bound} {counted(int(text[:18]), 'value')}"
                        detail = f"{self._names(class_)} has {wanted} of it, and this has {found}"
                        yield Misfit(Place(entity, on), "cardinality", detail)
