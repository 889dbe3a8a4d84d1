"""Reads an OBO file. A line that makes no sense is kept as text, with a warning."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from copy import copy
from typing import NamedTuple

from ...errors import ReadError
from ...model import vocabulary as v
from ...model.parts import bare
from ...model.statement import Pair
from ...model.terms import literal
from ...progress import Progress, tracked
from ..owl.document import LineCounter, OwlDocument
from ..owl.functional_reader import parse_functional
from ..reading import Reading, Syntax
from . import terms as t
from .annotations import QUOTING_TAGS, Annotator
from .clauses import ClauseError, split_tail, unescape, unquote, words
from .logic import LOGICAL_TAGS, Logic
from .shortcuts import Shortcuts
from .stanzas import Stanza, stanzas_of

_TYPES = {"Term": v.CLASS, "Typedef": v.owl("ObjectProperty"), "Instance": v.owl("NamedIndividual")}
_KNOWN_TAGS = {*t.TAG_PROPERTIES, *t.FLAGS, *QUOTING_TAGS, *LOGICAL_TAGS, "id", "consider", "disjoint_over"}
_KNOWN_TAGS |= {"created_by", "creation_date"}
# What the OWL API calls an ontology that has no name.
UNNAMED = "TEMP"


def read_obo(data: bytes, base: str, progress: Progress) -> Reading:
    return OboReader(data.decode(), base).read(progress)


class Part(NamedTuple):
    """What one [Term] adds to a document."""

    lines: int
    statements: set[str]
    # The bare forms of those with annotations.
    covered: list[str]
    properties: set[str]
    defined: set[str]


class OboReader:
    def __init__(self, text: str, base: str) -> None:
        self._line = 1
        # Only a last line without its line end can have been cut short.
        self._unfinished_line = text.count("\n") + 1
        document = self._document = OwlDocument(base, lambda: self._line)
        self._header, *self._stanzas = stanzas_of(text, document.problems)
        self._name = next(iter(self._header.values("ontology")), UNNAMED)
        self._namespace = next(iter(self._header.values("default-namespace")), None)
        idspaces = {parts[0]: parts[1] for parts in map(str.split, self._header.values("idspace")) if len(parts) > 1}
        document.prefixes.update(idspaces)
        self._identifiers = t.Identifiers(self._name, idspaces)
        typedefs = {stanza.id: stanza for stanza in self._stanzas if stanza.kind == "Typedef" and stanza.id}
        for id_, stanza in typedefs.items():
            xrefs = [xref.split()[0] for xref in stanza.values("xref") if ":" in xref]
            if ":" not in id_ and xrefs:
                preferred = [xref for xref in xrefs if xref.startswith(("BFO", "RO"))]
                self._identifiers.shorthands[id_] = preferred[-1] if preferred else xrefs[0]
        self._annotator = Annotator(document, self._identifiers)
        self._flagged = [
            {self._annotator.term(id_) for id_, stanza in typedefs.items() if "true" in stanza.values(tag)}
            for tag in ("is_metadata_tag", "is_class_level")
        ]
        self._shortcuts, self._logic = Shortcuts(self._annotator), Logic(self._annotator, *self._flagged)
        # All that the meaning of a [Term] depends on, besides its own text.
        self.setting = base, self._name, self._namespace, idspaces, self._identifiers.shorthands, self._flagged

    @property
    def defined(self) -> set[str]:
        return self._logic.defined

    def part(self, line: int, lines: int) -> Part | None:
        """Reads some lines by themselves. None unless they are one [Term] that raises no warning."""
        first, end = (bisect_left(self._stanzas, n, key=lambda each: each.line) for n in (line, line + lines))
        if end != first + 1 or self._stanzas[first].line != line or self._stanzas[first].kind != "Term":
            return None
        alone = copy(self)
        document = alone._document = OwlDocument(self._document.base, lambda: line)
        annotator = alone._annotator = Annotator(document, self._identifiers)
        alone._shortcuts, alone._logic = Shortcuts(annotator), Logic(annotator, *self._flagged)
        alone._stanza(self._stanzas[first])
        alone._logic.finish()
        statements = document.graph.statements()
        covered = [form for text in statements if (form := bare(text)) != text]
        return None if document.problems else Part(lines, statements, covered, annotator.used, alone.defined)

    def read(self, progress: Progress, properties: Iterable[str] = ()) -> Reading:
        """`properties` are those used by stanzas that were left out."""
        document, name = self._document, self._name
        is_named = t.is_url(name) or name == UNNAMED
        document.ontology = document.iri(name if t.is_url(name) else f"{v.obo.iri}{name}{'' if is_named else '.owl'}")
        for line, tag, rest in self._header.clauses:
            self._line = line
            try:
                self._header_clause(tag, rest)
            except ClauseError as error:
                self._keep(document.ontology, tag, rest, error)
        for stanza in tracked(self._stanzas, progress, "Reading"):
            self._stanza(stanza)
        self._logic.finish()
        self._annotator.used.update(properties)
        self._annotator.describe_properties()
        return document.reading(Syntax.OBO)

    def _keep(self, subject: str | None, tag: str, rest: str, error: ClauseError) -> None:
        if self._line == self._unfinished_line:
            raise ReadError("the file is cut off in the middle of its last line", self._line)
        cause = f"{tag}: cannot be understood, since {error}" if tag else f"{rest[:40]!r} is no 'tag: value' line"
        self._document.keep_uninterpreted(f"{tag}:{rest}".strip() if tag else rest, cause, subject)

    def _header_clause(self, tag: str, rest: str) -> None:
        document, annotator = self._document, self._annotator
        if tag == "owl-axioms":
            self._owl_axioms(unescape(rest))
            return
        value, qualifiers = split_tail(rest, has_quotes=tag in QUOTING_TAGS)
        notes = annotator.qualifiers(qualifiers)
        if not tag:
            raise ClauseError
        if tag == "import":
            document.about_ontology(v.IMPORTS, document.iri(unescape(value)))
        elif tag == "data-version":
            version = unescape(value)
            iri = version if t.is_url(version) else f"{v.obo.iri}{self._name}/{version}/{self._name}.owl"
            document.about_ontology(v.VERSION_IRI, document.iri(iri))
        elif tag in ("subsetdef", "synonymtypedef"):
            self._define_property(tag, words(value, 2) if tag == "subsetdef" else words(value, 2, 3), notes)
        elif tag not in ("ontology", "idspace"):
            predicate, node, nested = annotator.annotation("comment" if tag == "remark" else tag, value)
            document.about_ontology(predicate, str(node), nested + notes)

    def _owl_axioms(self, text: str) -> None:
        document = self._document
        ontology, prefixes = document.ontology, dict(document.prefixes)
        try:
            parse_functional(text, document, LineCounter(text))
        except ReadError as error:
            raise ClauseError(error.cause) from error
        finally:
            document.ontology, document.prefixes = ontology, prefixes

    def _define_property(self, tag: str, parts: list[str], notes: tuple[Pair, ...]) -> None:
        annotator, triple = self._annotator, self._document.mapper.triple
        if parts[2:] and parts[2] not in t.SCOPES:
            raise ClauseError(f"{parts[2]} is no scope of a synonym")
        term, is_subset = annotator.use(annotator.term(parts[0])), tag == "subsetdef"
        triple(term, v.SUBPROPERTY_OF, annotator.use(t.SUBSET_PROPERTY if is_subset else t.SYNONYM_TYPE_PROPERTY))
        triple(term, annotator.use(v.COMMENT if is_subset else v.LABEL), literal(unquote(parts[1])), notes)
        for scope in parts[2:]:
            triple(term, annotator.use(t.SCOPE), t.SCOPES[scope])

    def _stanza(self, stanza: Stanza) -> None:
        document, annotator, triple = self._document, self._annotator, self._document.mapper.triple
        self._line = stanza.line
        if not stanza.id or stanza.kind not in _TYPES:
            if stanza is self._stanzas[-1] and not stanza.id and len(stanza.clauses) < 2:
                raise ReadError(f"the file is cut off at the start of a [{stanza.kind}]", stanza.line)
            text = "\n".join(
                [f"[{stanza.kind}]", *(f"{tag}:{rest}" if tag else rest for _, tag, rest in stanza.clauses)]
            )
            document.keep_uninterpreted(
                text, "this kind of stanza is unknown" if stanza.id else "this stanza has no id"
            )
            return
        subject = annotator.term(stanza.id)
        kind = v.owl("AnnotationProperty") if subject in self._logic.metadata_tags else _TYPES[stanza.kind]
        triple(subject, v.TYPE, kind)
        if stanza.kind == "Typedef" and stanza.id in self._identifiers.shorthands:
            triple(subject, annotator.use(t.SHORTHAND), literal(stanza.id))
        if self._namespace and not any(tag == "namespace" for _, tag, _ in stanza.clauses):
            triple(subject, annotator.use(t.NAMESPACE), literal(self._namespace))
        for line, tag, rest in stanza.clauses:
            self._line = line
            if stanza.kind == "Term" and self._shortcuts.read(subject, tag, rest):
                continue
            try:
                self._clause(stanza.kind, subject, kind, tag, rest)
            except ClauseError as error:
                self._keep(subject, tag, rest, error)

    def _clause(self, stanza_kind: str, subject: str, kind: str, tag: str, rest: str) -> None:
        annotator, triple = self._annotator, self._document.mapper.triple
        value, qualifiers = split_tail(rest, has_quotes=tag in QUOTING_TAGS)
        if tag not in _KNOWN_TAGS:
            if not tag:
                raise ClauseError
            self._document.warn(f"{tag}: is no tag of OBO; it is kept as an annotation")
        if tag in LOGICAL_TAGS and self._logic.add(stanza_kind, subject, tag, value, qualifiers):
            return
        predicate, node, notes = annotator.annotation(tag, value)
        triple(subject, predicate, str(node), notes + annotator.qualifiers(qualifiers))
        if tag == "alt_id" and value:
            merged = annotator.term(value)
            triple(merged, v.TYPE, kind)
            triple(merged, annotator.use(v.DEPRECATED), v.TRUE)
            triple(merged, annotator.use(t.REPLACED_BY), subject)
            triple(merged, annotator.use(t.OBSOLESCENCE_REASON), t.TERMS_MERGED)
