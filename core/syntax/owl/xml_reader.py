"""Reads OWL/XML."""

from __future__ import annotations

from xml.parsers import expat

from ... import limits
from ...errors import ReadError
from ...model import vocabulary as v
from ...model.axioms import DECLARATIONS, Arg, Construct
from ...model.statement import Pair
from ...progress import Progress
from .. import xml_text
from ..reading import Problem, Reading, Syntax
from .document import OwlDocument, too_deep

_XML = "http://www.w3.org/XML/1998/namespace"
_ENTITIES = frozenset(DECLARATIONS.values())
# Protégé 4 wrote a draft of the syntax, with other names for some things.
_DRAFT_NAMES = {"Constant": "Literal", "Individual": "NamedIndividual", "OWLClass": "Class"}
_CHUNK = 1 << 20


class _Element:
    __slots__ = ("annotations", "args", "attributes", "line", "name", "text")

    def __init__(self, name: str, attributes: dict[str, str], line: int) -> None:
        self.name, self.attributes, self.line = name, attributes, line
        self.args: list[Arg] = []
        self.annotations: tuple[Pair, ...] = ()
        self.text = ""


def read_owlxml(data: bytes, base: str, progress: Progress) -> Reading:
    problems: list[Problem] = []
    data = xml_text.prepare(data, problems)
    reader = _Reader(base)
    try:
        for start in range(0, len(data), _CHUNK):
            progress("Reading", 0.8 * start / len(data))
            reader.parser.Parse(data[start : start + _CHUNK], False)
        reader.parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise xml_text.malformed(error) from error
    reader.document.problems += problems
    return reader.document.reading(Syntax.OWL_XML)


class _Reader:
    def __init__(self, base: str) -> None:
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._add_text
        self.document = OwlDocument(base, lambda: self._line)
        self._stack: list[_Element] = []
        self._line = 1

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._line = self.parser.CurrentLineNumber
        name = name.rpartition(" ")[2]
        if not self._stack:
            self.document.base = attributes.get(f"{_XML} base") or attributes.get("ontologyIRI") or self.document.base
        self._stack.append(_Element(_DRAFT_NAMES.get(name, name), attributes, self._line))
        if len(self._stack) > limits.DOCUMENT_NESTING:
            raise too_deep(self._line)

    def _add_text(self, text: str) -> None:
        if len(self._stack) > 1 or not text.isspace():
            self._stack[-1].text += text

    def _end(self, _name: str) -> None:
        element, document = self._stack.pop(), self.document
        self._line = element.line
        if not self._stack:
            self._finish(element)
            return
        parent = self._stack[-1]
        if element.name == "Annotation":
            parent.annotations += (document.annotation(element.args, element.annotations),)
        elif len(self._stack) > 1:
            parent.args += self._arguments(element, parent.name)
        elif element.name == "Prefix":
            document.declare_prefix(element.attributes.get("name", "").rstrip(":"), self._attribute(element, "IRI"))
        elif element.name == "Import":
            document.about_ontology(v.IMPORTS, self._iri(element.text.strip()))
        else:
            document.axiom(self._construct(element))

    def _finish(self, root: _Element) -> None:
        document = self.document
        if iri := root.attributes.get("ontologyIRI"):
            document.ontology = document.iri(iri)
        if iri := root.attributes.get("versionIRI"):
            document.about_ontology(v.VERSION_IRI, document.iri(iri))
        for predicate, value, nested in root.annotations:
            document.about_ontology(predicate, str(value), nested)
        if root.text.strip():
            document.keep_uninterpreted(root.text.strip(), "there is text outside any axiom")

    def _attribute(self, element: _Element, name: str) -> str:
        if name not in element.attributes:
            raise ReadError(f"<{element.name}> lacks its {name} attribute", element.line)
        return element.attributes[name]

    def _iri(self, value: str) -> str:
        base = self.document.base
        # The OWL API shortens an IRI by cutting the base off its front, whatever follows.
        is_cut = value.startswith(("#", "/")) or (base.endswith("#") and ":" not in value)
        return self.document.iri(base + value if is_cut else value)

    def _named(self, element: _Element) -> str:
        if abbreviated := element.attributes.get("abbreviatedIRI"):
            return self.document.expand(abbreviated)
        return self._iri(self._attribute(element, "IRI"))

    def _arguments(self, element: _Element, parent: str) -> list[Arg]:
        name, attributes, document = element.name, element.attributes, self.document
        if name in _ENTITIES:
            keeps_sort = parent == "Declaration" or (parent == "HasKey" and name == "DataProperty")
            return [Construct(name, (self._named(element),)) if keeps_sort else self._named(element)]
        if name == "Literal":
            datatype = self._iri(attributes["datatypeIRI"]) if "datatypeIRI" in attributes else ""
            # Here the language is an attribute, so an @ in the text is just text.
            datatype = "" if datatype == v.PLAIN_LITERAL else datatype
            return [document.literal(element.text, attributes.get(f"{_XML} lang", ""), datatype)]
        if name in ("IRI", "AbbreviatedIRI"):
            return [(self._iri if name == "IRI" else document.expand)(element.text.strip())]
        if name == "AnonymousIndividual":
            return [document.anonymous(self._attribute(element, "nodeID"))]
        if name == "FacetRestriction":
            return [self._iri(self._attribute(element, "facet")), *element.args]
        return [self._construct(element)]

    def _construct(self, element: _Element) -> Construct:
        name, args = element.name, element.args
        if name in ("Variable", "BuiltInAtom"):
            args = [self._named(element), *args]
        elif name.endswith("Cardinality"):
            digits = self._attribute(element, "cardinality").strip()
            args = [int(digits) if digits.isdecimal() and len(digits) < 30 else self.document.literal(digits), *args]
        elif name == "HasKey":
            data = [key for key in args[1:] if isinstance(key, Construct) and key.name == "DataProperty"]
            objects = tuple(key for key in args[1:] if key not in data)
            args = [*args[:1], Construct("", objects), Construct("", tuple(key.args[0] for key in data))]
        if element.text.strip():
            args = [*args, Construct("Text", (self.document.literal(element.text.strip()),))]
        return Construct(name, tuple(args), element.annotations)
