"""Spells one statement as an OBO clause, where OBO has one for it. The writer checks each by reading it back."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...model import vocabulary as v
from ...model.axioms import Arg, Construct, axiom_of
from ...model.facts import Kind
from ...model.ontology import Ontology
from ...model.statement import Node, Pair, Statement
from ...model.terms import iri_value, is_iri, is_literal, lexical, literal_parts
from . import terms as t
from .clauses import escape
from .logic import CLASS_AXIOMS, LOGICAL_TAGS, PROPERTY_AXIOMS

_TAGS = {term: tag for tag, term in t.TAG_PROPERTIES.items()}
_SCOPES = {term: scope for scope, term in t.SCOPES.items()}
_CHARACTERISTICS = {kind: tag for tag, kind in t.CHARACTERISTICS.items()}
_CLASS_TAGS = {term: tag for tag, term in CLASS_AXIOMS.items()}
_PROPERTY_TAGS = {term: tag for tag, term in PROPERTY_AXIOMS.items()}
_DESCRIBED = ("def", "expand_expression_to", "expand_assertion_to")
_PLAIN_TAGS = {"name", "namespace", "alt_id", "comment", "replaced_by", "consider", "created_by", "creation_date"}
_PLAIN_TAGS |= {"disjoint_over", "format-version", "namespace-id-rule"}
_DEFINING = {"ObjectIntersectionOf": "intersection_of", "ObjectUnionOf": "union_of"}
_COUNTS = {"ObjectExactCardinality": "cardinality", "ObjectMinCardinality": "minCardinality"}
_COUNTS |= {"ObjectMaxCardinality": "maxCardinality"}
_NOT_IN_HEADER = (
    "import",
    "ontology",
    "idspace",
    "data-version",
    "owl-axioms",
    "subsetdef",
    "synonymtypedef",
    "remark",
)

Clause = tuple[str, str]


class NoClauseError(Exception):
    pass


def quoted(text: str) -> str:
    return '"' + escape(text, '"') + '"'


def unquoted(text: str) -> str:
    return escape(text, r"[{}!]|^ | $")


def _text(node: Node) -> str:
    """A literal with no language or datatype."""
    if not isinstance(node, str) or node[0] != '"' or node[-1] != '"':
        raise NoClauseError
    return lexical(node)


class Speller:
    def __init__(self, ontology: Ontology, identifiers: t.Identifiers, ids: dict[str, str]) -> None:
        self._ontology, self._identifiers, self._ids = ontology, identifiers, ids

    def id(self, node: object) -> str:
        if not isinstance(node, str) or node[0] != "<":
            raise NoClauseError
        if node not in self._ids:
            self._ids[node] = self._identifiers.id(iri_value(node))
        return escape(self._ids[node], r'[ {}!"]')

    def _tag(self, predicate: str) -> str | None:
        own = iri_value(predicate).removeprefix(t.oio.iri)
        return _TAGS.get(predicate) or (own if re.fullmatch(r"[\w-]+", own) and own not in t.TAG_PROPERTIES else None)

    def tail(self, notes: Iterable[Pair], extra: Iterable[str] = (), about: Iterable[object] = ()) -> str:
        """The qualifiers, and a comment that names the terms of the clause."""
        pairs = [
            f"{self._tag(note.predicate) or self.id(note.predicate)}={quoted(_text(note.value))}" for note in notes
        ]
        labels = [" ".join(label.split()) for term in about if (label := self._ontology.label(str(term)))]
        qualifiers = ", ".join([*extra, *pairs])
        return (f" {{{qualifiers}}}" if qualifiers else "") + (f" ! {' '.join(labels)}" if labels else "")

    def clauses(self, statement: Statement, entity: str) -> list[Clause]:
        subject, pair = statement.subject, statement.pair
        axiom = axiom_of(statement, self._ontology.kinds)
        if pair is None or axiom is None or statement.graph or subject != entity:
            raise NoClauseError
        predicate, value, notes = pair
        is_class = self._ontology.kind(entity) is Kind.CLASS
        if axiom.name in ("AnnotationAssertion", "DataPropertyAssertion", "ObjectPropertyAssertion"):
            return [self.annotation(pair)]
        if axiom.name == "ClassAssertion" and self._ontology.kind(entity) is Kind.INDIVIDUAL:
            return [("instance_of", self.id(value) + self.tail(notes, about=[value]))]
        if value in _CHARACTERISTICS and predicate == v.TYPE:
            return [(_CHARACTERISTICS[str(value)], "true" + self.tail(notes))]
        if is_iri(value) and (tag := (_CLASS_TAGS if is_class else _PROPERTY_TAGS).get(predicate)):
            return [(tag, self.id(value) + self.tail(notes, about=[value]))]
        if predicate == v.PROPERTY_CHAIN:
            return [self._chain(axiom, entity)]
        if is_class and predicate == v.SUBCLASS_OF:
            return [("relationship", self._restriction(axiom.args[1], notes))]
        definition = axiom.args[-1]
        if (
            is_class
            and predicate == v.EQUIVALENT_CLASS
            and isinstance(definition, Construct)
            and definition.name in _DEFINING
        ):
            return [(_DEFINING[definition.name], self._operand(operand, notes)) for operand in definition.args]
        raise NoClauseError

    def _operand(self, arg: Arg, notes: tuple[Pair, ...]) -> str:
        return self.id(arg) + self.tail(notes, about=[arg]) if isinstance(arg, str) else self._restriction(arg, notes)

    def _restriction(self, arg: Arg, notes: tuple[Pair, ...]) -> str:
        if not isinstance(arg, Construct) or len(arg.args) < 2:
            raise NoClauseError
        relation, filler = arg.args[-2:]
        shapes = {"ObjectSomeValuesFrom": [], "ObjectHasValue": [], "ObjectAllValuesFrom": ['all_only="true"']}
        if arg.name in _COUNTS:
            shapes[arg.name] = [f'{_COUNTS[arg.name]}="{arg.args[0]}"']
        if arg.name not in shapes:
            raise NoClauseError
        return f"{self.id(relation)} {self.id(filler)}{self.tail(notes, shapes[arg.name], [filler])}"

    def _chain(self, axiom: Construct, entity: str) -> Clause:
        chain = axiom.args[0]
        if not isinstance(chain, Construct) or len(chain.args) != 2:
            raise NoClauseError
        notes = [note for note in axiom.annotations if note.predicate != t.REVERSIBLE_CHAIN]
        tag = "holds_over_chain" if len(notes) == len(axiom.annotations) else "equivalent_to_chain"
        tag, links = (
            ("transitive_over", chain.args[1:]) if chain.args[0] == entity and tag[0] == "h" else (tag, chain.args)
        )
        return tag, " ".join(map(self.id, links)) + self.tail(notes, about=links)

    def annotation(self, pair: Pair, *, in_header: bool = False) -> Clause:
        predicate, value, notes = pair
        tag = self._tag(predicate)
        is_text = is_literal(value) and str(value)[-1] == '"'
        if is_text and (predicate in _SCOPES or tag in _DESCRIBED):
            return self._described(pair, tag)
        if is_text and tag == "xref":
            return tag, self._xref(pair, r'["{}!]')
        if is_text and tag and (tag in _PLAIN_TAGS or (in_header and tag not in {*_NOT_IN_HEADER, *LOGICAL_TAGS})):
            return "remark" if in_header and tag == "comment" else tag, unquoted(_text(value)) + self.tail(notes)
        if tag == "subset" and is_iri(value):
            return tag, self.id(value) + self.tail(notes)
        if tag in t.FLAGS and value in (v.TRUE, v.TRUE.replace("true", "false")):
            return str(tag), lexical(str(value)) + self.tail(notes)
        if is_literal(value):
            text, language, datatype = literal_parts(str(value))
            if language:
                raise NoClauseError
            return (
                "property_value",
                f"{self.id(predicate)} {quoted(text)} {self.id(datatype or v.STRING)}{self.tail(notes)}",
            )
        return "property_value", f"{self.id(predicate)} {self.id(value)}{self.tail(notes)}"

    def _xref(self, pair: Pair, special: str) -> str:
        labels = [note for note in pair.annotations if note.predicate == v.LABEL][:1]
        description = "".join(f" {quoted(_text(label.value))}" for label in labels)
        return (
            escape(_text(pair.value), special) + description + self.tail(n for n in pair.annotations if n not in labels)
        )

    def _described(self, pair: Pair, tag: str | None) -> Clause:
        xrefs = [note for note in pair.annotations if note.predicate == t.XREF]
        kinds = [note for note in pair.annotations if note.predicate == t.SYNONYM_TYPE and pair.predicate in _SCOPES][
            :1
        ]
        words = [quoted(_text(pair.value)), _SCOPES.get(pair.predicate), *(self.id(kind.value) for kind in kinds)]
        listed = ", ".join(self._xref(xref, r'["{},\[\]]') for xref in xrefs)
        tail = self.tail(note for note in pair.annotations if note not in xrefs + kinds)
        return "synonym" if pair.predicate in _SCOPES else str(tag), f"{' '.join(filter(None, words))} [{listed}]{tail}"
