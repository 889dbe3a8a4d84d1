"""How a statement reads to a person: an axiom in Manchester syntax, anything else as triples."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from ..lazy import lazy
from ..phrases import shortened
from . import vocabulary as v
from .axioms import Construct, KindsOf, axiom_of
from .expansion import Expander
from .facts import Kind, subjects
from .manchester import Manchester
from .names import Names, NameStyle, one_line, printable
from .ontology import Ontology
from .shape_terms import is_anonymous_shape
from .shape_text import SHAPE_PARAMETERS, ShapeText
from .statement import Anonymous, Collection, Node, Pair, Quad, Statement, notes_of, parse, plain_parts
from .terms import is_iri, is_literal, literal_parts
from .types import Iri, StatementText, Term

# Shown without quotes or datatype inside an expression, as Manchester syntax allows.
_BARE_DATATYPES = v.xsd.terms("integer boolean")
_LONGEST_DESCRIPTION = 160
# The shapes that have shortcuts: annotations whose values are plain text, and `A SubClassOf p some B`.
_NOTE = re.compile(r'(<[^ ]+) ("[^"\\]*")')
_PLAIN_NOTES = re.compile(rf"(?:{_NOTE.pattern} (?:; |\|\}}))+")
_EXISTENTIAL = re.compile(
    rf"(<\S+) {v.SUBCLASS_OF} \[ {v.TYPE} {v.RESTRICTION} ; "
    rf"{v.ON_PROPERTY} (<\S+) ; {v.owl('someValuesFrom')} (<\S+) \]"
)


class Line(NamedTuple):
    """A statement as one row under its entity."""

    slot: str
    value: str
    # The annotations on the axiom.
    notes: str = ""

    def __str__(self) -> str:
        if self.notes:
            return f"{self.slot}: {self.value}  [{self.notes}]"
        return f"{self.slot}: {self.value}"


class Renderer:
    """Renders plain text. A subclass may wrap keywords, asides and names in styles."""

    def __init__(self, names: Names, kinds: KindsOf) -> None:
        self.names = names
        self._kinds = kinds
        self._annotating: dict[Iri, bool] = {}
        self._entity = cache(self._entity_text)
        self._notes = lru_cache(4096)(self._notes_text)
        self._manchester = Manchester(self._node, self.keyword, self._rule_argument)

    @lazy
    def shapes(self) -> ShapeText:
        return ShapeText(self._node, self.keyword, self.name)

    def keyword(self, text: str) -> str:
        return text

    def aside(self, text: str) -> str:
        return text

    def link(self, entity: Iri, text: str) -> str:
        return text

    def name(self, entity: Iri) -> str:
        return self.names(entity)

    def line(self, text: StatementText, entity: Iri) -> Line:
        """Renders a statement as it reads under one of its entities."""
        if line := self._quick_line(text, entity):
            return line
        statement = parse(text)
        slot, value, annotations = self._parts(statement, entity)
        notes = [self._pair(pair) for pair in annotations]
        if statement.graph:
            notes.append(f"in graph {self.names.prefixed(Iri(statement.graph))}")
        if statement.copy > 1:
            notes.append(f"copy {statement.copy}")
        return Line(slot, value, "; ".join(notes))

    def _quick_line(self, text: StatementText, entity: Iri) -> Line | None:
        """Renders a statement that gives an entity a text or a parent, as most do, without reading it as an axiom."""
        if (parts := plain_parts(text)) and parts[0] == entity:
            _, predicate, value, annotations = parts
            if value[0] == '"' and self._is_annotation(predicate):
                return Line(self.names(predicate), self._value(value), self._notes(annotations))
            if predicate == v.SUBCLASS_OF and value[0] == "<":
                return Line("SubClassOf", self._entity(value), self._notes(annotations))
        elif (match := _EXISTENTIAL.fullmatch(text)) and match[1] == entity:
            return Line("SubClassOf", f"{self._entity(match[2])} {self.keyword('some')} {self._entity(match[3])}")
        return None

    def _notes_text(self, annotations: str) -> str:
        if annotations.isprintable() and _PLAIN_NOTES.fullmatch(annotations):
            return "; ".join([f"{self._entity(predicate)} {text}" for predicate, text in _NOTE.findall(annotations)])
        return self._pairs(notes_of(annotations))

    def _is_annotation(self, predicate: Iri) -> bool:
        """Tells whether a predicate that has a literal value annotates, and does not state data."""
        if predicate not in self._annotating:
            is_data = Kind.DATA_PROPERTY in self._kinds(predicate)
            self._annotating[predicate] = not is_data and predicate not in SHAPE_PARAMETERS
        return self._annotating[predicate]

    def triples(self, text: StatementText) -> list[str]:
        """Renders a statement as the RDF triples that spell it."""
        return [self._quad(quad) for quad in Expander().quads(parse(text))]

    def _parts(self, statement: Statement, entity: Iri) -> tuple[str, str, tuple[Pair, ...]]:
        """Returns a line's slot and value, and the annotations that go into its notes."""
        subject = statement.subject
        pair = statement.pair
        if subject is None:
            return "Triples", "\n".join(map(self._quad, statement.network)), ()
        if pair and subject == entity and (shape_line := self.shapes.line(pair)):
            return *shape_line, pair.annotations
        if pair is None and isinstance(subject, Anonymous) and is_anonymous_shape(subject):
            return "Shape", self.shapes.shape(subject), ()
        is_own_text = pair and subject == entity and is_literal(pair.value) and self._is_annotation(pair.predicate)
        if not is_own_text:
            axiom = axiom_of(statement, self._kinds)
            if axiom and axiom.name != "AnnotationAssertion":
                slot, value = self._axiom(axiom, entity)
                return slot, value, axiom.annotations
        if pair is None:
            return "Triples", self._node(subject), ()
        if subject != entity:
            triple = " ".join(map(self._node, (subject, pair.predicate, pair.value)))
            return "Triples", triple, pair.annotations
        return self.name(pair.predicate), self._value(pair.value), pair.annotations

    def _axiom(self, axiom: Construct, entity: Iri) -> tuple[str, str]:
        """Returns the slot and value of an axiom. One that belongs in another frame is written out whole."""
        frame, keyword, text = self._manchester.section(axiom, entity)
        if frame is None or frame == entity:
            return keyword, text
        return "Axiom", f"{self._manchester.expression(frame)} {self.keyword(keyword)} {text}"

    def _value(self, node: Node) -> str:
        """Renders a value that stands alone. It needs quotes only to show that it is empty or has space at an end."""
        if not isinstance(node, str):
            return self._node(node)
        if node[0] != '"':
            entity = Iri(node)
            return self.link(entity, self.name(entity))
        # A shortcut for plain text.
        if node[-1] == '"' and "\\" not in node:
            text = node[1:-1]
            if text and text.isprintable() and text == text.strip():
                return text
        text, language, datatype = literal_parts(node)
        if not text or text != text.strip():
            text = f'"{text}"'
        if suffix := self._suffix(language, datatype):
            return f"{printable(text)} {suffix}"
        return printable(text)

    def _suffix(self, language: str, datatype: Iri) -> str:
        if language:
            return self.aside(f"@{language}")
        if datatype:
            return self.aside(f"^^{self.names.prefixed(datatype)}")
        return ""

    def _node(self, node: Node) -> str:
        """Renders a node inside an expression or a triple."""
        if isinstance(node, Collection):
            return f"({' '.join(map(self._node, node.items))})"
        if isinstance(node, Anonymous):
            return f"[{self._pairs(node.pairs)}]"
        if node[0] == "_":
            return node
        if node[0] == "<":
            return self._entity(node)
        if node[-1] == '"' and "\\" not in node and node.isprintable():
            return node
        text, language, datatype = literal_parts(node)
        if datatype in _BARE_DATATYPES and text.lstrip("-").isalnum():
            return text
        return f'"{printable(text)}"{self._suffix(language, datatype)}'

    def _entity_text(self, entity: Iri) -> str:
        name = self.name(entity)
        if " " in name and not name.startswith("<"):
            name = f"'{name}'"
        return self.link(entity, name)

    def _rule_argument(self, node: Node) -> str:
        if isinstance(node, str) and is_iri(node) and (variable := self.names.variable(node)):
            return variable
        return self._node(node)

    def _pairs(self, pairs: Iterable[Pair]) -> str:
        return "; ".join(map(self._pair, pairs))

    def _pair(self, pair: Pair) -> str:
        text = f"{self._node(pair.predicate)} {self._node(pair.value)}"
        if pair.annotations:
            text += f" [{self._pairs(pair.annotations)}]"
        return text

    def _quad(self, quad: Quad) -> str:
        return " ".join(self._raw_term(term) for term in quad if term)

    def _raw_term(self, term: Term) -> str:
        """Renders a term as in Turtle, without labels."""
        if is_iri(term) and self.names.style is not NameStyle.IRI:
            return self.names.prefixed(term)
        if is_literal(term) and term.endswith(">"):
            quoted, _, datatype = term.rpartition("^^")
            return f"{printable(quoted)}^^{self._raw_term(Term(datatype))}"
        return printable(term)


def described(ontology: Ontology, names: Names, statements: Iterable[StatementText]) -> list[str]:
    """Returns each statement as one short line that names its entity, sorted."""
    renderer = Renderer(names, ontology.kinds)
    lines = []
    for text in statements:
        entity = subjects(text)[0]
        line = one_line(f"{names(entity)}: {renderer.line(text, entity)}")
        lines.append(shortened(line, _LONGEST_DESCRIPTION))
    return sorted(lines)
