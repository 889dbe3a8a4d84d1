"""Writes RDF/XML, nested as Protégé does. A triple that XML cannot spell is left out, for the read-back to find."""

import re
from collections.abc import Iterable, Iterator, Mapping

from ...model import vocabulary as v
from ...model.ontology import Ontology
from ...model.terms import iri_value, literal_parts
from ..abbreviator import Abbreviator, relative
from ..xml_text import attribute, can_hold, escaped
from .descriptions import Description, Value, descriptions

_INDENT = "    "
_NAME_AT_END = re.compile(r"[^\W\d][\w.-]*\Z")
SYNTAX_TERMS = v.rdf.terms(
    "RDF ID about parseType resource nodeID datatype Description li aboutEach aboutEachPrefix bagID"
)


def write_rdfxml(ontology: Ontology) -> str:
    writer = RdfXmlWriter(ontology.prefixes)
    blocks = ["\n".join(writer.node(each, _INDENT)) for each in descriptions(ontology).get("", ())]
    namespaces = [f"xmlns{':' * bool(prefix)}{prefix}={attribute(iri)}" for prefix, iri in writer.prefixes.items()]
    root = "<rdf:RDF " + "\n         ".join(namespaces) + ">"
    return "\n\n".join([f'<?xml version="1.0" encoding="UTF-8"?>\n{root}', *blocks, "</rdf:RDF>\n"])


class RdfXmlWriter:
    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._names = Abbreviator(prefixes)
        self.prefixes = dict(self._names.prefixes)
        self._elements: dict[str, str | None] = {}

    def _element(self, term: str) -> str | None:
        if term not in self._elements:
            self._elements[term] = (
                None if term in SYNTAX_TERMS else self._names.short(term) or self._invent_prefix(term)
            )
        name = self._elements[term]
        return name and name.removeprefix(":")

    def _invent_prefix(self, term: str) -> str | None:
        iri = iri_value(term)
        match = _NAME_AT_END.search(iri)
        if not match or " " in iri or not can_hold(iri):
            return None
        namespace = iri[: match.start()]
        known = {iri: prefix for prefix, iri in v.COMMON_PREFIXES.items() if prefix not in self.prefixes}
        known |= {iri: prefix for prefix, iri in self.prefixes.items()}
        numbered = (name for n in range(1, len(self.prefixes) + 2) if (name := f"ns{n}") not in self.prefixes)
        prefix = known[namespace] if namespace in known else next(numbered)
        self.prefixes[prefix] = namespace
        return f"{prefix}:{match[0]}"

    def node(self, description: Description, indent: str) -> Iterator[str]:
        subject, pairs = description
        name = "rdf:Description"
        kind = pairs[0][1] if pairs and pairs[0][0] == v.TYPE else None
        if isinstance(kind, str) and kind[0] == "<" and (typed := self._element(kind)):
            name, pairs = typed, pairs[1:]
        opening = f"{indent}<{name}{_reference('about', subject)}"
        if can_hold(opening):
            inside = [line for pair in pairs for line in self.property(*pair, indent + _INDENT)]
            yield from [f"{opening}>", *inside, f"{indent}</{name}>"] if inside else [f"{opening}/>"]

    def typed_name(self, entity: str, statements: Iterable[str]) -> tuple[str, str | None]:
        """The name for an entity's element, and which of its statements that name spells."""
        for text in statements:
            kind = text.removeprefix(f"{entity} {v.TYPE} ")
            if kind[0] == "<" and " " not in kind and (name := self._element(kind)):
                return name, text
        return "rdf:Description", None

    @staticmethod
    def about(entity: str) -> str:
        return _reference("about", entity)

    def resource(self, name: str, term: str) -> str:
        return f"<{name}{_reference('resource', term)}/>"

    def property(self, predicate: str, value: Value, indent: str) -> Iterator[str]:
        name = self._element(predicate)
        if name is None:
            return
        if isinstance(value, str):
            yield from filter(
                can_hold, [indent + (_literal(name, value) if value[0] == '"' else self.resource(name, value))]
            )
        elif isinstance(value, Description):
            yield from (f"{indent}<{name}>", *self.node(value, indent + _INDENT), f"{indent}</{name}>")
        elif any(isinstance(item, list) or (isinstance(item, str) and item[0] == '"') for item in value):
            # A collection cannot hold literals, so its cells are written out, without indenting ever further.
            for position, item in enumerate(value):
                yield f'{indent}<{"rdf:rest" if position else name} rdf:parseType="Resource">'
                yield from self.property(v.FIRST, item, indent + _INDENT)
            yield f"{indent}{_INDENT}<rdf:rest{_reference('resource', v.NIL)}/>"
            yield f"{indent}{'</rdf:rest>' * (len(value) - 1)}</{name}>"
        else:
            yield f'{indent}<{name} rdf:parseType="Collection">'
            for item in value:
                yield from self.node(
                    item if isinstance(item, Description) else Description(str(item), []), indent + _INDENT
                )
            yield f"{indent}</{name}>"


def _reference(kind: str, term: str) -> str:
    if term[:1] == "_":
        return f' rdf:nodeID="{term[2:]}"'
    return f" rdf:{kind}={attribute(relative(iri_value(term)))}" if term else ""


def _literal(name: str, term: str) -> str:
    text, language, datatype = literal_parts(term)
    mark = f" xml:lang={attribute(language)}" if language else _reference("datatype", datatype)
    return f"<{name}{mark}>{escaped(text)}</{name}>"
