"""A request as triples, with its terms matched to those of the ontology."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping

from ...errors import QueryError, ReadError
from ...model import vocabulary as v
from ...model.expansion import expand
from ...model.terms import iri, iri_value, is_iri, local_name
from ...model.types import AnyTerm, Iri, Term
from ...syntax import xml_text
from ...syntax.abbreviator import Abbreviator
from ...syntax.read import read_quietly
from ..taxonomy import Taxonomy
from ..vocabulary import is_standard, standard, word_of

SWSQL = "urn:ontotrail:swsql#"
_NO_HOST = "http://ontotrail.invalid/"
# Turtle too may start with an angle bracket.
_XML_START = re.compile(r"\s*<(?:\?|!|[\w.-]+(?::[\w.-]+)?(?:\s+[\w:.-]+\s*=|\s*/?>\s*(?:<[\w:.-]+[\s/>]|<[/!]|\Z)))")
_JSON_START = re.compile(r"\s*\{")


class Request:
    """A request's triples. Predicates are asked for by their word, whatever their namespace."""

    def __init__(self, text: str, taxonomy: Taxonomy) -> None:
        self.text = text
        if not text.strip():
            raise QueryError("the request is empty")
        try:
            reading = read_quietly(_as_document(text, taxonomy), "", f"{_NO_HOST}request")
        except ReadError as error:
            # The prefixes that were added shift the columns of the first line.
            column = None if error.line == 1 else error.column
            raise QueryError(str(ReadError(error.cause, error.line, column))) from None
        self.statements = reading.statements
        self._pairs: dict[Term, list[tuple[Iri, Term]]] = defaultdict(list)
        for subject, predicate, value, _ in expand(sorted(reading.statements)):
            self._pairs[subject].append((predicate, value))
        self.use(taxonomy)

    def use(self, taxonomy: Taxonomy) -> None:
        """Matches terms to this version of the ontology from now on."""
        self.taxonomy = taxonomy
        self._by_local_name: dict[str, list[Iri]] = defaultdict(list)
        for term in filter(is_iri, taxonomy.subjects | taxonomy.classes | taxonomy.properties):
            self._by_local_name[local_name(term)].append(term)

    def nodes(self) -> list[Term]:
        return list(self._pairs)

    def pairs(self, node: Term) -> list[tuple[Iri, Term]]:
        """Returns the predicate and object of each triple about a node."""
        return self._pairs.get(node, [])

    def values(self, node: Term, *words: str) -> list[Term]:
        return [value for predicate, value in self.pairs(node) if word_of(predicate) in words]

    def has_type(self, node: Term, word: str) -> bool:
        return word in map(word_of, self.values(node, "type"))

    def is_query(self, node: Term) -> bool:
        return self.has_type(node, "query") or bool(self.values(node, "from", "insert"))

    def items(self, node: Term) -> list[Term]:
        """Returns the items of a list. Anything else is its own one item."""
        items: list[Term] = []
        seen = set()
        cell = node
        while cell not in seen and (first := self.values(cell, "first")):
            seen.add(cell)
            items += first
            cell = next(iter(self.values(cell, "rest")), v.NIL)
        if items or standard(node) == v.NIL:
            return items
        return [node]

    def items_under(self, node: Term, word: str) -> list[Term]:
        """Returns a node's values for a predicate, whether they are given one by one or in lists."""
        items = []
        for value in self.values(node, word):
            items += self.items(value)
        return items

    def position(self, term: Iri) -> int:
        """Returns where a term is first written. RDF has no order, so columns follow the text."""
        match = re.search(rf"[#:/]{re.escape(local_name(term))}(?![\w-])", self.text)
        return match.start() if match else len(self.text)

    def error(self, term: Term, cause: str) -> QueryError:
        """Makes an error that names a term, and the line on which it first stands."""
        name = local_name(term) if is_iri(term) else term
        match = re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", self.text)
        if match is None:
            return QueryError(f"{name} {cause}")
        line = self.text.count("\n", 0, match.start()) + 1
        return QueryError(f"line {line}: {name} {cause}")

    def find(self, term: AnyTerm) -> AnyTerm | None:
        """Finds the ontology's term with this IRI, or else the only one with its local name."""
        if not is_iri(term) or is_standard(term) or term in v.xsd:
            return standard(term)
        namesakes = self._by_local_name.get(local_name(term))
        if not namesakes:
            return None
        if term in namesakes:
            return term
        if len(namesakes) > 1:
            raise self.error(term, f"names {len(namesakes)} terms of the ontology; give its whole IRI")
        return namesakes[0]

    def term(self, term: AnyTerm) -> AnyTerm:
        if found := self.find(term):
            return found
        raise self.error(term, "is not in the ontology")

    def new_term(self, term: AnyTerm) -> AnyTerm:
        """Returns the IRI to insert a term under. A relative name goes in the ontology's namespace."""
        if is_iri(term) and iri_value(term).startswith((_NO_HOST, SWSQL)):
            return self.find(term) or iri(self.taxonomy.lookup.namespace + local_name(term))
        return term


def _as_document(text: str, taxonomy: Taxonomy) -> bytes:
    """Adds what the paper's figures leave out, which is prefixes and rdf:RDF. Lines keep their numbers."""
    usual = {"": taxonomy.lookup.namespace, "daml": v.daml.iri, "q": SWSQL, "swsql": SWSQL}
    prefixes = Abbreviator(usual | dict(taxonomy.ontology.prefixes)).prefixes
    data = text.encode(errors="replace")
    if _XML_START.match(text):
        return _as_rdf_xml(data, prefixes | {"": SWSQL})
    if _JSON_START.match(text):
        return data
    declarations = "".join(f"@prefix {prefix}: <{namespace}> . " for prefix, namespace in prefixes.items())
    return declarations.encode() + data


def _as_rdf_xml(data: bytes, prefixes: Mapping[str, str]) -> bytes:
    start = xml_text.root_start(data)
    root = xml_text.root_element(data[start:])
    if root is None:
        return data
    if root.local_name != b"RDF":
        return b"%b<rdf:RDF%b>%b</rdf:RDF>" % (data[:start], _xml_declarations(prefixes), data[start:])
    declared = xml_text.root_prefixes(data[start:])
    missing = {prefix: namespace for prefix, namespace in prefixes.items() if prefix not in declared}
    end_of_name = start + 1 + len(root.name)
    return data[:end_of_name] + _xml_declarations(missing) + data[end_of_name:]


def _xml_declarations(prefixes: Mapping[str, str]) -> bytes:
    text = ""
    for prefix, namespace in prefixes.items():
        attribute = f"xmlns:{prefix}" if prefix else "xmlns"
        text += f" {attribute}={xml_text.attribute(namespace)}"
    return text.encode()
