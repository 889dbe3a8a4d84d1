"""Reads OWL/XML."""

from __future__ import annotations

from xml.parsers import expat

from ... import limits
from ...errors import ReadError
from ...model import vocabulary as v
from ...model.axioms import DECLARATIONS, Arg, Construct
from ...model.statement import Pair
from ...model.types import NO_IRI, Iri, Term, as_term
from ...progress import Progress
from .. import xml_text
from ..reading import Problem, Reading
from ..registry import Syntax
from .document import OwlDocument, is_count, too_deep
from .grammar import make

# What expat puts between a namespace and a local name.
_NAMESPACE_END = " "
_XML_BASE = "http://www.w3.org/XML/1998/namespace base"
_XML_LANG = "http://www.w3.org/XML/1998/namespace lang"
_ENTITIES = frozenset(DECLARATIONS.values())
# Protégé 4 wrote a draft of the syntax, with other names for some things.
_DRAFT_NAMES = {"Constant": "Literal", "Individual": "NamedIndividual", "OWLClass": "Class"}
_CHUNK_BYTES = 1 << 20


class _Element:
    """An element that is still open, with what its children have come to so far."""

    __slots__ = ("annotations", "args", "attributes", "line", "name", "text")

    def __init__(self, name: str, attributes: dict[str, str], line: int) -> None:
        self.name = name
        self.attributes = attributes
        self.line = line
        self.args: list[Arg] = []
        self.annotations: tuple[Pair, ...] = ()
        self.text = ""


def read_owlxml(data: bytes, base: str, progress: Progress) -> Reading:
    problems: list[Problem] = []
    data = xml_text.prepare(data, problems)
    reader = _Reader(base)
    try:
        for start in range(0, len(data), _CHUNK_BYTES):
            progress("Reading", 0.8 * start / len(data))
            reader.parser.Parse(data[start : start + _CHUNK_BYTES], False)
        reader.parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise xml_text.malformed(error) from error
    reader.document.problems += problems
    return reader.document.reading(Syntax.OWL_XML)


class _Reader:
    """Turns each element into an argument of its parent as it closes, so that no tree is built."""

    def __init__(self, base: str) -> None:
        self.parser = expat.ParserCreate(namespace_separator=_NAMESPACE_END)
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._add_text
        self.document = OwlDocument(base, lambda: self._line)
        self._stack: list[_Element] = []
        self._line = 1

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._line = self.parser.CurrentLineNumber
        _, _, name = name.rpartition(_NAMESPACE_END)
        if not self._stack:
            self.document.base = attributes.get(_XML_BASE) or attributes.get("ontologyIRI") or self.document.base
        self._stack.append(_Element(_DRAFT_NAMES.get(name, name), attributes, self._line))
        if len(self._stack) > limits.DOCUMENT_NESTING:
            raise too_deep(self._line)

    def _add_text(self, text: str) -> None:
        if len(self._stack) > 1 or not text.isspace():
            self._stack[-1].text += text

    def _end(self, _name: str) -> None:
        element = self._stack.pop()
        document = self.document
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
            document.about_ontology(predicate, as_term(value), nested)
        if root.text.strip():
            document.keep_uninterpreted(root.text.strip(), "there is text outside any axiom")

    def _attribute(self, element: _Element, name: str) -> str:
        if name not in element.attributes:
            raise ReadError(f"<{element.name}> lacks its {name} attribute", element.line)
        return element.attributes[name]

    def _iri(self, value: str) -> Iri:
        base = self.document.base
        # The OWL API shortens an IRI by cutting the base off its front, whatever follows.
        if value.startswith(("#", "/")) or (base.endswith("#") and ":" not in value):
            value = base + value
        return self.document.iri(value)

    def _named(self, element: _Element) -> Iri:
        if abbreviated := element.attributes.get("abbreviatedIRI"):
            return self.document.expand(abbreviated)
        return self._iri(self._attribute(element, "IRI"))

    def _arguments(self, element: _Element, parent: str) -> list[Arg]:
        """Returns what an element adds to the arguments of its parent."""
        name = element.name
        if name in _ENTITIES:
            if parent == "Declaration" or (parent == "HasKey" and name == "DataProperty"):
                # Here the kind of entity cannot be told from its position.
                return [make(name, self._named(element))]
            return [self._named(element)]
        if name == "Literal":
            return [self._literal(element)]
        if name == "IRI":
            return [self._iri(element.text.strip())]
        if name == "AbbreviatedIRI":
            return [self.document.expand(element.text.strip())]
        if name == "AnonymousIndividual":
            return [self.document.anonymous(self._attribute(element, "nodeID"))]
        if name == "FacetRestriction":
            return [self._iri(self._attribute(element, "facet")), *element.args]
        return [self._construct(element)]

    def _literal(self, element: _Element) -> Term:
        datatype = NO_IRI
        if "datatypeIRI" in element.attributes:
            datatype = self._iri(element.attributes["datatypeIRI"])
        if datatype == v.PLAIN_LITERAL:
            # Here the language is an attribute, so an @ in the text is just text.
            datatype = NO_IRI
        return self.document.literal(element.text, element.attributes.get(_XML_LANG, ""), datatype)

    def _construct(self, element: _Element) -> Construct:
        name = element.name
        args = element.args
        if name in ("Variable", "BuiltInAtom"):
            args = [self._named(element), *args]
        elif name.endswith("Cardinality"):
            digits = self._attribute(element, "cardinality").strip()
            count = int(digits) if is_count(digits) else self.document.literal(digits)
            args = [count, *args]
        elif name == "HasKey":
            args = [*args[:1], *_key_groups(args[1:])]
        if stray_text := element.text.strip():
            # No signature allows this, so the axiom is kept as text, with a warning.
            args = [*args, make("Text", self.document.literal(stray_text))]
        return Construct(name, tuple(args), element.annotations)


def _key_groups(keys: list[Arg]) -> tuple[Construct, Construct]:
    """Sorts the properties of a key into the two groups that the Functional syntax has."""
    object_keys = []
    data_keys = []
    for key in keys:
        if isinstance(key, Construct) and key.name == "DataProperty":
            data_keys.append(key.args[0])
        else:
            object_keys.append(key)
    return make("", *object_keys), make("", *data_keys)
