"""Reads a file as facts: Turtle and RDF/XML by rdflib alone, the other syntaxes by the public `read`."""

import rdflib

from ontotrail.core import read

from . import facts as f
from .facts import Fact, Note, Text, expression

RDFLIB_FORMATS = {".ttl": "turtle", ".rdf": "xml"}
UNKNOWN = "unknown"
SOURCE, PROPERTY, TARGET = (f.OWL + name for name in ("annotatedSource", "annotatedProperty", "annotatedTarget"))
# The OBO reader adds the id of each term, and describes the annotation properties that it uses.
OBO_ID = f.OIO + "id"
IGNORED_SUBJECTS = {f.ONTOLOGY_IRI, OBO_ID, f.OIO + "hasOBOFormatVersion", *f.ANNOTATIONS}


def read_facts(path):
    """What the model has no form for becomes a fact that no editor can have written."""
    if path.suffix in RDFLIB_FORMATS:
        graph = rdflib.Graph(store="SimpleMemory", bind_namespaces="none")
        graph.parse(data=path.read_bytes(), format=RDFLIB_FORMATS[path.suffix])
    else:
        graph = read(path)
    return _Reader(graph).facts()


class _Reader:
    def __init__(self, graph):
        self.nodes = {}
        self.values = set()
        for subject, predicate, value in graph:
            self.nodes.setdefault(subject, []).append((str(predicate), value))
            self.values.add(value)

    def facts(self):
        facts = {}
        for subject, pairs in self.nodes.items():
            for fact, notes in self._facts_of(subject, pairs):
                facts[fact] = facts.get(fact, f.NO_NOTES) | notes
        return facts

    def _facts_of(self, subject, pairs):
        if isinstance(subject, rdflib.BNode):
            if subject not in self.values:
                yield self._axiom(pairs)
        elif str(subject) not in IGNORED_SUBJECTS:
            for predicate, value in pairs:
                if predicate != OBO_ID:
                    yield self._fact(subject, predicate, value), f.NO_NOTES

    def _axiom(self, pairs):
        parts = dict(pairs)
        if {SOURCE, PROPERTY, TARGET} <= parts.keys():
            notes = set()
            for predicate, value in pairs:
                if predicate not in (SOURCE, PROPERTY, TARGET, f.TYPE):
                    notes.add(Note(predicate, self._value(value)))
            return self._fact(parts[SOURCE], str(parts[PROPERTY]), parts[TARGET]), frozenset(notes)
        if str(parts.get(f.TYPE)) == f.OWL + "AllDisjointClasses":
            return Fact("", f.DISJOINT, expression(f.MEMBERS, self._items(parts[f.OWL + "members"]))), f.NO_NOTES
        return Fact("", UNKNOWN, Text(" ".join(sorted(parts)))), f.NO_NOTES

    def _fact(self, subject_node, predicate, value_node):
        subject = self._value(subject_node)
        value = self._value(value_node)
        if predicate in (f.DISJOINT, f.INVERSE):
            return Fact("", predicate, expression(f.MEMBERS, [subject, value]))
        if predicate == f.REPLACED_BY and isinstance(value, Text):
            value = f.OBO + value.text.replace(":", "_")
        return Fact(subject, predicate, value)

    def _value(self, node):
        if isinstance(node, rdflib.Literal):
            datatype = str(node.datatype or "")
            if datatype == f.XSD + "string":
                datatype = ""
            return Text(str(node), (node.language or "").lower(), datatype)
        if isinstance(node, rdflib.BNode):
            return self._expression(node)
        return str(node)

    def _expression(self, node):
        pairs = [pair for pair in self.nodes.get(node, []) if pair[0] != f.TYPE]
        parts = dict(pairs)
        if f.RDF + "first" in parts:
            return expression(f.SEQUENCE, self._items(node))
        for operator in f.RESTRICTIONS:
            if len(pairs) == 2 and parts.keys() == {operator, f.OWL + "onProperty"}:
                return expression(operator, [self._value(parts[f.OWL + "onProperty"]), self._value(parts[operator])])
        if len(pairs) == 1:
            operator, operand = pairs[0]
            if operator in (f.AND, f.OR):
                return expression(operator, self._items(operand))
            if operator == f.NOT:
                return expression(operator, [self._value(operand)])
        return UNKNOWN

    def _items(self, node):
        items = []
        while node in self.nodes:
            parts = dict(self.nodes[node])
            items.append(self._value(parts[f.RDF + "first"]))
            node = parts[f.RDF + "rest"]
        return items
