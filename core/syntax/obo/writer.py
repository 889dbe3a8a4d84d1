"""Writes an OBO file. Axioms that OBO has no clause for go in the header's owl-axioms, as the OWL API does it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import suppress

from ...model import vocabulary as v
from ...model.accessors import predicate_of
from ...model.facts import Kind
from ...model.ontology import Ontology
from ...model.screening import with_subject_and_predicate
from ...model.sort_order import in_file_order
from ...model.statement import Pair, parse
from ...model.term_forms import is_plain_literal
from ...model.terms import iri, iri_value, is_iri, is_literal, lexical
from ...model.types import NO_IRI, Iri, StatementText
from ..abbreviator import Abbreviator
from ..owl.axiom_list import AxiomList
from ..owl.functional_writer import functional_document
from ..owl.portable import for_functional
from ..registry import Syntax
from ..write import read_back
from . import terms as t
from .clause_writer import Clause, NoClauseError, Speller, quoted, unquoted
from .clauses import escape

_HEADER_ORDER = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef default-namespace"
_STANZA_ORDER = """
    id is_anonymous name namespace alt_id def comment subset synonym xref builtin instance_of domain range
    is_a intersection_of union_of equivalent_to disjoint_from inverse_of transitive_over relationship property_value"""
RANKS = {tag: rank for rank, tag in enumerate([*_HEADER_ORDER.split(), *_STANZA_ORDER.split()])}
_STANZAS = {Kind.CLASS: "Term", Kind.OBJECT_PROPERTY: "Typedef", Kind.INDIVIDUAL: "Instance"}
# A stanza may have each of these once. The OWL API refuses to convert or save one that has more.
_SINGLE_ANNOTATIONS = {
    "name",
    "namespace",
    "def",
    "comment",
    "created_by",
    "creation_date",
    *t.FLAGS - {*t.CHARACTERISTICS},
}
_SINGLE_TAGS = {*_SINGLE_ANNOTATIONS, "domain", "range", "inverse_of"}
_IS_METADATA = t.oio("is_metadata_tag")


def write_obo(ontology: Ontology) -> str:
    """A first draft shows which clauses mean what they should. The other statements then go in owl-axioms."""
    writer = OboWriter(ontology)
    draft = writer.text(())
    missing = set(ontology.statements()) - read_back(draft, Syntax.OBO)
    return writer.text(missing) if missing else draft


def obo_name(ontology_iri: str | None) -> str:
    """Returns what follows `ontology:`, which is short for an ontology in the OBO namespace."""
    if not ontology_iri or ontology_iri == v.obo.iri + t.UNNAMED:
        return t.UNNAMED
    if short := re.fullmatch(rf"{re.escape(v.obo.iri)}([\w./-]+)\.owl", ontology_iri):
        return short[1]
    return ontology_iri


class OboWriter:
    """Spells an ontology as a whole OBO file, or some of its statements as stanzas and clauses."""

    def __init__(
        self, ontology: Ontology, only: Collection[StatementText] | None = None, idspaces: dict[str, str] | None = None
    ) -> None:
        """For a part of a file, `only` has the statements that bear on it, and `idspaces` are the file's."""
        self._ontology = ontology
        self._grouped = in_file_order(ontology, only)
        name = ontology.header.iri
        self.header = iri(name) if name else None
        self._name = obo_name(name)
        self._identifiers = t.Identifiers(self._name, dict(idspaces or {}))
        self._ids: dict[Iri, str] = {}
        for entity in self._grouped:
            if ids := self._values(entity, t.ID):
                self._adopt(entity, ids[0])
        self._speller = Speller(ontology, self._identifiers, dict(self._ids))
        self._namespace = next(iter(self._values(self.header or NO_IRI, t.oio("default-namespace"))), None)

    def _pairs(self, entity: Iri, predicate: Iri) -> list[Pair]:
        statements = self._grouped.get(entity, ())
        pairs = []
        for statement in with_subject_and_predicate(statements, entity, predicate):
            if pair := parse(statement).pair:
                pairs.append(pair)
        return pairs

    def _has(self, entity: Iri, predicate: Iri, value: Iri) -> bool:
        return any(pair.value == value for pair in self._pairs(entity, predicate))

    def _values(self, entity: Iri, predicate: Iri) -> list[str]:
        return [lexical(pair.value) for pair in self._pairs(entity, predicate) if is_literal(pair.value)]

    def _adopt(self, entity: Iri, id_: str) -> None:
        """Keeps the identifier that an entity had in OBO, if it still leads to the entity's IRI."""
        identifiers = self._identifiers
        value = iri_value(entity)
        prefix, colon, local = id_.partition(":")
        if colon and identifiers.iri(id_) != value and self._ontology.prefixes.get(prefix, "") + local == value:
            identifiers.idspaces[prefix] = self._ontology.prefixes[prefix]
        if identifiers.iri(id_) == value or id_ in self._values(entity, t.SHORTHAND):
            self._ids[entity] = id_

    def _stanza_kind(self, entity: Iri) -> str | None:
        is_merged = self._has(entity, t.OBSOLESCENCE_REASON, t.TERMS_MERGED)
        if entity not in self._ids and (is_merged or len(self._grouped[entity]) == 1):
            # An alt_id implies the first, and a stanza would add an id to the second for nothing.
            return None
        if entity not in self._ids and self._ontology.kind(entity) is Kind.INDIVIDUAL:
            # The OWL API passes over [Instance] stanzas, but reads owl-axioms.
            return None
        if "true" in self._values(entity, _IS_METADATA):
            return "Typedef"
        return _STANZAS.get(self._ontology.kind(entity))

    def text(self, as_owl: Collection[StatementText]) -> str:
        """Returns the whole file, with the statements `as_owl` in the header's owl-axioms."""
        stanzas: dict[str, list[str]] = {kind: [] for kind in _STANZAS.values()}
        header: list[Clause] = []
        for entity, texts in self._grouped.items():
            wanted = [text for text in texts if text not in as_owl]
            if entity == self.header:
                header += self.header_clauses(wanted)
            elif kind := self._stanza_kind(entity):
                stanzas[kind].append(f"[{kind}]\n{_lines(self._stanza(entity, wanted, set()))}")
            else:
                header += self.definitions(entity)
        if not any(tag == "format-version" for tag, _ in header):
            header.append(("format-version", "1.2"))
        for prefix, namespace in self._identifiers.idspaces.items():
            header.append(("idspace", f"{prefix} {namespace}"))
        # The OWL API makes up the same name as we do only if the clause is missing.
        name_line = "" if self._name == t.UNNAMED else f"ontology: {unquoted(self._name)}\n"
        paragraphs = [_lines(header) + name_line + _lines(self.owl_axioms(as_owl))]
        for of_one_kind in stanzas.values():
            paragraphs += of_one_kind
        return "\n".join(paragraphs)

    def stanza_text(self, entity: Iri, texts: list[StatementText]) -> str:
        """Returns an entity's stanza, or an empty text if it has none."""
        if entity in self._grouped and (kind := self._stanza_kind(entity)):
            return f"[{kind}]\n{_lines(self.stanza(entity, texts))}"
        return ""

    def owl_axioms(self, texts: Collection[StatementText]) -> list[Clause]:
        listed = AxiomList(self._ontology, texts, for_functional)
        if not listed.axioms and not listed.annotations:
            return []
        text = functional_document(listed, Abbreviator({}), with_name=False)
        return [("owl-axioms", escape(text, "[{}!]"))]

    def header_clauses(self, texts: list[StatementText]) -> list[Clause]:
        clauses = []
        for text in texts:
            pair = parse(text).pair
            if pair and pair.predicate != v.TYPE:
                with suppress(NoClauseError):
                    clauses.append(self._header_clause(pair))
        return clauses

    def _header_clause(self, pair: Pair) -> Clause:
        if pair.predicate not in (v.IMPORTS, v.VERSION_IRI) or not is_iri(pair.value):
            return self._speller.annotation(pair, in_header=True)
        value = iri_value(pair.value)
        if pair.predicate == v.IMPORTS:
            return "import", unquoted(value)
        name = re.escape(self._name)
        if release := re.fullmatch(rf"{re.escape(v.obo.iri)}{name}/(.+)/{name}\.owl", value):
            value = release[1]
        return "data-version", unquoted(value)

    def definitions(self, entity: Iri) -> list[Clause]:
        """Returns the subsetdef or synonymtypedef of an annotation property."""
        clauses = []
        parents = [pair.value for pair in self._pairs(entity, v.SUBPROPERTY_OF)]
        if t.SUBSET_PROPERTY in parents:
            for value in self._ids_with_text(entity, v.COMMENT):
                clauses.append(("subsetdef", value))
        if t.SYNONYM_TYPE_PROPERTY in parents:
            scopes = [scope for scope, term in t.SCOPES.items() if self._has(entity, t.SCOPE, term)]
            for value in self._ids_with_text(entity, v.LABEL):
                clauses.append(("synonymtypedef", " ".join([value, *scopes[:1]])))
        return clauses

    def _ids_with_text(self, entity: Iri, predicate: Iri) -> Iterator[str]:
        for pair in self._pairs(entity, predicate):
            if is_plain_literal(pair.value) and not pair.annotations:
                yield f"{self._speller.id(entity)} {quoted(lexical(pair.value))}"

    def stanza(self, entity: Iri, texts: list[StatementText]) -> list[Clause]:
        """Returns the id clause, and the clauses of those statements that have any.

        The entity's other statements are taken to be in the stanza already.
        """
        return self._stanza(entity, texts, self._single_tags_besides(entity, texts))

    def _stanza(self, entity: Iri, texts: list[StatementText], taken: set[str]) -> list[Clause]:
        clauses = [("id", self._speller.id(entity))]
        for text in texts:
            if predicate_of(text) in (t.ID, t.SHORTHAND):
                continue
            with suppress(NoClauseError):
                found = self._clauses_without_repeating(entity, text, taken)
                # A term can have one intersection and one union.
                if len(found) == 1 or not any(tag == found[0][0] for tag, _ in clauses):
                    clauses += found
        namespaces = [clause for clause in clauses if clause[0] == "namespace"]
        if self._namespace and namespaces == [("namespace", unquoted(self._namespace))]:
            clauses.remove(namespaces[0])
        return clauses

    def _single_tags_besides(self, entity: Iri, texts: list[StatementText]) -> set[str]:
        """Returns the single tags that the entity's other statements take up."""
        taken: set[str] = set()
        for text in set(self._grouped.get(entity, ())).difference(texts):
            with suppress(NoClauseError):
                taken.update(tag for tag, _ in self._speller.clauses(parse(text), entity))
        return taken & _SINGLE_TAGS

    def _clauses_without_repeating(self, entity: Iri, text: StatementText, taken: set[str]) -> list[Clause]:
        """Spells a second name or the like as a property_value, which means the same. It adds to `taken`."""
        statement = parse(text)
        found = self._speller.clauses(statement, entity)
        tag, _ = found[0]
        if tag in taken:
            if tag not in _SINGLE_ANNOTATIONS or statement.pair is None:
                raise NoClauseError
            return [self._speller.property_value(statement.pair)]
        if tag in _SINGLE_TAGS:
            taken.add(tag)
        return found


def _lines(clauses: list[Clause]) -> str:
    ordered = sorted(clauses, key=lambda clause: (RANKS.get(clause[0], len(RANKS)), clause[0]))
    return "".join(f"{tag}: {value}\n" for tag, value in ordered)
