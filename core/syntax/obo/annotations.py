"""Maps the OBO clauses that are annotations."""

from __future__ import annotations

import re
from datetime import datetime

from ...model import vocabulary as v
from ...model.statement import Pair
from ...model.terms import literal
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
    def __init__(self, document: OwlDocument, identifiers: t.Identifiers) -> None:
        self.document = document
        self._identifiers = identifiers
        self._terms: dict[str, str] = {}
        self._properties: dict[str, str] = {}
        self.used: set[str] = set()

    def term(self, id_: str) -> str:
        term = self._terms.get(id_)
        if term is None:
            term = self._terms[id_] = self.document.iri(self._identifiers.iri(unescape(id_)))
        return term

    def property(self, tag: str) -> str:
        term = self._properties.get(tag)
        if term is None:
            known = (
                t.TAG_PROPERTIES.get(tag)
                or t.SCOPES.get(tag)
                or (self.term(tag) if ":" in tag else self.document.iri(t.oio.iri + tag))
            )
            term = self._properties[tag] = self.use(known)
        return term

    def use(self, term: str) -> str:
        self.used.add(term)
        return term

    def qualifiers(self, qualifiers: Qualifiers) -> tuple[Pair, ...]:
        return tuple([Pair(self.property(key), literal(value)) for key, value in qualifiers]) if qualifiers else ()

    def _xref(self, xref: Xref) -> Pair:
        if " " in xref.id:
            self.document.warn(f"the xref {xref.id!r} holds a space")
        description = () if xref.description is None else (Pair(self.use(v.LABEL), literal(xref.description)),)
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
        text, between, xrefs = described(value)
        notes = [self._xref(xref) for xref in xrefs]
        if tag in _DESCRIBED_TAGS and not between:
            return Pair(self.property(tag), literal(text), tuple(notes))
        scope = between.pop(0) if between and between[0] in t.SCOPES else _OLD_SYNONYM_TAGS.get(tag, "RELATED")
        if not tag.endswith("synonym") or len(between) > 1:
            raise ClauseError("there are stray words after its text")
        notes += [Pair(self.use(t.SYNONYM_TYPE), self.term(kind)) for kind in between]
        return Pair(self.use(t.SCOPES[scope]), literal(text), tuple(notes))

    def _property_value(self, value: str) -> Pair:
        relation, target, *datatype = words(value, 2, 3)
        if datatype or target[0] == '"':
            return Pair(self.term(relation), literal(unquote(target), "", self.term(datatype[0]) if datatype else ""))
        return Pair(self.term(relation), self.term(target))

    def _check_date(self, value: str) -> None:
        match = _HEADER_DATE.fullmatch(value)
        try:
            datetime.fromisoformat(f"{match[3]}-{match[2]}-{match[1]}T{match[4]}" if match else unescape(value))
        except ValueError:
            self.document.warn(f"{value!r} is not a valid date; it is kept as written")

    def describe_properties(self) -> None:
        for term in self.used:
            self.document.mapper.triple(term, v.TYPE, v.owl("AnnotationProperty"))
            if term in t.BUILT_IN_LABELS:
                self.document.mapper.triple(term, v.LABEL, literal(t.BUILT_IN_LABELS[term]))


def flag(value: str) -> str:
    if value not in ("true", "false"):
        raise ClauseError("its value is neither true nor false")
    return value
