"""How a statement reads to a person: an axiom in Manchester syntax, anything else as triples."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from ..phrases import shortened
from . import vocabulary as v
from .axioms import KindsOf, axiom_of
from .expansion import Expander
from .facts import Kind, subjects
from .manchester import Manchester
from .names import Names, NameStyle, one_line, printable
from .ontology import Ontology
from .statement import Anonymous, Collection, Node, Pair, Quad, Statement, notes_of, parse, plain_parts
from .terms import is_literal, literal_parts, local_name

# Shown without quotes or datatype inside an expression, as Manchester syntax allows.
_BARE_DATATYPES = v.xsd.terms("integer boolean")
_LONGEST = 160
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
        text = f"{self.slot}: {self.value}"
        return f"{text}  [{self.notes}]" if self.notes else text


class Renderer:
    """Renders plain text. A subclass may wrap keywords, asides and names in styles."""

    def __init__(self, names: Names, kinds: KindsOf) -> None:
        self.names = names
        self._kinds = kinds
        self._annotating: dict[str, bool] = {}
        self._entity = cache(self._entity_text)
        self._notes = lru_cache(4096)(self._notes_text)
        self._manchester = Manchester(self._node, self.keyword, self._rule_argument)

    def keyword(self, text: str) -> str:
        return text

    def aside(self, text: str) -> str:
        return text

    def link(self, entity: str, text: str) -> str:
        return text

    def line(self, text: str, entity: str) -> Line:
        # Most statements give an entity a text or a parent, and can do without being read as an axiom.
        if (parts := plain_parts(text)) and parts[0] == entity:
            _, predicate, value, said = parts
            if value[0] == '"' and self._is_annotation(predicate):
                return Line(self.names(predicate), self._value(value), self._notes(said) if said else "")
            if predicate == v.SUBCLASS_OF and value[0] == "<":
                return Line("SubClassOf", self._node(value), self._notes(said) if said else "")
        elif (some := _EXISTENTIAL.fullmatch(text)) and some[1] == entity:
            return Line("SubClassOf", f"{self._node(some[2])} {self.keyword('some')} {self._node(some[3])}")
        statement = parse(text)
        pair = statement.pair
        if pair and statement.subject == entity and is_literal(pair.value) and self._is_annotation(pair.predicate):
            slot, value, annotations = self.names(pair.predicate), self._value(pair.value), pair.annotations
        else:
            slot, value, annotations = self._parts(statement, entity)
        notes = [self._pair(pair) for pair in annotations]
        if statement.graph:
            notes.append(f"in graph {self.names.prefixed(statement.graph)}")
        if statement.copy > 1:
            notes.append(f"copy {statement.copy}")
        return Line(slot, value, "; ".join(notes))

    def _notes_text(self, said: str) -> str:
        if said.isprintable() and _PLAIN_NOTES.fullmatch(said):
            return "; ".join([f"{self._entity(predicate)} {text}" for predicate, text in _NOTE.findall(said)])
        return "; ".join(map(self._pair, notes_of(said)))

    def _is_annotation(self, predicate: str) -> bool:
        if predicate not in self._annotating:
            self._annotating[predicate] = Kind.DATA_PROPERTY not in self._kinds(predicate)
        return self._annotating[predicate]

    def triples(self, text: str) -> list[str]:
        return [self._quad(quad) for quad in Expander().quads(parse(text))]

    def _parts(self, statement: Statement, entity: str) -> tuple[str, str, tuple[Pair, ...]]:
        subject, pair = statement.subject, statement.pair
        axiom = axiom_of(statement, self._kinds)
        if axiom and axiom.name != "AnnotationAssertion":
            frame, section, value = self._manchester.section(axiom, entity)
            if frame is not None and frame != entity:
                value = f"{self._manchester.expression(frame)} {self.keyword(section)} {value}"
                section = "Axiom"
            return section, value, axiom.annotations
        if subject is None:
            return "Triples", "\n".join(map(self._quad, statement.network)), ()
        if pair is None:
            return "Triples", self._node(subject), ()
        if subject != entity:
            return "Triples", f"{self._node(subject)} {self._pair(pair._replace(annotations=()))}", pair.annotations
        return self.names(pair.predicate), self._value(pair.value), pair.annotations

    def _value(self, node: Node) -> str:
        """A value that stands alone needs no quotes."""
        if not isinstance(node, str):
            return self._node(node)
        if node[0] != '"':
            return self.link(node, self.names(node))
        if node[-1] == '"' and "\\" not in node and (text := node[1:-1]).isprintable() and text == text.strip() != "":
            return text
        text, language, datatype = literal_parts(node)
        text = printable(text) if text and text == text.strip() else f'"{printable(text)}"'
        if language:
            return f"{text} {self.aside('@' + language)}"
        return f"{text} {self.aside('^^' + self.names.prefixed(datatype))}" if datatype else text

    def _node(self, node: Node) -> str:
        if isinstance(node, Collection):
            return f"({' '.join(map(self._node, node.items))})"
        if isinstance(node, Anonymous):
            return f"[{'; '.join(map(self._pair, node.pairs))}]"
        if node[0] == "_":
            return node
        if node[0] == "<":
            return self._entity(node)
        if node[-1] == '"' and "\\" not in node and node.isprintable():
            return node
        text, language, datatype = literal_parts(node)
        if datatype in _BARE_DATATYPES and text.lstrip("-").isalnum():
            return text
        suffix = f"@{language}" if language else f"^^{self.names.prefixed(datatype)}" if datatype else ""
        return f'"{printable(text)}"{self.aside(suffix) if suffix else ""}'

    def _entity_text(self, entity: str) -> str:
        name = self.names(entity)
        return self.link(entity, f"'{name}'" if " " in name and name[0] != "<" else name)

    def _rule_argument(self, node: Node) -> str:
        is_variable = isinstance(node, str) and node[0] == "<" and not self._kinds(node)
        return f"?{printable(local_name(str(node)))}" if is_variable else self._node(node)

    def _pair(self, pair: Pair) -> str:
        text = f"{self._node(pair.predicate)} {self._node(pair.value)}"
        return f"{text} [{'; '.join(map(self._pair, pair.annotations))}]" if pair.annotations else text

    def _quad(self, quad: Quad) -> str:
        return " ".join(self._raw(term) for term in quad if term)

    def _raw(self, term: str) -> str:
        if term[0] == "<" and self.names.style is not NameStyle.IRI:
            return self.names.prefixed(term)
        if term[0] == '"' and term[-1] == ">":
            quoted, _, datatype = term.rpartition("^^")
            return f"{printable(quoted)}^^{self._raw(datatype)}"
        return printable(term)


def described(ontology: Ontology, names: Names, statements: Iterable[str]) -> list[str]:
    """Each statement as one short line that names its entity, sorted."""
    renderer = Renderer(names, ontology.kinds)
    lines = (f"{names(entity)}: {renderer.line(text, entity)}" for text in statements for entity in subjects(text)[:1])
    return sorted(shortened(one_line(line), _LONGEST) for line in lines)
