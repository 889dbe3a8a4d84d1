"""Maps the OBO clauses that are annotations."""

from __future__ import annotations

import re
from datetime import datetime

from ...model import vocabulary as v
from ...model.statement import Pair
from ...model.terms import literal
from ...model.types import Iri
from ..owl.document import OwlDocument
from . import terms as t
from .clauses import ClauseError, Qualifiers, Xref, described, lone_xref, unescape, unquote, words

_OLD_SYNONYM_TAGS = {f"{scope.lower()}_synonym": scope for scope in t.SCOPES}
_XREF_TAGS = ("xref", "xref_analog", "xref_unk", "xref_unknown")
_DESCRIBED_TAGS = ("def", "expand_expression_to", "expand_assertion_to")
QUOTING_TAGS = frozenset(
    {*_OLD_SYNONYM_TAGS, *_XREF_TAGS, *_DESCRIBED_TAGS, "synonym", "property_value", "subsetdef", "synonymtypedef"}
)
_HEADER_DATE = re.compile(r"(\d\d):(\d\d):(\d{4}) (\d\d:\d\d)")


class Annotator:
    """Turns identifiers and clauses into terms and annotations, and keeps in `used` the properties needed."""

    def __init__(self, document: OwlDocument, identifiers: t.Identifiers) -> None:
        self.document = document
        self._identifiers = identifiers
        self._terms: dict[str, Iri] = {}
        self._properties: dict[str, Iri] = {}
        self.used: set[Iri] = set()

    def term(self, id_: str) -> Iri:
        term = self._terms.get(id_)
        if term is None:
            term = self._terms[id_] = self.document.iri(self._identifiers.iri(unescape(id_)))
        return term

    def property(self, tag: str) -> Iri:
        """Returns the annotation property that a tag, a synonym's scope or a qualifier's key stands for."""
        term = self._properties.get(tag)
        if term is None:
            term = self._properties[tag] = self.use(self._find_property(tag))
        return term

    def _find_property(self, tag: str) -> Iri:
        if known := t.TAG_PROPERTIES.get(tag) or t.SCOPES.get(tag):
            return known
        if ":" in tag:
            return self.term(tag)
        return self.document.iri(t.oio.iri + tag)

    def use(self, term: Iri) -> Iri:
        """Notes that a property must be declared, and returns it."""
        self.used.add(term)
        return term

    def qualifiers(self, qualifiers: Qualifiers) -> tuple[Pair, ...]:
        pairs = []
        for key, value in qualifiers:
            pairs.append(Pair(self.property(key), literal(value)))
        return tuple(pairs)

    def _xref(self, xref: Xref) -> Pair:
        if " " in xref.id:
            self.document.warn(f"the xref {xref.id!r} holds a space")
        description: tuple[Pair, ...] = ()
        if xref.description is not None:
            description = (Pair(self.use(v.LABEL), literal(xref.description)),)
        return Pair(self.property("xref"), literal(xref.id), description + self.qualifiers(xref.qualifiers))

    def annotation(self, tag: str, value: str) -> Pair:
        if tag not in QUOTING_TAGS:
            if tag == "subset":
                return Pair(self.property(tag), self.term(*words(value, 1)))
            if tag in t.FLAGS:
                return Pair(self.property(tag), literal(flag(value), "", v.BOOLEAN))
            if tag in ("creation_date", "date"):
                self._check_date(value)
            return Pair(self.property(tag), literal(unescape(value)))
        if tag in _XREF_TAGS:
            return self._xref(lone_xref(value))
        if tag == "property_value":
            return self._property_value(value)
        return self._definition_or_synonym(tag, value)

    def _definition_or_synonym(self, tag: str, value: str) -> Pair:
        text, between, xrefs = described(value)
        annotations = [self._xref(xref) for xref in xrefs]
        if tag in _DESCRIBED_TAGS and not between:
            return Pair(self.property(tag), literal(text), tuple(annotations))
        scope = _OLD_SYNONYM_TAGS.get(tag, "RELATED")
        if between and between[0] in t.SCOPES:
            scope = between.pop(0)
        if not tag.endswith("synonym") or len(between) > 1:
            raise ClauseError("there are stray words after its text")
        if between:
            annotations.append(Pair(self.use(t.SYNONYM_TYPE), self.term(between[0])))
        return Pair(self.use(t.SCOPES[scope]), literal(text), tuple(annotations))

    def _property_value(self, value: str) -> Pair:
        relation, target, *datatype = words(value, 2, 3)
        predicate = self.term(relation)
        if datatype:
            return Pair(predicate, literal(unquote(target), datatype=self.term(datatype[0])))
        if target.startswith('"'):
            return Pair(predicate, literal(unquote(target)))
        return Pair(predicate, self.term(target))

    def _check_date(self, value: str) -> None:
        iso_date = unescape(value)
        if match := _HEADER_DATE.fullmatch(value):
            day, month, year, time = match.groups()
            iso_date = f"{year}-{month}-{day}T{time}"
        try:
            datetime.fromisoformat(iso_date)
        except ValueError:
            self.document.warn(f"{value!r} is not a valid date; it is kept as written")

    def describe_properties(self) -> None:
        """Declares the properties that were used, and labels the built-in ones."""
        for term in self.used:
            self.document.mapper.triple(term, v.TYPE, v.owl("AnnotationProperty"))
            if term in t.BUILT_IN_LABELS:
                self.document.mapper.triple(term, v.LABEL, literal(t.BUILT_IN_LABELS[term]))


def flag(value: str) -> str:
    if value not in ("true", "false"):
        raise ClauseError("its value is neither true nor false")
    return value
