"""Writes an OBO file. Axioms that OBO has no clause for go in the header's owl-axioms, as the OWL API does it."""

from __future__ import annotations

import re
from collections.abc import Collection
from contextlib import suppress

from ...model import vocabulary as v
from ...model.facts import Kind
from ...model.ontology import Ontology
from ...model.sort_order import in_file_order
from ...model.statement import Pair, parse
from ...model.terms import iri, iri_value, is_iri, is_literal, lexical
from ..abbreviator import Abbreviator
from ..owl.axiom_list import AxiomList
from ..owl.functional_writer import functional_document
from ..registry import Syntax
from ..write import read_back
from . import terms as t
from .clause_writer import Clause, NoClauseError, Speller, quoted, unquoted
from .clauses import escape
from .reader import UNNAMED

_HEADER_ORDER = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef default-namespace"
_STANZA_ORDER = """
    id is_anonymous name namespace alt_id def comment subset synonym xref builtin instance_of domain range
    is_a intersection_of union_of equivalent_to disjoint_from inverse_of transitive_over relationship property_value"""
RANKS = {tag: rank for rank, tag in enumerate([*_HEADER_ORDER.split(), *_STANZA_ORDER.split()])}
_STANZAS = {Kind.CLASS: "Term", Kind.OBJECT_PROPERTY: "Typedef", Kind.INDIVIDUAL: "Instance"}
_IS_METADATA = t.oio("is_metadata_tag")


def write_obo(ontology: Ontology) -> str:
    """A first draft shows which clauses mean what they should. The other statements then go in owl-axioms."""
    writer = OboWriter(ontology)
    draft = writer.text(())
    missing = set(ontology.statements()) - read_back(draft, Syntax.OBO)
    return writer.text(missing) if missing else draft


class OboWriter:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._grouped = in_file_order(ontology)
        name = ontology.header.iri
        self.header = iri(name) if name else None
        short = re.fullmatch(rf"{re.escape(v.obo.iri)}(?:([\w./-]+)\.owl|({UNNAMED}))", name or "")
        self._name = (short[1] or short[2]) if short else name or UNNAMED
        self._identifiers = t.Identifiers(self._name, {})
        self._ids: dict[str, str] = {}
        for entity in self._grouped:
            for id_ in self._values(entity, t.ID)[:1]:
                self._adopt(entity, id_)
        self._speller = Speller(ontology, self._identifiers, self._ids)
        self._namespace = next(iter(self._values(self.header or "", t.oio("default-namespace"))), None)

    def _pairs(self, entity: str, predicate: str) -> list[Pair]:
        start = f"{entity} {predicate} "
        return [pair for text in self._grouped.get(entity, ()) if text.startswith(start) and (pair := parse(text).pair)]

    def _values(self, entity: str, predicate: str) -> list[str]:
        return [lexical(str(pair.value)) for pair in self._pairs(entity, predicate) if is_literal(pair.value)]

    def _adopt(self, entity: str, id_: str) -> None:
        """Keeps the identifier that an entity had in OBO, if it still leads to the entity's IRI."""
        identifiers, value = self._identifiers, iri_value(entity)
        prefix, colon, local = id_.partition(":")
        if colon and identifiers.iri(id_) != value and self._ontology.prefixes.get(prefix, "") + local == value:
            identifiers.idspaces[prefix] = self._ontology.prefixes[prefix]
        if identifiers.iri(id_) == value or id_ in self._values(entity, t.SHORTHAND):
            self._ids[entity] = id_

    def _stanza_kind(self, entity: str) -> str | None:
        is_merged = any(pair.value == t.TERMS_MERGED for pair in self._pairs(entity, t.OBSOLESCENCE_REASON))
        if entity not in self._ids and (is_merged or len(self._grouped[entity]) == 1):
            # An alt_id implies the first, and a stanza would add an id to the second for nothing.
            return None
        if entity not in self._ids and self._ontology.kind(entity) is Kind.INDIVIDUAL:
            # The OWL API passes over [Instance] stanzas, but reads owl-axioms.
            return None
        return "Typedef" if "true" in self._values(entity, _IS_METADATA) else _STANZAS.get(self._ontology.kind(entity))

    def text(self, as_owl: Collection[str]) -> str:
        stanzas: dict[str, list[str]] = {kind: [] for kind in _STANZAS.values()}
        header: list[Clause] = []
        for entity, texts in self._grouped.items():
            wanted = [text for text in texts if text not in as_owl]
            if entity == self.header:
                header += self.header_clauses(wanted)
            elif kind := self._stanza_kind(entity):
                stanzas[kind].append(self.stanza_text(entity, wanted))
            else:
                header += self.definitions(entity)
        if not any(tag == "format-version" for tag, _ in header):
            header.append(("format-version", "1.2"))
        header += [("idspace", f"{prefix} {namespace}") for prefix, namespace in self._identifiers.idspaces.items()]
        lines = _lines(header) + f"ontology: {unquoted(self._name)}\n" + _lines(self.owl_axioms(as_owl))
        return "\n".join([lines, *(stanza for listed_stanzas in stanzas.values() for stanza in listed_stanzas)])

    def stanza_text(self, entity: str, texts: list[str]) -> str:
        kind = self._stanza_kind(entity) if entity in self._grouped else None
        return f"[{kind}]\n{_lines(self.stanza(entity, texts))}" if kind else ""

    def owl_axioms(self, texts: Collection[str]) -> list[Clause]:
        listed = AxiomList(self._ontology, texts)
        text = functional_document(listed, Abbreviator({}), with_name=False)
        return [("owl-axioms", escape(text, "[{}!]"))] if listed.axioms or listed.annotations else []

    def header_clauses(self, texts: list[str]) -> list[Clause]:
        clauses = []
        for pair in (pair for text in texts if (pair := parse(text).pair) and pair.predicate != v.TYPE):
            with suppress(NoClauseError):
                if pair.predicate in (v.IMPORTS, v.VERSION_IRI) and is_iri(pair.value):
                    value = iri_value(str(pair.value))
                    name = re.escape(self._name)
                    dated = re.fullmatch(rf"{re.escape(v.obo.iri)}{name}/(.+)/{name}\.owl", value)
                    is_import = pair.predicate == v.IMPORTS
                    clauses.append(
                        ("import", unquoted(value))
                        if is_import
                        else ("data-version", unquoted(dated[1] if dated else value))
                    )
                else:
                    clauses.append(self._speller.annotation(pair, in_header=True))
        return clauses

    def definitions(self, entity: str) -> list[Clause]:
        """The subsetdef or synonymtypedef of an annotation property."""
        parents = [pair.value for pair in self._pairs(entity, v.SUBPROPERTY_OF)]
        scopes = [
            scope for scope, term in t.SCOPES.items() if any(p.value == term for p in self._pairs(entity, t.SCOPE))
        ]
        kinds = (("subsetdef", t.SUBSET_PROPERTY, v.COMMENT), ("synonymtypedef", t.SYNONYM_TYPE_PROPERTY, v.LABEL))
        return [
            (tag, " ".join([self._speller.id(entity), quoted(lexical(str(pair.value))), *scopes[: tag != "subsetdef"]]))
            for tag, parent, describing in kinds
            if parent in parents
            for pair in self._pairs(entity, describing)
            if is_literal(pair.value) and str(pair.value)[-1] == '"' and not pair.annotations
        ]

    def stanza(self, entity: str, texts: list[str]) -> list[Clause]:
        clauses = [("id", self._speller.id(entity))]
        implied = (f"{entity} {t.ID} ", f"{entity} {t.SHORTHAND} ")
        for text in (text for text in texts if not text.startswith(implied)):
            with suppress(NoClauseError):
                found = self._speller.clauses(parse(text), entity)
                # A term can have one intersection and one union.
                if len(found) == 1 or not any(tag == found[0][0] for tag, _ in clauses):
                    clauses += found
        namespaces = [clause for clause in clauses if clause[0] == "namespace"]
        if self._namespace and namespaces == [("namespace", unquoted(self._namespace))]:
            clauses.remove(namespaces[0])
        return clauses


def _lines(clauses: list[Clause]) -> str:
    ordered = sorted(clauses, key=lambda clause: (RANKS.get(clause[0], len(RANKS)), clause[0]))
    return "".join(f"{tag}: {value}\n" for tag, value in ordered)
