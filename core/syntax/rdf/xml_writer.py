"""Writes RDF/XML, nested as Protégé does. A triple that XML cannot spell is left out, for the read-back to find."""

from collections.abc import Iterable, Iterator, Mapping

from ...model import vocabulary as v
from ...model.accessors import plain_triple_of
from ...model.ontology import Ontology
from ...model.term_forms import blank_label
from ...model.terms import iri_value, is_iri, is_literal, literal_parts
from ...model.types import NO_IRI, Iri, StatementText, Term, as_term
from ..abbreviator import relative
from ..xml_text import attribute, can_hold, escaped
from .descriptions import Description, Value, descriptions
from .xml_names import ElementNames

_INDENT = "    "


def write_rdfxml(ontology: Ontology) -> str:
    writer = RdfXmlWriter(ontology.prefixes)
    # The body comes first, since writing it may add prefixes.
    blocks = ["\n".join(writer.node(each, _INDENT)) for each in descriptions(ontology).get(NO_IRI, ())]
    namespaces = []
    for prefix, namespace in writer.prefixes.items():
        name = f"xmlns:{prefix}" if prefix else "xmlns"
        namespaces.append(f"{name}={attribute(namespace)}")
    root = "<rdf:RDF " + "\n         ".join(namespaces) + ">"
    return "\n\n".join([f'<?xml version="1.0" encoding="UTF-8"?>\n{root}', *blocks, "</rdf:RDF>\n"])


class RdfXmlWriter:
    """Writes node and property elements line by line. `prefixes` gains those that their names need."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._elements = ElementNames(prefixes)
        self.prefixes = self._elements.prefixes

    def node(self, description: Description, indent: str) -> Iterator[str]:
        subject, pairs = description
        name = "rdf:Description"
        if pairs and (typed := self._class_name(*pairs[0])):
            name = typed
            pairs = pairs[1:]
        opening = f"{indent}<{name}{_reference('about', subject)}"
        if not can_hold(opening):
            return
        inside: list[str] = []
        for predicate, value in pairs:
            inside += self.property(predicate, value, indent + _INDENT)
        if inside:
            yield f"{opening}>"
            yield from inside
            yield f"{indent}</{name}>"
        else:
            yield f"{opening}/>"

    def typed_name(self, entity: Iri, statements: Iterable[StatementText]) -> tuple[str, StatementText | None]:
        """Returns the name for an entity's element, and which of its statements that name spells."""
        for statement in statements:
            if triple := plain_triple_of(statement):
                subject, predicate, value = triple
                if subject == entity and (name := self._class_name(predicate, value)):
                    return name, statement
        return "rdf:Description", None

    def _class_name(self, predicate: Iri, value: Value) -> str | None:
        """Returns the name of the element that says as much as an `rdf:type`, if there is one."""
        if predicate == v.TYPE and is_iri(value):
            return self._elements.name(value)
        return None

    @staticmethod
    def about(entity: Iri) -> str:
        return _reference("about", entity)

    def resource(self, name: str, term: Term) -> str:
        return f"<{name}{_reference('resource', term)}/>"

    def property(self, predicate: Iri, value: Value, indent: str) -> Iterator[str]:
        name = self._elements.name(predicate)
        if name is None:
            return
        if isinstance(value, str):
            element = _literal(name, value) if is_literal(value) else self.resource(name, value)
            if can_hold(element):
                yield indent + element
        elif isinstance(value, Description):
            yield f"{indent}<{name}>"
            yield from self.node(value, indent + _INDENT)
            yield f"{indent}</{name}>"
        elif any(isinstance(item, list) or is_literal(item) for item in value):
            yield from self._list_cells(name, value, indent)
        else:
            yield from self._collection(name, value, indent)

    def _collection(self, name: str, items: list[Value], indent: str) -> Iterator[str]:
        yield f'{indent}<{name} rdf:parseType="Collection">'
        for item in items:
            if not isinstance(item, Description):
                item = Description(as_term(item), [])
            yield from self.node(item, indent + _INDENT)
        yield f"{indent}</{name}>"

    def _list_cells(self, name: str, items: list[Value], indent: str) -> Iterator[str]:
        """Writes out the cells of a list that a collection cannot hold, without indenting ever further."""
        element = name
        for item in items:
            yield f'{indent}<{element} rdf:parseType="Resource">'
            yield from self.property(v.FIRST, item, indent + _INDENT)
            element = "rdf:rest"
        yield indent + _INDENT + self.resource("rdf:rest", v.NIL)
        end_tags = "</rdf:rest>" * (len(items) - 1)
        yield f"{indent}{end_tags}</{name}>"


def _reference(kind: str, term: Term) -> str:
    """Returns the attribute that points to a term, with a space before it. An empty term needs none."""
    if not term:
        return ""
    if not is_iri(term):
        return f' rdf:nodeID="{blank_label(term)}"'
    return f" rdf:{kind}={attribute(relative(iri_value(term)))}"


def _literal(name: str, term: Term) -> str:
    text, language, datatype = literal_parts(term)
    mark = f" xml:lang={attribute(language)}" if language else _reference("datatype", datatype)
    return f"<{name}{mark}>{escaped(text)}</{name}>"
